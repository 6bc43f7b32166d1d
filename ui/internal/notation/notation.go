// Package notation is how a player wants notes named: the tuning, the transposition,
// sharps or flats, and the instrument's strings.
package notation

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"finetone/dsp/pitch"
	"finetone/ui/internal/units"
)

// Notation names notes.
type Notation struct {
	pitch.Tuning
	Transpose  int // semitones from the note that sounds up to the one that is written
	Flats      bool
	Instrument Instrument
}

// The limits of A4, in Hz, and of Transpose.
const (
	MinA4        = 300
	MaxA4        = 600
	MaxTranspose = 24
)

// Default is concert pitch with sharps, and no instrument.
func Default() Notation { return Notation{Tuning: pitch.Standard()} }

// Written is the name, without and with the octave, that a sounding note is written as.
func (n Notation) Written(note pitch.Note) (letter, name string) {
	note += pitch.Note(n.Transpose)
	letter = note.Name(n.Flats)
	return letter, letter + strconv.Itoa(note.Octave())
}

// Name is the written note nearest to a frequency, and the cents from it as far as the
// uncertainty sd supports. Both are in Hz.
func (n Notation) Name(freq, sd float64) (name, cents string) {
	note, off := n.Nearest(freq)
	_, name = n.Written(note)
	return name, units.Cents(off, freq, sd)
}

// Describe is the tuning in a few phrases, the most important first.
func (n Notation) Describe() []string {
	temperament := [...]string{"equal", "just", "Pythagorean", "meantone", "Werckmeister III", "Vallotti"}[n.Temperament]
	if n.Temperament != pitch.Equal {
		temperament += " on " + n.Tonic.Name(n.Flats)
	}
	phrases := []string{"A4 = " + strconv.FormatFloat(n.A4, 'f', -1, 64) + " Hz", temperament}
	if n.Transpose != 0 {
		phrases = append(phrases, fmt.Sprintf("written %+d, in %s", n.Transpose, pitch.Note(-n.Transpose).Name(true)))
	}
	return phrases
}

// ParseTranspose reads semitones, such as +2, or the key that an instrument is in, such as Bb.
func ParseTranspose(text string) (int, error) {
	if key, hasOctave, err := pitch.ParseNote(text); err == nil && !hasOctave {
		return (120 - int(key)) % 12, nil
	}
	semitones, err := units.ParseCount(text)
	if err != nil || math.Abs(float64(semitones)) > MaxTranspose {
		return 0, fmt.Errorf("expected an instrument's key such as Bb, or semitones from -%d to %d", MaxTranspose, MaxTranspose)
	}
	return semitones, nil
}

// Instrument is a set of open strings. The zero value is none: every note is a target.
type Instrument struct {
	Name    string
	Strings []pitch.Note
}

func (i Instrument) String() string { return i.Name }

// Instruments lists those that have names.
func Instruments() []Instrument {
	var all []Instrument
	for _, known := range [][2]string{
		{"guitar", "E2,A2,D3,G3,B3,E4"}, {"drop-d", "D2,A2,D3,G3,B3,E4"}, {"bass", "E1,A1,D2,G2"}, {"bass5", "B0,E1,A1,D2,G2"},
		{"ukulele", "G4,C4,E4,A4"}, {"violin", "G3,D4,A4,E5"}, {"viola", "C3,G3,D4,A4"}, {"cello", "C2,G2,D3,A3"},
	} {
		instrument, _ := ParseStrings(known[1]) // the test of their names shows that they parse
		all = append(all, Instrument{known[0], instrument.Strings})
	}
	return all
}

// ParseStrings reads a list such as D2,A2,D3,G3,A3,D4.
func ParseStrings(text string) (Instrument, error) {
	own := Instrument{Name: "own strings"}
	for _, name := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		note, hasOctave, err := pitch.ParseNote(name)
		if err != nil {
			return Instrument{}, err
		}
		if !hasOctave {
			return Instrument{}, fmt.Errorf("%q needs its octave, as in %v", name, note-24)
		}
		own.Strings = append(own.Strings, note)
	}
	if len(own.Strings) == 0 {
		return Instrument{}, errors.New("the list has no note")
	}
	return own, nil
}

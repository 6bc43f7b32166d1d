// Package notation is how a player wants notes named: the tuning, the transposition,
// sharps or flats, and the instrument's strings.
package notation

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"finetone/dsp/pitch"
	"finetone/ui/internal/units"
)

// Notation names notes.
type Notation struct {
	pitch.Tuning
	Transpose  int // semitones from the note that sounds up to the one that is written
	Flats      bool
	Names      Names
	Instrument Instrument
	FixedA4    bool // the user has said which A4 it is to be, though that may be the usual one

	Target      pitch.Note // the one that is being tuned, while Locked
	TargetHertz float64    // its frequency, if it was given as one, and otherwise 0
	Locked      bool
	Tolerance   float64 // cents to each side that count as in tune; 0 is 1
}

// The limits of A4, in Hz, and of Transpose.
const (
	MinA4        = 300
	MaxA4        = 600
	MaxTranspose = 24
)

// The notes that can be targets: A0 and C8.
const (
	LowestTarget  pitch.Note = 21
	HighestTarget pitch.Note = 108
)

// Default is concert pitch with sharps, and no instrument.
func Default() Notation { return Notation{Tuning: pitch.Standard()} }

// Following is the notation for a recording whose notes centre on some A4, or on none if that is 0. An A4 that
// the user chose stands, and so does the usual one while there is something to tune to.
func (n Notation) Following(a4 float64) Notation {
	if a4 > 0 && !n.FixedA4 && n.A4 == pitch.Standard().A4 && n.Instrument.Strings == nil && !n.Locked {
		n.A4 = a4
	}
	return n
}

// Written is the name, without and with the octave, that a sounding note is written as.
func (n Notation) Written(note pitch.Note) (letter, name string) {
	note += pitch.Note(n.Transpose)
	letter = n.Names.write(note.Name(n.Flats))
	return letter, letter + strconv.Itoa(note.Octave())
}

// Name is the written note nearest to a frequency, and the cents from it as far as the
// uncertainty sd supports. Both are in Hz.
func (n Notation) Name(freq, sd float64) (name, cents string) {
	note, off := n.Nearest(freq)
	_, name = n.Written(note)
	return name, units.Cents(off, freq, sd)
}

// Aim is what a frequency is to be tuned to.
type Aim struct {
	Note   pitch.Note
	String int     // its index among the instrument's, or -1
	Freq   float64 // Hz, with the string's offset
	Cents  float64 // by which the frequency is above that

	InHertz bool // it was given as a frequency, and Note is only near it
}

// AimName is what an aim is called: its written note, or its frequency.
func (n Notation) AimName(a Aim) string {
	if a.InHertz {
		return strconv.FormatFloat(a.Freq, 'f', -1, 64) + " Hz"
	}
	_, name := n.Written(a.Note)
	return name
}

// StringName is what programs call an aim, whatever the notation.
func StringName(a Aim) string { return Notation{}.AimName(a) }

// AimAt is the aim for a frequency: the locked target, the nearest string, or the nearest note.
func (n Notation) AimAt(freq float64) Aim {
	note, _ := n.Nearest(freq)
	if n.Locked && n.TargetHertz > 0 {
		return Aim{n.Target, slices.Index(n.Instrument.Hertz, n.TargetHertz), n.TargetHertz, pitch.Cents(n.TargetHertz, freq), true}
	}
	if n.Locked {
		note = n.Target
	} else if n.Instrument.Strings != nil {
		return n.NearestString(freq)
	}
	if i := slices.Index(n.Instrument.Strings, note); i >= 0 {
		return n.AimAtString(i, freq)
	}
	return Aim{note, -1, n.Freq(note), pitch.Cents(n.Freq(note), freq), false}
}

// LockedTo is the notation with an aim as its target.
func (n Notation) LockedTo(a Aim) Notation {
	n.Locked, n.Target, n.TargetHertz = true, a.Note, 0
	if a.InHertz {
		n.TargetHertz = a.Freq
	}
	return n
}

// AimAtString is the aim of tuning a frequency to one of the instrument's strings.
func (n Notation) AimAtString(i int, freq float64) Aim {
	goal := n.Freq(n.Instrument.Strings[i])
	if i < len(n.Instrument.Offsets) {
		goal *= math.Exp2(n.Instrument.Offsets[i] / 1200)
	}
	inHertz := i < len(n.Instrument.Hertz) && n.Instrument.Hertz[i] > 0
	if inHertz {
		goal = n.Instrument.Hertz[i]
	}
	return Aim{n.Instrument.Strings[i], i, goal, pitch.Cents(goal, freq), inHertz}
}

// NearestString is the aim for a frequency among the instrument's strings, which it must have.
func (n Notation) NearestString(freq float64) Aim {
	best := n.AimAtString(0, freq)
	for i := range n.Instrument.Strings {
		if aim := n.AimAtString(i, freq); math.Abs(aim.Cents) < math.Abs(best.Cents) {
			best = aim
		}
	}
	return best
}

// Guide is what a tuner should listen for.
func (n Notation) Guide() (g pitch.Guide) {
	for i := range n.Instrument.Strings {
		g.Strings = append(g.Strings, n.AimAtString(i, 1).Freq)
	}
	if n.Locked {
		g.Target = n.AimAt(1).Freq
	}
	return g
}

// Describe is the tuning in a few phrases, the most important first.
func (n Notation) Describe() []string {
	temperament := [...]string{"equal", "just", "Pythagorean", "meantone", "Werckmeister III", "Vallotti"}[n.Temperament]
	if n.Temperament != pitch.Equal {
		temperament += " on " + n.Names.write(n.Tonic.Name(n.Flats))
	}
	phrases := []string{"A4 = " + strconv.FormatFloat(n.A4, 'f', -1, 64) + " Hz", temperament}
	if n.Transpose != 0 {
		phrases = append(phrases, fmt.Sprintf("written %+d, in %s", n.Transpose, n.Names.write(pitch.Note(-n.Transpose).Name(true))))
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

package notation

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"finetone/dsp/pitch"
	"finetone/ui/internal/units"
)

// Instrument is a set of open strings. The zero value is none: every note is a target.
type Instrument struct {
	Name    string
	Strings []pitch.Note
	Offsets []float64 // by string, the cents above its note that it is to be; nil for none
	Hertz   []float64 // by string, its frequency if it was given as one, and otherwise 0; nil for none
}

func (i Instrument) String() string { return i.Name }

// Instruments lists those that have names.
func Instruments() []Instrument {
	var all []Instrument
	for _, known := range [][2]string{
		{"guitar", "E2,A2,D3,G3,B3,E4"}, {"drop-d", "D2,A2,D3,G3,B3,E4"}, {"half-step-down", "Eb2,Ab2,Db3,Gb3,Bb3,Eb4"},
		{"dadgad", "D2,A2,D3,G3,A3,D4"}, {"open-g", "D2,G2,D3,G3,B3,D4"}, {"open-d", "D2,A2,D3,F#3,A3,D4"}, {"guitar7", "B1,E2,A2,D3,G3,B3,E4"},
		{"bass", "E1,A1,D2,G2"}, {"bass5", "B0,E1,A1,D2,G2"}, {"ukulele", "G4,C4,E4,A4"}, {"mandolin", "G3,D4,A4,E5"}, {"banjo", "G4,D3,G3,B3,D4"},
		{"violin", "G3,D4,A4,E5"}, {"viola", "C3,G3,D4,A4"}, {"cello", "C2,G2,D3,A3"}, {"double-bass", "E1,A1,D2,G2"},
	} {
		instrument, _ := ParseStrings(known[1]) // the test of their names shows that they parse
		all = append(all, Instrument{Name: known[0], Strings: instrument.Strings})
	}
	return all
}

// maxOffset is in cents. A string that is further off is another note.
const maxOffset = 100

var withOffset = regexp.MustCompile(`^(.*\d)([-+][\d.]+)(?:c|¢|cents?)?$`)

// ParseStrings reads a list such as D2,A2,D3,G3,A3,D4, in which a string may have an offset, as E2-2c has.
func ParseStrings(text string) (Instrument, error) {
	own := Instrument{Name: "own strings"}
	for _, name := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		if note, hertz, err := ParseHertz(name); err != nil {
			return Instrument{}, err
		} else if hertz > 0 {
			own.Hertz = append(own.Hertz, make([]float64, len(own.Strings)-len(own.Hertz))...)
			own.Strings, own.Offsets, own.Hertz = append(own.Strings, note), append(own.Offsets, 0), append(own.Hertz, hertz)
			continue
		}
		offset := 0.0
		if parts := withOffset.FindStringSubmatch(strings.ToLower(name)); parts != nil {
			var err error
			offset, err = strconv.ParseFloat(parts[2], 64)
			if err != nil || math.Abs(offset) > maxOffset {
				return Instrument{}, fmt.Errorf("%q needs an offset from -%d to +%d cents, as in E2-2c", name, maxOffset, maxOffset)
			}
			name = parts[1]
		}
		note, err := ParseTarget(name)
		if err != nil {
			return Instrument{}, err
		}
		own.Strings, own.Offsets = append(own.Strings, note), append(own.Offsets, offset)
	}
	if len(own.Strings) == 0 {
		return Instrument{}, errors.New("the list has no note")
	}
	return own, nil
}

// ParseHertz reads a frequency such as 92Hz, and gives the note nearest to it. It is 0 for a text without the unit.
func ParseHertz(text string) (note pitch.Note, hertz float64, err error) {
	const lowest, highest = 25, 4750
	if !strings.HasSuffix(strings.ToLower(text), "hz") {
		return 0, 0, nil
	}
	if hertz, err = units.ParseFreq(text); err != nil || hertz < lowest || hertz > highest {
		return 0, 0, fmt.Errorf("%q is no frequency from %d to %d Hz", text, lowest, highest)
	}
	note, _ = pitch.Standard().Nearest(hertz)
	return note, hertz, nil
}

// ParseTarget reads a note that must have its octave.
func ParseTarget(text string) (pitch.Note, error) {
	note, hasOctave, err := pitch.ParseNote(text)
	if err == nil && !hasOctave {
		err = fmt.Errorf("%q needs its octave, as in %v", text, note-24)
	}
	return note, err
}

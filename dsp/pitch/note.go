package pitch

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Note is a key of the keyboard, by its MIDI number: middle C, C4, is 60.
type Note int

// A4 is the note that sets the pitch of all others.
const A4 Note = 69

var (
	sharpNames = [12]string{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"}
	flatNames  = [12]string{"C", "Db", "D", "Eb", "E", "F", "Gb", "G", "Ab", "A", "Bb", "B"}
)

var noteText = regexp.MustCompile(`^([a-g])(?:[ -]?(#|♯|s|sharp|b|♭|flat))? ?(-1|\d)?$`)

// ParseNote reads a name such as "A4", "Bb3", "f#2" or "E♭". Without an octave it is in
// the fourth, and hasOctave is false.
func ParseNote(text string) (n Note, hasOctave bool, err error) {
	parts := noteText.FindStringSubmatch(strings.ToLower(strings.TrimSpace(text)))
	if parts == nil {
		return 0, false, fmt.Errorf("%q is no note; expected one such as A4, Bb3 or F#2", text)
	}
	octave, err := strconv.Atoi(cmp.Or(parts[3], "4"))
	n = Note(12*(octave+1) + slices.Index(sharpNames[:], strings.ToUpper(parts[1])))
	switch parts[2] {
	case "b", "♭", "flat":
		n--
	case "#", "♯", "s", "sharp":
		n++
	}
	return n, parts[3] != "", err
}

// class is the note's place in its octave, with C at 0.
func (n Note) class() int { return (int(n)%12 + 12) % 12 }

// Octave is the number in the note's name.
func (n Note) Octave() int { return (int(n)-n.class())/12 - 1 }

// Name is the note's name without its octave, with a flat or a sharp if it needs one.
func (n Note) Name(flats bool) string {
	if flats {
		return flatNames[n.class()]
	}
	return sharpNames[n.class()]
}

// String is the note's name with a sharp, such as "C#4".
func (n Note) String() string { return n.Name(false) + strconv.Itoa(n.Octave()) }

// Cents is the interval from one frequency up to another.
func Cents(from, to float64) float64 { return 1200 * math.Log2(to/from) }

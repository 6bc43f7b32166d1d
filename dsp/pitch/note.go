package pitch

import (
	"math"
	"strconv"
)

// Note is a key of the keyboard, by its MIDI number: middle C, C4, is 60.
type Note int

// A4 is the note that sets the pitch of all others.
const A4 Note = 69

var sharpNames = [12]string{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"}

// class is the note's place in its octave, with C at 0.
func (n Note) class() int { return (int(n)%12 + 12) % 12 }

// Octave is the number in the note's name.
func (n Note) Octave() int { return (int(n)-n.class())/12 - 1 }

// String is the note's name with a sharp, such as "C#4".
func (n Note) String() string { return sharpNames[n.class()] + strconv.Itoa(n.Octave()) }

// Cents is the interval from one frequency up to another.
func Cents(from, to float64) float64 { return 1200 * math.Log2(to/from) }

// Package pitch names the notes that frequencies are near.
package pitch

import "math"

// Tuning says at what frequency each note should sound.
type Tuning struct {
	A4 float64 // Hz
}

// Standard is equal temperament with A4 at 440 Hz.
func Standard() Tuning { return Tuning{A4: 440} }

// Freq is the note's frequency in Hz.
func (t Tuning) Freq(n Note) float64 { return t.A4 * math.Exp2(float64(n-A4)/12) }

// Nearest is the note closest to a frequency in Hz, and how many cents above it that is.
func (t Tuning) Nearest(freq float64) (Note, float64) {
	n := A4 + Note(math.Round(Cents(t.A4, freq)/100))
	return n, Cents(t.Freq(n), freq)
}

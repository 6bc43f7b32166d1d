package track

import "math"

// Summary is what a recording holds.
type Summary struct {
	Sounds []Sound // most energy first
	Tones  []Tone  // likewise: each partial, each time that it sounds
}

// Sound is what a person would call one thing: a hum, a note, a stroke of a bell, a siren, a run of
// beeps, a clock's ticking.
type Sound struct {
	// Freq is the mean frequency of a series' first partial, even if that is missing; or else of the
	// strongest tone, or a resonance's centre. It is 0 for clicks.
	Freq, FreqSD float64 // Hz
	Low, High    float64 // Hz; the range over which Freq moves
	Width        float64 // Hz; of a resonance, 3 dB down, and otherwise 0

	Times            []Span  // each time that it sounds, in order
	Period, PeriodSD float64 // seconds from one to the next, if there are three or more and it is regular

	Amp    float64 // of a sine with its power while it sounds; full scale is 1
	Energy float64 // the integral of its square over time, in seconds

	Tones []int // the ranks of its tones, from 1
}

// Span is a stretch of time, in seconds.
type Span struct{ Start, End float64 }

// DBFS is the sound's level while it sounds. A full-scale sine is 0 dBFS.
func (s Sound) DBFS() float64 { return 20 * math.Log10(s.Amp) }

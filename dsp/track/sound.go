package track

import "math"

// Summary is what a recording holds.
type Summary struct {
	Sounds []Sound // most energy first
	Tones  []Tone  // likewise: each partial, each time that it sounds
	Noise  Noise   // what is in no sound
	A4     float64 // Hz; that on which its notes centre, in equal temperament, or 0 if they do not
}

// Sound is what a person would call one thing: a hum, a note, a stroke of a bell, a siren, a run of
// beeps, a clock's ticking.
type Sound struct {
	// Freq is the mean frequency of a series' first partial, even if that is missing; or else of the
	// strongest tone, or a resonance's centre. It is 0 for clicks.
	Freq, FreqSD float64 // Hz
	Low, High    float64 // Hz; the range over which Freq moves
	Course       Course  // how it does
	Width        float64 // Hz; of a resonance, 3 dB down, and otherwise 0

	Times            []Span  // each time that it sounds, in order
	Loudest          Span    // the time with most energy
	Period, PeriodSD float64 // seconds from one to the next, if there are three or more and it is regular

	Amp    float64 // of a sine with its power while it sounds; full scale is 1
	Energy float64 // the integral of its square over time, in seconds

	Tones []int // the ranks of its tones, from 1
}

// Course is how a sound's frequency moves.
type Course int

// The courses. A note holds, with or without vibrato.
const (
	Holds Course = iota
	Rises
	Falls
	RisesAndFalls
)

// Span is a stretch of time, in seconds.
type Span struct{ Start, End float64 }

// DBFS is the sound's level while it sounds. A full-scale sine is 0 dBFS.
func (s Sound) DBFS() float64 { return 20 * math.Log10(s.Amp) }

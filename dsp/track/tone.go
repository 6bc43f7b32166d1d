// Package track measures tones over their whole time.
//
// A [Finder] finds every [Sound] in a stream of samples, whatever its length and pitch, and
// measures each of its tones by the phase. A [Tracker] sums up the peaks of frames of one size, as any
// estimator reads them. [Follow] traces one tone through such frames, a [Counter] measures one
// for as long as it holds, and a [FlutterMeter] gives its wow and flutter.
package track

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp"
)

// Tone is a tone over the time that it sounds.
type Tone struct {
	Freq   float64 // Hz; the mean. A Finder weights it by power
	FreqSD float64 // Hz; the mean's standard uncertainty
	Spread float64 // Hz; the standard deviation of the frequency over time
	Amp    float64 // the RMS of its amplitude; full scale is 1

	Start, End float64 // seconds

	// The rest, up to Distortion, only a Finder gives.
	Decay, DecaySD float64 // dB a second, positive when it fades; Decay is 0 unless it is clear
	Glide          float64 // Hz a second; likewise
	From, To       float64 // Hz at its start and its end; both are Freq unless it glides
	Vibrato        Vibrato
	RingsDown      bool // it fades evenly and holds its pitch, as what is left to itself does

	// Sound is the rank, from 1, of the sound that it is part of, or 0 if it is too slight to be one.
	Sound int

	// Harmonic is its number in a series, and HarmonicOf the rank, from 1, of that series'
	// lowest tone. Both are 0 for a tone that is in none.
	Harmonic, HarmonicOf int

	// Distortion sums the frames in which it was steady and the strongest, if the readings had any.
	Distortion dsp.Distortion

	energy float64
}

// Vibrato is a regular swing of frequency. The zero value is none.
type Vibrato struct {
	Rate  float64 // Hz
	Cents float64 // to each side
}

// DBFS is the tone's level. A full-scale sine is 0 dBFS.
func (t Tone) DBFS() float64 { return 20 * math.Log10(t.Amp) }

// Energy is the integral of the tone's square over time, in seconds.
func (t Tone) Energy() float64 { return t.Amp * t.Amp / 2 * (t.End - t.Start) }

// MaxTones is how many tones are kept: those with most energy. It is why
// memory does not grow with a recording's length.
const MaxTones = 1000

func strongest(tones []Tone) []Tone {
	slices.SortStableFunc(tones, func(a, b Tone) int { return cmp.Compare(b.energy, a.energy) })
	return tones[:min(len(tones), MaxTones)]
}

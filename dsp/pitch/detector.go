package pitch

import (
	"cmp"
	"math"
)

// Partial is one of a note's tones.
type Partial struct {
	Number       int     // 1 is the fundamental
	Freq, FreqSD float64 // Hz
	Amp          float64 // full scale is 1
}

// DBFS is the partial's level. A full-scale sine is 0 dBFS.
func (p Partial) DBFS() float64 { return 20 * math.Log10(p.Amp) }

// maxPartials is the most partials that a reading holds, the lowest.
const maxPartials = 32

// Reading is the note that sounds. The zero value is no note.
type Reading struct {
	Freq, FreqSD  float64 // Hz, of the first partial as the series implies it
	Inharmonicity float64 // B; 0 where the partials show none
	Vibrato       Vibrato // only a Tuner finds one
	Second        Second  // likewise

	partials [maxPartials]Partial
	count    int
	clarity  float64 // the note's share of all the loudness
}

// Second is another note that sounds with one, at a unison, a fourth, a fifth or an octave. The zero value is none.
type Second struct {
	Freq float64 // Hz
	Beat float64 // Hz, between the two at their lowest shared partial
}

// Sounds reports whether there is a note.
func (r *Reading) Sounds() bool { return r.Freq > 0 }

// Centre is the frequency that names the note: Freq, or the middle of its vibrato.
func (r *Reading) Centre() float64 { return cmp.Or(r.Vibrato.Centre, r.Freq) }

// Partials lists those that were found, from the lowest up.
func (r *Reading) Partials() []Partial { return r.partials[:r.count] }

// Stretch is how many cents a partial lies above the harmonic of its number.
func (r *Reading) Stretch(p Partial) float64 { return Cents(float64(p.Number)*r.Freq, p.Freq) }

// Of is the note that has some partials, given from the lowest up. Its frequency is the first
// partial's own if that is among them. It is no note outside the range of a piano.
func Of(partials []Partial) (r Reading) {
	if len(partials) == 0 {
		return r
	}
	r.count = copy(r.partials[:], partials)
	r.refine()
	if first := partials[0]; first.Number == 1 {
		r.Freq, r.FreqSD = first.Freq, first.FreqSD
	}
	if !(r.Freq >= lowestNote && r.Freq <= highestNote) {
		return Reading{}
	}
	return r
}

// The windows, each twice as long as the one before. usual lasts from 0.1 to 0.2 s:
// long enough to part A0's partials, and short enough to answer within a quarter second.
const (
	brief = iota
	quick
	usual
	long
	longest
	numWindows
)

// steps is how many times a window moves on within its own length. Under a Hann window,
// moving more often would show nothing new.
const steps = 4

// Detector hears the notes of one stream of samples. What it hears at a position does not
// depend on what it was asked before; it only keeps work that it can use again. It is not
// safe for concurrent use: give each goroutine its own.
type Detector struct {
	rate        float64
	windows     [numWindows]*window // made on first need
	loaded      [numWindows]stamp   // what each was last loaded with
	heard       [numWindows]Reading
	searched    [numWindows]bool // heard is of what is loaded
	best, trial series

	// A Tuner sets these.
	guide *Guide // a pointer, so that Detectors can be compared
	old   *background
	hasty bool // only which note it is matters, and not how exactly it is measured
}

// stamp tells one stretch of samples from another: by its end, and in case a caller's
// positions do not advance, by a few of the samples.
type stamp struct {
	end     int64
	samples [4]float64
}

// NewDetector returns a Detector for sound at rate samples per second.
func NewDetector(rate float64) *Detector { return &Detector{rate: rate, guide: new(Guide)} }

// sizeOf is a window's length in samples. It is 0 at rates too low or too high for sound.
func sizeOf(window int, rate float64) int {
	if !(rate >= 200 && rate <= 1e6) {
		return 0
	}
	return 1 << (int(math.Log2(rate/5)) + window - usual)
}

// History is how many samples a Detector can use at a rate: from half a second to one.
func History(rate float64) int { return sizeOf(longest, rate) * (steps + 1) / steps }

const (
	// leastClarity is the least share of the loudness that a note must have.
	leastClarity = 0.5

	// certain is the least sum of its partials' SNRs, which noise does not reach.
	certain = 60.0

	// Noise may be louder than a note, if all but one of its first fullSeries partials are plain
	// and they explain so much of the peaks.
	fullSeries, leastExplained = 6, 0.8

	// exact is the uncertainty, in cents, at which a longer window is not worth its delay.
	exact = 0.005

	// asSure is how much more doubt a longer window's reading may have and still be
	// preferred. A fading note has about the same in each; a gliding one twice as much.
	asSure = 1.3

	// crowded is the spacing of partials, in bins, under which a note is checked in a
	// longer window: a lower one's might have run together.
	crowded = 12.0
)

// Hear finds the note that sounds at the end of past. end counts the stream's samples up
// to there, and sets the grid on which windows move. It uses up to [History] samples and allocates nothing once warm.
func (d *Detector) Hear(past []float64, end int64) Reading {
	available := longest
	for available >= quick && d.samplesFor(available, past, end) == nil {
		available--
	}
	if available < quick {
		return Reading{}
	}
	first := min(usual, available)
	r := d.hear(first, past, end)
	if !r.Sounds() && first > quick {
		// It may be a note that has only just begun, if that is plain and not too low.
		if fresh := d.hear(quick, past, end); fresh.Freq > crowded/2*d.windows[quick].bin && fresh.clarity > (1+leastClarity)/2 {
			return fresh
		}
	}
	for at := first; at < available; at++ {
		doubtful := !r.Sounds() || r.Freq < crowded*d.windows[at].bin
		if !doubtful && (d.hasty || r.sdCents() < exact) {
			break
		}
		// A longer window may reach back to another note, or to before the peg was turned.
		longer := d.hear(at+1, past, end)
		same := r.Sounds() && longer.Sounds() && math.Abs(Cents(r.Freq, longer.Freq)) < sameNote
		switch {
		case same && (doubtful || longer.FreqSD < asSure*r.FreqSD), !same && doubtful && longer.clarity > r.clarity && d.windows[first].holds(&longer):
			r = longer
		case r.Sounds():
			return r
		}
	}
	return r
}

func (r *Reading) sdCents() float64 { return Cents(r.Freq, r.Freq+r.FreqSD) }

// samplesFor is a window's latest place in past, or nil if past is too short for it.
func (d *Detector) samplesFor(window int, past []float64, end int64) []float64 {
	size := sizeOf(window, d.rate)
	if size == 0 {
		return nil
	}
	to := len(past) - int(end%int64(size/steps))
	if to < size {
		return nil
	}
	return past[to-size : to]
}

// spectrum is a window at its latest place in past, or nil if past is too short for it.
func (d *Detector) spectrum(window int, past []float64, end int64) *window {
	samples := d.samplesFor(window, past, end)
	if samples == nil {
		return nil
	}
	if d.windows[window] == nil {
		d.windows[window], d.loaded[window] = newWindow(len(samples), d.rate), stamp{end: -1}
	}
	n := len(samples)
	if now := (stamp{end - end%int64(n/steps), [4]float64{samples[0], samples[n/3], samples[2*n/3], samples[n-1]}}); now != d.loaded[window] {
		d.windows[window].load(samples)
		d.windows[window].centre = float64(now.end-int64(n/2)) / d.rate
		d.loaded[window], d.searched[window] = now, false
	}
	return d.windows[window]
}

// hear is the note in one window, if it is beyond doubt.
func (d *Detector) hear(window int, past []float64, end int64) Reading {
	w := d.spectrum(window, past, end)
	if !d.searched[window] {
		w.findPeaks(d.old)
		d.heard[window], d.searched[window] = d.identify(w), true
	}
	return d.heard[window]
}

func (d *Detector) identify(w *window) (r Reading) {
	bestSeries(w, *d.guide, &d.best, &d.trial)
	if d.best.score <= 0 {
		return Reading{}
	}
	evidence := 0.0
	for _, member := range d.best.members {
		if member == 0 {
			continue
		}
		p := w.peaks[member-1]
		evidence += p.snr - overFloor
	}
	r.collect(&d.best, w)
	r.settle()
	r.clarity = w.shareOf(&r)
	inNoise := r.isFull() && d.best.explained > leastExplained
	if r.clarity < leastClarity && !inNoise || evidence < certain || !(r.Freq >= lowestNote && r.Freq <= highestNote) || r.isInvented() {
		return Reading{}
	}
	return r
}

// isFull reports whether all but one of the note's first partials are there.
func (r *Reading) isFull() bool {
	return r.count >= fullSeries && r.partials[fullSeries-2].Number <= fullSeries
}

// isInvented reports whether the note is neither a partial that is there, nor the spacing of
// a regular series. A drum's or a bell's modes are near some multiples of many low notes.
func (r *Reading) isInvented() bool {
	const regular, faint, leastRun = 0.0015, 0.25, 2 // of the frequency; of the strongest partial's amplitude; pairs of neighbours
	partials, loudest := r.Partials(), 0.0
	for _, p := range partials {
		loudest = max(loudest, p.Amp)
	}
	if first := partials[0]; first.Number == 1 && math.Abs(Cents(first.Freq, r.Freq)) < sameNote && first.Amp > faint*loudest {
		return false
	}
	neighbours, before := 0, -1
	for _, p := range partials {
		doubt := 2 * p.FreqSD
		if len(partials) < 2*fullSeries { // a few vague peaks would fit any series
			doubt = min(doubt, regular*p.Freq)
		}
		if math.Abs(p.Freq-r.partialFreq(p.Number)) > regular*p.Freq+doubt {
			continue
		}
		if p.Number == before+1 {
			neighbours++
		}
		before = p.Number
	}
	return neighbours < max(leastRun, len(partials)/3) && (partials[0].Number > 1 || neighbours == 0)
}

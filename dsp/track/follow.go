package track

import (
	"math"
	"slices"

	"finetone/dsp"
	"finetone/dsp/internal/order"
)

// Frame is the peaks of the frame centred at a time in seconds.
type Frame struct {
	Time  float64
	Peaks []dsp.Peak
}

// sameShare is how far a tone may move between frames, as a share of its frequency,
// where that is more than maxStep: a quarter of a semitone.
const sameShare = 0.015

// Nearest is the index of the peak that continues a tone last seen at freq, or -1.
// bin is the width of a bin; both are in Hz.
func Nearest(peaks []dsp.Peak, freq, bin float64) int {
	nearest, distance := -1, max(maxStep*bin, sameShare*freq)
	for i, p := range peaks {
		if d := math.Abs(p.Freq - freq); d <= distance {
			nearest, distance = i, d
		}
	}
	return nearest
}

// Path is one tone through frames. Where the tone is absent, its values are NaN.
type Path struct {
	Time, Freq, FreqSD, DBFS []float64 // seconds, Hz, Hz, dBFS

	Count                   int     // of frames that have the tone
	Mean, Spread, Low, High float64 // Hz, over those
}

// doubtful is how many times the median uncertainty marks a frame in which the tone
// starts, stops or is disturbed. Such frames would hide a drift of millihertz.
const doubtful = 10

// walker goes with a tone from frame to frame. While the tone is silent, faint peaks
// may lead it astray, so it also keeps looking where the tone was last plain.
type walker struct {
	last, plain, bin float64 // Hz
	loudest          float64
}

func (w *walker) next(peaks []dsp.Peak) (p dsp.Peak, found bool) {
	const plainShare = 0.1 // of the loudest amplitude so far
	for _, freq := range [...]float64{w.last, w.plain} {
		if i := Nearest(peaks, freq, w.bin); i >= 0 && (!found || peaks[i].Amp > p.Amp) {
			p, found = peaks[i], true
		}
	}
	if found {
		w.last, w.loudest = p.Freq, max(w.loudest, p.Amp)
		if p.Amp >= plainShare*w.loudest {
			w.plain = p.Freq
		}
	}
	return p, found
}

// Follow traces the tone that is at freq at a time, forwards and backwards through
// frames in order of time. bin is the width of a bin in Hz.
func Follow(frames []Frame, time, freq, bin float64) Path {
	n := len(frames)
	p := Path{Time: make([]float64, n), Freq: make([]float64, n), FreqSD: make([]float64, n), DBFS: make([]float64, n)}
	seed, _ := slices.BinarySearchFunc(frames, time, func(f Frame, t float64) int { return int(math.Copysign(1, f.Time-t)) })
	var doubts []float64
	for step, i := range map[int]int{+1: seed, -1: seed - 1} {
		for w := (walker{last: freq, plain: freq, bin: bin}); i >= 0 && i < n; i += step {
			p.Time[i], p.FreqSD[i] = frames[i].Time, math.NaN()
			if peak, found := w.next(frames[i].Peaks); found {
				p.Freq[i], p.FreqSD[i], p.DBFS[i] = peak.Freq, peak.FreqSD, peak.DBFS()
				doubts = append(doubts, peak.FreqSD)
			}
		}
	}
	limit := doubtful * order.Median(doubts)
	p.Low, p.High = math.Inf(1), math.Inf(-1)
	squares := 0.0
	for i, f := range p.Freq {
		if !(p.FreqSD[i] <= limit) {
			p.Freq[i], p.FreqSD[i], p.DBFS[i] = math.NaN(), math.NaN(), math.NaN()
			continue
		}
		p.Count++
		step := f - p.Mean
		p.Mean += step / float64(p.Count)
		squares += step * (f - p.Mean)
		p.Low, p.High = min(p.Low, f), max(p.High, f)
	}
	p.Spread = math.Sqrt(squares / float64(max(p.Count, 1)))
	return p
}

// Strongest finds the tone with most energy in frames, and a time at which it sounds.
// The frequency is 0 if there is no tone.
func Strongest(frames []Frame, bin float64) (time, freq float64) {
	energy := map[int]float64{}
	for _, f := range frames {
		for _, p := range f.Peaks {
			energy[int(p.Freq/bin)] += p.Amp * p.Amp
		}
	}
	most := 0.0
	for _, f := range frames {
		for _, p := range f.Peaks {
			line := int(p.Freq / bin)
			if score := (energy[line-1] + energy[line] + energy[line+1]) * p.Amp; score > most {
				most, time, freq = score, f.Time, p.Freq
			}
		}
	}
	return time, freq
}

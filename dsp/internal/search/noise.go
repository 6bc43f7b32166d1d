package search

import (
	"math"

	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/moments"
)

// Noise is what a block has beside its events, as the squared amplitude of a sine of that power.
type Noise struct {
	Mean float64 // clicks and all
	Calm float64 // what is there most of the time

	// Spectrum is its mean squared amplitude in each bin from 0 Hz to half the rate.
	Spectrum []float64
	Bin      float64 // Hz
}

// noise is read from the longest window that has all its bins and many frames. Where an event is known, the
// noise is taken to be what it is at other times, or else what it is beside the event.
func (sc *scene) noise() (n Noise) {
	const looks = 400 // frames
	s := sc.scales[0]
	for _, longer := range sc.scales {
		if longer.bins == longer.size/2 && longer.frames >= enoughFrames {
			s = longer
		}
	}
	n.Spectrum, n.Bin = make([]float64, s.bins), 1/s.frame
	free, isTaken := make([]moments.Mean, s.bins), make([]bool, s.bins)
	each, frames := 1+s.frames/looks/2*2, 0.0
	for frame := overhang; frame < s.frames-overhang; frame, frames = frame+each, frames+1 {
		known := s.row(s.known, frame)
		for bin, level := range s.row(s.levels, frame) {
			if n.Spectrum[bin] += level.Power(); known[bin].Raised(margin) < s.usual[bin] {
				free[bin].Add(level.Power(), 1)
			}
		}
	}
	if frames == 0 {
		return Noise{}
	}
	for bin := range n.Spectrum {
		if isTaken[bin] = free[bin].Weight < frames/2; free[bin].Weight > frames/8 {
			n.Spectrum[bin] = free[bin].Mean
		} else {
			n.Spectrum[bin] /= frames
		}
	}
	bridge(n.Spectrum, isTaken)
	for bin, power := range n.Spectrum {
		share := s.unit / hann.NoiseGain / float64(2-min(bin, 1))
		n.Mean, n.Calm, n.Spectrum[bin] = n.Mean+share*power, n.Calm+share*min(power, s.usual[bin].Power()), s.unit*power
	}
	return n
}

// bridge lowers each run of bins that is taken, with the skirts that fall away from it, to the line between its ends.
func bridge(powers []float64, isTaken []bool) {
	const falling = 0.95
	last := len(powers) - 1
	for from := 0; from <= last; from++ {
		if !isTaken[from] {
			continue
		}
		to := from
		for to < last && (isTaken[to] || isTaken[to+1] || min(powers[to+1], powers[min(to+apart, last)]) < falling*powers[to]) {
			to++
		}
		for from > 0 && (isTaken[from] || min(powers[from-1], powers[max(from-apart, 0)]) < falling*powers[from]) {
			from--
		}
		low, high := powers[from], powers[to]
		if from == 0 {
			low = min(low, high)
		}
		for bin := from; bin < to; bin++ {
			powers[bin] = min(powers[bin], low*math.Pow(high/low, float64(bin-from)/float64(to-from)))
		}
		from = to
	}
}

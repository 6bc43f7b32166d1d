package search

import (
	"finetone/dsp/internal/floor"
	"finetone/dsp/internal/hann"
)

// Noise is what a block has beside its events, as the squared amplitude of a sine of that power.
type Noise struct {
	Mean float64 // clicks and all
	Calm float64 // what is there most of the time

	// Spectrum is the mean squared amplitude of each bin from 0 Hz to half the rate, the events included.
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
	free, counts, beside := make([]float64, s.bins), make([]float64, s.bins), make([]float64, s.bins)
	each, frames := 1+s.frames/looks/2*2, 0.0
	for frame := each / 2; frame < s.frames; frame, frames = frame+each, frames+1 {
		known := s.row(s.known, frame)
		for bin, level := range s.row(s.levels, frame) {
			power := level.Power()
			if n.Spectrum[bin] += power; known[bin].Raised(margin) < s.usual[bin] {
				free[bin], counts[bin] = free[bin]+power, counts[bin]+1
			} else {
				beside[bin] += level.Over(0) - s.height(frame, bin)
			}
		}
	}
	for bin := range n.Spectrum {
		n.Spectrum[bin] *= s.unit / frames
		mean := free[bin] / counts[bin]
		if counts[bin] < frames/8 {
			mean = min(floor.Level(0).Raised(beside[bin]/(frames-counts[bin])), s.usual[bin]).Power()
		}
		share := s.unit / hann.NoiseGain / float64(2-min(bin, 1))
		n.Mean, n.Calm = n.Mean+share*mean, n.Calm+share*min(mean, s.usual[bin].Power())
	}
	return n
}

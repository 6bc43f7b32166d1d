package engine

import (
	"math"
	"slices"

	"finetone/dsp"
	"finetone/ui/internal/units"
)

// This file keeps the readout on the loudest thing in a frame, which need not be a tone that can be measured.

// Rough is a sound that no curve fits, such as a quick chirp.
type Rough struct{ Freq, DBFS float64 }

const (
	// outweighs is by how many times in power a line must exceed a peak's own to be read in its place.
	outweighs = 4

	// Without any peak, a line counts if it has so many times the power of all that is more than a share away.
	standsOut, apart = 8, 0.2

	lowestHeard = 20 // Hz
)

// loudest is the peak to read in place of the selected one, or -1 and what is louder than any. The lines of
// power are spacing Hz apart.
func loudest(power []float64, spacing float64, s dsp.Settings, scale units.Scale, peaks []dsp.Peak, selected int) (int, *Rough) {
	lineOf := func(freq float64) int { return min(max(int(freq/spacing+0.5), 0), len(power)-1) }
	first, last := lineOf(max(s.MinFreq, 2*s.BinWidth())), len(power)-1
	if !scale.Floating && !scale.IQ && s.Rate > 100*lowestHeard {
		first = max(first, lineOf(lowestHeard))
	}
	if s.MaxFreq > 0 {
		last = lineOf(s.MaxFreq)
	}
	top := first
	for i := first; i <= last; i++ {
		if power[i] > power[top] {
			top = i
		}
	}
	// A summit at the edge of the range is only the skirt of something beyond it.
	if top >= last || power[top] <= power[max(top-1, 0)] || units.Decibels(power[top]) < s.Threshold {
		return selected, nil
	}
	freq := float64(top) * spacing
	low, high := max(lineOf((1-apart)*freq-s.BinWidth()), first), min(lineOf((1+apart)*freq+s.BinWidth()), last)
	if selected >= 0 {
		if own := peaks[selected].Freq; outweighs*slices.Max(power[lineOf(own-s.BinWidth()):lineOf(own+s.BinWidth())+1]) > power[top] {
			return selected, nil
		}
	} else if standsOut*max(slices.Max(power[first:low+1]), slices.Max(power[high:last+1])) > power[top] {
		return -1, nil
	}
	if near := slices.IndexFunc(peaks, func(p dsp.Peak) bool { return math.Abs(p.Freq-freq) < 2*s.BinWidth() }); near >= 0 {
		return near, nil
	}
	var sum, moment float64
	for i := low; i <= high; i++ {
		if standsOut*power[i] > power[top] {
			sum, moment = sum+power[i], moment+power[i]*float64(i)
		}
	}
	return -1, &Rough{moment / sum * spacing, units.Decibels(power[top])}
}

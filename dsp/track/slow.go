package track

import "finetone/dsp/internal/vector"

// This file is the slow band: the stream at a 64th of its rate, for tones too low for the longest frame.

const (
	slowFactor = 64
	slowReach  = 4 // how many of the slow band's samples the filter spans
	slowLines  = 64

	// slowDelay is the position in the stream of the slow band's first sample.
	slowDelay = (slowReach*slowFactor - slowReach) / 2.0
)

// slowFilter is a box of slowFactor samples convolved with itself four times. All that would
// alias onto the lines that are looked at is 160 dB down.
var slowFilter = func() []float64 {
	taps := []float64{1}
	for range slowReach {
		wider := make([]float64, len(taps)+slowFactor-1)
		for i, tap := range taps {
			for k := range slowFactor {
				wider[i+k] += tap / slowFactor
			}
		}
		taps = wider
	}
	return append(taps, make([]float64, slowReach*slowFactor-len(taps))...)
}()

// takeSlowly filters the samples that the whole band has completed.
func (b *band) takeSlowly(whole *band) {
	next := int((b.First+int64(len(b.Samples)))*slowFactor - whole.First)
	for ; next+len(slowFilter) <= len(whole.Samples); next += slowFactor {
		b.Samples = append(b.Samples, vector.Dot(slowFilter, whole.Samples[next:]))
	}
}

package dsp

import (
	"math"
	"slices"

	"finetone/dsp/internal/hann"
)

const (
	// noiseReach is how many lines on each side of a tone tell its noise: enough to
	// know it to about a tenth, few enough to follow noise that is not white.
	noiseReach = 40

	// closeReach is the distance in lines within which two tones disturb each other's
	// first estimates enough to need polishing together.
	closeReach = 8

	// steadyGap is the most lobeGap, in units of the noise, that noise alone leaves.
	steadyGap = 4.0

	// unsteadyBins is the doubt, in bins, for each unit of misfit that noise does not
	// explain. With it a glide's freq_sd is near the spread of its frequency within
	// the frame.
	unsteadyBins = 2.0

	// otherEstimator widens the noise's share for an estimator whose noise differs
	// from that of the best curve. With d their difference and s the curve's own
	// deviation, 2·√(d² + (1.16·s)²) ≥ d + 2s whatever d is.
	otherEstimator = 1.16
)

// quality is the best curve known for a tone, and how well it explains the lines.
// Every estimator's uncertainty is judged against it.
type quality struct {
	tone     sinusoid
	variance float64 // of the curve's frequency, from noise; bins²
	noise    float64 // the power of an unwindowed line
	gap      float64 // see lobeGap
}

// assess measures the tone at a line under the Hann window, with its mirror and its
// neighbours taken out, and then the noise that is left around it.
func (a *Analyzer) assess(line int) quality {
	r := a.residual
	a.nearby = a.detector.tonesAround(a.nearby[:0], line, noiseReach+1)
	r.peel(a.nearby, r.around(line, noiseReach+4))
	for i, other := range a.nearby {
		if other != line && max(other-line, line-other) <= closeReach {
			r.polish(i)
		}
	}
	index := slices.Index(a.nearby, line)
	r.polish(index)
	q := r.quality(r.tones[index])
	q.variance = hann.Variance(q.tone.offset) * q.noise / norm(q.tone.phasor)
	return q
}

// quality leaves the variance to the caller, who knows how the tone was measured.
func (r *residual) quality(t sinusoid) quality {
	return quality{tone: t, noise: r.noise(t, noiseReach), gap: r.lobeGap(t)}
}

// misfit is the RMS gap between the lines and the curve, over the peak's height.
func (q quality) misfit() float64 { return math.Sqrt(q.gap / norm(q.tone.phasor)) }

// unsteadiness is the part of the misfit that noise does not explain.
func (q quality) unsteadiness() float64 {
	return math.Sqrt(max(0, q.gap-steadyGap*hann.NoiseGain*q.noise) / norm(q.tone.phasor))
}

// deviation is the standard uncertainty, in bins, of an estimate of the tone: the
// noise, the estimate's own distance from the best curve, and the tone's unsteadiness.
func (q quality) deviation(e estimate, noiseFactor float64) float64 {
	bias, unsteady := e.bins-q.tone.bins(), unsteadyBins*q.unsteadiness()
	arithmetic := 4 * rounding * e.bins
	sum := noiseFactor*noiseFactor*q.variance + bias*bias + unsteady*unsteady + arithmetic*arithmetic
	if !(sum < maxDeviation*maxDeviation) {
		return maxDeviation
	}
	return math.Sqrt(sum)
}

// maxDeviation is the doubt, in bins, of knowing only that a tone lies in its lobe.
const maxDeviation = 2.0

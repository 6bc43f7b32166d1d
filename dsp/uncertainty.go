package dsp

import (
	"math"

	"finetone/dsp/internal/hann"
)

const (
	// noiseReach is how many lines on each side of a tone tell its noise: enough to
	// know it to about a tenth, few enough to follow noise that is not white.
	noiseReach = 40

	// unsteadyBins is the doubt, in bins, for each unit of misfit that noise does not
	// explain. It covers what vibrato, a beat or an onset does to the frequency.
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

	// leastGap is that of any curve that was fitted to the tone. Unless it looks steady,
	// one had both terms, whether or not they are clear enough to be kept.
	leastGap float64
}

// quality leaves the variance to the caller, who knows how the tone was measured.
func (r *residual) quality(t sinusoid) quality {
	gap := r.lobeGap(t)
	return quality{tone: t, noise: r.noise(t, noiseReach+t.reach()-2), gap: gap, leastGap: gap}
}

// misfit is the RMS gap between the lines and the curve, over the peak's height.
func (q quality) misfit() float64 { return math.Sqrt(q.leastGap / q.tone.power()) }

// leavesMoreThan reports whether the gap is over so many times that of noise of a given power.
func (q quality) leavesMoreThan(times, noise float64) bool {
	return q.gap > max(times*hann.NoiseGain*noise, pure*pure*q.tone.power())
}

// noiseGap is the most lobeGap that noise alone leaves.
func (q quality) noiseGap() float64 {
	const chance, perLine = 2.5, 1.5 // together 4 times its mean, for a steady tone
	lines := float64(2*q.tone.reach() + 1)
	return (chance + perLine*lines/steadyLobe) * hann.NoiseGain * q.noise
}

// unsteadiness is the part of the misfit that noise does not explain.
func (q quality) unsteadiness() float64 {
	return math.Sqrt(max(0, q.gap-q.noiseGap()) / q.tone.power())
}

// deviation is the standard uncertainty, in bins, of an estimate of the tone: the
// noise, the estimate's own distance from the best curve, and what that curve leaves.
func (q quality) deviation(e estimate, noiseFactor float64) float64 {
	bias, unsteady := e.bins-q.tone.bins(), unsteadyBins*q.unsteadiness()
	arithmetic := 4 * rounding * e.bins
	sum := noiseFactor*noiseFactor*q.variance + bias*bias + unsteady*unsteady + arithmetic*arithmetic
	if lobe := float64(q.tone.reach()); !(sum < lobe*lobe) {
		return lobe // the doubt of knowing only that the tone lies there
	}
	return math.Sqrt(sum)
}

package dsp

import (
	"math"
	"math/cmplx"
)

// Detail is a close look at one peak. Amplitudes are scaled as in [Analyzer.Spectrum],
// so that a curve's summit is its tone's amplitude.
type Detail struct {
	// Estimates holds what each estimator makes of the peak, indexed by [Estimator].
	// Unless Fit is the settings' own, it fits only the tones nearby, which is quicker and
	// agrees well within the uncertainty.
	Estimates []Peak

	// Lines are the amplitudes of the unpadded, windowed lines from line First on.
	First int
	Lines []float64

	// Curves are the peak's own best curve, then those of other peaks among Lines.
	// Gain times the magnitude of a curve's value is an amplitude.
	Curves []Curve
	Gain   float64

	// Mirror is the share of the peak's tallest line that its mirror gives.
	Mirror float64

	// HalfCurvature is that of Quadratic's parabola, in dB per bin², and
	// PureHalfCurvature what a pure tone at the same frequency has.
	HalfCurvature, PureHalfCurvature float64
}

// Inspect looks closely at peak number index of r, which must be the latest reading,
// and at reach lines on each side of it, or of the lines that it glides through.
func (a *Analyzer) Inspect(r *Reading, index, reach int) Detail {
	s, p := a.settings, r.Peaks[index]
	reach += int(math.Abs(p.best.glide) / 2)
	d := Detail{First: max(0, p.best.line-reach), Gain: 2 / s.Window.taper()[0]}
	last := min(a.spectrum.top, p.best.line+reach)
	for i := d.First; i <= last; i++ {
		d.Lines = append(d.Lines, 2*cmplx.Abs(a.unpadded(i)))
	}

	q := a.qualityAt(p.line)
	for by := range numEstimators {
		estimate := p
		if by == Fit && s.Estimator != Fit {
			fitted := a.appendFitted(nil, []found{{a.estimate(Fit, p.line), p.line}}, localScope(q.noise))
			estimate = fitted[len(fitted)-1] // a hidden tone comes first
		} else if by != s.Estimator {
			estimate = a.peak(by, found{a.estimate(by, p.line), p.line}, q)
		}
		d.Estimates = append(d.Estimates, estimate)
	}

	own := a.curve(p.best)
	d.Curves = []Curve{own}
	for i, other := range r.Peaks {
		if i != index && other.best.line >= d.First-2 && other.best.line <= last+2 {
			d.Curves = append(d.Curves, a.curve(other.best))
		}
	}
	nearest := math.Round(own.Bins)
	d.Mirror = cmplx.Abs(own.Mirror(nearest) / own.Exact(nearest))

	i, measured := a.summit(p.line)
	pad := float64(s.Pad)
	pure := [3]complex128{own.Exact(float64(i-1) / pad), own.Exact(float64(i) / pad), own.Exact(float64(i+1) / pad)}
	d.HalfCurvature = decibelParabola(measured).halfCurvature() * pad * pad
	d.PureHalfCurvature = decibelParabola(pure).halfCurvature() * pad * pad
	return d
}

func (a *Analyzer) curve(t sinusoid) Curve {
	e := t.estimate()
	return Curve{Size: a.settings.Size, Window: a.settings.Window, Bins: e.bins, Amp: e.amp, Phase: e.phase, Fade: t.fade, Glide: t.glide}
}

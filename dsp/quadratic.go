package dsp

import (
	"math"
	"math/cmplx"
)

// parabola passes through (-1, α), (0, β) and (1, γ).
type parabola struct{ alpha, beta, gamma float64 }

// halfCurvature is (α - 2β + γ)/2.
func (y parabola) halfCurvature() float64 { return (y.alpha - 2*y.beta + y.gamma) / 2 }

// vertex is p = (α - γ) / (2(α - 2β + γ)), kept between the outer points.
func (y parabola) vertex() float64 {
	if y.halfCurvature() >= 0 {
		return 0
	}
	return min(max((y.alpha-y.gamma)/(4*y.halfCurvature()), -1), 1)
}

func (y parabola) at(x float64) float64 {
	return y.beta + x*((y.gamma-y.alpha)/2+x*y.halfCurvature())
}

// nullDepth is the least power of a neighbour, relative to the peak's, that is not
// rounding error. Without it a tone on a line would have neighbours at -∞ dB.
const nullDepth = 1e-20

// decibelParabola passes through the levels of three lines.
func decibelParabola(z [3]complex128) parabola {
	level := func(line complex128) float64 { return 10 * math.Log10(max(norm(line), nullDepth*norm(z[1]))) }
	return parabola{level(z[0]), level(z[1]), level(z[2])}
}

// summit is the index of a peak's tallest padded line, and that line between its neighbours.
func (a *Analyzer) summit(line int) (int, [3]complex128) {
	i := a.tallest(line)
	return i, [3]complex128{a.padded(i - 1), a.padded(i), a.padded(i + 1)}
}

// quadratic is Smith's estimator, as published and so without bias correction: the
// vertex of a parabola through the dB values of the three padded lines at the peak.
//
// For one noiseless tone at N = 4096 its error is under 0.0165 bin for Hann, 2.5e-4
// with fourfold padding, and 2e-6 for the Gaussian. Under Hann it reads up to 0.33 dB high.
func (a *Analyzer) quadratic(line int) estimate {
	i, z := a.summit(line)
	levels := decibelParabola(z)
	p := levels.vertex()

	// Referred to the frame's centre, phase is flat across the lobe.
	perLine := math.Pi / float64(a.settings.Pad)
	z[0] *= cmplx.Rect(1, -perLine)
	z[2] *= cmplx.Rect(1, perLine)
	phase := interpolatePhase(z, p, a.settings.Phase) - perLine*p
	return estimate{(float64(i) + p) / float64(a.settings.Pad), 2 * math.Pow(10, levels.at(p)/20), wrap(phase + math.Pi/2)}
}

// interpolatePhase is the phase p lines above the middle one of three.
func interpolatePhase(z [3]complex128, p float64, method PhaseMethod) float64 {
	if method == ComplexPhase {
		re := parabola{real(z[0]), real(z[1]), real(z[2])}
		im := parabola{imag(z[0]), imag(z[1]), imag(z[2])}
		return math.Atan2(im.at(p), re.at(p))
	}
	// Unwrapping is by half turns: a line beyond the lobe's first null has changed sign.
	unwrapped := func(line complex128) float64 { return math.Remainder(cmplx.Phase(line*cmplx.Conj(z[1])), math.Pi) }
	phases := parabola{unwrapped(z[0]), 0, unwrapped(z[2])}
	switch {
	case method == QuadraticPhase:
		return cmplx.Phase(z[1]) + phases.at(p)
	case p < 0:
		return cmplx.Phase(z[1]) - p*phases.alpha
	default:
		return cmplx.Phase(z[1]) + p*phases.gamma
	}
}

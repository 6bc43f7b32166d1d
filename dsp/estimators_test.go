package dsp

import (
	"fmt"
	"math"
	"testing"
)

// worstErrors tries noiseless midband tones, a third of them on, near or midway between lines.
func worstErrors(t *testing.T, s Settings) (bins, amp, phase float64) {
	t.Helper()
	a, rng := analyzer(t, s), seeded(2)
	for trial := range 240 {
		tone := midband(rng, s.Size)
		if trial%3 == 0 {
			tone.bins = math.Ceil(tone.bins) + []float64{0, 0.5, 1e-3, -1e-3, 3e-4, -2e-3, 1e-6}[trial%7]
		}
		p := onlyPeak(t, a, frameOf(s.Size, tone))
		bins = max(bins, math.Abs(p.Freq-tone.bins))
		amp = max(amp, math.Abs(p.Amp/tone.amp-1))
		phase = max(phase, math.Abs(math.Remainder(p.Phase-tone.phase, 2*math.Pi)))
	}
	t.Logf("worst errors: %.2g bin, %.2g of the amplitude, %.2g rad", bins, amp, phase)
	return bins, amp, phase
}

func TestNoiselessErrorBounds(t *testing.T) {
	type bound struct {
		by               Estimator
		window           Window
		pad              int
		bins, amp, phase float64
	}
	bounds := []bound{
		{Ratio, hannWindow, 1, 1e-8, 1e-6, 1e-5},
		{Ratio, hannWindow, 4, 1e-8, 1e-6, 1e-5},
		{Ratio, Window{A: Hamming}, 1, 2e-4, 2e-4, 1e-3},
		{Ratio, Window{Shape: BlackmanHarris}, 1, 1e-6, 1e-6, 1e-5},
		{Ratio, Window{Shape: Gaussian}, 1, 1e-6, 1e-6, 1e-5},
		{Quadratic, hannWindow, 1, 0.0165, 0.039, 0.052},
		{Quadratic, hannWindow, 4, 2.5e-4, 2e-4, 1e-3},
		{Quadratic, Window{Shape: Gaussian}, 1, 2e-6, 2e-6, 1e-5},
		{Bin, hannWindow, 1, 0.5, 0.152, math.Pi/2 + 1e-6},
		{Bin, hannWindow, 4, 0.125, 0.011, math.Pi/8 + 1e-6},
	}
	for _, a := range []float64{0, 1e-3, 0.01, 0.05, 0.3, 0.5, 5.0 / 9, 0.6, 0.75, 0.95} {
		bounds = append(bounds, bound{Ratio, Window{A: a}, 1, 2e-3, 2e-3, 1e-2})
	}
	for _, b := range bounds {
		t.Run(fmt.Sprintf("%v/%v,a=%.3g/pad%d", b.by, b.window, b.window.A, b.pad), func(t *testing.T) {
			s := inBins(4096, b.by, b.window)
			s.Pad = b.pad
			bins, amp, phase := worstErrors(t, s)
			within(t, "frequency error", bins, 0, b.bins)
			within(t, "amplitude error", amp, 0, b.amp)
			within(t, "phase error", phase, 0, b.phase)
		})
	}
}

func TestQuadraticKeepsItsPublishedBias(t *testing.T) {
	bins, amp, _ := worstErrors(t, inBins(4096, Quadratic, hannWindow))
	within(t, "worst error", bins, 0.016, 0.0005)
	within(t, "worst excess in dB", 20*math.Log10(1+amp), 0.32, 0.01)
}

func TestEveryPhaseMethodFindsThePhase(t *testing.T) {
	for _, method := range []PhaseMethod{LinearPhase, QuadraticPhase, ComplexPhase} {
		for _, window := range []Window{hannWindow, {A: Rect}} {
			s := inBins(1024, Quadratic, window)
			s.Phase, s.Pad = method, 8
			_, _, phase := worstErrors(t, s)
			within(t, method.String(), phase, 0, 6e-3)
		}
	}
}

// A glide's phase has a summit of its own, which only a parabola can follow.
func TestPhaseMethodsDifferOnACurvedPhase(t *testing.T) {
	phaseAt := func(x float64) float64 { return 0.3 + 0.1*x - 0.2*x*x }
	var z [3]complex128
	for i := range z {
		sin, cos := math.Sincos(phaseAt(float64(i - 1)))
		z[i] = complex(cos, sin)
	}
	within(t, "quadratic", interpolatePhase(z, 0.5, QuadraticPhase), phaseAt(0.5), 1e-12)
	within(t, "linear", interpolatePhase(z, 0.5, LinearPhase), (phaseAt(0)+phaseAt(1))/2, 1e-12)
	mix := -0.125*z[0] + 0.75*z[1] + 0.375*z[2] // Lagrange's weights at 0.5
	within(t, "complex", interpolatePhase(z, 0.5, ComplexPhase), math.Atan2(imag(mix), real(mix)), 1e-12)
}

func TestCurvatureTellsAnImpureTone(t *testing.T) {
	a := analyzer(t, inBins(1024, Ratio, Window{Shape: Gaussian}))
	inspect := func(tones ...sine) Detail {
		var r Reading
		a.Analyze(&r, frameOf(1024, tones...))
		return a.Inspect(&r, 0, 6)
	}
	want := -20 * math.Log10E * 2 * math.Pi * math.Pi / 100 // the Gaussian's transform is e^(-2π²x²/100)
	pure := inspect(sine{200.3, 0.5, 0})
	within(t, "curvature", pure.HalfCurvature, want, 1e-4)
	within(t, "pure curvature", pure.PureHalfCurvature, want, 1e-4)
	if pair := inspect(sine{200.3, 0.5, 0}, sine{202.3, 0.4, 0}); math.Abs(pair.HalfCurvature-want) < 0.3 {
		t.Errorf("two tones in a lobe have the curvature of one: %g", pair.HalfCurvature)
	}
}

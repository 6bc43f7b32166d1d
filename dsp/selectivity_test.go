package dsp

import (
	"math"
	"math/cmplx"
	"testing"
)

func TestExactCurveAndFactorsMatchADirectDFT(t *testing.T) {
	rng := seeded(1)
	for trial := range 60 {
		size := []int{16, 255, 1024}[trial%3]
		tone := sine{between(rng, 1, float64(size)/2-1), 0.8, between(rng, -3, 3)}
		if trial%10 == 0 {
			tone.bins = math.Round(tone.bins)
		}
		frame := frameOf(size, tone)
		for _, i := range []int{0, int(tone.bins) - 1, int(tone.bins), int(tone.bins) + 2, size / 2} {
			c := Curve{Size: size, Bins: tone.bins, Amp: tone.amp, Phase: tone.phase}
			shape, periodicity, mirror := c.Factors(i)
			product := cmplx.Rect(tone.amp/2, tone.phase) * shape * periodicity * mirror
			within(t, "factors' gap", cmplx.Abs(product-directDFT(frame, Window{}, float64(i))), 0, 1e-12)

			for _, c.Window = range allWindows {
				tolerance := 1e-12
				if c.Window.Shape == Gaussian {
					tolerance = 1e-7 // its series is cut at maxTaps terms
				}
				for _, at := range []float64{float64(i), float64(i) + 0.37} {
					within(t, c.Window.String()+" gap", cmplx.Abs(c.Exact(at)-directDFT(frame, c.Window, at)), 0, tolerance)
				}
			}
		}
	}
}

func TestApproxIsEquation20(t *testing.T) {
	for _, a := range []float64{0, 0.4, Hamming, 1} {
		c := Curve{Size: 4096, Window: Window{A: a}, Bins: 700.3, Amp: 0.7, Phase: 1.1}
		for i := 696.0; i < 706; i++ {
			d := c.Bins - i
			want := -cmplx.Rect(c.Amp, c.Phase) * (cmplx.Rect(1, 2*math.Pi*d) - 1) *
				complex(((1-a)*d*d-1)/(4*math.Pi*(1+a)*d*(d*d-1)), 0)
			within(t, "gap to [20]", cmplx.Abs(c.Approx(i)-want), 0, 1e-13)
			within(t, "gap to the exact curve", cmplx.Abs(c.Approx(i)-c.Exact(i)), 0, 3e-4)
		}
	}
}

func TestMirrorIsAboutOnePercent(t *testing.T) {
	const size = 1024
	worst := 0.0
	for i := size/12 + 1; i < 5*size/12; i++ {
		for _, delta := range []float64{-1.5, -0.5, 0.5, 1.5} {
			c := Curve{Size: size, Bins: float64(i) + delta, Amp: 1, Phase: float64(i)}
			worst = max(worst, cmplx.Abs(c.Mirror(float64(i))/c.Exact(float64(i))))
		}
	}
	within(t, "the mirror's worst share", worst, 0.01, 0.0015)
}

func TestSideLobesFall6And18DecibelsPerOctave(t *testing.T) {
	for a, want := range map[float64]float64{Rect: 6, Hann: 18} {
		c := Curve{Size: 1 << 16, Window: Window{A: a}, Bins: 16000, Amp: 1}
		near, far := cmplx.Abs(c.Exact(c.Bins+20.5)), cmplx.Abs(c.Exact(c.Bins+40.5))
		within(t, "dB per octave", 20*math.Log10(near/far)/math.Log2(40.5/20.5), want, 0.15)
	}
}

func TestGaussianSeriesFollowsTheGaussian(t *testing.T) {
	w := Window{Shape: Gaussian}
	for k, got := range w.taper().weights(1000) {
		within(t, "weight", got, weight(w, k, 1000), 1e-6)
	}
}

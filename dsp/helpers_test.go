package dsp

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

// sine is a tone as the generating formula has it.
type sine struct{ bins, amp, phase float64 }

func frameOf(size int, tones ...sine) []float64 {
	frame := make([]float64, size)
	for _, t := range tones {
		for k := range frame {
			frame[k] += t.amp * math.Sin(2*math.Pi*t.bins*float64(k)/float64(size)+t.phase)
		}
	}
	return frame
}

func addNoise(rng *rand.Rand, frame []float64, sigma float64) []float64 {
	for k := range frame {
		frame[k] += sigma * rng.NormFloat64()
	}
	return frame
}

// sigmaFor is the noise that gives a tone of amplitude amp an SNR of db.
func sigmaFor(amp, db float64) float64 { return amp / math.Sqrt2 * math.Pow(10, -db/20) }

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 7)) }

func between(rng *rand.Rand, lo, hi float64) float64 { return lo + (hi-lo)*rng.Float64() }

// midband is a tone with N/12 < λ < 5N/12 and any phase.
func midband(rng *rand.Rand, size int) sine {
	return sine{between(rng, float64(size)/12, 5*float64(size)/12), 0.5, between(rng, -math.Pi, math.Pi)}
}

// inBins is settings at which a bin is 1 Hz.
func inBins(size int, by Estimator, w Window) Settings {
	s := DefaultSettings(float64(size))
	s.Size, s.Estimator, s.Window = size, by, w
	return s
}

func analyzer(t testing.TB, s Settings) *Analyzer {
	t.Helper()
	a, err := NewAnalyzer(s)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func peaksOf(a *Analyzer, frame []float64) []Peak {
	var r Reading
	a.Analyze(&r, frame)
	return r.Peaks
}

func onlyPeak(t *testing.T, a *Analyzer, frame []float64) Peak {
	t.Helper()
	peaks := peaksOf(a, frame)
	if len(peaks) != 1 {
		t.Fatalf("%+v: want one peak, got %+v", a.settings, peaks)
	}
	return peaks[0]
}

var (
	hannWindow = Window{A: Hann}
	allWindows = []Window{{A: Rect}, {A: 0.3}, {A: 0.7}, {A: Hamming}, {A: 0.95}, hannWindow, {Shape: BlackmanHarris}, {Shape: Gaussian}}
)

// weight is w[k] from the windows' published formulas.
func weight(w Window, k, size int) float64 {
	x := 2 * math.Pi * float64(k) / float64(size)
	switch w.Shape {
	case BlackmanHarris:
		return 0.35875 - 0.48829*math.Cos(x) + 0.14128*math.Cos(2*x) - 0.01168*math.Cos(3*x)
	case Gaussian:
		sigmas := (float64(k) - float64(size)/2) / (float64(size) / 10)
		return math.Exp(-sigmas * sigmas / 2)
	default:
		return (1 - w.A*math.Cos(x)) / (1 + w.A)
	}
}

// directDFT is the windowed line at position i, by its definition.
func directDFT(frame []float64, w Window, i float64) complex128 {
	var sum complex128
	n := float64(len(frame))
	for k, s := range frame {
		sum += cmplx.Rect(s*weight(w, k, len(frame))/n, -2*math.Pi*i*float64(k)/n)
	}
	return sum
}

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}

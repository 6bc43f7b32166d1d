package dsp

import (
	"math"
	"sync"
)

// Shape is a family of windows.
type Shape int

// The window families. All are periodic: their formulas have N, never N-1.
const (
	RaisedCosine   Shape = iota // (1 - a·cos(2πk/N)) / (1+a), equation [18]
	BlackmanHarris              // four terms, side lobes at -92 dB
	Gaussian                    // σ = N/10
)

// Values of [Window.A] that have names.
const (
	Rect    float64 = 0
	Hamming float64 = 23.0 / 27
	Hann    float64 = 1
)

// Window is the weighting of a frame. The zero value is rectangular.
type Window struct {
	Shape Shape
	A     float64 // the parameter a, from 0 to 1; only RaisedCosine has one
}

// String is the window's name, or "raised-cosine" for a value of a that has none.
func (w Window) String() string {
	switch {
	case w.Shape == BlackmanHarris:
		return "blackman-harris"
	case w.Shape == Gaussian:
		return "gaussian"
	case w.A == Rect:
		return "rect"
	case w.A == Hamming:
		return "hamming"
	case w.A == Hann:
		return "hann"
	}
	return "raised-cosine"
}

// NoiseBandwidth is the width, in bins, of the flat band that lets through as much white
// noise as a line does under the window: 1 for the rectangular one, 1.5 for Hann.
func (w Window) NoiseBandwidth() float64 { return w.taper().unitGain().noiseGain() }

// taper is a window as a Fourier series, w[k] = t[0] + 2 Σ t[m]·cos(2πmk/N).
// Windowing is then a short convolution of the lines, equation [19], so one
// unwindowed transform serves every window.
type taper []float64

func (w Window) taper() taper {
	switch w.Shape {
	case BlackmanHarris:
		return taper{0.35875, -0.48829 / 2, 0.14128 / 2, -0.01168 / 2}
	case Gaussian:
		return gaussianTaper()
	default:
		return taper{1 / (1 + w.A), -w.A / (2 * (1 + w.A))}
	}
}

// maxTaps is the length of the longest taper. That many terms follow the Gaussian
// to within 1e-6 of its height.
const maxTaps = 24

var gaussianTaper = sync.OnceValue(func() taper {
	const points = 4096
	t := make(taper, maxTaps)
	for k := range points {
		x := float64(k) / points
		w := math.Exp(-50 * (x - 0.5) * (x - 0.5))
		for m := range t {
			t[m] += w * math.Cos(2*math.Pi*float64(m)*x) / points
		}
	}
	return t
})

// unitGain scales the taper so that a tone on a line keeps its height.
func (t taper) unitGain() taper {
	scaled := make(taper, len(t))
	for m := range t {
		scaled[m] = t[m] / t[0]
	}
	return scaled
}

// weights returns w[k] for a frame of size samples.
func (t taper) weights(size int) []float64 {
	w := make([]float64, size)
	for k := range w {
		cos := math.Cos(2 * math.Pi * float64(k) / float64(size))
		before, now := 1.0, cos // cos(mθ), by Chebyshev's recurrence
		w[k] = t[0]
		for _, tap := range t[1:] {
			w[k] += 2 * tap * now
			before, now = now, 2*cos*now-before
		}
	}
	return w
}

// noiseGain is the factor by which the window multiplies the noise power of a line.
func (t taper) noiseGain() float64 {
	gain := t[0] * t[0]
	for _, tap := range t[1:] {
		gain += 2 * tap * tap
	}
	return gain
}

// response is D_a(x): the windowed line that a unit complex tone x bins above it gives.
//
//	D(x) = e^(jπx)·sin(πx)·(cot(πx/N) - j) / N
//
// The first two factors repeat every bin, so the taps share them.
func (t taper) response(x float64, size int) complex128 {
	n := float64(size)
	whole := math.Round(x)
	offset := offLine(x - whole)
	var sum complex128
	for m := 1 - len(t); m < len(t); m++ {
		line := whole + float64(m)
		bins := line - n*math.Round(line/n) + offset
		tap := t[max(m, -m)]
		sum += complex(tap/math.Tan(math.Pi*bins/n), -tap)
	}
	sin, cos := math.Sincos(math.Pi * offset)
	return sum * complex(sin/n*cos, sin/n*sin)
}

// offLine moves an offset of exactly zero, where the curve's formula is 0/0, by
// far less than rounding can show.
func offLine(offset float64) float64 {
	if math.Abs(offset) < 1e-30 {
		return 1e-30
	}
	return offset
}

package dsp

import (
	"math"
	"math/cmplx"

	"finetone/dsp/internal/hann"
)

// poleLimit is the a under which equation [23] has a pole within half a bin, so that
// the neighbours' magnitudes alone may not tell on which side the tone lies.
const poleLimit = 5.0 / 9

// ratio is Faragó and Novák's estimator. The ratio r of the neighbour on the tone's
// side to the tallest line gives t = |Δ|, and dividing that line by the window's
// response gives amplitude and phase. It uses the unpadded lines.
//
// For one noiseless tone at N = 4096, N/12 < λ < 5N/12, its error is under 1e-8 bin
// for Hann, 2e-4 for Hamming and 2e-3 for any a. What remains is the mirror.
func (s *spectrum) ratio(window Window, t taper, line int) estimate {
	at := func(i int) complex128 { return s.windowed(t, i) }
	line = climb(line, span{max(2, line-1), min(s.top-2, line+1)}, at)
	peak, below, above := at(line), norm(at(line-1)), norm(at(line+1))

	upper := above > below
	if window.Shape == RaisedCosine && window.A < poleLimit {
		upper = real((s.lines[line-1]-s.lines[line+1])*cmplx.Conj(s.lines[line])) > 0
	}
	side, neighbour := -1.0, below
	if upper {
		side, neighbour = 1, above
	}

	r := min(math.Sqrt(neighbour/norm(peak)), hann.MaxRatio)
	var offset float64
	if window.Shape == RaisedCosine {
		offset = side * invertRaisedCosine(r, window.A)
	} else {
		offset = side * t.invert(r, s.size)
	}
	phasor := peak / t.response(offset, s.size)
	return estimate{float64(line) + offset, 2 * cmplx.Abs(phasor), wrap(cmplx.Phase(phasor) + math.Pi/2)}
}

// invertRaisedCosine solves equation [23] for t by Newton's method:
//
//	r = (1+t)(1 - (1-a)(1-t)²) / ((2-t)(1 - (1-a)t²))
//
// Noise can put r under a/2. Then t is negative; clamping it at zero would be a bias.
func invertRaisedCosine(r, a float64) float64 {
	b := 1 - a
	t := ((1+a)*r - a) / (1 + r) // exact at a = 0 and a = 1
	for range 20 {
		near, far := 1-b*t*t, 1-b*(1-t)*(1-t)
		step := ((1+t)*far - r*(2-t)*near) / (far + 2*b*(1-t*t) + r*(near+2*b*t*(2-t)))
		t = max(t-step, -0.5)
		if math.Abs(step) < 1e-15 {
			break
		}
	}
	return t
}

// invert solves r = |D(1-t)| / |D(t)| for the taper's own curve. The logarithm of
// the ratio is nearly straight in t, so secants converge in a few steps.
func (t taper) invert(r float64, size int) float64 {
	miss := func(x float64) float64 {
		return math.Log(norm(t.response(1-x, size))/norm(t.response(x, size)))/2 - math.Log(max(r, 1e-9))
	}
	x0, x1 := 0.0, 0.5
	f0, f1 := miss(x0), miss(x1)
	for i := 0; i < 20 && f0 != f1 && math.Abs(x1-x0) > 1e-13; i++ {
		x0, x1 = x1, min(max(x1-f1*(x1-x0)/(f1-f0), -0.5), 1)
		f0, f1 = f1, miss(x1)
	}
	return x1
}

// hannTone is the ratio estimator under the Hann window, equation [27], on the five
// unwindowed lines about line. Whatever the settings, tones are first measured so.
func hannTone(line int, s [5]complex128) sinusoid {
	lobe := hann.At(s)
	offset := lobe.Offset()
	return sinusoid{line: line, offset: offset, phasor: scale(lobe.Peak, 1/hann.Gain(offset))}.shifted(0)
}

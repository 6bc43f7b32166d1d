package dsp

import (
	"math/cmplx"

	"finetone/dsp/internal/fft"
	"finetone/dsp/internal/vector"
)

// spectrum holds a frame's unwindowed lines, from which any window's follow.
type spectrum struct {
	size int // N
	top  int // the highest line, N/2 rounded down
	fft  *fft.Real

	// guarded is lines with maxTaps more on each side, by symmetry, so that a taper
	// can run off either end.
	guarded []complex128
	lines   []complex128

	// A constant offset and an alternation at half the rate are not tones. Their
	// amplitudes are kept here and taken out of the lines.
	dc, nyquist float64

	meanSquare float64
}

func newSpectrum(size int) *spectrum {
	s := &spectrum{size: size, top: size / 2, fft: fft.New(size)}
	s.guarded = make([]complex128, s.top+1+2*maxTaps)
	s.lines = s.guarded[maxTaps:][:s.top+1]
	return s
}

func (s *spectrum) load(samples []float64) {
	s.fft.Transform(s.lines, samples)
	s.meanSquare = vector.Dot(samples, samples) / float64(s.size)

	// Each is the Hann-weighted mean, which tones disturb far less than the plain one.
	s.dc = real(s.lines[0]) - real(s.lines[1])
	s.lines[0] -= complex(s.dc, 0)
	if s.size%2 == 0 {
		s.nyquist = real(s.lines[s.top]) - real(s.lines[s.top-1])
		s.lines[s.top] -= complex(s.nyquist, 0)
	}
	for m := 1; m <= maxTaps; m++ {
		s.guarded[maxTaps-m] = s.folded(-m)
		s.guarded[maxTaps+s.top+m] = s.folded(s.top + m)
	}
}

// folded is line i for any i: the lines repeat every N, and S_-i is the conjugate of S_i.
func (s *spectrum) folded(i int) complex128 {
	for i < 0 {
		i += s.size
	}
	for i >= s.size {
		i -= s.size
	}
	if i > s.top {
		return cmplx.Conj(s.lines[s.size-i])
	}
	return s.lines[i]
}

// windowed is line i under t, which has unit gain.
func (s *spectrum) windowed(t taper, i int) complex128 {
	i += maxTaps
	sum := s.guarded[i]
	for m := 1; m < len(t); m++ {
		sum += scale(s.guarded[i-m]+s.guarded[i+m], t[m])
	}
	return sum
}

// power fills dst with the squared magnitude of every line under t, which has unit
// gain, and returns the largest.
func (s *spectrum) power(dst []float64, t taper) float64 {
	if len(t) == 2 {
		return vector.Power(dst, s.guarded[maxTaps-1:], t[1])
	}
	largest := 0.0
	for i := range dst {
		dst[i] = norm(s.windowed(t, i))
		largest = max(largest, dst[i])
	}
	return largest
}

// padding is the windowed transform of a frame followed by zeros. It is computed
// when first asked for, since only some estimators and the display need it.
type padding struct {
	fft     *fft.Real
	weights []float64
	samples []float64
	lines   []complex128
	current bool // lines are those of the samples kept
}

func newPadding(size, pad int) *padding {
	return &padding{fft: fft.New(size * pad), samples: make([]float64, size*pad), lines: make([]complex128, size*pad/2+1)}
}

// setWindow takes a taper with unit gain.
func (p *padding) setWindow(t taper, size int) {
	p.weights = t.weights(size)
	for k := range p.weights {
		p.weights[k] *= float64(len(p.samples) / size) // the transform divides by the padded length
	}
}

func (p *padding) load(samples []float64, s *spectrum) {
	alternation := s.nyquist
	for k, w := range p.weights {
		p.samples[k] = w * (samples[k] - s.dc - alternation)
		alternation = -alternation
	}
	p.current = false
}

func (p *padding) transformed() []complex128 {
	if !p.current {
		p.fft.Transform(p.lines, p.samples)
		p.current = true
	}
	return p.lines
}

// norm is |z|².
func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scale(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

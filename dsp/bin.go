package dsp

import (
	"math"
	"math/cmplx"
)

// bin reads the tallest line itself, as most analysers do. Its error is up to half
// the spacing of the padded lines.
func (a *Analyzer) bin(line int) estimate {
	i := a.tallest(line)
	z := a.padded(i)
	return estimate{float64(i) / float64(a.settings.Pad), 2 * cmplx.Abs(z), wrap(cmplx.Phase(z) + math.Pi/2)}
}

// tallest is the index of the tallest padded line of the peak at an unpadded line.
func (a *Analyzer) tallest(line int) int {
	pad := a.settings.Pad
	return climb(line*pad, span{(line - 1) * pad, (line + 1) * pad}, a.padded)
}

// climb walks uphill from index i to a summit, staying within s.
func climb(i int, s span, line func(int) complex128) int {
	step := 1
	if norm(line(i-1)) > norm(line(i+1)) {
		step = -1
	}
	for i+step >= s.lo && i+step <= s.hi && norm(line(i+step)) > norm(line(i)) {
		i += step
	}
	return i
}

// unpadded is line i under the window, at unit gain.
func (a *Analyzer) unpadded(i int) complex128 { return a.spectrum.windowed(a.taper, i) }

// padded is line i of the padded transform under the window, at unit gain.
func (a *Analyzer) padded(i int) complex128 {
	if a.padding == nil {
		return a.unpadded(i)
	}
	return a.padding.transformed()[i]
}

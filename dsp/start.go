package dsp

import (
	"math"
	"math/cmplx"
)

// This file gives a first estimate of a fade and a glide, with no search: Betser's
// distribution derivative method. With W, U and V the lines of the frame times w, u·w and
// w′, each line k near the tone gives an equation in two complex unknowns:
//
//	c₁·W[k] + c₂·U[k] = j2πk·W[k] - V[k]      fade = -Re c₁   λ = Im c₁/2π   glide = Im c₂/2π

// humpDepth is the least power, relative to the tallest, of the Hann lines that are used.
const humpDepth = 0.09

// humpAt is the Hann lines about one of the known lines that are over humpDepth, and at
// least three. With falling set it ends where they rise again, which is another tone's doing.
func humpAt(lines []complex128, known span, line int, falling bool) span {
	power := func(i int) float64 { return hannPower(lines, i) }
	inner := known.widened(-1)
	hump := span{line - 1, line + 1}.within(inner)
	if hump.count() < 3 {
		return hump
	}
	tallest := power(line)
	extend := func(edge, step int) int {
		for ; inner.holds(edge + step); edge += step {
			next := power(edge + step)
			if next < humpDepth*tallest || falling && next > power(edge) && next < tallest/2 {
				break
			}
			tallest = max(tallest, next)
		}
		return edge
	}
	hump = span{extend(hump.lo, -1), extend(hump.hi, +1)}
	for hump.count() > 3 && power(hump.lo) < humpDepth*tallest {
		hump.lo++
	}
	for hump.count() > 3 && power(hump.hi) < humpDepth*tallest {
		hump.hi--
	}
	return hump
}

// rampTaps[m-1] is the weight of sin(2πmu) in u·w, for the Hann window w = 1 + cos(2πu).
var rampTaps = func() (taps [8]float64) {
	for i := range taps {
		m := float64(i + 1)
		taps[i] = float64(1-2*(i%2)) / (math.Pi * m * (1 - m*m))
	}
	taps[0] = 3 / (4 * math.Pi)
	return taps
}()

// startOf solves the equations of a hump, among unwindowed lines of which some are known.
// The tone has no phasor yet. unexplained is the share of the equations' power that it leaves.
func startOf(lines []complex128, known, hump span) (t sinusoid, unexplained float64) {
	at := func(i int) complex128 {
		if known.holds(i) {
			return lines[i]
		}
		return 0
	}
	middle := (hump.lo + hump.hi) / 2
	var ww, uu, yy float64
	var wu, wy, uy complex128
	for k := hump.lo; k <= hump.hi; k++ {
		w, u, sign := lines[k]-scale(lines[k-1]+lines[k+1], 0.5), complex128(0), -1.0
		for i, tap := range rampTaps {
			u, sign = u+scale(at(k-i-1)-at(k+i+1), sign*tap), -sign
		}
		u *= -0.5i
		y := 1i * math.Pi * (scale(w, 2*float64(k-middle)) + lines[k-1] - lines[k+1])
		ww, uu, yy = ww+norm(w), uu+norm(u), yy+norm(y)
		wu, wy, uy = wu+cmplx.Conj(w)*u, wy+cmplx.Conj(w)*y, uy+cmplx.Conj(u)*y
	}
	determinant := ww*uu - norm(wu)
	c1, c2 := scale(scale(wy, uu)-wu*uy, 1/determinant), scale(scale(uy, ww)-cmplx.Conj(wu)*wy, 1/determinant)
	offset := imag(c1) / (2 * math.Pi)
	if !(math.Abs(offset) < MaxSize) {
		return sinusoid{}, 1
	}
	t = sinusoid{line: middle, fade: -real(c1), glide: imag(c2) / (2 * math.Pi)}
	return t.shifted(offset).withBothTerms(), 1 - real(cmplx.Conj(c1)*wy+cmplx.Conj(c2)*uy)/yy
}

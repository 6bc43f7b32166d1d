// Package vector is the inner loops that are worth a processor's vector instructions. Each takes
// as much as it can in AVX2, where there is that, and the rest in plain Go.
package vector

import (
	"math"
	"unsafe"
)

// inFours is how many of some values the kernels take.
func inFours(n int) int {
	if hasKernels {
		return n &^ 3
	}
	return 0
}

// Power sets dst[i] to |lines[i+1] + tap·(lines[i] + lines[i+2])|², which is the power
// of line i+1 under a raised-cosine window. It returns the largest, ignoring NaN.
func Power(dst []float64, lines []complex128, tap float64) (largest float64) {
	done := inFours(len(dst))
	if done > 0 {
		largest = power(dst[:done], lines[:done+2], tap)
	}
	for i := done; i < len(dst); i++ {
		sides := lines[i] + lines[i+2]
		re, im := real(lines[i+1])+tap*real(sides), imag(lines[i+1])+tap*imag(sides)
		dst[i] = re*re + im*im
		if dst[i] > largest {
			largest = dst[i]
		}
	}
	return largest
}

// Dot is the sum of the products of a's values with as many of b's.
func Dot(a, b []float64) (sum float64) {
	b, done := b[:len(a)], inFours(len(a))
	if done > 0 {
		sum = dot(a[:done], b)
	}
	other := 0.0 // two sums are twice as quick as one
	for ; done+1 < len(a); done += 2 {
		sum, other = sum+a[done]*b[done], other+a[done+1]*b[done+1]
	}
	if done < len(a) {
		sum += a[done] * b[done]
	}
	return sum + other
}

// Parts views complex numbers as their real and imaginary parts, without copying them.
func Parts(z []complex128) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(z))), 2*len(z))
}

// AddCotangents adds p·(u + v) + 2q + j·q·(u - v) to each of lines. With x the angle whose tangent is
// tan, u is cot(x - a) and v is cot(x + b), for the tangents of a and b that stand in direct and mirror.
func AddCotangents(lines []complex128, direct, mirror []float64, tan, p, q float64) {
	direct, mirror, done := direct[:len(lines)], mirror[:len(lines)], inFours(len(lines))
	if done > 0 {
		addCotangents(lines[:done], direct, mirror, tan, p, q)
	}
	for i := done; i < len(lines); i++ {
		u, v := (1+tan*direct[i])/(tan-direct[i]), (1-tan*mirror[i])/(tan+mirror[i])
		lines[i] += complex(p*(u+v)+2*q, q*(u-v))
	}
}

// Above is the index of the first value that is over a limit, or their number.
func Above(values []float64, limit float64) int {
	i := 0
	if fours := inFours(len(values)); fours > 0 {
		i = above(values[:fours], limit)
	}
	for i < len(values) && !(values[i] > limit) {
		i++
	}
	return i
}

// Valleys sets each of dst to the least of the next eight values, which are not negative.
func Valleys(dst, values []float64) {
	values, done := values[:8*len(dst)], inFours(len(dst))
	if done > 0 {
		valleys(dst[:done], values)
	}
	for i := done; i < len(dst); i++ {
		least := uint64(math.MaxUint64) // bits are ordered as such floats are, and quicker to compare
		for _, value := range values[8*i:][:8] {
			least = min(least, math.Float64bits(value))
		}
		dst[i] = math.Float64frombits(least)
	}
}

// Sevenths sets each of dst to the seventh least of the next 32 values, which are not negative.
// The last block may be shorter.
func Sevenths(dst, values []float64) {
	done := inFours(min(len(dst), len(values)/32))
	if done > 0 {
		sevenths(dst[:done], values)
	}
	for i := done; i < len(dst); i++ {
		const none = math.MaxUint64
		var a, b, c, d, e, f, g uint64 = none, none, none, none, none, none, none // the least so far, as bits
		for _, value := range values[32*i : min(32*i+32, len(values))] {
			v := math.Float64bits(value)
			g, f, e = min(g, max(f, v)), min(f, max(e, v)), min(e, max(d, v))
			d, c, b, a = min(d, max(c, v)), min(c, max(b, v)), min(b, max(a, v)), min(a, v)
		}
		dst[i] = math.Float64frombits(g)
	}
}

// Polynomial sets each of dst to the sum of c[k]·x^k, for the same one of xs.
func Polynomial(dst []complex128, xs []float64, c *[9]complex128) {
	xs, done := xs[:len(dst)], inFours(len(dst))
	if done > 0 {
		polynomial(dst[:done], xs, c)
	}
	for i := done; i < len(dst); i++ {
		re, im := 0.0, 0.0
		for k := len(c) - 1; k >= 0; k-- {
			re, im = re*xs[i]+real(c[k]), im*xs[i]+imag(c[k])
		}
		dst[i] = complex(re, im)
	}
}

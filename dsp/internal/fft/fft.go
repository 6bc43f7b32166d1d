// Package fft is the discrete Fourier transform of real samples, at any size.
//
// It exists because the transform is most of a frame's cost, and gonum's takes
// many times as long. The tests hold it to gonum's results.
package fft

import "math"

// Real transforms frames of one size. It is not safe for concurrent use.
type Real struct {
	size  int
	half  *stockham    // of size/2 points, when that has only small factors
	turns []complex128 // e^(-j2πi/size) / (2j·size), for untangling
	chirp *bluestein   // for every other size
}

// minPowerOfTwo is the least size whose half has a whole first pass of vectors.
const minPowerOfTwo = 16

// New prepares a transform of size samples.
func New(size int) *Real {
	t := &Real{size: size}
	if size < minPowerOfTwo || size%2 != 0 || radicesOf(size/2) == nil {
		t.chirp = newBluestein(size)
		return t
	}
	t.half = newStockham(size / 2)
	t.turns = make([]complex128, size/4+1)
	for i := range t.turns {
		t.turns[i] = turn(i, size) * complex(0, -0.5/float64(size))
	}
	return t
}

// Transform sets lines[i] = (1/N) Σ samples[k]·e^(-j2πik/N) for i from 0 to N/2.
func (t *Real) Transform(lines []complex128, samples []float64) {
	lines, samples = lines[:t.size/2+1], samples[:t.size]
	if t.chirp != nil {
		t.chirp.transform(lines, samples)
		return
	}
	// Even samples serve as real parts and odd ones as imaginary parts.
	z := t.half.transform(pairs(samples))
	n := float64(t.size)
	lines[0] = complex((real(z[0])+imag(z[0]))/n, 0)
	lines[len(z)] = complex((real(z[0])-imag(z[0]))/n, 0)
	done := 0
	if vectors {
		untangleVector(lines, z, t.turns, 0.5/n)
		done = len(z) / 4 * 2
	}
	untanglePortable(lines, z, t.turns, 0.5/n, done+1)
}

// turn is e^(-j2πi/n).
func turn(i, n int) complex128 {
	sin, cos := math.Sincos(-2 * math.Pi * float64(i) / float64(n))
	return complex(cos, sin)
}

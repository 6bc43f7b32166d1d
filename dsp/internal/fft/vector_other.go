//go:build !amd64 || purego

package fft

// There are no vector kernels here, so these are never called.
var (
	vectors = false

	radix4Vector       = radix4Portable
	radix2Vector       = radix2Portable
	untangleVector     = untanglePortable
	powerVector        = powerPortable
	sumOfSquaresVector func([]float64) float64
)

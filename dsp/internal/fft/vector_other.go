//go:build !amd64 || purego

package fft

// There are no vector kernels here, so these are never called.
var (
	vectors = false

	untangleVector func(lines, z, turns []complex128, scale float64)
)

func (*pass) runVector(_, _ []complex128, _ int) bool { return false }

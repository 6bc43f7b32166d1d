//go:build !amd64 || purego

package vector

// There are no kernels here, so these are never called.
var (
	hasKernels = false

	power         func(dst []float64, lines []complex128, tap float64) float64
	dot           func(a, b []float64) float64
	addCotangents func(lines []complex128, direct, mirror []float64, tan, p, q float64)
	above         func(values []float64, limit float64) int
	polynomial    func(dst []complex128, xs []float64, c *[9]complex128)
	valleys       func(dst, values []float64)
	sevenths      func(dst, values []float64)

	toLevels    func(dst []uint16, powers []float64, factor, least float64)
	accumulate  func(sums []uint32, levels []uint16)
	valleySums  func(sums []int32, levels []uint16, sum int32)
	higherMeans func(dst []uint16, a, b []int32, run int, bits uint, offset int32)
	steps       func(dst []int8, levels, a, b []uint16)
	highest     func(levels []uint16) uint16
	excessSums  func(sums []int32, levels, floors, known []uint16, margin, least, masked int32)
)

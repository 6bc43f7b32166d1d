//go:build !purego

package vector

import "golang.org/x/sys/cpu"

// hasKernels says whether those below may run. The length of each one's first slice is a multiple of 4, and not 0.
var hasKernels = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func power(dst []float64, lines []complex128, tap float64) float64

//go:noescape
func dot(a, b []float64) float64

//go:noescape
func addCotangents(lines []complex128, direct, mirror []float64, tan, p, q float64)

// above is the index of the first four that hold a value over the limit, or their number.
//
//go:noescape
func above(values []float64, limit float64) int

//go:noescape
func valleys(dst, values []float64)

//go:noescape
func sevenths(dst, values []float64)

//go:noescape
func polynomial(dst []complex128, xs []float64, c *[9]complex128)

// For those of levels it is a multiple of 8.

//go:noescape
func toLevels(dst []uint16, powers []float64, factor, least float64)

//go:noescape
func accumulate(sums []uint32, levels []uint16)

//go:noescape
func valleySums(sums []int32, levels []uint16, sum int32)

//go:noescape
func higherMeans(dst []uint16, a, b []int32, run int, bits uint, offset int32)

//go:noescape
func steps(dst []int8, levels, a, b []uint16)

//go:noescape
func highest(levels []uint16) uint16

//go:noescape
func excessSums(sums []int32, levels, floors, known []uint16, margin, least, masked int32)

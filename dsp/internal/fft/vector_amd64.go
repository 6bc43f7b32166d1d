//go:build !purego

package fft

import "golang.org/x/sys/cpu"

// vectors says whether the kernels below may run.
var vectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func radix4Vector(dst, src []complex128, twiddles [][3]complex128, stride int)

//go:noescape
func radix2Vector(dst, src []complex128)

//go:noescape
func untangleVector(lines, z, turns []complex128, scale float64)

// len(dst) must be a multiple of 4.
//
//go:noescape
func powerVector(dst []float64, lines []complex128, tap float64) float64

// len(samples) must be a multiple of 16.
//
//go:noescape
func sumOfSquaresVector(samples []float64) float64

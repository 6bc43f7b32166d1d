//go:build !purego

package fft

import "golang.org/x/sys/cpu"

// vectors says whether the kernels below may run.
var vectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// runVector is runPortable, and reports whether there is a kernel for the pass. They take two points at a time.
func (p *pass) runVector(dst, src []complex128, stride int) bool {
	butterflies := len(src) / stride / p.radix
	switch {
	case p.radix == 4 && (stride%2 == 0 || stride == 1 && butterflies%2 == 0):
		radix4Vector(dst, src, p.twiddles, butterflies, stride)
	case stride%2 != 0 || p.radix == 2 && butterflies > 1:
		return false
	case p.radix == 2:
		radix2Vector(dst, src)
	case p.radix == 3:
		radix3Vector(dst, src, p.twiddles, butterflies, stride, p.roots)
	case p.radix == 5:
		radix5Vector(dst, src, p.twiddles, butterflies, stride, p.roots)
	default:
		radix7Vector(dst, src, p.twiddles, butterflies, stride, p.roots)
	}
	return true
}

//go:noescape
func radix4Vector(dst, src, twiddles []complex128, butterflies, stride int)

// radix2Vector is for the last pass, which has no twiddles.
//
//go:noescape
func radix2Vector(dst, src []complex128)

//go:noescape
func radix3Vector(dst, src, twiddles []complex128, butterflies, stride int, roots *roots)

//go:noescape
func radix5Vector(dst, src, twiddles []complex128, butterflies, stride int, roots *roots)

//go:noescape
func radix7Vector(dst, src, twiddles []complex128, butterflies, stride int, roots *roots)

//go:noescape
func untangleVector(lines, z, turns []complex128, scale float64)

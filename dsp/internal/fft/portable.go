package fft

import "math/cmplx"

// This file is the kernels in plain Go. vector_amd64.s has the same ones in AVX2.

// runPortable is one pass of butterflies over runs of stride points.
func (p *pass) runPortable(dst, src []complex128, stride int) {
	switch p.radix {
	case 2:
		radix2Portable(dst, src, p.twiddles, stride)
	case 4:
		radix4Portable(dst, src, p.twiddles, stride)
	default:
		p.oddPortable(dst, src, stride)
	}
}

func radix4Portable(dst, src, twiddles []complex128, stride int) {
	quarter := len(src) / 4
	for p := range len(twiddles) / 3 {
		w := [3]complex128(twiddles[3*p:])
		in, out := src[p*stride:], dst[4*p*stride:]
		a, b, c, d := in[:stride], in[quarter:][:stride], in[2*quarter:][:stride], in[3*quarter:][:stride]
		y0, y1, y2, y3 := out[:stride], out[stride:][:stride], out[2*stride:][:stride], out[3*stride:][:stride]
		for q := range a {
			evenSum, evenDiff := a[q]+c[q], a[q]-c[q]
			oddSum, oddDiff := b[q]+d[q], b[q]-d[q]
			turned := complex(-imag(oddDiff), real(oddDiff))
			y0[q] = evenSum + oddSum
			y1[q] = w[0] * (evenDiff - turned)
			y2[q] = w[1] * (evenSum - oddSum)
			y3[q] = w[2] * (evenDiff + turned)
		}
	}
}

func radix2Portable(dst, src, twiddles []complex128, stride int) {
	half := len(src) / 2
	for p, w := range twiddles {
		for q := p * stride; q < (p+1)*stride; q++ {
			dst[q+p*stride], dst[q+(p+1)*stride] = src[q]+src[q+half], w*(src[q]-src[q+half])
		}
	}
}

// oddPortable pairs the inputs k and radix - k, whose sum meets only cosines and whose difference only sines.
func (p *pass) oddPortable(dst, src []complex128, stride int) {
	radix, part := p.radix, len(src)/p.radix
	var cos, sin [3][3]float64 // by output and input, from 1
	for j := range radix / 2 {
		for k := range radix / 2 {
			m, sign := (j+1)*(k+1)%radix, 1.0
			if m > radix/2 {
				m, sign = radix-m, -1
			}
			cos[j][k], sin[j][k] = p.roots[0][m-1][0], sign*p.roots[1][m-1][0]
		}
	}
	var sums, turned [3]complex128
	for butterfly := range part / stride {
		w := p.twiddles[butterfly*(radix-1):]
		for q := range stride {
			in, out := src[butterfly*stride+q:], dst[butterfly*stride*radix+q:]
			for k := range radix / 2 {
				a, b := in[(k+1)*part], in[(radix-1-k)*part]
				sums[k], turned[k] = a+b, complex(imag(b)-imag(a), real(a)-real(b))
			}
			out[0] = in[0] + sums[0] + sums[1] + sums[2]
			for j := range radix / 2 {
				even := in[0] + scale(sums[0], cos[j][0]) + scale(sums[1], cos[j][1]) + scale(sums[2], cos[j][2])
				odd := scale(turned[0], sin[j][0]) + scale(turned[1], sin[j][1]) + scale(turned[2], sin[j][2])
				out[(j+1)*stride], out[(radix-1-j)*stride] = w[j]*(even-odd), w[radix-2-j]*(even+odd)
			}
		}
	}
}

func scale(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

// untanglePortable turns z, the transform of sample pairs, into the inner lines of the
// samples' own transform, from one on.
func untanglePortable(lines, z, turns []complex128, by float64, from int) {
	n := len(z)
	for i := from; i <= n/2; i++ {
		near, far := z[i], cmplx.Conj(z[n-i])
		even, odd := scale(near+far, by), turns[i]*(near-far)
		lines[i], lines[n-i] = even+odd, cmplx.Conj(even-odd)
	}
}

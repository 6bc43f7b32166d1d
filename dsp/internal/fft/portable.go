package fft

import "math/cmplx"

// This file is the kernels in plain Go. vector_amd64.s has the same ones in AVX2.

// radix4Portable is one pass of four-point butterflies over runs of stride points.
func radix4Portable(dst, src []complex128, twiddles [][3]complex128, stride int) {
	quarter := len(src) / 4
	for p, w := range twiddles {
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

// radix2Portable is the last pass of a transform whose length is no power of four.
func radix2Portable(dst, src []complex128) {
	half := len(src) / 2
	for q := range half {
		dst[q], dst[q+half] = src[q]+src[q+half], src[q]-src[q+half]
	}
}

// untanglePortable turns z, the transform of sample pairs, into the inner lines of the
// samples' own transform.
func untanglePortable(lines, z, turns []complex128, scale float64) {
	n := len(z)
	for i := 1; i <= n/2; i++ {
		near, far := z[i], cmplx.Conj(z[n-i])
		sum := near + far
		even, odd := complex(real(sum)*scale, imag(sum)*scale), turns[i]*(near-far)
		lines[i], lines[n-i] = even+odd, cmplx.Conj(even-odd)
	}
}

func powerPortable(dst []float64, lines []complex128, tap float64) float64 {
	largest := 0.0
	for i := range dst {
		sides := lines[i] + lines[i+2]
		re, im := real(lines[i+1])+tap*real(sides), imag(lines[i+1])+tap*imag(sides)
		if dst[i] = re*re + im*im; dst[i] > largest {
			largest = dst[i]
		}
	}
	return largest
}

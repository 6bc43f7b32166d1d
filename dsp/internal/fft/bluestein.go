package fft

import (
	"math/bits"
	"math/cmplx"
	"slices"
)

// bluestein computes a DFT of any size as a convolution with a chirp, which
// takes two power-of-two transforms. A prime size costs no more than another.
type bluestein struct {
	inner  *stockham
	chirp  []complex128 // e^(-jπk²/size)
	kernel []complex128 // the transform of the conjugate chirp
	work   []complex128
}

func newBluestein(size int) *bluestein {
	// Only lines 0 to size/2 are wanted, so the convolution may wrap beyond them.
	points := max(minPowerOfTwo, 1<<bits.Len(uint(size+size/2-1)))
	t := &bluestein{inner: newStockham(points), chirp: make([]complex128, size), work: make([]complex128, points)}
	scale := complex(1/(float64(points)*float64(size)), 0)
	for k := range t.chirp {
		t.chirp[k] = turn(int(int64(k)*int64(k)%int64(2*size)), 2*size)
		tap := cmplx.Conj(t.chirp[k]) * scale
		t.work[(points-k)%points] = tap
		if k <= size/2 {
			t.work[k] = tap
		}
	}
	t.kernel = slices.Clone(t.inner.transform(t.work))
	return t
}

func (t *bluestein) transform(lines []complex128, samples []float64) {
	for k, s := range samples {
		t.work[k] = complex(s*real(t.chirp[k]), s*imag(t.chirp[k]))
	}
	clear(t.work[len(samples):])
	for i, z := range t.inner.transform(t.work) {
		t.work[i] = cmplx.Conj(z * t.kernel[i]) // conjugating before and after inverts the transform
	}
	convolved := t.inner.transform(t.work)
	for i := range lines {
		lines[i] = cmplx.Conj(convolved[i]) * t.chirp[i]
	}
}

package fft

import "unsafe"

// stockham is a radix-4 complex transform that alternates between two buffers,
// so its output needs no reordering.
type stockham struct {
	passes [][][3]complex128 // for each pass and butterfly, the three twiddles
	a, b   []complex128
}

func newStockham(points int) *stockham {
	t := &stockham{a: make([]complex128, points), b: make([]complex128, points)}
	for n := points; n >= 4; n /= 4 {
		twiddles := make([][3]complex128, n/4)
		for p := range twiddles {
			twiddles[p] = [3]complex128{turn(p, n), turn(2*p, n), turn(3*p, n)}
		}
		t.passes = append(t.passes, twiddles)
	}
	return t
}

// transform returns the unscaled DFT of src, valid until the next call.
func (t *stockham) transform(src []complex128) []complex128 {
	radix4, radix2 := radix4Portable, radix2Portable
	if vectors {
		radix4, radix2 = radix4Vector, radix2Vector
	}
	dst, spare, stride := t.a, t.b, 1
	for _, twiddles := range t.passes {
		radix4(dst, src, twiddles, stride)
		src, dst, spare = dst, spare, dst
		stride *= 4
	}
	if stride == len(src) {
		return src
	}
	radix2(dst, src)
	return dst
}

// pairs views consecutive samples as complex numbers, without copying them.
func pairs(samples []float64) []complex128 {
	return unsafe.Slice((*complex128)(unsafe.Pointer(unsafe.SliceData(samples))), len(samples)/2)
}

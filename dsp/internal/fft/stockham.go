package fft

import "unsafe"

// stockham is a complex transform of a number of points that has no prime factor over 7. It
// alternates between two buffers, so its output needs no reordering.
type stockham struct {
	passes []pass
	a, b   []complex128
}

// pass is one of butterflies with so many points.
type pass struct {
	radix    int
	twiddles []complex128 // for each butterfly, those of all its outputs but the first
	roots    *roots       // of an odd radix
}

// radicesOf is nil if points has a larger factor. They are ordered so that all passes but the
// first work on runs of an even length, if any order does that.
func radicesOf(points int) (radices []int) {
	if points%4 == 2 {
		radices, points = append(radices, 2), points/2
	}
	for _, radix := range [...]int{4, 3, 5, 7, 2} {
		for ; points%radix == 0; points /= radix {
			radices = append(radices, radix)
		}
	}
	if points > 1 {
		return nil
	}
	return radices
}

func newStockham(points int) *stockham {
	t, n := &stockham{a: make([]complex128, points), b: make([]complex128, points)}, points
	for _, radix := range radicesOf(points) {
		p := pass{radix: radix, twiddles: make([]complex128, 0, n/radix*(radix-1))}
		for butterfly := range n / radix {
			for output := 1; output < radix; output++ {
				p.twiddles = append(p.twiddles, turn(output*butterfly, n))
			}
		}
		if radix%2 == 1 {
			p.roots = rootsOf(radix)
		}
		t.passes, n = append(t.passes, p), n/radix
	}
	return t
}

// transform returns the unscaled DFT of src, valid until the next call.
func (t *stockham) transform(src []complex128) []complex128 {
	dst, spare, stride := t.a, t.b, 1
	for i := range t.passes {
		p := &t.passes[i]
		if !vectors || !p.runVector(dst, src, stride) {
			p.runPortable(dst, src, stride)
		}
		src, dst, spare, stride = dst, spare, dst, stride*p.radix
	}
	return src
}

// roots are the cosines and then the sines of 2πk/radix, for k from 1 to 3. Each fills a vector.
type roots [2][3][4]float64

func rootsOf(radix int) *roots {
	var r roots
	for k := range 3 {
		z := turn(-k-1, radix)
		r[0][k], r[1][k] = [4]float64{real(z), real(z), real(z), real(z)}, [4]float64{imag(z), imag(z), imag(z), imag(z)}
	}
	return &r
}

// pairs views consecutive samples as complex numbers, without copying them.
func pairs(samples []float64) []complex128 {
	return unsafe.Slice((*complex128)(unsafe.Pointer(unsafe.SliceData(samples))), len(samples)/2)
}

package search

import (
	"maps"
	"math"
	"math/bits"
	"math/cmplx"

	"finetone/dsp/internal/fft"
	"finetone/dsp/internal/hann"
)

// lens takes frames of one size.
type lens struct {
	size  int
	fft   *fft.Real
	lines []complex128 // unwindowed
}

func newLens(size int) *lens { return &lens{size, fft.New(size), make([]complex128, size/2+1)} }

// lenses keeps a lens for each size.
type lenses map[int]*lens

func (all *lenses) of(size int) *lens {
	if *all == nil {
		*all = lenses{}
	}
	if (*all)[size] == nil {
		const large = 1 << 17 // one of these at a time is all that there is memory for
		maps.DeleteFunc(*all, func(other int, _ *lens) bool { return min(size, other) > large })
		(*all)[size] = newLens(size)
	}
	return (*all)[size]
}

// roundSize is the greatest size up to n that is a power of two or three times one, and at least 16.
func roundSize(n int) int {
	size := 1 << (bits.Len(uint(max(n, FewestSamples))) - 1)
	if n >= size+size/2 {
		return size + size/2
	}
	return size
}

// paddedSize is the least such size from n.
func paddedSize(n int) int {
	if size := roundSize(n); size >= n {
		return size
	} else if size%3 == 0 {
		return size / 3 * 4
	}
	return roundSize(n) / 2 * 3
}

func (l *lens) load(samples []float64) { l.fft.Transform(l.lines, samples) }

// lowestBin is the first whose lobe is clear of the mean.
const lowestBin = 2

// nearest is the bin nearest to a place, among those that have a whole lobe.
func (l *lens) nearest(place float64) int {
	return min(max(int(place+0.5), lowestBin), l.size/2-lowestBin)
}

func (l *lens) lobe(bin int) hann.Lobe { return hann.At([5]complex128(l.lines[bin-2:])) }

// centred is the complex amplitude, at the frame's centre, of a tone that lies on a bin.
func (l *lens) centred(bin int) complex128 {
	return scaled(l.lines[bin]-scaled(l.lines[bin-1]+l.lines[bin+1], 0.5), float64(2-4*(bin&1)))
}

// applyHann sets dst to the samples under the window, times a factor.
func applyHann(dst, samples []float64, factor float64) {
	z, step := turn(0.5/float64(len(samples))), turn(1/float64(len(samples)))
	for i, x := range samples {
		dst[i], z = x*factor*(1-real(z))/2, z*step
	}
}

// offset is where a tone lies from the middle of three bins, given their amplitudes under the window.
func offset(below, top, above float64) float64 {
	const farthest = 0.6
	return min(max(2*(above-below)/(below+2*top+above), -farthest), farthest)
}

// vertex is where the parabola through three values has its summit.
func vertex(before, top, after float64) float64 {
	if bend := before - 2*top + after; bend < 0 {
		return min(max((before-after)/(2*bend), -0.5), 0.5)
	}
	return 0
}

func turn(cycles float64) complex128 { return cmplx.Rect(1, 2*math.Pi*(cycles-math.Floor(cycles))) }

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scaled(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

// resized is a slice of a length, in the same memory if that is enough. Its values are stale.
func resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}

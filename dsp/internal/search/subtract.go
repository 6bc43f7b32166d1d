package search

import (
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp/internal/fft"
)

// sine is Re(amp·e^(j2π·freq·i)) at sample i.
type sine struct {
	amp  complex128
	freq float64 // cycles a sample
}

// subtract takes sines out of samples, at a cost that hardly grows with their number.
//
// A sine under a Gaussian window has a Gaussian spectrum, of which a few lines are all that counts. So those of
// all the sines are summed and transformed, and the middle half of the frame is divided by the window.
// One transform gives two frames, as its real and its imaginary part.
// The error is about 1e-11 of the amplitudes.
func subtract(samples []float64, sines []sine) {
	const size, reach, variance = 4096, 12, 2.55 // lines; to each side; lines²
	if len(sines) == 0 {
		return
	}
	transform, lines, gains := fft.NewComplex(size), new([size]complex128), make([]float64, size/2)
	for i := range gains {
		x := 2 * math.Pi * float64(i-size/4) / size
		gains[i] = math.Exp(variance*x*x/2) / math.Sqrt(2*math.Pi*variance) / 2
	}
	shapes, amps, steps := make([][2*reach + 1]float64, len(sines)), make([]complex128, len(sines)), make([]complex128, len(sines))
	for k, s := range sines {
		amps[k], steps[k] = s.amp*turn(s.freq*size/4), turn(s.freq*size/2)
		for i := range shapes[k] {
			apart := math.Round(s.freq*size) + float64(i-reach) - s.freq*size
			shapes[k][i] = math.Exp(-apart * apart / (2 * variance))
		}
	}
	for pair := range slices.Chunk(samples, size) {
		clear(lines[:])
		for k, s := range sines {
			early, late, first := amps[k], amps[k]*steps[k], int(math.Round(s.freq*size))-reach
			direct, mirrored := early+1i*late, cmplx.Conj(early)+1i*cmplx.Conj(late)
			for i, weight := range &shapes[k] { // reversed, for the inverse transform
				lines[-(first+i)&(size-1)] += scaled(direct, weight)
				lines[(first+i)&(size-1)] += scaled(mirrored, weight)
			}
			amps[k] = late * steps[k]
		}
		wave, half := transform.Transform(lines[:]), min(size/2, len(pair))
		for i := range pair[:half] {
			pair[i] -= real(wave[(i-size/4)&(size-1)]) * gains[i]
		}
		for i := range pair[half:] {
			pair[half+i] -= imag(wave[(i-size/4)&(size-1)]) * gains[i]
		}
	}
}

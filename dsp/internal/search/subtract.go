package search

import (
	"math"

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
// The error is about 1e-11 of the amplitudes.
func subtract(samples []float64, sines []sine) {
	const size, reach, variance = 4096, 12, 2.55 // lines; to each side; lines²
	if len(sines) == 0 {
		return
	}
	transform, lines, gains := fft.NewComplex(size), make([]complex128, size), make([]float64, size/2)
	for i := range gains {
		x := 2 * math.Pi * float64(i-size/4) / size
		gains[i] = math.Exp(variance*x*x/2) / math.Sqrt(2*math.Pi*variance)
	}
	shapes := make([][2*reach + 1]float64, len(sines))
	for k, s := range sines {
		for i := range shapes[k] {
			apart := math.Round(s.freq*size) + float64(i-reach) - s.freq*size
			shapes[k][i] = math.Exp(-apart * apart / (2 * variance))
		}
	}
	for from := 0; from < len(samples); from += size / 2 {
		clear(lines)
		for k, s := range sines {
			z, first := s.amp*turn(s.freq*float64(from+size/4)), int(math.Round(s.freq*size))-reach
			for i, weight := range &shapes[k] {
				lines[-(first+i)&(size-1)] += scaled(z, weight) // reversed, for the inverse transform
			}
		}
		wave := transform.Transform(lines)
		for i := range samples[from:min(from+size/2, len(samples))] {
			samples[from+i] -= real(wave[(i-size/4)&(size-1)]) * gains[i]
		}
	}
}

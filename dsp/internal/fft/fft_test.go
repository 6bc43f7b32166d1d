package fft

import (
	"fmt"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
)

func noise(size int) []float64 {
	rng := rand.New(rand.NewPCG(1, uint64(size)))
	samples := make([]float64, size)
	for k := range samples {
		samples[k] = rng.NormFloat64()
	}
	return samples
}

func TestAgreesWithGonum(t *testing.T) {
	for _, size := range []int{8, 16, 17, 21, 22, 32, 43, 64, 128, 256, 400, 683, 1000, 1024, 2048, 4096, 44100, 1 << 17} {
		samples := noise(size)
		got := make([]complex128, size/2+1)
		New(size).Transform(got, samples)
		for i, want := range fourier.NewFFT(size).Coefficients(nil, samples) {
			if gap := cmplx.Abs(got[i] - want/complex(float64(size), 0)); !(gap < 1e-12) {
				t.Fatalf("size %d, line %d: off by %g", size, i, gap)
			}
		}
	}
}

func BenchmarkTransform(b *testing.B) {
	for _, size := range []int{4096, 32768, 44100} {
		samples, lines := noise(size), make([]complex128, size/2+1)
		b.Run(fmt.Sprint("finetone/", size), func(b *testing.B) {
			t := New(size)
			for b.Loop() {
				t.Transform(lines, samples)
			}
		})
		b.Run(fmt.Sprint("gonum/", size), func(b *testing.B) {
			t := fourier.NewFFT(size)
			for b.Loop() {
				t.Coefficients(lines, samples)
			}
		})
	}
}

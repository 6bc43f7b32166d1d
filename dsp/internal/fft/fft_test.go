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

// onBothPaths runs a test on the vector kernels, if there are any, and on the portable ones.
func onBothPaths(t *testing.T, test func(*testing.T)) {
	t.Run("as built", test)
	defer func(was bool) { vectors = was }(vectors)
	vectors = false
	t.Run("portable", test)
}

func TestAgreesWithGonum(t *testing.T) { onBothPaths(t, agreesWithGonum) }

func agreesWithGonum(t *testing.T) {
	sizes := []int{683, 1000, 1024, 2048, 4096, 22050, 44100, 48000, 96000, 1 << 17}
	for size := 8; size <= 420; size++ {
		sizes = append(sizes, size)
	}
	for _, size := range sizes {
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

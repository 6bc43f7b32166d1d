package fft

import (
	"fmt"
	"math"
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

func TestPowerAndSumOfSquares(t *testing.T) {
	onBothPaths(t, func(t *testing.T) {
		for size := range 40 {
			samples, got := noise(2*size+4), make([]float64, size)
			lines, sum, most := pairs(samples), 0.0, 0.0
			largest := Power(got, lines, -0.3)
			for i := range got {
				want := math.Pow(cmplx.Abs(lines[i+1]-0.3*(lines[i]+lines[i+2])), 2)
				sum, most = sum+samples[i]*samples[i], max(most, got[i])
				if math.Abs(got[i]-want) > 1e-12 {
					t.Fatalf("size %d, line %d: %g, want %g", size, i, got[i], want)
				}
			}
			if largest != most || math.Abs(SumOfSquares(samples[:size])-sum) > 1e-12 {
				t.Fatalf("size %d: the largest is %g, want %g; or the sum is not %g", size, largest, most, sum)
			}
		}
	})
}

func TestAgreesWithGonum(t *testing.T) { onBothPaths(t, agreesWithGonum) }

func agreesWithGonum(t *testing.T) {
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

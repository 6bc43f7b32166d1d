package search

import (
	"math"
	"math/cmplx"
	"testing"
)

func TestSubtractLeavesNothingOfItsSines(t *testing.T) {
	// The first and the last have lobes that cross 0 and half the rate.
	sines := []sine{{1, 0.0003}, {0.3 - 0.4i, 0.01234567}, {0.01i, 0.25}, {-0.7 + 0.1i, 0.4999}}
	for _, n := range []int{16, 2049, 4096, 100_001} {
		samples := make([]float64, n)
		for i := range samples {
			for _, s := range sines {
				samples[i] += cmplx.Abs(s.amp) * math.Cos(2*math.Pi*s.freq*float64(i)+cmplx.Phase(s.amp))
			}
		}
		subtract(samples, sines)
		for i, left := range samples {
			if !(math.Abs(left) < 1e-10) {
				t.Fatalf("of %d samples, number %d has %g left", n, i, left)
			}
		}
	}
}

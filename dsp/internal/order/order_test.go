package order

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestNthAgreesWithSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		values := make([]float64, 1+rng.IntN(40))
		for i := range values {
			values[i] = float64(rng.IntN(12))
		}
		n := rng.IntN(len(values))
		want := slices.Sorted(slices.Values(values))[n]
		if got := Nth(values, n); got != want {
			t.Fatalf("Nth(%v, %d) = %v, want %v", values, n, got, want)
		}
	}
}

//go:build cgo

package mic

import (
	"slices"
	"testing"
)

func TestTheRingKeepsOrderAndTellsOfEveryLoss(t *testing.T) {
	r, err := newRing(2, 100)
	if err != nil {
		t.Fatal(err)
	}
	defer r.free()
	numbered := func(n int) []float32 {
		values := make([]float32, 14) // which does not divide the ring
		for i := range values {
			values[i] = float32(100*n + i)
		}
		return values
	}
	expect := func(n int, overflow bool) {
		t.Helper()
		if got := r.take(); len(got) != 1 || !slices.Equal(got[0].values, numbered(n)) || got[0].overflow != overflow || got[0].arrived <= 0 {
			t.Fatalf("block %d: %+v", n, got)
		}
	}
	for n := range 30 {
		r.put(numbered(n), 2, n == 11)
		expect(n, n == 11)
	}
	for n := range 9 { // seven fit
		r.put(numbered(n), 2, false)
	}
	for n := range 7 {
		expect(n, false)
	}
	r.put(numbered(9), 2, false)
	expect(9, true)
}

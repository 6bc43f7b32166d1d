package chart

import (
	"math"
	"slices"
	"testing"
)

func TestPoolingKeepsALineInItsStepAtItsHeight(t *testing.T) {
	const steps, spacing = 20, 2.0
	for _, log := range []bool{false, true} {
		pool := NewPool(Axis{Lo: 100, Hi: 1000, Log: log}, steps, spacing)
		for _, line := range []int{51, 163, 377, 500} {
			freq := spacing * float64(line)
			share := (freq - 100) / 900
			if log {
				share = math.Log10(freq / 100)
			}
			lines, want := make([]float64, 501), make([]float64, steps)
			lines[line], want[min(int(share*steps), steps-1)] = 7, 7
			if got := Pooled(nil, pool, lines, math.Abs); !slices.Equal(got, want) {
				t.Errorf("log %v, %g Hz: got %v, want %v", log, freq, got, want)
			}
		}
	}
}

func TestStepsWithoutALineLieBetweenTheirNeighbours(t *testing.T) {
	got := Pooled(nil, NewPool(Axis{Lo: 0, Hi: 10}, 4, 10), []float64{0, 8}, math.Abs)
	if want := []float64{0, 3, 5, 8}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

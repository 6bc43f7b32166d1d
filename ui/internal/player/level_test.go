package player

import (
	"math"
	"testing"
)

func TestACaptureOfAnySizeIsHeardAtOneLevel(t *testing.T) {
	for _, c := range []struct{ offset, amp float64 }{{3.3, 1e-6}, {8e6, 4e6}} {
		var l leveller
		samples := []float64{c.offset, c.offset + c.amp, c.offset - c.amp}
		l.learn(samples)
		l.apply(samples)
		for i, want := range []float64{0, 0.25, -0.25} {
			if math.Abs(samples[i]-want) > 1e-6 {
				t.Errorf("%+v is played as %v", c, samples)
			}
		}
	}
}

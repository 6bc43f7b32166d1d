package chart

import "testing"

func TestAFittedAxisCoversItsBandAtRoundValues(t *testing.T) {
	log, linear, radio := Axis{Lo: 20, Hi: 22050, Log: true}, Axis{Hi: 24000}, Axis{Hi: 250e3, Origin: 433.795e6}
	for _, c := range []struct {
		whole             Axis
		low, high, lo, hi float64
	}{
		{log, 2100, 7600, 1500, 10000}, {log, 5, 22000, 20, 22050}, {log, 0, 0, 20, 22050}, {log, 1, 10, 20, 22050},
		{linear, 2100, 7600, 1500, 8500}, {radio, 100e3, 120e3, 90e3, 130e3},
	} {
		if x := c.whole.Fitted(c.low, c.high); x.Lo != c.lo || x.Hi != c.hi {
			t.Errorf("%g to %g Hz: got %g to %g, want %g to %g", c.low, c.high, x.Lo, x.Hi, c.lo, c.hi)
		}
	}
}

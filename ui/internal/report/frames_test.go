package report

import (
	"math"
	"testing"

	"finetone/dsp"
	"finetone/dsp/track"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/units"
)

func TestAPathHasARowForEachFrame(t *testing.T) {
	absent := math.NaN()
	path := track.Path{Time: []float64{1.5, 2}, Freq: []float64{50.25, absent}, FreqSD: []float64{0.125, absent}, DBFS: []float64{-6, absent}}
	want := "input,time,freq,freq_sd,dbfs\nmains,1.5,50.25,0.125,-6\nmains,2,,,\n"
	if got := string(Path(nil, "mains", units.Scale{}, path)); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestAPhaseHasTheDigitsThatItsFrequencySupports(t *testing.T) {
	// With bins of 10 Hz, the phase's deviations are 1.6, 0.16 and 0.016 radians.
	for sd, want := range map[float64]string{5: "+1", 0.5: "+1.2", 0.05: "+1.23", 1e-9: "+1.234"} {
		if got := Phase(units.Scale{}, dsp.Peak{Phase: 1.2341, FreqSD: sd}, &measure.Frame{Bin: 10}); got != want {
			t.Errorf("± %g Hz: got %q, want %q", sd, got, want)
		}
	}
}

func TestAnOffsetIsPrintedOnlyNearTheReference(t *testing.T) {
	for freq, want := range map[float64]string{50.0123: "+0.012 +246", 40: "-10.000 -200000", 100: "", 25: ""} {
		got := ""
		if hz, ppm, ok := Offset(freq, 0.002, 50); ok {
			got = hz + " " + ppm
		}
		if got != want {
			t.Errorf("%g Hz: got %q, want %q", freq, got, want)
		}
	}
}

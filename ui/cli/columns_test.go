package cli

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestACapturesColumnIsChosenByNameAndItsRateOverridden(t *testing.T) {
	var text strings.Builder
	text.WriteString("Time (s),Idle (V),Probe A (V),Force x (N)\n")
	for k := range 8000 {
		s := float64(k) / 8000
		fmt.Fprintf(&text, "%.6f,5,%.9f,%.6f\n", s, 0.01*math.Sin(2*math.Pi*440*s), 900*math.Sin(2*math.Pi*1000*s))
	}
	path := save(t, "bench.csv", []byte(text.String()))
	for flags, want := range map[string]float64{"": 440, "--channel 3": 1000, "--channel x": 1000, "--channel probe_a --rate 16k": 880} {
		within(t, flags, onlyTone(t, append(strings.Fields(flags), "--peaks", "1", path)...).Freq, want, 0.01)
	}
	if r := run("--channel", "force", path); !strings.Contains(r.stdout, "1000.0") {
		t.Errorf("the viewer shows another column: %+v", r)
	}
	wantOneLine(t, []string{"analyze", "--channel", "torque", path}, 2, `2 "Probe A"`)
	wantOneLine(t, []string{"analyze", "--channel", "mix", path}, 2, "N to V")
}

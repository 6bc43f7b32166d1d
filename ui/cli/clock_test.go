package cli

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"
)

func TestClockCorrectsFrequenciesAndTimes(t *testing.T) {
	t.Parallel()
	// A recorder that runs 1 % fast hears 1000 Hz from 2 s on.
	const fast = 1.01
	content := wavBytes(8000, 16, 4, func(s float64) float64 {
		if s/fast < 2 {
			return 0
		}
		return tone(1000, 0.5)(s / fast)
	})
	path := save(t, "take.wav", content)
	piped := runOn(bytes.NewBuffer(content), "analyze", "--clock", "+10000ppm", "--format", "json", "-")
	for _, line := range []lineJSON{analyze(t, "--clock", "10000", "--start", "1", path)[0], decodeLines[lineJSON](t, piped.stdout)[0]} {
		within(t, "rate", line.Rate, 8080, 0)
		within(t, "freq", line.Tones[0].Freq, 1000, 1e-3)
		within(t, "start", line.Tones[0].Start, 2, 0.005)
	}

	const title = "8 kHz, clock -12.5 ppm, mono"
	picture := filepath.Join(t.TempDir(), "plot.svg")
	run("plot", "--clock", "-12.5", path, "-o", picture)
	for _, text := range []string{run("analyze", "--clock", "-12.5", path).stdout, string(contentOf(t, picture))} {
		if !strings.Contains(text, title) {
			t.Errorf("no %q in %.300q", title, text)
		}
	}
}

func TestWrongCallsAboutTheClock(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{
		{"analyze", "--demo", "--clock", "5"}, {"analyze", "--clock", "-1e6", "x.wav"}, {"analyze", "--clock", "fast", "x.wav"},
		{"calibrate", "--duration", "0.5"}, {"calibrate", "x.wav"},
	} {
		if r := run(args...); r.code != exitUsage {
			t.Errorf("%v: %+v", args, r)
		}
	}
}

package cli

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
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

// column is a capture in volts of so many samples at a rate.
func column(t *testing.T, rate float64, samples int, value wave) string {
	text := []byte("Time (s),U (V)\n")
	for k := range samples {
		text = fmt.Appendf(text, "%.12e,%.12e\n", float64(k)/rate, value(float64(k)/rate))
	}
	return save(t, "scope.csv", text)
}

func TestACaptureIsReadAtAnySizeOffsetAndRate(t *testing.T) {
	for _, c := range []struct{ rate, cycles, amp, offset float64 }{
		{1e5, 1.4, 2, 0}, {1e12, 37.3, 3e-8, 0}, {10, 111.1, 40, 1 << 23}, {1e9, 2.6, 5e6, -1e6},
	} {
		freq := c.cycles / 1400 * c.rate
		path := column(t, c.rate, 1400, func(s float64) float64 { return c.offset + tone(freq, c.amp)(s) })
		summary := analyze(t, path)[0]
		if len(summary.Tones) == 0 || len(summary.Flags) > 0 {
			t.Fatalf("%+v: %+v", c, summary)
		}
		within(t, fmt.Sprint(c, " freq"), summary.Tones[0].Freq/freq, 1, 1e-5)
		within(t, fmt.Sprint(c, " amp"), summary.Tones[0].Amp/c.amp, 1, 2e-3)
		for _, p := range analyze(t, "--track", path)[0].Peaks {
			if p.Amp > c.amp/1000 {
				within(t, fmt.Sprint(c, " a frame's peak"), p.Freq, freq, 3*p.FreqSD+1e-5*freq)
			}
		}
		if screen := run(path).stdout; strings.Contains(screen, "dBFS") || !strings.Contains(screen, "mean of") {
			t.Errorf("%+v:\n%s", c, screen)
		}
	}
}

func TestRealCapturesGiveTheirFrequencies(t *testing.T) {
	_, rows, _ := strings.Cut(string(contentOf(t, corpus(t, "captures/expected.tsv"))), "\n")
	for row := range strings.Lines(rows) {
		cells := strings.Split(row, "\t")
		column, _ := strconv.Atoi(cells[3])
		if freq, err := strconv.ParseFloat(cells[5], 64); err == nil {
			got := analyze(t, "--channel", strconv.Itoa(max(1, column-1)), corpus(t, "captures/"+cells[0]))[0]
			// The truth is the tallest line of one long transform. A mode that dies away may have a little more energy than that.
			tones := slices.Concat(got.Tones, make([]peakJSON, 2))
			if energy := func(p peakJSON) float64 { return p.Amp * p.Amp * (p.End - p.Start) }; energy(tones[1]) > energy(tones[0])*0.8 && math.Abs(tones[0].Freq/freq-1) > 0.003 {
				tones = tones[1:]
			}
			within(t, cells[0], tones[0].Freq/freq, 1, 0.003)
		}
	}
}

// The truths are from one long transform of each recording.
func TestDCF77IsReadToAMillihertz(t *testing.T) {
	for name, want := range map[string]float64{"20200813T065220Z_77500_HB9ODP_iq.wav": 77499.9998, "20171127T104156Z_77500_DF0KL_iq.wav": 77500.0067} {
		within(t, name, analyze(t, corpus(t, "iq/"+name))[0].Tones[0].Freq, want, 1e-3)
	}
}

func TestIQHasNoImageAndMeasuresItsCentre(t *testing.T) {
	for _, cycles := range []float64{-0.1234567, 0, 0.41} {
		content := []byte{}
		for m := range 40_000 {
			q, i := math.Sincos(2*math.Pi*cycles*float64(m) + 1)
			content, _ = binary.Append(content, binary.LittleEndian, [2]float32{float32(i / 2), float32(q / 2)})
		}
		got := analyze(t, "--threshold", "-100", save(t, "g001_433.92M_250k.cf32", content))[0]
		if len(got.Tones) != 1 || got.Rate != 250e3 || got.Samples != 40_000 {
			t.Fatalf("%+v", got)
		}
		within(t, "freq", got.Tones[0].Freq, 433.92e6+250e3*cycles, 1e-3)
		within(t, "dBFS", got.Tones[0].DBFS, -6.0206, 0.01)
	}
}

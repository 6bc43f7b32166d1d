package units

import (
	"math"
	"strings"
	"testing"
)

func TestValuesAsPeopleTypeThem(t *testing.T) {
	count := func(text string) (float64, error) {
		n, err := ParseCount(text)
		return float64(n), err
	}
	for name, c := range map[string]struct {
		parse func(string) (float64, error)
		good  map[string]float64
		bad   []string
	}{
		"number": {ParseNumber, map[string]float64{"0.85": 0.85, "0,85": 0.85, "0,850": 0.85, " .5 ": 0.5, "1e-3": 0.001}, //nolint:gocritic // the spaces are being tested
			[]string{"", "NaN", "inf", "1,000", "0x10", "1_0", "1e999", "1..2"}},
		"frequency": {ParseFreq, map[string]float64{"1k": 1000, "440Hz": 440, "1.001 kHz": 1001, "44,1K": 44100, "2.4M": 2.4e6, "1.09 GHz": 1.09e9, "50mHz": 0.05, "1234,567": 1234.567},
			[]string{"1,000", "1,000Hz", "1,000.5", "440dB", "k"}},
		"level": {ParseLevel, map[string]float64{"-60dB": -60, "−6 dBFS": -6, "+3": 3}, []string{"loud", "-60Hz"}},
		"count": {count, map[string]float64{"400": 400, "4k": 4096, "48k": 48000, "44.1k": 44100, "4x": 4}, []string{"4,096", "1.5", "1e12"}},
		"time": {ParseTime, map[string]float64{"90": 90, "1.5s": 1.5, "250ms": 0.25, "1:30": 90, "1:02:03.5": 3723.5, "1m30s": 90, "2 min": 120, "0,5": 0.5, "1e-3": 0.001, "2us": 2e-6, "4 µs": 4e-6, "1ns": 1e-9},
			[]string{"", "-1", "1:75", "1:2:3:4", "1m30", "1,000", "NaN", "5 parsecs", "1:-2"}},
	} {
		for text, want := range c.good {
			if got, err := c.parse(text); err != nil || got != want {
				t.Errorf("%s %q = %v, %v; want %v", name, text, got, err, want)
			}
		}
		for _, text := range c.bad {
			if got, err := c.parse(text); err == nil {
				t.Errorf("%s %q was read as %v", name, text, got)
			}
		}
	}
	if _, err := ParseFreq("1,000"); !strings.Contains(err.Error(), "ambiguous") {
		t.Errorf("1,000: %v", err)
	}
}

func TestDigitsFollowTheUncertainty(t *testing.T) {
	for sd, want := range map[float64]string{
		0.0003: "440.2512 0.0003", 0.00096: "440.251 0.001", 0.001: "440.251 0.001", 0.04: "440.25 0.04",
		2.9: "440 3", 37: "440 37", 1e-14: "440.251234000 0.000000001",
	} {
		if value, doubt := Measured(440.251234, sd); value+" "+doubt != want {
			t.Errorf("sd %g: %s %s, want %s", sd, value, doubt, want)
		}
	}
}

func TestPrinting(t *testing.T) {
	for _, c := range [][2]string{
		{Signed(-0.001, 2), "+0.00"}, {Fixed(math.Inf(-1), 1), "-"}, {Rough(5.859375), "5.86"}, {Rough(1200), "1200"},
		{Rate(44100), "44.1 kHz"}, {Rate(8912.75), "8912.75 Hz"}, {Duration(0.17067), "171 ms"},
		{Clock(59.97, 1), "1:00.0"}, {Clock(3723, 0), "1:02:03"}, {Percent(0.000123), "0.012 %"},
		{Printable("é\x1b[2J\u009b\xff\u202e\n.wav"), `é\x1b[2J\u009b\xff\u202e\n.wav`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

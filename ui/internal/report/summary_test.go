package report

import (
	"strings"
	"testing"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/track"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/notation"
)

func TestASummaryNamesItsUnitAndCentre(t *testing.T) {
	column := func(unit string) audio.Info {
		return audio.Info{Rate: 2e9, Signals: &[]audio.Column{{Name: "CH2", Unit: unit}}}
	}
	for _, c := range []struct {
		info   audio.Info
		format Format
		wanted []string
	}{
		{column("V"), Table, []string{"2 GHz, CH2 in V, 1.000 µs, RMS 10.0 mV", "freq MHz", "400.000", "12.3 mV", "peak", "dBV RMS", "-41.2"}},
		{column("V"), JSON, []string{`"amp":0.0123`, `"unit":"V","centre":null`}},
		{column("=1+1\x1b"), CSV, []string{`,'=1+1\x1b,,1,`}},
		{audio.Info{Rate: 2e9}, JSON, []string{`"unit":null,"centre":null`}},
		{audio.Info{Rate: 2e9, IQ: true, Centre: 5e9}, JSON, []string{
			`"rate":1000000000,`, `"samples":1000,`, `"size":1000,"hop":250,`, `"freq":4900000000,`, `"unit":null,"centre":5000000000`,
		}},
	} {
		c.info.Channels, c.info.Samples = 1, 2000
		s := &Summary{
			Input: Input{c.info, 1, dsp.Settings{Rate: 2e9, Size: 2000, Pad: 1}, 500},
			Summary: measure.Summary{
				Totals: measure.Totals{Samples: 2000, MeanSquare: 1e-4},
				Summary: track.Summary{
					Tones:  []track.Tone{{Freq: 4e8, FreqSD: 2000, Amp: 0.0123, End: 1e-6, Sound: 1}},
					Sounds: []track.Sound{{Freq: 4e8, FreqSD: 2000, Amp: 0.0123, Times: []track.Span{{End: 1e-6}}, Tones: []int{1}}},
				},
			},
		}
		got := string(Options{Format: c.format, Notation: notation.Default()}.Summary(nil, s))
		for _, want := range c.wanted {
			if !strings.Contains(got, want) || strings.Contains(got, "dBFS") {
				t.Errorf("want %q, and no dBFS, in\n%s", want, got)
			}
		}
	}
}

package units

import (
	"testing"

	"finetone/audio"
)

func scaleIn(unit string, rate float64, samples int64) Scale {
	return ScaleOf(audio.Info{Rate: rate, Channels: 1, Samples: samples, Signals: &[]audio.Column{{Unit: unit}}}, 1)
}

func TestAScalePrintsInFittingUnits(t *testing.T) {
	scope, slow, sound := scaleIn("mV", 1e12, 2000), scaleIn("g", 0.001, 500), ScaleOf(audio.Info{Rate: 384e3, Samples: 99}, 1)
	for _, c := range [][2]string{
		{scope.Amplitude(1234), "1.23 V"}, {scope.Amplitude(0.0123), "12.3 µV"}, {scope.Level(), "dBmVpk"}, {scope.ShownLevel(), "dBmV"},
		{scope.Freq(123e9), "123 GHz"}, {scope.Clock(1.5e-9, 2), "1.50 ns"}, {scope.Duration(2.5e-6), "2.5 µs"},
		{slow.Freq(0.00025), "250 µHz"}, {slow.Level(), "dB re 1 g"}, {slow.Clock(3723, 0), "1:02:03"},
		{scaleIn("°C\x1b", 1, 9).Amplitude(0.00123), `0.00123 °C\x1b`}, {Rate(2.4e6), "2.4 MHz"}, {Rate(1e12), "1 THz"},
		{sound.Freq(150e3), "150000 Hz"}, {sound.Level(), "dBFS"}, {sound.Clock(0.0002, 2), "0:00.00"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestOnlySoundHasNotes(t *testing.T) {
	var sound Scale
	if !sound.HasNote(440) || !scaleIn("mV", 48e3, 1).HasNote(440) {
		t.Error("a sound has no note")
	}
	for name, has := range map[string]bool{
		"10 Hz": sound.HasNote(10), "30 kHz": sound.HasNote(30e3), "an acceleration": scaleIn("g", 48e3, 1).HasNote(440),
		"a scope's trace": scaleIn("V", 1e7, 1).HasNote(440), "I/Q": ScaleOf(audio.Info{Rate: 48e3, IQ: true}, 1).HasNote(440),
	} {
		if has {
			t.Errorf("%s has a note", name)
		}
	}
}

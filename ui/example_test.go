package ui_test

import (
	"fmt"
	"regexp"
	"strings"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/pitch"
	"finetone/ui"
)

func ExamplePrint() {
	signal := audio.Signal{Tones: []audio.Tone{{Freq: 441.37, Amp: 0.5}}, Noise: 1e-3}
	config := ui.Config{
		Open:     func() (ui.Input, error) { return ui.Input{Source: audio.NewGenerator("signal", signal, 48000)}, nil },
		Settings: dsp.DefaultSettings(48000),
		Notation: ui.Notation{Tuning: pitch.Standard(), Instrument: ui.Instrument{Name: "fork", Strings: []pitch.Note{pitch.A4}}},
		Devices:  func() ([]ui.Device, error) { return nil, nil },
	}
	var screen strings.Builder
	if err := ui.Print(config, &screen); err != nil {
		fmt.Println(err)
	}
	fmt.Println(regexp.MustCompile(`A4 \S+ ¢`).FindString(screen.String()))
	// Output: A4 +5.38 ¢
}

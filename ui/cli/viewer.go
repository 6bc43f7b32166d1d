package cli

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"finetone/audio"
	"finetone/audio/file"
	"finetone/ui"
	_ "finetone/ui/internal/noquery" // a process-wide setting, and so the command's to make
)

func (a *app) viewerCommand() *cobra.Command {
	var config ui.Config
	c := &cobra.Command{
		Use:   "finetone [FILE | -]",
		Short: "A spectrum viewer that reads between the FFT's bins",
		Long: `finetone shows the spectrum of a microphone or a file, and measures each tone far more
finely than the FFT's bins are spaced. Press ? in the viewer for its keys.

Without a FILE it listens to the default microphone, or shows a demo signal if there is none.`,
		Example: `  finetone
  finetone take.wav
  finetone --instrument guitar
  finetone --view tones scope.csv
  finetone --signal 440.25@-6,1k@-40,noise@-90`,
		Args: func(_ *cobra.Command, paths []string) error {
			if len(paths) > 1 {
				return errors.New("the viewer opens one file, and " + paths[0] + " is no command")
			}
			return nil
		},
		RunE: a.runner(func(paths []string) error { return a.view(config, first(paths)) }),
	}
	addChoice(c, &config.View, "view", "V", choicesOf(ui.Views()...), "the view to start in: %s")
	c.Flags().BoolVar(&config.Hear, "hear", false, "start with the sound on")
	c.Flags().BoolVar(&config.ASCII, "ascii", false, "draw with ASCII characters alone")
	addChoice(c, &config.Background, "background", "B", choicesOf(ui.AskTerminal, ui.Dark, ui.Light), "the terminal's: %s (default auto)")
	addChoice(c, &config.Graphics, "graphics", "G", choicesOf(ui.AutoGraphics, ui.NoGraphics, ui.SixelGraphics, ui.KittyGraphics),
		"pixels in the Spectrogram: %s (default auto)")
	listUnder(c, "Screen and sound")
	a.addInputFlags(c)
	a.addAnalysisFlags(c)
	a.addDistortionFlag(c)
	a.addTuningFlags(c, "start in the Tuner")
	return c
}

func (a *app) view(c ui.Config, path *string) error {
	c.Open = func() (ui.Input, error) { return a.openForViewer(path) }
	if path != nil && a.choice.name != "" { // only the file can tell which channel that is
		input, err := c.Open()
		if err != nil {
			return err
		}
		c.Open = func() (ui.Input, error) { return input, nil }
	}
	c.ASCII = c.ASCII || localeIsASCII() || consoleIsASCII() && isTerminal(a.stdout)
	c.Channel, c.Start, c.Duration = a.channel, a.start, a.duration
	c.Settings, c.Hop, c.Notation, c.Reference = a.settings, a.hop, a.report.Notation, a.report.Reference
	if a.report.Pitch && !a.given("view") {
		c.View = ui.Tuner
	}
	c.OpenDevice, c.Devices, c.OpenOutput = a.openDevice, a.listDevices, a.openOutput
	c.OpenFile = func(other string) (audio.Source, error) {
		if path != nil && other == *path { // --raw and --stream speak of that file alone
			return a.corrected(a.openFile(other))
		}
		return a.corrected(file.Open(other))
	}
	if terminal, ok := a.stdout.(*os.File); ok && isTerminal(terminal) {
		c.OnLoad, c.Open = new(runtimeTuning).set, collectingOftenForIQ(c.Open)
		return ui.Run(c, terminal)
	}
	return ui.Print(c, a.stdout)
}

// openForViewer falls back on the demo if the user named no input and there is no microphone.
func (a *app) openForViewer(path *string) (ui.Input, error) {
	src, err := a.open(path)
	_, wrongCall := errors.AsType[usageError](err)
	if err == nil || wrongCall || path != nil || a.given("device") {
		return ui.Input{Source: src, Truth: a.signal.Tones}, err
	}
	src = a.openDemo()
	return ui.Input{Source: src, Truth: a.signal.Tones, Banner: "No microphone, so this is the demo signal: " + err.Error() + "."}, nil
}

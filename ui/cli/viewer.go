package cli

import (
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"finetone/audio"
	"finetone/audio/file"
	"finetone/ui"
	_ "finetone/ui/internal/noquery" // a process-wide setting, and so the command's to make
)

func (a *app) viewerCommand() *cobra.Command {
	var config ui.Config
	c := &cobra.Command{
		Use:   "finetone [FILE... | FOLDER | -]",
		Short: "A spectrum viewer that reads between the FFT's bins",
		Long: `finetone shows the spectrum of a microphone or a file, and measures each tone far more
finely than the FFT's bins are spaced. Press ? in the viewer for its keys.
It goes from one of several files to the next, and lists a FOLDER to pick from.

Without a FILE it listens to the default microphone, or shows a demo signal if there is none.`,
		Example: `  finetone
  finetone take.wav
  finetone --instrument guitar
  finetone --view tones scope.csv
  finetone --signal 440.25@-6,1k@-40,noise@-90`,
		Args: func(_ *cobra.Command, paths []string) error { return a.checkViewed(paths) },
		RunE: a.runner(func(paths []string) error { return a.view(config, paths) }),
	}
	addChoice(c, &config.View, "view", "V", choicesOf(ui.Views()...), "the view to start in: %s")
	c.Flags().BoolVar(&config.Hear, "hear", false, "start with the sound on")
	c.Flags().BoolVar(&config.ASCII, "ascii", false, "draw with ASCII characters alone")
	addChoice(c, &config.Background, "background", "B", choicesOf(ui.AskTerminal, ui.Dark, ui.Light), "the terminal's: %s (default auto)")
	addChoice(c, &config.Graphics, "graphics", "G", choicesOf(ui.AutoGraphics, ui.NoGraphics, ui.SixelGraphics, ui.KittyGraphics),
		"pixels in the Spectrogram: %s (default auto)")
	addRangeFlag(c, &config.Range)
	listUnder(c, "Screen and sound")
	a.addInputFlags(c)
	a.addAnalysisFlags(c)
	a.addDistortionFlag(c)
	a.addTuningFlags(c, "start in the Tuner")
	return c
}

// checkViewed refuses arguments that the viewer cannot go through.
func (a *app) checkViewed(paths []string) error {
	if len(paths) < 2 {
		return nil
	}
	_, err := os.Stat(paths[0])
	switch {
	case slices.Contains(paths, stdinName):
		return errors.New("the viewer takes standard input alone, without other files")
	case err != nil && !strings.ContainsAny(paths[0], `./\`):
		return errors.New(paths[0] + " is no command, and no file")
	case !isTerminal(a.stdout):
		return errors.New("without a terminal the viewer prints one file; analyze takes several")
	case slices.ContainsFunc(paths, isFolder):
		return errors.New("the viewer takes files or one folder")
	}
	return nil
}

// chooseFiles sets what the viewer goes through, and how it starts.
func (a *app) chooseFiles(c *ui.Config, paths []string, onTerminal bool) (err error) {
	c.Files, c.Rest = paths, !a.given("start") && !c.Hear
	if len(paths) == 1 && onTerminal && isFolder(paths[0]) {
		c.Folder = paths[0]
		c.Files, err = recordingsIn(c.Folder)
	}
	c.Open = func() (ui.Input, error) { return a.openFirst(c.Files) }
	return err
}

// openFirst opens the first of paths that can be read. If none can, it fails as the first did.
func (a *app) openFirst(paths []string) (ui.Input, error) {
	input, failure := a.openForViewer(first(paths))
	for i := 1; failure != nil && i < len(paths); i++ {
		if other, err := a.openForViewer(&paths[i]); err == nil {
			return other, nil
		}
	}
	return input, failure
}

func (a *app) view(c ui.Config, paths []string) error {
	if a.choice.all {
		return usagef("--channel all is for analyze; the viewer shows one channel at a time")
	}
	if err := a.chooseFiles(&c, paths, isTerminal(a.stdout)); err != nil {
		return err
	}
	if len(paths) > 0 && a.choice.name != "" { // only the file can tell which channel that is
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
		if slices.Contains(c.Files, other) { // --raw and --stream speak of those files alone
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

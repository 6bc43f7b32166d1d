package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"finetone/audio"
	"finetone/dsp/pitch"
	"finetone/dsp/track"
	"finetone/ui/internal/report"
)

func (a *app) analyzeCommand() *cobra.Command {
	an := &analysis{app: a}
	c := &cobra.Command{
		Use:     "analyze [FILE... | -]",
		Aliases: []string{"analyse"},
		Short:   "Sum up the tones of each input, or list them frame by frame",
		Long: `Sum up each input: its lasting tones, when they sound, and their frequency,
uncertainty and level. With --track, print every frame's peaks instead.

Without a FILE the input is --signal, --demo or a microphone; a summary then covers one
second unless --duration says otherwise. Ctrl+c prints the summary so far.`,
		Example: `  finetone analyze take.wav
  finetone analyze --track --peaks 1 --format csv take.wav
  finetone analyze --signal 440.25@-6,noise@-90`,
		RunE: a.runner(an.run),
	}
	a.addInputFlags(c)
	a.addAnalysisFlags(c)
	a.addReadingFlags(c)
	a.addTuningFlags(c, "add the note played to --track and CSV, and its partials to a summary")
	c.Flags().BoolVar(&an.track, "track", false, "print a row for each frame")
	a.addFormatFlag(c)
	return c
}

// analysis is one run of the analyze command.
type analysis struct {
	*app
	track   bool
	printed bool // an input's results have begun
}

// run measures every input, and carries on after one that fails.
func (an *analysis) run(paths []string) error {
	ctx, stop := interruptible()
	defer stop()
	code := exitOK
	for i := 0; i < max(1, len(paths)) && ctx.Err() == nil; i++ {
		err := an.measure(ctx, first(paths[min(i, len(paths)):]))
		an.console.clearProgress()
		if _, fatal := errors.AsType[outputError](err); fatal {
			return err
		}
		if err != nil {
			if an.console.fail(err); code != exitFailed {
				code = exitCode(err)
			}
		}
	}
	if code != exitOK {
		return reported{code}
	}
	return nil
}

// summarySeconds is how much of a device or a generator a summary covers by default.
const summarySeconds = 1

func (an *analysis) measure(ctx context.Context, path *string) error {
	if an.track {
		return an.withInput(ctx, path, 0, func(in *input) error { return an.printFrames(ctx, in) })
	}
	return an.withInput(ctx, path, summarySeconds, func(in *input) error { return an.printSummary(ctx, in) })
}

// begin prints what goes before an input's results: header before the first, and in
// tables a blank line before the others.
func (an *analysis) begin(header []byte) error {
	if an.printed {
		if header = nil; an.report.Format == report.Table {
			header = []byte{'\n'}
		}
	}
	an.printed = true
	return an.print(header)
}

func (an *analysis) printFrames(ctx context.Context, in *input) error {
	if err := an.begin(an.report.FrameHeader(nil)); err != nil {
		return err
	}
	if err := an.print(an.report.FrameHeading(nil, in.describe(totalsOf(in.tape).channel))); err != nil {
		return err
	}
	rowsShow := isTerminal(an.stdout)
	read, err := pipeline{
		input:  in,
		pitch:  an.report.Pitch,
		format: an.report.Frame,
		consume: func(j *job) error {
			if rowsShow {
				return an.print(j.text)
			}
			an.showProgress(in, j.totals)
			return an.write(j.text)
		},
	}.run(ctx)
	an.warnIfShort(in, read)
	return err
}

// printSummary prints what was read even if the input then failed.
func (an *analysis) printSummary(ctx context.Context, in *input) error {
	rate := in.settings.Rate
	tracker := track.NewTracker(in.settings, in.hop, float64(in.from)/rate)
	notes := pitch.NewTally(an.report.Notation.Tuning, rate, in.hop)
	var flags audio.Flags
	read, err := pipeline{input: in, pitch: an.report.Pitch || an.report.Format != report.CSV, consume: func(j *job) error {
		for i := range j.frames {
			notes.Add(&j.frames[i].Pitch)
			if flags |= j.Frames[i].Flags; !j.Frames[i].Flags.Broken() {
				tracker.Add(j.frames[i].Time, &j.frames[i].Reading)
			}
		}
		an.showProgress(in, j.totals)
		return nil
	}}.run(ctx)
	an.warnIfShort(in, read)
	if flags&audio.Clipped != 0 {
		an.console.warn(in.info.Name, "is clipped, which adds harmonics that the sound did not have")
	}
	if flags&audio.NonFinite != 0 {
		an.console.warn(in.info.Name, "has samples that are NaN or infinite; the frames that hold them are left out")
	}
	if ctx.Err() != nil && in.info.Samples != audio.Unknown {
		an.console.warn(in.info.Name, "was interrupted; the summary is of what was read")
	}
	summary := report.Summary{
		Input: in.describe(read.channel), Samples: read.samples, MeanSquare: read.meanSquare, Flags: flags.Names(),
		Tones: tracker.Tones(float64(in.from+read.samples) / rate), Pitch: notes.Main(),
	}
	if err := an.begin(an.report.SummaryHeader(nil)); err != nil {
		return err
	}
	if err := an.print(an.report.Summary(nil, &summary)); err != nil {
		return err
	}
	return err
}

func (a *app) showProgress(in *input, read totals) {
	a.console.progress(in.info.Name, in.share(read.samples), float64(read.samples)/in.info.Rate)
}

func (a *app) warnIfShort(in *input, read totals) {
	switch {
	case read.samples == 0 && in.from > 0:
		a.console.warn(in.info.Name, "ends before --start")
	case read.samples < int64(in.settings.Size):
		a.console.warn(in.info.Name, fmt.Sprintf("has %d samples, too few for a frame of %d", read.samples, in.settings.Size))
	case read.meanSquare == 0 && in.info.Live:
		a.console.warn(in.info.Name, "gave only zeros; is it muted, or may the terminal not use the microphone?")
	}
}

package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"finetone/audio"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

func (a *app) analyzeCommand() *cobra.Command {
	an := &analysis{app: a}
	c := &cobra.Command{
		Use:     "analyze [FILE... | -]",
		Aliases: []string{"analyse"},
		Short:   "Say what sounds in each input, or list its tones frame by frame",
		Long: `Sum up each input: a row for each sound, with when it sounds, its frequency,
uncertainty and level, and what it does. With --track, print every frame's peaks instead.

Without a FILE the input is --signal, --demo or a microphone; a summary then covers one
second unless --duration says otherwise. Ctrl+c prints the summary so far.`,
		Example: `  finetone analyze take.wav
  finetone analyze --track --peaks 1 --format csv take.wav
  finetone analyze --signal 440.25@-6,noise@-90`,
		RunE: a.runner(an.run),
	}
	c.Flags().BoolVar(&a.report.Flutter, "flutter", false, "add the strongest tone's wow and flutter to a summary")
	c.Flags().BoolVar(&a.report.Partials, "partials", false, "list every sound with its tones under it")
	c.Flags().BoolVar(&an.track, "track", false, "print a row for each frame")
	a.addFormatFlag(c)
	listUnder(c, "Output")
	a.addInputFlags(c)
	a.addAnalysisFlags(c)
	a.addDistortionFlag(c)
	a.addTuningFlags(c, "add the note played to --track and CSV, and its partials to a summary")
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
	if an.track && an.report.Flutter {
		return usagef("--flutter is measured over a whole input; leave out --track")
	}
	if an.choice.all && len(paths) == 0 && !an.demo && !an.given("signal") {
		return usagef("--channel all reads an input once for each channel, which a device does not allow; record it, or give a channel's number")
	}
	ctx, stop := interruptible()
	defer stop()
	code := exitOK
	for i := 0; i < max(1, len(paths)) && ctx.Err() == nil; i++ {
		err := an.printChannels(ctx, first(paths[min(i, len(paths)):]))
		an.console.clearProgress()
		if _, fatal := errors.AsType[outputError](err); fatal {
			return err
		}
		if err != nil {
			an.console.fail(err)
			if code != exitFailed {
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

// printChannels prints the results of the chosen channel, or of each in turn.
func (an *analysis) printChannels(ctx context.Context, path *string) (err error) {
	if !an.choice.all {
		_, err = an.printInput(ctx, path)
		return err
	}
	if an.replay, err = an.spoolOf(path); err != nil {
		return err
	}
	if an.replay != nil {
		defer an.replay.close()
	}
	// A file that is damaged part of the way through still has that much of every channel.
	var failure error
	for channel, channels := 1, 1; channel <= channels && ctx.Err() == nil; channel++ {
		an.choice.channel, an.channel, an.report.Channel = audio.Channel(channel), audio.Channel(channel), channel
		channels, err = an.printInput(ctx, path)
		if _, fatal := errors.AsType[outputError](err); fatal {
			return err
		}
		failure = cmp.Or(failure, err)
	}
	return failure
}

// printInput prints one channel's results, and returns how many channels the input has.
func (an *analysis) printInput(ctx context.Context, path *string) (channels int, err error) {
	glimpse, printResults := float64(summarySeconds), an.printSummary
	if an.track {
		glimpse, printResults = 0, an.printFrames
	}
	err = an.withInput(ctx, path, glimpse, func(in *measure.Input) error {
		channels = in.Info.Channels
		return printResults(ctx, in)
	})
	return channels, err
}

// begin prints what goes before an input's results: header before the first, and in
// tables a blank line before the others.
func (an *analysis) begin(header []byte) error {
	if an.printed {
		header = nil
		if an.report.Format == report.Table {
			header = []byte{'\n'}
		}
	}
	an.printed = true
	return an.print(header)
}

func (an *analysis) printFrames(ctx context.Context, in *measure.Input) error {
	an.report.Scale = in.Scale()
	if err := an.begin(an.report.FrameHeader(nil)); err != nil {
		return err
	}
	if err := an.print(an.report.FrameHeading(nil, describe(in, in.Totals()))); err != nil {
		return err
	}
	rowsShow, progress := isTerminal(an.stdout), an.progressOf(in)
	read, err := measure.Readings{
		Pitch:  an.report.Pitch,
		Guide:  an.report.Notation.Guide(),
		Format: an.report.Frame,
		Consume: func(_ []measure.Frame, text []byte, read measure.Totals) error {
			if rowsShow {
				return an.print(text)
			}
			progress(read)
			return an.write(text)
		},
	}.Run(ctx, in)
	an.warnIfShort(in, read)
	return err
}

// printSummary prints what was read even if the input then failed.
func (an *analysis) printSummary(ctx context.Context, in *measure.Input) error {
	defer collectOften()()
	summing := measure.Summing{
		Tuning: an.report.Notation.Tuning, Guide: an.report.Notation.Guide(), Flutter: an.report.Flutter, Progress: an.progressOf(in),
	}
	summary, err := summing.Run(ctx, in)
	an.warnIfShort(in, summary.Totals)
	if summary.Flags&audio.Clipped != 0 {
		an.console.warn(in.Info.Name, "is clipped, which adds harmonics that the sound did not have")
	}
	if summary.Flags&audio.NonFinite != 0 {
		an.console.warn(in.Info.Name, "has samples that are NaN or infinite; the frames that hold them are left out")
	}
	if ctx.Err() != nil && in.Info.Samples != audio.Unknown {
		an.console.warn(in.Info.Name, "was interrupted; the summary is of what was read")
	}
	if err := an.begin(an.report.SummaryHeader(nil)); err != nil {
		return err
	}
	if err := an.print(an.report.Summary(nil, &report.Summary{Input: describe(in, summary.Totals), Summary: summary})); err != nil {
		return err
	}
	return err
}

func (a *app) warnIfShort(in *measure.Input, read measure.Totals) {
	switch {
	case read.Samples == 0 && in.From > 0:
		a.console.warn(in.Info.Name, "ends before --start")
	case read.Samples < int64(in.Settings.Size):
		per := units.ScaleOf(in.Info, read.Channel).PerSample()
		a.console.warn(in.Info.Name, fmt.Sprintf("has %d samples, too few for a frame of %d", read.Samples/int64(per), in.Settings.Size/per))
	case read.MeanSquare == 0 && in.Info.Live:
		a.console.warn(in.Info.Name, "gave only zeros; is it muted, or may the terminal not use the microphone?")
	}
}

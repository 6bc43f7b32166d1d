package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/report"
)

// input is a source made ready for measuring: at its start, with its frame size settled.
type input struct {
	info     audio.Info
	tape     *audio.Tape
	settings dsp.Settings
	hop      int
	from, to int64 // the samples to read; to is math.MaxInt64 if not known
}

// maxWarnings is how many different warnings one input gets to print.
const maxWarnings = 10

// prepare reads the first frame's worth of src, to learn whether the default size
// fits. Without --duration, a source that never ends is read for endless seconds, or
// if that is 0, for ever.
func (a *app) prepare(src audio.Source, endless float64) (*input, error) {
	in := &input{info: src.Info(), settings: a.settings}
	rate := in.info.Rate
	in.settings = in.settings.For(rate, math.MaxInt64)
	in.from, in.to = a.span(rate)
	if a.duration == 0 && endless > 0 && (in.info.Live || in.info.Format == "signal") {
		in.to = in.from + max(int64(math.Round(endless*rate)), int64(in.settings.Size))
	}
	var err error
	if in.tape, err = audio.NewTape(src, a.channel); err != nil {
		return nil, err
	}
	said := map[string]bool{}
	in.tape.Warn = func(w audio.Warning) {
		if !said[w.Text] && len(said) < maxWarnings {
			said[w.Text] = true
			a.console.warn(in.info.Name, w.Text)
		}
	}
	in.tape.StopAt(in.to)
	if err := in.tape.MoveTo(in.from); err != nil {
		return nil, err
	}
	if err := in.tape.FillTo(in.from + int64(in.settings.Size)); errors.Is(err, io.EOF) {
		in.settings = a.settings.For(rate, in.tape.End()-in.from)
	} else if err != nil {
		return nil, err
	}
	if in.info.Samples != audio.Unknown {
		in.to = min(in.to, in.info.Samples)
	}
	in.hop = cmp.Or(a.hop, in.settings.Size/4)
	return in, nil
}

// describe is the input as a report shows it.
func (in *input) describe(channel audio.Channel) report.Input {
	return report.Input{
		Name: in.info.Name, Format: in.info.Format, Channels: in.info.Channels,
		Channel: int(channel), Settings: in.settings, Hop: in.hop,
	}
}

// centre is the time of a frame's middle, in seconds.
func (in *input) centre(frame audio.Frame) float64 {
	return (float64(frame.Start) + float64(in.settings.Size)/2) / in.settings.Rate
}

// share is how much of the input so many samples are, or -1 if that is not known.
func (in *input) share(samples int64) float64 {
	if in.to == math.MaxInt64 {
		return -1
	}
	return float64(samples) / float64(max(1, in.to-in.from))
}

// withInput opens and prepares an input, lets use have it, and closes it. Opening can
// wait on a pipe or a device, so it is given up when ctx is done.
func (a *app) withInput(ctx context.Context, path *string, endless float64, use func(*input) error) error {
	var src audio.Source
	var in *input
	ready := make(chan error, 1)
	go func() {
		var err error
		if src, err = a.open(path); err == nil {
			in, err = a.prepare(src, endless)
		}
		ready <- err
	}()
	var err error
	select {
	case <-ctx.Done():
		return errors.New("interrupted before a frame's worth of sound had arrived")
	case err = <-ready:
	}
	if src == nil {
		return err
	}
	defer src.Close() //nolint:errcheck // it was only read
	if err == nil {
		err = use(in)
	}
	if _, isOutput := errors.AsType[outputError](err); err == nil || isOutput {
		return err
	}
	return fmt.Errorf("%s: %w", src.Info().Name, err)
}

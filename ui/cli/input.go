package cli

import (
	"context"
	"errors"
	"fmt"

	"finetone/audio"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/report"
)

// maxWarnings is how many different warnings one input gets to print.
const maxWarnings = 10

// request is what the flags ask to have measured.
func (o *options) request() measure.Request {
	return measure.Request{Channel: o.channel, Start: o.start, Duration: o.duration, Settings: o.settings, Hop: o.hop}
}

// prepare readies a source. Without --duration, one that never ends is read for glimpse
// seconds, or if that is 0, for ever.
func (a *app) prepare(src audio.Source, glimpse float64) (*measure.Input, error) {
	r, name, said := a.request(), src.Info().Name, map[string]bool{}
	r.Glimpse = glimpse
	r.Warn = func(w audio.Warning) {
		switch {
		case w.Text == "" || said[w.Text] || len(said) == maxWarnings:
			return
		case w.Harmless:
			a.console.line(name + ": " + w.Text)
		default:
			a.console.warn(name, w.Text)
		}
		said[w.Text] = true
	}
	return measure.Prepare(src, r)
}

// describe is an input as a report shows it.
func describe(in *measure.Input, read measure.Totals) report.Input {
	return report.Input{Info: in.Info, Channel: read.Channel, Settings: in.Settings, Hop: in.Hop()}
}

// progressOf shows how far an input has been read.
func (a *app) progressOf(in *measure.Input) func(measure.Totals) {
	return func(read measure.Totals) {
		a.console.progress(in.Info.Name, in.Share(read.Samples), in.Seconds(read.Samples))
	}
}

// withInput opens and prepares an input, lets use have it, and closes it. Opening can
// wait on a pipe or a device, so it is given up when ctx is done.
func (a *app) withInput(ctx context.Context, path *string, glimpse float64, use func(*measure.Input) error) error {
	var src audio.Source
	var in *measure.Input
	ready := make(chan error, 1)
	go func() {
		var err error
		if src, err = a.open(path); err == nil {
			in, err = a.prepare(src, glimpse)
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

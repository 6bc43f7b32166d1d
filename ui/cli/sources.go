package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"finetone/audio"
	"finetone/audio/file"
	"finetone/audio/mic"
	"finetone/ui/internal/units"
)

// stdinName is the argument that means standard input.
const stdinName = "-"

// signalRate is the rate of generated signals without --rate.
const signalRate = 48000

// open opens the file at path or, without one, the signal or device that the flags name.
func (a *app) open(path *string) (src audio.Source, err error) {
	switch {
	case path != nil:
		src, err = a.corrected(a.openFile(*path))
		if absent, ok := errors.AsType[*file.StreamError](err); ok {
			err = usagef("--stream %d is past the last: it has %s", absent.Stream, units.Count(absent.Streams, "audio stream"))
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", *path, err)
		}
	case a.demo:
		src = a.openDemo()
	case a.given("signal"):
		src, err = a.openSignal()
	default:
		src, err = a.openDevice(a.device)
	}
	if err != nil {
		return nil, err
	}
	if path != nil {
		err = a.fitToFile(src.Info())
	}
	if err := cmp.Or(err, a.checkAgainst(src.Info())); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", src.Info().Name, err), src.Close())
	}
	return src, nil
}

func (a *app) openFile(path string) (audio.Source, error) {
	options := file.Options{Stream: a.stream, Encoding: a.raw.Encoding, Channels: a.raw.Channels, Rate: a.rate}
	options.Centre = a.centre
	if a.given("iq") {
		options.IQ = &a.iq
	}
	switch terminal, _ := a.stdin.(io.Writer); {
	case path == stdinName && isTerminal(terminal):
		return nil, errors.New("standard input is a terminal; pipe sound into it, as in arecord | finetone -")
	case a.replay != nil:
		return options.Decode(a.replay.reader(), path)
	case path == stdinName:
		return options.Decode(a.stdin, stdinName)
	}
	return options.Open(path)
}

// mayTellRate reports whether --raw is for I/Q files, whose names or metadata can hold their rate.
func (o *options) mayTellRate(paths []string) bool {
	return (o.iq || file.IsComplex(o.raw.Encoding)) && !slices.Contains(paths, stdinName)
}

func (a *app) openDevice(name string) (audio.Source, error) {
	a.console.hush()
	options := mic.Options{Device: name, Rate: a.rate, Channel: int(a.channel)}
	if a.ofFile { // then --rate is the file's
		options.Rate = 0
	}
	return a.corrected(mic.Open(options))
}

func (a *app) openOutput(rate float64) (audio.Sink, error) {
	a.console.hush()
	sink, err := mic.OpenSpeaker(rate)
	if errors.Is(err, mic.ErrNotBuilt) {
		err = errors.New("this build has no PortAudio; install its headers and build with CGO_ENABLED=1")
	}
	return sink, err
}

// corrected applies --clock to a source that has just been opened.
func (a *app) corrected(src audio.Source, err error) (audio.Source, error) {
	if err != nil {
		return nil, err
	}
	return audio.WithClock(src, a.clock), nil
}

// openDemo leaves out those of the demo's tones that a low rate cannot carry.
func (a *app) openDemo() audio.Source {
	rate, demo := cmp.Or(a.rate, signalRate), audio.Demo()
	a.signal = audio.Signal{Noise: demo.Noise}
	for _, tone := range demo.Tones {
		if tone.Freq+tone.Sway < rate/2 {
			a.signal.Tones = append(a.signal.Tones, tone)
		}
	}
	return audio.NewGenerator("demo", a.signal, rate)
}

func (a *app) openSignal() (audio.Source, error) {
	rate := cmp.Or(a.rate, signalRate)
	for _, tone := range a.signal.Tones {
		if tone.Freq >= rate/2 {
			return nil, usagef("--signal has a tone at %g Hz, and a rate of %g Hz carries only those under %g; raise --rate", tone.Freq, rate, rate/2)
		}
	}
	return audio.NewGenerator("signal", a.signal, rate), nil
}

// first is the first of paths, or nil.
func first(paths []string) *string {
	if len(paths) == 0 {
		return nil
	}
	return &paths[0]
}

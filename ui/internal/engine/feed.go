package engine

import (
	"errors"
	"io"
	"math"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/measure"
)

// feed is a source as it plays. One that can seek is moved along by the clock; a
// device or a pipe comes through a relay, and is always at its latest sample.
type feed struct {
	*measure.Input // its To is lowered if the source ends early

	source audio.Source
	relay  *relay // nil if the source can seek

	centre float64 // the position that a seekable source's frame is centred on
	sought bool    // that has been moved by a command
	err    error   // why it can be read no further, other than its end
}

// keepAtLeast is how many samples stay on the tape, so that a paused frame can be
// measured again at a larger size and a step back needs no seek.
const keepAtLeast = 1 << 18

// longestRead is the most samples that are read through to get to a frame, and not sought past.
const longestRead = 1 << 20

// newFeed starts to play a source. Its first frame comes without delay.
func newFeed(src audio.Source, r measure.Request) (f *feed, err error) {
	f = &feed{source: src}
	if _, seeks := src.(audio.Seeker); !seeks {
		f.relay = newRelay(src)
		f.source = f.relay
	}
	if f.Input, err = measure.Open(f.source, r); err != nil {
		return nil, err
	}
	if f.relay != nil {
		go f.relay.pump(f.From + int64(f.Settings.Size))
	}
	return f, nil
}

// configure suits settings to the source, and reports whether that changed the feed's.
func (f *feed) configure(s dsp.Settings) (changed bool) {
	before := f.Settings
	f.Suit(s, f.To-f.From)
	return f.Settings != before
}

// isFile reports whether the source has an end that it can seek to, and can be opened again.
func (f *feed) isFile() bool { return f.relay == nil && !f.Info.Generated }

// state is what the source is doing when its frame, which may be whole, ends at a position.
func (f *feed) state(end int64, whole bool) State {
	switch {
	case f.err != nil && f.Info.Live:
		return Lost
	case f.err != nil:
		return Failed
	case end >= f.To && !whole:
		return TooShort
	case end >= f.To:
		return Ended
	case !whole:
		return Filling
	}
	return Running
}

// arrivals is signalled when a device sends samples, and is nil for other sources.
func (f *feed) arrivals() <-chan struct{} {
	if f.relay == nil {
		return nil
	}
	return f.relay.arrived
}

func (f *feed) close() { _ = f.source.Close() } // it was only read

// advance plays on by so many seconds, keeping at least keep samples. arrived is told how far a relay's have come.
func (f *feed) advance(seconds float64, keep int, arrived func(end int64)) {
	if f.relay == nil {
		f.centre += seconds * f.Info.Rate
		return
	}
	// The count is bounded so that a source faster than we are cannot hold the engine.
	for range 2 * relayQueue {
		f.Tape.Forget(f.Tape.End() - int64(max(keep, keepAtLeast)))
		n, err := f.Tape.Fill(math.MaxInt32)
		if errors.Is(err, io.EOF) {
			f.To = max(f.From, f.Tape.End())
		} else if err != nil {
			f.err = err
		}
		arrived(f.Tape.End())
		if n == 0 {
			return
		}
	}
}

// end is the position after the current frame, as far as the source
// allows. It loads a seekable source's tape with the keep samples before it.
func (f *feed) end(keep int) int64 {
	if f.relay != nil {
		return f.Align(f.Tape.End())
	}
	size := f.Settings.Size
	for back := int64(keep); f.err == nil; back *= 2 {
		end := min(max(f.Align(int64(math.Round(min(f.centre+float64(size)/2, 1<<62)))), f.From+int64(size)), f.To)
		from := max(f.From, end-back)
		var err error
		if from < f.Tape.Start() || from > f.Tape.End()+int64(min(f.Info.Rate, longestRead)) || f.Tape.Start() == f.Tape.End() {
			err = f.Tape.MoveTo(from)
		}
		f.Tape.Forget(min(from, end-keepAtLeast))
		if err == nil {
			err = f.Tape.FillTo(end)
		}
		switch {
		case err == nil:
			if math.Abs(f.centre+float64(size)/2-float64(end)) > 1 {
				f.centre = float64(end) - float64(size)/2
			}
			return end
		case errors.Is(err, io.EOF): // it is shorter than it claimed: try again, further back
			f.To = max(f.From, f.Tape.End())
		default:
			f.err = err
		}
	}
	return f.Tape.End()
}

// available is how many samples before end are on the tape and within bounds.
func (f *feed) available(end int64) int64 { return max(0, end-max(f.From, f.Tape.Start())) }

// setChannel takes effect at once in a file, and from the next sample otherwise.
func (f *feed) setChannel(channel audio.Channel) error {
	if err := f.Tape.SetChannel(channel); err != nil || f.relay != nil {
		return err
	}
	return f.Tape.MoveTo(f.Tape.Start())
}

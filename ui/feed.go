package ui

import (
	"errors"
	"io"
	"math"

	"finetone/audio"
)

// feed is a source as it plays. One that can seek is moved along by the clock; a
// device or a pipe comes through a relay, and is always at its latest sample.
type feed struct {
	source audio.Source
	info   audio.Info
	tape   *audio.Tape
	relay  *relay // nil if the source can seek

	first, last int64   // its bounds; last is endless until known
	centre      float64 // the position that a seekable source's frame is centred on
	err         error   // why it can be read no further, other than its end
}

const endless = math.MaxInt64

// keepAtLeast is how many samples stay on the tape, so that a paused frame can be
// measured again at a larger size and a step back needs no seek.
const keepAtLeast = 1 << 18

// newFeed plays src from start for duration seconds, or to its end if that is 0. The
// first hurry samples come without delay.
func newFeed(src audio.Source, channel audio.Channel, start, duration float64, hurry int) (*feed, error) {
	f := &feed{source: src, info: src.Info(), last: endless}
	f.first = int64(math.Round(start * f.info.Rate))
	if _, ok := src.(audio.Seeker); !ok {
		f.relay = newRelay(src, f.first+int64(hurry))
		f.source = f.relay
	}
	var err error
	if f.tape, err = audio.NewTape(f.source, channel); err != nil {
		return nil, err
	}
	if duration > 0 {
		f.last = f.first + int64(math.Round(duration*f.info.Rate))
		f.tape.StopAt(f.last)
	}
	if f.info.Samples != audio.Unknown {
		f.last = max(f.first, min(f.last, f.info.Samples))
	}
	return f, nil
}

// isFile reports whether the source has an end that it can seek to, and can be opened again.
func (f *feed) isFile() bool { return f.relay == nil && f.info.Format != "signal" }

// arrivals is signalled when a device sends samples, and is nil for other sources.
func (f *feed) arrivals() <-chan struct{} {
	if f.relay == nil {
		return nil
	}
	return f.relay.arrived
}

func (f *feed) close() { _ = f.source.Close() } // it was only read

func (f *feed) seconds(sample int64) float64 {
	if sample == endless {
		return math.Inf(1)
	}
	return float64(sample) / f.info.Rate
}

// advance plays on by so many seconds, keeping at least keep samples.
func (f *feed) advance(seconds float64, keep int) {
	if f.relay == nil {
		f.centre += seconds * f.info.Rate
		return
	}
	// The count is bounded so that a source faster than we are cannot hold the worker.
	for range 2 * relayQueue {
		f.tape.Forget(f.tape.End() - int64(max(keep, keepAtLeast)))
		n, err := f.tape.Fill(math.MaxInt32)
		if errors.Is(err, io.EOF) {
			f.last = max(f.first, f.tape.End())
		} else if err != nil {
			f.err = err
		}
		if n == 0 {
			return
		}
	}
}

// end is the position after the current frame of size samples, as far as the source
// allows. It loads a seekable source's tape with the keep samples before it.
func (f *feed) end(size, keep int) int64 {
	if f.relay != nil {
		return f.tape.End()
	}
	for back := int64(keep); f.err == nil; back *= 2 {
		end := min(max(int64(math.Round(min(f.centre+float64(size)/2, 1<<62))), f.first+int64(size)), f.last)
		from := max(f.first, end-back)
		var err error
		if from < f.tape.Start() || from > f.tape.End()+int64(f.info.Rate) || f.tape.Start() == f.tape.End() {
			err = f.tape.MoveTo(from)
		}
		if f.tape.Forget(min(from, end-keepAtLeast)); err == nil {
			err = f.tape.FillTo(end)
		}
		switch {
		case err == nil:
			if math.Abs(f.centre+float64(size)/2-float64(end)) > 1 {
				f.centre = float64(end) - float64(size)/2
			}
			return end
		case errors.Is(err, io.EOF): // it is shorter than it claimed: try again, further back
			f.last = max(f.first, f.tape.End())
		default:
			f.err = err
		}
	}
	return f.tape.End()
}

// available is how many samples before end are on the tape and within bounds.
func (f *feed) available(end int64) int64 { return max(0, end-max(f.first, f.tape.Start())) }

// setChannel takes effect at once in a file, and from the next sample otherwise.
func (f *feed) setChannel(channel audio.Channel) error {
	if err := f.tape.SetChannel(channel); err != nil || f.relay != nil {
		return err
	}
	return f.tape.MoveTo(f.tape.Start())
}

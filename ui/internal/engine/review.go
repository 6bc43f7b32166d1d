package engine

import (
	"cmp"

	"finetone/ui/internal/report"
)

// This file is going back: while a device or a pipe is paused, or once it has ended, its kept
// past stands in for it as a file.

// source is the feed of the real source, whichever is on show.
func (e *Engine) source() *feed { return cmp.Or(e.live, e.feed) }

// keepPast takes in the samples up to a position, unless they are a file's.
func (e *Engine) keepPast(end int64) {
	if f := e.feed; !f.isFile() {
		e.past.CatchUp(f.Tape, f.From, end, f.Info.Rate)
	}
}

// review goes over to the kept past, at its end, if that holds a frame.
func (e *Engine) review() {
	f := e.feed
	if f.relay == nil || f.err != nil || e.past.End()-e.past.Start() < int64(f.Settings.Size) {
		return
	}
	request := e.request(f.Info)
	request.Channel, request.Start, request.Duration = 1, f.Seconds(e.past.Start()), 0
	kept, err := newFeed(e.past.Source(f.Info), request)
	if err != nil {
		e.tell(err.Error(), true)
		return
	}
	kept.centre, kept.Streams = float64(kept.To), f.Streams
	e.live, e.feed = f, kept
	e.changeRecording()
}

// goLive goes back to a source that has not ended.
func (e *Engine) goLive() {
	if e.live != nil && !e.hasEnded() {
		e.feed, e.live = e.live, nil
		e.stopHearing()
		e.changeRecording()
	}
}

// hasEnded reports whether the past on show is that of a pipe that is over.
func (e *Engine) hasEnded() bool { return e.live != nil && e.live.Tape.End() >= e.live.To }

// isFrozen reports whether the past on show is that of a source that can go on.
func (e *Engine) isFrozen() bool { return e.live != nil && !e.hasEnded() }

func (e *Engine) changeRecording() {
	e.scans.stop()
	e.recordings++
}

// SaveSound saves a stretch as a WAV in the working folder; the zero value is all of the kept past.
type SaveSound struct{ Stretch }

func (c SaveSound) apply(e *Engine) {
	r, from, to := e.recording(), e.past.Start(), e.past.End()
	if c.Stretch != (Stretch{}) {
		from, to = e.feed.SampleAt(max(c.From, r.first)), e.feed.SampleAt(min(c.To, r.last))
	}
	if to <= from {
		e.tell("there is no sound to save yet", false)
		return
	}
	scale, loss := e.source().Scale(), ""
	if scale.Unit != "" {
		loss = ", which has no unit: its full scale is 1 " + scale.UnitName()
	}
	length := scale.Duration(e.feed.Seconds(to - from))
	e.tell("saving "+length+"…", false)
	e.background(func() {
		var name string
		src, err := r.open()
		if err == nil {
			name, err = report.SaveWAV(e.closing, report.NewStem(), src, from, to)
			_ = src.Close() // it was only read
		}
		e.Send(news(func(e *Engine) {
			if err != nil {
				e.tell("saving into the working folder failed: "+err.Error(), true)
			} else {
				e.tell("saved "+length+" as "+name+loss, false)
			}
		}))
	})
}

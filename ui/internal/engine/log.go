package engine

import (
	"cmp"
	"context"

	"finetone/ui/internal/measure"
)

// soundLog is what a source without an end has held, and when. It begins with the kept past when it
// is first looked at, and from then on is given every sample, whichever view is open.
type soundLog struct {
	log    *measure.Log // nil until it has begun; it is a background task's while that is busy
	alive  context.Context
	cancel context.CancelFunc
	busy   bool
	given  int64 // the position up to which it has been given samples
	summed int64 // and that up to which they are on show
	shown  *Digest
}

// logEvery is how many seconds of samples it is given at once.
const logEvery = 1.0

func (l *soundLog) stop() {
	if l.cancel != nil {
		l.cancel()
	}
	*l = soundLog{}
}

// keepLog carries the log on, and returns it as far as it was last summed up. That is done only
// while it is wanted. More samples are to come if the source is flowing.
func (e *Engine) keepLog(wanted, flowing bool) *Digest {
	l, f, kept := &e.log, e.feed, e.past
	if sought := kept.End() < l.given || f.relay == nil && kept.Start() > l.given; sought {
		l.stop()
	}
	if l.log == nil && wanted && kept.End() > kept.Start() {
		l.log, l.given, l.summed = measure.NewLog(f.Input, kept.Start()), kept.Start(), kept.Start()
		l.alive, l.cancel = context.WithCancel(e.closing)
	}
	behind := f.Seconds(kept.End() - l.given)
	if wanted {
		behind = f.Seconds(kept.End() - l.summed)
	}
	if l.log != nil && !l.busy && (behind >= logEvery || behind > 0 && wanted && !flowing) {
		log, alive, from, settings := l.log, l.alive, l.given, f.Settings
		l.busy, l.given = true, kept.End()
		e.background(func() {
			for samples, broken := range kept.Since(from) {
				if alive.Err() != nil {
					return
				}
				log.Add(samples, broken)
			}
			var digest *Digest
			if wanted {
				summary := log.Summary()
				digest = &Digest{summary, Stretch{summary.Span.Start, summary.Span.End}, settings, 1}
			}
			e.Send(news(func(*Engine) {
				if l.busy = l.busy && l.log != log; l.log == log && wanted {
					l.shown, l.summed = digest, kept.End()
				}
			}))
		})
	}
	return cmp.Or(l.shown, &Digest{})
}

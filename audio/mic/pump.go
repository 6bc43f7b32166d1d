package mic

import (
	"errors"
	"fmt"
	"time"

	"finetone/audio"
)

var errDry = errors.New("it stopped sending samples")

// watch notices a stream that has run dry. It counts polls, so that time spent suspended is not a stall.
type watch struct {
	dryPolls  int
	flowing   bool // the stream has given samples
	restarted bool // and it took the place of one that ran dry
}

// How long a stream may give nothing. A server may be late and lose nothing, which a card
// cannot. Some devices are slow to start.
const (
	cardPatience   = 500 * time.Millisecond
	serverPatience = 2 * time.Second
	startPatience  = 3 * time.Second
)

func (w watch) patience(d delivery) time.Duration {
	switch {
	case !w.flowing && !w.restarted:
		return startPatience
	case d.queued || !w.flowing:
		return serverPatience
	}
	return cardPatience
}

// pump passes on what the stream has ready. If the reader is far behind it takes
// nothing, and leaves the ring to overflow.
func (o *owner) pump() {
	s := o.active
	if len(s.chunks) > cap(s.chunks)/2 {
		return
	}
	blocks, err := o.stream.read()
	o.watch.dryPolls++
	if len(blocks) > 0 {
		blocks[0].overflow = blocks[0].overflow || o.watch.restarted
		o.watch = watch{flowing: true}
	}
	s.send(s.timeline.add(blocks))
	if err == nil && time.Duration(o.watch.dryPolls)*pollEvery > o.watch.patience(s.delivery) {
		err = errDry
	}
	if err != nil {
		o.restart(err)
	}
}

// restart replaces a stream that has failed, once. After an overrun PortAudio leaves some of
// ALSA's devices stopped, with nothing wrong with them.
func (o *owner) restart(why error) {
	if !o.watch.restarted {
		o.active.trouble.Store(&why)
		o.closeStream()
		o.watch = watch{restarted: true}
		if o.reopen() == nil {
			o.active.trouble.Store(nil)
			return
		}
	}
	o.end(fmt.Errorf("%w: %w", ErrLost, why))
}

// send queues runs for the reader and never waits. Without any, an idle reader gets a sign of life.
func (s *source) send(runs []run) {
	if len(runs) == 0 && len(s.chunks) == 0 {
		s.chunks <- chunk{}
	}
	for _, r := range runs {
		if r.broken {
			s.gap = gapOf(r.lost, s.info.Rate)
		}
		select {
		case s.chunks <- chunk{r.values, s.gap, r.earliest}:
			s.gap = nil
		default:
			s.gap = &audio.Warning{Text: lostUncounted, Gap: true}
		}
	}
}

// longestFill is the most seconds of silence that stand in for lost samples. More, as after
// a night spent suspended, would keep a reader from the present.
const longestFill = 600

const (
	lostCounted   = "lost samples; the frames that span the gap are flagged"
	lostUncounted = lostCounted + ", and later times leave it out"
)

func gapOf(lost int64, rate float64) *audio.Warning {
	if float64(lost) > longestFill*rate {
		return &audio.Warning{Text: lostUncounted, Gap: true}
	}
	return &audio.Warning{Text: lostCounted, Gap: true, Filled: lost}
}

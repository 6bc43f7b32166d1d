package engine

import (
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"finetone/audio"
)

// relay reads a device or a pipe in a goroutine of its own, and is a source that
// never waits. That keeps the engine answering while the source is silent, and the
// source drained while the engine is busy.
type relay struct {
	audio.Source
	info    audio.Info
	chunks  chan relayed
	arrived chan struct{} // signalled when a device has sent something; nil for a pipe
	resumed chan struct{}
	closed  chan struct{}
	paused  atomic.Bool

	rest []float64
	err  error
}

type relayed struct {
	samples []float64
	err     error
}

const (
	// relayQueue is how many reads may wait for the engine: some seconds' worth.
	relayQueue = 512

	// Above radioRate, in Hz, every read is large, and radioQueue of them are 8 MB.
	radioRate, radioQueue = 1e6, 64

	// maxSpeed is how much faster than real time a source may go. It makes a file in a
	// pipe play, yet lets a device whose clock is fast keep up.
	maxSpeed = 1.01
)

// newRelay gives nothing until its pump runs.
func newRelay(src audio.Source) *relay {
	r := &relay{
		Source: src, info: src.Info(), chunks: make(chan relayed, relayQueue),
		resumed: make(chan struct{}, 1), closed: make(chan struct{}),
	}
	if r.info.Rate > radioRate {
		r.chunks = make(chan relayed, radioQueue)
	}
	if r.info.Live {
		r.arrived = make(chan struct{}, 1)
	}
	return r
}

func (r *relay) pause(paused bool) {
	if r.paused.Swap(paused) && !paused {
		nudge(r.resumed)
	}
}

// nudge signals on a channel with room for one, and never waits.
func nudge(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// pump reads until the source ends or the relay is closed. The samples up to position
// unpaced come without delay.
func (r *relay) pump(unpaced int64) {
	// A pipe is paced a frame at a time, and a device gives all that it has.
	perRead := r.info.Rate / FramesPerSecond
	if r.info.Live {
		perRead *= 4
	}
	buffer := make([]float64, r.info.Channels*min(max(int(perRead), 1), 1<<14))
	began, position := time.Now(), -unpaced
	var waited time.Duration // for the source
	dropped := false
	for {
		// A pipe that keeps us waiting is being recorded, and must be drained through a
		// pause. One that does not is a file, and can wait.
		recording := r.info.Live || waited > time.Since(began)/2
		rester, rests := r.Source.(audio.Rester)
		if r.paused.Load() && (rests || !recording) {
			from := time.Now()
			if rests {
				rester.Rest()
			}
			r.awaitResume()
			began = began.Add(time.Since(from))
		}
		if !r.sleepUntil(began.Add(dueAfter(position, r.info.Rate))) {
			return
		}
		asked := time.Now()
		n, err := r.Source.Read(buffer)
		waited += time.Since(asked)
		position += int64(n)
		_, passing := errors.AsType[*audio.Warning](err)
		if r.paused.Load() && recording && (err == nil || passing) {
			dropped = true
			continue
		}
		if dropped && !r.send(relayed{err: &audio.Warning{Gap: true}}) {
			return
		}
		dropped = false
		if !r.send(relayed{slices.Clone(buffer[:n*r.info.Channels]), err}) || err != nil && !passing {
			return
		}
	}
}

// dueAfter is how long after the start a source may give the sample at a position.
func dueAfter(position int64, rate float64) time.Duration {
	return time.Duration(float64(position) / rate / maxSpeed * float64(time.Second))
}

// awaitResume also returns once the relay is closed.
func (r *relay) awaitResume() {
	for r.paused.Load() {
		select {
		case <-r.closed:
			return
		case <-r.resumed:
		}
	}
}

// sleepUntil and send report false once the relay is closed.
func (r *relay) sleepUntil(due time.Time) bool {
	wait := time.Until(due)
	if wait <= 0 {
		select {
		case <-r.closed:
			return false
		default:
			return true
		}
	}
	select {
	case <-r.closed:
		return false
	case <-time.After(wait):
		return true
	}
}

func (r *relay) send(chunk relayed) bool {
	select {
	case <-r.closed:
		return false
	case r.chunks <- chunk:
		nudge(r.arrived)
		return true
	}
}

func (r *relay) Info() audio.Info { return r.info }

// Read returns 0 and nil when nothing has arrived.
func (r *relay) Read(dst []float64) (int, error) {
	if len(r.rest) == 0 && r.err == nil {
		select {
		case chunk := <-r.chunks:
			if _, passing := errors.AsType[*audio.Warning](chunk.err); passing {
				return 0, chunk.err
			}
			r.rest, r.err = chunk.samples, chunk.err
		default:
		}
	}
	n := min(len(dst), len(r.rest)) / r.info.Channels
	r.rest = r.rest[copy(dst, r.rest[:n*r.info.Channels]):]
	return n, r.err
}

func (r *relay) Close() error {
	close(r.closed)
	return r.Source.Close()
}

package ui

import (
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"finetone/audio"
)

// relay reads a device or a pipe in a goroutine of its own, and is a source that
// never waits. That keeps the worker answering while the source is silent, and the
// source drained while the worker is busy.
type relay struct {
	audio.Source
	info   audio.Info
	chunks chan relayed
	closed chan struct{}
	paused atomic.Bool

	rest []float64
	err  error
}

type relayed struct {
	samples []float64
	err     error
}

const (
	// relayQueue is how many reads may wait for the worker: some seconds' worth.
	relayQueue = 512

	// maxSpeed is how much faster than real time a source may go. It makes a file in a
	// pipe play, yet lets a device whose clock is fast keep up.
	maxSpeed = 1.01
)

// newRelay starts reading. The first samples, up to position hurry, are not paced.
func newRelay(src audio.Source, hurry int64) *relay {
	r := &relay{Source: src, info: src.Info(), chunks: make(chan relayed, relayQueue), closed: make(chan struct{})}
	go r.pump(hurry)
	return r
}

func (r *relay) pump(hurry int64) {
	buffer := make([]float64, r.info.Channels*min(max(int(r.info.Rate/framesPerSecond), 1), 1<<14))
	began, position := time.Now(), -hurry
	var waited time.Duration // for the source
	dropped := false
	for {
		// A pipe that keeps us waiting is being recorded, and must be drained through a
		// pause. One that does not is a file, and can wait.
		live := r.info.Live || waited > time.Since(began)/2
		due := began.Add(time.Duration(float64(position) / r.info.Rate / maxSpeed * float64(time.Second)))
		if r.paused.Load() && !live {
			const nap = 100 * time.Millisecond
			due, began = time.Now().Add(nap), began.Add(nap)
			if r.sleepUntil(due) {
				continue
			}
		}
		if !r.sleepUntil(due) {
			return
		}
		asked := time.Now()
		n, err := r.Source.Read(buffer)
		waited += time.Since(asked)
		position += int64(n)
		_, passing := errors.AsType[*audio.Warning](err)
		if r.paused.Load() && live && (err == nil || passing) {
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

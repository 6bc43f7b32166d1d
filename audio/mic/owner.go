package mic

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"

	"finetone/audio"
)

// pollEvery is how often the stream's ring is emptied. The polls fall on whole multiples
// of it by the clock, so that a display can keep in step.
const pollEvery = time.Second / 30

var errStuck = errors.New("the audio system does not answer")

// owner is the one goroutine that calls the system, which is not safe across several.
type owner struct {
	system system
	jobs   chan func()
	start  sync.Once

	// How long callers wait for a job, and a reader for any sign of life from the goroutine.
	jobPatience, patience time.Duration

	// Only the goroutine touches these.
	last    identity // of the device last opened
	speaker *speaker // nil unless one is open
	active  *source
	stream  stream // nil without an active source, and while it rests
	watch   watch  // over the stream
}

func newOwner(s system) *owner {
	return &owner{
		system: s, jobs: make(chan func()),
		jobPatience: 8 * time.Second, patience: 1200 * time.Millisecond,
	}
}

func (o *owner) run() {
	// Windows' audio interfaces belong to the thread that made them, and glibc would keep
	// megabytes of freed buffers for every thread that has opened a stream.
	runtime.LockOSThread()
	poll := time.NewTimer(0)
	for {
		if o.stream == nil {
			poll.Stop()
			(<-o.jobs)()
			continue
		}
		poll.Reset(time.Until(time.Now().Truncate(pollEvery).Add(pollEvery)))
		select {
		case job := <-o.jobs:
			job()
		case <-o.active.closed:
			o.end(ErrLost)
		case <-poll.C:
			o.pump()
		}
	}
}

// do runs job on the goroutine and returns its error, or gives up waiting.
func (o *owner) do(job func() error) error {
	o.start.Do(func() { go o.run() })
	done, timeout := make(chan error, 1), time.After(o.jobPatience)
	select {
	case o.jobs <- func() { done <- job() }:
	case <-timeout:
		return errStuck
	}
	select {
	case err := <-done:
		return err
	case <-timeout:
		return errStuck
	}
}

// end tells the active source why it is over, before closing a stream that may hang.
func (o *owner) end(why error) {
	if o.active != nil {
		o.active.err = why
		close(o.active.chunks)
		o.active = nil
	}
	o.closeStream()
}

func (o *owner) closeStream() {
	if o.stream != nil {
		o.stream.close()
		o.stream = nil
	}
}

// rescan closes the stream, lists the devices afresh and lets use have them. Unless
// use opened another device, the active one is then opened again if it is not resting.
func (o *owner) rescan(use func([]Device) error) error {
	o.closeStream()
	if s := o.speaker; s != nil {
		s.output.stop()
		defer func() {
			// If it does not start again as it was, its writer learns that it has stopped.
			if rate, _, err := s.output.start(s.rate); err == nil && rate != s.rate {
				s.output.stop()
			}
		}()
	}
	devices, err := o.system.scan()
	if err == nil {
		err = use(devices)
	}
	if s := o.active; s != nil && !s.stopped && o.stream == nil {
		d, failure := o.last.among(devices)
		if failure == nil {
			s.device = d
			failure = o.reopen()
		}
		o.watch, s.timeline = watch{}, newTimeline(s.info, s.delivery)
		s.gap = cmp.Or(s.gap, &audio.Warning{Gap: true})
		if failure != nil {
			o.end(fmt.Errorf("%w: %w", ErrLost, failure))
		}
	}
	return err
}

// reopen gives the active source a new stream like its last.
func (o *owner) reopen() (err error) {
	s := o.active
	o.stream, err = o.system.open(s.device, s.info.Channels, s.askedRate)
	if err == nil && o.stream.rate() != s.info.Rate {
		return errors.New("its rate changed")
	}
	return err
}

// rest closes a source's stream, or opens it again.
func (o *owner) rest(s *source, stop bool) error {
	return o.do(func() error {
		if o.active != s {
			return nil // its reader will learn why from the queue
		}
		s.stopped = stop
		if stop {
			o.closeStream()
			return nil
		}
		return o.rescan(func([]Device) error { return nil })
	})
}

func (o *owner) devices() ([]Device, error) {
	found := make(chan []Device, 1)
	err := o.do(func() error {
		return o.rescan(func(devices []Device) error {
			found <- o.withSources(devices)
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	return <-found, nil
}

func (o *owner) open(options Options) (*source, error) {
	s := newSource(o)
	err := o.do(func() error {
		return o.rescan(func(devices []Device) error { return o.activate(s, devices, options) })
	})
	if err != nil {
		return nil, errors.Join(err, s.Close()) // in case the job ends well after all
	}
	return s, nil
}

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

// pollEvery is how often the stream is asked for samples. It is never asked to wait
// for them: on a lost device that can last for ever. The polls fall on whole multiples
// of it by the clock, so that a display can keep in step.
const pollEvery = time.Second / 30

var errStuck = errors.New("the audio system does not answer")

// owner is the one goroutine that calls the system, which is not safe across several.
type owner struct {
	system system
	jobs   chan func()
	start  sync.Once

	// How long callers wait for a job, for a device's first samples, and for later ones.
	jobPatience, startPatience, patience time.Duration

	// Only the goroutine touches these.
	last   identity // of the device last opened
	active *source
	stream stream // nil without an active source, and while it rests
}

func newOwner(s system) *owner {
	return &owner{
		system: s, jobs: make(chan func()),
		jobPatience: 8 * time.Second, startPatience: 4 * time.Second, patience: 1200 * time.Millisecond,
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

// pump passes on what the stream has ready. If the reader is far behind it takes
// nothing, and leaves it to the device to report an overflow.
func (o *owner) pump() {
	s := o.active
	if len(s.chunks) == cap(s.chunks) {
		return
	}
	samples, overflow, err := o.stream.read()
	if err != nil {
		o.end(fmt.Errorf("%w: %w", ErrLost, err))
		return
	}
	if overflow {
		s.gap = &overflowed
	}
	if len(samples) > 0 {
		s.chunks <- chunk{append([]float32(nil), samples...), s.gap}
		s.gap = nil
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
	devices, err := o.system.scan()
	if err == nil {
		err = use(devices)
	}
	if s := o.active; s != nil && !s.stopped && o.stream == nil {
		d, failure := o.last.among(devices)
		if failure == nil {
			o.stream, failure = o.system.open(d, s.info.Channels, s.askedRate)
		}
		if failure == nil && o.stream.rate() != s.info.Rate {
			failure = errors.New("its rate changed")
		}
		s.gap = cmp.Or(s.gap, &reopened)
		if failure != nil {
			o.end(fmt.Errorf("%w: %w", ErrLost, failure))
		}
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
			found <- devices
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	return <-found, nil
}

func (o *owner) open(options Options) (audio.Source, error) {
	s := newSource(o)
	err := o.do(func() error {
		return o.rescan(func(devices []Device) error { return o.activate(s, devices, options) })
	})
	if err != nil {
		return nil, errors.Join(err, s.Close()) // in case the job ends well after all
	}
	return s, nil
}

// activate opens the device that options mean, as the source s.
func (o *owner) activate(s *source, devices []Device, options Options) error {
	d, err := choose(devices, options.Device)
	if options.Device != "" && options.Device == o.last.name {
		d, err = o.last.among(devices)
	}
	if err != nil {
		return err
	}
	var firstErr error
	for _, rate := range ratesToTry(d, options.Rate) {
		for _, channels := range channelsToTry(d, min(options.Channel, d.Channels)) {
			stream, err := o.system.open(d, channels, rate)
			if err == nil {
				o.end(fmt.Errorf("%w: another was opened", ErrLost))
				s.describe(d, channels, rate, stream.rate(), options.Rate)
				o.active, o.stream, o.last = s, stream, identity{d.Name, devices}
				return nil
			}
			if firstErr == nil {
				firstErr = err
			}
		}
	}
	return fmt.Errorf("%s does not open (%w); is another program using it?", d.Name, firstErr)
}

package ui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"sync"
	"time"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/pitch"
)

const (
	reconnectEvery = time.Second

	// longestStep is the most that a file plays on at once, so that it waits through ctrl+z.
	longestStep = time.Second
)

// command is something for the worker to do, in its own goroutine.
type command func(*worker)

// worker owns the source and the analyzer.
type worker struct {
	snapshots chan *snapshot // holds the newest only; closed when the worker stops
	wake      chan struct{}
	opened    chan struct{} // closed once the first source is
	done      chan struct{}

	mu       sync.Mutex // guards the three below
	commands []command
	failed   error // why the worker stopped
	abort    func()

	// The rest is the goroutine's own.
	config    Config
	input     Input
	controls  controls
	feed      *feed
	sources   int
	notice    notice
	meter     meter
	thrift    *thrift
	overviews [2]overview // of the whole file, and of a part
	scans     sync.WaitGroup
	wanted    *wish     // a source to switch to
	stepped   time.Time // when the feed last advanced
	retried   time.Time // when a lost device was last looked for
	latest    *snapshot
	changed   bool // a command came since latest
}

func newWorker(c Config) *worker {
	return &worker{
		snapshots: make(chan *snapshot, 1), wake: make(chan struct{}, 1), opened: make(chan struct{}), done: make(chan struct{}),
		config: c, controls: c.controls(), changed: true,
	}
}

// open opens the first source.
func (w *worker) open() (err error) {
	if w.input, err = w.config.Open(); err != nil {
		return err
	}
	if err := w.attach(w.input.Source); err != nil {
		return errors.Join(err, w.input.Source.Close())
	}
	close(w.opened)
	return nil
}

func (c Config) controls() controls {
	return controls{settings: c.Settings, channel: c.Channel, view: c.View}
}

// send queues a command, and never waits.
func (w *worker) send(c command) {
	w.mu.Lock()
	w.commands = append(w.commands, c)
	w.mu.Unlock()
	nudge(w.wake)
}

// onPanic sets what restores the terminal if the worker panics.
func (w *worker) onPanic(abort func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.abort = abort
}

func (w *worker) failure() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.failed
}

// survive, when deferred, turns a panic into the viewer's error.
func (w *worker) survive() {
	if cause := recover(); cause != nil {
		w.mu.Lock()
		defer w.mu.Unlock()
		if w.failed = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack()); w.abort != nil {
			w.abort()
		}
	}
}

func (w *worker) run(ctx context.Context) {
	defer close(w.done)
	defer close(w.snapshots)
	defer w.survive()
	if err := w.open(); err != nil {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.failed = err
		return
	}
	defer w.close()
	w.loop(ctx)
}

// loop steps on every beat, and at once for a command. A device is polled on the beat,
// so its samples are given half a frame to arrive.
func (w *worker) loop(ctx context.Context) {
	timer, due := time.NewTimer(0), time.Now()
	for {
		select {
		case <-ctx.Done():
			return
		case <-w.feed.arrivals():
			if time.Now().Before(due) {
				continue
			}
		case <-timer.C:
		case <-w.wake:
		}
		began := time.Now()
		w.step(began)
		if w.idle() {
			timer.Stop()
			continue
		}
		// A slow frame is followed by a rest as long, which leaves the keys a core.
		due = beatAfter(time.Now().Add(time.Since(began)))
		wait := time.Until(due)
		if w.feed.arrivals() != nil {
			wait += frameTime / 2
		}
		timer.Reset(wait)
	}
}

func (w *worker) close() {
	w.stopOverviews()
	w.feed.close()
	w.scans.Wait()
	w.thrift.set(false)
}

// idle reports whether nothing can change until a command comes.
func (w *worker) idle() bool {
	s := w.latest.state
	return s == ended || s == tooShort || s == failed || w.controls.paused && s != lost
}

// step plays on, obeys what has come, and sends a snapshot if anything is new.
func (w *worker) step(now time.Time) {
	if w.latest != nil && !w.idle() {
		w.feed.advance(min(now.Sub(w.stepped), longestStep).Seconds(), w.keep(w.settings()))
	}
	w.stepped = now
	w.mu.Lock()
	commands := w.commands
	w.commands = nil
	w.mu.Unlock()
	for _, c := range commands {
		c(w)
		w.changed = true
	}
	if w.wanted != nil {
		w.grant()
	}
	if w.latest != nil && w.latest.state == lost && w.feed.err != nil && now.Sub(w.retried) >= reconnectEvery {
		w.reconnect()
	}
	s := w.observe()
	if s == nil {
		return
	}
	w.latest, w.changed = s, false
	select {
	case <-w.snapshots:
	default:
	}
	w.snapshots <- s
}

// settings is the controls' settings, for the source.
func (w *worker) settings() dsp.Settings {
	return w.controls.settings.For(w.feed.info.Rate, w.feed.last-w.feed.first)
}

// keep is how many samples a measurement looks back over.
func (w *worker) keep(s dsp.Settings) int {
	if w.controls.view == Tuner {
		return max(s.Size, pitch.History(s.Rate))
	}
	return s.Size
}

// observe returns nil if the latest snapshot still holds.
func (w *worker) observe() *snapshot {
	f, settings := w.feed, w.settings()
	w.thrift.set(!f.isFile() && settings.Size*settings.Pad <= lightSize)
	end := f.end(settings.Size, w.keep(settings))
	if fitted := w.settings(); fitted != settings { // the source turned out short
		settings, end = fitted, f.end(fitted.Size, w.keep(fitted))
	}
	available := f.available(end)
	s := &snapshot{
		source: w.sources, info: f.info, banner: w.input.Banner, state: running, trouble: f.err,
		settings: settings, hop: cmp.Or(w.config.Hop, settings.Size/4), seekable: f.relay == nil, file: f.isFile(),
		time:  max(f.seconds(f.first), (float64(end)-float64(settings.Size)/2)/settings.Rate),
		first: f.seconds(f.first), last: f.seconds(f.last),
		filled: min(1, float64(available)/float64(settings.Size)), level: math.Inf(-1),
	}
	s.channel, _ = f.tape.Channel()
	switch {
	case f.err != nil && f.info.Live:
		s.state = lost
	case f.err != nil:
		s.state = failed
	case end >= f.last && s.filled < 1:
		s.state = tooShort
	case end >= f.last:
		s.state = ended
	case s.filled < 1:
		s.state = filling
	}
	if old := w.latest; !w.changed && old.state == s.state && old.time == s.time && old.filled == s.filled {
		return nil
	}
	if recent := min(available, int64(settings.Rate/10)+1, 1<<15); f.err == nil && recent > 0 {
		s.level = levelOf(f.tape.Frame(end-recent, int(recent), 0).Samples)
	}
	if s.state == running || s.state == ended {
		history := int(min(available, int64(w.keep(settings))))
		w.measure(s, f.tape.Frame(end-int64(settings.Size), settings.Size, history))
	}
	w.keepOverviews(settings)
	if s.whole, s.part = w.overviews[0].survey, w.overviews[1].survey; !s.file && w.controls.view.spec().overall {
		s.whole = w.meter.recent.Survey()
	}
	s.notice = w.notice
	return s
}

func (w *worker) measure(s *snapshot, frame audio.Frame) {
	var err error
	if s.measurement, err = w.meter.measure(s.settings, w.controls, frame, w.input.Truth); err != nil {
		s.state, s.trouble = failed, err
	}
}

func levelOf(samples []float64) float64 {
	sum := 0.0
	for _, s := range samples {
		sum += s * s
	}
	return dsp.DBFS(sum / float64(len(samples)))
}

func (w *worker) tell(text string, bad bool) {
	w.notice, w.changed = notice{w.notice.serial + 1, text, bad}, true
}

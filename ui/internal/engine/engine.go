// Package engine is the viewer's background goroutine, which owns the source and the
// analyzer. It takes commands, and gives snapshots that nothing changes afterwards. The
// newest snapshot wins, so a slow terminal never delays capture.
package engine

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"finetone/audio"
	"finetone/dsp/pitch"
	"finetone/ui/internal/past"
)

// Input is a source to show.
type Input struct {
	Source audio.Source // the engine closes it
	Truth  []audio.Tone // the tones of a generated Source
	Banner string       // why the Source is not the one that the user expected
}

// Config is what an engine starts with.
type Config struct {
	// Open is called once, in the background, since a device or a pipe may keep it waiting.
	Open func() (Input, error)

	Controls        Controls
	Start, Duration float64 // seconds, of the first source; a Duration of 0 is all
	Hop             int     // samples; 0 is the default
	Reference       float64 // Hz; the tone to select at first, or 0

	Guide pitch.Guide // what the player means to tune

	// OpenFile also opens a playing file a second time, to scan it.
	OpenFile   func(path string) (audio.Source, error)
	OpenDevice func(name string) (audio.Source, error)

	// OpenOutput opens what plays sound, at a rate if it can. With Hear it does so from the start.
	OpenOutput func(rate float64) (audio.Sink, error)
	Hear       bool

	// OnLoad, if set, is told at every step whether the work is light, and at the end that it is not.
	OnLoad func(light bool)
}

const (
	reconnectEvery = time.Second

	// longestStep is the most that a file plays on at once, so that it waits through ctrl+z.
	longestStep = time.Second

	// lightSize is the largest padded frame that counts as light work.
	lightSize = 1 << 16
)

// Engine measures a source as it plays. Send, OnPanic, Failure and the channels are for
// any goroutine. Open, Step and Close are for the one that drives it, which Run is.
type Engine struct {
	snapshots chan *Snapshot
	wake      chan struct{}
	opened    chan struct{}
	done      chan struct{}

	mu       sync.Mutex // guards the three below
	commands []Command
	failed   error // why the engine stopped
	abort    func()

	// The rest is the goroutine's own.
	config     Config
	input      Input
	controls   Controls
	feed       *feed
	sources    int
	notice     Notice
	meter      meter
	live       *feed // the source's own, while feed is of its past
	past       past.Past
	recordings int // counts the times that there was other sound to go through
	scans      scans
	log        soundLog
	hearing    hearing
	methods    methods
	workers    sync.WaitGroup
	closing    context.Context // done once the engine is closed
	close      context.CancelFunc
	switchTo   *sourceRequest // nil unless another source has been asked for
	stepped    time.Time      // when the feed last advanced
	retried    time.Time      // when a lost device was last looked for
	latest     *Snapshot
	changed    bool // a command came since latest
}

// New returns an engine that has not opened its source yet.
func New(c Config) *Engine {
	if c.OnLoad == nil {
		c.OnLoad = func(bool) {}
	}
	closing, cancel := context.WithCancel(context.Background())
	return &Engine{
		closing: closing, close: cancel,
		snapshots: make(chan *Snapshot, 1), wake: make(chan struct{}, 1), opened: make(chan struct{}), done: make(chan struct{}),
		config: c, controls: c.Controls, changed: true,
	}
}

// Snapshots holds the newest snapshot only, and is closed when Run returns.
func (e *Engine) Snapshots() <-chan *Snapshot { return e.snapshots }

// Opened is closed once the first source is open.
func (e *Engine) Opened() <-chan struct{} { return e.opened }

// Done is closed when Run has returned.
func (e *Engine) Done() <-chan struct{} { return e.done }

// Send queues a command, and never waits.
func (e *Engine) Send(c Command) {
	e.mu.Lock()
	e.commands = append(e.commands, c)
	e.mu.Unlock()
	nudge(e.wake)
}

// OnPanic sets what restores the terminal if the engine panics.
func (e *Engine) OnPanic(abort func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.abort = abort
}

// Failure is why the engine stopped by itself, or nil.
func (e *Engine) Failure() error {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.failed
}

// recoverAsFailure, when deferred, turns a panic into the engine's failure.
func (e *Engine) recoverAsFailure() {
	cause := recover()
	if cause == nil {
		return
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	e.failed = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
	if e.abort != nil {
		e.abort()
	}
}

// Run opens the source and steps in real time until ctx is done.
func (e *Engine) Run(ctx context.Context) {
	defer close(e.done)
	defer close(e.snapshots)
	defer e.recoverAsFailure()
	if err := e.Open(); err != nil {
		e.mu.Lock()
		defer e.mu.Unlock()
		e.failed = err
		return
	}
	defer e.Close()
	e.loop(ctx)
}

// loop steps on every beat, and at once for a command. A device is polled on the beat,
// so its samples are given half a frame to arrive.
func (e *Engine) loop(ctx context.Context) {
	timer, due := time.NewTimer(0), time.Now()
	for {
		select {
		case <-ctx.Done():
			return
		case <-e.feed.arrivals():
			if time.Now().Before(due) {
				continue
			}
		case <-timer.C:
		case <-e.wake:
		}
		began := time.Now()
		e.Step(began)
		if e.Idle() {
			timer.Stop()
			continue
		}
		// A slow frame is followed by a rest as long, which leaves the keys a core.
		due = beatAfter(time.Now().Add(time.Since(began)))
		wait := time.Until(due)
		if e.feed.arrivals() != nil {
			wait += frameTime / 2
		}
		timer.Reset(wait)
	}
}

// Close lets go of the source, and waits for its work in the background to end.
func (e *Engine) Close() {
	e.close()
	e.stopHearing()
	e.release()
	e.workers.Wait()
	e.config.OnLoad(false)
}

// Idle reports whether nothing can change until a command comes.
func (e *Engine) Idle() bool {
	s := e.latest.State
	return s == Ended || s == TooShort || s == Failed || !e.isPlaying() && s != Lost
}

// Step plays on to a moment, obeys what has come, and sends a snapshot if anything is new.
func (e *Engine) Step(now time.Time) {
	if e.latest != nil && !e.Idle() && !e.followSound() {
		e.feed.advance(min(now.Sub(e.stepped), longestStep).Seconds(), e.lookBack(), e.keepPast)
	}
	e.stepped = now
	e.mu.Lock()
	commands := e.commands
	e.commands = nil
	e.mu.Unlock()
	for _, c := range commands {
		c.apply(e)
		e.changed = true
	}
	if e.switchTo != nil {
		e.switchSource()
	}
	if e.latest != nil && e.latest.State == Lost && e.feed.err != nil && now.Sub(e.retried) >= reconnectEvery {
		e.reconnect()
	}
	if f := e.feed; f.relay != nil && f.Tape.End() >= f.To {
		e.review()
	}
	e.keepHearing()
	s := e.observe()
	if s == nil {
		return
	}
	e.latest, e.changed = s, false
	select {
	case <-e.snapshots:
	default:
	}
	e.snapshots <- s
}

func (e *Engine) tell(text string, bad bool) {
	e.notice, e.changed = Notice{e.notice.Serial + 1, text, bad}, true
}

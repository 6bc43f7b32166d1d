package engine

import (
	"context"
	"math"
	"time"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/measure"
)

// This file is work on a recording in the background. Each job has a goroutine and an opening of the
// recording of its own, so that it holds up neither playing nor seeking.

// recording is samples that can be read again and again: a file's, a signal's, or the kept past.
type recording struct {
	serial      int // it changes when the samples do
	open        func() (audio.Source, error)
	channel     audio.Channel
	first, last float64 // seconds; last may be +Inf
}

// recording is the source's, as of now.
func (e *Engine) recording() recording {
	f := e.feed
	r := recording{serial: e.recordings, channel: e.request(f.Info).Channel, first: f.Seconds(f.From), last: f.Seconds(f.To)}
	switch generator, generated := f.source.(*audio.Generator); {
	case generated:
		r.open = func() (audio.Source, error) { return generator.Clone(), nil }
	case f.isFile() && e.live == nil:
		open, path := e.config.OpenFile, f.Info.Name
		r.open = func() (audio.Source, error) { return open(path) }
	default:
		kept, info := e.past, f.Info
		r.open = func() (audio.Source, error) { return kept.Source(info), nil }
		r.channel, r.first, r.last = 1, f.Seconds(kept.Start()), f.Seconds(kept.End())
	}
	return r
}

// subject is what a job is about. When that changes, it starts again.
type subject struct {
	recording int
	stretch   Stretch // the zero value is all that was asked of the source
	settings  dsp.Settings
	channel   audio.Channel
	hop       int
	columns   int // of a survey
}

// subjectOf is a stretch of a recording with the settings in use. A part is of the channel in use,
// which it might not choose itself.
func (e *Engine) subjectOf(r recording, stretch Stretch) subject {
	s := subject{recording: r.serial, stretch: stretch, settings: e.controls.Settings, channel: r.channel, hop: e.config.Hop}
	if channel, settled := e.feed.Tape.Channel(); settled && r.channel == audio.Auto && stretch != (Stretch{}) {
		s.channel = channel
	}
	return s
}

// job is work whose Result is the zero value until it has anything to show.
type job[Result any] struct {
	subject subject
	cancel  context.CancelFunc
	running bool
	result  Result
}

// work makes a result of an input, and returns what it has even if it fails. It may show
// results on the way, as often as it likes: only some of them are made.
type work[Result any] func(ctx context.Context, in *measure.Input, show func(soFar func() Result)) (Result, measure.Totals, error)

// jobReports is how often a job shows how far it is.
const jobReports = 100 * time.Millisecond

func (j *job[Result]) stop() {
	if j.cancel != nil {
		j.cancel()
	}
	*j = job[Result]{}
}

// keep makes the job one about a subject, unless it is that already.
func (j *job[Result]) keep(e *Engine, r recording, s subject, do work[Result]) {
	if j.subject == s {
		return
	}
	j.stop()
	ctx, cancel := context.WithCancel(context.Background())
	j.subject, j.cancel, j.running = s, cancel, true
	publish := func(n news) {
		e.Send(news(func(e *Engine) {
			if ctx.Err() == nil {
				n(e)
			}
		}))
	}
	request := s.request(r)
	e.background(func() {
		shown := time.Now()
		result, end, err := run(ctx, r, request, do, func(soFar func() Result) {
			if time.Since(shown) > jobReports {
				partial := soFar()
				publish(func(*Engine) { j.result = partial })
				shown = time.Now()
			}
		})
		publish(func(e *Engine) {
			j.result, j.running = result, false
			if e.feed.isFile() {
				e.feed.To = min(e.feed.To, max(end, e.feed.From))
			}
			if err != nil {
				e.tell(e.feed.Info.Name+": "+err.Error(), true)
			}
		})
	})
}

func (s subject) request(r recording) measure.Request {
	from, to := r.first, r.last
	if s.stretch != (Stretch{}) {
		from, to = max(from, s.stretch.From), min(to, s.stretch.To)
	}
	request := measure.Request{Channel: s.channel, Start: from, Settings: s.settings, Hop: s.hop}
	if !math.IsInf(to, 1) {
		request.Duration = max(to-from, math.SmallestNonzeroFloat64)
	}
	return request
}

// background runs a function in a goroutine that Close waits for.
func (e *Engine) background(do func()) {
	e.workers.Go(func() {
		defer e.recoverAsFailure()
		do()
	})
}

// run does some work on a recording. end is where that ended, if sooner than expected, and otherwise Endless.
func run[Result any](ctx context.Context, r recording, request measure.Request, do work[Result], show func(func() Result)) (result Result, end int64, err error) {
	src, err := r.open()
	if err != nil {
		return result, measure.Endless, err
	}
	// Closing also ends a read that is under way, which for ffmpeg may be a long skip.
	closeIt := func() { _ = src.Close() } // it was only read
	defer closeIt()
	defer context.AfterFunc(ctx, closeIt)()
	in, err := measure.Prepare(src, request)
	if err != nil {
		return result, measure.Endless, err
	}
	result, read, err := do(ctx, in, show)
	if end := in.From + read.Samples; err == nil && end < in.To {
		return result, end, nil
	}
	return result, measure.Endless, err
}

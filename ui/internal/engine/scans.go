package engine

import (
	"cmp"
	"context"
	"time"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/survey"
)

// fileScan surveys a file in a goroutine of its own, on a second opening of the file, so
// that it holds up neither playing nor seeking.
type fileScan struct {
	subject scanSubject
	cancel  context.CancelFunc
	survey  *survey.Survey // nil until it has anything to show
}

// scanSubject is what a scan is of. When that changes, it starts again.
type scanSubject struct {
	path            string
	source          int
	settings        dsp.Settings
	channel         audio.Channel
	hop             int
	start, duration float64 // as in a request
	columns         int
}

const (
	scanColumns = 512 // more than a terminal has
	scanReports = 100 * time.Millisecond
)

// keepScans starts the scans that the view needs: of the whole file, and of the
// part that is zoomed into. A finished one is kept while another view shows.
func (e *Engine) keepScans() {
	f, zoom := e.feed, e.controls.Zoomed
	if !e.controls.Needs.Survey || !f.isFile() {
		return
	}
	r := e.request(f.Info)
	whole := scanSubject{f.Info.Name, e.sources, f.Settings, r.Channel, r.Hop, r.Start, r.Duration, max(scanColumns, e.controls.Columns)}
	e.scan(&e.whole, whole)
	part := scanSubject{}
	if zoom != (Stretch{}) {
		reach := f.Seconds(int64(f.Settings.Size/2 + 1))
		part = whole
		part.start = max(f.Seconds(f.From), zoom.From-reach)
		part.duration = min(f.Seconds(f.To), zoom.To+reach) - part.start
		if channel, settled := f.Tape.Channel(); settled {
			part.channel = channel
		}
	}
	e.scan(&e.part, part)
}

// scan makes s a scan of subject, or of nothing if that is the zero value.
func (e *Engine) scan(s *fileScan, subject scanSubject) {
	if s.subject == subject {
		return
	}
	if s.cancel != nil {
		s.cancel()
	}
	*s = fileScan{subject: subject}
	if subject == (scanSubject{}) {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.cancel = cancel
	open := e.config.OpenFile
	publish := func(news report) {
		e.Send(report(func(e *Engine) {
			if ctx.Err() == nil {
				news(e)
			}
		}))
	}
	e.scans.Go(func() {
		defer e.recoverAsFailure()
		all, length, err := subject.run(ctx, open, func(soFar *survey.Survey) { publish(func(*Engine) { s.survey = soFar }) })
		publish(func(e *Engine) {
			s.survey, e.feed.To = all, min(e.feed.To, max(length, e.feed.From))
			if err != nil {
				e.tell(subject.path+": "+err.Error(), true)
			}
		})
	})
}

func (e *Engine) stopScans() {
	e.scan(&e.whole, scanSubject{})
	e.scan(&e.part, scanSubject{})
}

// run reports as it goes, and always returns a survey that is done. length is where the file
// ended, if that was sooner than expected, and otherwise Endless.
func (s scanSubject) run(ctx context.Context, open func(string) (audio.Source, error), show func(*survey.Survey)) (all *survey.Survey, length int64, err error) {
	empty := &survey.Survey{Done: 1}
	src, err := open(s.path)
	if err != nil {
		return empty, measure.Endless, err
	}
	// Closing also ends a read that is under way, which for ffmpeg may be a long skip.
	closeIt := func() { _ = src.Close() } // it was only read
	defer closeIt()
	defer context.AfterFunc(ctx, closeIt)()
	in, err := measure.Prepare(src, measure.Request{Channel: s.channel, Start: s.start, Duration: s.duration, Settings: s.settings, Hop: s.hop})
	if err != nil {
		return empty, measure.Endless, err
	}
	shown := time.Now()
	all, read, err := in.Survey(ctx, s.columns, func(_ measure.Totals, soFar func() *survey.Survey) {
		if time.Since(shown) > scanReports {
			show(soFar())
			shown = time.Now()
		}
	})
	if end := in.From + read.Samples; err == nil && end < in.To {
		return all, end, nil
	}
	return cmp.Or(all, empty), measure.Endless, err
}

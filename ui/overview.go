package ui

import (
	"context"
	"errors"
	"io"
	"math"
	"time"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/survey"
)

// overview is a scan of a file in a goroutine of its own, on a second opening of the
// file, so that it holds up neither playing nor seeking.
type overview struct {
	subject scanSubject
	cancel  context.CancelFunc
	survey  *survey.Survey // nil until it has anything to show
}

// scanSubject is what a scan is of. When that changes, it starts again.
type scanSubject struct {
	path     string
	source   int
	settings dsp.Settings
	channel  audio.Channel
	from, to int64
}

const (
	scanColumns = 512 // more than a terminal has
	scanReports = 100 * time.Millisecond
)

// keepOverviews starts the scans that the view needs: of the whole file, and of the
// part that is zoomed into. A finished one is kept while another view shows.
func (w *worker) keepOverviews(s dsp.Settings) {
	f, zoom := w.feed, w.controls.zoomed
	if !w.controls.view.spec().overall || !f.isFile() {
		return
	}
	whole := scanSubject{f.info.Name, w.sources, s, w.controls.channel, f.first, f.last}
	if int(whole.channel) > f.info.Channels {
		whole.channel = audio.Auto
	}
	// Learning the file's true length, as the scan itself may, is no reason to start again.
	if old := w.overviews[0].subject; old.source == w.sources {
		whole.to = old.to
	}
	w.scan(&w.overviews[0], whole)
	part := scanSubject{}
	if zoom != (stretch{}) {
		part = whole
		part.from = max(f.first, int64(zoom.from*s.Rate)-int64(s.Size/2))
		part.to = min(f.last, int64(zoom.to*s.Rate)+int64(s.Size/2)+1)
		if channel, settled := f.tape.Channel(); settled {
			part.channel = channel
		}
	}
	w.scan(&w.overviews[1], part)
}

// scan makes o an overview of subject, or of nothing if that is the zero value.
func (w *worker) scan(o *overview, subject scanSubject) {
	if o.subject == subject {
		return
	}
	if o.cancel != nil {
		o.cancel()
	}
	if *o = (overview{subject: subject}); subject == (scanSubject{}) {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	o.cancel = cancel
	open := w.config.OpenFile
	w.scans.Go(func() {
		defer w.survive()
		err := subject.scan(ctx, open, func(s *survey.Survey, length int64) {
			w.send(func(w *worker) {
				if ctx.Err() != nil {
					return
				}
				if o.survey = s; s.Done == 1 && length < subject.to {
					w.feed.last = min(w.feed.last, max(length, w.feed.first))
				}
			})
		})
		if err != nil && ctx.Err() == nil {
			w.send(func(w *worker) { w.tell(subject.path+": "+err.Error(), true) })
		}
	})
}

func (w *worker) stopOverviews() {
	for i := range w.overviews {
		w.scan(&w.overviews[i], scanSubject{})
	}
}

// scan reports as it goes, with how far it has read, and always ends on a survey that is done.
func (s scanSubject) scan(ctx context.Context, open func(string) (audio.Source, error), report func(*survey.Survey, int64)) error {
	scan, err := survey.NewScan(s.settings, 0, s.from, s.to, scanColumns)
	if err != nil {
		return err
	}
	length := int64(math.MaxInt64)
	defer func() { report(scan.Finish(), length) }()
	src, err := open(s.path)
	if err != nil {
		return err
	}
	// Closing also ends a read that is under way, which for ffmpeg may be a long skip.
	closeIt := func() { _ = src.Close() } // it was only read
	defer closeIt()
	defer context.AfterFunc(ctx, closeIt)()
	tape, err := audio.NewTape(src, s.channel)
	if err != nil {
		return err
	}
	tape.StopAt(s.to)
	err = tape.MoveTo(s.from)
	framer, reported := audio.NewFramer(tape, s.settings.Size, scan.Hop, 0), time.Now()
	for batch := new(audio.Batch); err == nil && ctx.Err() == nil; {
		err = framer.Next(batch)
		for _, frame := range batch.Frames {
			scan.Add((float64(frame.Start)+float64(s.settings.Size)/2)/s.settings.Rate, frame.Samples, frame.Flags.Broken())
		}
		if time.Since(reported) > scanReports {
			report(scan.SoFar(), length)
			reported = time.Now()
		}
	}
	if errors.Is(err, io.EOF) {
		length, err = tape.End(), nil
	}
	return err
}

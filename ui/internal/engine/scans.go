package engine

import (
	"cmp"
	"context"

	"finetone/dsp"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/survey"
)

// This file is which jobs the view in hand needs. A finished one is kept while another view shows.

// scans are the jobs on the recording: on all of it, and on the part that is zoomed into or marked.
type scans struct {
	whole, part          job[*survey.Survey]
	outline, closer      job[*survey.Envelope]
	digest, markedDigest job[*Digest]
}

func (s *scans) stop() {
	s.whole.stop()
	s.part.stop()
	s.outline.stop()
	s.closer.stop()
	s.digest.stop()
	s.markedDigest.stop()
}

const (
	scanColumns    = 512  // more than a terminal has
	envelopeRanges = 2048 // more than it has dots
)

// Digest is a stretch summed up.
type Digest struct {
	measure.Summary
	Stretch
	Settings dsp.Settings // of the frames of its Power
	Done     float64      // the share of the work that is. Until it is 1, the tones are those of the start, if any
}

// Spacing is the Hz between the lines of its Power.
func (d *Digest) Spacing() float64 { return d.Settings.BinWidth() / float64(d.Settings.Pad) }

// SumsUpMarked reports whether a snapshot's digest is to be that of the marked stretch.
func (c Controls) SumsUpMarked(s *Snapshot) bool {
	keepsList := c.Visiting && c.Needs.Tones && s.File
	return c.Marked != Stretch{} && s.Seekable && !keepsList
}

// keepScans starts the jobs that the snapshot's view needs, and gives it what they have.
func (e *Engine) keepScans(s *Snapshot) {
	r, c, jobs := e.recording(), e.controls, &e.scans
	s.Kept = r.first
	if s.File {
		e.keepSurveys(r)
		e.keepEnvelopes(r)
		s.Whole, s.Part, s.Outline, s.Closer = jobs.whole.result, jobs.part.result, jobs.outline.result, jobs.closer.result
	}
	marked := c.SumsUpMarked(s)
	wanted := c.Needs.Tones || c.Needs.Mean && (marked || s.Rests)
	var logged *Digest
	if !s.File {
		logged = e.keepLog(wanted && !marked, s.State == Running && !c.Paused)
	}
	var digest *job[*Digest]
	switch {
	case !wanted:
	case marked:
		digest = &jobs.markedDigest
		digest.keep(e, r, e.subjectOf(r, c.Marked), digestOf(r, e.subjectOf(r, c.Marked)))
	case s.File:
		digest = &jobs.digest
		digest.keep(e, r, e.subjectOf(r, Stretch{}), digestOf(r, e.subjectOf(r, Stretch{})))
	default:
		s.Digest = logged
		s.Working = s.Digest.Done < 1
	}
	if digest != nil {
		s.Digest = cmp.Or(digest.result, &Digest{})
		s.Working = digest.running
	}
	if c.Marked == (Stretch{}) {
		jobs.markedDigest.stop()
	}
	s.Working = s.Working || c.Needs.Survey && (jobs.whole.running || jobs.part.running) || c.Needs.Wave && (jobs.outline.running || jobs.closer.running)
	e.keepMethod(s)
}

func (e *Engine) keepSurveys(r recording) {
	f, zoom := e.feed, e.controls.Zoomed
	if !e.controls.Needs.Survey {
		return
	}
	columns := max(scanColumns, e.controls.Columns)
	surveyed := func(stretch Stretch) subject {
		s := e.subjectOf(r, stretch)
		s.settings.Size, s.columns = f.SurveySettings().Size/f.Scale().PerSample(), columns
		return s
	}
	e.scans.whole.keep(e, r, surveyed(Stretch{}), surveyOf(columns))
	if zoom == (Stretch{}) {
		e.scans.part.stop()
		return
	}
	reach := f.Seconds(int64(f.SurveySettings().Size/2 + 1))
	e.scans.part.keep(e, r, surveyed(Stretch{zoom.From - reach, zoom.To + reach}), surveyOf(columns))
}

func surveyOf(columns int) work[*survey.Survey] {
	return func(ctx context.Context, in *measure.Input, show func(func() *survey.Survey)) (*survey.Survey, measure.Totals, error) {
		return in.Survey(ctx, columns, true, func(_ measure.Totals, soFar func() *survey.Survey) { show(soFar) })
	}
}

// keepEnvelopes outlines every file, for its timeline.
func (e *Engine) keepEnvelopes(r recording) {
	outlined := func(stretch Stretch) subject {
		s := e.subjectOf(r, stretch)
		s.settings, s.hop = dsp.DefaultSettings(0), 0 // small frames, since they only mark the progress
		return s
	}
	e.scans.outline.keep(e, r, outlined(Stretch{}), envelopeOf)
	if zoom := e.controls.Zoomed; e.controls.Needs.Wave && zoom != (Stretch{}) {
		e.scans.closer.keep(e, r, outlined(zoom), envelopeOf)
	} else {
		e.scans.closer.stop()
	}
}

func envelopeOf(ctx context.Context, in *measure.Input, show func(func() *survey.Envelope)) (*survey.Envelope, measure.Totals, error) {
	return in.Envelope(ctx, envelopeRanges, func(_ measure.Totals, soFar func() *survey.Envelope) { show(soFar) })
}

// foretaste is how many seconds of a long recording are summed up first, to have something to show.
const foretaste = 30

func digestOf(r recording, s subject) work[*Digest] {
	return func(ctx context.Context, in *measure.Input, show func(func() *Digest)) (*Digest, measure.Totals, error) {
		early := &Digest{}
		if start := in.Seconds(in.From); in.Seconds(in.To)-start > 10*foretaste {
			s.stretch = Stretch{start, start + foretaste}
			if first, _, err := run(ctx, r, s.request(r), summing(early), func(func() *Digest) {}); err == nil {
				early = first
			}
		}
		return summing(early)(ctx, in, show)
	}
}

// summing is the work of a digest. Meanwhile it shows another.
func summing(meanwhile *Digest) work[*Digest] {
	return func(ctx context.Context, in *measure.Input, show func(func() *Digest)) (*Digest, measure.Totals, error) {
		summary, err := measure.Summing{Power: true, Progress: func(read measure.Totals) {
			show(func() *Digest {
				partial := *meanwhile
				partial.Done = min(max(in.Share(read.Samples), 0), 0.99)
				return &partial
			})
		}}.Run(ctx, in)
		stretch := Stretch{in.Seconds(in.From), in.Seconds(in.From + summary.Samples)}
		return &Digest{summary, stretch, in.Settings, 1}, summary.Totals, err
	}
}

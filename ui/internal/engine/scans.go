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
	tracked, pictured    struct{ whole, part job[*survey.Survey] }
	outline, closer      job[*survey.Envelope]
	digest, markedDigest job[*Digest]
}

func (s *scans) stop() {
	s.tracked.whole.stop()
	s.tracked.part.stop()
	s.pictured.whole.stop()
	s.pictured.part.stop()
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
		e.keepSurveys(r, s)
		e.keepEnvelopes(r)
		s.Outline, s.Closer, s.Outlined = jobs.outline.result, jobs.closer.result, !jobs.outline.running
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
	s.Working = s.Working || c.Needs.Wave && (jobs.outline.running || jobs.closer.running)
	e.keepMethod(s)
}

// keepSurveys gives a snapshot those of the kind that its view needs.
func (e *Engine) keepSurveys(r recording, s *Snapshot) {
	f, c, jobs := e.feed, e.controls, &e.scans.tracked
	if !c.Needs.Survey {
		return
	}
	if c.Needs.Picture {
		jobs = &e.scans.pictured
	}
	columns := max(scanColumns, c.Columns)
	keep := func(j *job[*survey.Survey], stretch Stretch, seconds float64) {
		if c.Needs.Picture {
			s.Surveyed = f.SurveySettingsFor(seconds)
		}
		if reach := f.Seconds(int64(s.Surveyed.Size/2 + 1)); stretch != (Stretch{}) {
			stretch = Stretch{stretch.From - reach, stretch.To + reach}
		}
		about := e.subjectOf(r, stretch)
		about.settings.Size, about.columns = s.Surveyed.Size/f.Scale().PerSample(), columns
		j.keep(e, r, about, surveyOf(columns, !c.Needs.Picture))
	}
	keep(&jobs.whole, Stretch{}, r.last-r.first)
	if c.Zoomed == (Stretch{}) {
		jobs.part.stop()
	} else {
		keep(&jobs.part, c.Zoomed, c.Zoomed.To-c.Zoomed.From)
	}
	s.Whole, s.Part, s.Working = jobs.whole.result, jobs.part.result, jobs.whole.running || jobs.part.running
}

func surveyOf(columns int, tracked bool) work[*survey.Survey] {
	return func(ctx context.Context, in *measure.Input, show func(func() *survey.Survey)) (*survey.Survey, measure.Totals, error) {
		return in.Survey(ctx, columns, tracked, func(_ measure.Totals, soFar func() *survey.Survey) { show(soFar) })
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

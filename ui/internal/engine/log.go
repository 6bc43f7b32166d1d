package engine

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/track"
	"finetone/ui/internal/past"
)

// toneLog is what a source without an end has held, and when. Its latest seconds are summed up
// again and again, and the tones that have ended are then entered for good.
type toneLog struct {
	job     job[*Digest]
	taken   *Digest      // the last of the job's results to be entered
	settled []track.Tone // they ended before from, or glided through it
	open    []track.Tone // as the last summary had them
	from    float64      // where the next summary starts, in seconds
	shown   *Digest
}

const (
	logEvery = 1.0 // seconds

	// A summary grows to logSpan seconds, and the next then begins logOverlap before its end.
	logSpan, logOverlap = 8.0, 2.0
)

// keepLog is the log as far as it has got. now is the time of the latest sample, and more are
// to come if it is flowing.
func (e *Engine) keepLog(r recording, now float64, flowing bool) *Digest {
	l := &e.log
	last := l.job.subject
	if now < last.stretch.To { // a signal has been sought
		l.job.stop()
		*l = toneLog{}
	}
	if d := l.job.result; d != nil && d.Done == 1 && d != l.taken {
		l.enter(d)
	}
	if unread := now - l.job.subject.stretch.To; !l.job.running && (unread >= logEvery || unread > 0 && !flowing) {
		from := max(l.from, r.first, now-past.Seconds)
		l.job.keep(e, r, e.subjectOf(r, Stretch{from, now}), summing(false, &Digest{}))
	}
	return cmp.Or(l.shown, &Digest{})
}

func (l *toneLog) enter(d *Digest) {
	const atOnce, alike = 0.3, 0.005 // seconds; of the frequency
	// The latest seconds of such a tone do not tell of the rest, so it has a row for each summary.
	glides := func(t track.Tone) bool { return math.Abs(t.To-t.From) > alike*t.Freq }
	tones := slices.Clone(d.Tones)
	for i := range tones {
		t := &tones[i]
		// What was sounding when this summary began is older than it knows.
		before := slices.IndexFunc(l.open, func(old track.Tone) bool {
			return t.Start < d.From+atOnce && old.Start < t.Start && old.End > t.Start && math.Abs(old.Freq-t.Freq) < alike*t.Freq+2*old.Spread
		})
		if before >= 0 && !glides(*t) {
			t.Start = l.open[before].Start
		}
	}
	l.taken, l.open = d, tones
	shown := *d
	shown.Tones = joinedTones(l.settled, tones)
	if l.shown != nil {
		shown.From = l.shown.From
	}
	l.shown = &shown
	if d.To-d.From >= logSpan {
		l.from = d.To - logOverlap
		ended := keptTones(tones, func(_ int, t track.Tone) bool { return t.End <= l.from || glides(t) && t.Start < l.from })
		l.settled = joinedTones(l.settled, ended)
		surplus := len(l.settled) - track.MaxTones
		l.settled = keptTones(l.settled, func(i int, _ track.Tone) bool { return i >= surplus })
	}
}

// joinedTones is one list after another, with the ranks by which harmonics name their note put right.
func joinedTones(first, second []track.Tone) []track.Tone {
	all := slices.Concat(first, second)
	for i := len(first); i < len(all); i++ {
		if all[i].HarmonicOf > 0 {
			all[i].HarmonicOf += len(first)
		}
	}
	return all
}

// keptTones is those of some tones that pass a test. A harmonic whose note does not is left on its own.
func keptTones(tones []track.Tone, keep func(index int, t track.Tone) bool) (kept []track.Tone) {
	ranks := make([]int, len(tones)+1)
	for i, t := range tones {
		if keep(i, t) {
			kept = append(kept, t)
			ranks[i+1] = len(kept)
		}
	}
	for i := range kept {
		t := &kept[i]
		t.HarmonicOf = ranks[t.HarmonicOf]
		if t.HarmonicOf == 0 {
			t.Harmonic = 0
		}
	}
	return kept
}

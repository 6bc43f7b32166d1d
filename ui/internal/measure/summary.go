package measure

import (
	"context"
	"slices"

	"finetone/audio"
	"finetone/dsp/pitch"
	"finetone/dsp/track"
)

// Summary is all that one input held.
type Summary struct {
	Totals
	Flags audio.Flags // of any frame
	Tones []track.Tone
	Pitch pitch.Reading

	// Power is the mean of the unbroken frames' squared amplitudes, if it was asked for.
	Power []float64
}

// Summing is a pass over an input that sums it up.
type Summing struct {
	Tuning   *pitch.Tuning // to find the main note in; nil for no note
	Power    bool          // take the mean spectrum too
	Progress func(Totals)
}

type summedBatch struct {
	frames     []Frame
	power, sum []float64
}

// Run sums up what was read, even if the input then failed or ctx was done.
func (s Summing) Run(ctx context.Context, in *Input) (summary Summary, err error) {
	tracker := track.NewTracker(in.Settings, in.Hop(), in.Seconds(in.From))
	l := loop[summedBatch]{Input: in, hop: in.Hop()}
	var notes *pitch.Tally
	if s.Tuning != nil {
		notes, l.history = pitch.NewTally(*s.Tuning, in.Info.Rate, in.Hop()), pitch.History(in.Info.Rate)
	}
	l.work = func(w *worker, frames []audio.Frame, b *summedBatch) {
		b.frames, b.sum = slices.Grow(b.frames[:0], len(frames))[:len(frames)], b.sum[:0]
		for i, frame := range frames {
			in.Analyze(&b.frames[i], w.analyzer, frame)
			if notes != nil {
				b.frames[i].Pitch = w.detector.Hear(frame.Past, frame.End())
			}
			if s.Power && !frame.Flags.Broken() {
				b.power = w.analyzer.Spectrum(b.power[:0])
				b.sum = addTo(b.sum, b.power)
			}
		}
	}
	var follower pitch.Follower
	unbroken := 0.0
	l.consume = func(_ []audio.Frame, b *summedBatch, read Totals) error {
		for i := range b.frames {
			f := &b.frames[i]
			summary.Flags |= f.Flags
			if !f.Flags.Broken() {
				tracker.Add(f.Time, &f.Reading)
				unbroken++
			}
			if notes != nil {
				f.Pitch = follower.Next(f.Time, f.Pitch)
				notes.Add(&f.Pitch)
			}
		}
		summary.Power = addTo(summary.Power, b.sum)
		s.Progress(read)
		return nil
	}
	summary.Totals, err = l.run(ctx)
	summary.Tones = tracker.Tones(in.Seconds(in.From + summary.Samples))
	if notes != nil {
		summary.Pitch = notes.Main()
	}
	if s.Power && unbroken == 0 {
		summary.Power = make([]float64, in.Settings.Size*in.Settings.Pad/2+1)
	}
	for i := range summary.Power {
		summary.Power[i] /= max(unbroken, 1)
	}
	return summary, err
}

// addTo adds lines to a sum, which may be empty.
func addTo(sum, lines []float64) []float64 {
	if len(sum) == 0 {
		return append(sum, lines...)
	}
	for i, line := range lines {
		sum[i] += line
	}
	return sum
}

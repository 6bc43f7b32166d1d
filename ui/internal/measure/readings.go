package measure

import (
	"context"
	"slices"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/pitch"
)

// Frame is one frame's reading, and where it came from.
type Frame struct {
	Input   string
	Sample  int64   // the frame's first
	Time    float64 // of its centre, in seconds
	Bin     float64 // the width of a bin, in Hz
	Flags   audio.Flags
	Reading dsp.Reading
	Pitch   pitch.Reading
	Strings []float64 // Hz, of each of an instrument's; 0 for one that is not heard
}

// Readings is a pass over an input that measures every frame.
type Readings struct {
	// Pitch asks for each frame's note too, listened for with the Guide.
	Pitch bool
	Guide pitch.Guide

	// Format, if set, appends a frame to its batch's text, on any goroutine.
	Format func([]byte, *Frame) []byte

	// Consume gets the frames in order, a batch at a time, and must keep nothing of them.
	Consume func(frames []Frame, text []byte, read Totals) error
}

type readingBatch struct {
	frames []Frame
	text   []byte
}

// Run reads the input to its end, or until ctx is done.
func (r Readings) Run(ctx context.Context, in *Input) (Totals, error) {
	l := loop[readingBatch]{Input: in, hop: in.Hop()}
	l.work = func(analyzer *dsp.Analyzer, frames []audio.Frame, b *readingBatch) {
		b.grow(len(frames))
		for i, frame := range frames {
			in.Analyze(&b.frames[i], analyzer, frame)
		}
		r.format(b)
	}
	if r.Pitch && !in.Scale().Toneless {
		tuner := newTuner(in, r.Guide)
		l.history = tuner.History()
		l.prepare = func(frames []audio.Frame, b *readingBatch) {
			b.grow(len(frames))
			for i, frame := range frames {
				b.frames[i].Hear(tuner, frame)
			}
		}
	}
	l.consume = func(_ []audio.Frame, b *readingBatch, read Totals) error { return r.Consume(b.frames, b.text, read) }
	return l.run(ctx)
}

func (b *readingBatch) grow(frames int) { b.frames = slices.Grow(b.frames[:0], frames)[:frames] }

func newTuner(in *Input, guide pitch.Guide) *pitch.Tuner {
	tuner := pitch.NewTuner(in.Info.Rate)
	tuner.SetGuide(guide)
	return tuner
}

// Hear sets the frame's pitch and strings.
func (f *Frame) Hear(tuner *pitch.Tuner, frame audio.Frame) {
	f.Pitch = tuner.Hear(frame.Past, frame.End())
	f.Strings = append(f.Strings[:0], tuner.Strings()...)
}

func (r Readings) format(b *readingBatch) {
	b.text = b.text[:0]
	for i := 0; r.Format != nil && i < len(b.frames); i++ {
		b.text = r.Format(b.text, &b.frames[i])
	}
}

// Analyze measures one of the input's frames into dst, all but its pitch.
func (in *Input) Analyze(dst *Frame, analyzer *dsp.Analyzer, frame audio.Frame) {
	dst.Input, dst.Sample, dst.Flags = in.Info.Name, frame.Start, frame.Flags
	dst.Time, dst.Bin = in.Centre(frame.Start), in.Settings.BinWidth()
	analyzer.Analyze(&dst.Reading, frame.Samples)
}

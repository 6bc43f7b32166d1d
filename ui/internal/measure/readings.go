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
}

// Readings is a pass over an input that measures every frame.
type Readings struct {
	// Pitch asks for each frame's note too.
	Pitch bool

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
	if r.Pitch {
		l.history = pitch.History(in.Settings.Rate)
	}
	l.work = func(w *worker, frames []audio.Frame, b *readingBatch) {
		b.frames = slices.Grow(b.frames[:0], len(frames))[:len(frames)]
		for i, frame := range frames {
			f := &b.frames[i]
			in.Analyze(f, w.analyzer, frame)
			if r.Pitch {
				f.Pitch = w.detector.Hear(frame.Past, frame.End())
			}
		}
		if !r.Pitch { // the frames are final, so their text is made on every core too
			r.format(b)
		}
	}
	var follower pitch.Follower
	l.consume = func(_ []audio.Frame, b *readingBatch, read Totals) error {
		if r.Pitch {
			for i := range b.frames {
				f := &b.frames[i]
				f.Pitch = follower.Next(f.Time, f.Pitch)
			}
			r.format(b)
		}
		return r.Consume(b.frames, b.text, read)
	}
	return l.run(ctx)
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

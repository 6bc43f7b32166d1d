package cli

import (
	"context"
	"errors"
	"io"
	"runtime"
	"slices"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/pitch"
	"finetone/ui/internal/report"
)

// job is a batch of frames on its way from the reader, through one of the workers, to
// the consumer.
type job struct {
	audio.Batch
	totals
	frames []report.Frame
	text   []byte
	done   chan struct{}
	err    error // why there are no more batches
}

// totals is what has been read up to some moment.
type totals struct {
	samples    int64
	meanSquare float64
	channel    audio.Channel
}

func totalsOf(tape *audio.Tape) (t totals) {
	t.samples, t.meanSquare = tape.Totals()
	t.channel, _ = tape.Channel()
	return t
}

// pipeline measures an input's frames on every core, and hands them on in order.
// Each frame's reading is its own, so the results do not depend on the number of cores.
type pipeline struct {
	*input

	// pitch makes the workers hear each frame's note, and the pipeline follow them in order.
	pitch bool

	// format, if set, appends a frame to its job's text, as early as the frame is final.
	format func([]byte, *report.Frame) []byte

	// consume gets the jobs in order, and must not keep them.
	consume func(j *job) error
}

// run returns at the input's end or when ctx is done, even if a read is stuck, with
// the totals of what was consumed.
func (p pipeline) run(ctx context.Context) (totals, error) {
	// Large transforms get fewer workers, to bound memory.
	workers := min(runtime.GOMAXPROCS(0), max(1, dsp.MaxSize/2/(p.settings.Size*p.settings.Pad)))
	jobs := 2*workers + 1
	free, waiting, ordered := make(chan *job, jobs), make(chan *job, jobs), make(chan *job, jobs)
	for range jobs {
		free <- &job{done: make(chan struct{}, 1)}
	}
	sofar, follower := totalsOf(p.tape), new(pitch.Follower)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go p.read(ctx, free, waiting, ordered)
	for range workers {
		go p.work(waiting)
	}
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case j := <-ordered:
			<-j.done
			if sofar = j.totals; errors.Is(j.err, io.EOF) {
				return sofar, nil
			} else if j.err != nil {
				return sofar, j.err
			}
			for i := 0; p.pitch && i < len(j.frames); i++ {
				f := &j.frames[i]
				f.Pitch = follower.Next(f.Time, f.Pitch)
				p.finish(j, f)
			}
			if err := p.consume(j); err != nil {
				return sofar, err
			}
			free <- j
		}
	}
	return sofar, nil
}

func (p pipeline) read(ctx context.Context, free <-chan *job, waiting, ordered chan<- *job) {
	defer close(waiting)
	history := 0
	if p.pitch {
		history = pitch.History(p.settings.Rate)
	}
	framer := audio.NewFramer(p.tape, p.settings.Size, p.hop, history)
	for {
		select {
		case <-ctx.Done():
			return
		case j := <-free:
			err := framer.Next(&j.Batch)
			j.totals, j.err = totalsOf(p.tape), err
			waiting <- j
			ordered <- j
			if err != nil {
				return
			}
		}
	}
}

func (p pipeline) work(waiting <-chan *job) {
	var analyzer *dsp.Analyzer // made on first need: a short input keeps most workers idle
	detector := pitch.NewDetector(p.settings.Rate)
	for j := range waiting {
		if analyzer == nil && j.err == nil {
			analyzer, j.err = dsp.NewAnalyzer(p.settings)
		}
		if j.err == nil {
			p.measure(j, analyzer, detector)
		}
		j.done <- struct{}{}
	}
}

func (p pipeline) measure(j *job, analyzer *dsp.Analyzer, detector *pitch.Detector) {
	s := p.settings
	j.frames, j.text = slices.Grow(j.frames[:0], len(j.Frames))[:len(j.Frames)], j.text[:0]
	for i, frame := range j.Frames {
		f := &j.frames[i]
		f.Input, f.Sample, f.Bin, f.Flags = p.info.Name, frame.Start, s.BinWidth(), frame.Flags.Names()
		f.Time = p.centre(frame)
		analyzer.Analyze(&f.Reading, frame.Samples)
		if p.pitch {
			f.Pitch = detector.Hear(frame.Past, frame.End())
		} else {
			p.finish(j, f)
		}
	}
}

func (p pipeline) finish(j *job, f *report.Frame) {
	if p.format != nil {
		j.text = p.format(j.text, f)
	}
}

package measure

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"finetone/audio"
	"finetone/dsp"
)

// loop is the frame loop. It cuts an input into batches, has them worked on on every core,
// and hands the results on in order, so that they do not depend on the number of cores.
type loop[Result any] struct {
	*Input
	hop, history int // samples; see [audio.NewFramer]

	// prepare, if set, gets the batches first, in order.
	prepare func(frames []audio.Frame, result *Result)

	// work, if set, makes a batch's result, and may reuse what an earlier batch left in it.
	work func(analyzer *dsp.Analyzer, frames []audio.Frame, result *Result)

	// consume gets the batches in order, and must keep nothing of them.
	consume func(frames []audio.Frame, result *Result, read Totals) error
}

// job is a batch on its way from the reader, through a worker, to the consumer.
type job[Result any] struct {
	audio.Batch
	read   Totals
	result Result
	done   chan struct{}
	err    error // why there are no more batches
}

// run returns at the input's end or when ctx is done, even if a read is stuck, with
// the totals of what was consumed.
func (l loop[Result]) run(ctx context.Context) (Totals, error) {
	// Large transforms get fewer workers, to bound memory.
	workers := min(runtime.GOMAXPROCS(0), max(1, dsp.MaxSize/2/(l.Settings.Size*l.Settings.Pad)))
	jobs := 2*workers + 1
	queue := func() chan *job[Result] { return make(chan *job[Result], jobs) }
	free, cut, waiting, ordered := queue(), queue(), queue(), queue()
	for range jobs {
		free <- &job[Result]{done: make(chan struct{}, 1)}
	}
	read := l.Totals()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go l.cut(ctx, free, cut)
	go l.prepareEach(cut, waiting, ordered)
	for range workers {
		go l.serve(waiting)
	}
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case j := <-ordered:
			<-j.done
			read = j.read
			if errors.Is(j.err, io.EOF) {
				return read, nil
			}
			if j.err == nil {
				j.err = l.consume(j.Frames, &j.result, read)
			}
			if j.err != nil {
				return read, j.err
			}
			free <- j
		}
	}
	return read, nil
}

func (l loop[Result]) cut(ctx context.Context, free <-chan *job[Result], cut chan<- *job[Result]) {
	defer close(cut)
	framer := audio.NewFramer(l.Tape, l.Settings.Size, l.hop, l.history)
	for {
		select {
		case <-ctx.Done():
			return
		case j := <-free:
			err := catching(func() error { return framer.Next(&j.Batch) })
			j.read, j.err = l.Totals(), err
			cut <- j
			if err != nil {
				return
			}
		}
	}
}

func (l loop[Result]) prepareEach(cut <-chan *job[Result], waiting, ordered chan<- *job[Result]) {
	defer close(waiting)
	for j := range cut {
		if j.err == nil && l.prepare != nil {
			j.err = catching(func() error {
				l.prepare(j.Frames, &j.result)
				return nil
			})
		}
		waiting <- j
		ordered <- j
	}
}

func (l loop[Result]) serve(waiting <-chan *job[Result]) {
	var analyzer *dsp.Analyzer
	for j := range waiting {
		if j.err == nil && l.work != nil {
			j.err = catching(func() (err error) {
				if analyzer == nil { // made on first need: a short input keeps most workers idle
					analyzer, err = dsp.NewAnalyzer(l.Settings)
				}
				if err == nil {
					l.work(analyzer, j.Frames, &j.result)
				}
				return err
			})
		}
		j.done <- struct{}{}
	}
}

// catching turns a panic into an error. In one of the loop's own goroutines it would
// otherwise end the program with the terminal as the viewer had it.
func catching(do func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	return do()
}

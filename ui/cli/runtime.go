package cli

import (
	"runtime"
	"runtime/debug"

	"finetone/ui"
)

// runtimeTuning suits Go's runtime to light work. Live input at a usual size needs a few per
// cent of one core, and a quarter of that would go on waking a second thread for each
// hand-over and on collecting a small heap often. It changes the whole process, which is
// why the command does it and the viewer does not.
type runtimeTuning struct {
	light            bool
	threads, percent int // as they were
}

func (t *runtimeTuning) set(light bool) {
	switch {
	case light && !t.light:
		t.threads, t.percent = runtime.GOMAXPROCS(1), debug.SetGCPercent(200)
	case t.light && !light:
		runtime.GOMAXPROCS(t.threads)
		debug.SetGCPercent(t.percent)
	}
	t.light = light
}

// collectOften keeps the heap close to what is in use, until restore is called. A summary's
// memory is mostly samples, which cost the collector nothing to look through.
func collectOften() (restore func()) {
	percent := debug.SetGCPercent(25)
	return func() { debug.SetGCPercent(percent) }
}

// collectingOftenForIQ keeps the heap small from when a radio's samples are opened. They come
// a hundred times as fast as sound's.
func collectingOftenForIQ(open func() (ui.Input, error)) func() (ui.Input, error) {
	return func() (ui.Input, error) {
		in, err := open()
		if err == nil && in.Source.Info().IQ {
			collectOften() // until the viewer ends, and the process with it
		}
		return in, err
	}
}

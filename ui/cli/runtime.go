package cli

import (
	"runtime"
	"runtime/debug"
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

package ui

import (
	"runtime"
	"runtime/debug"
)

// thrift suits Go's runtime to light work. Live input at a usual size needs a few per
// cent of one core, and a quarter of that would go on waking a second thread for each
// hand-over and on collecting a small heap often.
// It changes the whole process, so only Run has one; a nil thrift does nothing.
type thrift struct {
	on               bool
	threads, percent int // as they were
}

// lightSize is the largest padded frame that counts as light work.
const lightSize = 1 << 16

func (t *thrift) set(on bool) {
	if t == nil {
		return
	}
	switch {
	case on && !t.on:
		t.threads, t.percent = runtime.GOMAXPROCS(1), debug.SetGCPercent(200)
	case t.on && !on:
		runtime.GOMAXPROCS(t.threads)
		debug.SetGCPercent(t.percent)
	}
	t.on = on
}

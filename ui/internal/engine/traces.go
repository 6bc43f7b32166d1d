package engine

import (
	"math"
	"slices"

	"finetone/audio"
)

// traces are the spectra that gather several frames: the average and the peak hold.
// They change the picture only; the readings are always the frame's own.
type traces struct {
	average, held []float64
	time          float64 // of the latest frame taken
	span          float64 // the seconds that average covers so far
}

// add takes a frame's power unless its samples are broken, and returns what to draw.
// The slices that it returns are never written again.
func (t *traces) add(power []float64, time float64, flags audio.Flags, c Controls) (shown, held []float64) {
	// After a seek the past is another stretch of sound.
	step := time - t.time
	if step < 0 || step > max(1, c.Averaging) {
		*t, step = traces{}, 0
	}
	if c.Averaging == 0 {
		t.average = nil
	}
	if !c.Hold {
		t.held = nil
	}
	t.time = time
	if !flags.Broken() {
		if c.Averaging > 0 {
			t.averageIn(power, step, c.Averaging)
		}
		if c.Hold {
			t.holdIn(power)
		}
	}
	if t.average != nil {
		return t.average, t.held
	}
	return power, t.held
}

// averageIn is a plain mean until it spans the seconds asked for, and then an exponential one.
func (t *traces) averageIn(power []float64, step, seconds float64) {
	if t.average == nil {
		t.average, t.span = power, 1.0/FramesPerSecond
		return
	}
	t.span = min(t.span+step, seconds)
	weight, next := math.Min(step/t.span, 1), make([]float64, len(power))
	for i, old := range t.average {
		next[i] = old + weight*(power[i]-old)
	}
	t.average = next
}

func (t *traces) holdIn(power []float64) {
	next := slices.Clone(power)
	for i, old := range t.held {
		next[i] = max(next[i], old)
	}
	t.held = next
}

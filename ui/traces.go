package ui

import (
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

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
func (t *traces) add(power []float64, time float64, flags audio.Flags, c controls) (shown, held []float64) {
	// After a seek the past is another stretch of sound.
	step := time - t.time
	if step < 0 || step > max(1, c.averaging) {
		*t, step = traces{}, 0
	}
	if c.averaging == 0 {
		t.average = nil
	}
	if !c.hold {
		t.held = nil
	}
	if t.time = time; !flags.Broken() {
		if c.averaging > 0 {
			t.averageIn(power, step, c.averaging)
		}
		if c.hold {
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
		t.average, t.span = power, 1.0/framesPerSecond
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

// averagings are the seconds that the v key goes through.
var averagings = []float64{0, 0.5, 2, 8}

func (m *model) stepAveraging(direction int) tea.Cmd {
	m.controls.averaging = cycle(averagings, m.controls.averaging, direction)
	return m.sendControls()
}

func (m *model) toggleHold() tea.Cmd {
	m.controls.hold = !m.controls.hold
	return m.sendControls()
}

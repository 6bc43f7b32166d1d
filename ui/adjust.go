package ui

import (
	"cmp"
	"fmt"
	"math"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/view"
)

// This file is the keys that change how a frame is measured.

func (m *model) adjust(change func(*dsp.Settings)) {
	m.ctx.Adjust(func(c *engine.Controls) { change(&c.Settings) })
}

// aSteps is how many presses take a from 0 to 1.
const aSteps = 20

func (m *model) stepA(direction int) {
	w := m.ctx.Controls().Settings.Window
	a := min(max((math.Round(w.A*aSteps)+float64(direction))/aSteps, 0), 1)
	switch {
	case w.Shape != dsp.RaisedCosine:
		a = dsp.Hann
		m.ctx.Say(fmt.Sprintf("the %v window has no a, so the window is now Hann", w))
	case w.A == dsp.Rect && direction < 0:
		m.ctx.Say("a is at 0, the rectangular window; A raises it")
	case a == w.A:
		m.ctx.Say("a is at 1, the Hann window; a lowers it")
	}
	m.adjust(func(s *dsp.Settings) { s.Window = dsp.Window{A: a} })
}

var windows = []dsp.Window{{A: dsp.Hann}, {Shape: dsp.BlackmanHarris}, {Shape: dsp.Gaussian}, {A: dsp.Rect}, {A: dsp.Hamming}}

func (m *model) stepWindow(direction int) {
	m.adjust(func(s *dsp.Settings) { s.Window = view.Cycle(windows, s.Window, direction) })
}

func (m *model) stepEstimator(direction int) {
	m.adjust(func(s *dsp.Settings) { s.Estimator = view.Cycle(dsp.Estimators(), s.Estimator, direction) })
}

// size is the frame size that the controls come to, in the input's own samples.
func (m *model) size() int {
	return cmp.Or(m.ctx.Controls().Settings.Size, m.ctx.Conditions().Settings.Size/m.ctx.Scale().PerSample())
}

// largestSize is the most that size times padding may be.
func (m *model) largestSize() int { return dsp.MaxSize / m.ctx.Scale().PerSample() }

// stepSize goes to the next power of two.
func (m *model) stepSize(direction int) {
	size := 1 << int(math.Floor(math.Log2(float64(m.size())))+1)
	if direction < 0 {
		size = 1 << int(math.Ceil(math.Log2(float64(m.size())))-1)
	}
	switch now := m.ctx.Now(); {
	case size < dsp.MinSize:
		m.ctx.Say(fmt.Sprintf("%d samples is the smallest frame", dsp.MinSize))
	case size > m.largestSize():
		m.ctx.Say(fmt.Sprintf("%d samples is the largest frame", m.largestSize()))
	case size*m.ctx.Controls().Settings.Pad > m.largestSize():
		m.ctx.Say(fmt.Sprintf("size times padding is at most %d; Z lowers the padding", m.largestSize()))
	case direction > 0 && float64(size*now.Scale.PerSample())/now.Info.Rate > now.Last-now.First:
		m.ctx.Say(fmt.Sprintf("the recording is shorter than a frame of %d samples", size))
	default:
		m.adjust(func(s *dsp.Settings) { s.Size = size })
	}
}

func (m *model) stepPad(direction int) {
	var pads []int
	for pad := 1; pad <= dsp.MaxPad && pad*m.size() <= m.largestSize(); pad *= 2 {
		pads = append(pads, pad)
	}
	if len(pads) == 1 {
		m.ctx.Say(fmt.Sprintf("size times padding is at most %d; N lowers the size", m.largestSize()))
		return
	}
	m.adjust(func(s *dsp.Settings) { s.Pad = view.Cycle(pads, s.Pad, direction) })
}

// stepChannel goes through the channels, then their mix.
func (m *model) stepChannel(direction int) {
	s, controls := m.ctx.Now(), m.ctx.Controls()
	switch {
	case s.Info.Channels == 1:
		m.ctx.Say("this input has only one channel")
		return
	case s.Past || !s.Seekable && (controls.Paused || s.State == engine.Ended):
		m.ctx.Say("only this channel of a stream was kept; it can change while it runs")
		return
	}
	var channels []audio.Channel
	for c := range s.Info.Channels {
		channels = append(channels, audio.Channel(c+1))
	}
	current := controls.Channel
	if current == audio.Auto || int(current) > s.Info.Channels {
		current = s.Channel
	}
	m.ctx.Adjust(func(c *engine.Controls) { c.Channel = view.Cycle(append(channels, audio.Mix), current, direction) })
}

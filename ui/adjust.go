package ui

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/audio"
	"finetone/dsp"
)

// This file is the keys that change how a frame is measured.

// cycle is the item after or before current, going round. From one that is not listed
// it starts at the first.
func cycle[T comparable](items []T, current T, direction int) T {
	i := slices.Index(items, current)
	if i < 0 {
		return items[0]
	}
	return items[(i+direction+len(items))%len(items)]
}

// aSteps is how many presses take a from 0 to 1.
const aSteps = 20

func (m *model) stepA(direction int) tea.Cmd {
	w := &m.controls.settings.Window
	if w.Shape != dsp.RaisedCosine {
		was := *w
		*w = dsp.Window{A: dsp.Hann}
		return tea.Batch(m.sendControls(), m.say(fmt.Sprintf("the %v window has no a, so the window is now Hann", was)))
	}
	a := min(max((math.Round(w.A*aSteps)+float64(direction))/aSteps, 0), 1)
	if a == w.A {
		return m.say(map[float64]string{0: "a is at 0, the rectangular window; A raises it", 1: "a is at 1, the Hann window; a lowers it"}[a])
	}
	w.A = a
	return m.sendControls()
}

var windows = []dsp.Window{{A: dsp.Hann}, {Shape: dsp.BlackmanHarris}, {Shape: dsp.Gaussian}, {A: dsp.Rect}, {A: dsp.Hamming}}

func (m *model) stepWindow(direction int) tea.Cmd {
	m.controls.settings.Window = cycle(windows, m.controls.settings.Window, direction)
	return m.sendControls()
}

func (m *model) stepEstimator(direction int) tea.Cmd {
	m.controls.settings.Estimator = cycle(dsp.Estimators(), m.controls.settings.Estimator, direction)
	return m.sendControls()
}

func (m *model) toggleDistortion() tea.Cmd {
	if m.controls.settings.Distortion = !m.controls.settings.Distortion || m.view != Spectrum; m.view != Spectrum {
		return m.show(Spectrum) // which is where the figures are
	}
	return m.sendControls()
}

// size is the frame size that the controls come to.
func (m *model) size() int { return cmp.Or(m.controls.settings.Size, m.now.settings.Size) }

// stepSize goes to the next power of two.
func (m *model) stepSize(direction int) tea.Cmd {
	s := &m.controls.settings
	size := 1 << int(math.Floor(math.Log2(float64(m.size())))+1)
	if direction < 0 {
		size = 1 << int(math.Ceil(math.Log2(float64(m.size())))-1)
	}
	switch {
	case size < dsp.MinSize:
		return m.say(fmt.Sprintf("%d samples is the smallest frame", dsp.MinSize))
	case size > dsp.MaxSize:
		return m.say(fmt.Sprintf("%d samples is the largest frame", dsp.MaxSize))
	case size*s.Pad > dsp.MaxSize:
		return m.say(fmt.Sprintf("size times padding is at most %d; Z lowers the padding", dsp.MaxSize))
	case direction > 0 && float64(size)/m.now.info.Rate > m.now.last-m.now.first:
		return m.say(fmt.Sprintf("the recording is shorter than a frame of %d samples", size))
	}
	s.Size = size
	return m.sendControls()
}

func (m *model) stepPad(direction int) tea.Cmd {
	var pads []int
	for pad := 1; pad <= dsp.MaxPad && pad*m.size() <= dsp.MaxSize; pad *= 2 {
		pads = append(pads, pad)
	}
	if len(pads) == 1 {
		return m.say(fmt.Sprintf("size times padding is at most %d; N lowers the size", dsp.MaxSize))
	}
	m.controls.settings.Pad = cycle(pads, m.controls.settings.Pad, direction)
	return m.sendControls()
}

// stepChannel goes through the channels, then their mix.
func (m *model) stepChannel(direction int) tea.Cmd {
	s := m.now
	switch {
	case s.info.Channels == 1:
		return m.say("this input has only one channel")
	case !s.seekable && (m.controls.paused || s.state == ended):
		return m.say("only this channel of a stream was kept; it can change while it runs")
	}
	var channels []audio.Channel
	for c := range s.info.Channels {
		channels = append(channels, audio.Channel(c+1))
	}
	current := m.controls.channel
	if current == audio.Auto || int(current) > s.info.Channels {
		current = s.channel
	}
	m.controls.channel = cycle(append(channels, audio.Mix), current, direction)
	return m.sendControls()
}

package ui

import (
	"math"

	tea "github.com/charmbracelet/bubbletea"
)

// This file is the keys that move through time and among the peaks.

// togglePause, at the end of a file, plays it again.
func (m *model) togglePause() tea.Cmd {
	switch s := m.now; {
	case s.state == ended && s.seekable:
		m.worker.send(seekTo(s.first))
		m.controls.paused = false
	case s.state == ended || s.state == tooShort || s.state == failed:
		return m.say("the input has ended")
	default:
		m.controls.paused = !m.controls.paused
	}
	return m.sendControls()
}

// move sends a seek, or says why there can be none.
func (m *model) move(direction int, seek command) tea.Cmd {
	s := m.now
	switch {
	case !s.seekable:
		return m.say("live input cannot seek; space freezes it")
	case direction > 0 && s.state != running:
		return m.say("this is the end; home goes to the start")
	case direction < 0 && m.controls.paused && s.measurement != nil && float64(s.start) <= s.first*s.info.Rate+0.5:
		return m.say("this is the start")
	}
	return m.sendSeek(seek)
}

// jumpTo seeks to a time in seconds.
func (m *model) jumpTo(seconds float64) tea.Cmd { return m.sendSeek(seekTo(seconds)) }

// sendSeek leaves a file that has played out paused, so that its end can be looked at.
func (m *model) sendSeek(seek command) tea.Cmd {
	if m.now.state == ended {
		m.controls.paused = true
		m.sendControls()
	}
	m.worker.send(seek)
	return nil
}

// seekSteps is how many presses cross a file; maxSeek is the most seconds that one takes.
const seekSteps, maxSeek = 20, 60

func (m *model) seek(direction int) tea.Cmd {
	seconds := min((m.now.last-m.now.first)/seekSteps, maxSeek)
	if math.IsInf(m.now.last, 1) {
		seconds = 5
	}
	return m.move(direction, seekBy(float64(direction)*max(seconds*m.now.info.Rate, float64(m.now.hop))))
}

// stepHop also pauses: one hop would pass unseen in a playing file.
func (m *model) stepHop(direction int) tea.Cmd {
	if m.now.seekable && !m.controls.paused {
		m.controls.paused = true
		m.sendControls()
	}
	return m.move(direction, seekBy(float64(direction*m.now.hop)))
}

func (m *model) seekEnd(direction int) tea.Cmd {
	if direction < 0 {
		return m.move(direction, seekTo(m.now.first))
	}
	if m.now.seekable && math.IsInf(m.now.last, 1) {
		return m.say("this input's end is not known")
	}
	return m.move(direction, seekTo(m.now.last))
}

// stepSelection goes round the peaks in the order of their numbers.
func (m *model) stepSelection(direction int) tea.Cmd {
	if m.view == Tuner {
		return m.stepTarget(direction)
	}
	peaks := m.now.peaks()
	switch len(peaks) {
	case 0:
		return m.say("there is no peak to select")
	case 1:
		return m.say("there is only one peak")
	}
	m.worker.send(func(w *worker) { w.meter.selection.step(w.latest.peaks(), w.latest.settings.BinWidth(), direction) })
	return nil
}

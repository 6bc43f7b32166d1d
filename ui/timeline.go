package ui

import (
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/survey"
)

// stretch is a range of seconds.
type stretch struct{ from, to float64 }

// timeView is the part of the time axis on show.
type timeView struct {
	zoom  int     // how many times the range has been halved; live input can go under 0
	about float64 // seconds, in a file
}

// liveSeconds is how far back live input is shown without zoom.
const liveSeconds = 20

// timeOrigin is the time that the axis counts from: a file's start, or else the present.
func (m *model) timeOrigin() float64 {
	if m.now.file {
		return 0
	}
	return m.now.time
}

func (m *model) timeAxis() chart.Axis { return m.times.axis(m.now) }

func (v timeView) axis(s *snapshot) chart.Axis {
	if !s.file {
		return chart.Axis{Lo: -math.Ldexp(liveSeconds, -v.zoom), Label: secondsLabel}
	}
	x := chart.Axis{Lo: s.first, Hi: s.last, Label: chart.TimeLabel, Steps: []float64{1, 2, 3, 6}}
	if math.IsInf(x.Hi, 1) { // until a scan has found the end
		x.Hi = 2 * max(s.time, s.first+1)
	}
	x.Hi = max(x.Hi, x.Lo+1/s.info.Rate)
	if x = x.Window(v.about, math.Ldexp(1, -v.zoom)); x.Hi-x.Lo < 120 {
		x.Steps = nil
	}
	return x
}

func secondsLabel(value, step float64) string { return chart.NumberLabel(value, step) + "s" }

// followPlayhead turns the page when the playhead has moved off a zoomed file.
func (m *model) followPlayhead(before float64) {
	x := m.timeAxis()
	if s := m.now; s.file && m.times.zoom > 0 && s.time != before && !x.Holds(s.time) {
		m.times.about = s.time + 0.4*math.Copysign(x.Hi-x.Lo, s.time-before)
		m.sendZoom()
	}
}

// sendZoom tells the worker which part of a file to scan more closely.
func (m *model) sendZoom() tea.Cmd {
	m.controls.zoomed = stretch{}
	if x := m.timeAxis(); m.now.file && m.times.zoom > 0 {
		m.controls.zoomed = stretch{x.Lo, x.Hi}
	}
	return m.sendControls()
}

func (m *model) zoomTime(direction int) tea.Cmd { return m.zoomTimeAbout(m.now.time, direction) }

func (m *model) zoomTimeAbout(seconds float64, direction int) tea.Cmd {
	next := timeView{m.times.zoom + direction, seconds}
	span := next.axis(m.now)
	switch {
	case !m.view.spec().overall:
		return m.say("this view has no time axis; the Spectrogram and the Track have")
	case next.zoom < 0 && (m.now.file || -span.Lo > survey.RollingSeconds):
		return m.say("all the time that there is, is on show")
	case direction > 0 && (span.Hi-span.Lo < 2/m.now.settings.BinWidth() || !m.now.file && span.Lo > -2):
		return m.say("this is the deepest zoom in time; N makes frames shorter")
	}
	m.times = next
	return m.sendZoom()
}

// answerTime lets the mouse seek and zoom on a plot of time.
func (m *model) answerTime(plot chart.Plot, click func(x, y int)) {
	m.onDrag(plot.Area, func(x, y int) tea.Cmd {
		if click(x, y); !m.now.file {
			return nil
		}
		return m.jumpTo(plot.XAt(x))
	})
	m.onWheel(plot.Area, func(x, y, direction int, modified bool) tea.Cmd {
		if modified && m.view == Spectrogram {
			return m.zoomAt(plot.YAt(y), direction)
		}
		return m.zoomTimeAbout(plot.XAxis.Anchored(plot.XAt(x), math.Ldexp(1, direction)), direction)
	})
}

// closest is the most detailed survey that is complete, or else the one under way.
func (s *snapshot) closest() *survey.Survey {
	if s.part != nil && s.part.Done == 1 {
		return s.part
	}
	return s.whole
}

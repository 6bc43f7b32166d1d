package ui

import (
	"fmt"
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
)

// drawSpectrogramView shows a whole file under its playhead, or live input scrolling by.
func (m *model) drawSpectrogramView(body chart.Area) {
	s := m.now
	m.drawBrief(body.CutTop(1))
	probe := m.cutProbe(&body)
	scale := body.CutRight(9)
	plot := chart.NewPlot(body, m.timeAxis(), m.freq.axis(s), levelGutter)
	plot.Fill(' ', chart.Plain)
	body.Write(0, plot.H, chart.Dim.Say("Hz"))

	m.cursor.steps = plot.H
	if s.whole != nil {
		levels := m.drawHeat(plot)
		drawHeatScale(scale.Sub(1, 0, scale.W, plot.H), levels)
	}
	m.drawCrosshairs(plot)
	m.drawScanProgress(plot.Area)
	m.drawProbe(probe)

	m.answerTime(plot, func(_, y int) { m.cursor.on, m.cursor.freq = true, plot.YAt(y) })
	m.onWheel(body.Sub(0, 0, plot.X-body.X, plot.H), func(_, y, direction int, _ bool) tea.Cmd { return m.zoomAt(plot.YAt(y), direction) })
}

// lateColumn is how many seconds a live picture may lag while it waits for a column.
const lateColumn = 0.2

// drawHeat returns the levels that its colours span.
func (m *model) drawHeat(plot chart.Plot) chart.Axis {
	s, perCell := m.now, plot.HeatRows()
	bottom, top := s.whole.Range()
	colours := chart.LevelAxis(bottom, top, "dBFS")
	m.raster.Use(plot.YAxis, perCell*plot.H)

	// Live input moves by whole, finished cells, or its picture would shimmer as it scrolls.
	start, cell := plot.XAxis.Lo, (plot.XAxis.Hi-plot.XAxis.Lo)/float64(max(plot.W, 1))
	if n := len(s.whole.Columns); !s.file && n > 0 {
		start += cell * math.Floor(max(s.whole.Columns[n-1].To, s.time-lateColumn)/cell)
	}
	var levels []float64
	for x := range plot.W {
		from := start + float64(x)*cell
		columns := s.whole.Between(from, from+cell)
		if s.part != nil && len(s.part.Between(from, from+cell)) > 0 {
			columns = s.part.Between(from, from+cell)
		}
		if len(columns) == 0 && s.file {
			continue
		}
		levels = m.raster.Levels(levels, columns)
		plot.Heat(x, levels, colours)
	}
	return colours
}

func drawHeatScale(area chart.Area, levels chart.Axis) {
	area.CutTop(1).Write(1, 0, chart.Dim.Say(levels.Unit))
	bar := chart.Plot{Area: area, YAxis: levels}
	steps := make([]float64, area.HeatRows()*area.H)
	for i := range steps {
		steps[i] = levels.Value((float64(i) + 0.5) / float64(len(steps)))
	}
	area.Heat(1, steps, levels)
	area.Heat(2, steps, levels)
	for _, t := range levels.Ticks(area.H, func(string) float64 { return 2 + float64(area.H)/16 }) {
		area.WriteRight(8, bar.Row(t.Value), chart.Dim.Say(t.Label))
	}
}

// drawCrosshairs draws the playhead upright, and the cursor and the marker level.
func (m *model) drawCrosshairs(plot chart.Plot) {
	across := func(freq float64, ink chart.Ink) {
		for x := 0; x < plot.W; x += 2 {
			plot.Overlay(x, plot.Row(freq), '─', ink)
		}
	}
	if m.marker != nil {
		across(m.marker.freq, chart.Good)
	}
	if m.cursor.on {
		across(m.cursor.freq, chart.Accent)
	}
	for y := 0; m.now.file && y < plot.H; y++ {
		plot.Overlay(plot.Column(m.now.time), y, '│', chart.Accent)
	}
}

// drawScanProgress says how far a file's scan is, or why live input shows nothing.
func (m *model) drawScanProgress(area chart.Area) {
	s, done := m.now, 0.0
	if s.measurement == nil {
		text, ink := m.absence()
		drawMessage(area, text, ink)
		return
	}
	if s.whole != nil {
		done = s.whole.Done
	}
	if s.part != nil && done == 1 {
		done = s.part.Done
	}
	if s.file && done < 1 {
		area.WriteRight(area.W, 0, chart.Chosen.Say(fmt.Sprintf(" reading %.0f %% ", 100*done)))
	}
}

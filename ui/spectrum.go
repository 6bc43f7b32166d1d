package ui

import (
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/units"
)

// drawSpectrumView lays out the readout, the spectrum and the panels under it. As the
// room shrinks the peak table goes first, then the estimators, then the curve.
func (m *model) drawSpectrumView(body chart.Area) {
	m.drawReadout(cutReadout(&body))
	m.drawDistortion(&body)
	panels := body.CutBottom(0)
	if body.H >= 14 {
		panels = body.CutBottom(min(body.H*11/20, max(11, body.H*9/20)))
	}
	m.drawSpectrum(body)

	switch {
	case panels.W >= 140 && panels.H < 14:
		m.drawPeaks(panels.CutRight(min(panels.W*3/10, 62)))
		panels.CutRight(2)
		m.drawEstimators(panels.CutRight(min(panels.W*2/5, 52)))
		panels.CutRight(2)
	case panels.W >= 68:
		tables := panels.CutRight(min(max(34, panels.W*2/5), 60))
		panels.CutRight(2)
		m.drawEstimators(tables.CutTop(m.estimatorRows() + 1))
		if tables.H >= 2 {
			m.drawPeaks(tables)
		}
	}
	m.drawSelectivity(panels)
}

// cutReadout takes the readout's rows from the top of a view.
func cutReadout(body *chart.Area) chart.Area {
	rows := 2
	switch {
	case body.H >= 36 && body.W >= 130:
		body.CutTop(1)
		rows = 7
	case body.H >= 28 && body.W >= 90:
		rows = 4
	case body.H >= 14:
		rows = 3
	}
	readout := body.CutTop(rows)
	if body.H >= 22 {
		body.CutTop(1)
	}
	return readout
}

// levelGutter is the width of a level's label, such as -120.
const levelGutter = 4

func (m *model) drawSpectrum(area chart.Area) {
	s := m.now
	probe := m.cutProbe(&area)
	plot := chart.NewPlot(area, m.freq.axis(s), m.levels.axis(), levelGutter)
	if s.measurement == nil {
		text, ink := m.absence()
		plot.Fill(' ', chart.Plain)
		drawMessage(plot.Area, text, ink)
		return
	}
	pool := chart.NewPool(plot.XAxis, chart.DotsAcross*plot.W, s.spacing())
	plot.Skyline(chart.Pooled(nil, pool, s.power, units.Decibels))

	if s.held != nil {
		freqs := make([]float64, chart.DotsAcross*plot.W)
		for i := range freqs {
			freqs[i] = plot.XAxis.Value((float64(i) + 0.5) / float64(len(freqs)))
		}
		plot.Layer().Line(freqs, chart.Pooled(nil, pool, s.held, units.Decibels)).Paint(chart.Curve)
	}
	m.markPeaks(plot)
	m.drawGuides(plot, m.cursor.freq, markedFreq)
	m.drawProbe(probe)

	m.onDrag(plot.Area, func(x, _ int) tea.Cmd { return m.pointAtColumn(plot, x) })
	m.onWheel(plot.Area, func(x, _, direction int, _ bool) tea.Cmd { return m.zoomAt(plot.XAt(x), direction) })
}

func markedFreq(p probe) float64 { return p.freq }

// pointAtColumn moves the cursor to a column, or to the peak in or beside it, which it selects.
func (m *model) pointAtColumn(plot chart.Plot, column int) tea.Cmd {
	m.cursor.on, m.cursor.freq = true, plot.XAt(column)
	for reach := range 2 {
		for _, p := range m.now.peaks() {
			if d := plot.Column(p.Freq) - column; max(d, -d) == reach && plot.XAxis.Holds(p.Freq) {
				m.cursor.freq = p.Freq
				m.worker.send(selectTone(p.Freq))
				return nil
			}
		}
	}
	return nil
}

// markPeaks stands each peak's stem at its estimated frequency and height, under its
// number. The selected one's stem lies on top, and its number has first choice of place.
func (m *model) markPeaks(plot chart.Plot) {
	selected, ok := m.now.peak()
	if !ok {
		return
	}
	for _, p := range m.now.peaks() {
		plot.Stem(p.Freq, p.DBFS(), chart.Accent)
	}
	plot.Stem(selected.Freq, selected.DBFS(), chart.Chosen)
	numberPeak(plot, selected, m.now.selected, chart.Chosen)
	for i, p := range m.now.peaks() {
		if i != m.now.selected {
			numberPeak(plot, p, i, chart.Strong)
		}
	}
}

func numberPeak(plot chart.Plot, p dsp.Peak, index int, ink chart.Ink) {
	if !plot.XAxis.Holds(p.Freq) {
		return
	}
	column, row := plot.Column(p.Freq), plot.Row(p.DBFS())-1
	if row < 0 { // no room above, so beside it
		if row, column = 0, column+1; column >= plot.W {
			column -= 2
		}
	}
	plot.Label(column, row, ink.Say(strconv.Itoa(index+1)))
}

package ui

import (
	"math"
	"strconv"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/units"
)

// drawSelectivity shows the selected peak's lines as stems, the fitted curve through
// their tips, and the estimate between them.
func (m *model) drawSelectivity(area chart.Area) {
	s := m.now
	title := chart.Plain.Say("Selectivity curve")
	p, ok := s.peak()
	if !ok {
		area.Titled(title)
		return
	}
	area = area.Titled(title.Then(chart.Dim, ", peak ").Then(chart.Chosen, strconv.Itoa(s.selected+1)))
	d, bins := s.detail, p.Freq/s.settings.BinWidth()
	m.drawLobeFigures(&area, p, bins)

	line, reach := math.Round(d.Curves[0].Bins), float64(min(max(area.W/10, 4), lobeReach))+0.5
	x := chart.Axis{Lo: max(line-reach, 0), Hi: min(line+reach, float64(s.settings.Size/2)), Unit: "bin"}
	top := 2 * chart.Decibels(d.Curves[0].Amp)
	for _, c := range d.Curves {
		top = max(top, 2*chart.Decibels(c.Amp))
	}
	// A row is left over the summit for the marker. Levels are relative to the summit.
	depth := lobeDepth(s.settings.Window)
	plot := chart.NewPlot(area, x, chart.LevelAxis(-depth, 1.1*depth/float64(max(area.H-2, 2)), "dB"), levelGutter)
	plot.YAxis.Lo, plot.YAxis.Hi = plot.YAxis.Lo+top, plot.YAxis.Hi+top

	if s.curves.sum == nil {
		plot.Layer().Line(s.curves.bins, s.curves.each[0]).Paint(chart.Curve)
	} else {
		for i, levels := range s.curves.each {
			plot.Layer().Line(s.curves.bins, levels).Paint([]chart.Ink{chart.Chosen, chart.Good}[min(i, 1)])
		}
		plot.Layer().Line(s.curves.bins, s.curves.sum).Paint(chart.Curve)
		plot.Write(1, 0, chart.Chosen.Say("this ").Then(chart.Good, "other ").Then(chart.Curve, "sum"))
	}
	for i, amp := range d.Lines {
		plot.Stem(float64(d.First+i), 2*chart.Decibels(amp), chart.Accent)
	}
	plot.Guide(bins, '┊', chart.Chosen)
	plot.Set(plot.Column(bins), 0, '▼', chart.Chosen)
}

// lobeDepth is how many dB under the summit show a window's side lobes. It is the
// same for every a, so that changing a changes the curve and not the scale.
func lobeDepth(w dsp.Window) float64 {
	if w.Shape == dsp.RaisedCosine {
		return 70
	}
	return 120
}

func (m *model) drawLobeFigures(area *chart.Area, p dsp.Peak, bins float64) {
	s := m.now
	offset := units.Signed(bins-math.Round(bins), units.Decimals(p.FreqSD/s.settings.BinWidth(), 3))
	figures := []chart.Phrase{
		labelled("offset", offset).Then(chart.Dim, " bin"),
		labelled("misfit", units.Percent(p.Misfit)),
		labelled("mirror", units.Percent(s.detail.Mirror)),
		labelled("curvature", units.Fixed(s.detail.Curvature, 2)).Then(chart.Dim, " dB"),
		labelled("pure", units.Fixed(s.detail.PureCurvature, 2)),
	}
	const oneRow = 90
	if area.W >= oneRow || area.H < 7 {
		area.CutBottom(1).Flow(3, figures...)
		return
	}
	area.CutBottom(1).Flow(2, figures[2:]...)
	area.CutBottom(1).Flow(2, figures[:2]...)
}

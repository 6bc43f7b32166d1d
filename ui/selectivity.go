package ui

import (
	"math"
	"strconv"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/units"
)

// drawSelectivity shows the selected peak's lines as stems, the fitted curve through
// their tips, and the estimate between them.
func (m *model) drawSelectivity(area chart.Area) {
	s := m.now
	title := chart.Plain.Say("Selectivity curve")
	p, ok := s.peak()
	if !ok || s.detail == nil {
		area.Titled(title)
		return
	}
	area = area.Titled(title.Then(chart.Dim, ", peak ").Then(chart.Chosen, strconv.Itoa(s.selected+1)))
	d, bins := s.detail, p.Freq/s.settings.BinWidth()
	m.drawLobeFigures(&area, p, bins)

	line, reach := math.Round(d.Curves[0].Bins), float64(min(max(area.W/10, 4), measure.LobeReach))+0.5
	x := chart.Axis{Lo: max(line-reach, 0), Hi: min(line+reach, float64(s.settings.Size/2)), Unit: "bin"}
	// A row is left over the summit for the marker. Levels are relative to the summit.
	depth := chart.LobeDepth(s.settings.Window)
	plot := chart.NewPlot(area, x, chart.LevelAxis(-depth, 1.1*depth/float64(max(area.H-2, 2)), "dB"), levelGutter)
	plot.YAxis.Lo, plot.YAxis.Hi = plot.YAxis.Lo+s.lobe.Top, plot.YAxis.Hi+s.lobe.Top

	for i, levels := range s.lobe.Parts {
		plot.Layer().Line(s.lobe.Bins, levels).Paint([]chart.Ink{chart.Chosen, chart.Good}[min(i, 1)])
	}
	plot.Layer().Line(s.lobe.Bins, s.lobe.Sum).Paint(chart.Curve)
	if s.lobe.Parts != nil {
		plot.Write(1, 0, chart.Chosen.Say("this ").Then(chart.Good, "other ").Then(chart.Curve, "sum"))
	}
	for i, amp := range d.Lines {
		plot.Stem(float64(d.First+i), 2*units.Decibels(amp), chart.Accent)
	}
	plot.Guide(bins, '┊', chart.Chosen)
	plot.Set(plot.Column(bins), 0, '▼', chart.Chosen)
}

func (m *model) drawLobeFigures(area *chart.Area, p dsp.Peak, bins float64) {
	s := m.now
	offset := units.Signed(bins-math.Round(bins), units.Decimals(p.FreqSD/s.settings.BinWidth(), 3))
	figures := []chart.Phrase{
		labelled("offset", offset).Then(chart.Dim, " bin"),
		labelled("misfit", units.Percent(p.Misfit)),
		labelled("mirror", units.Percent(s.detail.Mirror)),
		labelled("curvature", units.Fixed(s.detail.HalfCurvature, 2)).Then(chart.Dim, " dB"),
		labelled("pure", units.Fixed(s.detail.PureHalfCurvature, 2)),
	}
	const oneRow = 90
	if area.W >= oneRow || area.H < 7 {
		area.CutBottom(1).Flow(3, figures...)
		return
	}
	area.CutBottom(1).Flow(2, figures[2:]...)
	area.CutBottom(1).Flow(2, figures[:2]...)
}

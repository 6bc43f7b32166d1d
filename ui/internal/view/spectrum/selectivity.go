package spectrum

import (
	"math"
	"strconv"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// drawSelectivity shows the selected peak's lines as stems, the fitted curve through
// their tips, and the estimate between them.
func (v *spectrum) drawSelectivity(area chart.Area) {
	s := v.ctx.Now()
	title := chart.Plain.Say("Selectivity curve")
	p, _ := s.Peak()
	d, ok := s.CloseUp()
	if !ok {
		area.Titled(title)
		return
	}
	area = area.Titled(title.Then(chart.Dim, ", peak ").Then(chart.Chosen, strconv.Itoa(s.Measurement().Selected+1)))
	bins := p.Freq / s.Settings.BinWidth()
	v.drawLobeFigures(&area, p, d.Detail, bins)

	line, reach := math.Round(d.Curves[0].Bins), float64(min(max(area.W/10, 4), measure.LobeReach))+0.5
	reach += math.Floor(math.Abs(d.Curves[0].Glide) / 2)
	x := chart.Axis{Lo: max(line-reach, 0), Hi: min(line+reach, float64(s.Settings.Size/2)), Unit: "bin"}
	if s.Scale.IQ { // its bins count from the centre
		x.Origin = -float64(s.Settings.Size) / 4
	}
	// A row is left over the summit for the marker. Levels are relative to the summit.
	depth := chart.LobeDepth(s.Settings.Window)
	plot := chart.NewPlot(area, x, chart.LevelAxis(-depth, 1.1*depth/float64(max(area.H-2, 2)), "dB"), view.LevelGutter)
	plot.YAxis.Lo, plot.YAxis.Hi = plot.YAxis.Lo+d.Lobe.Top, plot.YAxis.Hi+d.Lobe.Top

	for i, levels := range d.Lobe.Parts {
		plot.Layer().Line(d.Lobe.Bins, levels).Paint([]chart.Ink{chart.Chosen, chart.Good}[min(i, 1)])
	}
	plot.Layer().Line(d.Lobe.Bins, d.Lobe.Sum).Paint(chart.Curve)
	if d.Lobe.Parts != nil {
		plot.Write(1, 0, chart.Chosen.Say("this ").Then(chart.Good, "other ").Then(chart.Curve, "sum"))
	}
	for i, amp := range d.Lines {
		plot.Stem(float64(d.First+i), 2*units.Decibels(amp), chart.Accent)
	}
	plot.Guide(bins, '┊', chart.Chosen)
	plot.Set(plot.Column(bins), 0, '▼', chart.Chosen)
}

func (v *spectrum) drawLobeFigures(area *chart.Area, p dsp.Peak, d dsp.Detail, bins float64) {
	s := v.ctx.Now()
	if s.Scale.IQ {
		bins -= float64(s.Settings.Size) / 4
	}
	offset := units.Signed(bins-math.Round(bins), units.Decimals(p.FreqSD/s.Settings.BinWidth(), 3))
	figures := []chart.Phrase{
		view.Labelled("offset", offset).Then(chart.Dim, " bin"),
		view.Labelled("misfit", units.Percent(p.Misfit)),
		view.Labelled("mirror", units.Percent(d.Mirror)),
		view.Labelled("curvature", units.Fixed(d.HalfCurvature, 2)).Then(chart.Dim, " dB"),
		view.Labelled("pure", units.Fixed(d.PureHalfCurvature, 2)),
	}
	const oneRow = 90
	if area.W >= oneRow || area.H < 7 {
		area.CutBottom(1).Flow(3, figures...)
		return
	}
	area.CutBottom(1).Flow(2, figures[2:]...)
	area.CutBottom(1).Flow(2, figures[:2]...)
}

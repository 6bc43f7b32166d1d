package method

import (
	"cmp"
	"fmt"
	"slices"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/compare"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/view"
)

var inks = map[dsp.Estimator]chart.Ink{dsp.Bin: chart.Bad, dsp.Quadratic: chart.Curve, dsp.Ratio: chart.Accent, dsp.Fit: chart.Good}

// drawLobes shows the selectivity curve, and where the selected peak's lines fall on it.
func (v *method) drawLobes(area chart.Area, s compare.Selectivity) {
	area = area.Titled(chart.Plain.Say("Selectivity curve").Then(chart.Dim, ", dB"))
	caption := area.CutBottom(1)
	reach := min(max(float64(area.W)/7, 5.5), 12)
	plot := chart.NewPlot(area, chart.Axis{Lo: -reach, Hi: reach}, picture.LobeAxis(), view.LevelGutter)
	dots := chart.DotsAcross * plot.W
	plot.Layer().Line(plot.XAxis.Sample(dots, func(bins float64) float64 {
		// The highest nearby, or the nulls would hide the lobes behind a fence.
		half := max(reach/float64(dots)/2, s.Bins[1]-s.Bins[0])
		first, _ := slices.BinarySearch(s.Bins, bins-half)
		end, _ := slices.BinarySearch(s.Bins, bins+half)
		return slices.Max(s.Levels[first:end])
	})).Paint(chart.Curve)
	words := chart.Dim.Say("bins away")
	if peak := v.peak(); peak != nil {
		bins, levels := s.Lines(*peak)
		for i, x := range bins {
			plot.Set(plot.Column(x), plot.Row(levels[i]), '●', chart.Chosen)
		}
		words = words.Then(chart.Chosen, "  ● peak's lines")
	}
	caption.WriteCentred(caption.W/2+view.LevelGutter/2, 0, words)
}

// label names a curve, beside its overall error.
type label struct {
	level float64
	text  chart.Phrase
}

// labelWidth holds the longest label, such as "▸quadratic 1885×".
const labelWidth = 16

// drawErrors shows each estimator's error between two lines, over the bound.
func (v *method) drawErrors(area chart.Area, s *compare.Study) {
	area = area.Titled(chart.Plain.Say("Error").Then(chart.Dim, " in bins, tone ").
		Then(chart.Plain, fmt.Sprintf("%.0f dB", s.SNR)).Then(chart.Dim, " over all noise"))
	caption, margin := area.CutBottom(1), area.CutRight(labelWidth)
	plot := chart.NewPlot(area, chart.Axis{Lo: 0, Hi: 1}, v.errors, view.LevelGutter+1)

	var labels []label
	for _, by := range dsp.Estimators() {
		pointer := " "
		if by == v.inUse() {
			pointer = "▸"
		} else {
			plot.Layer().Line(s.Offsets, s.Errors[by].At).Paint(inks[by])
		}
		labels = append(labels, label{s.Errors[by].Overall, chart.Strong.Say(pointer).Then(inks[by], by.String()).Then(chart.Plain, " "+s.Excess(by))})
	}
	plot.Layer().Line(s.Offsets, s.Errors[v.inUse()].At).Paint(inks[v.inUse()]) // last, so that it is on top
	for column := 0; column < plot.W; column += 3 {                             // in dashes, since a curve may lie along it
		plot.Set(column, plot.Row(s.Bound), '─', chart.Plain)
	}
	slices.SortStableFunc(labels, func(a, b label) int { return cmp.Compare(b.level, a.level) })
	drawLabels(margin, plot, append(labels, label{s.Bound, chart.Plain.Say(" ─ bound")}))

	words := chart.Dim.Say("from one line to the next")
	if peak := v.peak(); peak != nil {
		plot.Guide(*peak, '┊', chart.Chosen)
		plot.Set(plot.Column(*peak), 0, '▼', chart.Chosen)
		words = words.Then(chart.Chosen, fmt.Sprintf("  ▼ peak at %.2f", *peak))
	}
	caption.WriteCentred(plot.X-caption.X+plot.W/2, 0, words)
}

// drawLabels gives each label a row of its own, in their order, as near to its level as may be.
func drawLabels(margin chart.Area, plot chart.Plot, labels []label) {
	row := -1
	for i, l := range labels {
		row = max(row+1, min(plot.Row(l.level), plot.H-len(labels)+i))
		margin.Write(0, row, l.text)
	}
}

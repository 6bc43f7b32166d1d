package spectrum

import (
	"sort"
	"strconv"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

func (v *spectrum) drawSpectrum(area chart.Area) {
	s := v.ctx.Now()
	probe := v.ctx.Cursor.CutRow(&area)
	plot := chart.NewPlot(area, v.ctx.Freq.Axis(), v.levels.axis(s.Scale), view.LevelGutter)
	if !s.Measured() {
		plot.Fill(' ', chart.Plain)
		v.ctx.DrawAbsence(plot.Area)
		return
	}
	pool := chart.NewPool(plot.XAxis, chart.DotsAcross*plot.W, s.Spacing())
	plot.Skyline(chart.Pooled(nil, pool, s.Measurement().Power, units.Decibels))

	if s.Measurement().Held != nil {
		drawLine(plot, s.Measurement().Held, s.Spacing(), chart.Curve)
	}
	v.drawReference(plot)
	v.markPeaks(plot)
	v.cursor.DrawUpright(plot)
	v.cursor.DrawProbe(probe)

	v.ctx.OnDrag(plot.Area, func(x, _ int) { v.pointAtColumn(plot, x) })
	v.ctx.OnWheel(plot.Area, func(x, _, direction int, _ bool) { v.ctx.Freq.ZoomAt(plot.XAt(x), direction) })
}

// drawLine draws squared amplitudes that are spacing Hz apart as a line.
func drawLine(plot chart.Plot, power []float64, spacing float64, ink chart.Ink) {
	freqs := make([]float64, chart.DotsAcross*plot.W)
	for i := range freqs {
		freqs[i] = plot.XAxis.Value((float64(i) + 0.5) / float64(len(freqs)))
	}
	levels := chart.Pooled(nil, chart.NewPool(plot.XAxis, len(freqs), spacing), power, units.Decibels)
	count := sort.SearchFloat64s(freqs, spacing*float64(len(power))) // that of another file may end sooner
	plot.Layer().Line(freqs[:count], levels[:count]).Paint(ink)
}

// pointAtColumn moves the cursor to a column, or to the peak in or beside it, which it selects.
func (v *spectrum) pointAtColumn(plot chart.Plot, column int) {
	v.cursor.MoveTo(plot.XAt(column))
	for reach := range 2 {
		for _, p := range v.ctx.Now().Peaks() {
			if d := plot.Column(p.Freq) - column; max(d, -d) == reach && plot.XAxis.Holds(p.Freq) {
				v.cursor.MoveTo(p.Freq)
				v.ctx.Send(engine.SelectTone{Freq: p.Freq})
				return
			}
		}
	}
}

// markPeaks stands each peak's stem at its estimated frequency and height, under its
// number. The selected one's stem lies on top, and its number has first choice of place.
func (v *spectrum) markPeaks(plot chart.Plot) {
	for _, p := range v.ctx.Now().Peaks() {
		plot.Stem(p.Freq, p.DBFS(), chart.Accent)
	}
	if selected, ok := v.ctx.Now().Peak(); ok {
		plot.Stem(selected.Freq, selected.DBFS(), chart.Chosen)
		labelAt(plot, selected.Freq, selected.DBFS(), strconv.Itoa(v.ctx.Now().Measurement().Selected+1), chart.Chosen)
	}
	for i, p := range v.ctx.Now().Peaks() {
		if i != v.ctx.Now().Measurement().Selected {
			labelAt(plot, p.Freq, p.DBFS(), strconv.Itoa(i+1), chart.Strong)
		}
	}
}

func labelAt(plot chart.Plot, freq, level float64, label string, ink chart.Ink) {
	if !plot.XAxis.Holds(freq) {
		return
	}
	column, row := plot.Column(freq), plot.Row(level)-1
	if row < 0 { // no room above, so beside it
		row, column = 0, column+1
		if column >= plot.W {
			column -= 2
		}
	}
	plot.Label(column, row, ink.Say(label))
}

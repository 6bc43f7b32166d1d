package tuner

import (
	"math"
	"strconv"

	"finetone/dsp/pitch"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// drawHistory traces the cents over the last seconds, on the smallest scale that holds the latest.
func (t *tuner) drawHistory(area chart.Area, v verdict) {
	history := t.history
	times, cents := make([]float64, len(history)), make([]float64, len(history))
	var before pitch.Note
	reach := 5.0
	for i, h := range history {
		times[i], cents[i] = h.time-t.ctx.Now().Time, math.NaN()
		if math.IsNaN(h.freq) {
			continue
		}
		// The line breaks where the target changes.
		note, off := t.aim(h.freq)
		if note == before {
			cents[i] = min(max(off, -needleCents), needleCents)
		}
		before = note
		if note == v.target && times[i] > -historySeconds/3 && math.Abs(off) > reach {
			reach = min(needleCents, 20+30*math.Floor(math.Abs(off)/20))
		}
	}
	area = area.Titled(chart.Plain.Say("History").Then(chart.Dim, ", ±"+units.Fixed(reach, 0)+" cents"))
	plot := chart.NewPlot(area, chart.Axis{Lo: -historySeconds, Label: view.SecondsLabel}, chart.Axis{Lo: -reach, Hi: reach}, 3)
	plot.Sub(0, plot.Row(0), plot.W, 1).Fill('╌', chart.Faint)
	plot.Layer().Line(times, cents).Paint(chart.Accent)
}

// drawPartials lists each partial's cents from harmonic, in as many columns as fit.
func drawPartials(area chart.Area, v verdict) {
	title := chart.Plain.Say("Partials")
	if v.Reading == nil {
		area.Titled(title)
		return
	}
	const narrow, wide = 11, 23
	width, columns, ink := wide, ": Hz, ¢  ", chart.Plain
	if area.W < 2*wide && area.H < 9 { // better more partials than their frequencies
		width, columns = narrow, ": ¢  "
	}
	area = area.Titled(title.Then(chart.Dim, columns).Then(chart.Plain, report.Stiffness(v.Reading)))
	if v.faded {
		ink = v.ink
	}
	for i, p := range v.Partials() {
		if area.H == 0 || (i/area.H+1)*width > area.W+1 {
			return
		}
		row := area.Sub(i/area.H*width, i%area.H, width, 1)
		row.CutLeft(3).WriteRight(2, 0, chart.Dim.Say(strconv.Itoa(p.Number)))
		if width == wide {
			row.CutLeft(10).Write(0, 0, ink.Say(report.OnPoint(units.Fixed(p.Freq, units.Decimals(p.FreqSD, 3)), 5)))
		}
		row.Write(0, 0, ink.Say(report.OnPoint(units.Cents(v.Stretch(p), p.Freq, p.FreqSD), 3)))
	}
}

package tuner

import (
	"math"
	"slices"
	"strconv"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// drawHistory traces the cents over the last seconds, and marks where each note began.
func (t *tuner) drawHistory(area chart.Area, v verdict) {
	const (
		attack = 0.3 // seconds of a note that do not count for the scale
		marked = 0.2 // seconds that it must last to be marked
	)
	type mark struct {
		name     string
		from, to float64
	}
	n := t.ctx.Notation()
	times, cents := make([]float64, len(t.history)), make([]float64, len(t.history))
	var marks []mark
	var settled []float64
	for i, h := range t.history {
		times[i], cents[i] = h.time-t.ctx.Now().Time, math.NaN()
		if math.IsNaN(h.freq) {
			continue
		}
		aim := n.AimAt(h.freq)
		name := n.AimName(aim)
		if len(marks) == 0 || marks[len(marks)-1].name != name || times[i] > marks[len(marks)-1].to+attack {
			marks = append(marks, mark{name, times[i], times[i]})
			continue // the line breaks here
		}
		last := &marks[len(marks)-1]
		last.to, cents[i] = times[i], aim.Cents
		if aim.Freq == v.Aim.Freq && times[i] > max(last.from+attack, -historySeconds/3) {
			settled = append(settled, math.Abs(aim.Cents))
		}
	}
	reach := reachFor(settled)
	for i := range cents {
		cents[i] = min(max(cents[i], -reach), reach)
	}
	area = area.Titled(chart.Plain.Say("History").Then(chart.Dim, ", ±"+units.Fixed(reach, 0)+" cents"))
	axis := chart.Axis{Lo: -historySeconds, Label: view.SecondsLabel}
	plot := chart.NewPlot(area, axis, chart.Axis{Lo: -reach, Hi: reach}, 3)
	plot.Sub(0, plot.Row(0), plot.W, 1).Fill('╌', chart.Faint)
	plot.Layer().Line(times, cents).Paint(chart.Accent)
	free := 0
	for _, m := range marks {
		if x := min(plot.Column(m.from), plot.W-len(m.name)); m.to-m.from >= marked && x >= free {
			free = plot.Write(x, 0, chart.Plain.Say(m.name)) + 1
		}
	}
}

// reachFor is the smallest scale that holds most of some distances in cents, and the last. The
// rest are a new pluck of the same string.
func reachFor(distances []float64) float64 {
	if len(distances) == 0 {
		return 5
	}
	const recently = 10 // readings
	latest := slices.Min(distances[max(0, len(distances)-recently):])
	slices.Sort(distances)
	needed := max(latest, distances[len(distances)*4/5])
	for _, reach := range [...]float64{5, 10, 20} {
		if needed <= reach {
			return reach
		}
	}
	return needleCents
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
			row.CutLeft(10).Write(0, 0, ink.Say(report.OnPoint(units.Fixed(p.Freq, v.decimals+1), 5)))
		}
		row.Write(0, 0, ink.Say(report.OnPoint(units.Signed(v.Stretch(p), v.decimals), 3)))
	}
}

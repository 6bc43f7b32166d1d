package picture

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
)

// Wave draws an envelope over a stretch of time, and a tone's value at each time if that is not nil.
func Wave(scale units.Scale, time chart.Axis, e *survey.Envelope, tone func(seconds float64) float64) Figure {
	const dotted = 200 // the most samples that are drawn as such
	time, timeTitle := inTimeUnits(scale, time)
	trace, curve := pen{Color: traceColour, Width: 0.8}, pen{Color: curveColour, Width: 1}
	var x, y []float64
	for i, r := range e.Ranges {
		if at := e.From + float64(i)*e.Step; r.Low == r.High && time.Holds(at) {
			x, y = append(x, at), append(y, r.Low)
		}
	}
	items := []plot.Plotter{trace.line(x, y)}
	if inView := (time.Hi - time.Lo) / e.Step; inView > Columns || float64(len(x)) < inView/2 {
		x, items = nil, []plot.Plotter{band(time, e, traceColour)}
	}
	if len(x) <= dotted {
		items = append(items, drawing(func(c draw.Canvas, at func(x, y float64) vg.Point) {
			for i := range x {
				trace.dot(c, at(x[i], y[i]), 2)
			}
		}))
	}
	if tone != nil {
		items = append(items, curve.line(time.Sample(Columns, tone)))
	}
	figure := newPlot(time, chart.ValueAxisIn(scale, e.Between(time.Lo, time.Hi)), timeTitle, valueTitle(scale), items...)
	if tone != nil {
		figure.Legend.Add("samples", trace)
		figure.Legend.Add("fitted tone", curve)
	}
	return Figure{draw: figure.Draw}
}

func valueTitle(scale units.Scale) string {
	switch {
	case scale.IQ:
		return "I/Q as real samples (full scale is 1)"
	case scale.Floating:
		return "Value"
	}
	return "Value (full scale is 1)"
}

// band fills the space between an envelope's lowest and highest samples.
func band(time chart.Axis, e *survey.Envelope, colour color.Color) drawing {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		const thinnest = 0.4 // to each side
		var upper, lower []vg.Point
		for column := range Columns {
			from, to := time.Value(float64(column)/Columns), time.Value(float64(column+1)/Columns)
			if r := e.Between(from, to); !r.IsEmpty() {
				upper = append(upper, at((from+to)/2, r.High).Add(vg.Point{Y: thinnest}))
				lower = append(lower, at((from+to)/2, r.Low).Sub(vg.Point{Y: thinnest}))
			}
		}
		slices.Reverse(lower)
		c.FillPolygon(colour, append(upper, lower...))
	}
}

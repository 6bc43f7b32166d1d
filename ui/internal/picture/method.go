package picture

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/compare"
)

var estimatorColours = map[dsp.Estimator]color.Color{dsp.Bin: dimColour, dsp.Quadratic: curveColour, dsp.Ratio: traceColour, dsp.Fit: otherColour}

// LobeAxis is the levels of a selectivity curve, deep enough for every window's side lobes.
func LobeAxis() chart.Axis { return chart.LevelAxis(-120, 6, "") }

// ErrorAxis is errors in bins, from a whole one down to the power of ten that is clear under a bound.
func ErrorAxis(bound float64) chart.Axis {
	return chart.Axis{Lo: math.Pow10(min(int(math.Floor(math.Log10(bound/2))), -2)), Hi: 1, Log: true, Label: func(value, _ float64) string {
		if value < 1e-3 {
			return fmt.Sprintf("%.0e", value)
		}
		return fmt.Sprintf("%.1g", value)
	}}
}

// Method draws a study's selectivity curve beside its errors, with one estimator stressed. peak has
// the offset from a line to mark, if there is a peak.
func Method(s *compare.Study, inUse dsp.Estimator, peak *float64) Figure {
	const reach = 10 // bins
	levels, errors := LobeAxis(), ErrorAxis(s.Bound)
	mark, limit := pen{Color: markColour, Width: 1}, pen{Color: inkColour, Width: 0.8, Dashes: []vg.Length{3, 2}}

	lobes := newPlot(chart.Axis{Lo: -reach, Hi: reach}, levels, "Distance from the tone (bins)", "Level (dB)",
		pen{Color: curveColour, Width: 1.2}.line(s.Selectivity.Bins, s.Selectivity.Levels))
	lobes.X.Tick.Marker = plot.DefaultTicks{}
	lobes.Title.Text = fmt.Sprintf("Main lobe %.1f bins wide, highest side lobe %.0f dB", s.Selectivity.MainLobe, s.Selectivity.SideLobe)

	var curves []plot.Plotter
	legend := plot.NewLegend()
	legend.TextStyle, legend.Top, legend.Left, legend.Padding = style(9, inkColour), true, true, 6
	misses := newPlot(chart.Axis{Lo: 0, Hi: 1}, errors, "The tone's place from one line to the next (bins)", "RMS error (bins)")
	misses.Title.Text = fmt.Sprintf("With the tone %.0f dB over all the noise, %v is best", s.SNR, s.Best())
	for _, by := range dsp.Estimators() {
		trace, name := pen{Color: estimatorColours[by], Width: 1}, fmt.Sprintf("%v %s", by, s.Excess(by))
		if by == inUse {
			trace.Width, name = 2.2, name+", in use"
		}
		curves = append(curves, trace.line(s.Offsets, s.Errors[by].At))
		legend.Add(name, trace)
	}
	curves = append(curves, limit.line([]float64{0, 1}, []float64{s.Bound, s.Bound}))
	legend.Add("Cramér-Rao bound 1×", limit)
	if peak != nil {
		curves = append(curves, mark.line([]float64{*peak, *peak}, []float64{errors.Lo, 1}))
		legend.Add("the peak", mark)
		lobes.X.Label.Text += "; the dots are the peak's lines"
		lobes.Add(drawing(func(c draw.Canvas, at func(x, y float64) vg.Point) {
			bins, heights := s.Selectivity.Lines(*peak)
			for i, x := range bins {
				if math.Abs(x) < reach && levels.Holds(heights[i]) {
					mark.dot(c, at(x, heights[i]), 2.4)
				}
			}
		}))
	}
	misses.Add(curves...)
	for _, p := range []*plot.Plot{lobes, misses} {
		p.Title.TextStyle.Font, p.Title.Padding = style(10, nil).Font, 4
	}
	return Figure{draw: func(c draw.Canvas) {
		const legendWidth = 125
		half := (c.Size().X - legendWidth) / 2
		lobes.Draw(draw.Crop(c, 0, -half-legendWidth-margin/2, 0, 0))
		misses.Draw(draw.Crop(c, half+margin/2, -legendWidth, 0, 0))
		legend.Draw(draw.Crop(c, 2*half+margin/2, 0, 0, -margin))
	}}
}

package picture

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"finetone/dsp"
	"finetone/dsp/track"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

const freqTitle = "Frequency (Hz)"

func levelTitle(scale units.Scale) string { return "Level (" + scale.Level() + ")" }

// inTimeUnits labels an axis of seconds with plain numbers of the unit that its title names.
func inTimeUnits(scale units.Scale, time chart.Axis) (axis chart.Axis, title string) {
	time.Label = func(value, step float64) string { return chart.NumberLabel(scale.Time.Of(value), scale.Time.Of(step)) }
	return time, "Time (" + scale.Time.Unit() + ")"
}

// Columns is about how many pixels wide a plot is.
const Columns = 1400

// Spectrum draws squared amplitudes that are spacing Hz apart, with the marks
// numbered on it and listed beside it.
func Spectrum(scale units.Scale, freq chart.Axis, power []float64, spacing float64, marks []Mark) Figure {
	levels := chart.Pooled(nil, chart.NewPool(freq, Columns, spacing), power, units.Decibels)
	x := make([]float64, len(levels))
	for i := range x {
		x[i] = freq.Value((float64(i) + 0.5) / Columns)
	}
	sorted := slices.Sorted(slices.Values(levels))
	full := chart.FullLevel(scale, power)
	top, bottom := max(full, sorted[len(sorted)-1]), max(sorted[len(sorted)/20]-5, full-160)
	for _, m := range marks {
		if m.Listed && m.At > 0 {
			bottom = min(bottom, m.Height-10)
		}
	}
	y := chart.LevelAxis(min(20*math.Floor(bottom/20), full-60), 10*math.Ceil(top/10-0.05)+10, "")
	main := newPlot(freq, y, freqTitle, levelTitle(scale), pen{Color: traceColour, Width: 0.9}.line(x, levels), numbers(marks))
	return Figure{draw: func(c draw.Canvas) {
		if len(marks) == 0 {
			main.Draw(c)
			return
		}
		listWidth := vg.Length(175)
		if scale.Prefixed {
			listWidth = 200
		}
		main.Draw(draw.Crop(c, 0, -listWidth-margin, 0, 0))
		list(draw.Crop(c, c.Size().X-listWidth, 0, 0, 0), scale, marks)
	}}
}

// Selectivity draws a peak's lines, the fitted curve through them, and the estimate.
func Selectivity(scale units.Scale, s dsp.Settings, p dsp.Peak, d dsp.Detail) Figure {
	bin, lobe := s.BinWidth(), measure.SampleLobe(d, 64)
	freqs := make([]float64, len(lobe.Bins))
	for i, bins := range lobe.Bins {
		freqs[i] = bins * bin
	}
	x := chart.Axis{Lo: max(0, float64(d.First)-0.5) * bin, Hi: min(float64(d.First+len(d.Lines))-0.5, float64(s.Size)/2) * bin}
	if scale.Prefixed {
		x.Origin, x.Label = scale.Origin, chart.FreqAxis(scale, s, false, 0).Label
	}
	y := chart.LevelAxis(lobe.Top-chart.LobeDepth(s.Window)-10, lobe.Top+12, "")
	stem, curve := pen{Color: traceColour, Width: 1.2}, pen{Color: curveColour, Width: 1.2}
	estimate, part := pen{Color: markColour, Width: 1, Dashes: []vg.Length{4, 3}}, pen{Color: otherColour, Width: 0.7}

	items := []plot.Plotter{curve.line(freqs, lobe.Sum), estimate.line([]float64{p.Freq, p.Freq}, []float64{y.Lo, y.Hi})}
	for _, levels := range lobe.Parts {
		items = append(items, part.line(freqs, levels))
	}
	items = append(items, drawing(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for i, amp := range d.Lines {
			if freq, level := float64(d.First+i)*bin, 2*units.Decibels(amp); level > y.Lo {
				c.StrokeLines(draw.LineStyle(stem), []vg.Point{at(freq, y.Lo), at(freq, level)})
				stem.dot(c, at(freq, level), 2.4)
			}
		}
	}))
	figure := newPlot(x, y, freqTitle, levelTitle(scale), items...)
	hertz := scale.Hertz(p.Freq)
	value, doubt := hertz.Measured(p.Freq, p.FreqSD)
	figure.Legend.Add("DFT lines", stem)
	figure.Legend.Add("selectivity curve, misfit "+units.Percent(p.Misfit), curve)
	if changes := report.Changes(scale, p.Decay, p.Glide); changes != nil {
		figure.Legend.Add(strings.Join(changes, ", "))
	}
	if len(lobe.Parts) > 0 {
		figure.Legend.Add("each tone's curve", part)
	}
	figure.Legend.Add(fmt.Sprintf("%v: %s ± %s %s", s.Estimator, value, doubt, hertz.Unit()), estimate)
	return Figure{draw: figure.Draw}
}

// Track draws a tone's frequency above its level. The path must have the tone.
// reference is a nominal frequency to give the mean's offset from, or 0.
func Track(scale units.Scale, time chart.Axis, path track.Path, reference float64) Figure {
	time, timeTitle := inTimeUnits(scale, time)
	freq, level := chart.PathAxes(scale, path)
	trace, mean := pen{Color: traceColour, Width: 1}, pen{Color: markColour, Width: 0.8, Dashes: []vg.Length{4, 3}}
	freq.Hi += 0.1 * (freq.Hi - freq.Lo) // room for the legend
	upper := newPlot(time, freq, "", freqTitle,
		mean.line([]float64{time.Lo, time.Hi}, []float64{path.Mean, path.Mean}), trace.line(path.Time, path.Freq))
	hertz := scale.Hertz(path.Mean)
	decimals := chart.PathDecimals(hertz, path)
	meanText := hertz.Fixed(path.Mean, decimals) + " " + hertz.Unit()
	if _, ppm, ok := report.Offset(path.Mean+scale.Origin, math.Pow10(-decimals)/hertz.Of(1), reference); ok {
		meanText += " (" + ppm + " ppm)"
	}
	upper.Legend.Add(fmt.Sprintf("mean %s, spread %s %[5]s, range %[3]s to %[4]s %[5]s", meanText,
		units.Fixed(hertz.Of(path.Spread), decimals), hertz.Fixed(path.Low, decimals), hertz.Fixed(path.High, decimals), hertz.Unit()), mean)
	lower := newPlot(time, level, timeTitle, levelTitle(scale), pen{Color: curveColour, Width: 1}.line(path.Time, path.DBFS))
	setAxis(&lower.Y, level, levelTitle(scale), 9, func(string) float64 { return 2 })
	return Figure{draw: func(c draw.Canvas) {
		// The two get the same left edge, whichever has the wider labels.
		above, below := draw.Crop(c, 0, 0, 0.37*c.Size().Y, 0), draw.Crop(c, 0, 0, 0, -0.66*c.Size().Y)
		shift := upper.DataCanvas(above).Min.X - lower.DataCanvas(below).Min.X
		upper.Draw(draw.Crop(above, max(0, -shift), 0, 0, 0))
		lower.Draw(draw.Crop(below, max(0, shift), 0, 0, 0))
	}}
}

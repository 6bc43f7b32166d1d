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

func levelTitle(scale units.Scale) string {
	if scale.LevelShift() != 0 {
		return "RMS level (" + scale.ShownLevel() + ")"
	}
	return "Level (" + scale.ShownLevel() + ")"
}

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
	x, levels := pooled(freq, power, spacing)
	y, top := spectrumLevels(chart.FullLevel(scale, power), levels, marks)
	return withLevels(scale, y, top, func(y chart.Axis) Figure {
		return listed(scale, marks, newPlot(freq, y, freqTitle, levelTitle(scale), pen{Color: traceColour, Width: 0.9}.line(x, levels), numbers(marks)))
	})
}

// pooled is the highest level in each column of a plot, and the frequency there.
func pooled(freq chart.Axis, power []float64, spacing float64) (freqs, levels []float64) {
	levels = chart.Pooled(nil, chart.NewPool(freq, Columns, spacing), power, units.Decibels)
	for i := range levels {
		freqs = append(freqs, freq.Value((float64(i)+0.5)/Columns))
	}
	return freqs, levels
}

// spectrumLevels is an axis from the floor of some levels to over the full one, and a round level just over the highest.
func spectrumLevels(full float64, levels []float64, marks []Mark) (y chart.Axis, highest float64) {
	sorted := slices.Sorted(slices.Values(levels))
	loudest := sorted[len(sorted)-1]
	top, bottom := max(full, loudest), max(sorted[len(sorted)/20]-5, full-160)
	for _, m := range marks {
		if m.Listed && m.At > 0 {
			bottom = min(bottom, m.Height-10)
		}
	}
	return chart.LevelAxis(min(20*math.Floor(bottom/20), full-60), 10*math.Ceil(top/10-0.05)+10, ""), 5 * math.Ceil(loudest/5+0.5)
}

// listed is a plot with the marks listed beside it.
func listed(scale units.Scale, marks []Mark, main *plot.Plot) Figure {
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
	lobe := measure.SampleLobe(d, 64)
	y := chart.LevelAxis(lobe.Top-chart.LobeDepth(s.Window)-10, lobe.Top+12, "")
	return withLevels(scale, y, lobe.Top+3, func(y chart.Axis) Figure { return lobeFigure(scale, s, p, d, lobe, y) })
}

func lobeFigure(scale units.Scale, s dsp.Settings, p dsp.Peak, d dsp.Detail, lobe measure.Lobe, y chart.Axis) Figure {
	bin := s.BinWidth()
	freqs := make([]float64, len(lobe.Bins))
	for i, bins := range lobe.Bins {
		freqs[i] = bins * bin
	}
	x := chart.Axis{Lo: max(0, float64(d.First)-0.5) * bin, Hi: min(float64(d.First+len(d.Lines))-0.5, float64(s.Size)/2) * bin}
	if scale.Prefixed {
		x.Origin, x.Label = scale.Origin, chart.FreqAxis(scale, s, false, 0).Label
	}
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
	freq, level := chart.PathAxes(scale, path)
	return withLevels(scale, level, level.Hi, func(level chart.Axis) Figure { return pathFigure(scale, time, freq, level, path, reference) })
}

func pathFigure(scale units.Scale, time, freq, level chart.Axis, path track.Path, reference float64) Figure {
	time, timeTitle := inTimeUnits(scale, time)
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
	return stacked(scale, upper, lower, level)
}

// stacked is a plot above a lower one of levels.
func stacked(scale units.Scale, upper, lower *plot.Plot, level chart.Axis) Figure {
	setAxis(&lower.Y, level, levelTitle(scale), 9, func(string) float64 { return 2 })
	return Figure{draw: func(c draw.Canvas) {
		// The two get the same left edge, whichever has the wider labels.
		above, below := draw.Crop(c, 0, 0, 0.37*c.Size().Y, 0), draw.Crop(c, 0, 0, 0, -0.66*c.Size().Y)
		shift := upper.DataCanvas(above).Min.X - lower.DataCanvas(below).Min.X
		upper.Draw(draw.Crop(above, max(0, -shift), 0, 0, 0))
		lower.Draw(draw.Crop(below, max(0, shift), 0, 0, 0))
	}}
}

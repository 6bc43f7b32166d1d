package picture

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"finetone/dsp/track"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
)

// Layer is one of several inputs, all in one unit, that are drawn over each other. It has what its view needs.
type Layer struct {
	Name  string
	Scale units.Scale
	Along chart.Axis // of frequency or time, as it would be drawn alone

	Power    []float64 // squared amplitudes
	Spacing  float64   // Hz between them
	Path     track.Path
	Envelope *survey.Envelope
}

// Shared is the axis that covers all the layers, in the values of one of them. Those of I/Q differ by their origins.
func Shared(layers []Layer, of Layer) chart.Axis {
	x := of.Along
	for _, l := range layers {
		shift := l.Along.Origin - x.Origin
		x.Lo, x.Hi = min(x.Lo, l.Along.Lo+shift), max(x.Hi, l.Along.Hi+shift)
	}
	return x
}

var layerColours = []color.RGBA{traceColour, markColour, otherColour, curveColour, {0xc2, 0x18, 0x5b, 0xff}, inkColour}

// layerPen tells layers apart by colour, and by dashes once the colours run out.
func layerPen(i int) pen {
	p := pen{Color: layerColours[i%len(layerColours)], Width: 0.9}
	if round := i / len(layerColours); round > 0 {
		p.Dashes = []vg.Length{vg.Length(2 * round), 2}
	}
	return p
}

func withLegend(p *plot.Plot, layers []Layer) *plot.Plot {
	for i, l := range layers {
		p.Legend.Add(units.Printable(l.Name), layerPen(i))
	}
	return p
}

func shifted(values []float64, by float64) []float64 {
	moved := make([]float64, len(values))
	for i, v := range values {
		moved[i] = v + by
	}
	return moved
}

// Spectra draws the layers' spectra, each as far as its rate reaches.
func Spectra(layers []Layer) Figure {
	scale, full := layers[0].Scale, math.Inf(-1)
	var lines []plot.Plotter
	var all []float64
	for i, l := range layers {
		own := Shared(layers, l)
		own.Lo, own.Hi = max(own.Lo, 0), min(own.Hi, float64(len(l.Power)-1)*l.Spacing)
		freqs, levels := pooled(own, l.Power, l.Spacing)
		lines = append(lines, layerPen(i).line(shifted(freqs, l.Scale.Origin-scale.Origin), levels))
		all, full = append(all, levels...), max(full, chart.FullLevel(l.Scale, l.Power))
	}
	y, top := spectrumLevels(full, all, nil)
	return withLevels(scale, y, top, func(y chart.Axis) Figure {
		return Figure{draw: withLegend(newPlot(Shared(layers, layers[0]), y, freqTitle, levelTitle(scale), lines...), layers).Draw}
	})
}

// Tracks draws the layers' paths: frequency above level.
func Tracks(layers []Layer) Figure {
	scale, all := layers[0].Scale, layers[0].Path
	var freqs, levels []plot.Plotter
	for i, l := range layers {
		shift := l.Scale.Origin - scale.Origin
		freqs = append(freqs, layerPen(i).line(l.Path.Time, shifted(l.Path.Freq, shift)))
		levels = append(levels, layerPen(i).line(l.Path.Time, l.Path.DBFS))
		all.Low, all.High, all.DBFS = min(all.Low, l.Path.Low+shift), max(all.High, l.Path.High+shift), slices.Concat(all.DBFS, l.Path.DBFS)
	}
	time, timeTitle := inTimeUnits(scale, Shared(layers, layers[0]))
	freq, level := chart.PathAxes(scale, all)
	freq.Lo = min(freq.Lo, all.Low)                              // another centre may lie under the first's band
	freq.Hi += 0.08 * float64(len(layers)) * (freq.Hi - freq.Lo) // room for the legend
	return withLevels(scale, level, level.Hi, func(level chart.Axis) Figure {
		upper := withLegend(newPlot(time, freq, "", freqTitle, freqs...), layers)
		return stacked(scale, upper, newPlot(time, level, timeTitle, levelTitle(scale), levels...), level)
	})
}

// Waves draws the layers' envelopes, each showing through those after it.
func Waves(layers []Layer) Figure {
	const opacity = 0x90
	scale, all := layers[0].Scale, survey.Empty
	time, timeTitle := inTimeUnits(scale, Shared(layers, layers[0]))
	var bands []plot.Plotter
	for i, l := range layers {
		c := layerColours[i%len(layerColours)]
		bands = append(bands, band(time, l.Envelope, color.NRGBA{c.R, c.G, c.B, opacity}))
		all = all.Join(l.Envelope.Between(time.Lo, time.Hi))
	}
	return Figure{draw: withLegend(newPlot(time, chart.ValueAxisIn(scale, all), timeTitle, valueTitle(scale), bands...), layers).Draw}
}

package ui

import (
	"math"
	"math/cmplx"
	"slices"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/chart"
)

// meter turns the worker's frames into measurements, and holds what carries over
// from one to the next.
type meter struct {
	analyzer  *dsp.Analyzer
	settings  dsp.Settings
	selection selection
}

func (m *meter) measure(s dsp.Settings, frame audio.Frame, truth []audio.Tone) (*measurement, error) {
	if m.analyzer == nil {
		m.analyzer = &dsp.Analyzer{}
	}
	if s != m.settings {
		if err := m.analyzer.Configure(s); err != nil {
			return nil, err
		}
		m.settings = s
	}
	r := &measurement{start: frame.Start, flags: frame.Flags}
	m.analyzer.Analyze(&r.reading, frame.Samples)
	r.power = m.analyzer.Spectrum(nil)
	r.floor = noiseFloor(r.power)

	time := (float64(frame.Start) + float64(s.Size)/2) / s.Rate
	if r.selected = m.selection.follow(r.reading.Peaks, s.BinWidth(), time); r.selected < 0 {
		return r, nil
	}
	r.detail = m.analyzer.Inspect(&r.reading, r.selected, lobeReach)
	r.curves = sampleCurves(r.detail)
	for _, tone := range truth {
		freq, measured := tone.FreqAt(time), r.detail.Curves[0].Bins*s.BinWidth()
		if math.Abs(freq-measured) < min(s.BinWidth(), math.Abs(r.truth-measured)) {
			r.truth = freq
		}
	}
	return r, nil
}

// noiseFloor is the median level of some lines spread over the spectrum.
func noiseFloor(power []float64) float64 {
	var spread [63]float64
	for i := range spread {
		spread[i] = power[(i+1)*len(power)/(len(spread)+1)]
	}
	slices.Sort(spread[:])
	return chart.Decibels(spread[len(spread)/2])
}

const (
	lobeReach   = 9  // lines on each side of the selected peak that are shown, at most
	curvePoints = 16 // per bin
)

// curves are a Detail's curves as levels in dBFS at positions in bins.
type curves struct {
	bins []float64
	each [][]float64
	sum  []float64 // nil for a single curve
}

func sampleCurves(d dsp.Detail) (c curves) {
	level := func(z complex128) float64 { return 2 * chart.Decibels(d.Gain*cmplx.Abs(z)) }
	c.each = make([][]float64, len(d.Curves))
	// The points are counted from the tone, so that they meet its summit and its nulls.
	for step := -(lobeReach + 1) * curvePoints; step <= (lobeReach+1)*curvePoints; step++ {
		bins := d.Curves[0].Bins + float64(step)/curvePoints
		c.bins = append(c.bins, bins)
		var sum complex128
		for i, curve := range d.Curves {
			z := curve.Exact(bins)
			c.each[i], sum = append(c.each[i], level(z)), sum+z
		}
		if len(d.Curves) > 1 {
			c.sum = append(c.sum, level(sum))
		}
	}
	return c
}

package chart

import (
	"math"
	"slices"

	"finetone/dsp"
	"finetone/dsp/track"
	"finetone/ui/internal/units"
)

// This file shapes readings for display, alike for the terminal and for pictures.

// lowestShown is where a log axis starts, in Hz, unless a tone lies lower.
const lowestShown = 20

// FreqAxis is the range that the settings ask for, or else all that the rate carries.
// lowest is the lowest tone that must be on it, or 0. That of I/Q is always linear.
func FreqAxis(scale units.Scale, s dsp.Settings, log bool, lowest float64) Axis {
	x := Axis{Hi: s.Rate / 2, Log: log && !scale.IQ, Origin: scale.Origin, Unit: "Hz", Label: freqLabel}
	if s.MaxFreq > 0 {
		x.Hi = min(s.MaxFreq, x.Hi)
	}
	if s.MinFreq > 0 && s.MinFreq < x.Hi {
		x.Lo = s.MinFreq
	} else if x.Log {
		x.Lo = min(lowestShown, x.Hi/100)
		if scale.Prefixed { // hearing is no guide, so it has up to three decades above the first bin
			x.Lo = min(max(s.BinWidth(), x.Hi/1000), x.Hi/10)
		}
		for lowest > 0 && x.Lo > lowest/1.2 {
			x.Lo /= 2
		}
	}
	return x
}

// FullLevel is the level that an axis of a spectrum reaches at least, and reckons its depth from:
// full scale or, where there is none, the round level above the highest of some squared amplitudes.
func FullLevel(scale units.Scale, power []float64) float64 {
	if !scale.Floating || len(power) == 0 || !(slices.Max(power) > 0) {
		return 0
	}
	return 10 * math.Ceil(units.Decibels(slices.Max(power))/10+0.3)
}

// LobeDepth is how many dB under the summit show a window's side lobes. It is the
// same for every a, so that changing a changes the curve and not the scale.
func LobeDepth(w dsp.Window) float64 {
	if w.Shape == dsp.RaisedCosine {
		return 70
	}
	return 120
}

// PathAxes are axes that a path's frequency and level fill, with round ends so that
// they stand still as it grows.
func PathAxes(scale units.Scale, p track.Path) (freq, level Axis) {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, dbfs := range p.DBFS {
		if !math.IsNaN(dbfs) {
			lo, hi = min(lo, dbfs), max(hi, dbfs)
		}
	}
	freq = roundAxis(p.Low, p.High, max(p.Mean*1e-10, math.Abs(scale.Origin)*1e-12), "Hz")
	freq.Lo = max(freq.Lo, 0)
	if scale.Prefixed {
		freq.Origin, freq.Label = scale.Origin, freqLabel
	}
	return freq, roundAxis(lo, hi, 0.1, scale.Level())
}

func roundAxis(lo, hi, leastSpan float64, unit string) Axis {
	x := Axis{Unit: unit}
	span := max(hi-lo, leastSpan)
	step, middle := x.roundAbove(span/5), (lo+hi)/2
	x.Lo, x.Hi = step*math.Floor((middle-0.52*span)/step), step*math.Ceil((middle+0.52*span)/step)
	return x
}

// PathDecimals shows a path's spread to two digits.
func PathDecimals(hertz units.Gauge, p track.Path) int {
	spread := p.Spread
	for _, sd := range p.FreqSD {
		if p.Count == 1 && !math.IsNaN(sd) {
			spread = 10 * sd
		}
	}
	return hertz.Decimals(spread / 10)
}

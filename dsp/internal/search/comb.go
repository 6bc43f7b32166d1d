package search

import (
	"math"
	"slices"

	"finetone/dsp/internal/floor"
	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/series"
)

// This file finds the partials that move with a ridge.

// tooth is a partial's number, and its frequency over the first partial's.
type tooth struct {
	number int
	ratio  float64
}

// comb is the partials that move with a ridge.
type comb struct {
	gain   float64 // in each frame
	anchor int     // the ridge's number
	teeth  []tooth
	filled int // how many of the first few places have a peak, known or not
}

// leastSpacing is the bins between teeth that a window still parts.
const leastSpacing = 2.5

// isSeries reports whether there are so many teeth that they are no chance.
func (c comb) isSeries() bool { return len(c.teeth) > 2 }

// combOf lays a comb on the mean of some of a ridge's frames, each stretched so that the ridge stands still.
// A peak that is known already counts neither for it nor against it.
func (sc *scene) combOf(r ridge, path Path) comb {
	const looks, teeth = 12, 48 // frames; above the ridge
	if sc.Shifted {
		return comb{anchor: 1, teeth: []tooth{{1, 1}}}
	}
	s, picks := r.scale, make([]int, min(len(path), looks))
	var mean, loudness moments.Mean
	highest := 0.0
	for i := range picks {
		picks[i] = (2*i + 1) * len(path) / (2 * len(picks))
		mean.Add(path[picks[i]].Freq, path[picks[i]].Amp)
		loudness.Add(path[picks[i]].Amp, path[picks[i]].Amp)
		highest = max(highest, path[picks[i]].Freq)
	}
	own := mean.Mean * s.frame
	levels := make([]float32, int(min(teeth*own, float64(s.bins-1)*mean.Mean/highest)))
	for _, i := range picks {
		row, stretch, weight := s.row(s.levels, r.first+i), float32(path[i].Freq/mean.Mean), float32(path[i].Amp/mean.Weight)
		for bin := range levels {
			place := float32(bin) * stretch
			below := int(place)
			levels[bin] += weight * (float32(row[below]) + (place-float32(below))*(float32(row[below+1])-float32(row[below])))
		}
	}
	peaks, anchor := []series.Peak{}, -1
	addAnchor := func() {
		height := 0.0
		for _, i := range picks {
			height += s.height(r.first+i, r.bins[i]) * path[i].Amp / mean.Weight
		}
		anchor, peaks = len(peaks), append(peaks, series.Peak{Freq: own, Doubt: doubtOf(height), Worth: height})
	}
	for bin := lowestBin; bin < len(levels)-1; bin++ {
		if anchor < 0 && float64(bin) > own-1 {
			addAnchor()
		}
		if levels[bin] <= levels[bin-1] || levels[bin] < levels[bin+1] || math.Abs(float64(bin)-own) < 1.5 {
			continue
		}
		height, amp, known := 0.0, 0.0, 0.0
		for _, i := range picks {
			height += s.height(r.first+i, int(float64(bin)*path[i].Freq/mean.Mean+0.5)) * path[i].Amp / mean.Weight
		}
		if height < series.ToothCost+1/math.Sqrt(float64(len(picks))) {
			continue
		}
		for _, i := range picks {
			at := int(float64(bin)*path[i].Freq/mean.Mean + 0.5)
			amp, known = amp+s.amp(r.first+i, at)*path[i].Amp, known+s.knownAmp(r.first+i, at)*path[i].Amp
		}
		relative := func(bin2 int) float64 { return math.Exp(float64(levels[bin2]-levels[bin]) / (2 * floor.Nat)) }
		peak := series.Peak{Freq: float64(bin) + offset(relative(bin-1), 1, relative(bin+1)), Doubt: doubtOf(height), Worth: height}
		share := amp / mean.Weight / loudness.Mean
		peak.Worth, peak.Lost = worthBeside(peak.Worth, share), share*share < lostShare
		if amp < 1.5*known {
			peak.Worth = series.ToothCost
		}
		peaks = append(peaks, peak)
	}
	if anchor < 0 {
		addAnchor()
	}
	found := series.Through(peaks, anchor, series.Limits{Lowest: leastSpacing, Highest: teeth / 2, Stiffness: series.UsualStiffness(mean.Mean)})
	c := comb{gain: found.Gain / 2, anchor: found.Anchor}
	for _, t := range found.Teeth {
		c.teeth = append(c.teeth, tooth{t.Number, peaks[t.Peak].Freq / own * float64(c.anchor)})
	}
	for number := 1.0; number <= highestLowest; number++ {
		place := number * own / float64(c.anchor)
		if slices.ContainsFunc(peaks, func(p series.Peak) bool { return math.Abs(p.Freq-place) < NoteStep/5*place+p.Doubt }) {
			c.filled++
		}
	}
	return c
}

// worthBeside is the worth of a peak whose amplitude is some share of the anchor's. One that is lost beside
// that may be a tooth, but says little about the pitch.
func worthBeside(height, share float64) float64 {
	return min(height, max(2*math.Log(2*audible*share), 1.5*series.ToothCost))
}

// doubtOf is how well a peak of some height gives its frequency, in bins.
func doubtOf(height float64) float64 {
	const least = 0.02
	return math.Exp(-height/2)/2 + least
}

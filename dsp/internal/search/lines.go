package search

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/floor"
	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/order"
	"finetone/dsp/internal/series"
)

// This file finds the lines of a whole block's spectrum, and which of them are one series.

// lines are the peaks of the block's spectrum, in order of frequency. A peak that is x times a floor which
// was read from k independent lines gains k·ln(1 + x/k), and pays for being one line of so many, and √x more
// for lying anywhere between two.
func (sc *scene) lines() (lines []*line) {
	long, n := &sc.long, float64(len(sc.Samples))
	l := sc.lenses.of(paddedSize(len(sc.Samples)))
	long.padded = resized(long.padded, l.size)
	clear(long.padded[len(sc.Samples):])
	applyHann(long.padded, sc.Samples, 4*float64(l.size)/n)
	l.load(long.padded)
	unit := sc.energy()/sc.seconds() + sc.quiet
	long.levels, long.floors = resized(long.levels, l.size/2), resized(long.floors, l.size/2)
	for i := range long.levels {
		long.levels[i] = floor.LevelOf((norm(l.lines[i]) + 4*hann.NoiseGain*sc.quiet/n) / unit)
	}
	// The noise may be steep at the lowest lines, so its floor is read from closer by there.
	from := 2 * lowestBin
	for _, tier := range [...]struct {
		under int
		bits  uint
	}{{512, flankBits}, {4096, 6}, {len(long.levels) - 1, 8}} {
		to := min(tier.under, len(long.levels)-1)
		if from >= to {
			break
		}
		long.flanks.Under(long.floors, long.levels[:min(2*to, len(long.levels))], tier.bits)
		for i, looks := from, float64(int(1)<<tier.bits)/2; i < to; i++ {
			top := long.levels[i]
			if top.Over(long.floors[i]) < frameCost || top <= long.levels[i-1] || top < long.levels[i+1] {
				continue
			}
			place := float64(i) + vertex(math.Log(norm(l.lines[i-1])), math.Log(norm(l.lines[i])), math.Log(norm(l.lines[i+1])))
			found := &line{sine: sine{freq: place / float64(l.size)}, power: top.Power() * unit, noise: long.floors[i].Power() * unit}
			found.gain = looks*math.Log1p(found.power/found.noise/looks) - math.Log(float64(to)*math.Sqrt(found.power/found.noise)) - EventCost
			lines = append(lines, found)
		}
		from = to
	}
	return lines
}

// withoutRepeats drops the lines of something that repeats exactly, and slowly enough to be heard as a rhythm.
// It is told better in time, through windows no longer than its period.
func (sc *scene) withoutRepeats(lines []*line) []*line {
	const many, tallest, alike = 48, 20, 10.0 // lines; lines; in power
	strong := slices.DeleteFunc(slices.Clone(lines), func(l *line) bool { return l.gain < 0 })
	if len(strong) < many {
		return lines
	}
	values := make([]float64, len(strong))
	for i, l := range strong {
		values[i] = l.power
	}
	least := order.Nth(values, len(values)-tallest) / (alike * alike)
	strong, values = slices.DeleteFunc(strong, func(l *line) bool { return l.power < least }), values[:0]
	for i := 1; i < len(strong); i++ {
		values = append(values, strong[i].freq-strong[i-1].freq)
	}
	spacing, even := order.Median(values), 0
	for _, gap := range values {
		if math.Abs(gap-spacing)*float64(len(sc.Samples)) < 0.5 {
			even++
		}
	}
	// A wave whose lowest harmonics are its strongest is a series all the same.
	loudest, moment := slices.MaxFunc(strong, func(a, b *line) int { return cmp.Compare(a.power, b.power) }), Together*sc.Pace()*sc.Rate
	if even < max(many, len(values)/2) || spacing*moment > 1 || loudest.freq < fewCycles*spacing {
		return lines
	}
	sc.longest = 1 / (spacing * sc.Rate)
	var kept []*line
	for i, l := range lines {
		values = values[:0]
		for _, near := range lines[max(i-4, 0):min(i+5, len(lines))] {
			values = append(values, near.power)
		}
		if l.power > alike*order.Median(values) {
			kept = append(kept, l)
		}
	}
	return kept
}

// seriesOf lays combs through the strongest lines that pay, and chooses frames that part each comb's teeth.
func (sc *scene) seriesOf(lines []*line) (all [][]*line) {
	const mostSeries, highestAnchor, leastSpacing, framesInBlock, framesInPace = 32, 128, 3, 48, 8
	const mostLines = 256
	n := float64(len(sc.Samples))
	anchors := slices.DeleteFunc(slices.Clone(lines), func(l *line) bool { return l.gain < EventCost })
	slices.SortFunc(anchors, func(a, b *line) int { return cmp.Compare(b.power, a.power) })
	var peaks []series.Peak
	claimed := 0
	for _, anchor := range anchors {
		if anchor.number > 0 || len(all) == mostSeries || claimed > mostLines {
			continue
		}
		own, found := []*line{anchor}, series.Comb{Anchor: 1}
		anchor.number = 1
		if !sc.Shifted {
			peaks = peaks[:0]
			for _, l := range lines {
				height := math.Log(l.power / l.noise)
				worth := worthBeside(height-frameCost/2, math.Sqrt(l.power/anchor.power))
				if l.number > 0 && l != anchor {
					worth = series.ToothCost
				}
				peaks = append(peaks, series.Peak{Freq: l.freq * n, Doubt: doubtOf(height), Worth: max(worth, 0), Lost: l.power < lostShare*anchor.power})
			}
			found = series.Through(peaks, slices.Index(lines, anchor), series.Limits{Lowest: leastSpacing, Highest: highestAnchor})
			// A machine's lines are so many that a looser comb always finds some. A string's begin with an unbroken run.
			ofString := series.Limits{Lowest: leastSpacing, Highest: 1, Stiffness: series.UsualStiffness(anchor.freq * sc.Rate)}
			if stiff := series.Through(peaks, slices.Index(lines, anchor), ofString); stiff.Gain > found.Gain && found.Anchor == 1 &&
				len(stiff.Teeth) > len(found.Teeth) && stiff.Teeth[len(stiff.Teeth)-1].Number == len(stiff.Teeth) {
				found = stiff
			}
			own = claim(lines, anchor, found, peaks)
		}
		parting := leastSpacing * float64(found.Anchor) / anchor.freq
		size := min(max(roundSize(int(min(n/framesInBlock, sc.Pace()*sc.Rate/framesInPace))), paddedSize(int(parting))), roundSize(int(0.7*n)))
		for _, l := range own {
			l.size, l.negligible = size, lostShare*anchor.power
		}
		all, claimed = append(all, own), claimed+len(own)
	}
	return all
}

// claim numbers the lines that are a comb's teeth, and any others that pay and are exact multiples of its pitch.
func claim(lines []*line, anchor *line, c series.Comb, peaks []series.Peak) (own []*line) {
	const deviations, mostTeeth = 3, 256
	var pitch moments.Mean
	last := c.Teeth[len(c.Teeth)-1].Number
	for _, t := range c.Teeth {
		pitch.Add(peaks[t.Peak].Freq/float64(t.Number), math.Pow(float64(t.Number)/peaks[t.Peak].Doubt, 2))
	}
	for i, l := range lines {
		number := math.Round(peaks[i].Freq / pitch.Mean)
		slack := min(deviations*(peaks[i].Doubt+number/math.Sqrt(pitch.Weight)), 1)
		tooth := slices.IndexFunc(c.Teeth, func(t series.Tooth) bool { return t.Peak == i })
		if tooth >= 0 {
			number = float64(c.Teeth[tooth].Number)
		}
		goesOn := len(c.Teeth) > 2 && l.gain > 0 && number > 0 && int(number) < 2*last && math.Abs(peaks[i].Freq-number*pitch.Mean) < slack
		if l == anchor || l.number == 0 && (tooth >= 0 || goesOn) {
			l.number, own, last = int(number), append(own, l), max(last, int(number))
		}
	}
	return own[:min(len(own), mostTeeth)]
}

package dsp

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/chirp"
	"finetone/dsp/internal/hann"
)

// This file finds tones that glide too fast to look like a peak. Such a tone is a hump that
// lifts the floor under itself, with any number of summits.

const (
	// leastHump is the fewest lines of such a hump: a glide of about 10 bins.
	leastHump = 6

	// humpTries is how many humps in a tier may turn out to be no glide before the rest,
	// which are weaker, are taken for noise.
	humpTries = 4

	// A glide's curve must explain its lobe better than it could explain noise once in
	// byChance tries, and leave at most loosest of the power. That allows for a curved sweep.
	byChance, loosest = 1e-9, 0.3
)

// findGlides judges those of the tier's summits that belong to a fast glide.
func (d *detector) findGlides() {
	d.humps = d.humps[:0]
	for _, line := range d.tier {
		if min(d.power[line-2], d.power[line+2]) > humpDepth/4*d.power[line] {
			d.humps = append(d.humps, line)
		}
	}
	for failed := 0; failed < humpTries && len(d.humps) > 0; {
		tallest := slices.MaxFunc(d.humps, func(a, b int) int { return cmp.Compare(hannPower(d.lines, a), hannPower(d.lines, b)) })
		if !d.isUnderGlide(tallest) && !d.tryGlide(tallest) {
			failed++
		}
		d.humps = slices.DeleteFunc(d.humps, func(line int) bool { return line == tallest || d.isUnderGlide(line) })
	}
}

// tryGlide reports whether the summit at a line is a fast glide's, and if so records that.
func (d *detector) tryGlide(line int) bool {
	all := span{1, d.top - 1}
	hump := humpAt(d.lines, all, line, false)
	if hump.count() < leastHump {
		return false
	}
	start, unexplained := startOf(d.lines, all, hump)
	if !(unexplained < loosest && math.Abs(start.glide) > float64(hump.count())) {
		return false
	}
	known := d.around(start.line, int(min(math.Abs(start.glide), chirp.MaxGlide))/2+4)
	if !d.isPlausible(start, line) || known.count() < leastHump {
		return false
	}
	copy(d.work[known.lo:known.hi+1], d.lines[known.lo:])
	lobe := known.widened(-1)
	c, gap, ok := d.fitLobe(bestCurve{line: line, tone: start}, lobe, 0)
	left, freedom := gap/(hann.NoiseGain*c.tone.power()), float64(lobe.count())/2-3
	if !ok || !(left < loosest && math.Pow(left, freedom) < byChance) {
		return false
	}
	d.curves = append(d.curves, c)
	d.glides = append(d.glides, d.around(c.tone.line, c.tone.reach()).joined(span{line, line}))
	d.verdicts[line] = isTone
	return true
}

// isUnderGlide reports whether a line lies in the hump of a glide that has been found.
func (d *detector) isUnderGlide(line int) bool {
	return slices.ContainsFunc(d.glides, func(s span) bool { return s.holds(line) })
}

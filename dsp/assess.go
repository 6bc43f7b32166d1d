package dsp

import (
	"math"
	"slices"

	"finetone/dsp/internal/hann"
)

// This file finds each tone's best curve under the Hann window, with its mirror and its
// neighbours taken out, and then the noise that is left around it.

const (
	// closeReach is the distance in lines within which two tones disturb each other's
	// first estimates enough to need polishing together.
	closeReach = 8

	// A steady curve that leaves this many times the noise in its lobe is tried with a fade
	// and a glide. For a distant neighbour it takes more, since only its skirts matter.
	suspectGap, suspectNeighbourGap = 2.0, 100.0

	// maxPasses is how often the tones of a cluster take turns.
	maxPasses = 4
)

// assessment is the quality of the tone that was detected at a line.
type assessment struct {
	line int
	quality
}

// qualityAt assesses the tone at a line, unless that has been done in this frame.
func (a *Analyzer) qualityAt(line int) quality {
	if !a.isAssessed(line) {
		a.assess([]int{line})
	}
	return a.assessed[slices.IndexFunc(a.assessed, func(known assessment) bool { return known.line == line })].quality
}

func (a *Analyzer) isAssessed(line int) bool {
	return slices.ContainsFunc(a.assessed, func(known assessment) bool { return known.line == line })
}

// assess takes the tones at some lines in clusters: those whose surroundings overlap go together.
func (a *Analyzer) assess(lines []int) {
	first := len(a.assessed)
	for _, line := range lines {
		if !a.isAssessed(line) {
			a.assessed = append(a.assessed, assessment{line: line})
		}
	}
	rest := a.assessed[first:]
	slices.SortFunc(rest, func(x, y assessment) int { return x.line - y.line })
	for len(rest) > 0 {
		const mostInCluster = 12 // each tone is subtracted from all of its cluster's lines
		n, s := 1, a.surroundings(rest[0].line)
		for ; n < min(len(rest), mostInCluster) && rest[n].line <= s.hi; n++ {
			s = s.joined(a.surroundings(rest[n].line))
		}
		a.assessCluster(rest[:n], s)
		rest = rest[n:]
	}
}

// surroundings is the lines in which a tone's neighbours matter.
func (a *Analyzer) surroundings(line int) span {
	s := span{line, line}
	if known := a.residual.curveAt(line); known != nil {
		s = s.joined(span{known.tone.line, known.tone.line}.widened(known.tone.reach()))
	}
	return s.widened(noiseReach + 1)
}

func (a *Analyzer) assessCluster(cluster []assessment, s span) {
	r := a.residual
	a.nearby = a.detector.tonesWithin(a.nearby[:0], s)
	a.detector.strongestFirst(a.nearby)
	r.peel(a.nearby, s.widened(3).within(span{1, r.top - 1}))
	crowded := false
	for i, line := range a.nearby {
		if _, distance := nearestOther(cluster, line); distance <= closeReach {
			r.polish(i)
			crowded = true
		}
	}
	for _, c := range cluster {
		r.polish(slices.Index(a.nearby, c.line))
	}
	a.measureCluster(cluster)

	// Until its neighbours' fades are known, their skirts count as a tone's noise.
	for pass := 0; pass < maxPasses && a.followCluster(cluster); pass++ {
		if quieter := a.measureCluster(cluster); !quieter && (!crowded || pass > 0) {
			break
		}
	}
}

// nearestOther is the cluster's tone that is nearest to a line but not at it, and how far off.
func nearestOther(cluster []assessment, line int) (nearest *assessment, distance int) {
	distance = math.MaxInt
	for i := range cluster {
		if d := max(cluster[i].line-line, line-cluster[i].line); d > 0 && d < distance {
			nearest, distance = &cluster[i], d
		}
	}
	return nearest, distance
}

// followCluster tries a fade and a glide on every tone nearby that leaves too much, and
// reports whether any changed.
func (a *Analyzer) followCluster(cluster []assessment) (changed bool) {
	r := a.residual
	for i, line := range a.nearby {
		judge, distance := nearestOther(cluster, line)
		if own := slices.IndexFunc(cluster, func(c assessment) bool { return c.line == line }); own >= 0 {
			judge, distance = &cluster[own], 0
		}
		limit := suspectGap
		if distance > closeReach {
			limit = suspectNeighbourGap
		}
		t := r.tones[i]
		suspect := distance == 0 && !t.isSteady() || quality{tone: t, gap: r.lobeGap(t)}.leavesMoreThan(limit, judge.noise)
		if suspect && r.follow(i, line, judge.noise) {
			changed = true
		}
	}
	return changed
}

// measureCluster brings the qualities up to date, and reports whether any noise fell by much.
func (a *Analyzer) measureCluster(cluster []assessment) (quieter bool) {
	const much = 4
	r := a.residual
	for i := range cluster {
		c := &cluster[i]
		q := r.quality(r.tones[slices.Index(a.nearby, c.line)])
		q.variance = hann.Variance(q.tone.offset) * q.noise / norm(q.tone.phasor)
		if known := r.curveAt(c.line); known != nil {
			q.leastGap = min(q.gap, known.gap)
			if !q.tone.isSteady() {
				q.variance = known.unit.offset*q.noise/2 + known.doubt + r.overlapDoubt(q.tone)
			}
		}
		quieter = quieter || much*q.noise < c.noise
		c.quality = q
	}
	return quieter
}

// overlapDoubt is the variance, in bins², of not knowing how a lobe is shared out. Curves
// that fade and glide in one lobe can stand in for each other, or be one tone with vibrato.
func (r *residual) overlapDoubt(t sinusoid) (variance float64) {
	const sameLobe = 3 // bins
	for _, other := range r.tones {
		if apart := other.bins() - t.bins(); math.Abs(apart) < sameLobe {
			variance += apart * apart * other.power() / (other.power() + t.power())
		}
	}
	return variance
}

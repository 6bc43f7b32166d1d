package search

import (
	"math"
	"slices"

	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/order"
)

// This file finds where, along a ridge, one event ends and the next begins.

// oneEvent is the steps of a ridge's path, about one of them, that no gap and no change of note part.
// parted says at which ends it was cut.
func (sc *scene) oneEvent(r ridge, path Path, at int) (from, to int, parted [2]bool) {
	amps := make([]float64, len(path))
	for i, step := range path {
		amps[i] = step.Amp
	}
	backwards := slices.Clone(amps[:at+1])
	slices.Reverse(backwards)
	isClear := func(i int) bool { return r.scale.height(r.first+i, r.bins[i]) > seedHeight }
	from = at + 1 - untilGap(backwards, func(i int) bool { return isClear(at - i) })
	to = at + untilGap(amps[at:], func(i int) bool { return isClear(at + i) })
	first, cuts := from, strikes(amps[from:to], int(sc.Pace()/r.scale.step))
	if !sc.Shifted {
		cuts = append(cuts, changesOfNote(path[from:to], max(NoteTime*sc.Pace(), r.scale.frame, fewCycles/path[at].Freq)/r.scale.step)...)
	}
	for _, cut := range cuts {
		if first+cut <= at {
			from = max(from, first+cut)
		} else {
			to = min(to, first+cut)
		}
	}
	return from, to, [2]bool{from > 0, to < len(path)}
}

// untilGap is how many amplitudes there are up to the bottom of the first gap. A dip is no gap if it is
// the null of a beat, or if the tone is clear and steady at its bottom, as a keyed carrier is.
func untilGap(amps []float64, isClear func(int) bool) int {
	before, bottom := 0.0, -1
	for i, amp := range amps {
		switch {
		case bottom < 0 && amp >= before/Gap:
			before = max(before, amp)
		case bottom < 0 || amp < amps[bottom]:
			bottom = i
		case amp > max(Gap*amps[bottom], before/Gap/2):
			after := slices.Max(amps[bottom:min(2*i-bottom+2*apart, len(amps))])
			height := min(before, after)
			if !isNull(amps, bottom, height) && !(isClear(bottom) && isLevel(amps, bottom, height)) {
				return bottom + 1
			}
			before, bottom = amp, -1
		}
	}
	return len(amps)
}

// strikes are the steps after which the amplitude leaps, within a window's length, far over all that it
// was in so many steps before.
func strikes(amps []float64, memory int) (cuts []int) {
	for i := 2 * apart; i < len(amps)-apart; i++ {
		if least := amps[i+apart] / Gap; amps[i] < least && i > min(memory/4, len(amps)/8) && slices.Max(amps[max(i-max(memory, 2*apart), 0):i]) < least {
			for amps[i+1] < least {
				i++
			}
			cuts, i = append(cuts, i), i+apart
		}
	}
	return cuts
}

// reachOf is how many steps before and after a bottom the amplitudes are back at a height.
func reachOf(amps []float64, bottom int, height float64) (before, after float64) {
	from, to := bottom, bottom
	for from > 0 && amps[from] < height {
		from--
	}
	for to < len(amps)-1 && amps[to] < height {
		to++
	}
	reach := func(out, in int) float64 {
		steps := math.Abs(float64(out - bottom))
		if out == bottom || amps[out] < height {
			return steps
		}
		return steps - (amps[out]-height)/(amps[out]-amps[in])
	}
	return reach(from, from+1), reach(to, to-1)
}

// isNull reports whether a dip narrows in step with its depth, as a sine does at its zero, with half to spare.
func isNull(amps []float64, bottom int, height float64) bool {
	const flank = 0.7 // of the height
	before, after := reachOf(amps, bottom, flank*height)
	slope := min(before, after) / flank
	for depth := Gap; amps[bottom] < height/depth && depth <= Gap*Gap; depth *= 2 {
		if before, after := reachOf(amps, bottom, height/depth); before+after > 0.5+1.4*2*slope/depth {
			return false
		}
	}
	return true
}

// isLevel reports whether most of a dip, and more than a window's length, is at the level of its bottom.
func isLevel(amps []float64, bottom int, height float64) bool {
	const alike = 1.25
	before, after := reachOf(amps, bottom, alike*amps[bottom])
	wideBefore, wideAfter := reachOf(amps, bottom, height/2)
	return before+after > max(4, (wideBefore+wideAfter)/2)
}

// changesOfNote are the steps at which a path goes from one held pitch to another. note is how many
// steps a note takes at least.
//
// The logarithm of the frequency is cut into the stretches that cost least. Each pays for the squares
// that a level or a sloping line leaves of it, and a price for each of the line's parameters. That price is
// what a NoteStep leaves over a note's time, or more if the pitch is restless anyway.
func changesOfNote(path Path, note float64) (cuts []int) {
	const perNote, longest = 10, 600 // points
	each := 1 + int(note/perNote)
	pitches, weights := coarsePitches(path, each, int(note)/each)
	if slices.Max(pitches)-slices.Min(pitches) < NoteStep {
		return nil
	}
	note /= float64(each)
	price := max(NoteStep*NoteStep, 3*unrest(pitches, int(note/2)+1)) * note
	type stretch struct {
		from, to    int
		cost, pitch float64
		isHeld      bool
	}
	best := make([]stretch, len(pitches)+1) // the last of the cheapest that end at each point
	for to := 1; to < len(best); to++ {
		var line moments.Line
		best[to].cost = math.Inf(1)
		for from := to - 1; from >= max(to-longest, 0); from-- {
			line.Add(float64(from), pitches[from], weights[from])
			own := min(line.Y.Squares, line.Left()+price)
			if cost := best[from].cost + own + price; cost < best[to].cost {
				best[to] = stretch{from, to, cost, line.Y.Mean, own == line.Y.Squares && float64(to-from) > 0.65*note}
			} else if own > best[to].cost-best[from].cost+price {
				break
			}
		}
	}
	var next stretch
	for s := best[len(pitches)]; s.to > 0; s = best[s.from] {
		if !s.isHeld {
			continue
		}
		if next.isHeld && next.from-s.to < min(s.to-s.from, next.to-next.from) && math.Abs(next.pitch-s.pitch) > NoteStep/2 {
			cuts = append(cuts, (s.to+next.from)*each/2)
		}
		next = s
	}
	return cuts
}

// coarsePitches are the median log frequencies of each so many steps. Those that are much softer than
// others within reach count for less.
func coarsePitches(path Path, each, reach int) (pitches, weights []float64) {
	var freqs, amps []float64
	for from := 0; from < len(path); from += each {
		freqs = freqs[:0]
		for _, step := range path[from:min(from+each, len(path))] {
			freqs = append(freqs, step.Freq)
		}
		pitches, amps = append(pitches, math.Log(order.Median(freqs))), append(amps, path[from].Amp)
	}
	for i, amp := range amps {
		weight := min(3*amp/slices.Max(amps[max(i-reach, 0):min(i+reach+1, len(amps))]), 1)
		weights = append(weights, weight*weight)
	}
	return pitches, weights
}

// unrest is the variance about the local mean, in the calmest quarter of some pitches.
func unrest(pitches []float64, reach int) float64 {
	near := func(values []float64, i int) float64 {
		var mean moments.Mean
		for _, value := range values[max(i-reach, 0):min(i+reach, len(values))] {
			mean.Add(value, 1)
		}
		return mean.Mean
	}
	squares, local := make([]float64, len(pitches)), make([]float64, len(pitches))
	for i, pitch := range pitches {
		squares[i] = math.Pow(pitch-near(pitches, i), 2)
	}
	for i := range local {
		local[i] = near(squares, i)
	}
	return order.Nth(local, len(local)/4)
}

// audible is the factor under its loudest amplitude at which an event counts as over: 30 dB.
const audible = 30.0

// edges is when a path's event starts and ends, where it is within a factor of its loudest. A frame that
// is centred on a switch shows half the amplitude of one that lies wholly inside, or of the most that
// it reaches within the seconds of an attack.
func (sc *scene) edges(path Path, frame, attack, factor float64) (start, end float64) {
	least := path.Loudest() / factor
	first, last := slices.IndexFunc(path, func(s Step) bool { return s.Amp >= least }), len(path)-1
	for path[last].Amp < least {
		last--
	}
	crossing := func(from, way int, reach float64) float64 {
		full := 0.0
		for i := from; i >= first && i <= last && math.Abs(path[i].Time-path[from].Time) <= reach; i += way {
			full = max(full, path[i].Amp)
		}
		for path[from].Amp < full/2 {
			from += way
		}
		if from-way < 0 || from-way >= len(path) || path[from-way].Amp >= full/2 {
			return path[from].Time - float64(way)*frame/8
		}
		in, out := path[from], path[from-way]
		return in.Time + (out.Time-in.Time)*(in.Amp-full/2)/(in.Amp-out.Amp)
	}
	reach := 1.3 * frame
	start, end = crossing(first, +1, max(reach, attack)), crossing(last, -1, reach)
	if end > sc.end()-frame/4 {
		end = sc.end()
	}
	return max(start, sc.Start), min(max(end, start+frame/4), sc.end())
}

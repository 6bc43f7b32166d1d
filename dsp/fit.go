package dsp

import (
	"math"
	"slices"
)

// fitter is the fit estimator: Gauss-Newton least squares of the exact curve, mirror
// included, on the unwindowed lines. In white noise that is maximum likelihood.
//
// Its RMS error is within 1.10 times the Cramér-Rao bound from 0 to 80 dB SNR, and
// without noise under 1e-9 bin from bin 2 to N/2 - 2. For a tone that fades by up to 30 dB
// and glides by up to 20 bins, it is within 1.25 times the bound for five parameters.
type fitter struct {
	*detector
	lines  []int     // where the tones were detected, strongest first
	spans  []span    // the lines that the fit reads
	states []fitting // of each of the residual's tones
	free   []int     // the tones that are fitted, by frequency; the rest are only subtracted
	trial  []sinusoid
	steps  []toneStep
	saved  trialStart

	quietest float64 // the least noise about any fitted tone, as the Hann lines tell it
}

// fitting is how the fit of one tone stands.
type fitting struct {
	line    int  // where it was first estimated; for a hidden tone, where its partner was
	sweep   int  // how many lines it glides through on each side
	partner int  // the index of the tone that shares its lobe, or its own
	free    bool // it is fitted
	suspect bool // its Hann lines are not quite those of a steady tone
	settled bool // the last step was negligible

	unit    shape   // the variances, for rows of variance 1
	squares float64 // what its group's fit leaves
	freedom int

	fullBins, fullUnit float64 // its frequency and unit variance before a term was left out, if one was
}

// variance is that of the rows, by what the fit leaves.
func (s *fitting) variance() float64 { return s.squares / float64(max(s.freedom, 1)) }

const (
	// fitReach is how many lines on each side of a tone are fitted. The information
	// left out falls as its inverse, and is about 1 % here.
	fitReach = 48

	// Tones within groupGap bins are solved together, up to groupSize of them. Groups
	// take turns, each with the others subtracted.
	groupGap, groupSize = 6.0, 6

	// Beside the tones to be reported, the strongest alsoFitted are fitted and the
	// strongest subtracted are at least subtracted. Leakage from the rest is smooth,
	// and a complex constant in each group absorbs it.
	alsoFitted, subtracted = 12, 64

	// overNoise is the least power, over the noise about the wanted tones, of a distant one that is
	// subtracted. Beyond fitReach it leaks under -43 dB.
	overNoise = 100.0

	maxSweeps = 16
)

// scope is how much of a frame a fit models. The zero value is all of it.
type scope struct {
	local bool    // only tones near the wanted ones are fitted, and the rest subtracted
	least float64 // the power under which a distant tone is left alone
}

// localScope serves a look at one tone, amid lines of the given noise power. Beyond
// fitReach a tone leaks under -43 dB, so one within 30 dB of the noise is lost in it.
func localScope(noise float64) scope { return scope{true, 1e3 * noise} }

// run fits the tones that were chosen, and looks for others hidden in the wanted ones' lobes.
func (f *fitter) run(wanted []found) {
	f.start()
	f.settle()
	foundHidden := false
	for i := range f.lines {
		if isNear(wanted, f.lines[i], 0) && f.split(i) {
			foundHidden = true
		}
	}
	if foundHidden {
		f.settle()
	}
	for f.simplify() {
		f.settle()
	}
}

func isNear(tones []found, line, reach int) bool {
	return slices.ContainsFunc(tones, func(t found) bool { return max(t.line-line, line-t.line) <= reach })
}

// choose decides which tones to model, and which of them to fit.
func (f *fitter) choose(wanted []found, s scope) {
	const near = fitReach + groupGap
	least := math.Inf(1)
	for _, w := range wanted {
		lowest, _ := f.floors(w.line)
		least = min(least, overNoise*lowest)
	}
	f.lines = f.strongestTones(f.lines[:0], subtracted, max(least, s.least))
	for _, w := range wanted { // of the rest, those nearby matter
		f.lines = f.tonesWithin(f.lines, span{w.line, w.line}.widened(near))
	}
	f.strongestFirst(f.lines)
	f.lines = slices.Compact(f.lines)
	f.states = f.states[:0]
	for i, line := range f.lines {
		free := i < alsoFitted && (!s.local || isNear(wanted, line, near))
		f.states = append(f.states, fitting{line: line, partner: i, free: free || isNear(wanted, line, 0)})
	}
}

// start takes the tones' first estimates out. A suspect one begins with both terms,
// since the unwindowed lines may show one that the Hann lines did not.
func (f *fitter) start() {
	f.spans = f.spans[:0]
	for i := range f.states {
		state := &f.states[i]
		if known := f.curveAt(state.line); known != nil {
			state.line, state.sweep = known.tone.line, int(math.Abs(known.tone.glide)/2)
		}
		if state.free {
			f.spans = append(f.spans, f.around(state.line, fitReach+hiddenReach+state.sweep))
		}
	}
	f.peel(f.lines, f.spans...)
	for i, t := range f.tones {
		if f.states[i].suspect {
			f.tones[i] = t.withBothTerms()
		}
	}
}

// simplify leaves out each tone's most doubtful term, and reports whether there was any.
func (f *fitter) simplify() (changed bool) {
	for i, t := range f.tones {
		state := &f.states[i]
		if !state.free || state.freedom == 0 {
			continue
		}
		if simpler, doubtful := t.simplified(state.unit, state.variance()); doubtful {
			if state.fullUnit == 0 {
				state.fullBins, state.fullUnit = t.bins(), state.unit.offset
			}
			f.replace(i, simpler)
			changed = true
		}
	}
	return changed
}

const (
	// pure is the misfit under which a curve is exact however low the noise.
	pure = 1e-6

	// white is how many times the noise the whole residual may hold and still be only
	// noise. What is over may all be pulling one way, and widens the uncertainty.
	white = 2.5
)

// judge is a tone's quality, and whether the fit of it can be believed.
func (f *fitter) judge(index int) (q quality, believed bool) {
	state := f.states[index]
	q = f.quality(f.tones[index])
	q.variance = state.unit.offset * (state.variance() + max(0, state.squares-white*q.noise/2*float64(max(state.freedom, 1))))
	if state.fullUnit > 0 && !q.tone.isSteady() {
		q.variance += doubtOf(q.tone.bins()-state.fullBins, (state.fullUnit-state.unit.offset)*state.variance())
	}
	return q, state.settled && q.unsteadiness() < pure
}

// fitted is a tone with the quality that its uncertainty comes from.
type fitted struct {
	found
	quality
}

// fit measures the wanted tones, which come with their ratio estimates, and any hidden
// ones. Where the unwindowed lines hold more than the model, the Hann lines' curve stays.
func (a *Analyzer) fit(wanted []found, s scope) []fitted {
	f := &a.fitter
	a.fitted = a.fitted[:0]
	if len(wanted) == 0 {
		return nil
	}
	f.choose(wanted, s)
	a.lines = a.lines[:0]
	for _, state := range f.states {
		if state.free {
			a.lines = append(a.lines, state.line)
		}
	}
	a.assess(a.lines)
	f.quietest = math.Inf(1)
	for i := range f.states {
		if state := &f.states[i]; state.free {
			q := a.qualityAt(state.line)
			f.quietest = min(f.quietest, q.noise)
			if q.noise < noiseless*q.tone.power() {
				f.quietest = 0
			}
			state.suspect = !q.tone.isSteady() || q.leavesMoreThan(suspectGap, q.noise)
		}
	}
	f.run(wanted)
	for _, w := range wanted {
		index := slices.Index(f.lines, w.line)
		q, believed := f.judge(index)
		result := fitted{found{q.tone.estimate(), w.line}, q}
		if partner := f.states[index].partner; partner != index {
			other, alsoBelieved := f.judge(partner)
			believed = believed && alsoBelieved
			if believed {
				a.fitted = append(a.fitted, fitted{found{other.tone.estimate(), w.line}, other}, result)
				continue
			}
		}
		windowed := fitted{found: w, quality: a.qualityAt(w.line)}
		if !windowed.tone.isSteady() {
			windowed.estimate = windowed.tone.estimate()
		}
		// Leakage that is not modelled harms unwindowed lines more than windowed ones.
		const surer = 1.5
		if !believed || surer*windowed.deviation(windowed.estimate, 1) < result.deviation(result.estimate, 1) {
			result = windowed
		}
		result.leastGap = min(result.leastGap, windowed.leastGap)
		a.fitted = append(a.fitted, result)
	}
	return a.fitted
}

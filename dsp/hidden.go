package dsp

import (
	"math"

	"finetone/dsp/internal/hann"
)

const (
	// hiddenReach is how many lines from a peak a second tone can hide. Farther off it
	// has a summit of its own.
	hiddenReach = 5

	// closestPair is the least distance, in bins, at which two tones are told apart.
	closestPair = 0.5

	// convincing is how much more of the residual two steady tones must explain than
	// one unsteady tone can, in units of a line's noise. Noise alone gives about 1.
	convincing = 200.0

	// provenSteady is the most misfit that the stronger tone of a pair may have. A
	// ringing string's fading leaves about 1 %, so in more noise than this a pair
	// cannot be shown to be steady.
	provenSteady = 0.003
)

// split looks for a second tone in the lobe of the tone at index, and adds it to the
// model if there is one.
//
// A tone that wavers also leaves a residual, which two tones can mimic. So a steady
// pair must explain the lines down to the noise, and far better than one tone whose
// amplitude and phase may each stray from its curve by a parabola.
func (f *fitter) split(index int) bool {
	before := f.quality(f.tones[index])
	if !f.leavesAPeak(before) {
		return false
	}
	low, high, ok := f.poles(index)
	if !ok {
		return false
	}
	group := f.groupOf(index, low, high)
	if group == nil {
		return false
	}
	s := f.spanOf(group)

	// Three fixed tones close together span what such a parabola can do.
	f.trial = f.trial[:0]
	for _, i := range group {
		f.trial = append(f.trial, f.tones[i])
	}
	f.trial = append(f.trial, before.tone.shifted(-0.25), before.tone.shifted(0.25))
	_, unsteady, ok := f.solve(f.trial, s, false)
	if !ok {
		return false
	}

	hidden := len(f.tones)
	f.beginTrial(s.widened(hiddenReach).within(span{1, f.top - 1}))
	f.replace(index, low)
	f.take(high)
	f.states = append(f.states, fitting{line: f.states[index].line, partner: index, free: true})
	f.free = append(f.free, hidden) // group, and one more
	f.step(f.free, s, false)
	for range maxSweeps {
		was := f.states[index].squares
		if f.step(f.free, s, true) || f.states[index].isHopeless(was, unsteady) {
			break
		}
	}
	isPair := f.isPair(index, hidden, before, unsteady)
	f.endTrial(isPair)
	if isPair {
		f.states[index].partner = hidden
		if norm(f.tones[hidden].phasor) > norm(f.tones[index].phasor) { // the summit is the stronger one's
			f.tones[index], f.tones[hidden] = f.tones[hidden], f.tones[index]
		}
	}
	return isPair
}

// isHopeless reports whether a pair's squares have all but stopped falling, from what they were
// a step ago, while they are still too near those of one unsteady tone to convince.
func (s *fitting) isHopeless(was, unsteady float64) bool {
	const stalled = 0.9
	return s.squares > stalled*was && unsteady-s.squares < convincing*s.variance()
}

// trialStart is how a fit stood before a trial. Most come to nothing, so they are made on nearby lines alone.
type trialStart struct {
	spans  []span
	rest   []complex128
	tones  []sinusoid
	states []fitting
}

func (f *fitter) beginTrial(near span) {
	r, was := f.residual, &f.saved
	was.spans, r.spans = r.spans, was.spans
	r.spans = append(r.spans[:0], near)
	was.rest = append(was.rest[:0], r.rest[near.lo:near.hi+1]...)
	was.tones, was.states = append(was.tones[:0], r.tones...), append(was.states[:0], f.states...)
}

// endTrial goes back, and then if the trial is to be kept, makes its changes on all lines.
func (f *fitter) endTrial(keep bool) {
	r, was := f.residual, &f.saved
	copy(r.rest[r.spans[0].lo:], was.rest)
	r.spans, was.spans = was.spans, r.spans
	r.tones, was.tones = was.tones, r.tones
	if !keep {
		f.states, was.states = was.states, f.states
		return
	}
	for i, t := range was.tones {
		if i == len(r.tones) {
			r.take(t)
		} else if t != r.tones[i] {
			r.replace(i, t)
		}
	}
}

// leavesAPeak reports whether the residual near a tone rises as high as a tone must.
func (f *fitter) leavesAPeak(q quality) bool {
	least := max(overFloor*hann.NoiseGain*q.noise, pure*pure*q.tone.power())
	s := f.around(q.tone.line, hiddenReach)
	for i := s.lo; i <= s.hi; i++ {
		if f.hannPower(i) > least {
			return true
		}
	}
	return false
}

// poles estimates where two tones would lie that together gave a tone's lines.
//
// Near tones at λ₁ and λ₂ the unwindowed lines are c + r₁/(x-λ₁) + r₂/(x-λ₂). Times
// x² + bx + d = (x-λ₁)(x-λ₂) that is a parabola, whose third differences vanish, which
// is linear in b and d. Roots that are not real mean a tone that fades or grows.
func (f *fitter) poles(index int) (low, high sinusoid, ok bool) {
	tone := f.tones[index]
	s := f.around(tone.line, hiddenReach).within(f.windowable(tone.line))
	copy(f.work[s.lo:s.hi+1], f.rest[s.lo:])
	f.model.add(f.work, tone, +1, s)
	f.model.problem.Reset(2)
	for i := s.lo; i+3 <= s.hi; i++ {
		var moments [3]complex128
		for j, weight := range [4]float64{-1, 3, -3, 1} {
			x, z := float64(i+j-tone.line), scale(f.work[i+j], weight)
			moments[0], moments[1], moments[2] = moments[0]+z, moments[1]+scale(z, x), moments[2]+scale(z, x*x)
		}
		// Far from the tone the noise is multiplied by about x², so those rows count less.
		middle := float64(i-tone.line) + 1.5
		weight := 1 / (2 + middle*middle)
		f.model.problem.Add([]float64{weight * real(moments[1]), weight * real(moments[0])}, -weight*real(moments[2]))
		f.model.problem.Add([]float64{weight * imag(moments[1]), weight * imag(moments[0])}, -weight*imag(moments[2]))
	}
	bd, _, ok := f.model.problem.Solve()
	if !ok {
		return low, high, false
	}
	middle, half := -bd[0]/2, math.Sqrt(bd[0]*bd[0]/4-bd[1])
	if !(half > closestPair/4 && math.Abs(middle)+half < hiddenReach) {
		return low, high, false
	}
	origin := sinusoid{line: tone.line}
	return f.inside(origin.shifted(middle - half)), f.inside(origin.shifted(middle + half)), true
}

// groupOf is the fitted tones near the one at index, itself included, or nil if one of
// the others already stands where the pair would.
func (f *fitter) groupOf(index int, low, high sinusoid) []int {
	f.free = f.free[:0]
	for i, t := range f.tones {
		if i != index && min(math.Abs(t.bins()-low.bins()), math.Abs(t.bins()-high.bins())) < closestPair {
			return nil
		}
		if i == index || f.states[i].free && f.areClose(i, index) {
			f.free = append(f.free, i)
		}
	}
	return f.free
}

// isPair judges a trial of two tones, given the one tone's quality before it and the
// squares that an unsteady tone leaves.
func (f *fitter) isPair(a, b int, before quality, unsteady float64) bool {
	// Another lobe's hidden tone may still be leaking in, so a fall of 40 dB also counts.
	const explained = 1e-4
	state := f.states[a]
	noise := 2 * state.variance()
	misfit := math.Inf(1)
	for _, i := range [2]int{a, b} {
		q, believed := f.judge(i)
		if !believed && !(f.states[i].settled && q.gap < explained*before.gap) || norm(q.tone.phasor) < overFloor*hann.NoiseGain*q.noise {
			return false
		}
		noise, misfit = max(noise, q.noise), min(misfit, q.misfit())
	}
	return misfit < provenSteady && math.Abs(f.tones[a].bins()-f.tones[b].bins()) >= closestPair && unsteady-state.squares > convincing*noise
}

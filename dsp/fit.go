package dsp

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/lsq"
)

// fitter is the fit estimator: Gauss-Newton least squares of the exact curve, mirror
// included, on the unwindowed lines. In white noise that is maximum likelihood.
//
// Its RMS error is within 1.10 times the Cramér-Rao bound from 0 to 80 dB SNR, and
// without noise under 1e-9 bin from bin 2 to N/2 - 2.
type fitter struct {
	*detector
	lines   []int     // where the tones were detected, strongest first
	spans   []span    // the lines that the fit reads
	states  []fitting // of each of the residual's tones
	free    []int     // the tones that are fitted, by frequency; the rest are only subtracted
	problem lsq.Problem
	re, im  []float64 // a line's two rows
	trial   []sinusoid
	kernels []kernel
	saved   []sinusoid
}

// fitting is how the fit of one tone stands.
type fitting struct {
	line    int  // where it was detected; for a hidden tone, where its partner was
	partner int  // the index of the tone that shares its lobe, or its own
	free    bool // it is fitted
	settled bool // the last step was negligible

	unit    float64 // the frequency's variance for a unit variance of the rows
	squares float64 // what its group's fit leaves
	freedom int
}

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

	maxSweeps = 16
	maxMove   = 0.3 // bins in one step; the curve is far from linear beyond
)

// scope is how much of a frame a fit models. The zero value is all of it.
type scope struct {
	local bool    // only tones near the wanted ones are fitted, and the rest subtracted
	least float64 // the power under which a distant tone is left alone
}

// localScope serves a look at one tone, amid lines of the given noise power. Beyond
// fitReach a tone leaks under -43 dB, so one within 30 dB of the noise is lost in it.
func localScope(noise float64) scope { return scope{true, 1e3 * noise} }

// run fits the tones at the wanted lines, and looks for others hidden in their lobes.
func (f *fitter) run(wanted []found, s scope) {
	f.choose(wanted, s)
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
}

func isNear(tones []found, line, reach int) bool {
	return slices.ContainsFunc(tones, func(t found) bool { return max(t.line-line, line-t.line) <= reach })
}

// choose decides which tones to model, and takes first estimates of them out.
func (f *fitter) choose(wanted []found, s scope) {
	const near = fitReach + groupGap
	if f.lines = f.tonesOver(f.lines[:0], s.least); s.local || len(f.lines) > subtracted {
		f.lines = f.lines[:min(len(f.lines), subtracted)]
		for _, w := range wanted { // of the rest, those nearby matter
			f.lines = f.tonesAround(f.lines, w.line, near)
		}
		f.lines = slices.Compact(f.lines)
	}
	f.states, f.spans = f.states[:0], f.spans[:0]
	for i, line := range f.lines {
		free := i < alsoFitted && (!s.local || isNear(wanted, line, near))
		state, reach := fitting{line: line, partner: i, free: free || isNear(wanted, line, 0)}, 3
		if state.free {
			reach = fitReach + hiddenReach
		}
		f.states, f.spans = append(f.states, state), append(f.spans, f.around(line, reach))
	}
	f.peel(f.lines, f.spans...)
}

// settle steps every group in turn until none moves.
func (f *fitter) settle() {
	f.free = f.free[:0]
	for i, state := range f.states {
		if state.free {
			f.free = append(f.free, i)
		}
	}
	slices.SortFunc(f.free, func(a, b int) int { return cmp.Compare(f.tones[a].bins(), f.tones[b].bins()) })
	for sweep, settled := 0, false; !settled && sweep < maxSweeps; sweep++ {
		settled = true
		for rest := f.free; len(rest) > 0; {
			n := 1
			for n < min(len(rest), groupSize) && f.tones[rest[n]].bins()-f.tones[rest[n-1]].bins() < groupGap {
				n++
			}
			settled = f.step(rest[:n], f.spanOf(rest[:n]), true) && settled
			rest = rest[n:]
		}
	}
}

func (f *fitter) spanOf(group []int) span {
	s := span{f.top, 0}
	for _, i := range group {
		own := f.around(f.states[i].line, fitReach)
		s = span{min(s.lo, own.lo), max(s.hi, own.hi)}
	}
	return s
}

// step improves a group's phasors, and its frequencies too if move is set. It reports
// whether another step would be pointless.
func (f *fitter) step(group []int, s span, move bool) (over bool) {
	f.trial = f.trial[:0]
	for _, i := range group {
		f.trial, f.states[i].settled = append(f.trial, f.tones[i]), false
	}
	change, squares, ok := f.solve(f.trial, s, move)
	if !ok {
		return true
	}
	n, share := len(group), 1.0
	for g := 0; move && g < n; g++ {
		share = min(share, maxMove/math.Abs(change[2*n+g]))
	}
	over = true
	for g, i := range group {
		state, tone := &f.states[i], f.tones[i]
		tone.phasor += scale(complex(change[2*g], change[2*g+1]), share)
		state.squares, state.freedom = squares, f.problem.Freedom()
		if move {
			moved := share * change[2*n+g]
			tone, state.unit = f.inside(tone.shifted(moved)), f.problem.Variance(2*n+g)
			const negligible, exact = 0.02, 1e-13 // of a standard deviation; in bins
			state.settled = math.Abs(moved) < max(negligible*math.Sqrt(state.unit*squares/float64(state.freedom)), exact)
			if max(tone.line-state.line, state.line-tone.line) > hiddenReach { // it is running away
				state.settled = false
				continue
			}
		}
		over = over && state.settled
		f.replace(i, tone)
	}
	return over
}

// solve finds the changes to the tones that best explain the residual over s. They
// come as p and q of each tone, then each one's offset if move is set, then a constant.
func (f *fitter) solve(tones []sinusoid, s span, move bool) (change []float64, squares float64, ok bool) {
	n, unknowns := len(tones), 2*len(tones)+2
	if move {
		unknowns += n
	}
	f.problem.Reset(unknowns)
	f.re, f.im = slices.Grow(f.re[:0], unknowns)[:unknowns], slices.Grow(f.im[:0], unknowns)[:unknowns]
	clear(f.re)
	clear(f.im)
	f.re[unknowns-2], f.im[unknowns-1] = 1, 1
	f.kernels = f.kernels[:0]
	for _, t := range tones {
		f.kernels = append(f.kernels, f.tangents.kernel(t))
	}
	perBin := math.Pi / float64(f.size)
	for i := s.lo; i <= s.hi; i++ {
		for g, t := range tones {
			k := &f.kernels[g]
			u, v := k.cotangents(i)
			f.re[2*g], f.re[2*g+1], f.im[2*g+1] = k.g*(u+v), 2*k.g, k.g*(u-v)
			if !move {
				continue
			}
			// The slopes of g·u and g·v. On the tone's own line the first is all but 0, and its terms cancel.
			du, dv := k.slope*u-k.g*perBin*(1+u*u), k.slope*v-k.g*perBin*(1+v*v)
			if i == t.line && math.Abs(t.offset) < 1e-6 {
				du = 0
			}
			p, q := real(t.phasor), imag(t.phasor)
			f.re[2*n+g], f.im[2*n+g] = p*(du+dv)+2*q*k.slope, q*(du-dv)
		}
		f.problem.Add(f.re, real(f.rest[i]))
		f.problem.Add(f.im, imag(f.rest[i]))
	}
	change, squares, ok = f.problem.Solve()
	return change, squares, ok && f.problem.Freedom() > 0
}

const (
	// pure is the misfit under which a tone is steady however low the noise.
	pure = 1e-6

	// white is how many times the noise the whole residual may hold and still be only
	// noise. What is over may all be pulling one way, and widens the uncertainty.
	white = 2.5
)

// judge is a tone's quality, and whether the fit of it can be believed.
func (f *fitter) judge(index int) (q quality, steady bool) {
	state := f.states[index]
	q = f.quality(f.tones[index])
	freedom := float64(max(state.freedom, 1))
	q.variance = state.unit * (state.squares/freedom + max(0, state.squares-white*q.noise/2*freedom))
	return q, state.settled && q.unsteadiness() < pure
}

// fitted is a tone with the quality that its uncertainty comes from.
type fitted struct {
	found
	quality
	pair bool // it shares its lobe with another
	ok   bool // otherwise, found is still what ratio gave
}

// fit measures the wanted tones, which come with their ratio estimates, and any hidden
// ones. Where the model of steady tones does not hold, the ratio estimate stays.
func (a *Analyzer) fit(wanted []found, s scope) []fitted {
	f := &a.fitter
	a.fitted = a.fitted[:0]
	if len(wanted) == 0 {
		return nil
	}
	f.run(wanted, s)
	for _, w := range wanted {
		index := slices.Index(f.lines, w.line)
		partner := f.states[index].partner
		q, steady := f.judge(index)
		result := fitted{found{q.tone.estimate(), w.line}, q, partner != index, steady}
		if result.pair {
			other, alsoSteady := f.judge(partner)
			if result.ok = steady && alsoSteady; result.ok {
				a.fitted = append(a.fitted, fitted{found{other.tone.estimate(), w.line}, other, true, true})
			}
		}
		if !result.ok {
			result.found = w
		}
		a.fitted = append(a.fitted, result)
	}

	// Only now may the residual be used for anything else.
	for i := range a.fitted {
		result := &a.fitted[i]
		if result.ok && result.pair {
			continue
		}
		// Leakage that is not modelled harms unwindowed lines more than windowed ones.
		const surer = 1.5
		w := wanted[slices.IndexFunc(wanted, func(w found) bool { return w.line == result.line })]
		if q := a.assess(w.line); !result.ok || surer*q.deviation(w.estimate, 1) < result.deviation(result.estimate, 1) {
			*result = fitted{found: w, quality: q}
		}
	}
	return a.fitted
}

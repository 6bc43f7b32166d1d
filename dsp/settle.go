package dsp

import (
	"cmp"
	"math"
	"slices"
)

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
			for n < min(len(rest), groupSize) && f.areClose(rest[n-1], rest[n]) {
				n++
			}
			settled = f.step(rest[:n], f.spanOf(rest[:n]), true) && settled
			rest = rest[n:]
		}
	}
}

// areClose reports whether two tones must be solved together.
func (f *fitter) areClose(a, b int) bool {
	return math.Abs(f.tones[a].bins()-f.tones[b].bins()) < groupGap+float64(f.states[a].sweep+f.states[b].sweep)
}

func (f *fitter) spanOf(group []int) span {
	s := span{f.top, 0}
	for _, i := range group {
		own := f.around(f.states[i].line, fitReach+f.states[i].sweep)
		s = s.joined(own)
	}
	return s
}

// toneStep is one tone's part of a solution.
type toneStep struct {
	phasor     complex128
	step, unit shape
}

// power is about the most that the step changes the lines of a tone, as the sum of their squares.
func (s toneStep) power(t sinusoid) float64 {
	turn := math.Pi * (math.Abs(s.step.offset) + math.Abs(s.step.glide)/4)
	return norm(s.phasor) + norm(t.phasor)*math.Exp(math.Abs(t.fade))*(turn*turn+s.step.fade*s.step.fade/4)
}

// slight is the power of a step, over the variance of a row, that is not carried to distant
// lines. Beyond fitReach it would move none by a fifteenth of its noise.
const slight = 100

// noiseless is the share of a tone's power under which its noise may be no more than what the
// first estimates leave. Every step is then carried to all lines.
const noiseless = 1e-10

// step improves a group's phasors, and the shapes of its curves too if reshape is set. It
// reports whether another step would be pointless.
func (f *fitter) step(group []int, s span, reshape bool) (over bool) {
	f.trial = f.trial[:0]
	for _, i := range group {
		f.trial, f.states[i].settled = append(f.trial, f.tones[i]), false
	}
	change, squares, ok := f.solve(f.trial, s, reshape)
	if !ok {
		return true
	}
	f.steps = f.steps[:0]
	column, share := 0, 1.0
	for _, t := range f.trial {
		next := toneStep{phasor: complex(change[column], change[column+1])}
		column += 2
		if reshape {
			next.unit, _ = t.shapeAt(column, f.model.problem.Variance)
			next.step, column = t.shapeAt(column, func(c int) float64 { return change[c] })
		}
		f.steps, share = append(f.steps, next), min(share, next.step.safeShare())
	}
	over = true
	for g, i := range group {
		state, next := &f.states[i], f.steps[g]
		tone := f.inside(f.tones[i].stepped(next.phasor, next.step, share))
		state.squares, state.freedom = squares, f.model.problem.Freedom()
		if reshape {
			const negligible = 0.02 // of a standard deviation
			state.unit, state.settled = next.unit, next.step.isNegligible(negligible, next.unit, state.variance())
			if f.runsAway(tone, state) {
				state.settled = false
				continue
			}
		}
		over = over && state.settled
		if reshape && next.power(f.tones[i]) < slight*f.quietest/2 {
			f.replaceWithin(i, tone, s.widened(hiddenReach).within(span{1, f.top - 1}))
		} else {
			f.replace(i, tone)
		}
	}
	return over
}

func (f *fitter) runsAway(t sinusoid, state *fitting) bool {
	return max(t.line-state.line, state.line-t.line) > hiddenReach || !f.isPlausible(t, t.line) || t.reach() > state.sweep+fitReach/2
}

// solve finds the changes to the tones that best explain the residual over s, beside a constant.
func (f *fitter) solve(tones []sinusoid, s span, reshape bool) (change []float64, squares float64, ok bool) {
	f.model.begin(s)
	for _, t := range tones {
		f.model.addTone(t, reshape)
	}
	f.model.addConstant()
	return f.model.solve(f.rest[s.lo : s.hi+1])
}

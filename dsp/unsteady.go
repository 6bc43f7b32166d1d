package dsp

import (
	"math"
	"slices"

	"finetone/dsp/internal/chirp"
)

// This file fits a fade and a glide to one tone, by least squares on the Hann lines of its
// lobe. The window costs precision, but keeps out all that is not modelled.

// bestCurve is the curve of a tone that has been tried with a fade and a glide.
type bestCurve struct {
	line int // where the tone was detected
	tone sinusoid

	unit  shape   // the variances, for rows of variance 1
	doubt float64 // bins²; what leaving a term out may have done to the frequency
	gap   float64 // the lobeGap that it left while it had both terms
}

const (
	// clearly is the square of how many standard deviations a term must be to be kept.
	clearly = 4.5 * 4.5

	// leastTerm is the least fade or glide that is kept however low the noise.
	leastTerm = 1e-5

	// maxFade is the steepest fade that is modelled: 170 dB in a frame.
	maxFade = 20
)

// withBothTerms lets a tone fade and glide.
func (t sinusoid) withBothTerms() sinusoid {
	t.fades, t.glides = true, true
	return t
}

// simplified is the tone without its most doubtful term, if the frame does not clearly show
// that one. variance is that of the rows.
func (t sinusoid) simplified(unit shape, variance float64) (simpler sinusoid, ok bool) {
	evidence := func(kept bool, value, unit float64) float64 {
		if !kept {
			return math.Inf(1)
		}
		return value * value / max(clearly*unit*variance, leastTerm*leastTerm)
	}
	switch fade, glide := evidence(t.fades, t.fade, unit.fade), evidence(t.glides, t.glide, unit.glide); {
	case min(fade, glide) > 1:
		return t, false
	case fade < glide || !t.glides: // a fit that failed has no evidence to compare
		t.fade, t.fades = 0, false
	default:
		t.glide, t.glides = 0, false
	}
	return t, true
}

// doubtOf is the variance that a frequency gains because a term was left out, and it then
// moved by shift. A fading tone is heard early in the frame, so a glide too slight to be
// kept still moves its frequency at the centre. chance is the variance of such a shift from noise.
func doubtOf(shift, chance float64) float64 { return max(0, shift*shift-2*chance) }

// isPlausible reports whether a tone can be modelled, and could have had its summit at a line.
func (r *residual) isPlausible(t sinusoid, line int) bool {
	return math.Abs(t.fade) < maxFade && math.Abs(t.glide) < min(chirp.MaxGlide, float64(r.top)/2) &&
		math.Abs(t.bins()-float64(line)) < 1.5+math.Abs(t.glide)/2 && t.line >= 2 && t.line <= r.top-2
}

// curveAt is the curve of the tone that was detected at a line, or nil if none has been tried.
func (r *residual) curveAt(line int) *bestCurve {
	for i := range r.curves {
		if r.curves[i].line == line {
			return &r.curves[i]
		}
	}
	return nil
}

// follow gives the residual's tone at index, which was detected at a line, such terms as
// stand out of noise of a given power. It reports whether the tone changed.
func (r *residual) follow(index, line int, noise float64) bool {
	const room = 20 // lines beyond its lobe that the tone may turn out to need
	old := r.tones[index]
	known := r.around(old.line, old.reach()+room).within(r.windowable(old.line))
	copy(r.work[known.lo:known.hi+1], r.rest[known.lo:])
	r.model.add(r.work, old, +1, known)

	start := old
	if old.isSteady() {
		start, _ = startOf(r.work, known, humpAt(r.work, known, old.line, true))
	}
	c, ok := r.fitCurve(start, line, known, noise)
	if !ok {
		return false
	}
	changed := !c.tone.isSteady() || !old.isSteady()
	if changed {
		r.replace(index, c.tone)
		r.polish(index)
	}
	c.tone = r.tones[index]
	r.curves = append(slices.DeleteFunc(r.curves, func(c bestCurve) bool { return c.line == line }), c)
	return changed
}

// fitCurve fits a tone to the known lines of work, and then leaves out the terms that they
// do not clearly show.
func (r *residual) fitCurve(start sinusoid, line int, known span, noise float64) (c bestCurve, ok bool) {
	if !r.isPlausible(start, line) {
		return c, false
	}
	lobe := r.around(start.line, start.withBothTerms().reach()+1).within(known.widened(-1))
	full, gap, ok := r.fitLobe(bestCurve{line: line, tone: start.withBothTerms()}, lobe, noise)
	// A term must also explain about a third as much as the curve leaves, or it says little.
	variance := max(noise, gap/(4*clearly)) / 2
	for c = full; ok; {
		simpler, doubtful := c.tone.simplified(c.unit, variance)
		if !doubtful {
			break
		}
		c.tone = simpler
		if simpler.isSteady() {
			break
		}
		c, _, ok = r.fitLobe(c, lobe, noise)
		c.doubt = doubtOf(c.tone.bins()-full.tone.bins(), (full.unit.offset-c.unit.offset)*noise/2)
	}
	return c, ok
}

// fitLobe takes Gauss-Newton steps on the Hann lines of work, and returns the power that they leave.
func (r *residual) fitLobe(c bestCurve, lobe span, noise float64) (fitted bestCurve, gap float64, ok bool) {
	const maxSteps, negligible = 8, 0.25
	m := &r.model
	if lobe.count() < steadyLobe {
		return c, 0, false
	}
	for steps := range maxSteps + 1 {
		reshape := steps > 0 || c.tone.phasor != 0
		m.begin(lobe.widened(1))
		m.addTone(c.tone, reshape)
		r.target = sized(r.target, m.lines.count())
		for i := range r.target {
			r.target[i] = r.work[m.lines.lo+i] - scale(m.columns[0][i], real(c.tone.phasor)) - scale(m.columns[1][i], imag(c.tone.phasor))
		}
		for i, column := range m.columns {
			m.columns[i] = underHann(column)
		}
		change, gap, ok := m.solve(underHann(r.target))
		if !ok {
			return c, 0, false
		}
		if !reshape {
			c.tone.phasor = complex(change[0], change[1])
			continue
		}
		step, _ := c.tone.shapeAt(2, func(column int) float64 { return change[column] })
		c.tone = c.tone.stepped(complex(change[0], change[1]), step, step.safeShare())
		if !r.isPlausible(c.tone, c.line) {
			return c, 0, false
		}
		rough, _ := c.tone.shapeAt(2, m.problem.Variance)
		if step.isNegligible(negligible, rough, max(noise, gap/2)) || steps == maxSteps {
			if c.tone.fades && c.tone.glides {
				c.gap = r.gapAfter(change, c.tone, lobe)
			}
			c.unit, _ = c.tone.shapeAt(2, r.hannVariance)
			return c, gap, true
		}
	}
	return c, 0, false
}

// gapAfter is the lobeGap of a tone that a change has just been solved for on some Hann lines.
func (r *residual) gapAfter(change []float64, t sinusoid, rows span) (sum float64) {
	lobe := r.around(t.line, t.reach()).within(rows)
	for i := lobe.lo - rows.lo; i <= lobe.hi-rows.lo; i++ {
		left := r.target[i]
		for c, column := range r.model.columns {
			left -= scale(column[i], change[c])
		}
		sum += norm(left)
	}
	return sum / float64(min(max(lobe.count(), 1), steadyLobe))
}

// underHann windows consecutive lines in place. The result lacks the first and the last.
func underHann(lines []complex128) []complex128 {
	for i := range len(lines) - 2 {
		lines[i] = lines[i+1] - scale(lines[i]+lines[i+2], 0.5)
	}
	return lines[:len(lines)-2]
}

// hannVariance is that of an unknown just solved for on Hann lines, when the parts of the
// unwindowed ones have a variance of 1. Neighbouring Hann lines share their noise.
func (r *residual) hannVariance(unknown int) (variance float64) {
	m := &r.model
	weights, rows := m.problem.Covariances(unknown), len(m.columns[0])
	var before, here complex128 // the unknown's slopes by two Hann lines
	for i := range rows + 2 {
		var next complex128
		for c := 0; i < rows && c < len(weights); c++ {
			next += scale(m.columns[c][i], weights[c])
		}
		variance += norm(here - scale(before+next, 0.5))
		before, here = here, next
	}
	return variance
}

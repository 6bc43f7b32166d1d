package dsp

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/order"
)

// residual is some stretches of a frame's unwindowed lines with the exact curves of
// known tones taken out. What remains tells the noise, and how well each curve fits.
//
// The lines at 0 and N/2 count as fully explained, by DC and its like.
type residual struct {
	*spectrum
	model   model
	spans   []span
	rest    []complex128 // indexed by line; meaningful within spans
	tones   []sinusoid   // what has been taken out
	scratch []float64

	// curves are the best known so far of the frame's tones that did not look steady.
	curves []bestCurve
	work   []complex128 // indexed by line
	target []complex128
}

func newResidual(s *spectrum) *residual {
	return &residual{spectrum: s, model: newModel(s.size), rest: make([]complex128, s.top+1), work: make([]complex128, s.top+1)}
}

// around is the inner lines within reach of line.
func (s *spectrum) around(line, reach int) span {
	return span{max(1, line-reach), min(s.top-1, line+reach)}
}

// peel starts afresh on spans, and takes out a tone at each of lines in turn. They
// should come strongest first. One outside the spans is estimated as if it were alone.
func (r *residual) peel(lines []int, spans ...span) {
	r.spans = append(r.spans[:0], spans...)
	slices.SortFunc(r.spans, func(a, b span) int { return cmp.Compare(a.lo, b.lo) })
	merged := r.spans[:0]
	for _, s := range r.spans {
		if n := len(merged); n > 0 && s.lo <= merged[n-1].hi+1 {
			merged[n-1].hi = max(merged[n-1].hi, s.hi)
		} else {
			merged = append(merged, s)
		}
	}
	r.spans = merged
	for _, line := range lines {
		copy(r.rest[line-2:line+3], r.lines[line-2:])
	}
	for _, s := range r.spans {
		copy(r.rest[s.lo:s.hi+1], r.lines[s.lo:])
	}
	r.rest[0], r.rest[r.top] = r.lines[0], r.lines[r.top]
	r.tones = r.tones[:0]
	for _, line := range lines {
		if known := r.curveAt(line); known != nil {
			r.take(known.tone)
		} else {
			r.take(r.inside(hannTone(line, [5]complex128(r.rest[line-2:]))))
		}
	}
	r.rest[0], r.rest[r.top] = 0, 0
}

// inside keeps a tone where it has two lines on each side.
func (r *residual) inside(t sinusoid) sinusoid {
	if line := min(max(t.line, 2), r.top-2); line != t.line {
		t.line, t.offset, t.phasor = line, 0.5*float64(t.line-line), -t.phasor
	}
	return t
}

func (r *residual) take(t sinusoid) {
	r.tones = append(r.tones, t)
	r.model.add(r.rest, t, -1, r.spans...)
}

func (r *residual) replace(index int, t sinusoid) { r.replaceWithin(index, t, r.spans...) }

func (r *residual) replaceWithin(index int, t sinusoid, spans ...span) {
	r.model.add(r.rest, r.tones[index], +1, spans...)
	r.model.add(r.rest, t, -1, spans...)
	r.tones[index] = t
}

// polish measures a steady tone again, now free of its mirror and of the other tones.
func (r *residual) polish(index int) {
	t := r.tones[index]
	if !t.isSteady() {
		return
	}
	k := r.model.kernel(t)
	var alone [5]complex128
	for j := range alone {
		alone[j] = r.alone(t, &k, t.line-2+j)
	}
	r.replace(index, r.inside(hannTone(t.line, alone)))
}

// alone is line i with a steady tone put back, but not its mirror. k is the tone's kernel.
func (r *residual) alone(t sinusoid, k *kernel, i int) complex128 {
	u, _ := k.cotangents(i)
	return r.rest[i] + t.phasor*complex(k.g*u, -k.g)
}

// hannPower is the squared magnitude of residual line i under the Hann window.
func (r *residual) hannPower(i int) float64 { return hannPower(r.rest, i) }

func hannPower(lines []complex128, i int) float64 {
	return norm(lines[i] - scale(lines[i-1]+lines[i+1], 0.5))
}

// noise is the mean power of an unwindowed line of the noise within reach of a
// tone. It comes from the median of Hann lines, so that neither leakage nor a tone
// left in the residual counts.
func (r *residual) noise(t sinusoid, reach int) float64 {
	r.scratch = r.scratch[:0]
	s := r.around(t.line, reach).within(r.windowable(t.line))
	for i := s.lo; i <= s.hi; i++ {
		if max(i-t.line, t.line-i) >= t.reach() { // within the lobe, the fit took up the noise and left its own faults
			r.scratch = append(r.scratch, r.hannPower(i))
		}
	}
	// A median of few lines is a rough one, and too low an answer is the worse fault.
	caution := 1 + 2/float64(len(r.scratch)+1)
	return max(caution*order.Median(r.scratch)/math.Ln2/hann.NoiseGain, rounding*rounding*t.power())
}

// rounding is the relative error that arithmetic leaves in a line.
const rounding = 1e-16

// windowable is the stretch about a line in which the residual has Hann lines.
func (r *residual) windowable(line int) span {
	s := r.spans[max(0, slices.IndexFunc(r.spans, func(s span) bool { return s.hi >= line }))]
	if s.lo > 1 {
		s.lo++
	}
	if s.hi < r.top-1 {
		s.hi--
	}
	return s
}

// lobe is the lines of a tone's main lobe at which the residual has Hann lines.
func (r *residual) lobe(t sinusoid) span {
	return r.around(t.line, t.reach()).within(r.windowable(t.line))
}

// steadyLobe is how many lines a steady tone's lobe has.
const steadyLobe = 5

// lobeGap is the power of the residual's Hann lines across a tone's main lobe. For a steady
// tone it is their mean, and for a wider lobe what it would be if that had as few lines.
func (r *residual) lobeGap(t sinusoid) float64 {
	sum, s := 0.0, r.lobe(t)
	for i := s.lo; i <= s.hi; i++ {
		sum += r.hannPower(i)
	}
	return sum / float64(min(max(s.count(), 1), steadyLobe))
}

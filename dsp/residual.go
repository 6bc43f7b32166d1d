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
	tangents tangents
	spans    []span
	rest     []complex128 // indexed by line; meaningful within spans
	tones    []sinusoid   // what has been taken out
	scratch  []float64
}

func newResidual(s *spectrum) *residual {
	return &residual{spectrum: s, tangents: newTangents(s.size), rest: make([]complex128, s.top+1)}
}

// around is the inner lines within reach of line.
func (s *spectrum) around(line, reach int) span {
	return span{max(1, line-reach), min(s.top-1, line+reach)}
}

// peel starts afresh on spans, and takes out a tone at each of lines in turn. They
// should come strongest first, and each must lie two lines inside a span.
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
	for _, s := range r.spans {
		copy(r.rest[s.lo:s.hi+1], r.lines[s.lo:])
	}
	r.rest[0], r.rest[r.top] = r.lines[0], r.lines[r.top]
	r.tones = r.tones[:0]
	for _, line := range lines {
		r.take(r.inside(hannTone(line, [5]complex128(r.rest[line-2:]))))
	}
	r.rest[0], r.rest[r.top] = 0, 0
}

// inside keeps a tone where it has two lines on each side.
func (r *residual) inside(t sinusoid) sinusoid {
	if line := min(max(t.line, 2), r.top-2); line != t.line {
		return sinusoid{line, 0.5 * float64(t.line-line), -t.phasor}
	}
	return t
}

func (r *residual) take(t sinusoid) {
	r.tones = append(r.tones, t)
	r.tangents.add(r.rest, t, -1, r.spans)
}

func (r *residual) replace(index int, t sinusoid) {
	r.tangents.add(r.rest, r.tones[index], +1, r.spans)
	r.tangents.add(r.rest, t, -1, r.spans)
	r.tones[index] = t
}

// polish measures a tone again, now free of its mirror and of the other tones.
func (r *residual) polish(index int) {
	t := r.tones[index]
	k := r.tangents.kernel(t)
	var alone [5]complex128
	for j := range alone {
		alone[j] = r.alone(t, &k, t.line-2+j)
	}
	r.replace(index, r.inside(hannTone(t.line, alone)))
}

// alone is line i with a tone put back, but not its mirror. k is the tone's kernel.
func (r *residual) alone(t sinusoid, k *kernel, i int) complex128 {
	u, _ := k.cotangents(i)
	return r.rest[i] + t.phasor*complex(k.g*u, -k.g)
}

// hannPower is the squared magnitude of residual line i under the Hann window.
func (r *residual) hannPower(i int) float64 {
	return norm(r.rest[i] - scale(r.rest[i-1]+r.rest[i+1], 0.5))
}

// noise is the mean power of an unwindowed line of the noise within reach of a
// tone. It comes from the median of Hann lines, so that neither leakage nor a tone
// left in the residual counts.
func (r *residual) noise(t sinusoid, reach int) float64 {
	r.scratch = r.scratch[:0]
	s := r.around(t.line, reach)
	for i := s.lo; i <= s.hi; i++ {
		if i < t.line-1 || i > t.line+1 { // fitting the tone took up the noise of these
			r.scratch = append(r.scratch, r.hannPower(i))
		}
	}
	// A median of few lines is a rough one, and too low an answer is the worse fault.
	caution := 1 + 2/float64(len(r.scratch)+1)
	return max(caution*order.Median(r.scratch)/math.Ln2/hann.NoiseGain, rounding*rounding*norm(t.phasor))
}

// rounding is the relative error that arithmetic leaves in a line.
const rounding = 1e-16

// lobeGap is the mean power of the residual's Hann lines across a tone's main lobe.
func (r *residual) lobeGap(t sinusoid) float64 {
	sum, s := 0.0, r.around(t.line, 2)
	for i := s.lo; i <= s.hi; i++ {
		sum += r.hannPower(i)
	}
	return sum / float64(s.hi-s.lo+1)
}

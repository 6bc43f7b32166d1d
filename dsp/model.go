package dsp

import (
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp/internal/chirp"
	"finetone/dsp/internal/lsq"
)

// model gives the unwindowed lines of any tone, and their slopes as the columns of a
// least-squares problem.
type model struct {
	tangents
	chirp          *chirp.Tone
	direct, mirror [chirp.Moments][]complex128

	lines   span // that the columns cover
	columns [][]complex128
	problem lsq.Problem
}

func newModel(size int) model { return model{tangents: newTangents(size), chirp: chirp.New(size)} }

// sized is a slice of n lines, in old's storage if that is large enough.
func sized(old []complex128, n int) []complex128 { return slices.Grow(old[:0], n)[:n] }

func (m *model) loadChirp(t sinusoid, moments int) {
	m.chirp.Load(chirp.Shape{Offset: t.offset, Fade: t.fade, Glide: t.glide}, moments)
}

// fillChirp evaluates the loaded tone over s. Its lines are phasor·direct + conj(phasor·mirror).
func (m *model) fillChirp(t sinusoid, s span, moments int) {
	for moment := range moments {
		m.direct[moment], m.mirror[moment] = sized(m.direct[moment], s.count()), sized(m.mirror[moment], s.count())
	}
	m.chirp.Fill(&m.direct, s.lo-t.line)
	m.chirp.Fill(&m.mirror, -s.hi-t.line)
	for moment := range moments {
		slices.Reverse(m.mirror[moment])
	}
}

// combine adds a moment of the tone last filled in, with a phasor, to dst.
func (m *model) combine(dst []complex128, moment int, phasor complex128) {
	direct, mirror := m.direct[moment][:len(dst)], m.mirror[moment][:len(dst)]
	for i := range dst {
		dst[i] += phasor*direct[i] + cmplx.Conj(phasor*mirror[i])
	}
}

// add adds a tone's lines within spans to lines, times sign.
func (m *model) add(lines []complex128, t sinusoid, sign float64, spans ...span) {
	if t.isSteady() {
		m.addSteady(lines, t, sign, spans)
		return
	}
	m.loadChirp(t, 1)
	for _, s := range spans {
		m.fillChirp(t, s, 1)
		m.combine(lines[s.lo:s.hi+1], 0, scale(t.phasor, sign))
	}
}

// begin starts a problem over some lines.
func (m *model) begin(lines span) { m.lines, m.columns = lines, m.columns[:0] }

// newColumn appends a column of zeros.
func (m *model) newColumn() []complex128 {
	n := len(m.columns)
	m.columns = slices.Grow(m.columns, 1)[:n+1]
	m.columns[n] = sized(m.columns[n], m.lines.count())
	clear(m.columns[n])
	return m.columns[n]
}

// addConstant appends the two columns of a complex constant.
func (m *model) addConstant() {
	re, im := m.newColumn(), m.newColumn()
	for i := range re {
		re[i], im[i] = 1, 1i
	}
}

// addTone appends the slopes of a tone's lines by the two parts of its phasor, and if
// reshape is set, by its offset and by each of its terms.
func (m *model) addTone(t sinusoid, reshape bool) {
	if t.isSteady() {
		m.addSteadyTone(t, reshape)
		return
	}
	moments := 1
	if reshape {
		moments = chirp.Moments
	}
	m.loadChirp(t, moments)
	m.fillChirp(t, m.lines, moments)
	m.combine(m.newColumn(), 0, 1)
	m.combine(m.newColumn(), 0, 1i)
	if !reshape {
		return
	}
	m.combine(m.newColumn(), 1, 2i*math.Pi*t.phasor)
	if t.fades {
		m.combine(m.newColumn(), 1, -t.phasor)
	}
	if t.glides {
		m.combine(m.newColumn(), 2, 1i*math.Pi*t.phasor)
	}
}

func (m *model) addSteadyTone(t sinusoid, reshape bool) {
	byP, byQ, byOffset := m.newColumn(), m.newColumn(), []complex128(nil)
	if reshape {
		byOffset = m.newColumn()
	}
	k, perBin := m.kernel(t), math.Pi/float64(m.size)
	p, q := real(t.phasor), imag(t.phasor)
	for j := range byP {
		i := m.lines.lo + j
		u, v := k.cotangents(i)
		byP[j], byQ[j] = complex(k.g*(u+v), 0), complex(2*k.g, k.g*(u-v))
		if !reshape {
			continue
		}
		// The slopes of g·u and g·v. On the tone's own line the first is all but 0, and its terms cancel.
		du, dv := k.slope*u-k.g*perBin*(1+u*u), k.slope*v-k.g*perBin*(1+v*v)
		if i == t.line && math.Abs(t.offset) < 1e-6 {
			du = 0
		}
		byOffset[j] = complex(p*(du+dv)+2*q*k.slope, q*(du-dv))
	}
}

// solve finds the changes, in the columns' order, that best explain some lines.
func (m *model) solve(lines []complex128) (change []float64, squares float64, ok bool) {
	m.problem.SetColumns(m.columns, lines)
	change, squares, ok = m.problem.Solve()
	return change, squares, ok && m.problem.Freedom() > 0
}

// shape has a value for each of the parameters that shape a tone's curve.
type shape struct{ offset, fade, glide float64 }

// shapeAt gathers values for a tone's shape, whose columns are from the first on, and
// returns the column after them.
func (t sinusoid) shapeAt(first int, value func(column int) float64) (s shape, next int) {
	s.offset, next = value(first), first+1
	if t.fades {
		s.fade, next = value(next), next+1
	}
	if t.glides {
		s.glide, next = value(next), next+1
	}
	return s, next
}

// safeShare is how much of a step may be taken. The curve is far from linear beyond.
func (step shape) safeShare() float64 {
	const offset, fade, glide = 0.3, 2, 3
	return min(1, offset/math.Abs(step.offset), fade/math.Abs(step.fade), glide/math.Abs(step.glide))
}

// isNegligible reports whether a step is under a share of each standard deviation, for rows
// of a variance. unit has the variances for rows of variance 1.
func (step shape) isNegligible(share float64, unit shape, variance float64) bool {
	const exact, exactTerm = 1e-13, 1e-10
	limit := share * share * variance
	return step.offset*step.offset <= max(limit*unit.offset, exact*exact) &&
		step.fade*step.fade <= max(limit*unit.fade, exactTerm*exactTerm) &&
		step.glide*step.glide <= max(limit*unit.glide, exactTerm*exactTerm)
}

// stepped is the tone after a share of a step.
func (t sinusoid) stepped(phasor complex128, step shape, share float64) sinusoid {
	t.phasor += scale(phasor, share)
	t.fade, t.glide = t.fade+share*step.fade, t.glide+share*step.glide
	return t.shifted(share * step.offset)
}

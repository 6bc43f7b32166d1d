// Package chirp gives the lines of a complex tone that fades and glides, at a cost that does
// not depend on the frame's size.
//
// With u = k/N - 1/2 across a frame of N samples, the tone and its lines are
//
//	f(u) = exp((-Fade + j2π·Offset)·u + jπ·Glide·u²)
//	F(m) = (1/N) Σ f(u)·e^(-j2πmk/N)
//
// Far from the tone, F depends only on how f and its derivatives jump from the frame's end to
// its start: it is Σ J_r / (j2πm)^(r+1) with its aliases, which comes to a polynomial in
// cot(πm/N). Near the tone it is a short transform of f, with that transform's aliases
// exchanged for the frame's own by the same series. The error is under 1e-8 of f's largest value.
package chirp

import (
	"math"
	"math/bits"
	"math/cmplx"

	"finetone/dsp/internal/vector"
)

// Shape is a tone about line 0.
type Shape struct {
	Offset float64 // bins, at the frame's centre
	Fade   float64 // nepers in a frame
	Glide  float64 // bins in a frame
}

// MaxGlide is the fastest glide that a Tone takes.
const MaxGlide = 2000

// Moments is how many of f, u·f and u²·f there are. The last two give the slopes of F.
const Moments = 3

// jumps is the number of terms in the series.
const jumps = 8

// Tone holds one shape at a time, for frames of one size. Once it has met a shape about as
// wide, it allocates nothing.
type Tone struct {
	size       int
	cotangents []float64 // of πm/N; made on first need
	plans      []*plan   // by the logarithm of their points; made on first need

	plan    *plan
	moments int
	jumps   [Moments][jumps]complex128     // J_r / j^(r+1)
	far     [Moments][jumps + 1]complex128 // the polynomial's coefficients
	edge    [Moments]complex128            // J_0 / 2
}

// New prepares for frames of size samples.
func New(size int) *Tone {
	return &Tone{size: size, plans: make([]*plan, bits.UintSize)}
}

// Size is the frame's, in samples.
func (t *Tone) Size() int { return t.size }

// Load makes s the tone, and prepares its first so many moments.
func (t *Tone) Load(s Shape, moments int) {
	// The series gains a factor of 8 a term from eight times as far out as the tone reaches.
	reach := math.Abs(s.Offset) + math.Abs(s.Glide)/2 + 0.7*math.Sqrt(math.Abs(s.Glide)) + math.Abs(s.Fade)/(2*math.Pi)
	order := max(bits.Len(uint(min(16*reach, 16*MaxGlide))), 5)
	if t.plans[order] == nil {
		t.plans[order] = newPlan(1<<order, t.size)
	}
	if t.cotangents == nil {
		t.cotangents = make([]float64, t.size)
		for m := 1; 2*m <= t.size; m++ {
			cot := 1 / math.Tan(math.Pi*float64(m)/float64(t.size))
			t.cotangents[t.size-m], t.cotangents[m] = -cot, cot
		}
	}
	t.plan, t.moments = t.plans[order], moments
	a, b := complex(-s.Fade, 2*math.Pi*s.Offset), complex(0, math.Pi*s.Glide)
	first, last := cmplx.Exp(b/4-a/2), cmplx.Exp(b/4+a/2)
	t.plan.transform(first, a, b, moments)

	start, end := derivatives(first, a, b, -0.5), derivatives(last, a, b, 0.5)
	for moment := range moments {
		t.setSeries(moment, &start, &end)
		timesU(&start, -0.5)
		timesU(&end, 0.5)
	}
}

// derivatives lists those of exp(au + bu²) at u, from its value there.
func derivatives(value, a, b complex128, u float64) (d [jumps]complex128) {
	slope := a + scale(b, 2*u)
	d[0], d[1] = value, slope*value
	for r := 2; r < jumps; r++ {
		d[r] = slope*d[r-1] + scale(b*d[r-2], float64(2*r-2))
	}
	return d
}

// timesU turns the derivatives of a function at u into those of u times it.
func timesU(d *[jumps]complex128, u float64) {
	for r := jumps - 1; r > 0; r-- {
		d[r] = scale(d[r], u) + scale(d[r-1], float64(r))
	}
	d[0] = scale(d[0], u)
}

// cotangentPowers[r] is the polynomial P_r for which the sum of (m + pN)^-(r+1) over all p
// is (π/N)^(r+1)·P_r(cot(πm/N)). Each is (1 + t²)/r times the slope of the one before.
var cotangentPowers = func() (p [jumps][jumps + 1]float64) {
	p[0][1] = 1
	for r := 1; r < jumps; r++ {
		for power := 1; power <= r; power++ {
			slope := float64(power) * p[r-1][power] / float64(r)
			p[r][power-1] += slope
			p[r][power+1] += slope
		}
	}
	return p
}()

func (t *Tone) setSeries(moment int, start, end *[jumps]complex128) {
	far, step := &t.far[moment], 0.5/float64(t.size)
	t.edge[moment] = scale(start[0]-end[0], 0.5)
	*far = [jumps + 1]complex128{scale(t.edge[moment], 2*step)}
	turn, weight := complex(0, -1), step
	for r := range jumps {
		jump := (start[r] - end[r]) * turn
		t.jumps[moment][r] = jump
		for power := r + 1; power >= 0; power -= 2 {
			far[power] += scale(jump, weight*cotangentPowers[r][power])
		}
		turn, weight = complex(imag(turn), -real(turn)), weight*step
	}
}

// Fill sets dst[moment][k] to line from+k of each moment that was loaded.
func (t *Tone) Fill(dst *[Moments][]complex128, from int) {
	m, near := (from%t.size+t.size)%t.size, t.plan.points/2
	for k := 0; k < len(dst[0]); {
		signed, run := m, 1
		if 2*m >= t.size {
			signed -= t.size
		}
		if max(signed, -signed) < near {
			for moment := range t.moments {
				dst[moment][k] = t.plan.line(moment, signed, &t.jumps[moment], t.edge[moment])
			}
		} else {
			run = min(len(dst[0])-k, t.size-near+1-m)
			for moment := range t.moments {
				vector.Polynomial(dst[moment][k:k+run], t.cotangents[m:], &t.far[moment])
			}
		}
		k, m = k+run, m+run
		if m == t.size {
			m = 0
		}
	}
}

func scale(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

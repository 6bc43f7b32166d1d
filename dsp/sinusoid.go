package dsp

import (
	"math"
	"math/cmplx"

	"finetone/dsp/internal/vector"
)

// sinusoid is a tone in the form that makes its lines cheap to compute. With
// g = sin(π·offset)/N, u = cot(π(λ-i)/N), v = cot(π(λ+i)/N) and phasor = p + jq,
// equation [4] becomes
//
//	S_i = g·(p·(u+v) + 2q) + j·g·q·(u-v)
//
// That is a steady tone's. One that fades or glides gets its lines from package chirp.
type sinusoid struct {
	line   int        // the line nearest to the tone
	offset float64    // λ - line, in bins
	phasor complex128 // (A/2j)·e^(jφ)·e^(jπ·offset)

	// Across the frame, with u from -1/2 to 1/2, it is multiplied by e^(-fade·u + jπ·glide·u²).
	fade, glide   float64 // nepers and bins in a frame
	fades, glides bool    // the term is part of the model; if not, it is 0
}

func (t sinusoid) isSteady() bool { return !t.fades && !t.glides }

// reach is how many lines on each side of its own the tone's Hann lobe takes in.
func (t sinusoid) reach() int {
	if t.isSteady() {
		return 2
	}
	return 2 + int(math.Abs(t.glide)/2+0.4)
}

// power is that of the line which a steady tone would stand on, if it had as much energy
// under the Hann window.
func (t sinusoid) power() float64 {
	if t.fade == 0 {
		return norm(t.phasor)
	}
	x := t.fade * t.fade / (math.Pi * math.Pi)
	return norm(t.phasor) * math.Sinh(t.fade) / t.fade / ((1 + x) * (1 + x/4))
}

// estimate is a tone as an estimator gives it.
type estimate struct {
	bins, amp, phase float64 // λ, A, φ
}

func (t sinusoid) bins() float64 { return float64(t.line) + t.offset }

func (t sinusoid) estimate() estimate {
	return estimate{t.bins(), 2 * math.Sqrt(norm(t.phasor)), wrap(cmplx.Phase(t.phasor) + math.Pi*(0.5-t.offset))}
}

// shifted is the tone moved up by bins, with the same phase at the frame's centre.
func (t sinusoid) shifted(bins float64) sinusoid {
	t.offset += bins
	whole := math.Round(t.offset)
	t.line += int(whole)
	t.offset -= whole
	if int(whole)%2 != 0 {
		t.phasor = -t.phasor
	}
	return t
}

// wrap brings an angle into (-π, π].
func wrap(radians float64) float64 {
	return radians - 2*math.Pi*math.Ceil(radians/(2*math.Pi)-0.5)
}

// tangents holds tan(πm/N) for whole m from -N/2 to N. The addition formula then
// gives a cotangent for one division, and exactly where it matters: at m = 0.
type tangents struct {
	size  int
	table []float64
}

func newTangents(size int) tangents {
	t := tangents{size, make([]float64, size/2+size+1)}
	zero := size / 2
	for m := 1; m <= size/2; m++ {
		tan := math.Tan(math.Pi * float64(m) / float64(size))
		t.table[zero-m], t.table[zero+size-m], t.table[zero+m] = -tan, -tan, tan
	}
	return t
}

// kernel evaluates one tone's g, u and v.
type kernel struct {
	table  []float64
	centre int     // the index in table of the tone's line
	tan    float64 // tan(π·offset/N)
	g      float64
	slope  float64 // of g, per bin
}

func (t tangents) kernel(tone sinusoid) kernel {
	angle, n := math.Pi*offLine(tone.offset), float64(t.size)
	sin, cos := math.Sincos(angle)
	return kernel{t.table, t.size/2 + tone.line, math.Tan(angle / n), sin / n, math.Pi * cos / n}
}

// cotangents returns u and v at line i.
func (k *kernel) cotangents(i int) (u, v float64) {
	direct, mirror := k.table[k.centre-i], k.table[k.centre+i]
	return (1 - k.tan*direct) / (k.tan + direct), (1 - k.tan*mirror) / (k.tan + mirror)
}

// addSteady adds a steady tone's lines within spans to lines, times sign.
func (t tangents) addSteady(lines []complex128, tone sinusoid, sign float64, spans []span) {
	k := t.kernel(tone)
	p, q := sign*k.g*real(tone.phasor), sign*k.g*imag(tone.phasor)
	for _, s := range spans {
		vector.AddCotangents(lines[s.lo:s.hi+1], t.table[t.size/2+s.lo-tone.line:], t.table[k.centre+s.lo:], k.tan, p, q)
	}
}

// span is the lines from lo to hi inclusive.
type span struct{ lo, hi int }

func (s span) count() int { return s.hi - s.lo + 1 }

func (s span) holds(line int) bool { return line >= s.lo && line <= s.hi }

func (s span) widened(lines int) span { return span{s.lo - lines, s.hi + lines} }

// within is the part of s that lies in other.
func (s span) within(other span) span { return span{max(s.lo, other.lo), min(s.hi, other.hi)} }

// joined is the least span that holds both.
func (s span) joined(other span) span { return span{min(s.lo, other.lo), max(s.hi, other.hi)} }

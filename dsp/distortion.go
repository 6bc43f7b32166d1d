package dsp

import (
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/order"
)

// Distortion divides the power of a frame between its strongest tone and the rest,
// from just above 0 Hz to half the rate. The fields are mean squares, so those of
// several frames can be added. The zero value means that there was no tone.
type Distortion struct {
	Signal    float64 // the tone
	Harmonics float64 // its 2nd to 10th harmonics, wherever aliasing has put them
	Noise     float64 // all that is neither, other tones included
	Unwanted  float64 // harmonics and noise together
	Spur      float64 // the largest single part of Unwanted
}

// Plus is the distortion of two frames together.
func (d Distortion) Plus(other Distortion) Distortion {
	return Distortion{d.Signal + other.Signal, d.Harmonics + other.Harmonics, d.Noise + other.Noise, d.Unwanted + other.Unwanted, d.Spur + other.Spur}
}

// SINAD is the ratio of the signal to noise and distortion, in dB.
func (d Distortion) SINAD() float64 { return 10 * math.Log10(d.Signal/d.Unwanted) }

// SNR is the ratio of the signal to the noise, in dB.
func (d Distortion) SNR() float64 { return 10 * math.Log10(d.Signal/d.Noise) }

// THD is the total harmonic distortion, in dB relative to the signal.
func (d Distortion) THD() float64 { return 10 * math.Log10(d.Harmonics/d.Signal) }

// SFDR is the spurious-free dynamic range, in dB.
func (d Distortion) SFDR() float64 { return 10 * math.Log10(d.Signal/d.Spur) }

// ENOB is the bits of an ideal converter whose full-scale sine has this SINAD.
func (d Distortion) ENOB() float64 { return (d.SINAD() - 10*math.Log10(1.5)) / (20 * math.Log10(2)) }

const (
	lastHarmonic = 10

	// lobeLines is how many lines on each side belong to a tone. Its exact curve has
	// been subtracted, so they need only hold what a little drift spreads.
	lobeLines = 2
)

// distortion subtracts the exact curves of the tone at a line and of its harmonics
// from the unwindowed lines, and sums what is left under a Hann window. So neither the
// settings' window nor the tone's place between lines plays a part.
func (a *Analyzer) distortion(line int) Distortion {
	r := a.residual
	fundamental := a.qualityAt(line).tone
	r.peel(nil, span{1, r.top - 1})
	r.take(fundamental)
	for h := 2; h <= lastHarmonic; h++ {
		bins := math.Abs(math.Remainder(float64(h)*fundamental.bins(), float64(r.size)))
		t := sinusoid{}.shifted(bins)
		crowded := slices.ContainsFunc(r.tones, func(other sinusoid) bool { return math.Abs(other.bins()-bins) < lobeLines })
		if !crowded && t.line >= 2 && t.line <= r.top-2 {
			t.phasor = r.phasorAt(t)
			r.take(t)
		}
	}
	r.polish(0)

	// In these units a tone has the power of its phasor: half its mean square.
	a.leftover = slices.Grow(a.leftover[:0], r.top+1)[:r.top+1]
	power := a.leftover
	power[0], power[r.top] = 0, 0
	for i := 1; i < r.top; i++ {
		power[i] = r.hannPower(i) / hann.NoiseGain
	}
	r.scratch = append(r.scratch[:0], power[1:r.top]...)
	floor := order.Median(r.scratch) / math.Ln2

	var d Distortion
	for h, t := range r.tones {
		lobe, lines := claim(power, r.around(t.line, lobeLines))
		d.Noise += floor * lines // the noise under a lobe is taken to be as elsewhere
		lobe += t.power()
		if h == 0 {
			d.Signal, d.Unwanted = lobe, floor*lines
		} else {
			d.Harmonics, d.Spur = d.Harmonics+lobe, max(d.Spur, lobe)
		}
	}
	spur, _ := claim(power, r.around(slices.Index(power, slices.Max(power)), lobeLines))
	rest, _ := claim(power, span{1, r.top - 1})
	d.Noise, d.Unwanted, d.Spur = d.Noise+spur+rest, d.Unwanted+d.Harmonics+spur+rest, max(d.Spur, spur)
	return d.Plus(d)
}

// claim sums and counts the lines in s that are not claimed yet, and marks them so.
func claim(power []float64, s span) (sum, lines float64) {
	for i := s.lo; i <= s.hi; i++ {
		if power[i] >= 0 {
			sum, lines, power[i] = sum+power[i], lines+1, -1
		}
	}
	return sum, lines
}

// phasorAt is the least-squares phasor of a tone of known frequency in the residual's
// Hann lines.
func (r *residual) phasorAt(t sinusoid) complex128 {
	k := r.model.kernel(t)
	var unit, measured [5]complex128
	for j := range unit {
		u, _ := k.cotangents(t.line - 2 + j)
		unit[j], measured[j] = complex(k.g*u, -k.g), r.rest[t.line-2+j]
	}
	u, m := hann.At(unit), hann.At(measured)
	return scale(m.Below*cmplx.Conj(u.Below)+m.Peak*cmplx.Conj(u.Peak)+m.Above*cmplx.Conj(u.Above), 1/(norm(u.Below)+norm(u.Peak)+norm(u.Above)))
}

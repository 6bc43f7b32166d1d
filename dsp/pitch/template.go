package pitch

import (
	"math"

	"finetone/dsp/internal/order"
)

// template is where a ringing note's partials have lately lain, and how much each has wavered.
//
// The pitch that a series implies jumps whenever a partial beats or sinks into the noise. How far
// all partials have moved from their own places does not. So the template gives the quick
// changes of pitch, and the series the slow ones.
type template struct {
	partials [maxPartials + 1]place // by number
}

type place struct {
	steps    float64
	offset   float64 // cents above the pitch
	variance float64 // cents², about the other partials
}

// steady moves a reading to where the template puts it, and learns from it. It returns the
// variance of the result, in cents².
func (t *template) steady(r *Reading) float64 {
	const learning, evenly = 0.15, 0.2 // of the difference, each step; of the mean variance
	var cents [maxPartials]float64
	usual, count := 0.0, 0.0
	for i, p := range r.Partials() {
		cents[i] = Cents(r.Freq, p.Freq)
		if own := t.partials[p.Number]; own.steps > 0 {
			usual, count = usual+math.Log(own.variance), count+1
		}
	}
	usual = math.Exp(usual / max(count, 1))
	var moves [maxPartials]float64
	for i, p := range r.Partials() {
		if own := t.partials[p.Number]; own.steps > 0 {
			moves[i] = cents[i] - own.offset
		}
	}
	var shift line
	most := order.Median(moves[:r.count])
	for i, p := range r.Partials() {
		if own := t.partials[p.Number]; own.steps > 0 {
			move, variance := cents[i]-own.offset, p.varianceInCents()+own.variance+evenly*usual
			shift.add(0, move, 1/max(variance, (move-most)*(move-most)/4)) // an outlier counts for little
		}
	}
	for i, p := range r.Partials() {
		own := &t.partials[p.Number]
		if own.steps == 0 {
			*own = place{1, cents[i] - shift.y, p.varianceInCents() + 1e-12}
			continue
		}
		miss := cents[i] - own.offset - shift.y
		own.steps++
		own.variance += max(2*learning, 1/own.steps) * (miss*miss + 1e-12 - own.variance)
		own.offset += max(learning, 2/(own.steps+1)) * (cents[i] - own.offset)
	}
	if shift.w == 0 {
		return r.sdCents() * r.sdCents()
	}
	r.Freq *= math.Exp2(shift.y / 1200)
	return 1 / shift.w
}

func (p Partial) varianceInCents() float64 {
	sd := 1200 / math.Ln2 * p.FreqSD / p.Freq
	return sd * sd
}

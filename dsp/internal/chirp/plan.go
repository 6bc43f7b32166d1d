package chirp

import (
	"math"
	"math/cmplx"

	"finetone/dsp/internal/fft"
)

// plan is the short transform that gives the lines near a tone.
type plan struct {
	points  int
	fft     [Moments]*fft.Complex
	samples []complex128
	lines   [Moments][]complex128

	// exchange[m][r] is what the frame's aliases add to 1/(2πm)^(r+1), less what this
	// transform's do. m counts from -points/2.
	exchange [][jumps]float64
	edge     float64 // the same for the jump itself
}

func newPlan(points, size int) *plan {
	p := &plan{points: points, samples: make([]complex128, points), exchange: make([][jumps]float64, points)}
	p.edge = 1/float64(size) - 1/float64(points)
	for moment := range p.fft {
		p.fft[moment] = fft.NewComplex(points)
	}
	for m := range min(points/2, size/2+1) {
		own, short := aliases(m, size), aliases(m, points)
		for r := range jumps {
			p.exchange[points/2+m][r] = own[r] - short[r]
			p.exchange[points/2-m][r] = (own[r] - short[r]) * float64(2*(r%2)-1)
		}
	}
	return p
}

// aliases is, for each r, the sum of 1/(2π(m + p·period))^(r+1) over every p but 0.
func aliases(m, period int) (sums [jumps]float64) {
	const summed = 24 // on each side; the rest is an integral, with Euler and Maclaurin's first correction
	x := float64(m) / float64(period)
	for _, side := range [...]float64{-1, 1} {
		for p := 1.0; p <= summed; p++ {
			inverse := 1 / (x + side*p)
			for r, term := 0, inverse; r < jumps; r, term = r+1, term*inverse {
				sums[r] += term
			}
		}
		edge := x + side*(summed+0.5)
		sums[0] -= side * (math.Log(math.Abs(edge)) + 1/(24*edge*edge))
		for r, power := 1, 1/edge; r < jumps; r, power = r+1, power/edge {
			sums[r] += side * power * (1/float64(r) - float64(r+1)/(24*edge*edge))
		}
	}
	unit := 1 / (2 * math.Pi * float64(period))
	for r, weight := 0, unit; r < jumps; r, weight = r+1, weight*unit {
		sums[r] *= weight
	}
	return sums
}

// transform takes the first moments of exp(au + bu²), whose value at u = -1/2 is given.
func (p *plan) transform(first, a, b complex128, moments int) {
	step := 1 / float64(p.points)
	value, ratio, bend := scale(first, step), cmplx.Exp(scale(a+scale(b, step-1), step)), cmplx.Rect(1, 2*imag(b)*step*step)
	for k := range p.samples {
		p.samples[k], value, ratio = value, value*ratio, ratio*bend
	}
	for moment := range moments {
		for k := 0; moment > 0 && k < p.points; k++ {
			p.samples[k] = scale(p.samples[k], float64(k)*step-0.5)
		}
		p.lines[moment] = p.fft[moment].Transform(p.samples)
	}
}

// line is the frame's line m, for an m under half the points.
func (p *plan) line(moment, m int, series *[jumps]complex128, edge complex128) complex128 {
	sum := p.lines[moment][m&(p.points-1)] + scale(edge, p.edge)
	for r, weight := range &p.exchange[p.points/2+m] {
		sum += scale(series[r], weight)
	}
	return sum
}

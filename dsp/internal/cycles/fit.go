package cycles

import (
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp/internal/lsq"
)

// fit is least squares on some points, for time u from -1/2 to 1/2.
type fit struct {
	points     []float64 // without their mean
	all, white float64   // their sum of squares, and that of the white noise in them
	problem    lsq.Problem
	solution   []float64 // of the last solve
	row        [3 + 2*maxHarmonics]float64
}

func newFit(points []float64) *fit {
	f, mean := &fit{}, 0.0
	for _, p := range points {
		mean += p / float64(len(points))
	}
	for i, p := range points {
		f.points, f.all = append(f.points, p-mean), f.all+(p-mean)*(p-mean)
		if i >= 2 {
			bend := p - 2*points[i-1] + points[i-2]
			f.white += bend * bend / 6
		}
	}
	return f
}

// slopes asks a fit for the steps in the cycles, and perhaps the fade, from some coefficients.
type slopes struct {
	from  []float64
	fades bool
}

// solve returns the squares that the offset and so many harmonics leave, or +Inf. The unknowns are
// the offset, each harmonic's cosine and sine, and the steps if asked for.
func (f *fit) solve(cycles, fade float64, harmonics int, s *slopes) float64 {
	count := 1 + 2*harmonics
	if s != nil && s.fades {
		count += 2
	} else if s != nil {
		count++
	}
	f.problem.Reset(count)
	n := float64(len(f.points))
	turn, first := cmplx.Rect(1, 2*math.Pi*cycles/n), cmplx.Rect(1, math.Pi*cycles*(1/n-1))
	level, fall := math.Exp(fade*(1-1/n)/2), math.Exp(-fade/n)
	for i, p := range f.points {
		u, z, wave, slope := (float64(i)+0.5)/n-0.5, complex(level, 0), 0.0, 0.0
		f.row[0] = 1
		for k := 1; k <= harmonics; k++ {
			z *= first
			f.row[2*k-1], f.row[2*k] = real(z), imag(z)
			if s != nil {
				wave += s.from[2*k-1]*real(z) + s.from[2*k]*imag(z)
				slope += float64(k) * (s.from[2*k]*real(z) - s.from[2*k-1]*imag(z))
			}
		}
		f.row[2*harmonics+1], f.row[2*harmonics+2] = 2*math.Pi*u*slope, -u*wave
		f.problem.Add(f.row[:count], p)
		first, level = first*turn, level*fall
	}
	var squares float64
	var ok bool
	if f.solution, squares, ok = f.problem.Solve(); !ok {
		return math.Inf(1)
	}
	return squares
}

// result is a settled fit. Its cycles and fade, in nepers, are over all the points.
type result struct {
	cycles, cyclesSD, fade, fadeSD, left float64
	slow                                 float64 // the part of left that is neither white noise nor above the harmonics
	amps                                 []float64
}

// grow settles the fit with more and more harmonics, for as long as they explain more than noise would.
// Where the cycles are known already, a fundamental that is weak must not lead the fit astray.
func (f *fit) grow(cycles float64, fades, known bool) result {
	best := f.settle(result{cycles: cycles}, 1, fades)
	for _, harmonics := range [...]int{3, 7, maxHarmonics} {
		if fades && harmonics > 3 { // with more, it would fit a step too
			break
		}
		harmonics = min(harmonics, int(0.45*float64(len(f.points))/best.cycles), len(f.points)/4)
		if added := float64(2 * (harmonics - len(best.amps))); added > 0 {
			start := best
			if known {
				start.cycles = cycles
			}
			next := f.settle(start, harmonics, fades)
			if (best.left-next.left)*float64(len(f.points)-2*harmonics) > (added+clearly*math.Sqrt(2*added))*next.left {
				best = next
			}
		}
	}
	return best
}

// settle takes Gauss-Newton steps from an earlier result.
func (f *fit) settle(r result, harmonics int, fades bool) result {
	const steps, longest, settled = 12, 0.1, 1e-9 // cycles
	failed, at := result{cycles: r.cycles, left: math.Inf(1), slow: math.Inf(1), amps: make([]float64, harmonics)}, 2*harmonics+1
	for range steps {
		if math.IsInf(f.solve(r.cycles, r.fade, harmonics, nil), 1) {
			return failed
		}
		r.left = f.solve(r.cycles, r.fade, harmonics, &slopes{slices.Clone(f.solution), fades})
		if math.IsInf(r.left, 1) {
			return failed
		}
		step := f.solution[at]
		r.cycles += min(max(step, -longest), longest)
		if fades {
			r.fade, step = r.fade+min(max(f.solution[at+1], -1), 1), math.Hypot(step, f.solution[at+1])
		}
		if math.Abs(step) < settled {
			break
		}
	}
	const slowPoints = 16 // as many as what is slow counts for
	r.slow = min(max(0, r.left-1.3*f.white), f.leftUnder((maxHarmonics+0.5)*r.cycles, r, harmonics))
	variance := max(r.left, 1e-28*f.all)/float64(f.problem.Freedom()) + r.slow/slowPoints
	r.cyclesSD, r.amps = math.Sqrt(variance*f.problem.Variance(at)), make([]float64, harmonics)
	mean := 1.0 // of the squared level
	if fades {
		r.fadeSD, mean = math.Sqrt(variance*f.problem.Variance(at+1)), math.Sinh(r.fade)/r.fade
	}
	for k := range r.amps {
		if amp := math.Hypot(f.solution[2*k+1], f.solution[2*k+2]); k == 0 || amp*amp > clearly*clearly*variance*f.problem.Variance(2*k+1) {
			r.amps[k] = amp * math.Sqrt(mean)
		}
	}
	return r
}

// leftUnder is the squares that the last solution leaves under so many cycles, by a cosine transform.
// A square wave leaves much above its fitted harmonics, which does the fit little harm.
func (f *fit) leftUnder(cycles float64, r result, harmonics int) (squares float64) {
	n, left := float64(len(f.points)), make([]float64, len(f.points))
	for i, p := range f.points {
		u := (float64(i)+0.5)/n - 0.5
		first, z := cmplx.Rect(1, 2*math.Pi*r.cycles*u), complex(math.Exp(-r.fade*u), 0)
		left[i] = p - f.solution[0]
		for k := 1; k <= harmonics; k++ {
			z *= first
			left[i] -= f.solution[2*k-1]*real(z) + f.solution[2*k]*imag(z)
		}
	}
	for k := 1.0; k < min(2*cycles, n); k++ {
		turn, z, sum := cmplx.Rect(1, math.Pi*k/n), cmplx.Rect(1, math.Pi*k/n/2), 0.0
		for _, value := range left {
			sum, z = sum+value*real(z), z*turn
		}
		squares += 2 * sum * sum / n
	}
	return squares
}

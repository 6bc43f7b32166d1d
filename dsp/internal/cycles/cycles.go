// Package cycles measures a wave of which a whole recording holds only a few cycles. A frame
// cannot, since such a tone leans on its mirror and on the offset. It is fitted in time instead,
// with its harmonics, which would otherwise pull it.
package cycles

import (
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/vector"
)

// Wave is a periodic one, which may fade.
type Wave struct {
	Freq, FreqSD   float64   // cycles a sample
	Decay, DecaySD float64   // nepers a sample; Decay is 0 unless it is clear
	Amps           []float64 // the RMS amplitude of each harmonic from the first; 0 where there is none
}

const (
	// The range of cycles in a recording that is looked at.
	fewest, most = 1.25, 12.0

	maxHarmonics = 15

	// clearly is how many standard deviations a harmonic or a fade must be.
	clearly = 4.5
)

// maxPoints is the most means of the samples that are fitted.
const maxPoints = 4096

// Take subtracts from some samples, which have no offset, the wave that they are, if they are one.
// With its harmonics it must leave little but white noise, so a drift or a lone pulse does not pass.
func Take(samples []float64) (Wave, bool) {
	const leastPoints, leastShare, mostLeft = 12, 0.5, 0.04
	each := (len(samples) + maxPoints - 1) / maxPoints
	points := moments.Means(samples, each)
	if len(points) < leastPoints {
		return Wave{}, false
	}
	f := newFit(points)
	if f.all*float64(each) < leastShare*vector.Dot(samples, samples) {
		return Wave{}, false
	}
	start, repeats := f.repeats()
	if !repeats {
		start = f.strongestSine()
	}
	if start == 0 {
		return Wave{}, false
	}
	best := f.grow(start, false, repeats)
	if fading := f.grow(start, true, repeats); math.Abs(fading.fade) > clearly*fading.fadeSD && fading.left < best.left/2 {
		best = fading
	}
	// Under two cycles little of the wave repeats, so a chance shape would fit it nearly as well.
	allowed := mostLeft * min(1, (best.cycles-1)*(best.cycles-1))
	if !(best.cycles >= fewest && (best.slow < allowed*f.all || repeats && best.left < f.all/2)) {
		return Wave{}, false
	}
	length := float64(len(points) * each)
	w := Wave{Freq: best.cycles / length, FreqSD: best.cyclesSD / length, Decay: best.fade / length, DecaySD: best.fadeSD / length, Amps: best.amps}
	for k := range w.Amps { // a mean lessens a tone
		x := math.Pi * float64(k+1) * w.Freq
		w.Amps[k] *= float64(each) * math.Sin(x) / math.Sin(float64(each)*x)
	}
	f.subtract(samples, best, length)
	if best.fade == 0 && best.left-1.3*f.white > f.white || len(best.amps) == maxHarmonics {
		w.fold(samples)
	}
	return w, true
}

// repeats is the number of cycles, from 2.2, after each of which the points are much the same again. It
// is found as de Cheveigné and Kawahara's YIN finds a period.
func (f *fit) repeats() (cycles float64, ok bool) {
	const deepEnough, nearlyAsDeep = 0.15, 0.2
	n := len(f.points)
	differences, depths, sum := make([]float64, n*10/22), make([]float64, n*10/22), 0.0
	head, tail := f.all, f.all
	depths[0] = 1
	for lag := 1; lag < len(depths); lag++ {
		head, tail = head-f.points[n-lag]*f.points[n-lag], tail-f.points[lag-1]*f.points[lag-1]
		differences[lag] = (head + tail - 2*vector.Dot(f.points[lag:], f.points)) / float64(n-lag)
		sum += differences[lag]
		depths[lag] = differences[lag] * float64(lag) / sum
	}
	deepest := slices.Min(depths)
	if !(deepest < deepEnough) {
		return 0, false
	}
	first := slices.IndexFunc(depths, func(depth float64) bool { return depth < deepest+nearlyAsDeep })
	near := differences[first:min(first+first/4+1, len(differences))]
	lag := first + slices.Index(near, slices.Min(near))
	cycles = float64(n) / float64(lag)
	return cycles, cycles <= most && lag < len(depths)-1
}

// strongestSine is the number of cycles of the sine that has a good part of the points, or 0.
func (f *fit) strongestSine() (start float64) {
	const leastShare, overNoise = 0.4, 40.0
	left := math.Inf(1)
	for cycles := fewest - 0.25; cycles <= min(most, float64(len(f.points))/2.5); cycles += 0.1 {
		if squares := f.solve(cycles, 0, 1, nil); squares < left {
			start, left = cycles, squares
		}
	}
	if !(left < (1-leastShare)*f.all) || (f.all-left)/left*float64(len(f.points)) < overNoise {
		return 0
	}
	return start
}

// subtract takes a fit out of the samples, of which its points cover so many.
func (f *fit) subtract(samples []float64, r result, length float64) {
	f.solve(r.cycles, r.fade, len(r.amps), nil)
	for i := range samples {
		u := (float64(i)+0.5)/length - 0.5
		first, z := cmplx.Rect(1, 2*math.Pi*r.cycles*u), complex(math.Exp(-r.fade*u), 0)
		samples[i] -= f.solution[0]
		for k := 1; k <= len(r.amps); k++ {
			z *= first
			samples[i] -= f.solution[2*k-1]*real(z) + f.solution[2*k]*imag(z)
		}
	}
}

// fold subtracts the rest of what repeats, which is the harmonics above those that were fitted.
func (w *Wave) fold(samples []float64) {
	const highest = 64
	cycle := make([]moments.Mean, int(1/w.Freq))
	slot := func(i int) *moments.Mean { return &cycle[int(math.Mod(float64(i)*w.Freq, 1)*float64(len(cycle)))] }
	for i, x := range samples {
		slot(i).Add(x, 1)
	}
	squares := 0.0
	for i := range samples {
		samples[i] -= slot(i).Mean
		squares += samples[i] * samples[i]
	}
	noise := 2 * squares / float64(len(samples)-len(cycle)) / float64(len(samples))
	for k := len(w.Amps) + 1; k <= min(highest, (len(cycle)-1)/2) && float64(len(samples))*w.Freq > 2; k++ {
		z, turn, sum := complex(2/float64(len(cycle)), 0), cmplx.Rect(1, 2*math.Pi*float64(k)/float64(len(cycle))), complex(0, 0)
		for _, mean := range cycle {
			sum, z = sum+z*complex(mean.Mean, 0), z*turn
		}
		if w.Amps = append(w.Amps, cmplx.Abs(sum)); w.Amps[k-1] < clearly*math.Sqrt(noise) {
			w.Amps[k-1] = 0
		}
	}
}

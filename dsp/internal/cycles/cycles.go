// Package cycles measures a wave of which a whole recording holds only a few cycles. A frame
// cannot, since such a tone leans on its mirror and on the offset. It is fitted in time instead,
// with its harmonics, which would otherwise pull it.
package cycles

import (
	"math"
)

// Sketch is a stream as at most maxPoints means. Its zero value is empty.
type Sketch struct {
	points []float64
	each   int // samples in a point, less 1
	sum    float64
	count  int
}

const maxPoints = 4096

// Add takes the next samples.
func (s *Sketch) Add(samples []float64) {
	for len(samples) > 0 {
		n := min(len(samples), s.each+1-s.count)
		s.sum += sum(samples[:n])
		samples, s.count = samples[n:], s.count+n
		if s.count <= s.each {
			return
		}
		s.points, s.sum, s.count = append(s.points, s.sum/float64(s.count)), 0, 0
		if len(s.points) == maxPoints {
			for i := range maxPoints / 2 {
				s.points[i] = (s.points[2*i] + s.points[2*i+1]) / 2
			}
			s.points, s.each = s.points[:maxPoints/2], 2*s.each+1
		}
	}
}

// Mean is that of all the samples.
func (s *Sketch) Mean() float64 {
	each := float64(s.each + 1)
	return (sum(s.points)*each + s.sum) / max(1, float64(len(s.points))*each+float64(s.count))
}

func sum(values []float64) (total float64) {
	for ; len(values) >= 4; values = values[4:] {
		total += (values[0] + values[1]) + (values[2] + values[3])
	}
	for _, value := range values {
		total += value
	}
	return total
}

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

// Find is the wave that the sketch is, if it is one: the fundamental has a good part of it, and
// with the harmonics it leaves little but white noise. A drift or a pulse does not pass.
func (s *Sketch) Find() (Wave, bool) {
	const (
		leastPoints, leastShare = 12, 0.4
		mostLeft, overNoise     = 0.04, 40.0
	)
	if len(s.points) < leastPoints {
		return Wave{}, false
	}
	f := newFit(s.points)
	start, left := 0.0, math.Inf(1)
	for cycles := fewest - 0.25; cycles <= min(most, float64(len(s.points))/2.5); cycles += 0.1 {
		if squares := f.solve(cycles, 0, 1, nil); squares < left {
			start, left = cycles, squares
		}
	}
	if !(left < (1-leastShare)*f.all) || (f.all-left)/left*float64(len(s.points)) < overNoise {
		return Wave{}, false
	}
	best := f.grow(start, false)
	if fading := f.grow(start, true); math.Abs(fading.fade) > clearly*fading.fadeSD && fading.left < best.left/2 {
		best = fading
	}
	// Under two cycles little of the wave repeats, so a chance shape would fit it nearly as well.
	allowed := mostLeft * min(1, (best.cycles-1)*(best.cycles-1))
	if !(best.cycles >= fewest && best.slow < allowed*f.all) {
		return Wave{}, false
	}
	samples := float64(len(s.points) * (s.each + 1))
	w := Wave{Freq: best.cycles / samples, FreqSD: best.cyclesSD / samples, Decay: best.fade / samples, DecaySD: best.fadeSD / samples, Amps: best.amps}
	for k := range w.Amps { // a mean lessens a tone
		x := math.Pi * float64(k+1) * w.Freq
		w.Amps[k] *= float64(s.each+1) * math.Sin(x) / math.Sin(float64(s.each+1)*x)
	}
	return w, true
}

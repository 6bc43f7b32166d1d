package pitch

import (
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp/internal/moments"
)

// This file reads a pluck that is over before any window could settle on it, as a belt's or a spoke's is. It is
// fitted whole, as a damped sine near the target, and its reading stays until the next sound.

// pluck is the latest.
type pluck struct {
	Reading
	struck float64 // the onset that it is of
}

// pluckSeconds is how long after its onset a pluck is read, if it has died by then.
const pluckSeconds = 0.25

// hearPluck puts the latest such pluck in place of the reading.
func (t *Tuner) hearPluck(past []float64, now float64) {
	target, rate := t.detector.guide.Target, t.detector.rate
	if target == 0 || t.struck == 0 {
		return
	}
	if span := int(2 * pluckSeconds * rate); t.pluck.struck != t.struck && now > t.struck+pluckSeconds && len(past) >= span {
		t.pluck = pluck{fitPluck(past[len(past)-span:], rate, target), t.struck}
	}
	// After one such pluck, the windows' readings of the next are not worth showing meanwhile.
	if t.pluck.Sounds() && (t.pluck.struck != t.struck || !t.held.rings || !t.reading.Sounds()) {
		t.reading = t.pluck.Reading
	}
}

// fitPluck is no note unless the samples hold a sound that dies away by 30 dB, and is largely one damped sine.
func fitPluck(samples []float64, rate, target float64) Reading {
	const (
		pointsPerCycle = 12
		reach          = 1.5 // times the target, or over it
		dead           = 1e-3
		passed         = 0.53 // of the target's amplitude, by the means below
		leastShare     = 0.4
	)
	each := max(1, int(rate/target/pointsPerCycle))
	points, step := moments.Means(samples, each), float64(each)/rate
	// Running means over half and a third of a cycle take out the harmonics, and leave a damped sine what it is.
	skipped := 0
	for _, part := range [...]float64{2, 3} {
		count := max(int(1/(part*target*step)+0.5), 1)
		for i := range max(len(points)-count, 0) {
			for _, y := range points[i+1 : i+count] {
				points[i] += y
			}
			points[i] /= float64(count)
		}
		points, skipped = points[:max(len(points)-count, 1)], skipped+count
	}
	loudest := max(slices.Max(points), -slices.Min(points))
	points = points[min(slices.IndexFunc(points, func(y float64) bool { return math.Abs(y) >= loudest/2 })+skipped, len(points)-1):]
	energy, tail := 0.0, 0.0
	for i, y := range points {
		if energy += y * y; i >= len(points)*4/5 {
			tail += y * y
		}
	}
	if !(tail < dead*energy) {
		return Reading{}
	}
	// A coarse grid finds the summit, and finer ones climb it.
	freq, decay, held := target, target/4, 0.0
	for width, count := math.Log(reach), 24; width > 1e-5; width, count = 1.5*width/float64(count), 4 {
		centre, around := freq, decay
		for i := -count; i <= count; i++ {
			for _, factor := range [...]float64{1, 0.7, 1 / 0.7} {
				f, d := centre*math.Exp(width*float64(i)/float64(count)), around*factor
				if own := heldByDamped(points, complex(-d*step, 2*math.Pi*f*step)); own > held {
					freq, decay, held = f, d, own
				}
			}
		}
	}
	if held < leastShare*energy {
		return Reading{}
	}
	// What it leaves, its harmonics among that, is taken for noise.
	doubt := decay / math.Pi * math.Sqrt((energy-held)/held/float64(len(points)))
	return Of([]Partial{{Number: 1, Freq: freq, FreqSD: math.Hypot(doubt, decay*decay/(8*math.Pi*math.Pi*freq)), Amp: loudest / passed}})
}

// heldByDamped is how much of some points' energy the best damped sine of a rate has, in nepers and radians a point.
func heldByDamped(points []float64, rate complex128) float64 {
	var cc, cs, ss, cy, sy float64
	z, factor := complex(1, 0), cmplx.Exp(rate)
	for _, y := range points {
		c, s := real(z), imag(z)
		cc, cs, ss, cy, sy, z = cc+c*c, cs+c*s, ss+s*s, cy+c*y, sy+s*y, z*factor
	}
	return (ss*cy*cy - 2*cs*cy*sy + cc*sy*sy) / (cc*ss - cs*cs)
}

package pitch

import (
	"math"
	"slices"
)

// This file tells from a note's recent readings where it is going.

// Vibrato is a regular swing of pitch. The zero value is none.
type Vibrato struct {
	Rate   float64 // Hz
	Cents  float64 // to each side
	Centre float64 // Hz
}

// sighting is a pitch at a time in seconds, in cents above 1 Hz.
type sighting struct{ time, cents, sd float64 }

// course is the latest sightings from windows of one length, in order.
type course []sighting

// courseSeconds is how far back a course reaches: two and a half cycles of a slow vibrato.
const courseSeconds = 0.65

// add takes a frequency in Hz, with its uncertainty in cents.
func (c *course) add(time, freq, sd float64) {
	if n := len(*c); n > 0 && (*c)[n-1].time >= time {
		return
	}
	*c = append(slices.Delete(*c, 0, len(*c)-len(c.since(time-courseSeconds))), sighting{time, Cents(1, freq), sd})
}

func (c course) since(time float64) course {
	for len(c) > 0 && c[0].time < time {
		c = c[1:]
	}
	return c
}

// glide is how many cents a second the pitch has moved over its last seconds, drawn towards 0 as far
// as it may be chance, and how wrong that may be.
func (c course) glide(seconds float64) (slope, doubt float64) {
	const evident = 2.5 // standard deviations
	if len(c) < 3 {
		return 0, 0
	}
	c = c[min(len(c)-3, len(c)-len(c.since(c[len(c)-1].time-seconds))):]
	var fit line
	for _, s := range c {
		fit.add(s.time, s.cents, 1)
	}
	slope = fit.xy / fit.xx
	squares := 0.0
	for _, s := range c {
		left := s.cents - fit.y - slope*(s.time-fit.x)
		squares += left * left
	}
	// Neighbouring windows share their errors, which their scatter therefore does not show.
	variance := (2*squares/float64(len(c)-2) + c[len(c)-1].sd*c[len(c)-1].sd) / fit.xx
	kept := max(0, 1-evident*evident*variance/(slope*slope+math.SmallestNonzeroFloat64))
	return kept * slope, math.Sqrt(kept*variance + (1-kept)*(1-kept)*slope*slope)
}

// negligible is a change of pitch, in cents, that is not worth keeping up with.
const negligible = 0.1

// isStill reports whether the course is flat as far as its sightings can tell.
func (c course) isStill() bool {
	const least, allowed = 3, 3.0 // sightings; times the variance of the surest
	var all line
	surest := math.Inf(1)
	for _, s := range c {
		all.add(s.cents, 0, 1)
		surest = min(surest, s.sd)
	}
	return len(c) >= least && all.xx < all.w*max(allowed*surest*surest, negligible*negligible/2)
}

// calm is a course with its noise filtered out, as by Kalman: the surer a sighting, the more
// it counts, so a loud note is followed at once and a fading one more calmly.
type calm struct {
	sighting
	variance float64
}

func (c *calm) add(s sighting, slope float64) {
	const (
		wanders = 1.0 // cents² a second, beside its glide
		shared  = 2.0 // sightings that have much the same noise
		jump    = 5.0 // standard deviations
	)
	elapsed, noise := s.time-c.time, shared*s.sd*s.sd
	expected, doubt := c.cents+slope*elapsed, c.variance+wanders*elapsed
	gain := doubt / (doubt + noise)
	if miss := s.cents - expected; c.time == 0 || miss*miss > jump*jump*(doubt+noise) {
		gain = 1
	}
	c.time, c.cents, c.variance = s.time, expected+gain*(s.cents-expected), gain*noise
}

// swing is a fitted vibrato.
type swing struct{ rate, centre, cos, sin, left, origin float64 }

func (s swing) at(time float64) float64 {
	sin, cos := math.Sincos(2 * math.Pi * s.rate * (time - s.origin))
	return s.centre + s.cos*cos + s.sin*sin
}

// vibrato fits a sine to the course. ok is false unless that is most of what the pitch does.
func (c course) vibrato() (best swing, ok bool) {
	const (
		slowest, fastest = 3.5, 9.0 // Hz
		leastCycles      = 1.7
		leastCents       = 4.0
		mostLeft         = 0.2 // of the variance
	)
	if len(c) < 8 {
		return best, false
	}
	var all line
	for _, s := range c {
		all.add(s.cents, 0, 1)
	}
	lowest := max(slowest, leastCycles/(c[len(c)-1].time-c[0].time))
	if 2*all.xx/all.w < leastCents*leastCents {
		return best, false
	}
	best.left = math.Inf(1)
	for from, to, step := lowest, fastest, 0.4; step > 0.01 && from < to; from, to, step = best.rate-step, best.rate+step, step/4 {
		for rate := from; rate <= to; rate += step {
			if s := c.swingAt(rate); s.left < best.left {
				best = s
			}
		}
	}
	return best, best.left < mostLeft*all.xx && best.rate > lowest && best.rate < fastest
}

func (c course) swingAt(rate float64) swing {
	s := swing{rate: rate, origin: c[0].time}
	var cosSin, cosY, sinY, yy line
	for _, point := range c {
		sin, cos := math.Sincos(2 * math.Pi * rate * (point.time - s.origin))
		cosSin.add(cos, sin, 1)
		cosY.add(cos, point.cents, 1)
		sinY.add(sin, point.cents, 1)
		yy.add(point.cents, 0, 1)
	}
	determinant := cosY.xx*sinY.xx - cosSin.xy*cosSin.xy
	s.cos, s.sin = (cosY.xy*sinY.xx-sinY.xy*cosSin.xy)/determinant, (sinY.xy*cosY.xx-cosY.xy*cosSin.xy)/determinant
	s.centre, s.left = yy.x-s.cos*cosY.x-s.sin*sinY.x, yy.xx-s.cos*cosY.xy-s.sin*sinY.xy
	return s
}

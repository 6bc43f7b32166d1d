package track

import (
	"math"
	"math/cmplx"
)

const (
	// flutterBand is how far to each side of a tone, in Hz, is listened to. The weighting's
	// table ends at 200 Hz. A low tone gets less, to keep out its harmonics and its mirror.
	flutterBand = 250.0

	// flutterRate is the least number of times a second that the frequency is read. It
	// keeps the digital weighting within 0.3 dB of the analogue one at 200 Hz.
	flutterRate = 3000.0

	// switchTime is the seconds that a tone is given to come on or go off, and
	// weightingTime those that the weighting then takes to settle.
	switchTime, weightingTime = 0.15, 0.75

	// driftTime is the seconds over which the mean frequency is taken. What is slower is
	// drift, not wow.
	driftTime = 10

	// followTime is the time constant, in seconds, of the oscillator and of the usual level.
	followTime = 1.0

	// The tone has gone when its amplitude is under lostLevel of the usual one, or it is
	// further from the oscillator than lostOffset of the band.
	lostLevel, lostOffset = 0.25, 0.55
)

// carrierStretch reads a tone's frequency for as long as it sounds without a break: it
// shifts the tone to 0 Hz, filters and decimates it, and takes the steps of its phase.
type carrierStretch struct {
	rate, band float64 // Hz
	every      int     // samples for each reading
	tick       float64 // the same in seconds
	guard      int     // readings that do not count at each end

	freq       float64 // Hz; the oscillator's, which slowly follows the tone
	oscillator complex128
	turn       complex128 // of the oscillator, each sample
	lowPass    [4]lowPassSection
	last       complex128 // what the filter gave at the last reading
	level      float64    // the tone's usual amplitude

	samples, readings int
	pending           []carrierReading // not yet counted
	weighting         flutterWeighting
}

type carrierReading struct{ freq, power float64 }

func newCarrierStretch(freq, rate float64) *carrierStretch {
	band := min(flutterBand, freq/4, (rate-2*freq)/4)
	every := max(1, int(rate/flutterRate))
	tick := float64(every) / rate
	const ringing = 12 // periods of the band's edge, in which the filter settles to a millionth
	s := &carrierStretch{rate: rate, band: band, every: every, tick: tick, oscillator: 1}
	s.guard = int(min(max(switchTime, ringing/band), driftTime) / tick)
	s.tune(freq)
	for i := range s.lowPass { // Butterworth
		s.lowPass[i] = newLowPassSection(band/rate, 2*math.Sin(math.Pi*float64(2*i+1)/float64(4*len(s.lowPass))))
	}
	return s
}

func (s *carrierStretch) tune(freq float64) {
	s.freq, s.turn = freq, cmplx.Rect(1, -2*math.Pi*freq/s.rate)
}

// add reports whether the tone lasted through the samples. It counts old readings into all.
func (s *carrierStretch) add(samples []float64, all *carriers) bool {
	for _, x := range samples {
		z := timesReal(s.oscillator, 2*x)
		s.oscillator *= s.turn
		for i := range s.lowPass {
			z = s.lowPass[i].next(z)
		}
		s.samples++
		if s.samples < s.every {
			continue
		}
		s.samples = 0
		if !s.read(z) {
			return false
		}
		if n := int(driftTime / s.tick); len(s.pending) >= 2*n+s.guard {
			countReadings(s.pending[:n], s.tick, &s.weighting, all)
			s.pending = s.pending[:copy(s.pending, s.pending[n:])]
		}
	}
	return true
}

// read takes the shifted tone, and reports whether it is still there.
func (s *carrierStretch) read(z complex128) bool {
	amp, offset := cmplx.Abs(z), cmplx.Phase(z*cmplx.Conj(s.last))/(2*math.Pi*s.tick)
	s.last = z
	s.readings++
	if s.readings <= s.guard {
		s.level = amp
		return true
	}
	if !(amp > lostLevel*s.level && math.Abs(offset) < lostOffset*s.band) {
		return false
	}
	s.pending = append(s.pending, carrierReading{s.freq + offset, amp * amp})
	s.level += (amp - s.level) * s.tick / followTime
	s.tune(s.freq + offset*s.tick/followTime)
	return true
}

// finish counts the pending readings into all, but for the last seconds and the guard
// before them. It leaves the stretch as it was.
func (s *carrierStretch) finish(seconds float64, all *carriers) {
	n, weighting := len(s.pending)-s.guard-int(seconds/s.tick), s.weighting
	if float64(n)*s.tick > weightingTime {
		countReadings(s.pending[:n], s.tick, &weighting, all)
	}
}

// countReadings adds readings that are tick seconds apart to their carrier.
func countReadings(readings []carrierReading, tick float64, w *flutterWeighting, all *carriers) {
	mean, n := middleOf(readings), float64(len(readings))
	if w.seconds == 0 {
		*w = newFlutterWeighting(tick, middleOf(readings[:min(len(readings), int(weightingTime/tick)+1)]).freq)
	}
	c := all.like(mean.freq, mean.power)
	c.cycles += mean.freq * n * tick
	c.energy += mean.power * n * tick
	for _, r := range readings {
		c.unweighted.add(r.freq/mean.freq-1, tick)
		if weighted := w.next(r.freq); w.seconds > weightingTime {
			c.weighted.add(weighted/mean.freq, tick)
		}
	}
}

// middleOf is the mean of readings under a Hann window, which a part of a cycle of wow
// does not pull aside.
func middleOf(readings []carrierReading) carrierReading {
	var sum carrierReading
	total := 0.0
	for i, r := range readings {
		weight := 1 - math.Cos(2*math.Pi*(float64(i)+0.5)/float64(len(readings)))
		sum.freq += weight * r.freq
		sum.power += weight * r.power
		total += weight
	}
	return carrierReading{sum.freq / total, sum.power / total}
}

func timesReal(z complex128, x float64) complex128 { return complex(real(z)*x, imag(z)*x) }

// lowPassSection is 1/(s² + damping·s + 1) by the bilinear transform.
type lowPassSection struct {
	gain, a1, a2 float64
	s1, s2       complex128
}

// newLowPassSection takes the corner in cycles a sample.
func newLowPassSection(corner, damping float64) lowPassSection {
	k := math.Tan(math.Pi * corner)
	a0 := 1 + damping*k + k*k
	return lowPassSection{gain: k * k / a0, a1: 2 * (k*k - 1) / a0, a2: (1 - damping*k + k*k) / a0}
}

func (f *lowPassSection) next(x complex128) complex128 {
	x = timesReal(x, f.gain)
	y := x + f.s1
	f.s1, f.s2 = x+x-timesReal(y, f.a1)+f.s2, x-timesReal(y, f.a2)
	return y
}

// flutterWeighting is the curve of AES6, to within 1 dB of its table. With s in Hz it is
//
//	s³/(s+0.64)³ · 1/(1+s/10.5) · (1+s/50)/(1+s/62)
//
// scaled to 1 at 4 Hz.
type flutterWeighting struct {
	sections   [5]firstOrder
	rest, gain float64 // the input at which it starts at rest; the scale
	tick       float64 // seconds between inputs
	seconds    float64 // that it has run
}

// firstOrder is y[k] = b0·x[k] + b1·x[k-1] - a1·y[k-1].
type firstOrder struct{ b0, b1, a1, state float64 }

func newFlutterWeighting(tick, rest float64) flutterWeighting {
	w := flutterWeighting{rest: rest, gain: 1, tick: tick}
	k := 1 / (math.Pi * tick) // the bilinear transform's, for s in Hz
	// Each is (slope·s + level)/(s + pole).
	for i, f := range [...]struct{ slope, level, pole float64 }{{1, 0, 0.64}, {1, 0, 0.64}, {1, 0, 0.64}, {0, 1, 10.5}, {1, 50, 62}} {
		a0 := k + f.pole
		w.sections[i] = firstOrder{b0: (f.level + f.slope*k) / a0, b1: (f.level - f.slope*k) / a0, a1: (f.pole - k) / a0}
		w.gain *= math.Hypot(4, f.pole) / math.Hypot(4*f.slope, f.level)
	}
	return w
}

func (w *flutterWeighting) next(x float64) float64 {
	w.seconds += w.tick
	x -= w.rest
	for i := range w.sections {
		f := &w.sections[i]
		y := f.b0*x + f.state
		f.state, x = f.b1*x-f.a1*y, y
	}
	return w.gain * x
}

package track_test

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"

	"finetone/dsp/track"
)

// This file is the waves and filters that scenes are made of.

func (r *recording) seconds() float64 { return float64(len(r.samples)) / r.rate }

func (r *recording) whole() track.Span { return track.Span{End: r.seconds()} }

// blank is as much silence.
func (r *recording) blank() *recording { return &recording{r.rate, make([]float64, len(r.samples))} }

// shapedNoise adds noise that is as dense at each frequency as white noise of the sd given for it.
func (r *recording) shapedNoise(random *rand.Rand, sd func(freq float64) float64) *recording {
	return r.addFiltered(r.blank().hiss(1, random.Uint64()), sd)
}

// addFiltered adds a recording of the same length, through a filter that changes no phase and passes no DC.
func (r *recording) addFiltered(other *recording, gain func(freq float64) float64) *recording {
	fft := fourier.NewFFT(len(r.samples))
	lines := fft.Coefficients(nil, other.samples)
	lines[0] = 0
	for k := 1; k < len(lines); k++ {
		lines[k] *= complex(gain(fft.Freq(k)*r.rate), 0)
	}
	for i, x := range fft.Sequence(nil, lines) {
		r.samples[i] += x / float64(len(r.samples))
	}
	return r
}

// clicks adds bursts of noise from low to high Hz, each unlike the last, from a time to the end.
// sd is that of the white noise that each begins as.
func (r *recording) clicks(random *rand.Rand, first, period, sd, low, high float64) *recording {
	const tau, order = 0.001, 2 // seconds; of the band's edges
	bursts := r.blank()
	for start := first; start < r.seconds()-20*tau; start += period {
		bursts.add(start, start+8*tau, fading(tau, func(float64) float64 { return sd * random.NormFloat64() }))
	}
	return r.addFiltered(bursts, func(freq float64) float64 { return bandPassGain(freq, low, high, order) })
}

// cyclesOf integrates a frequency in Hz to a phase in cycles, for the times of the samples.
func (r *recording) cyclesOf(freq func(t float64) float64) func(float64) float64 {
	cycles := make([]float64, len(r.samples))
	for i := 1; i < len(cycles); i++ {
		cycles[i] = cycles[i-1] + freq((float64(i)-0.5)/r.rate)/r.rate
	}
	return func(t float64) float64 { return cycles[int(math.Round(t*r.rate))] }
}

// Functions of the time in seconds.

func sineAlong(cycles func(float64) float64, amp float64) func(float64) float64 {
	return func(t float64) float64 { return amp * math.Sin(2*math.Pi*cycles(t)) }
}

func sumOf(waves ...func(float64) float64) func(float64) float64 {
	return func(t float64) (sum float64) {
		for _, wave := range waves {
			sum += wave(t)
		}
		return sum
	}
}

// fading falls by a factor of e in each tau seconds.
func fading(tau float64, wave func(float64) float64) func(float64) float64 {
	return func(t float64) float64 { return math.Exp(-t/tau) * wave(t) }
}

// gated lasts for length seconds, and rises and falls in edge seconds.
func gated(length, edge float64, wave func(float64) float64) func(float64) float64 {
	return func(t float64) float64 { return clampToUnit(min(t, length-t)/edge) * wave(t) }
}

// steadyAt is the phase in cycles of a steady frequency.
func steadyAt(freq float64) func(float64) float64 {
	return func(t float64) float64 { return freq * t }
}

// linearSweep is the phase in cycles of a frequency that changes evenly.
func linearSweep(from, to, length float64) func(float64) float64 {
	return func(t float64) float64 { return from*t + (to-from)*t*t/(2*length) }
}

// hyperbolicSweep is the phase in cycles of a frequency whose period changes evenly.
func hyperbolicSweep(from, to, length float64) func(float64) float64 {
	growth := (1/to - 1/from) / length
	return func(t float64) float64 { return math.Log1p(from*growth*t) / growth }
}

// wail is a frequency that goes from low to high Hz and back in each period.
func wail(low, high, period float64) func(float64) float64 {
	return func(t float64) float64 { return low + (high-low)*(1-math.Cos(2*math.Pi*t/period))/2 }
}

// Numbers.

func gainOf(dB float64) float64 { return math.Pow(10, dB/20) }

// lowPassGain is a Butterworth filter's, at a multiple of its corner frequency.
func lowPassGain(multiple, order float64) float64 {
	return 1 / math.Hypot(1, math.Pow(multiple, order))
}

// bandPassGain is a Butterworth filter's, whose corners are at low and high Hz.
func bandPassGain(freq, low, high, order float64) float64 {
	return lowPassGain(math.Abs(freq-low*high/freq)/(high-low), order)
}

func clampToUnit(x float64) float64 { return min(max(x, 0), 1) }

// keyA4 is the number of A4 among MIDI's keys.
const keyA4 = 69

func keyFreq(key int, a4 float64) float64 { return a4 * math.Exp2(float64(key-keyA4)/12) }

func oneTo(last int) (numbers []int) {
	for n := range last {
		numbers = append(numbers, n+1)
	}
	return numbers
}

func evenTimes(first, period float64, count int) (times []float64) {
	for i := range count {
		times = append(times, first+float64(i)*period)
	}
	return times
}

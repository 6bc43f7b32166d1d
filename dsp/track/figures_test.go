package track_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// score sums the errors of trials, each as a multiple of its bound.
type score struct{ squares, covered, trials float64 }

func (s *score) add(err, bound, sd float64) {
	s.squares, s.trials = s.squares+err*err/(bound*bound), s.trials+1
	if math.Abs(err) <= 2*sd {
		s.covered++
	}
}

func (s *score) check(t *testing.T, most float64) {
	t.Helper()
	ratio, covered := math.Sqrt(s.squares/s.trials), s.covered/s.trials
	t.Logf("%.2f times the bound; within 2 sd in %.1f %% of %.0f trials", ratio, 100*covered, s.trials)
	if !(ratio <= most) || covered < 0.9 || covered > 0.99 {
		t.Errorf("want at most %g times, and from 90 to 99 %%", most)
	}
}

func slow(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("takes many trials")
	}
	t.Parallel()
}

func TestSteadyTonesReachTheBoundOfTheWholeRecording(t *testing.T) {
	slow(t)
	const rate, amp = 1000.0, 0.1
	for seconds, trials := range map[float64]int{60: 120, 600: 60} {
		t.Run(fmt.Sprint(seconds), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seconds), 1))
			var all score
			for trial := range trials {
				snr := math.Pow(10, []float64{-10, 10, 35, 60}[trial%4]/10)
				freq, n := 50+400*random.Float64(), rate*seconds
				r := silence(rate, seconds).add(0, forever, sine(freq, amp, 7*random.Float64())).hiss(amp/math.Sqrt(2*snr), random.Uint64())
				tone := r.exactly(t, 1)[0]
				all.add(tone.Freq-freq, rate/(2*math.Pi)*math.Sqrt(12/(snr*n*(n*n-1))), tone.FreqSD)
			}
			all.check(t, 1.3)
		})
	}
}

func TestDecayingTonesReachTheirBound(t *testing.T) {
	slow(t)
	const rate, amp, noise = 16000.0, 0.5, 1e-3
	for _, tau := range []float64{0.02, 0.1, 0.5, 2} {
		t.Run(fmt.Sprint(tau), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(1000*tau), 2))
			var all score
			for trial := range 60 {
				freq, start := 500+4000*random.Float64(), float64(trial%2)*(0.1+random.Float64()/5)
				tone := sine(freq, amp, 7*random.Float64())
				r := silence(rate, 0.5+5*tau).add(start, forever, func(t float64) float64 { return math.Exp(-t/tau) * tone(t) })
				got := r.hiss(noise, random.Uint64()).exactly(t, 1)[0]
				// The energy is A²τ/4, and its time has a variance of τ²/4.
				all.add(got.Freq-freq, noise/math.Sqrt(rate*amp*amp*tau/4*tau*tau/4)/(2*math.Pi), got.FreqSD)
				within(t, "decay times τ", got.Decay*tau, 20/math.Ln10, 0.02*20/math.Ln10)
			}
			all.check(t, 1.5)
		})
	}
}

func TestFindsAToneFarUnderTheNoise(t *testing.T) {
	slow(t)
	const noise, snr = 0.1, -34.0
	for seed := range uint64(12) {
		freq := 311.3 + 287.71*float64(seed)
		r := silence(8000, 60).add(0, forever, sine(freq, noise*math.Sqrt2*math.Pow(10, snr/20), 1)).hiss(noise, seed)
		tone := r.exactly(t, 1)[0]
		within(t, "the frequency", tone.Freq, freq, min(0.1, 4*tone.FreqSD))
		within(t, "the level", tone.DBFS(), -17+snr, 2)
	}
}

func TestNoiseListsNoTone(t *testing.T) {
	slow(t)
	listed := 0
	for seed := range uint64(50) {
		for _, r := range []*recording{silence(8000, 60).hiss(0.1, seed), silence(8000, 60).pink(0.1, seed)} {
			if tones := r.tones(); len(tones) > 0 {
				listed++
				t.Logf("seed %d: %+v", seed, tones[0])
			}
		}
	}
	if listed > 1 {
		t.Errorf("%d of 100 noises list a tone", listed)
	}
}

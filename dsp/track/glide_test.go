package track_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"finetone/dsp/track"
)

func TestAGlideIsMeasured(t *testing.T) {
	r := silence(8000, 10).add(0, forever, func(t float64) float64 { return 0.5 * math.Sin(2*math.Pi*(1000*t+0.15*t*t)) })
	tone := r.hiss(1e-3, 7).exactly(t, 1)[0]
	within(t, "the glide", tone.Glide, 0.3, 1e-4)
	within(t, "the mean", tone.Freq, 1001.5, 0.01)
}

func TestTheMeanOfAGlideIsWithinItsUncertainty(t *testing.T) {
	for i, glide := range []float64{0.3, -7, 90, 400} {
		for _, tau := range []float64{1e3, 0.8} { // of the power
			from, seconds := 0.21, 3+0.37*float64(i)
			r := silence(8000, from+seconds).add(from, forever, func(t float64) float64 {
				return 0.5 * math.Exp(-t/tau/2) * math.Sin(2*math.Pi*(1000+glide*t/2)*t)
			})
			tone := r.hiss(1e-3, uint64(i)).exactly(t, 1)[0]
			centre := tau - seconds/math.Expm1(seconds/tau)
			within(t, "the mean", tone.Freq, 1000+glide*centre, 3*tone.FreqSD)
			within(t, "its uncertainty, in seconds of the glide", tone.FreqSD/math.Abs(glide), 0, 0.03)
		}
	}
}

func TestASlowGlideIsMeasuredOverAllOfItsTime(t *testing.T) {
	gliding := func(freq, glide float64) func(float64) float64 {
		return func(t float64) float64 { return 0.05 * math.Sin(2*math.Pi*(freq+glide*t/2)*t) }
	}
	t.Run("though one long frame holds most of it", func(t *testing.T) {
		tone := silence(8000, 5).add(0, forever, gliding(198.95, 0.01)).hiss(1e-5, 1).exactly(t, 1)[0]
		within(t, "the mean", tone.Freq, 198.975, 3*tone.FreqSD)
	})
	t.Run("though a pluck hides its start from short frames", func(t *testing.T) {
		pluck := func(t float64) float64 { return 5 * math.Exp(-4.6*t) * gliding(2001, 20)(t) }
		for seed := range uint64(4) {
			tones := silence(44100, 2.3).add(0, forever, func(t float64) float64 { return 1.3 * gliding(883.5, 0.3)(t) }).add(0, forever, pluck).hiss(2.2e-4, seed).exactly(t, 2)
			tone := slices.MinFunc(tones, func(a, b track.Tone) int { return cmp.Compare(a.Freq, b.Freq) })
			within(t, "the mean", tone.Freq, 883.845, 3*tone.FreqSD)
		}
	})
}

func TestANeighboursLeakageIsNoBeat(t *testing.T) {
	fading := func(t float64) float64 { return math.Exp(-4.6*t) * sine(565.454, 0.037, 0)(t) }
	for seed := range uint64(8) {
		silence(48000, 0.3).add(0, forever, sine(285.776, 0.162, 0)).add(0, forever, fading).hiss(2.2e-3, seed).exactly(t, 2)
	}
}

func TestASteadyGlideHasNoVibrato(t *testing.T) {
	for _, glide := range []float64{10, 40, 150} {
		r := silence(8000, 11.7).add(0, forever, func(t float64) float64 { return 0.5 * math.Sin(2*math.Pi*(500+glide*t/2)*t) })
		if tone := r.hiss(1e-4, 1).exactly(t, 1)[0]; tone.Vibrato != (track.Vibrato{}) {
			t.Errorf("a glide of %g Hz/s has the vibrato %+v", glide, tone.Vibrato)
		}
	}
}

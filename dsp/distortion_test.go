package dsp

import (
	"math"
	"testing"
)

// distortionOf sums frames made by frame, under a window.
func distortionOf(t *testing.T, window Window, by Estimator, frames int, frame func(i int) []float64) (sum Distortion) {
	t.Helper()
	s := inBins(4096, by, window)
	s.Distortion = true
	a, r := analyzer(t, s), new(Reading)
	for i := range frames {
		a.Analyze(r, frame(i))
		sum = sum.Plus(r.Distortion)
	}
	return sum
}

func TestAnIdealSixteenBitSineHas98Decibels(t *testing.T) {
	d := distortionOf(t, hannWindow, Ratio, 20, func(i int) []float64 {
		frame := frameOf(4096, sine{85.0773, 32767, float64(i)})
		for k := range frame {
			frame[k] = math.Round(frame[k]) / 32768
		}
		return frame
	})
	within(t, "SINAD", d.SINAD(), 98.09, 0.05)
	within(t, "ENOB", d.ENOB(), 16, 0.01)
	within(t, "the signal's mean square", d.Signal/20, 0.5, 1e-4)
}

func TestDistortionDependsOnNeitherWindowNorLine(t *testing.T) {
	const noise, second, third, spur = 1e-7, 1e-4, 1e-5, 2e-6 // powers relative to the tone's
	// At 900 bins of 4096 the third harmonic is aliased.
	for _, bins := range []float64{200, 200.5, 900.27, 7.3} {
		for i, window := range allWindows {
			rng := seeded(21)
			d := distortionOf(t, window, Estimators()[i%4], 8, func(i int) []float64 {
				phase := float64(i)
				return addNoise(rng, frameOf(4096, sine{bins, 1, phase}, sine{2 * bins, math.Sqrt(second), 2 * phase},
					sine{3 * bins, math.Sqrt(third), 1}, sine{1111.1, math.Sqrt(spur), 0}), math.Sqrt(noise/2))
			})
			within(t, "SINAD", d.SINAD(), -10*math.Log10(noise+second+third+spur), 0.02)
			within(t, "SNR", d.SNR(), -10*math.Log10(noise+spur), 0.05)
			within(t, "THD", d.THD(), 10*math.Log10(second+third), 0.02)
			within(t, "SFDR", d.SFDR(), -10*math.Log10(second), 0.02)
		}
	}
}

func TestASpurThatIsNoHarmonicSetsTheSFDR(t *testing.T) {
	d := distortionOf(t, hannWindow, Ratio, 1, func(int) []float64 {
		return frameOf(4096, sine{200.3, 1, 0}, sine{400.6, 1e-4, 0}, sine{777.5, 1e-3, 0})
	})
	within(t, "SFDR", d.SFDR(), 60, 0.01)
	within(t, "THD", d.THD(), -80, 0.01)
}

func TestDistortionsFieldsAreMeanSquaresUpToTheTenthHarmonic(t *testing.T) {
	const first, second, tenth, eleventh, sigma = 0.5, 2e-3, 3e-3, 1e-3, 5e-4 // amplitudes, and the noise's RMS
	const bins, frames = 100.3, 8
	rng := seeded(22)
	d := distortionOf(t, hannWindow, Ratio, frames, func(i int) []float64 {
		tones := []sine{{bins, first, float64(i)}, {2 * bins, second, 1}, {10 * bins, tenth, 2}, {11 * bins, eleventh, 3}}
		return addNoise(rng, frameOf(4096, tones...), sigma)
	})
	const harmonics, noise = (second*second + tenth*tenth) / 2, eleventh*eleventh/2 + sigma*sigma
	within(t, "Signal", d.Signal/frames, first*first/2, 1e-4)
	within(t, "Harmonics", d.Harmonics/frames, harmonics, 0.02*harmonics)
	within(t, "Noise", d.Noise/frames, noise, 0.02*noise)
	within(t, "Unwanted", d.Unwanted/frames, harmonics+noise, 0.02*(harmonics+noise))
	within(t, "Spur", d.Spur/frames, tenth*tenth/2, 0.02*tenth*tenth/2)
}

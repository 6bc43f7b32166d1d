package dsp

import (
	"math"
	"testing"
)

// bound is the Cramér-Rao bound in bins, from var(f) ≥ 12·fs² / ((2π)²·η·N·(N² - 1)) with fs = N.
func bound(size int, snr float64) float64 {
	n := float64(size)
	return math.Sqrt(12 * n * n / (4 * math.Pi * math.Pi * math.Pow(10, snr/10) * n * (n*n - 1)))
}

// tally is what came of noisy trials.
type tally struct{ rms, covered, split float64 }

func noisyTrials(t *testing.T, s Settings, snr float64, trials int) (sum tally) {
	t.Helper()
	a, rng := analyzer(t, s), seeded(uint64(snr)+uint64(s.Size))
	for range trials {
		tone := midband(rng, s.Size)
		peaks := peaksOf(a, addNoise(rng, frameOf(s.Size, tone), sigmaFor(tone.amp, snr)))
		if len(peaks) == 0 {
			t.Fatalf("%+v was not found at %g dB", tone, snr)
		}
		miss := peaks[0].Freq - tone.bins
		sum.rms += miss * miss
		if math.Abs(miss) <= 2*peaks[0].FreqSD {
			sum.covered++
		}
		if len(peaks) > 1 {
			sum.split++
		}
	}
	n := float64(trials)
	return tally{math.Sqrt(sum.rms / n), sum.covered / n, sum.split / n}
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("a Monte Carlo")
	}
	t.Parallel()
}

func TestFitReachesTheBoundAndSaysSo(t *testing.T) {
	skipIfShort(t)
	for _, size := range []int{1024, 4096} {
		for _, snr := range []float64{0, 20, 40, 60, 80} {
			got := noisyTrials(t, inBins(size, Fit, hannWindow), snr, 1500)
			t.Logf("N = %d, %g dB: %.3f times the bound, %.1f %% covered, %.2f %% split", size, snr, got.rms/bound(size, snr), 100*got.covered, 100*got.split)
			if got.rms > 1.10*bound(size, snr) || got.covered < 0.93 || got.covered > 0.98 || got.split >= 0.01 {
				t.Errorf("N = %d at %g dB is out of bounds", size, snr)
			}
		}
	}
}

func TestTheTruthIsWithinTwoDeviations(t *testing.T) {
	skipIfShort(t)
	for _, by := range []Estimator{Bin, Quadratic, Ratio} {
		for _, window := range []Window{{A: Rect}, {A: 0.3}, {A: Hamming}, hannWindow, {Shape: BlackmanHarris}, {Shape: Gaussian}} {
			for i, snr := range []float64{0, 30, 80} {
				s, most, trials := inBins(1024, by, window), 1.0, 500
				s.Pad = 1 + 3*(i%2)
				if by == Ratio && window == hannWindow {
					most, trials = 0.98, 3000
				}
				got := noisyTrials(t, s, snr, trials).covered
				if got < 0.93 || got > most {
					t.Errorf("%v, %v, %g dB: %.1f %% covered", by, window, snr, 100*got)
				} else if most < 1 {
					t.Logf("ratio under Hann, %g dB: %.1f %% covered", snr, 100*got)
				}
			}
		}
	}
}

func TestUncertaintyCoversTheBiasWithoutNoise(t *testing.T) {
	rng := seeded(11)
	for _, by := range Estimators() {
		for _, window := range allWindows {
			a := analyzer(t, inBins(512, by, window))
			for range 30 {
				tone := sine{between(rng, 6, 250), 0.5, between(rng, -3, 3)}
				if p := onlyPeak(t, a, frameOf(512, tone)); math.Abs(p.Freq-tone.bins) > 2*p.FreqSD+1e-12 {
					t.Fatalf("%v, %v: %+v for %+v", by, window, p, tone)
				}
			}
		}
	}
}

func TestFitIsExactWithoutNoise(t *testing.T) {
	rng, worst := seeded(12), 0.0
	for _, size := range []int{1024, 4096, 1000} {
		a, top := analyzer(t, inBins(size, Fit, hannWindow)), float64(size/2)
		for trial := range 300 {
			places := []float64{between(rng, 2, 5), between(rng, top-5, top-2), between(rng, 2, top-2), 2, top - 2, 2.5, top - 2.5}
			bins := places[trial%len(places)]
			frame := frameOf(size, sine{bins, 0.5, between(rng, -3, 3)})
			offset := between(rng, -1, 1) * float64(trial%2)
			for k := range frame {
				frame[k] += offset
			}
			worst = max(worst, math.Abs(onlyPeak(t, a, frame).Freq-bins))
		}
	}
	t.Logf("worst error: %.2g bin", worst)
	within(t, "worst error", worst, 0, 1e-9)
}

func TestFitIsExactForEachOfFiveHarmonics(t *testing.T) {
	rng, worst := seeded(13), 0.0
	a, first := analyzer(t, inBins(1024, Fit, hannWindow)), inBins(1024, Fit, hannWindow)
	first.Peaks = 1
	for trial := range 400 {
		spacing := []float64{between(rng, 4, 5), between(rng, 4, 12), between(rng, 4, 100), 4}[trial/2%4]
		tones := make([]sine, 5)
		for h := range tones {
			tones[h] = sine{float64(h+1) * spacing, 0.3 / math.Pow(float64(h+1), float64(1+trial%2)), between(rng, -3, 3)}
		}
		frame := frameOf(1024, tones...)
		peaks := peaksOf(a, frame)
		if len(peaks) != 5 {
			t.Fatalf("%d peaks of %+v", len(peaks), tones)
		}
		for h, p := range append(peaks, peaksOf(analyzer(t, first), frame)...) {
			worst = max(worst, math.Abs(p.Freq-tones[h%5].bins))
		}
	}
	t.Logf("worst error: %.2g bin", worst)
	within(t, "worst error", worst, 0, 1e-9)
}

func TestFitPartsTwoTonesInOneLobe(t *testing.T) {
	skipIfShort(t)
	for _, c := range []struct {
		size       int
		apart, amp float64
	}{{1024, 1.5, 0.25}, {4096, 1.5, 0.25}, {1024, 1, 0.5}} {
		a, rng, parted, trials := analyzer(t, inBins(c.size, Fit, hannWindow)), seeded(14), 0, 1000
		for trial := range trials {
			strong := midband(rng, c.size)
			weak := sine{strong.bins + c.apart*float64(1-2*(trial%2)), c.amp, between(rng, -math.Pi, math.Pi)}
			peaks := peaksOf(a, addNoise(rng, frameOf(c.size, strong, weak), sigmaFor(strong.amp, 60)))
			if len(peaks) == 2 && math.Abs(min(peaks[0].Freq, peaks[1].Freq)-min(strong.bins, weak.bins)) < 1e-3 &&
				math.Abs(max(peaks[0].Freq, peaks[1].Freq)-max(strong.bins, weak.bins)) < 1e-3 {
				parted++
			}
		}
		t.Logf("%+v: parted in %d of %d", c, parted, trials)
		if parted < trials*98/100 {
			t.Errorf("%+v: too few", c)
		}
	}
}

func TestAFrameAllocatesNothingOnceWarm(t *testing.T) {
	frame := addNoise(seeded(16), frameOf(2048, sine{100.3, 0.5, 0}, sine{101.8, 0.2, 1}, sine{300.1, 0.1, 2}, sine{304.9, 0.1, 2}), 1e-4)
	moving{sine{500.2, 0.1, 0}, 2, 3}.addTo(frame)
	moving{sine{800.2, 0.3, 0}, 0, 60}.addTo(frame)
	for _, by := range Estimators() {
		for _, window := range []Window{hannWindow, {Shape: Gaussian}} {
			s := inBins(2048, by, window)
			s.Pad, s.Distortion = 2, true
			a, r, power := analyzer(t, s), new(Reading), []float64(nil)
			if n := testing.AllocsPerRun(3, func() {
				a.Analyze(r, frame)
				power = a.Spectrum(power[:0])
			}); n != 0 {
				t.Errorf("%v, %v: %g allocations", by, window, n)
			}
		}
	}
}

func BenchmarkAnalyze(b *testing.B) {
	var tones []sine
	for h := 1.0; h <= 8; h++ {
		tones = append(tones, sine{75.13 * h, 0.2 / h, h})
	}
	frame := addNoise(seeded(17), frameOf(8192, tones...), 1e-4)
	for _, by := range Estimators() {
		b.Run(by.String()+"/8192x8peaks", func(b *testing.B) {
			a, r := analyzer(b, inBins(8192, by, hannWindow)), new(Reading)
			b.ReportAllocs()
			for b.Loop() {
				a.Analyze(r, frame)
			}
		})
	}
}

func TestInspectsFitAgreesWithTheWholeFit(t *testing.T) {
	const size = 4096
	rng := seeded(21)
	ratio, fit := analyzer(t, inBins(size, Ratio, hannWindow)), analyzer(t, inBins(size, Fit, hannWindow))
	for trial := range 60 {
		first, tones := between(rng, 8, 200), []sine(nil)
		for n := 1.0; n <= 8; n++ {
			tones = append(tones, sine{n * first, 0.3 / n, between(rng, -3, 3)})
		}
		frame := addNoise(rng, frameOf(size, tones...), sigmaFor(0.3, between(rng, 20, 100)))
		var r Reading
		ratio.Analyze(&r, frame)
		got, want := ratio.Inspect(&r, trial%8, 6).Estimates[Fit], peaksOf(fit, frame)[trial%8]
		within(t, "frequency", got.Freq, want.Freq, 0.2*want.FreqSD)
		within(t, "uncertainty", got.FreqSD, want.FreqSD, 0.2*want.FreqSD)
	}
}

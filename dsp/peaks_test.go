package dsp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestOneToneOnOrMidwayBetweenLines(t *testing.T) {
	for _, by := range Estimators() {
		for _, bins := range []float64{114.5, 114} {
			p := onlyPeak(t, analyzer(t, inBins(4096, by, hannWindow)), frameOf(4096, sine{bins, 0.8, 0.3}))
			switch by {
			case Bin:
				within(t, "bin's distance", math.Abs(p.Freq-bins), bins-114, 1e-9)
			case Quadratic:
				within(t, "quadratic's frequency", p.Freq, bins, 1e-4)
				within(t, "quadratic's level", p.DBFS(), -1.938, 0.35)
			default:
				within(t, by.String()+" frequency", p.Freq, bins, 1e-6)
				within(t, by.String()+" level", p.DBFS(), -1.938, 0.001)
			}
		}
	}
}

func TestSideLobesAreNotTones(t *testing.T) {
	rng := seeded(3)
	for _, window := range allWindows {
		for _, pad := range []int{1, 3, 8} {
			s := inBins(1024, Quadratic, window)
			s.Pad, s.Threshold = pad, -400
			a := analyzer(t, s)
			for range 40 {
				onlyPeak(t, a, frameOf(1024, sine{between(rng, 6, 506), 1, between(rng, -3, 3)}))
			}
		}
	}
}

func TestAToneThatStartsWithinTheFrameIsOneTone(t *testing.T) {
	a, rng := analyzer(t, inBins(2048, Ratio, hannWindow)), seeded(4)
	for range 100 {
		frame := frameOf(2048, midband(rng, 2048))
		clear(frame[:100+rng.IntN(1000)])
		onlyPeak(t, a, frame)
	}
}

func TestOffsetAndAlternationAreNotTones(t *testing.T) {
	for _, window := range allWindows {
		for _, pad := range []int{1, 4} {
			s := inBins(512, Ratio, window)
			s.Pad = pad
			a, frame := analyzer(t, s), make([]float64, 512)
			for k := range frame {
				frame[k] = 0.1 + 0.05*float64(1-2*(k%2))
			}
			if peaks := peaksOf(a, frame); len(peaks) > 0 {
				t.Errorf("%v: false tones %+v", window, peaks)
			}
			power := a.Spectrum(nil)
			within(t, "the low edge", math.Sqrt(slices.Max(power[:len(power)/2])), 0.1, 1e-9)
			within(t, "the high edge", math.Sqrt(slices.Max(power[len(power)/2:])), 0.05, 1e-9)
		}
	}
}

// colouredNoise has a power that falls as 1/f^slope: the sum of first-order filters
// an octave apart for pink, and a running sum for brown.
func colouredNoise(rng *rand.Rand, size, slope int) []float64 {
	frame := make([]float64, size)
	var poles [14]float64
	for k := -size; k < size; k++ {
		sample := rng.NormFloat64()
		if slope == 2 {
			poles[0] += sample / 30
			sample = poles[0]
		}
		for i := 0; slope == 1 && i < len(poles); i++ {
			leak := 1 / float64(int(2)<<i)
			poles[i] += math.Sqrt(2*leak)*rng.NormFloat64() - leak*poles[i]
			sample += poles[i]
		}
		frame[max(k, 0)] = sample / 20
	}
	return frame
}

func TestSilenceAndNoiseHoldNoTones(t *testing.T) {
	rng := seeded(5)
	for _, window := range allWindows {
		for _, size := range []int{256, 2048} {
			a := analyzer(t, inBins(size, Ratio, window))
			frames := [][]float64{make([]float64, size)}
			for trial := range 120 {
				frames = append(frames, colouredNoise(rng, size, trial%2))
			}
			for _, frame := range frames {
				if peaks := peaksOf(a, frame); len(peaks) > 0 {
					t.Errorf("%v, size %d: false tones %+v", window, size, peaks)
				}
			}
		}
	}
}

func TestFramesThatAreNotFiniteHoldNoTones(t *testing.T) {
	for _, by := range Estimators() {
		for _, bad := range []float64{math.NaN(), math.Inf(1), 1e300} {
			frame := frameOf(256, sine{40.2, 0.5, 0})
			frame[99] = bad
			if peaks := peaksOf(analyzer(t, inBins(256, by, hannWindow)), frame); len(peaks) > 0 {
				t.Errorf("%v with a sample of %g: %+v", by, bad, peaks)
			}
		}
	}
}

func TestHarmonicsFourBinsApartAreAllFound(t *testing.T) {
	s := inBins(4096, Ratio, hannWindow)
	s.Peaks = 40
	for _, spacing := range []float64{4.03, 4.5, 4.7, 7.3} {
		var tones []sine
		for h := 1.0; h <= 40; h++ {
			tones = append(tones, sine{h * spacing, 0.1 / math.Sqrt(h), h * h})
		}
		peaks := peaksOf(analyzer(t, s), addNoise(seeded(6), frameOf(4096, tones...), 1e-4))
		if len(peaks) != len(tones) {
			t.Errorf("spacing %g: found %d of %d", spacing, len(peaks), len(tones))
		}
		for _, p := range peaks {
			within(t, "distance from a harmonic", math.Remainder(p.Freq, spacing), 0, 2*p.FreqSD+2e-3)
		}
	}
}

func TestAWeakToneBesideAStrongOne(t *testing.T) {
	tones := []sine{{300.4, 1, 0}, {312.7, 1e-4, 1}, {900.2, 1e-6, 2}}
	peaks := peaksOf(analyzer(t, inBins(4096, Ratio, Window{Shape: Gaussian})), frameOf(4096, tones...))
	if len(peaks) != 3 {
		t.Fatalf("got %+v", peaks)
	}
	for i, p := range peaks {
		within(t, "frequency", p.Freq, tones[i].bins, 0.01)
	}
}

func TestTheShortestFrames(t *testing.T) {
	for _, size := range []int{16, 17, 31, 64} {
		tone := sine{float64(size)/4 + 0.2, 0.5, 1}
		within(t, "frequency", onlyPeak(t, analyzer(t, inBins(size, Ratio, hannWindow)), frameOf(size, tone)).Freq, tone.bins, 0.01)
	}
}

func TestSettingsChooseTheTonesReported(t *testing.T) {
	frame := frameOf(2048, sine{100.5, 0.5, 0}, sine{200, 0.49, 0}, sine{300.2, 0.01, 0}, sine{400.7, 0.001, 0})
	for name, c := range map[string]struct {
		change func(*Settings)
		want   []float64
	}{
		"the strongest, though its line is not the tallest": {func(s *Settings) { s.Peaks = 1 }, []float64{100.5}},
		"threshold": {func(s *Settings) { s.Threshold = -50 }, []float64{100.5, 200, 300.2}},
		"range":     {func(s *Settings) { s.MinFreq, s.MaxFreq = 200.1, 400.6 }, []float64{300.2}},
	} {
		s := inBins(2048, Ratio, hannWindow)
		c.change(&s)
		same := func(p Peak, want float64) bool { return math.Abs(p.Freq-want) < 1e-3 }
		if got := peaksOf(analyzer(t, s), frame); !slices.EqualFunc(got, c.want, same) {
			t.Errorf("%s: got %+v, want %v", name, got, c.want)
		}
	}
}

func TestSettingsOutOfRangeAreRefused(t *testing.T) {
	for i, change := range []func(*Settings){
		func(s *Settings) { s.Rate = math.NaN() },
		func(s *Settings) { s.Size = 15 },
		func(s *Settings) { s.Size, s.Pad = MaxSize, 2 },
		func(s *Settings) { s.Window.A = 1.01 },
		func(s *Settings) { s.Estimator = 9 },
		func(s *Settings) { s.Peaks = 0 },
		func(s *Settings) { s.MinFreq, s.MaxFreq = 10, 10 },
	} {
		s := DefaultSettings(48000)
		change(&s)
		if _, err := NewAnalyzer(s); err == nil {
			t.Errorf("case %d: %+v was accepted", i, s)
		}
	}
}

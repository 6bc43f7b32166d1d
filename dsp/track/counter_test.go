package track

import (
	"math"
	"math/rand/v2"
	"testing"

	"finetone/dsp"
)

// counted is the count of a formula's strongest peak, from frames at uneven steps of about hop seconds.
func counted(t *testing.T, s dsp.Settings, seed uint64, seconds, hop, noise float64, signal func(s float64) float64) (Count, bool) {
	t.Helper()
	rng, samples := rand.New(rand.NewPCG(seed, 5)), make([]float64, int(seconds*s.Rate))
	for k := range samples {
		samples[k] = signal(float64(k)/s.Rate) + noise*rng.NormFloat64()
	}
	s.Peaks = 1
	analyzer, err := dsp.NewAnalyzer(s)
	if err != nil {
		t.Fatal(err)
	}
	c := NewCounter(s)
	var r dsp.Reading
	for start := 0; start+s.Size <= len(samples); start += int(hop * s.Rate * (0.5 + rng.Float64())) {
		analyzer.Analyze(&r, samples[start:start+s.Size])
		for _, p := range r.Peaks {
			c.Add(float64(start+s.Size/2)/s.Rate, p)
		}
	}
	return c.Count()
}

func TestACountNearsTheBoundForItsWholeTimeAndCoversTheTruth(t *testing.T) {
	const trials, seconds, amp, sampleRate = 150, 8, 0.1, 2000
	for name, c := range map[string]struct {
		snr, hop, most float64 // dB; seconds; times the bound
		change         func(*dsp.Settings)
	}{
		"faint":       {3, 1.0 / 30, 1.3, func(*dsp.Settings) {}},
		"clean":       {60, 1.0 / 30, 1.3, func(*dsp.Settings) {}},
		"fit":         {30, 1.0 / 30, 1.3, func(s *dsp.Settings) { s.Estimator = dsp.Fit }},
		"quadratic":   {30, 1.0 / 30, 1.3, func(s *dsp.Settings) { s.Estimator = dsp.Quadratic }},
		"bin":         {30, 1.0 / 30, 1.5, func(s *dsp.Settings) { s.Estimator = dsp.Bin }},
		"rectangular": {30, 1.0 / 30, 1.5, func(s *dsp.Settings) { s.Window.A = 0 }},
		"slow frames": {30, 0.3, 2.6, func(*dsp.Settings) {}}, // they see under a third of the samples
	} {
		s := dsp.DefaultSettings(sampleRate)
		c.change(&s)
		eta, n := math.Pow(10, c.snr/10), float64(seconds*sampleRate)
		bound := sampleRate / (2 * math.Pi) * math.Sqrt(12/(eta*n*n*n))
		squares, covered := 0.0, 0.0
		for trial := range uint64(trials) {
			freq := 440 + 0.173*float64(trial)
			got, ok := counted(t, s, trial, seconds, c.hop, amp/math.Sqrt(2*eta), func(s float64) float64 { return burst(s, freq, amp, 0, seconds) })
			if !ok || got.Seconds < seconds-1 {
				t.Fatalf("%s, trial %d: %+v, %v", name, trial, got, ok)
			}
			squares += (got.Freq - freq) * (got.Freq - freq)
			if math.Abs(got.Freq-freq) < 2*got.FreqSD {
				covered++
			}
		}
		excess, coverage := math.Sqrt(squares/trials)/bound, covered/trials
		t.Logf("%s: %.2f times the bound, %.0f %% covered", name, excess, 100*coverage)
		if excess > c.most || coverage < 0.9 || coverage == 1 {
			t.Errorf("%s: %.2f times the bound, %.0f %% covered", name, excess, 100*coverage)
		}
	}
}

func TestAWanderingToneHoldsWithAWiderDoubt(t *testing.T) {
	const seconds, swing = 60, 0.02 // Hz
	for _, period := range []float64{7, 23, 50, 170, 400} {
		cycles := func(s float64) float64 { return 50*s + swing*period/(2*math.Pi)*math.Sin(2*math.Pi*s/period+1) }
		got, ok := counted(t, dsp.DefaultSettings(2000), 1, seconds, 1.0/30, 1e-4, func(s float64) float64 { return 0.1 * math.Sin(2*math.Pi*cycles(s)) })
		mean := (cycles(seconds) - cycles(0)) / seconds
		if !ok || got.Seconds < seconds-1 || math.Abs(got.Freq-mean) > 2*got.FreqSD || got.FreqSD > swing/2 {
			t.Errorf("period %g s: %+v, %v; the mean is %g Hz", period, got, ok, mean)
		}
	}
}

func TestACountStartsAgainWhenItsToneChanges(t *testing.T) {
	for name, after := range map[string]struct{ freq, phase float64 }{
		"a new note": {466, 0}, "a quarter of a hertz": {440.25, 0}, "a splice": {440, 1},
	} {
		got, ok := counted(t, dsp.DefaultSettings(rate), 1, 10, 1.0/30, 1e-3, func(s float64) float64 {
			if s < 6 {
				return 0.1 * math.Sin(2*math.Pi*440*(s-6))
			}
			return 0.1 * math.Sin(2*math.Pi*after.freq*(s-6)+after.phase)
		})
		if !ok || got.Seconds > 4.01 || got.Seconds < 3.5 || math.Abs(got.Freq-after.freq) > 3*got.FreqSD || got.FreqSD > 3e-5 {
			t.Errorf("%s: %+v, %v", name, got, ok)
		}
	}
	if got, ok := counted(t, dsp.DefaultSettings(rate), 1, 5, 1.0/30, 1e-3, func(s float64) float64 { return 0.1 * math.Sin(2*math.Pi*(440+5*s)*s) }); ok {
		t.Errorf("a sweep holds: %+v", got)
	}
}

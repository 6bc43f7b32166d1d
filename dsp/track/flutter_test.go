package track

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"finetone/dsp"
)

// fluttering is a tone whose frequency swings by a percentage, so many times a second.
func fluttering(s, freq, percent, swings float64) float64 {
	return math.Sin(2*math.Pi*freq*s + freq*percent/100/swings*math.Sin(2*math.Pi*swings*s+1))
}

func feedFlutter(m *FlutterMeter, sampleRate, seconds float64, signal func(s float64) float64) *FlutterMeter {
	rng, samples := rand.New(rand.NewPCG(1, 2)), make([]float64, int(seconds*sampleRate))
	for k := range samples {
		samples[k] = signal(float64(k)/sampleRate) + 1e-6*rng.NormFloat64()
	}
	for part := range slices.Chunk(samples, 1000) {
		m.Add(part)
	}
	return m
}

func flutterOf(sampleRate, seconds float64, signal func(s float64) float64) (Flutter, bool) {
	return feedFlutter(NewFlutterMeter(dsp.DefaultSettings(sampleRate)), sampleRate, seconds, signal).Flutter()
}

// wantFlutter expects a sine's two-sigma peak, sin(0.95·π/2) of its true one, within 2 %.
func wantFlutter(t *testing.T, got Flutter, ok bool, freq, percent float64) {
	t.Helper()
	want := 0.9969 * percent
	if !ok || math.Abs(got.Freq/freq-1) > 1e-4 || math.Abs(got.Weighted/want-1) > 0.02 || math.Abs(got.Unweighted/want-1) > 0.02 {
		t.Errorf("got %+v, %v; want %g Hz and %g %%", got, ok, freq, want)
	}
}

func TestFlutterAtFourHertzReadsItsPeak(t *testing.T) {
	for _, sampleRate := range []float64{44100, 48000, 96000} {
		for _, freq := range []float64{1000, 3000, 3150} {
			got, ok := flutterOf(sampleRate, 4, func(s float64) float64 {
				return 0.01 + 0.5*fluttering(s, freq, 0.1, 4) + 0.05*fluttering(s, 2*freq, 0.1, 4)
			})
			wantFlutter(t, got, ok, freq, 0.1)
		}
	}
	got, ok := flutterOf(16000, 5, func(s float64) float64 { return 0.5 * fluttering(s, 3150, 2, 4) })
	wantFlutter(t, got, ok, 3150, 2)
}

func TestFlutterWeightingFollowsItsTable(t *testing.T) {
	for swings, want := range map[float64]float64{
		0.1: -48, 0.2: -30.6, 0.4: -15, 0.63: -8.4, 1: -4.2, 2: -0.9, 4: 0, 6.3: -0.9, 10: -2.1, 20: -5.9, 40: -10.4, 100: -17.3, 200: -23,
	} {
		got, _ := flutterOf(12000, max(6, 6/swings), func(s float64) float64 { return 0.5 * fluttering(s, 3150, 0.1, swings) })
		weighted, unweighted := 20*math.Log10(got.Weighted/0.1), 20*math.Log10(got.Unweighted/0.1)
		t.Logf("%g Hz: %+.2f dB from the table, unweighted %+.2f dB", swings, weighted-want, unweighted)
		if !(math.Abs(weighted-want) < 1) || swings >= 0.2 && math.Abs(unweighted) > 0.5 {
			t.Errorf("%g Hz is weighted %.2f dB, want %g; unweighted %.2f dB", swings, weighted, want, unweighted)
		}
	}
}

func TestFlutterIsOfTheStrongestToneWhileItSounds(t *testing.T) {
	for name, other := range map[string]func(s float64) float64{
		"silence":           func(float64) float64 { return 0 },
		"hum throughout":    func(s float64) float64 { return 0.05 * fluttering(s, 100, 1, 3) },
		"a tone throughout": func(s float64) float64 { return 0.1 * fluttering(s, 1000, 1, 3) },
		"a near tone first": func(s float64) float64 { return burst(s, 3000, 0.5, 0, 3.03) },
		"a loud pip":        func(s float64) float64 { return burst(s, 700, 1, 1, 1.6) },
	} {
		t.Run(name, func(t *testing.T) {
			got, ok := flutterOf(16000, 12, func(s float64) float64 {
				if s < 3.03 || s > 8.11 {
					return other(s)
				}
				return other(s) + 0.5*fluttering(s, 3150, 0.02, 4)
			})
			wantFlutter(t, got, ok, 3150, 0.02)
		})
	}
}

func TestFlutterKeepsToItsRangeAndSkipsBreaks(t *testing.T) {
	s := dsp.DefaultSettings(16000)
	s.MinFreq = 2000
	m := NewFlutterMeter(s)
	for range 5 { // each part starts at another phase than the last one ended on
		feedFlutter(m, s.Rate, 2.0001, func(s float64) float64 { return 0.1*fluttering(s, 3000, 0.01, 4) + 0.5*fluttering(s, 500, 0, 1) })
		m.Flutter() // asking changes nothing
		m.AddBroken(nil)
	}
	got, ok := m.Flutter()
	wantFlutter(t, got, ok, 3000, 0.01)
}

func TestFlutterNeedsAToneThatLasts(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for name, signal := range map[string]func(s float64) float64{
		"noise":       func(float64) float64 { return 0.1 * rng.NormFloat64() },
		"a pip":       func(s float64) float64 { return burst(s, 3000, 0.5, 1, 2) },
		"not numbers": func(s float64) float64 { return burst(s, 3000, 0.5, 0, 6) * math.Sqrt(1-s) },
	} {
		if got, ok := flutterOf(16000, 6, signal); ok {
			t.Errorf("%s reads %+v", name, got)
		}
	}
}

package track

import (
	"math"
	"math/rand/v2"
	"testing"

	"finetone/dsp"
)

const rate = 8000

// follow tracks seconds of a formula, in noise of a standard deviation.
func follow(t *testing.T, seed uint64, seconds, noise float64, signal func(s float64) float64) []Tone {
	t.Helper()
	rng, samples := rand.New(rand.NewPCG(seed, 1)), make([]float64, int(seconds*rate))
	for k := range samples {
		samples[k] = signal(float64(k)/rate) + noise*rng.NormFloat64()
	}
	s := dsp.DefaultSettings(rate)
	s.Distortion = true
	analyzer, err := dsp.NewAnalyzer(s)
	if err != nil {
		t.Fatal(err)
	}
	tracker := NewTracker(s, s.Size/4, 0)
	var r dsp.Reading
	for start := 0; start+s.Size <= len(samples); start += s.Size / 4 {
		analyzer.Analyze(&r, samples[start:start+s.Size])
		tracker.Add(float64(start+s.Size/2)/rate, &r)
	}
	return tracker.Tones(seconds)
}

func burst(s, freq, amp, from, to float64) float64 {
	if s < from || s >= to {
		return 0
	}
	return amp * math.Sin(2*math.Pi*freq*s)
}

func TestBurstsGetTheirTimesLevelsAndFrequencies(t *testing.T) {
	want := []Tone{
		{Freq: 697, Amp: 0.3, Start: 0.52, End: 2.01}, {Freq: 697, Amp: 0.3, Start: 2.33, End: 3.1},
		{Freq: 1209.3, Amp: 0.1, Start: 0, End: 1.27}, {Freq: 2000.7, Amp: 0.01, Start: 3.456, End: 4},
	}
	got := follow(t, 1, 4, 1e-5, func(s float64) (sum float64) {
		for _, w := range want {
			sum += burst(s, w.Freq, w.Amp, w.Start, w.End)
		}
		return sum
	})
	if len(got) != len(want) {
		t.Fatalf("got %+v", got)
	}
	for i, w := range want {
		g := got[i]
		if math.Abs(g.Freq-w.Freq) > 1e-3 || math.Abs(g.Amp/w.Amp-1) > 1e-3 || math.Abs(g.Start-w.Start) > 0.01 || math.Abs(g.End-w.End) > 0.01 {
			t.Errorf("got %+v, want %+v", g, w)
		}
	}
}

func TestAShortToneIsNotJoinedToItsEcho(t *testing.T) {
	for _, start := range []float64{0.5, 0.51, 0.52, 0.53} {
		got := follow(t, 3, 2, 1e-5, func(s float64) float64 {
			return burst(s, 1336, 0.002, 0, 2) + burst(s, 1336, 0.3, start, start+0.11)
		})[0]
		if math.Abs(got.Start-start) > 0.02 || math.Abs(got.End-start-0.11) > 0.02 || math.Abs(got.Freq-1336) > 2*got.FreqSD {
			t.Errorf("a tone from %g s for 0.11 s gave %+v", start, got)
		}
	}
}

func TestFollowKeepsToItsTone(t *testing.T) {
	var frames []Frame
	for i := range 100 {
		peaks := []dsp.Peak{{Freq: 1000, FreqSD: 0.001, Amp: 0.5}, {Freq: 400 + float64(i), FreqSD: 0.001, Amp: 0.1}}
		if i == 30 {
			peaks = peaks[:1]
		}
		frames = append(frames, Frame{float64(i), peaks})
	}
	p := Follow(frames, 60, 460, 5)
	if p.Count != 99 || p.Low != 400 || p.High != 499 || !math.IsNaN(p.Freq[30]) || math.Abs(p.Mean-(449.5*100-430)/99) > 1e-9 {
		t.Errorf("got %+v", p)
	}
	if _, freq := Strongest(frames, 5); freq != 1000 {
		t.Errorf("the strongest is %g", freq)
	}
}

func TestFollowIsNotLedAwayWhileItsToneIsSilent(t *testing.T) {
	var frames []Frame
	for i := range 60 {
		peaks := []dsp.Peak{{Freq: 1200 + 6*float64(i%20), FreqSD: 1, Amp: 0.001}}
		if i/10%2 == 1 {
			peaks = []dsp.Peak{{Freq: 1200, FreqSD: 0.001, Amp: 0.5}}
		}
		frames = append(frames, Frame{float64(i), peaks})
	}
	for i, freq := range Follow(frames, 15, 1200, 5).Freq {
		if i/10%2 == 1 && freq != 1200 {
			t.Fatalf("frame %d has %g Hz", i, freq)
		}
	}
}

func TestFadesStayOutOfTheDistortion(t *testing.T) {
	const amp, noise = 0.9, 1e-6
	for _, fade := range []float64{0, 0.05, 0.5, 1} {
		got := follow(t, 4, 4, noise, func(s float64) float64 { return min(1, (s+1e-9)/fade, (4-s)/fade) * burst(s, 997, amp, 0, 4) })
		if sinad, want := got[0].Distortion.SINAD(), 10*math.Log10(amp*amp/2/noise/noise); math.Abs(sinad-want) > 0.2 {
			t.Errorf("with fades of %g s the SINAD is %.2f dB, want %.2f", fade, sinad, want)
		}
	}
}

func TestAGlideHasItsMeanAndSpread(t *testing.T) {
	got := follow(t, 2, 10, 1e-4, func(s float64) float64 { return 0.5 * math.Sin(2*math.Pi*(1000*s+0.05*s*s)) })
	if len(got) != 1 || math.Abs(got[0].Freq-1000.5) > 2e-3 || math.Abs(got[0].Spread-1/math.Sqrt(12)) > 0.01 {
		t.Errorf("a glide from 1000 to 1001 Hz gave %+v", got)
	}
}

func TestTheMeansUncertaintyCoversTheTruth(t *testing.T) {
	covered, trials := 0, 100
	for seed := range trials {
		freq := 700 + 3.7*float64(seed)
		got := follow(t, uint64(seed), 1, 0.01, func(s float64) float64 { return burst(s, freq, 0.5, 0, 1) })[0]
		if got.FreqSD > got.Spread {
			t.Fatalf("the mean is no surer than a frame: %+v", got)
		}
		if math.Abs(got.Freq-freq) <= 2*got.FreqSD {
			covered++
		}
	}
	if covered < 93 {
		t.Errorf("covered %d of %d", covered, trials)
	}
}

func TestOnlySoManyTonesAreKept(t *testing.T) {
	tracker := NewTracker(dsp.DefaultSettings(rate), 1024, 0)
	for frame := range 10 * MaxTones {
		step := float64(frame / 2)
		tracker.Add(float64(frame), &dsp.Reading{Peaks: []dsp.Peak{{Freq: 100 + 50*math.Mod(step, 40), FreqSD: 0.01, Amp: 1 + step, SNR: 60}}})
	}
	if tones := tracker.Tones(1e9); len(tones) != MaxTones || tones[0].Amp != 5*MaxTones || len(tracker.closed) > 2*MaxTones {
		t.Errorf("%d tones, the first %+v, with %d held", len(tones), tones[0], len(tracker.closed))
	}
}

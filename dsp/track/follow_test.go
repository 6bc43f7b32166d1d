package track

import (
	"math"
	"math/rand/v2"
	"testing"

	"finetone/dsp"
)

// pathOf follows the tone that is at freq at a time, through seconds of a formula at 48 kHz.
func pathOf(t *testing.T, seconds, time, freq float64, signal func(s float64) float64) Path {
	t.Helper()
	s := dsp.DefaultSettings(48000)
	rng, samples := rand.New(rand.NewPCG(7, 8)), make([]float64, int(seconds*s.Rate))
	for k := range samples {
		samples[k] = signal(float64(k)/s.Rate) + 1e-4*rng.NormFloat64()
	}
	analyzer, err := dsp.NewAnalyzer(s)
	if err != nil {
		t.Fatal(err)
	}
	magnifier, hop := NewMagnifier(s), s.Size/2
	var frames, brief []Frame
	for start := 0; start+s.Size <= len(samples); start += hop {
		var r dsp.Reading
		analyzer.Analyze(&r, samples[start:][:s.Size])
		frames = append(frames, Frame{float64(start+s.Size/2) / s.Rate, r.Peaks})
		brief = magnifier.Magnify(brief, frames[len(frames)-1], samples[start:][:s.Size], float64(hop)/s.Rate)
	}
	return FollowClosely(frames, brief, time, freq, s.BinWidth())
}

// wantPath expects nearly every point, each within a share of the true frequency and 0.2 dB of the level.
func wantPath(t *testing.T, p Path, share, dbfs float64, truth func(s float64) float64) {
	t.Helper()
	if p.Count < 20 || p.Count < len(p.Time)*95/100 {
		t.Errorf("%d of %d points have the tone", p.Count, len(p.Time))
	}
	for i, s := range p.Time {
		if math.Abs(p.Freq[i]/truth(s)-1) > share || math.Abs(p.DBFS[i]-dbfs) > 0.2 || i > 0 && s <= p.Time[i-1] {
			t.Fatalf("at %g s: %g Hz and %g dBFS, want %g and %g", s, p.Freq[i], p.DBFS[i], truth(s), dbfs)
		}
	}
}

func TestAPathFollowsASweepFromAnyPointOfIt(t *testing.T) {
	for _, growth := range []float64{0.69, -0.69} { // nepers a second: three decades in 10 s
		truth := func(s float64) float64 { return 640 * math.Exp(growth*(s-5)) }
		for _, time := range []float64{1, 8.7} {
			p := pathOf(t, 10, time, truth(time), func(s float64) float64 { return 0.1 * math.Sin(2*math.Pi*truth(s)/growth) })
			wantPath(t, p, 1e-3, -20, truth)
		}
	}
}

func TestAPathFollowsAVibratoInShorterFrames(t *testing.T) {
	const swings = 5.5
	for _, c := range []struct{ freq, percent, harmonic float64 }{{440, 6, 1}, {440, 6, 2}, {440, 1.5, 1}, {196, 3, 1}, {1320, 3, 1}} {
		p := pathOf(t, 3, 1, c.freq*c.harmonic, func(s float64) (sum float64) {
			cycles := c.freq * (s + c.percent/100*math.Sin(2*math.Pi*swings*s)/(2*math.Pi*swings))
			for h := 1.0; h <= 4; h++ {
				sum += 0.1 / h * math.Sin(2*math.Pi*h*cycles)
			}
			return sum
		})
		wantPath(t, p, c.percent/100/10, -20-20*math.Log10(c.harmonic), func(s float64) float64 {
			return c.harmonic * c.freq * (1 + c.percent/100*math.Cos(2*math.Pi*swings*s))
		})
	}
}

func TestASteadyToneKeepsItsLongFrames(t *testing.T) {
	p := pathOf(t, 4, 2, 1000, func(s float64) float64 {
		return burst(s, 1000, 0.1, 0.7, 3) + burst(s, 1060, 0.1, 3, 4) + 0.2*fluttering(s, 440, 6, 5.5)
	})
	if p.Count < 20 || p.Low < 999.99 || p.High > 1000.01 {
		t.Errorf("%d points, from %g to %g Hz", p.Count, p.Low, p.High)
	}
}

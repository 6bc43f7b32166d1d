package cli

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

type restJSON struct {
	Sounds []struct{ Freq, Width *float64 }
	Noise  struct {
		DBFS   float64
		Cutoff *float64
	}
	A4 *float64
}

func restOf(t *testing.T, args ...string) restJSON {
	t.Helper()
	return decodeLines[restJSON](t, printedText(t, append([]string{"analyze", "--format", "json"}, args...)...))[0]
}

func TestTheNoiseIsReadBesideALouderSound(t *testing.T) {
	const sigma = 0.01
	amp := sigma * math.Sqrt2 * math.Pow(10, 25.0/20)
	for name, sound := range map[string]wave{
		"alone":     tone(0, 0),
		"steady":    tone(1000.3, amp),
		"passing":   during(0.7, 2, tone(1000.3, amp)),
		"fading":    func(s float64) float64 { return math.Exp(-s) * tone(700, 2*amp)(s) },
		"a vibrato": series(4, wavering(440, 0.02, 6)),
	} {
		path := saveWAV(t, 16000, 24, 3, chord(sound, hiss(sigma)))
		rest := restOf(t, path)
		within(t, name+": the noise", rest.Noise.DBFS, dbOfAmp(sigma*math.Sqrt2), 0.5)
		if rest.Noise.Cutoff != nil || rest.A4 != nil {
			t.Errorf("%s has %+v", name, rest)
		}
		want := map[bool]string{true: "it is all", false: "the rest is"}[name == "alone"]
		matched(t, printedText(t, "analyze", path), want+` noise at (?P<dbfs>\S+) dBFS\n`).check(t, truths{"dbfs": {rest.Noise.DBFS, 0.06}})
	}
}

// hissUpTo is white noise through a sharp low-pass filter, for samples at a rate that are taken in order.
func hissUpTo(cutoff, rate, sigma float64) wave {
	const taps = 255
	white, recent := hiss(sigma), make([]float64, taps)
	return func(s float64) (sum float64) {
		recent = append(recent[1:], white(s))
		for i, x := range recent {
			k := float64(i) - taps/2 + 1e-9
			sum += x * math.Sin(2*math.Pi*cutoff/rate*k) / (math.Pi * k) * math.Pow(math.Cos(math.Pi*k/taps), 4)
		}
		return sum
	}
}

func TestTheNoiseHasACutoffWhereItsBandEnds(t *testing.T) {
	for _, cutoff := range []float64{3400, 16000} {
		path := saveWAV(t, 44100, 16, 1.5, chord(hissUpTo(cutoff, 44100, 0.02), tone(440, 0.3)))
		if got := restOf(t, path).Noise.Cutoff; got == nil || math.Abs(*got/cutoff-1) > 0.03 {
			t.Fatalf("the cutoff at %g Hz is missed:\n%s", cutoff, printedText(t, "analyze", path))
		}
		matched(t, printedText(t, "analyze", path), `nothing above (?P<kHz>\S+) kHz`).check(t, truths{"kHz": {cutoff / 1000, 0.03 * cutoff / 1000}})
	}
}

func TestASongSaysOnWhichA4ItsNotesCentre(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	for _, a4 := range []float64{428, 436.5, 452} {
		melody := random.Perm(12)
		note := func(semitones int, since, fade float64) float64 {
			return series(4, func(s float64) float64 { return a4 * math.Exp2(float64(semitones)/12) * s })(since) * math.Exp(-fade*since) / 2
		}
		song := func(s float64) float64 {
			root := []int{-21, -16, -14}[int(s/2)]
			return note(melody[int(2*s)], math.Mod(s, 0.5), 4) + note(root, math.Mod(s, 2), 1) + note(root+4, math.Mod(s, 2), 1) + note(root+7, math.Mod(s, 2), 1)
		}
		path := saveWAV(t, 16000, 16, 6, chord(song, hiss(1e-3)))
		if got := restOf(t, path).A4; got == nil || math.Abs(centsAbove(*got, a4)) > 1 {
			t.Fatalf("A4 = %g Hz is missed:\n%s", a4, printedText(t, "analyze", path))
		}
		inTune := regexp.MustCompile(`[A-G]#?\d +[-+][0-2][ .]`)
		if table := printedText(t, "analyze", path); len(inTune.FindAllString(table, -1)) < 5 || !strings.Contains(table, "cents are from that") {
			t.Errorf("the cents are not from %g Hz:\n%s", a4, table)
		}
		if table := printedText(t, "analyze", "--a4", "440", path); len(inTune.FindAllString(table, -1)) > 1 || !strings.Contains(table, "cents are from 440 Hz") {
			t.Errorf("--a4 does not stand:\n%s", table)
		}
	}
}

func TestTheTableSaysWhatASoundDoes(t *testing.T) {
	for want, sound := range map[string]wave{
		`8 times, every 0\.4[78]\d* s`:              func(s float64) float64 { return during(0.1, 0.3, tone(2000, 0.3))(math.Mod(s, 0.48)) },
		`rises and falls, [56]\d\d to 1[12]\d\d Hz`: func(s float64) float64 { return 0.3 * math.Sin(2*math.Pi*wavering(880, 0.33, 0.7)(s)) },
		`5 partials[,\s]+fades in 1\.[34] s`: func(s float64) float64 {
			return series(5, func(s float64) float64 { return 220 * s })(s) * math.Exp(-2.5*s)
		},
		`clicks, 4\.5\d* a second`: during(0, 4, func(s float64) float64 { return 0.8 * math.Floor(min(1, 1.0/16000/math.Mod(s, 1/4.517))) }),
	} {
		if table := printedText(t, "analyze", saveWAV(t, 16000, 16, 3.9, chord(sound, hiss(1e-3)))); !regexp.MustCompile(want).MatchString(table) {
			t.Errorf("no %s in\n%s", want, table)
		}
	}
}

func TestFourPluckedStringsAreFourRowsInOrder(t *testing.T) {
	need(t, "sox")
	for _, guitar := range []string{"acoustic", "nylon"} {
		path := filepath.Join(t.TempDir(), "strings.wav")
		shell(t, nil, corpus(t, "notes"), strings.ReplaceAll("sox @E2.wav @A2.wav @D3.wav @G3.wav ", "@", "guitar-"+guitar+"_")+path)
		table := printedText(t, "analyze", path)
		if strings.Count(table, "\n") > 13 || !regexp.MustCompile(`(?s) E2 .* A2 .* D3 .* G3 `).MatchString(table) || len(restOf(t, path).Sounds) != 4 {
			t.Error(table)
		}
	}
}

func TestAToneThatOnlyDipsOrTremblesIsOneTone(t *testing.T) {
	for name, level := range map[string]wave{
		"keyed": func(s float64) float64 {
			return 1 - during(0, 0.15, func(float64) float64 { return 0.85 })(math.Mod(s+0.4, 1))
		},
		"tremolo": func(s float64) float64 { return min(max(10*s-0.5, 0), 1) * (1 + 0.5*math.Sin(2*math.Pi*4.6*s)) },
	} {
		path := saveWAV(t, 8000, 16, 6, chord(func(s float64) float64 { return level(s) * tone(1000.123, 0.3)(s) }, hiss(0.03)))
		if s := summarise(t, path); len(s.Tones) == 0 || s.Tones[0].End-s.Tones[0].Start < 5.8 || math.Abs(s.Tones[0].Freq-1000.123) > 0.002 {
			t.Errorf("%s:\n%s", name, printedText(t, "analyze", path))
		}
	}
}

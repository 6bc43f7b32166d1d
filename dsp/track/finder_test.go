package track_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"finetone/dsp"
	"finetone/dsp/track"
)

func byStart(tones []track.Tone) []track.Tone {
	return slices.SortedFunc(slices.Values(tones), func(a, b track.Tone) int { return cmp.Compare(a.Start, b.Start) })
}

func TestEachBurstIsARow(t *testing.T) {
	for _, rate := range []float64{8000, 44100, 96000} {
		r := silence(rate, 1.2)
		for i := range 10 {
			start := 0.2 + 0.08*float64(i)
			r.add(start, start+0.04, sine(1000.7, 0.3, float64(i)))
		}
		for i, tone := range byStart(r.hiss(1e-3, 1).exactly(t, 10)) {
			within(t, "the start", tone.Start, 0.2+0.08*float64(i), 0.005)
			within(t, "the end", tone.End, 0.24+0.08*float64(i), 0.005)
			within(t, "the frequency", tone.Freq, 1000.7, 0.05)
			within(t, "the amplitude", tone.Amp, 0.3, 0.02)
		}
	}
}

func TestAKeyPressedTwiceIsTwoPairs(t *testing.T) {
	for _, pair := range [][2]float64{{770, 1477}, {941, 1209}, {697, 1633}} {
		r := silence(48000, 1)
		for _, start := range []float64{0.3, 0.4032} {
			r.add(start, start+0.072, sine(pair[0], 0.39, 0)).add(start, start+0.072, sine(pair[1], 0.39, 0))
		}
		tones := byStart(r.hiss(1e-4, 2).exactly(t, 4))
		for key, start := range []float64{0.3, 0.4032} {
			for _, freq := range pair {
				tone := closest(slices.Clone(tones[2*key:2*key+2]), freq)
				within(t, "the frequency", tone.Freq, freq, 0.01)
				within(t, "the start", tone.Start, start, 0.005)
				within(t, "the end", tone.End, start+0.072, 0.005)
				within(t, "the harmonic", float64(tone.Harmonic), 0, 0)
			}
		}
	}
}

func TestCallsOfAFewMilliseconds(t *testing.T) {
	const length = 0.006
	r, call := silence(384000, 3), sine(45000, 0.2, 0)
	for i := range 10 {
		start := 0.2 + 0.25*float64(i)
		r.add(start, start+length, func(t float64) float64 { return call(t) * math.Pow(math.Sin(math.Pi*t/length), 2) })
	}
	for i, tone := range byStart(r.hiss(1e-3, 3).exactly(t, 10)) {
		within(t, "the frequency", tone.Freq, 45000, 1)
		within(t, "the start", tone.Start, 0.2+0.25*float64(i), 0.002)
		within(t, "the duration", tone.End-tone.Start, length, 0.002)
	}
}

func TestTonesThatBeatAreTwoRows(t *testing.T) {
	for _, apart := range []float64{0.5, 1, 2, 7} {
		tones := silence(48000, 5).add(0, forever, sine(440, 0.126, 1)).add(0, forever, sine(440+apart, 0.112, 2)).hiss(3e-4, 4).exactly(t, 2)
		within(t, "the louder", tones[0].Freq, 440, 0.001)
		within(t, "the softer", tones[1].Freq, 440+apart, 0.001)
		within(t, "the louder's level", tones[0].DBFS(), -18, 0.3)
		within(t, "the softer's level", tones[1].DBFS(), -19, 0.3)
	}
}

func TestWowIsOneToneAtItsMean(t *testing.T) {
	const turn = 2 * math.Pi / 1.8
	r := silence(48000, 36).add(0, forever, func(t float64) float64 {
		return 0.3 * math.Sin(2*math.Pi*3150*(t+0.003*math.Sin(turn*t)/turn+0.0015*math.Sin(2*turn*t)/(2*turn)))
	})
	tone := r.hiss(1e-3, 5).exactly(t, 1)[0]
	within(t, "the mean", tone.Freq, 3150, 0.005)
	within(t, "the spread", tone.Spread, 3150*math.Hypot(0.003, 0.0015)/math.Sqrt2, 0.2)
}

func TestVibratoIsOneRowForEachHarmonic(t *testing.T) {
	const rate = 48000
	cycles, mean := 0.0, 0.0
	r := silence(rate, 5).add(0, forever, harmonics(8, func(t float64) float64 {
		cycles += 440 * math.Exp2(math.Sin(2*math.Pi*5.5*t)/12) / rate
		mean = cycles / 5
		return cycles
	}))
	for i, tone := range r.hiss(5e-4, 6).exactly(t, 8) {
		if tone.Harmonic != i+1 || tone.HarmonicOf != 1 {
			t.Errorf("tone %d is harmonic %d of %d", i+1, tone.Harmonic, tone.HarmonicOf)
		}
		within(t, "the frequency", tone.Freq, float64(i+1)*mean, min(2*tone.FreqSD, float64(i+1)*0.1))
		within(t, "the depth", tone.Vibrato.Cents, 100, 4)
		within(t, "the rate", tone.Vibrato.Rate, 5.5, 0.05)
	}
}

func TestASweepIsOneTone(t *testing.T) {
	for _, ends := range [][2]float64{{20, 20000}, {20000, 20}} {
		growth := math.Log(ends[1]/ends[0]) / 10
		r := silence(48000, 10).add(0, forever, func(t float64) float64 {
			return 0.5 * math.Sin(2*math.Pi*ends[0]*math.Expm1(growth*t)/growth)
		})
		tone := r.hiss(1e-4, 7).exactly(t, 1)[0]
		within(t, "the start", tone.Start, 0, 0.2)
		within(t, "the end", tone.End, 10, 0.2)
		within(t, "the first frequency", tone.From/ends[0], 1, 0.1)
		within(t, "the last frequency", tone.To/ends[1], 1, 0.1)
		within(t, "the mean", tone.Freq, (ends[1]-ends[0])/growth/10, 2*tone.FreqSD)
		if tone.Glide*growth <= 0 {
			t.Errorf("it glides by %g Hz/s", tone.Glide)
		}
	}
}

func TestHumAndWhineUnderMusic(t *testing.T) {
	r := silence(48000, 20).add(0, forever, sine(15734.26, 5e-4, 0)).add(0, forever, sine(50.02, 5e-3, 0))
	for i := range 20 {
		freq := 110 * math.Exp2(float64(i*7%24)/12)
		note := harmonics(12, func(t float64) float64 { return freq * t })
		r.add(float64(i), float64(i+1), func(t float64) float64 { return note(t) * math.Exp(-2*t) })
	}
	tones := r.hiss(5e-5, 8).tones()
	for freq, level := range map[float64]float64{15734.26: -66, 50.02: -46} {
		tone := closest(tones, freq)
		within(t, "the frequency", tone.Freq, freq, 0.002)
		within(t, "the duration", tone.End-tone.Start, 20, 0.1)
		within(t, "the level", tone.DBFS(), level, 0.5)
	}
}

func TestInfrasound(t *testing.T) {
	for _, freq := range []float64{5, 0.7} {
		within(t, "the frequency", silence(48000, 20).add(0, forever, sine(freq, 0.1, 0)).hiss(2e-4, 9).exactly(t, 1)[0].Freq, freq, 1e-3)
	}
}

func TestANoteInNoiseHasNoRowsBesideItsPartials(t *testing.T) {
	for seed := range uint64(3) {
		r := silence(48000, 5).add(0, forever, harmonics(12, func(t float64) float64 { return 110 * t }))
		for _, tone := range r.hiss(0.177, seed).exactly(t, 12) {
			within(t, "the frequency", tone.Freq, 110*float64(tone.Harmonic), 0.02)
		}
	}
}

func TestAMelodyIsARowForEachNote(t *testing.T) {
	freqs, phase := []float64{440, 466.16, 440, 523.25, 392}, 0.0
	r := silence(44100, 2.5).add(0, forever, func(t float64) float64 {
		phase += 2 * math.Pi * freqs[int(2*t)] / 44100
		return 0.3 * math.Sin(phase)
	})
	for i, tone := range byStart(r.hiss(1e-3, 10).exactly(t, len(freqs))) {
		within(t, "the frequency", tone.Freq, freqs[i], min(0.05, 4*tone.FreqSD))
		within(t, "the start", tone.Start, float64(i)/2, 0.03)
	}
}

func TestAToneCarriesOnAcrossLostSamples(t *testing.T) {
	r := silence(8000, 20).add(0, forever, sine(1000.3, 0.1, 0)).hiss(1e-3, 11)
	finder := track.NewFinder(dsp.DefaultSettings(r.rate), 0)
	finder.Add(r.samples[:80000])
	finder.AddBroken(nil)
	finder.Add(r.samples[80003:])
	tones := finder.Tones()
	if len(tones) != 1 {
		t.Fatalf("%+v", tones)
	}
	within(t, "the frequency", tones[0].Freq, 1000.3, min(1e-3, 4*tones[0].FreqSD))
}

func TestTonesDoNotDependOnHowSamplesArrive(t *testing.T) {
	r := silence(44100, 9).add(1, 1.1, sine(700, 0.2, 0)).add(2, 8, sine(3000, 0.01, 0)).hiss(1e-3, 12)
	finder := track.NewFinder(dsp.DefaultSettings(r.rate), 0)
	for piece := range slices.Chunk(r.samples, 997) {
		finder.Add(piece)
	}
	if got, want := finder.Tones(), r.exactly(t, 2); !slices.Equal(got, want) {
		t.Errorf("%+v, want %+v", got, want)
	}
}

func TestAFewCyclesAreMeasuredWhole(t *testing.T) {
	for _, cycles := range []float64{1.4, 1.5, 2.3, 3.1, 5, 9.7} {
		for i, samples := range []float64{64, 1400, 500_000} {
			rate, phase := 100*samples/cycles, cycles*float64(i)
			offset := func(float64) float64 { return 3 }
			tone := silence(rate, cycles/100).add(0, forever, sine(100, 0.5, phase)).add(0, forever, offset).hiss(1e-3, 13).exactly(t, 1)[0]
			within(t, "the sine's frequency", tone.Freq, 100, min(0.05, 4*tone.FreqSD))
			within(t, "its amplitude", tone.Amp, 0.5, 0.005)
			if samples < 100 {
				continue
			}
			square := func(t float64) float64 { return math.Copysign(1, sine(100, 1, phase+0.3)(t)) }
			tones := append(silence(rate, cycles/100).add(0, forever, square).hiss(1e-2, 14).tones(), track.Tone{})
			within(t, fmt.Sprint("the frequency of ", cycles, " square cycles"), tones[0].Freq, 100, 0.5)
			within(t, "its fundamental", tones[0].Amp, 4/math.Pi, 0.02)
		}
	}
}

func TestARingingOfFewCyclesHasItsDecay(t *testing.T) {
	r := silence(1e9, 2e-6).add(0, forever, func(t float64) float64 { return math.Exp(-1e6*t) * sine(1.3e6, 1, 1)(t) })
	tone := r.hiss(1e-3, 15).exactly(t, 1)[0]
	within(t, "the frequency", tone.Freq, 1.3e6, 200)
	within(t, "the decay", tone.Decay, 1e6*20/math.Ln10, 2e4)
}

func TestADriftIsNoFewCycles(t *testing.T) {
	if testing.Short() {
		t.Skip("is slow under the race detector")
	}
	listed := 0
	for seed := range uint64(200) {
		r, sum := silence(1000, 1).hiss(1, seed), 0.0
		for i, step := range r.samples {
			sum += step
			r.samples[i] = sum
		}
		listed += min(1, len(r.tones()))
	}
	if listed > 2 {
		t.Errorf("%d of 200 random walks have a tone", listed)
	}
}

func TestAFaintNeighbourThatOnlyTheLongestFrameParts(t *testing.T) {
	for seconds, apart := range map[float64]float64{1: 20, 3: 3} {
		tones := silence(48000, seconds).add(0, forever, sine(565, 0.3, 0)).add(0, forever, sine(565+apart, 0.01, 1)).hiss(2e-4, 1).exactly(t, 2)
		within(t, "the faint one", tones[1].Freq, 565+apart, 0.02)
	}
}

func TestTwoModesThatBeatAsTheyFade(t *testing.T) {
	fading := func(freq, amp float64) func(float64) float64 {
		return func(t float64) float64 { return math.Exp(-t/3) * sine(freq, amp, 0)(t) }
	}
	tones := silence(1024, 8).add(0, forever, fading(21.1, 0.3)).add(0, forever, fading(19.7, 0.29)).hiss(1e-3, 16).exactly(t, 2)
	within(t, "one", tones[0].Freq, 21.1, 0.002)
	within(t, "the other", tones[1].Freq, 19.7, 0.002)
}

func TestModesWhoseBeatFallsToNothingAreTwoTonesInEachShot(t *testing.T) {
	r := silence(1024, 16)
	for _, from := range []float64{0.1, 8.1} {
		r.add(from, from+7.9, func(t float64) float64 {
			return math.Exp(-t/3.6)*sine(21.15, 0.36, 0)(t) + math.Exp(-t/3)*sine(19.76, 0.35, 0)(t)
		})
	}
	tones := r.hiss(1e-3, 17).exactly(t, 4)
	for i, want := range []float64{21.15, 21.15, 19.76, 19.76} {
		within(t, "a mode", tones[i].Freq, want, 0.002)
	}
}

func TestAKeyedCarrierIsOneToneAndBeepsAreMany(t *testing.T) {
	keyed := func(dip float64) *recording {
		return silence(12000, 12).add(0, forever, func(t float64) float64 {
			if t-math.Floor(t) < 0.1+0.1*float64(int(t)%3/2) {
				return sine(3000.123, 0.5*dip, 0)(t)
			}
			return sine(3000.123, 0.5, 0)(t)
		}).hiss(1e-3, 18)
	}
	carrier := keyed(0.15).exactly(t, 1)[0]
	within(t, "the carrier", carrier.Freq, 3000.123, 1e-4)
	within(t, "its time", carrier.End-carrier.Start, 12, 0.2)
	keyed(0).exactly(t, 12)
}

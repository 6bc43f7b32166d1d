package pitch

import (
	"math"
	"testing"
)

var guitar = Guide{Strings: []float64{82.407, 110, 146.832, 195.998, 246.942, 329.628}}

func guided(g Guide) *Tuner {
	t := NewTuner(rate)
	t.SetGuide(g)
	return t
}

func plucked(freq, level float64) voice {
	return voice{freq: freq, stiffness: 8e-5, partials: 14, amp: func(n, t float64) float64 { return level / n * math.Exp(-t*(0.5+n/8)) }}
}

// bend adds harmonics whose pitch at each time is so many cents from a frequency.
func (s sound) bend(freq float64, harmonics int, cents func(t float64) float64) sound {
	phase := 0.0
	for k := range s {
		phase += 2 * math.Pi * freq * math.Exp2(cents(float64(k)/rate)/1200) / rate
		for n := 1.0; n <= float64(harmonics); n++ {
			s[k] += 0.2 / n * math.Sin(n*phase+n*n)
		}
	}
	return s
}

func TestATurningPegIsFollowed(t *testing.T) {
	t.Parallel()
	cents := func(t float64) float64 { return min(max(20*(t-1.5), 0), 40) - 40 }
	all := silence(5).bend(82.407, 12, cents).hiss(1, 0.03, 0).hearWith(guided(guitar), 0.3)
	covered := 0
	for _, h := range all {
		miss := math.Abs(Cents(82.407, h.Freq) - cents(h.time))
		if !(miss < 1.6) || h.time > 2 && h.time < 3.5 && miss > 0.8 {
			t.Errorf("%.2f cents off at %.2f s", miss, h.time)
		}
		if miss < 2*h.sdCents() {
			covered++
		}
	}
	if 10*covered < 9*len(all) {
		t.Errorf("within twice the uncertainty in %d of %d frames", covered, len(all))
	}
}

func TestASlightlyStiffStringThatHoldsStillIsNoTurningPeg(t *testing.T) {
	t.Parallel()
	v := voice{freq: 110.21, stiffness: 4e-5, partials: 6, amp: func(n, _ float64) float64 { return 0.3 * math.Exp(-n/2) }}
	for _, h := range silence(4).play(v, 0, 5).hiss(1, 1e-3, 0).hear(1) {
		if miss := math.Abs(Cents(v.freq, h.Freq)); !(miss < 0.1) {
			t.Fatalf("%.2f cents off at %.2f s", miss, h.time)
		}
	}
}

func TestAFadeDoesNotHideASlightStiffness(t *testing.T) {
	t.Parallel()
	v := voice{freq: 66.23, stiffness: 4e-5, partials: 6, amp: func(n, t float64) float64 { return 0.2 * math.Exp(-n/3-t/2) }}
	for _, h := range silence(3).play(v, 0, 5).hiss(1, 1e-4, 0).hear(1) {
		if miss := math.Abs(Cents(v.freq, h.Freq)); !(miss < 0.1) {
			t.Fatalf("%.2f cents off at %.2f s, with B = %g", miss, h.time, h.Inharmonicity)
		}
	}
}

func TestTheNewestPluckWinsThoughItIsSofter(t *testing.T) {
	t.Parallel()
	for name, freq := range map[string]float64{"A2": 110, "B3": 246.94, "E4": 329.63, "E3": 164.81} {
		s := silence(3.5).play(plucked(82.41, 0.2), 0.2, 4).play(plucked(freq, 0.1), 1.7, 4).hiss(2, 1e-3, 1)
		wantThroughout(t, "after E2", s.hearWith(guided(guitar), 2), name)
	}
}

func TestAStringKeepsItsNameWhenOnlyEvenPartialsAreLeft(t *testing.T) {
	t.Parallel()
	v := voice{freq: 82.41, partials: 8, amp: func(n, t float64) float64 { return 0.2 / n * math.Exp(-t*(0.4+9*math.Mod(n, 2))) }}
	wantThroughout(t, "E2", silence(5).play(v, 0.3, 5).hiss(3, 2e-3, 1).hear(0.6), "E2")
}

func TestAWideVibratoHasItsCentreDepthAndRate(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ freq, depth, rate float64 }{{440, 100, 5.5}, {196, 30, 6.5}, {880, 12, 4.5}} {
		cents := func(t float64) float64 { return c.depth * math.Sin(2*math.Pi*c.rate*t) }
		for _, h := range silence(2).bend(c.freq, 8, cents).hiss(4, 5e-4, 0).hear(0.8) {
			v := h.Vibrato
			if !(math.Abs(Cents(c.freq, v.Centre)) < 1) || math.Abs(v.Cents/c.depth-1) > 0.05 || math.Abs(v.Rate-c.rate) > 0.1 ||
				math.Abs(Cents(c.freq, h.Freq)-cents(h.time)) > c.depth/8 {
				t.Fatalf("%v at %.2f s: %g Hz with %+v", c, h.time, h.Freq, v)
			}
		}
	}
}

func TestAVoiceIsFollowedThroughQuickSteps(t *testing.T) {
	t.Parallel()
	steps := []float64{0, 200, 400, 500, 200, 700, -100, 0}
	cents := func(t float64) float64 { // a quarter of a second each, joined in 40 ms
		i := min(int(4*t), len(steps)-1)
		return steps[max(i-1, 0)] + (steps[i]-steps[max(i-1, 0)])*min(1, math.Mod(t, 0.25)/0.04)
	}
	for _, h := range silence(2).bend(140, 10, cents).hiss(5, 2e-3, 1).hear(0.2) {
		if math.Mod(h.time, 0.25) > 0.08 && !(math.Abs(Cents(140, h.Freq)-cents(h.time)) < 20) {
			t.Errorf("%g Hz at %.2f s", h.Freq, h.time)
		}
	}
}

func TestEachStringOfAStrumIsHeard(t *testing.T) {
	t.Parallel()
	offsets := []float64{-14, 9, 0.5, 19, -7, 4}
	for out := -1; out < len(offsets); out++ {
		s, tuner := silence(1.6), guided(guitar)
		for i, goal := range guitar.Strings {
			if i != out {
				s.play(plucked(goal*math.Exp2(offsets[i]/1200), 0.05), 0.2+0.02*float64(i), 2)
			}
		}
		all := s.hiss(6, 3e-4, 1).hearWith(tuner, 1.5)
		for i, freq := range tuner.Strings() {
			if miss := Cents(guitar.Strings[i], freq) - offsets[i]; i == out && freq != 0 || i != out && !(math.Abs(miss) < 3) {
				t.Errorf("without string %d, string %d is at %g Hz, %.1f cents off", out+1, i+1, freq, miss)
			}
		}
		if last := all[len(all)-1]; last.Sounds() && !guitar.expects(last.Freq) {
			t.Errorf("without string %d, the note is %s", out+1, last.note())
		}
	}
}

func TestOneStringIsNoOther(t *testing.T) {
	t.Parallel()
	for i, goal := range guitar.Strings {
		tuner := guided(guitar)
		silence(1.6).play(plucked(goal, 0.1), 0.2, 2).hiss(7, 3e-4, 1).hearWith(tuner, 0)
		for k, freq := range tuner.Strings() {
			if (freq != 0) != (k == i) {
				t.Errorf("string %d sounds, and string %d is at %g Hz", i+1, k+1, freq)
			}
		}
	}
}

func TestALowNoteUnderLouderNoise(t *testing.T) {
	t.Parallel()
	wantThroughout(t, "in noise", silence(3).bend(110, 12, func(float64) float64 { return 0 }).hiss(8, 0.177, 0).hear(0.5), "A2")
}

func TestADrumGetsOneOfItsModesOrNoNote(t *testing.T) {
	t.Parallel()
	modes := []float64{177, 264, 349, 431, 511, 143}
	s := silence(2)
	for i, freq := range modes {
		s.play(voice{freq: freq, partials: 1, amp: func(_, t float64) float64 { return 0.1 / (1 + float64(i)/4) * math.Exp(-1.5*t) }}, 0.1, 2)
	}
	s.hiss(9, 1e-4, 1)
	for _, h := range s.hear(0) {
		if h.Sounds() && math.Abs(h.Freq/modes[nearestTo(modes, h.Freq)]-1) > 0.01 {
			t.Fatalf("%g Hz at %.2f s", h.Freq, h.time)
		}
	}
	for _, h := range s.hearWith(guided(Guide{Target: 174.61}), 0.4) {
		if !(math.Abs(h.Freq-177) < 0.5) {
			t.Fatalf("with a target, %g Hz at %.2f s", h.Freq, h.time)
		}
	}
}

func TestAJumpIsHeardFromWhatCameBeforeIt(t *testing.T) {
	s, tuner := silence(4).play(sawtooth(110), 0, 2).play(sawtooth(440), 2, 4).atSNR(40), NewTuner(rate)
	for _, seconds := range []int{3, 1, 4} {
		end, want := seconds*rate, map[int]float64{1: 110, 3: 440, 4: 440}[seconds]
		if r := tuner.Hear(s[end-tuner.History():end], int64(end)); !(math.Abs(Cents(want, r.Freq)) < 0.05) {
			t.Errorf("%g Hz at %d s", r.Freq, seconds)
		}
	}
}

func TestAFollowerKeepsANoteWhoseFundamentalDies(t *testing.T) {
	s := silence(2).play(voice{freq: 196, partials: 2, amp: func(n, t float64) float64 { return 0.1 * (5 - 2*n) * math.Exp(-t*(9.3-4.3*n)) }}, 0, 2).atSNR(50)
	d, f := NewDetector(rate), new(Follower)
	for end := 4 * hop; end <= len(s); end += hop {
		if r := f.Next(float64(end)/rate, d.Hear(s[:end], int64(end))); !(math.Abs(r.Freq-196) < 0.5) {
			t.Fatalf("%g Hz at sample %d", r.Freq, end)
		}
	}
}

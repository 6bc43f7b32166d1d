package pitch

import (
	"math"
	"testing"
)

func TestANoteTakesOverFromAFaintHum(t *testing.T) {
	t.Parallel()
	hum := voice{freq: 50, partials: 8, amp: func(n, _ float64) float64 { return 6e-4 / n }}
	s := silence(3).play(hum, 0, 3).play(voice{freq: 1760, partials: 1, amp: func(_, _ float64) float64 { return 0.1 }}, 1.5, 3).hiss(1, 1e-5, 0)
	wantThroughout(t, "over hum", s.hear(1.7), "A6")
}

func TestAStringIsKeptWhileSomeoneTalks(t *testing.T) {
	t.Parallel()
	s := silence(3).play(plucked(110, 0.1), 0.2, 3).hiss(1, 1e-4, 0)
	talk := silence(3).bend(190, 10, func(t float64) float64 { return 300*math.Sin(2*math.Pi*1.7*t) + 100*math.Sin(2*math.Pi*4.3*t) })
	for k := rate; k < len(s); k++ {
		s[k] += 0.4 * talk[k] * math.Pow(math.Sin(2*math.Pi*2*float64(k)/rate), 2)
	}
	wantThroughout(t, "under talk", s.hear(0.5), "A2")
}

func TestEachSofterTineIsReadAsItself(t *testing.T) {
	t.Parallel()
	tine := func(freq, amp float64) voice {
		return voice{freq: freq, partials: 1, amp: func(_, t float64) float64 { return amp * math.Exp(-t/1.1) }}
	}
	for _, h := range silence(2.5).play(tine(523.25, 0.18), 0.3, 3).play(tine(493.88, 0.1), 1.3, 3).hiss(1, 1e-4, 0).hear(1.7) {
		if !(math.Abs(Cents(493.88, h.Freq)) < 1) || h.Vibrato.Rate > 0 {
			t.Fatalf("%g Hz, with the vibrato %+v, at %.2f s", h.Freq, h.Vibrato, h.time)
		}
	}
}

func TestTwoNotesHaveTheirBeatAndOneHasNoSecond(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ low, high, beat float64 }{
		"unison": {440, 442.5, 2.5}, "fifth": {293.9, 440, 1.7}, "fourth": {220, 293.7, 1.1}, "octave": {220, 441.8, 1.8}, "alone": {220, 0, 0},
	} {
		note := func(freq, amp float64) voice {
			return voice{freq: freq, partials: 10, amp: func(n, t float64) float64 { return amp / n * math.Exp(-t/3) }}
		}
		s := silence(3).play(note(c.low, 0.1), 0.1, 3).hiss(1, 1e-4, 0)
		if c.high > 0 {
			s.play(note(c.high, 0.07), 0.1, 3)
		}
		for _, h := range s.hear(1.5) {
			low, high := min(h.Freq, h.Second.Freq), max(h.Freq, h.Second.Freq)
			if c.high == 0 && h.Second != (Second{}) || c.high > 0 && !(math.Abs(low-c.low) < 0.2 && math.Abs(high-c.high) < 0.2 && math.Abs(h.Second.Beat-c.beat) < 0.2) {
				t.Errorf("%s: %g Hz with %+v at %.2f s", name, h.Freq, h.Second, h.time)
				break
			}
		}
	}
}

func TestAPluckThatDiesAtOnceIsReadWholeAndStays(t *testing.T) {
	t.Parallel()
	belt := func(freq float64) voice {
		return voice{freq: freq, partials: 4, amp: func(n, t float64) float64 { return 0.2 / n * math.Exp(-t*math.Sqrt(n)/0.03) }}
	}
	for _, h := range silence(3.5).play(belt(84), 0.7, 2).play(belt(93), 2.1, 3).hiss(1, 1e-4, 0).hearWith(guided(Guide{Target: 90}), 1.1) {
		want := 84.0
		if h.time > 2.1 && (h.time > 2.5 || h.Freq > 90) {
			want = 93
		}
		if !(math.Abs(h.Freq-want) < 1) {
			t.Fatalf("%g Hz at %.2f s, want %g", h.Freq, h.time, want)
		}
	}
}

package pitch

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const rate, hop = 48000, 2048

// sound is samples that notes and noise are added to.
type sound []float64

func silence(seconds float64) sound { return make(sound, int(seconds*rate)) }

// voice is a note's partials: partial n has the amplitude amp(n, t) at t seconds into
// the note, and the frequency n·F·√(1 + B·n²), where the first is freq.
type voice struct {
	freq, stiffness float64
	partials        int
	amp             func(n, t float64) float64
	vibrato         float64 // cents either way, 5.5 times a second
}

func sawtooth(freq float64) voice {
	return voice{freq: freq, partials: 12, amp: func(n, _ float64) float64 { return 0.3 / n }}
}

func (s sound) play(v voice, from, to float64) sound {
	for n := 1.0; n <= float64(v.partials); n++ {
		freq := n * v.freq * math.Sqrt((1+v.stiffness*n*n)/(1+v.stiffness))
		for k := int(from * rate); k < min(len(s), int(to*rate)) && freq < 0.45*rate; k++ {
			t := float64(k)/rate - from
			sway := v.vibrato * math.Ln2 / 1200 * math.Sin(2*math.Pi*5.5*t) / (2 * math.Pi * 5.5)
			s[k] += v.amp(n, t) * math.Sin(2*math.Pi*freq*(t+sway)+n*n)
		}
	}
	return s
}

func (s sound) rms() float64 {
	sum := 0.0
	for _, x := range s {
		sum += x * x
	}
	return math.Sqrt(sum / float64(len(s)))
}

// hiss adds noise of an RMS value, whose power falls as 1/f^slope above a few Hz.
func (s sound) hiss(seed uint64, rms float64, slope int) sound {
	rng, noise := rand.New(rand.NewPCG(seed, 3)), make(sound, len(s))
	var poles [12]float64
	for k := range noise {
		noise[k] = rng.NormFloat64()
		for i := range poles {
			leak := 1 / float64(int(2)<<i)
			if slope == 1 || slope == 2 && i == len(poles)-1 {
				poles[i] += math.Sqrt(2*leak)*rng.NormFloat64() - leak*poles[i]
				noise[k] = noise[k]*float64(2-slope) + poles[i]
			}
		}
	}
	scale := rms / noise.rms()
	for k := range s {
		s[k] += scale * noise[k]
	}
	return s
}

func (s sound) atSNR(db float64) sound { return s.hiss(1, s.rms()*math.Pow(10, -db/20), 0) }

// heard is a reading made when so many seconds of samples had arrived.
type heard struct {
	time float64
	Reading
}

func (s sound) hear(from float64) []heard {
	return s.hearWith(NewTuner(rate), from)
}

func (s sound) hearWith(tuner *Tuner, from float64) (all []heard) {
	for end := 4 * hop; end <= len(s); end += hop {
		time := float64(end) / rate
		if r := tuner.Hear(s[max(0, end-tuner.History()):end], int64(end)); time >= from {
			all = append(all, heard{time, r})
		}
	}
	return all
}

func (h heard) note() string {
	if !h.Sounds() {
		return "none"
	}
	n, _ := Standard().Nearest(h.Centre())
	return n.String()
}

func wantThroughout(t *testing.T, what string, all []heard, want string) {
	t.Helper()
	if i := slices.IndexFunc(all, func(h heard) bool { return h.note() != want }); i >= 0 || len(all) == 0 {
		t.Errorf("%s: %s at %.2f s, want %s", what, all[i].note(), all[i].time, want)
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func TestEveryNoteReadsToAHundredthOfACent(t *testing.T) {
	t.Parallel()
	worst := 0.0
	for note := Note(21); note <= 108; note += 3 {
		freq := 440 * math.Exp2((float64(note-69)+0.137)/12)
		var misses []float64
		for _, h := range silence(1.4).play(sawtooth(freq), 0, 2).atSNR(40).hear(0.6) {
			misses = append(misses, math.Abs(Cents(freq, h.Freq)))
		}
		worst = max(worst, median(misses))
		if median(misses) > 0.01 || slices.Max(misses) > 0.2 {
			t.Errorf("%v: off by %.4f cent, and %.3f at worst", note, median(misses), slices.Max(misses))
		}
	}
	t.Logf("the worst note's median error: %.4f cent", worst)
}

func TestAStiffStringGivesItsStiffnessAndFirstPartial(t *testing.T) {
	t.Parallel()
	for freq, b := range map[float64]float64{27.5: 3e-4, 55: 1e-4, 110: 1e-3, 110.1: 2e-5, 261.63: 4e-4, 880: 2e-3, 2093: 8e-3} {
		v := voice{freq: freq, stiffness: b, partials: 16, amp: func(n, t float64) float64 {
			return 0.2 / math.Sqrt(n) * math.Exp(-t*(0.5+n/10)) * min(n-1, 1) // with no fundamental
		}}
		all := silence(1).play(v, 0, 1).atSNR(40).hear(0.7)
		last := all[len(all)-1]
		t.Logf("%g Hz: B off by %.2f %%", freq, 100*(last.Inharmonicity/b-1))
		if math.Abs(last.Inharmonicity/b-1) > 0.05 || math.Abs(Cents(freq, last.Freq)) > 0.1 {
			t.Errorf("%g Hz with B = %g: got %g Hz with B = %g", freq, b, last.Freq, last.Inharmonicity)
		}
		p := last.Partials()[2]
		if want := 600 * math.Log2((1+b*16)/(1+b)); p.Number != 4 || math.Abs(last.Stretch(p)-want) > 0.1 {
			t.Errorf("%g Hz: partial %d is stretched by %g cents, want the 4th by %g", freq, p.Number, last.Stretch(p), want)
		}
	}
}

func TestANoteAppearsWithinAQuarterSecondAlsoAfterAnother(t *testing.T) {
	t.Parallel()
	slowest := 0.0
	for _, note := range []Note{40, 45, 55, 64, 81, 100} {
		for i, step := range []Note{0, 1, -2, 5, -7, 7, 12, -12, 19} {
			before, onset := sawtooth(Standard().Freq(note-step)), 0.8+0.005*float64(i)
			if step == 0 {
				before.partials = 0
			}
			all := silence(1.7).play(before, 0, onset).play(sawtooth(Standard().Freq(note)), onset, 2).atSNR(40).hear(onset)
			for _, h := range all {
				if got := h.note(); got != note.String() {
					slowest = max(slowest, h.time+float64(hop)/rate-onset)
					if h.time+float64(hop)/rate > onset+0.25 || got != "none" && got != (note-step).String() {
						t.Errorf("%v after %v: %s, %.0f ms after the onset", note, note-step, got, 1000*(h.time-onset))
					}
				}
			}
		}
	}
	t.Logf("the slowest took %.0f ms", 1000*slowest)
}

func TestAFundamentalThatDiesFirstKeepsItsNote(t *testing.T) {
	t.Parallel()
	for _, partials := range []int{2, 3, 6} {
		for _, decay := range []float64{2, 5, 10} {
			v := voice{freq: 196, partials: partials, amp: func(n, t float64) float64 {
				if n == 2 {
					return 0.2 * math.Exp(-0.7*t)
				}
				return 0.4 / (n * n) * math.Exp(-decay*t)
			}}
			wantThroughout(t, "a dying fundamental", silence(3).play(v, 0, 3).atSNR(50).hear(0), "G3")
		}
	}
}

func TestLowNotesWithAFaintFundamental(t *testing.T) {
	t.Parallel()
	for name, freq := range map[string]float64{"A0": 27.5, "B0": 30.87, "E1": 41.2, "A1": 55, "E2": 82.41} {
		for _, under := range []float64{20, 45} {
			for _, partials := range []int{4, 10} {
				v := voice{freq: freq, partials: partials, amp: func(n, _ float64) float64 { return 0.1 * math.Pow(10, -under/20*max(0, 2-n)) }}
				wantThroughout(t, "a faint fundamental", silence(1).play(v, 0, 1).atSNR(40).hear(0.2), name)
			}
		}
	}
}

func TestAPluckInANoisyRoom(t *testing.T) {
	t.Parallel()
	for name, freq := range map[string]float64{"E2": 82.41, "G2": 98, "A2": 110, "D3": 146.83, "G3": 196, "E4": 329.63} {
		pluck := voice{freq: freq, partials: 8, amp: func(n, t float64) float64 { return 0.3 / n * math.Exp(-t*(1+n/4)) }}
		hum := voice{freq: 50, partials: 3, amp: func(n, _ float64) float64 { return 0.01 / (n * n) }}
		room := append(silence(0.5), silence(2.5).hiss(2, 0.007, 1).play(hum, 0, 3)...)
		wantThroughout(t, "a pluck", room.play(pluck, 1.5, 3).hear(1.75), name)
	}
}

func TestVibratoKeepsItsNote(t *testing.T) {
	t.Parallel()
	for name, freq := range map[string]float64{"G3": 196, "A4": 440, "E6": 1318.5, "E7": 2637} {
		v := sawtooth(freq)
		v.vibrato = 40
		wantThroughout(t, "vibrato", silence(2).play(v, 0, 2).atSNR(40).hear(0.2), name)
	}
}

func TestTwoRingingStringsAreNoThirdNote(t *testing.T) {
	t.Parallel()
	for _, h := range silence(1).play(sawtooth(82.41), 0, 1).play(sawtooth(110), 0, 1).atSNR(40).hear(0) {
		if !slices.Contains([]string{"none", "E2", "A2"}, h.note()) {
			t.Fatalf("E2 with A2 gave %s", h.note())
		}
	}
}

func TestTheNeedleStandsStill(t *testing.T) {
	t.Parallel()
	for _, h := range silence(3).play(voice{freq: 294, partials: 1, amp: sawtooth(0).amp}, 0, 3).atSNR(30).hear(0.4) {
		if miss := Cents(294, h.Freq); !(math.Abs(miss) < 0.05) {
			t.Fatalf("%.3f cent off at %.2f s", miss, h.time)
		}
	}
}

func TestNoiseIsNoNote(t *testing.T) {
	t.Parallel()
	wantThroughout(t, "silence", silence(1).hear(0), "none")
	for slope := range 3 {
		all := silence(30).hiss(4, 0.1, slope).hear(0)
		notes := len(all) - len(slices.DeleteFunc(slices.Clone(all), func(h heard) bool { return h.Sounds() }))
		t.Logf("1/f^%d: a note in %d of %d frames", slope, notes, len(all))
		if notes*100 >= len(all) {
			t.Error("too many")
		}
	}
}

func TestANoteThatHasStoppedIsGone(t *testing.T) {
	t.Parallel()
	wantThroughout(t, "after the end", silence(2).play(sawtooth(110), 0, 1).atSNR(50).hear(1.2), "none")
}

func TestHearingAllocatesNothingOnceWarm(t *testing.T) {
	s, d, f, time := silence(1).play(sawtooth(55), 0, 1).atSNR(20), NewDetector(rate), new(Follower), 0.0
	if n := testing.AllocsPerRun(30, func() { time += 0.3; f.Next(time, d.Hear(s, int64(time*rate))) }); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

func TestWhatIsHeardDoesNotDependOnEarlierCalls(t *testing.T) {
	s, d := silence(2).play(sawtooth(55), 0, 1).play(sawtooth(330), 1, 2).atSNR(30), NewDetector(rate)
	for end := 5000; end < len(s); end += 3001 {
		if d.Hear(s[:end], int64(end)) != NewDetector(rate).Hear(s[max(0, end-History(rate)):end], int64(end)) {
			t.Fatalf("the two differ at sample %d", end)
		}
	}
}

func TestTheTallyIsTheMainNote(t *testing.T) {
	tally := NewTally(Standard(), rate, hop)
	for _, h := range silence(3).play(sawtooth(330), 0, 0.5).play(sawtooth(220.5), 0.5, 2.5).atSNR(40).hear(0) {
		tally.Add(&h.Reading)
	}
	if got := tally.Main(); math.Abs(Cents(220.5, got.Freq)) > 0.05 || len(got.Partials()) != 12 {
		t.Errorf("got %+v", got)
	}
}

func TestAForksSecondModeIsNoStretchedPartial(t *testing.T) {
	t.Parallel()
	lone := func(freq float64, amp func(t float64) float64) voice {
		return voice{freq: freq, partials: 1, amp: func(_, t float64) float64 { return amp(t) }}
	}
	s := silence(2).play(lone(440, func(t float64) float64 { return 0.2 + 0.08*math.Sin(2*math.Pi*2.5*t) }), 0, 2)
	s.play(lone(880, func(float64) float64 { return 0.008 }), 0, 2).play(lone(2713, func(float64) float64 { return 0.01 }), 0, 2)
	for _, h := range s.atSNR(50).hear(0.6) {
		if !h.Sounds() || math.Abs(Cents(440, h.Freq)) > 0.2 {
			t.Fatalf("%g Hz at %.2f s", h.Freq, h.time)
		}
	}
}

func TestASlidingBufferIsHeardAfresh(t *testing.T) {
	d := NewDetector(rate)
	for _, freq := range []float64{440, 330} {
		if r := d.Hear(silence(1).play(sawtooth(freq), 0, 1), rate); math.Abs(r.Freq-freq) > 0.01 {
			t.Errorf("%g Hz was heard as %g", freq, r.Freq)
		}
	}
}

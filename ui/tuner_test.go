package ui

import (
	"math"
	"testing"

	"finetone/ui/internal/notation"
)

func tunerRig(t tester, c Config) *rig {
	c.View = Tuner
	r := newRig(t, c, 100, 30)
	r.play(1)
	return r
}

func TestTheTunerSaysWhichWayToTurnWithoutColour(t *testing.T) {
	for cents, want := range map[float64]string{-12: `A4 -12\.00 ¢ +▲ flat: tune up`, 0.25: `A4 \+0\.25 ¢ +━━ IN TUNE`, 7: `A4 \+7\.00 ¢ +▼ sharp: tune down`} {
		tunerRig(t, configFor(generated(440*math.Exp2(cents/1200)))).shows(want, `A4 = 440 Hz · equal`, `input -6 dBFS`)
	}
}

func TestTheStrobeDriftsWithTheError(t *testing.T) {
	for _, cents := range []float64{-1, 0, 2} {
		r := tunerRig(t, configFor(generated(440*math.Exp2(cents/1200))))
		_, y := r.find("strobe")
		before := []rune(r.lines()[y])
		r.play(1)
		after, shift := []rune(r.lines()[y]), int(2*cents)
		for x := 20; x < 60; x++ {
			if before[x]+after[x+shift] == '█'+'·' {
				t.Fatalf("%g cents did not move it %d cells in a second:\n%s\n%s", cents, shift, string(before), string(after))
			}
		}
		if string(before) == string(after) && cents != 0 {
			t.Errorf("%g cents left it standing", cents)
		}
	}
}

func TestTheTuningKeys(t *testing.T) {
	r := tunerRig(t, configFor(generated(466.16376)))
	for _, step := range [][2]string{
		{"b", `Bb4 \+0\.00`}, {"RR", `(?s)A4 = 442 Hz.*Bb4 -7\.85`}, {"rr", `Bb4 \+0\.00`}, {"k", `same on every tonic`},
		{"uu", `(?s)written \+2, in Bb.*C5 \+0\.00`}, {"UU", `Bb4`}, {"g", `(?s)just on C.*Bb4 -33\.24`}, {"KKK", `(?s)just on A.*Bb4 -11\.73`},
	} {
		r.hit(step[0])
		r.shows(step[1])
	}
}

func TestStringsAndTheLock(t *testing.T) {
	c := configFor(generated(100))
	c.Notation.Instrument = notation.Instruments()[0]
	r := tunerRig(t, c)
	r.shows(`E2 +\[A2\] +D3 +G3 +B3 +E4`, `A2 -165\.00 ¢ +▲ flat`, `nearest to G2`)
	r.hit("down")
	r.shows(`locked to E2`, `\[E2\]`, `E2 \+335\.00 ¢ +▼ sharp`)
	r.hit("l")
	r.lacks(`locked`)
	r.hit("ii")
	r.shows(`bass`, `E1 +A1 +D2 +\[G2\]`)
}

func TestTheLastReadingFadesAndThenGoes(t *testing.T) {
	r := tunerRig(t, configFor(record(10, func(s float64) float64 { return sine(330, 0.5)(s) * math.Max(0, 1-math.Floor(s/2)) })))
	r.shows(`E4 \+1\.9\d ¢ +▼`)
	r.play(2)
	r.shows(`E4 \S+ ¢ +\(`)
	r.play(3)
	r.shows(`play a note`)
}

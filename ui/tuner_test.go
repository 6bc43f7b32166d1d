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
	for cents, want := range map[float64]string{-12: `A4 -12\.0 ¢ +▲ flat: tune up`, 0.3: `A4 \+0\.3 ¢ +━━ IN TUNE`, 7: `A4 \+7\.0 ¢ +▼ sharp: tune down`} {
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
		{"b", `Bb4 \+0\.0 `}, {"RR", `(?s)A4 = 442 Hz.*Bb4 -7\.9 `}, {"rr", `Bb4 \+0\.0 `}, {"k", `same on every tonic`},
		{"uu", `(?s)written \+2, in Bb.*C5 \+0\.0 `}, {"UU", `Bb4`}, {"g", `(?s)just on C.*Bb4 -33\.2 `}, {"KKK", `(?s)just on A.*Bb4 -11\.7 `},
	} {
		r.hit(step[0])
		r.shows(step[1])
	}
}

func TestStringsAndTheLock(t *testing.T) {
	c := configFor(generated(102))
	c.Notation.Instrument = notation.Instruments()[0]
	r := tunerRig(t, c)
	r.shows(`E2 +\[A2\] +D3 +G3 +B3 +E4`, `A2 -130\.7 ¢ +▲ flat`, `nearest to G#2`)
	r.hit("down")
	r.shows(`locked to E2`, `\[E2\]`, `E2 \+369\.3 ¢ +▼ sharp`)
	r.hit("l")
	r.lacks(`locked`)
	r.hit("iiiiiii")
	r.shows(`bass`, `E1 +A1 +D2 +\[G2\]`)
}

func TestTheLastReadingFadesAndThenGoes(t *testing.T) {
	r := tunerRig(t, configFor(record(10, func(s float64) float64 { return sine(330, 0.5)(s) * math.Max(0, 1-math.Floor(s/2)) })))
	r.shows(`E4 \+2\.0 ¢ +▼`)
	r.play(2)
	r.shows(`E4 \S+ ¢ +\(`)
	r.play(3)
	r.shows(`play a note`)
}

func guitarRig(t tester, sound func(float64) float64) *rig {
	c := configFor(record(20, sound))
	c.Notation.Instrument = notation.Instruments()[0]
	return tunerRig(t, c)
}

// stringAt is a string so many cents from a frequency.
func stringAt(freq, cents float64) func(float64) float64 {
	return func(s float64) (sum float64) {
		for n := 1.0; n <= 8; n++ {
			sum += sine(n*freq*math.Exp2(cents/1200)*math.Sqrt((1+5e-5*n*n)/(1+5e-5)), 0.1/n)(s)
		}
		return sum
	}
}

func TestNoAdviceOnWhatMayBeAnOctaveOrAnotherString(t *testing.T) {
	r := guitarRig(t, stringAt(164.81, 0))
	r.shows(`hears E3 +an octave or another string`)
	r.lacks(`tune (up|down)`)

	r = guitarRig(t, stringAt(110, 5))
	r.shows(`tune down`)
	r.hit("down")
	r.play(0.5)
	r.shows(`locked to E2`, `hears A2`)
	r.lacks(`tune (up|down)`)
}

func TestTheStringRowShowsAStrumAndTicks(t *testing.T) {
	low, fourth, third := stringAt(82.407, -8), stringAt(146.832, 0.2), stringAt(195.998, 12)
	r := guitarRig(t, func(s float64) float64 { return (low(s) + fourth(s) + third(s)) * math.Max(0, 1-math.Floor(s/3)) })
	r.play(1.5)
	r.shows(`E2\]? +A2 +\[?D3\]?✓ +\[?G3\]? +B3 +E4 *\n +-(8\.[01]|7\.9) +\+0\.[1-3] +\+1(2\.[0-3]|1\.[7-9]) *\n`)
	r.play(3)
	r.shows(`A2 +\[?D3\]?✓ +\[?G3\]? +B3 +E4 *\n *\n`)
}

func TestTheVerdictHoldsWhileAStringWaversAboutTheTolerance(t *testing.T) {
	for tolerance, want := range map[float64]string{0: "IN TUNE", 0.2: "tune down"} {
		c := configFor(record(9, func(s float64) float64 { // from 0.6 to 1.4 cents sharp, twice a second
			return 0.5 * math.Sin(2*math.Pi*440*(s+(s-0.4*math.Sin(4*math.Pi*s)/(4*math.Pi))*math.Ln2/1200))
		}))
		c.Notation.Tolerance = tolerance
		r := tunerRig(t, c)
		r.play(1)
		for range 90 {
			r.play(0.04)
			r.shows(want)
		}
	}
}

func TestAnAttackDoesNotBlowTheHistoryUp(t *testing.T) {
	r := tunerRig(t, configFor(record(9, func(s float64) float64 { // it starts 30 cents sharp
		return 0.5 * math.Sin(2*math.Pi*440*(s-0.1*math.Exp(-10*s)*30*math.Ln2/1200))
	})))
	r.shows(`History, ±5 cents`, `┤[^\n]*A4`)
}

func TestVibratoIsShownAboutItsCentre(t *testing.T) {
	r := tunerRig(t, configFor(record(9, func(s float64) float64 {
		return 0.5 * math.Sin(2*math.Pi*440*(s+math.Sin(12*math.Pi*s)/(12*math.Pi)*70*math.Ln2/1200))
	})))
	r.shows(`A4 [-+][01]\.\d ¢.*vibrato ±(69|70|71) cents at 6\.0 Hz`)
}

func TestABeatingUnisonIsNeverInTuneAndThePartialsAreBehindAKey(t *testing.T) {
	one, other := stringAt(220, 0), stringAt(220, 20)
	r := tunerRig(t, configFor(record(9, func(s float64) float64 { return one(s) + 0.7*other(s) })))
	r.play(1.5)
	r.shows(`two strings beat +with A3 \+(19\.|20\.)\d, beating 2\.[4-7] a second`)
	r.lacks(`IN TUNE|Partials`)
	r.hit("enter")
	r.shows(`Partials`)
}

func TestTheVerdictIsThatOfTheNumberShown(t *testing.T) {
	tunerRig(t, configFor(generated(440*math.Exp2(1.03/1200)))).shows(`A4 \+1\.0 ¢ +━━ IN TUNE`)

	r := tunerRig(t, configFor(record(9, func(s float64) float64 { // in tune, and after a second 1.3 cents sharp
		return 0.5 * math.Sin(2*math.Pi*440*(s+max(0, s-1)*1.3*math.Ln2/1200))
	})))
	r.play(1.5)
	r.shows(`A4 \+1\.3 ¢ +▼ sharp`)
}

func TestStringsInHertzAreLockedOneByOne(t *testing.T) {
	c := configFor(generated(91.2))
	c.Notation.Instrument, _ = notation.ParseStrings("91Hz,93Hz,110Hz") // the first two are both nearest to F#2
	r := tunerRig(t, c)
	r.shows(`\[91 Hz\] +93 Hz +110 Hz`, `┤[^\n]*91 Hz`)
	r.lacks(`F#2`)
	for _, step := range [][2]string{{"l", "91"}, {"up", "93"}, {"up", "110"}, {"down", "93"}} {
		r.hit(step[0])
		r.shows(`locked to `+step[1]+` Hz`, `\[`+step[1]+` Hz\]`)
	}
}

func TestAStringThatBeatsHasNoTick(t *testing.T) {
	one, other := stringAt(246.942, 0), stringAt(246.942, 18)
	r := guitarRig(t, func(s float64) float64 { return one(s) + 0.5*other(s) })
	r.play(3)
	r.shows(`two strings beat`)
	r.lacks(`B3\]✓`)
}

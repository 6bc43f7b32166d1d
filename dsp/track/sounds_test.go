package track_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"finetone/dsp/track"
)

// Every kind must be mostly right, and 95 % of all scenes wholly so.
func TestRandomScenesHaveTheirSoundsAndNoOthers(t *testing.T) {
	t.Parallel()
	const seeds = 3
	flawed := 0
	for _, kind := range sceneKinds {
		before := flawed
		for seed := range uint64(seeds) {
			s := kind.build(seed + 1)
			if faults := faultsOf(s.summarise(t), s.truths); faults != nil {
				flawed++
				t.Logf("%s %d: %s", kind.name, seed+1, strings.Join(faults, "; "))
			}
		}
		if flawed > before+1 {
			t.Errorf("%d of %d scenes of %s are flawed", flawed-before, seeds, kind.name)
		}
	}
	if all := seeds * len(sceneKinds); flawed > all/20 {
		t.Errorf("%d of %d scenes are flawed", flawed, all)
	}
}

// quietSD is that of the noise of a good recording, at -67 dBFS.
const quietSD = 3e-4

// pluckedString has partials that fall as 1/n, and fade sooner the higher they are.
type pluckedString struct {
	partials  int
	tau       float64 // seconds; of the first partial
	stiffness float64 // the inharmonicity coefficient, B
}

var guitarString = pluckedString{partials: 12, tau: 1.5, stiffness: 2e-5}

// pluck adds a note whose first partial begins at amp. It leaves out the partials that would be aliased.
func (r *recording) pluck(random *rand.Rand, s pluckedString, note playedNote, amp float64) {
	const attack, release = 0.002, 0.03 // seconds
	var partials []func(float64) float64
	for n := 1.0; n <= float64(s.partials); n++ {
		if freq := n * note.freq * math.Sqrt((1+s.stiffness*n*n)/(1+s.stiffness)); freq < 0.45*r.rate {
			partials = append(partials, fading(s.tau*4/(3+n), sine(freq, amp/n, 2*math.Pi*random.Float64())))
		}
	}
	ringing, length := sumOf(partials...), note.End-note.Start
	r.add(note.Start, note.End, func(t float64) float64 { return clampToUnit(min(t/attack, (length-t)/release)) * ringing(t) })
}

func noteAt(freq, start, length float64) playedNote {
	return playedNote{freq, track.Span{Start: start, End: start + length}}
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 14)) }

func TestADampedSwingHasItsFrequencyAndTimeConstant(t *testing.T) {
	const freq, tau = 0.53, 1.0
	r := silence(150, 10).add(0, forever, fading(tau, sine(freq, 1.3, math.Pi/2))).hiss(0.002, 1)
	_, tones := r.oneSound(t, truth{freq: freq, tolerance: 0.01, exact: true})
	dBInTau := 20 * math.Log10(math.E)
	within(t, "the time constant", dBInTau/closest(tones, freq).Decay, tau, 0.03)
}

func TestAStepRingsFromWhenItComes(t *testing.T) {
	const freq, start, tau, height = 41e6, 0.97e-6, 150e-9, -0.007
	r := silence(1e9, 2e-6).hiss(1.5e-4, 1)
	r.add(start, forever, fading(tau, func(t float64) float64 { return height * (1 - math.Cos(2*math.Pi*freq*t)) }))
	sound, _ := r.oneSound(t, truth{freq: freq, tolerance: 0.01})
	within(t, "the start, to a cycle,", sound.Times[0].Start, start, 1/freq)
}

func TestBurstsOfPulsesAreASeriesOnTheirRate(t *testing.T) {
	const (
		rate                    = 200e3
		burstEvery, burstLength = 397, 242 // samples
		pulseEvery, pulseLength = 60.5, 30 // samples
	)
	r := silence(rate, 0.01).hiss(0.02, 1)
	for i := range r.samples {
		if inBurst := i % burstEvery; inBurst < burstLength && math.Mod(float64(inBurst), pulseEvery) < pulseLength {
			r.samples[i] += 3.3
		}
	}
	const freq = rate / burstEvery
	_, tones := r.oneSound(t, truth{freq: freq, tolerance: 0.001})
	if len(tones) == 0 {
		t.Fatal("it has no tones")
	}
	within(t, "the strongest partial, beside the pulses' own rate,", tones[0].Freq, rate/pulseEvery, freq)
}

func TestHissWithSteepEdgesIsNoSound(t *testing.T) {
	const low, high, order, stopBand = 150, 2900, 40, 1e-4
	r := silence(12000, 15).shapedNoise(seeded(1), func(freq float64) float64 {
		return 0.2 * (bandPassGain(freq, low, high, order) + stopBand)
	})
	summary := r.summarise(t)
	wantSounds(t, summary)
	if len(summary.Tones) > 0 {
		t.Errorf("%d tones, the first at %.1f Hz", len(summary.Tones), summary.Tones[0].Freq)
	}
}

func TestEachPluckOfABeltIsCounted(t *testing.T) {
	const freq, period = 90, 1.4
	belt := pluckedString{partials: 4, tau: 0.03, stiffness: 5e-4}
	r, random, starts := silence(8000, 8).hiss(quietSD, 1), seeded(1), evenTimes(0.7, period, 5)
	for _, start := range starts {
		r.pluck(random, belt, noteAt(freq, start, 1), 0.2)
	}
	r.oneSound(t, truth{freq: freq, tolerance: 0.01, starts: starts, period: period})
}

func TestBeepsThatRingUntilTheNextAreCounted(t *testing.T) {
	const (
		freq, dbfs              = 3484.26, -9
		period, on, attack, tau = 0.7261, 0.46, 0.003, 0.03 // seconds
	)
	starts, beep := evenTimes(0.05, period, 8), sine(freq, gainOf(dbfs), 0)
	r := silence(16000, starts[7]+period).hiss(quietSD, 1)
	for _, start := range starts {
		r.add(start, start+period, func(t float64) float64 { return min(t/attack, 1, math.Exp((on-t)/tau)) * beep(t) })
	}
	sound, _ := r.oneSound(t, truth{freq: freq, tolerance: 0.01 / freq, exact: true, starts: starts, period: period})
	within(t, "the level", sound.DBFS(), dbfs, 1)
	within(t, "the period", sound.Period, period, 1e-4)
}

func TestABatsCallsAreOneFallingSound(t *testing.T) {
	const length, period = 0.004, 0.09
	call := sineAlong(hyperbolicSweep(90e3, 35e3, length), 0.25)
	r, starts := silence(384000, 1).hiss(quietSD, 1), evenTimes(0.05, period, 10)
	for _, start := range starts {
		r.add(start, start+length, func(t float64) float64 { return math.Pow(math.Sin(math.Pi*t/length), 2) * call(t) })
	}
	// The ends of the sweep are lost where the call fades in and out.
	r.oneSound(t, truth{low: 38e3, high: 80e3, tolerance: 0.15, starts: starts, period: period})
}

// watchTicking has three impacts in each tick, as an escapement does. They ring the same modes of the case.
func watchTicking(period, seconds float64, seed uint64) *recording {
	const tau, jitter = 0.0015, 5e-5 // seconds
	ringing := fading(tau, sumOf(sine(3900, 0.1, 0), sine(6100, 0.07, 0), sine(8800, 0.05, 0)))
	impacts := []struct{ delay, strength float64 }{{0, 0.3}, {0.003, 0.2}, {0.008, 1}}
	r, random := silence(22050, seconds).hiss(quietSD, seed), seeded(seed)
	for tick := 0.1; tick < seconds-0.1; tick += period {
		for _, impact := range impacts {
			start, strength := tick+impact.delay+jitter*random.NormFloat64(), impact.strength*(0.8+0.4*random.Float64())
			r.add(start, start+12*tau, func(t float64) float64 { return strength * ringing(t) })
		}
	}
	return r
}

func TestAWatchIsOneTickAndNoSeries(t *testing.T) {
	const period = 0.166628
	sound, _ := watchTicking(period, 30, 1).oneSound(t, truth{clicks: true, period: period})
	within(t, "the period", sound.Period, period, 20e-6*period)
}

func TestAWatchsRateIsGoodTo20PPMIn20Seconds(t *testing.T) {
	for i, period := range []float64{0.125011, 0.199973} {
		sound, _ := watchTicking(period, 20, uint64(2+i)).oneSound(t, truth{clicks: true, period: period})
		within(t, "the period", sound.Period, period, 20e-6*period)
		within(t, "the period, by its own uncertainty,", sound.Period, period, mostSDs*sound.PeriodSD)
	}
}

func TestTwoClocksAreBothFound(t *testing.T) {
	const slower, faster = 0.5, 0.2137 // seconds
	r, random := silence(16000, 12).hiss(quietSD, 1), seeded(1)
	r.clicks(random, 0.11, slower, 0.1, 800, 1800).clicks(random, 0.05, faster, 0.05, 4000, 6500)
	wantSounds(t, r.summarise(t), truth{clicks: true, period: slower}, truth{clicks: true, period: faster})
}

// tenCents is a share. It tells an A4 of 432 Hz from one of 440, which is 32 cents away.
const tenCents = 0.0058

func TestASongIsTheNotesThatWerePlayed(t *testing.T) {
	if testing.Short() {
		t.Skip("is slow under the race detector")
	}
	const a4, bars, bar, beat = 432, 15, 2.0, 0.5
	chords, scale := [][]int{{48, 55, 64}, {45, 52, 60}, {41, 48, 57}, {43, 50, 59}}, []int{67, 69, 72, 74, 76, 79}
	r, random := silence(16000, bars*bar).hiss(quietSD, 1), seeded(1)
	var notes []playedNote
	play := func(key int, start, length, amp float64) {
		note := noteAt(keyFreq(key, a4), start, length)
		r.pluck(random, guitarString, note, amp)
		notes = append(notes, note)
	}
	for i, start := range evenTimes(0, bar, bars) {
		for _, key := range chords[i%len(chords)] {
			play(key, start, bar, 0.05)
		}
	}
	for _, start := range evenTimes(0, beat, bars*bar/beat) {
		play(scale[random.IntN(len(scale))], start, beat, 0.07)
	}

	summary := r.summarise(t)
	for i, sound := range summary.Sounds {
		if !slices.ContainsFunc(notes, func(n playedNote) bool { return n.truth(tenCents).isMetBy(sound, summary) }) {
			t.Errorf("sound %d, at %.2f Hz, was not played", i+1, sound.Freq)
		}
		if halfSemitone := math.Exp2(1.0 / 24); sound.High > sound.Low*halfSemitone {
			t.Errorf("sound %d glides between %.2f and %.2f Hz", i+1, sound.Low, sound.High)
		}
	}
	// Many notes share most of their partials with others that begin with them, and are then heard as part of those.
	missed := slices.DeleteFunc(slices.Clone(notes), func(n playedNote) bool { return n.truth(tenCents).indexIn(summary) >= 0 })
	if len(missed) > len(notes)/3 {
		t.Errorf("%d of %d notes are missed: %.5g", len(missed), len(notes), missed)
	}
}

// C3, G3 and E4 are close to partials 2, 3 and 5 of C2.
func TestAChordIsItsNotesAndNoRootBelowThem(t *testing.T) {
	r, random := silence(16000, 3).hiss(quietSD, 1), seeded(1)
	var truths []truth
	for _, key := range []int{48, 55, 64} {
		note := noteAt(keyFreq(key, 440), 0.3, 2)
		r.pluck(random, guitarString, note, 0.05)
		truths = append(truths, note.truth(tenCents))
	}
	wantSounds(t, r.summarise(t), truths...)
}

func TestDialledKeysAreASoundEach(t *testing.T) {
	const row, on = 697, 0.1 // Hz, which the keys 1, 2 and 3 share; seconds
	keys := []struct {
		column float64 // Hz
		starts []float64
	}{{1209, []float64{0.2, 0.95}}, {1336, []float64{0.45}}, {1477, []float64{0.7}}}
	r := silence(8000, 1.3).hiss(quietSD, 1)
	var truths []truth
	for _, key := range keys {
		for _, start := range key.starts {
			r.add(start, start+on, gated(on, 0.002, sumOf(sine(row, 0.2, 0), sine(key.column, 0.25, 0))))
		}
		truths = append(truths, truth{modes: []float64{row, key.column}, tolerance: 0.002, starts: key.starts})
	}
	wantSounds(t, r.summarise(t), truths...)
}

// longRecording is noise for 1.5 million samples, which the search takes in several blocks.
func longRecording() *recording {
	const rate, samples = 8000, 1.5e6
	return silence(rate, samples/rate).hiss(0.003, 1)
}

// wantOnce requires a sound to have no break.
func wantOnce(t *testing.T, sound track.Sound) {
	t.Helper()
	if len(sound.Times) != 1 {
		t.Errorf("it sounds %d times, want once", len(sound.Times))
	}
}

func TestALongHumIsOneSound(t *testing.T) {
	t.Parallel()
	const freq, partials = 50.02, 5
	r := longRecording().add(0, forever, harmonics(partials, steadyAt(freq)))
	sound, tones := r.oneSound(t, truth{freq: freq, tolerance: 1e-5, exact: true, during: r.whole()})
	wantOnce(t, sound)
	if len(tones) != partials {
		t.Errorf("it has %d tones, want %d", len(tones), partials)
	}
}

func TestALongSirenIsOneSound(t *testing.T) {
	t.Parallel()
	const low, high, period = 600, 1100, 4.3
	r := longRecording()
	r.add(0, forever, harmonics(3, r.cyclesOf(wail(low, high, period))))
	sound, _ := r.oneSound(t, truth{low: low, high: high, tolerance: 0.05, during: r.whole()})
	wantOnce(t, sound)
}

func TestALongRunOfBeepsIsOneSound(t *testing.T) {
	t.Parallel()
	const freq, on, period = 1873.4, 0.6, 0.937 // more on than off, so that blocks are likely to end inside a beep
	r := longRecording()
	starts := evenTimes(0.3, period, int(r.seconds()/period)-1)
	for _, start := range starts {
		r.add(start, start+on, gated(on, 0.003, sine(freq, 0.1, 0)))
	}
	r.oneSound(t, truth{freq: freq, tolerance: 1e-4, exact: true, starts: starts, period: period})
}

func TestEveryNoteOfALongPieceIsFound(t *testing.T) {
	t.Parallel()
	const (
		count, step, length = 200, 0.4, 0.35
		lowestKey, keys     = 52, 25
	)
	r, random := silence(8000, count*step+1).hiss(quietSD, 1), seeded(1)
	var truths []truth
	place := 0
	for _, start := range evenTimes(0.5, step, count) {
		place = (place + 1 + random.IntN(keys-1)) % keys // any but the same again
		note := noteAt(keyFreq(lowestKey+place, 440), start, length)
		r.pluck(random, pluckedString{partials: 5, tau: 0.5}, note, 0.1*gainOf(-10*random.Float64()))
		truths = append(truths, note.truth(tenCents))
	}
	wantSounds(t, r.summarise(t), truths...)
}

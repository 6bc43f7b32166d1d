package track_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"finetone/dsp/track"
)

// scene is a random recording whose contents are known: noise, and sounds that anyone would
// see in its spectrogram.
type scene struct {
	*recording
	random *rand.Rand

	noise       func(freq float64) float64 // the sd of the white noise that is as dense as the background there
	bottom, top float64                    // Hz; the band in which sounds are put
	truths      []truth
}

// sceneKind is a background, and what is added to it.
type sceneKind struct {
	name       string
	background func(*rand.Rand) *scene
	sounds     []func(*scene)
}

func kindOf(name string, background func(*rand.Rand) *scene, sounds ...func(*scene)) sceneKind {
	return sceneKind{name, background, sounds}
}

var sceneKinds = []sceneKind{
	kindOf("an empty room", roomScene),
	kindOf("hum", roomScene, (*scene).hum),
	kindOf("whine", roomScene, (*scene).whine),
	kindOf("motor", roomScene, (*scene).motor),
	kindOf("siren", roomScene, (*scene).siren),
	kindOf("beeps", roomScene, (*scene).beeps),
	kindOf("knocks", roomScene, (*scene).knocks),
	kindOf("plucked melody", roomScene, (*scene).pluckedMelody),
	kindOf("sung melody", roomScene, (*scene).sungMelody),
	kindOf("bell", roomScene, (*scene).bell),
	kindOf("chirps", roomScene, (*scene).chirps),
	kindOf("ticks", roomScene, (*scene).ticks),
	kindOf("resonance", roomScene, (*scene).resonance),
	kindOf("beeps over hum", roomScene, (*scene).beeps, (*scene).hum),
	kindOf("ticks over a whine", roomScene, (*scene).ticks, (*scene).whine),
	kindOf("an empty capture", captureScene),
	kindOf("ring-down", captureScene, (*scene).ringDown),
	kindOf("gait", captureScene, (*scene).gait),
	kindOf("pulses", captureScene, (*scene).pulses),
	kindOf("slow cycle", captureScene, (*scene).slowCycle),
}

// build makes the kind's scene for a seed. It depends on the kind's name, and not on the other kinds.
func (k sceneKind) build(seed uint64) *scene {
	var stream uint64
	for _, letter := range k.name {
		stream = 31*stream + uint64(letter)
	}
	s := k.background(rand.New(rand.NewPCG(seed, stream)))
	for _, add := range k.sounds {
		add(s)
	}
	const peak = 0.5 // of full scale, which keeps the faintest sounds far over the default threshold
	gain := peak / max(slices.Max(s.samples), -slices.Min(s.samples))
	for i := range s.samples {
		s.samples[i] *= gain
	}
	return s
}

// The backgrounds.

// roomScene is some seconds of noise from white to brown, which may have steep edges and may swell.
func roomScene(random *rand.Rand) *scene {
	const (
		topOrder, bassOrder = 30, 8 // of the edges: a codec's, and a microphone's
		stopBand            = 1e-4  // what is left beyond them
		swellDB             = 3     // RMS
	)
	s := &scene{random: random}
	s.recording = silence(oneOf(s, 8000.0, 16000, 22050), oneOf(s, 5.0, 6, 7, 8))
	corner, slope := s.logUniform(20, 300), s.uniform(0, 1)
	topEdge, bassEdge := oneOf(s, s.rate, s.logUniform(3000, 0.45*s.rate)), oneOf(s, 1, 1, s.logUniform(60, 250))
	s.bottom, s.top = max(1.3*bassEdge, 45), min(0.85*topEdge, 0.42*s.rate)
	s.noise = func(freq float64) float64 {
		tilt := math.Pow(math.Hypot(1, freq/corner), -slope)
		edges := lowPassGain(freq/topEdge, topOrder) * lowPassGain(bassEdge/freq, bassOrder)
		return tilt * (edges + stopBand)
	}
	s.shapedNoise(random, s.noise)
	if s.oneIn(3) {
		swell := s.wander(4)
		for i := range s.samples {
			s.samples[i] *= gainOf(swellDB * swell(float64(i)/s.rate))
		}
	}
	return s
}

// captureScene is a few thousand samples of an instrument, at any rate, in noise that is white or red.
func captureScene(random *rand.Rand) *scene {
	s := &scene{random: random}
	rate := oneOf(s, 1.0, 2, 5) * math.Pow10(1+random.IntN(8))
	s.recording = &recording{rate, make([]float64, oneOf(s, 1000, 2500, 4000, 8000))}
	s.top = 0.45 * rate
	pole := oneOf(s, 0, s.uniform(0.5, 0.9))
	s.noise = func(freq float64) float64 {
		return 1 / math.Sqrt(1-2*pole*math.Cos(2*math.Pi*freq/rate)+pole*pole)
	}
	s.shapedNoise(random, s.noise)
	return s
}

// Sounds in a room.

// hum is a steady series, which may lack its second partial.
func (s *scene) hum() {
	freq := s.logUniform(s.bottom, 400)
	numbers := oneOf(s, []int{1, 2, 3, 4, 5}, []int{1, 3, 5, 7}, []int{1, 2, 3, 5, 8, 9})
	s.add(0, forever, s.series(numbers, level{s.uniform(30, 55), 1}, freq, steadyAt(freq)))
	s.expect(truth{freq: freq, tolerance: 0.001, exact: true, during: s.whole()})
}

func (s *scene) whine() {
	freq := s.logUniform(900, s.top)
	s.add(0, forever, sine(freq, s.amp(freq, level{s.uniform(20, 55), 1}), s.phase()))
	s.expect(truth{freq: freq, tolerance: 0.001, exact: true, during: s.whole()})
}

// motor is a series whose speed wanders by up to about 1 %.
func (s *scene) motor() {
	freq, unsteadiness, wander := s.logUniform(s.bottom, 400), s.logUniform(0.001, 0.012), s.wander(2+s.random.IntN(8))
	cycles := s.cyclesOf(func(t float64) float64 { return freq * (1 + unsteadiness*wander(t)) })
	s.add(0, forever, s.series(oneTo(4+s.random.IntN(8)), level{s.uniform(30, 45), 0.15}, freq, cycles))
	s.expect(truth{freq: freq, tolerance: 0.005, during: s.whole()})
}

// siren wails up and down, or rises once from one held pitch to another.
func (s *scene) siren() {
	low := s.logUniform(max(s.bottom, 120), 1000)
	high := low * s.uniform(1.3, 2)
	path := wail(low, high, s.uniform(1.5, 5))
	if s.oneIn(2) {
		path = func(t float64) float64 { return low + (high-low)*clampToUnit(2*t/s.seconds()-0.5) }
	}
	partials := oneTo(min(1+s.random.IntN(4), int(s.top/high)))
	s.addInRoom(0.2, s.blank().add(0, forever, s.series(partials, level{s.uniform(33, 45), 0.04}, (low+high)/2, s.cyclesOf(path))))
	s.expect(truth{low: low, high: high, tolerance: 0.05, during: s.whole()})
}

// beeps come from an oscillator that is gated, or that starts afresh for each.
func (s *scene) beeps() {
	freq, on, off := s.logUniform(400, min(s.top, 4500)), s.logUniform(0.04, 0.5), s.logUniform(0.06, 0.5)
	amp, keepsPhase := s.amp(freq, level{s.uniform(32, 55), on}), s.oneIn(2)
	starts, dry := s.regularStarts(on+off), s.blank()
	for _, start := range starts {
		phase := s.phase()
		if keepsPhase {
			phase = 2 * math.Pi * freq * math.Floor(start*s.rate) / s.rate
		}
		dry.add(start, start+on, gated(on, 0.003, sine(freq, amp, phase)))
	}
	s.addInRoom(min(0.5, 2*off), dry)
	s.expect(truth{freq: freq, tolerance: 0.003, exact: true, starts: starts, period: on + off})
}

// knocks are one low-Q mode, struck a few times at uneven steps.
func (s *scene) knocks() {
	freq, q := s.logUniform(s.bottom, 1500), s.logUniform(5, 40)
	tau := min(q/(math.Pi*freq), 0.12)
	amp := s.amp(freq, level{s.uniform(35, 50), tau / 2})
	starts := make([]float64, 1+s.random.IntN(5))
	for i := range starts {
		starts[i] = (float64(i) + s.uniform(0.15, 0.4)) * s.seconds() / float64(len(starts))
		s.add(starts[i], starts[i]+12*tau, fading(tau, sine(freq, amp*s.uniform(0.6, 1), 0)))
	}
	s.expect(truth{freq: freq, tolerance: 0.02, exact: true, starts: starts})
}

// playedNote is a pitch in Hz, and when it is held.
type playedNote struct {
	freq float64
	track.Span
}

// tune is notes that fill the scene, each a few semitones from the last. It expects each of them.
func (s *scene) tune() (notes []playedNote) {
	const margin, reach = 0.3, 7 // seconds at each end; semitones from the first note
	a4, first := s.uniform(432, 446), s.logUniform(max(1.6*s.bottom, 110), 520)
	home := int(math.Round(keyA4 + 12*math.Log2(first/a4)))
	for key, start := home, margin; ; {
		end := start + s.uniform(0.25, 0.9)
		if end > s.seconds()-margin {
			return notes
		}
		note := playedNote{keyFreq(key, a4), track.Span{Start: start, End: end}}
		notes = append(notes, note)
		s.expect(note.truth(0.017))
		step := oneOf(s, -5, -3, -2, -1, 1, 2, 3, 4)
		if key+step < home-reach || key+step > home+reach {
			step = -step
		}
		key, start = key+step, end
	}
}

// pluckedMelody has notes that ring on into the next.
func (s *scene) pluckedMelody() {
	loudness, partials, dry := level{s.uniform(36, 50), 0.1}, oneTo(3+s.random.IntN(6)), s.blank()
	for _, note := range s.tune() {
		length := note.End - note.Start + s.uniform(0.02, 0.25)
		for _, p := range s.partials(partials, loudness, note.freq) {
			tau := 1 / (1 + 0.3*p.number)
			dry.add(note.Start, note.Start+length, gated(length, 0.004, fading(tau, sine(p.number*note.freq, p.amp, p.phase))))
		}
	}
	s.addInRoom(0.3, dry)
}

// sungMelody slides from each note to the next, with vibrato.
func (s *scene) sungMelody() {
	const slide, vibratoRate = 0.07, 5.6 // seconds, Hz
	notes, vibrato := s.tune(), sine(vibratoRate, s.uniform(0, 0.02), 0)
	start, end := notes[0].Start, notes[len(notes)-1].End
	cycles := s.cyclesOf(func(t float64) float64 {
		freq := notes[0].freq
		for i, note := range notes[1:] {
			if progress := clampToUnit((start+t-note.Start)/slide + 0.5); progress > 0 {
				freq *= math.Pow(note.freq/notes[i].freq, (1-math.Cos(math.Pi*progress))/2)
			}
		}
		return freq * (1 + vibrato(t))
	})
	highest := notes[0].freq
	for _, note := range notes {
		highest = max(highest, note.freq)
	}
	partials := oneTo(min(3+s.random.IntN(6), int(s.top/highest)))
	voice := s.series(partials, level{s.uniform(36, 50), 0.05}, notes[0].freq, cycles)
	s.addInRoom(0.3, s.blank().add(start, end, gated(end-start, 0.03, voice)))
}

// bell is modes that begin together and are no series. The higher fade sooner.
func (s *scene) bell() {
	bar, bowl, drumhead := []float64{1, 2.756, 5.404, 8.933}, []float64{1, 2.83, 5.42, 8.77}, []float64{1, 1.593, 2.295, 3.598}
	lowest, start := s.logUniform(max(s.bottom, 150), s.top/6), s.uniform(0.2, 1.5)
	snr, tau, dry := s.uniform(45, 60), s.logUniform(0.3, 2), s.blank()
	var modes []float64
	for i, ratio := range oneOf(s, bar, bowl, drumhead) {
		if freq := lowest * ratio * s.uniform(0.995, 1.005); freq < s.top {
			amp := s.amp(freq, level{snr - s.uniform(0, partialsRangeDB), 0.2})
			dry.add(start, forever, fading(tau/(1+float64(i)/2), sine(freq, amp, 0)))
			modes = append(modes, freq)
		}
	}
	s.addInRoom(0.3, dry)
	s.expect(truth{modes: modes, tolerance: 0.002, starts: []float64{start}})
}

// chirps are a bird's falling calls.
func (s *scene) chirps() {
	low, length := s.rate*s.uniform(0.05, 0.12), s.logUniform(0.04, 0.15)
	high, period := min(low*s.uniform(1.4, 2.5), s.top), length*s.uniform(4, 7)
	low = min(low, high/1.4)
	amp, cycles := s.amp(low, level{s.uniform(42, 55), length}), oneOf(s, linearSweep, hyperbolicSweep)(high, low, length)
	starts := s.regularStarts(period)
	for _, start := range starts {
		s.add(start, start+length, gated(length, length/15, sineAlong(cycles, amp*s.uniform(0.6, 1))))
	}
	s.expect(truth{low: low, high: high, tolerance: 0.15, starts: starts, period: period})
}

// ticks are a clock's, or a worn bearing's.
func (s *scene) ticks() {
	period, low, high := s.logUniform(0.012, 1), 0.35*s.top, 0.9*s.top
	sd := s.noise((low+high)/2) * s.logUniform(20, 70)
	s.clicks(s.random, s.uniform(0, period), period, sd, low, high)
	s.expect(truth{clicks: true, period: period})
}

// resonance is noise through a pipe or a panel.
func (s *scene) resonance() {
	centre, q := s.logUniform(max(2*s.bottom, 150), s.top/2), s.logUniform(6, 40)
	height := s.noise(centre) * gainOf(s.uniform(18, 32))
	s.shapedNoise(s.random, func(freq float64) float64 { return height / math.Hypot(1, q*(freq/centre-centre/freq)) })
	s.expect(truth{freq: centre, tolerance: 0.5 / q, resonance: true, during: s.whole()})
}

// Sounds in a capture.

// ringDown rings from the first sample or from later, about zero or about the level that it steps to.
func (s *scene) ringDown() {
	freq, q := s.logUniform(6, 150)/s.seconds(), s.logUniform(2, 25)
	start := oneOf(s, 0, s.uniform(0.05, 0.5)) * s.seconds()
	tau := min(q/(math.Pi*freq), (s.seconds()-start)/2)
	amp := s.amp(freq, level{s.uniform(38, 55), tau / 2})
	ringing, step := fading(tau, sine(freq, amp, math.Pi/2)), oneOf(s, 0, amp)
	s.add(start, forever, func(t float64) float64 { return ringing(t) - step })
	s.expect(truth{freq: freq, tolerance: 0.03})
}

// gait is a few dozen steps or heartbeats, uneven in time and in strength.
func (s *scene) gait() {
	freq, unsteadiness := s.logUniform(12, 60)/s.seconds(), s.uniform(0.005, 0.025)
	pace, strength := s.wander(3), s.wander(5)
	cycles := s.cyclesOf(func(t float64) float64 { return freq * (1 + unsteadiness*pace(t)) })
	steps := s.series(oneTo(2+s.random.IntN(4)), level{s.uniform(30, 42), s.seconds() / 3}, freq, cycles)
	s.add(0, forever, func(t float64) float64 { return steps(t) * (1 + 0.15*strength(t)) })
	s.expect(truth{freq: freq, tolerance: 0.02})
}

// pulses are a rectangular wave, summed from its partials so that none is aliased.
func (s *scene) pulses() {
	freq, duty, delay := s.logUniform(2.5, 60)/s.seconds(), s.uniform(0.08, 0.5), s.uniform(0, s.seconds())
	amp := s.amp(freq, level{s.uniform(45, 65), s.seconds()})
	for n := 1.0; n*freq < s.top; n++ {
		sinc, taper := math.Sin(math.Pi*n*duty)/(math.Pi*n*duty), (1+math.Cos(math.Pi*n*freq/s.top))/2
		s.add(0, forever, sine(n*freq, amp*sinc*taper, math.Pi/2-2*math.Pi*n*freq*delay))
	}
	s.expect(truth{freq: freq, tolerance: 0.01})
}

// slowCycle is tides or seasons in weather.
func (s *scene) slowCycle() {
	freq := s.logUniform(4, 40) / s.seconds()
	s.add(0, forever, sine(freq, s.amp(freq, level{s.uniform(24, 40), s.seconds()}), s.phase()))
	s.expect(truth{freq: freq, tolerance: 0.03, exact: true})
}

// What the sounds are made of.

func (s *scene) expect(sound truth) { s.truths = append(s.truths, sound) }

// level is how far a tone's line stands over the noise in the transform of a frame.
type level struct {
	snr   float64 // dB
	frame float64 // seconds
}

// amp is that of a tone at a level. Of N samples, its line has the power (amp·N/2)², and the noise's sd²·N.
func (s *scene) amp(freq float64, l level) float64 {
	return 2 * s.noise(freq) * gainOf(l.snr) / math.Sqrt(l.frame*s.rate)
}

type scenePartial struct{ number, amp, phase float64 }

// partialsRangeDB is how far a sound's partials may lie under its level.
const partialsRangeDB = 12

// partials gives a random amplitude and phase to each of the numbers that lies in the band.
// The one that stands highest over the noise is at the level.
func (s *scene) partials(numbers []int, l level, freq float64) (partials []scenePartial) {
	var drops []float64
	for _, number := range numbers {
		if float64(number)*freq < s.top {
			drops = append(drops, s.uniform(0, partialsRangeDB))
		}
	}
	for i, drop := range drops {
		number := float64(numbers[i])
		partials = append(partials, scenePartial{number, s.amp(number*freq, l) * gainOf(slices.Min(drops)-drop), s.phase()})
	}
	return partials
}

// series is partials of a fundamental near freq, whose phase is given in cycles.
func (s *scene) series(numbers []int, l level, freq float64, cycles func(float64) float64) func(float64) float64 {
	partials := s.partials(numbers, l, freq)
	return func(t float64) (sum float64) {
		angle := 2 * math.Pi * cycles(t)
		for _, p := range partials {
			sum += p.amp * math.Sin(p.number*angle+p.phase)
		}
		return sum
	}
}

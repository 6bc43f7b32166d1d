// Package search says what is in a block of samples, by explaining them.
//
// What never changes is subtracted first. Then the loudest thing that is not yet explained is given
// the account that gains most, and is added to what is known; and so on. What is left is searched for
// clicks and for faint lines. Gains are in nats: the logarithm of a power over that of the local noise,
// summed over what an account explains, less what it pays for its parameters.
package search

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"finetone/dsp/internal/vector"
)

// The prices, in nats.
const (
	// seedHeight is how far over the noise a cell must stand to be worth a look.
	seedHeight = 3.6

	// frameCost is what a path pays in each frame. It is what one earns that climbs about in noise.
	frameCost = 2.7

	// EventCost is what any event pays.
	EventCost = 4.0

	// margin is how far over what is known a cell may be and count as explained: 2.5 times in amplitude.
	margin = 1.83
)

// How a listener parts things. Times are in units of a block's Pace.
const (
	// Together is within how long two onsets are heard as one.
	Together = 0.04

	// NoteTime is how long a pitch must be held to be a note. Anything shorter is brief.
	NoteTime = 0.15

	// NoteStep is the share by which a pitch must change to be another note: half a semitone.
	NoteStep = 0.03

	// Gap is the factor by which an amplitude must fall and rise again to part two events.
	Gap = 4.5

	// fewCycles is how many cycles it takes to tell one pitch from the next.
	fewCycles = 12
)

// Block is samples to be explained.
type Block struct {
	Samples []float64
	Rate    float64 // Hz
	Start   float64 // seconds
	Whole   bool    // it is the whole recording
	Shifted bool    // its frequencies are offsets from a carrier, so that none is another's harmonic
}

// Pace is the seconds by which events are called brief or lasting: one, or all of a shorter block.
func (b *Block) Pace() float64 { return min(1, b.seconds()) }

func (b *Block) seconds() float64 { return float64(len(b.Samples)) / b.Rate }

func (b *Block) end() float64 { return b.Start + b.seconds() }

// energy is the squared amplitude of a sine of the samples' power, summed over their seconds.
func (b *Block) energy() float64 { return 2 * vector.Dot(b.Samples, b.Samples) / b.Rate }

// Found is what a block holds.
type Found struct {
	Events []Event
	Trains []Train
	Rest   Noise
}

// Searcher explains blocks in two steps, of which each keeps its memory from block to block. One goroutine may
// take the first step while another takes the second. Its zero value is ready.
type Searcher struct {
	first, second workshop
	spectrograms  []*spectrogram
}

// workshop is the memory of one step.
type workshop struct {
	lenses lenses
	long   longSpectrum
}

// Rest is a block from which what never changes has been subtracted.
type Rest struct {
	Block
	steady  []Event
	whole   float64 // the energy that it had
	quiet   float64 // the variance under which all is silence
	longest float64 // seconds, of the longest window worth using
}

// scene is a block while it is searched.
type scene struct {
	Rest
	*workshop
	scales []*spectrogram
	exact  int // how many samples the fit estimator has been given
}

// An account tries to explain a seed. It returns nil if it has nothing to offer.
type account func(*scene, seed) *Event

var accounts = []account{(*scene).ridge, (*scene).resonance, (*scene).ringDown}

const (
	// FewestSamples is the least that a block must hold.
	FewestSamples = 16

	// The arithmetic is good to the first share of a block's power. Frames show the second share of
	// what is left of it once steady tones are out: their side lobes hide the rest.
	precision, depth = 1e-14, 1e-7

	// leastShare is the least share of a block's energy that a seed may have.
	leastShare = 1e-5

	// lostShare is the share of something's power under which another lasting tone is lost beside it.
	lostShare = 1e-4

	// The work is bounded in step with the length: by the seconds, and at low rates by the samples.
	triesPerSecond, samplesPerTry, fewestTries = 25, 256, 200

	// mostMisses is how many seeds in a row may go unexplained in a window shorter than a moment. It
	// shows clicks then, which have a cheaper account.
	mostMisses = 32
)

// Subtract is the first step. It overwrites the block's samples.
func (s *Searcher) Subtract(b Block) Rest {
	mean := 0.0
	for _, x := range b.Samples {
		mean += x
	}
	mean /= float64(len(b.Samples))
	for i := range b.Samples {
		b.Samples[i] -= mean
	}
	variance := b.energy() / b.seconds() / 2
	if len(b.Samples) < FewestSamples || !(variance > precision*precision*mean*mean) || math.IsInf(variance, 0) {
		return Rest{}
	}
	sc := &scene{Rest: Rest{Block: b, whole: b.energy(), quiet: precision * variance, longest: b.seconds()}, workshop: &s.first}
	sc.steady = append(sc.takeWave(), sc.takeSteady()...)
	sc.quiet += depth * (b.energy()/b.seconds()/2 + depth*variance)
	return sc.Rest
}

// Explain is the second step.
func (s *Searcher) Explain(r Rest) (found Found) {
	if r.Samples == nil {
		return found
	}
	sc := &scene{Rest: r, workshop: &s.second}
	sc.long.sums, sc.long.refused = nil, nil
	s.spectrograms = sc.look(s.spectrograms)
	found.Events = slices.Concat(r.steady, sc.pursue(), sc.faintLines())
	found.Rest = sc.noise()
	found.Trains = sc.clicks(found.Events)
	for i := range found.Events {
		found.Events[i].footprint = footprint{}
	}
	return found
}

// pursue explains the seed with most energy, again and again.
func (sc *scene) pursue() (events []Event) {
	var seeds []*seed
	for _, s := range sc.scales {
		for i := range s.seeds {
			seeds = append(seeds, &s.seeds[i])
		}
	}
	slices.SortFunc(seeds, func(a, b *seed) int { return cmp.Compare(b.energy, a.energy) })
	tries := max(int(min(triesPerSecond*sc.seconds(), float64(len(sc.Samples))/samplesPerTry)), fewestTries)
	misses := map[*spectrogram]int{}
	for _, at := range seeds {
		if at.tried || misses[at.scale] == mostMisses || at.scale.isExplained(at.frame, at.bin) {
			continue
		}
		var best *Event
		for _, explain := range accounts {
			if e := explain(sc, *at); e != nil && e.Gain > EventCost && (best == nil || e.Gain > best.Gain) {
				best = e
			}
		}
		if best != nil {
			sc.measure(best)
			sc.learn(best.footprint)
			events, misses[at.scale] = append(events, *best), 0
		} else {
			sc.giveUp(*at)
			if at.scale.frame < Together*sc.Pace() {
				misses[at.scale]++
			}
		}
		if tries--; tries == 0 {
			break
		}
	}
	return events
}

// eachOf runs a function on some spectrograms at once. A panic in one is passed on to the caller.
func eachOf(scales []*spectrogram, do func(*spectrogram)) {
	var working sync.WaitGroup
	failures := make([]any, len(scales))
	for i, s := range scales {
		working.Go(func() {
			defer func() { failures[i] = recover() }()
			do(s)
		})
	}
	working.Wait()
	if failure := cmp.Or(failures...); failure != nil {
		panic(failure)
	}
}

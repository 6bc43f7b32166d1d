package track

import (
	"math"
	"slices"

	"finetone/dsp/internal/search"
	"finetone/dsp/internal/vector"
)

// slowBand is the stream at a small part of its rate, for what has too few cycles in one block.
type slowBand struct {
	band
	waiting []float64 // of the stream, from where the filter next starts
}

const (
	slowFactor = 512
	slowReach  = 4 // how many of the slow band's samples the filter spans

	// slowCycles is the number in a usual block under which a tone is the slow band's.
	slowCycles = 24
)

// slowFilter is a box of slowFactor samples convolved with itself four times. All that would
// alias onto the tones that are looked for is 120 dB down.
var slowFilter = func() []float64 {
	taps := make([]float64, slowReach*slowFactor)
	taps[0] = 1
	for range slowReach {
		before, sum := slices.Clone(taps), 0.0
		for i, tap := range before {
			if sum += tap; i >= slowFactor {
				sum -= before[i-slowFactor]
			}
			taps[i] = sum / slowFactor
		}
	}
	return taps
}()

func newSlowBand(rate, from float64) *slowBand {
	const delay = slowReach * (slowFactor - 1) / 2.0
	return &slowBand{band: band{rate: rate / slowFactor, from: from + delay/rate}}
}

func (b *slowBand) add(samples []float64) {
	for part := range slices.Chunk(samples, blockOverlap) {
		b.waiting = append(b.waiting, part...)
		next := 0
		for ; next+len(slowFilter) <= len(b.waiting); next += slowFactor {
			b.samples = append(b.samples, vector.Dot(slowFilter, b.waiting[next:]))
		}
		b.waiting = b.waiting[:copy(b.waiting, b.waiting[next:])]
	}
}

// skip holds its last value for so many samples of the stream.
func (b *slowBand) skip(count int) {
	if n := len(b.samples); n > 0 {
		b.add(slices.Repeat(b.samples[n-1:], count))
	}
}

func (f *Finder) onlySlow(found search.Found) search.Found {
	highest := slowCycles * f.settings.Rate / usualBlock
	return search.Found{Events: slices.DeleteFunc(found.Events, func(e search.Event) bool { return e.Freq > highest })}
}

// withSlow adds the slow band's sounds. What the blocks made of their tones is left out.
func withSlow(sounds, slow []heard) []heard {
	for _, s := range slow {
		sounds = slices.DeleteFunc(sounds, func(h heard) bool {
			return slices.ContainsFunc(s.repeats[0].tones, func(t Tone) bool { return math.Abs(h.Freq/t.Freq-1) < 2*search.NoteStep })
		})
	}
	return append(sounds, slow...)
}

package track

import (
	"math"
	"slices"
	"sync"

	"finetone/dsp"
	"finetone/dsp/internal/search"
	"finetone/dsp/internal/vector"
)

// Finder finds each sound in a stream of samples, and measures it over its whole time.
// It reads the stream once, in blocks, so its memory is bounded.
type Finder struct {
	// Shifted says that the frequencies are offsets from a carrier, so that no tone is another's
	// harmonic. It is set before the first samples are added.
	Shifted bool

	settings dsp.Settings
	searcher *search.Searcher
	whole    *band
	slow     *slowBand

	copies     [2][]float64 // of the blocks in each step
	explaining sync.WaitGroup
	failure    any // what that panicked with

	count, sum, squares float64
	offset              float64 // the first sample, about which the sums are taken
	unit                float64 // a power of two near the first samples' size, by which all are divided
}

// band is the stream at one rate.
type band struct {
	rate, from float64   // Hz; the time of its sample 0
	samples    []float64 // the last block that was searched, and all since
	first      int64     // the number of samples[0]
	own        int64     // of the first sample that no block has had as its own
	afterLoss  bool
	blocks     int
	gathered   gathering
}

const (
	// A recording of up to longestBlock samples is searched whole, and a longer one in blocks that overlap.
	longestBlock, usualBlock, blockOverlap = 1 << 19, 1 << 18, 1 << 14
)

// NewFinder returns a Finder for a recording that is read from the time from, in seconds. Of
// the settings it uses the Rate, and the Threshold and the range of the tones to report.
func NewFinder(s dsp.Settings, from float64) *Finder {
	return &Finder{settings: s, searcher: &search.Searcher{}, whole: &band{rate: s.Rate, from: from}, slow: newSlowBand(s.Rate, from)}
}

// Add takes the next samples.
func (f *Finder) Add(samples []float64) {
	b := f.whole
	for len(samples) > 0 {
		for b.room() <= 0 {
			f.advance(b)
		}
		n := min(len(samples), b.room())
		b.samples, samples = f.appendScaled(b.samples, samples[:n]), samples[n:]
	}
}

// appendScaled keeps powers and their products within range, whatever the samples' unit.
func (f *Finder) appendScaled(dst, samples []float64) []float64 {
	if f.count == 0 {
		f.offset = samples[0]
	}
	if f.unit == 0 {
		const safe = 64 // binary digits
		if largest := max(slices.Max(samples), -slices.Min(samples)); largest > 0 {
			f.unit = math.Ldexp(1, math.Ilogb(largest)/safe*safe)
		}
	}
	if len(dst)+len(samples) > max(cap(dst), blockOverlap) { // growing by steps would leave as much garbage
		dst = slices.Grow(dst, longestBlock-len(dst))
	}
	from, factor := len(dst), 1/f.scale()
	dst = append(dst, samples...)
	added, sum := dst[from:], 0.0
	for i, x := range added {
		added[i] = (x - f.offset) * factor
		sum += added[i]
	}
	f.count, f.sum, f.squares = f.count+float64(len(added)), f.sum+sum, f.squares+vector.Dot(added, added)
	if f.slow.add(added); f.slow.room() <= 0 {
		f.advance(&f.slow.band)
	}
	return dst
}

func (f *Finder) scale() float64 {
	if f.unit == 0 {
		return 1
	}
	return f.unit
}

// AddBroken takes samples that are no record of the sound, or with none, notes that some were
// lost here. Tones carry on across them.
func (f *Finder) AddBroken(samples []float64) {
	b := f.whole
	b.gathered = f.withRest(b)
	b.first += int64(len(b.samples) + len(samples))
	b.samples, b.own, b.afterLoss, b.blocks = b.samples[:0], b.first, true, b.blocks+1
	f.slow.skip(len(samples))
}

// advance begins the search of a usual block, and lets go of the samples before it. The
// second step goes on while more are added.
func (f *Finder) advance(b *band) {
	from := max(int(b.own-b.first)-blockOverlap/2, 0)
	own := b.first + int64(from) + usualBlock - blockOverlap/2
	b.blocks++
	explain := f.subtract(b, from, from+usualBlock, own)
	f.wait()
	f.explaining.Go(func() {
		defer func() { f.failure = recover() }()
		b.gathered = explain()
	})
	b.samples = b.samples[:copy(b.samples, b.samples[from:])]
	b.first, b.own, b.afterLoss = b.first+int64(from), own, false
}

// room is how many more samples it takes before a block is searched.
func (b *band) room() int {
	if b.own == b.first {
		return longestBlock - len(b.samples)
	}
	return int(b.own-b.first) - blockOverlap/2 + usualBlock - len(b.samples)
}

// wait lets the second step end. A panic in it is passed on, for the caller to handle.
func (f *Finder) wait() {
	if f.explaining.Wait(); f.failure != nil {
		panic(f.failure)
	}
}

// subtract takes the first step on a copy of some of a band's samples, of which those before a number are the
// block's own. It returns the second step, which gives what the band has then gathered.
func (f *Finder) subtract(b *band, from, to int, own int64) func() gathering {
	f.copies[0], f.copies[1] = append(f.copies[1][:0], b.samples[from:to]...), f.copies[0]
	block := search.Block{Samples: f.copies[0], Rate: b.rate, Start: b.time(b.first + int64(from)), Whole: b.blocks == 0, Shifted: f.Shifted}
	rest, share := f.searcher.Subtract(block), share{Span{b.time(b.own), b.time(own)}, b.afterLoss}
	return func() gathering {
		g, found := b.gathered, f.searcher.Explain(rest)
		g.listener = listener{max(g.pace, block.Pace()), block.Shifted}
		if b != f.whole {
			found = f.onlySlow(found)
		}
		return g.add(found, share)
	}
}

// withRest is what a band has gathered once all its samples are searched. It leaves the band as it was.
func (f *Finder) withRest(b *band) gathering {
	from := 0
	if b.own > b.first { // it is of the usual length, however little of it is new
		from = max(len(b.samples)-usualBlock, 0)
	}
	explain := f.subtract(b, from, len(b.samples), b.first+int64(len(b.samples)))
	f.wait()
	return explain()
}

func (b *band) time(sample int64) float64 { return b.from + float64(sample)/b.rate }

// Summary is what the samples so far hold. More may be added afterwards.
func (f *Finder) Summary() Summary {
	seconds, energy := f.count/f.settings.Rate, (f.squares-f.sum*f.sum/max(f.count, 1))/f.settings.Rate
	whole := f.withRest(f.whole)
	sounds, others := whole.sounds(seconds, energy)
	if f.count > longestBlock && !f.Shifted {
		slow, _ := f.withRest(&f.slow.band).sounds(seconds, energy)
		sounds, _ = withoutSlight(withSlow(sounds, slow), seconds)
	}
	settings := f.settings
	settings.Threshold -= 20 * math.Log10(f.scale())
	summary := listed(sounds, others, settings)
	summary.Noise = whole.noise.beside(summary.Sounds)
	summary.Noise.Amp *= f.scale()
	if !f.Shifted {
		summary.A4 = centreOfNotes(sounds)
	}
	for i := range summary.Tones {
		summary.Tones[i].Amp *= f.scale()
	}
	for i := range summary.Sounds {
		summary.Sounds[i].Amp *= f.scale()
		summary.Sounds[i].Energy *= f.scale() * f.scale()
	}
	return summary
}

// Tones lists the tones of the [Finder.Summary], most energy first.
func (f *Finder) Tones() []Tone { return f.Summary().Tones }

// Mean is that of the samples so far.
func (f *Finder) Mean() float64 { return f.offset + f.scale()*f.sum/max(f.count, 1) }

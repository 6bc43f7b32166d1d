package track

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"

	"finetone/dsp"
	"finetone/dsp/internal/cycles"
	"finetone/dsp/internal/ridge"
)

// Finder finds each sound in a stream of samples once, and measures it over its whole time.
// It reads the stream once, in bounded memory, through frames of many sizes.
type Finder struct {
	settings dsp.Settings
	from     float64 // seconds
	bands    []*band
	working  sync.WaitGroup // the scales
	sketch   cycles.Sketch
	ridges   []*ridge.Ridge // that have ended
	points   int            // of those
}

// band is the stream at one rate, and the sizes of frame that look at it.
type band struct {
	ridge.Stream
	scales []*ridge.Scale
	fed    int // how many of the samples the scales have had
}

const (
	// longestFrame bounds memory. Faint tones are left to its average, and low ones to the slow band.
	longestFrame = 1 << 17

	// The stream is measured whenever so many samples have come.
	chunk = 1 << 17

	// shortestAverage is the least size of frame that is averaged.
	shortestAverage = 1 << 13
)

// NewFinder returns a Finder for a recording that is read from the time from, in seconds. Of
// the settings it uses the Rate, and the Threshold and the range of the tones to report.
func NewFinder(s dsp.Settings, from float64) *Finder {
	whole := &band{}
	for _, size := range frameSizes(s.Rate) {
		whole.scales = append(whole.scales, ridge.NewScale(size, size, s.Rate, from, size >= shortestAverage))
	}
	whole.scales[0].Shortest = true
	slow := &band{}
	for _, size := range [...]int{1 << 13, 1 << 15} {
		slow.scales = append(slow.scales, ridge.NewScale(size, slowLines, s.Rate/slowFactor, from+slowDelay/s.Rate, false))
	}
	return &Finder{settings: s, from: from, bands: []*band{whole, slow}}
}

// frameSizes go from a few milliseconds up. They are closest from 10 to 40 ms, where notes and
// beeps are long enough to be parted but brief enough to be missed.
func frameSizes(rate float64) (sizes []int) {
	size := min(max(1<<bits.Len(uint(min(rate/500, longestFrame))), 32), 256)
	for i := 0; size < longestFrame; i++ {
		sizes = append(sizes, size)
		size *= 4
		if i == 1 || i == 2 {
			size /= 2
		}
	}
	return append(sizes, longestFrame)
}

// Add takes the next samples.
func (f *Finder) Add(samples []float64) {
	whole := f.bands[0]
	f.sketch.Add(samples)
	for len(samples) > 0 {
		if len(whole.Samples)+len(samples) > chunk/2 { // growing by steps would leave as much garbage
			whole.Samples = slices.Grow(whole.Samples, max(0, 3*longestFrame+2*chunk-len(whole.Samples)))
		}
		n := min(len(samples), whole.fed+chunk-len(whole.Samples))
		whole.Samples, samples = append(whole.Samples, samples[:n]...), samples[n:]
		if len(whole.Samples) == whole.fed+chunk {
			f.feed()
		}
	}
}

// AddBroken takes samples that are no record of the sound, or with none, notes that some were
// lost here. Tones carry on across them.
func (f *Finder) AddBroken(samples []float64) {
	whole, slow := f.bands[0], f.bands[1]
	from := whole.First + int64(len(whole.Samples))
	whole.addBreak(from, from+int64(len(samples)))
	slow.addBreak(from/slowFactor-slowReach, (from+int64(len(samples)))/slowFactor+1)
	f.Add(samples)
}

func (b *band) addBreak(from, to int64) {
	if n := len(b.Broken); n > 0 && from <= b.Broken[n-1].To {
		b.Broken[n-1].To = to
		return
	}
	b.Broken = append(b.Broken, ridge.Break{From: from, To: to})
}

// feed gives every scale the samples that have come, each in a goroutine of its own. They work on
// while the next samples are added.
func (f *Finder) feed() {
	f.working.Wait()
	f.collect()
	f.bands[0].forget(2 * longestFrame)
	f.bands[1].forget(longestFrame / 4)
	f.bands[1].takeSlowly(f.bands[0])
	for _, b := range f.bands {
		b.fed = len(b.Samples)
		stream := ridge.Stream{Samples: b.Samples, First: b.First, Broken: slices.Clone(b.Broken)}
		for _, s := range slices.Backward(b.scales) { // the longest take longest, so they start first
			f.working.Go(func() { s.Feed(&stream) })
		}
	}
}

// forget keeps at least so many of the samples that the scales have had.
func (b *band) forget(keep int) {
	if n := b.fed - keep; n >= keep/2 {
		b.Samples, b.First = b.Samples[:copy(b.Samples, b.Samples[n:])], b.First+int64(n)
		b.Broken = slices.DeleteFunc(b.Broken, func(gap ridge.Break) bool { return gap.To < b.First })
	}
}

// The most ridges, and points of them, that are kept.
const maxRidges, maxRidgePoints = 5 * MaxTones, 80_000

// collect takes the ridges that have ended, and lets go of the least if there are too many.
func (f *Finder) collect() {
	for _, b := range f.bands {
		for _, s := range b.scales {
			for _, r := range s.Take() {
				f.ridges, f.points = append(f.ridges, r), f.points+len(r.Points)
			}
		}
	}
	if len(f.ridges) <= maxRidges && f.points <= maxRidgePoints {
		return
	}
	// A ridge that lasts counts for more, so that loud brief ones do not crowd it out.
	worth := func(r *ridge.Ridge) float64 { return r.Energy() * r.Duration() }
	slices.SortStableFunc(f.ridges, func(a, b *ridge.Ridge) int { return cmp.Compare(worth(b), worth(a)) })
	for len(f.ridges) > maxRidges*3/4 || f.points > maxRidgePoints*3/4 {
		last := len(f.ridges) - 1
		f.points -= len(f.ridges[last].Points)
		f.ridges = slices.Delete(f.ridges, last, last+1)
	}
}

// deepest is how many dB under the loudest tone others are listed when there is no threshold.
// Beyond it lies the rounding of the samples.
const deepest = 120

// Tones ends the recording, and lists its sounds, most energy first. It is called once.
func (f *Finder) Tones() []Tone {
	f.feed()
	f.working.Wait()
	var lasting []ridge.Lasting
	for _, b := range f.bands {
		for _, s := range b.scales {
			s.Finish()
			lasting = append(lasting, s.Lasting()...)
		}
	}
	f.collect()
	end := f.from + float64(f.bands[0].First+int64(len(f.bands[0].Samples)))/f.settings.Rate
	f.bands = nil
	slices.SortStableFunc(lasting, func(a, b ridge.Lasting) int { return cmp.Compare(b.Power, a.Power) })
	lasting = lasting[:min(len(lasting), MaxTones)]
	var tones []Tone
	for _, s := range reconcile(f.ridges, lasting) {
		tones = append(tones, s.tones()...)
	}
	s := f.settings
	tones = withFewCycles(tones, &f.sketch, s.Rate, f.from, end)
	if math.IsInf(s.Threshold, -1) && len(tones) > 0 {
		s.Threshold = slices.MaxFunc(tones, func(a, b Tone) int { return cmp.Compare(a.Amp, b.Amp) }).DBFS() - deepest
	}
	tones = slices.DeleteFunc(tones, func(t Tone) bool {
		return !(t.DBFS() >= s.Threshold && t.Freq >= s.MinFreq && (s.MaxFreq == 0 || t.Freq <= s.MaxFreq)) || math.IsNaN(t.FreqSD)
	})
	return inSeries(strongest(tones))
}

// Mean is that of the samples so far.
func (f *Finder) Mean() float64 { return f.sketch.Mean() }

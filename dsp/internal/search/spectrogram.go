package search

import (
	"math"
	"slices"

	"finetone/dsp/internal/floor"
	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/order"
	"finetone/dsp/internal/vector"
)

// spectrogram is a block through Hann windows of one size, a quarter of that apart. The first is
// centred on the block's first sample.
type spectrogram struct {
	*lens
	frames, bins       int
	start, frame, step float64 // seconds
	unit               float64 // the squared amplitude that has a level of 1

	// By frame and bin:
	levels  []floor.Level // the squared amplitude
	heights []int8        // over the floor, in units of heightStep
	known   []floor.Level // what the events so far give

	median []floor.Level // by bin: what is there most of the time
	usual  []floor.Level // by bin: the noise that is, as far as this window or a shorter one can tell
	swell  []floor.Level // by frame: how far all the noise is above that for a while

	seeds []seed // in order of time

	flanks floor.Flanks
	power  []float64
	sums   []uint32 // by bin: of its floors
	clicks envelope
}

const (
	// mostBins bounds a long window's memory. Higher tones are parted well enough by a shorter one.
	mostBins = 2048

	heightStep = 1 << vector.StepBits // in levels

	// flankBits gives the floor from 8 bins to each side.
	flankBits = 3

	// enoughFrames is how many it takes to tell what is usual.
	enoughFrames = 50
)

// windowSizes rise by about three times. They end with one that is most of the block, unless that would be so
// long that only a steady tone fills it. A long block spares itself the shortest, which costs the most.
func (sc *scene) windowSizes() (sizes []int) {
	const shortest, mostOf, longest, mostFrames = 32, 0.6, 1 << 16, 1 << 13
	n := len(sc.Samples)
	for size := shortest; size < longest; size *= 8 {
		sizes = append(sizes, size, 3*size)
	}
	sizes = slices.DeleteFunc(sizes, func(size int) bool {
		return float64(size) >= mostOf*float64(n) || size == shortest && n > mostFrames*shortest/4
	})
	if last := roundSize(n); last <= longest && (len(sizes) == 0 || last > sizes[len(sizes)-1]) {
		sizes = append(sizes, last)
	}
	return slices.DeleteFunc(sizes, func(size int) bool { return size > 3*shortest && float64(size) > sc.longest*sc.Rate })
}

// look makes the spectrograms and finds their seeds. It reuses those that it is given, and returns them with any new ones.
//
// Where steady tones were nearly all of a block in a long recording, every second size is looked through only
// if one beside it has seeds. That costs a burst which only just shows about 2 dB.
func (sc *scene) look(kept []*spectrogram) []*spectrogram {
	const nearlyNothing = 0.01 // of the block's energy
	sizes := sc.windowSizes()
	if sc.Whole || sc.energy() > nearlyNothing*sc.whole {
		return sc.lookThrough(sizes, kept)
	}
	var some, others []int
	for pair := range slices.Chunk(sizes, 2) {
		some = append(some, pair[0])
	}
	kept = sc.lookThrough(some, kept)
	for i := 1; i < len(sizes); i += 2 {
		if len(sc.scales[i/2].seeds)+len(sc.scales[min(i/2+1, len(some)-1)].seeds) > 0 {
			others = append(others, sizes[i])
		}
	}
	return sc.lookThrough(others, kept)
}

// lookThrough adds the scales of some sizes.
func (sc *scene) lookThrough(sizes []int, kept []*spectrogram) []*spectrogram {
	var added []*spectrogram
	for _, size := range sizes {
		i := slices.IndexFunc(kept, func(s *spectrogram) bool { return s.size == size })
		if i < 0 {
			i, kept = len(kept), append(kept, &spectrogram{lens: newLens(size)})
		}
		added = append(added, kept[i])
	}
	sc.scales = append(sc.scales, added...)
	slices.SortFunc(sc.scales, func(a, b *spectrogram) int { return a.size - b.size })
	energy := sc.energy()
	eachOf(added, func(s *spectrogram) { s.take(&sc.Block, energy/sc.seconds()+sc.quiet, sc.quiet) })
	for i, s := range sc.scales[1:] {
		if s.frames < enoughFrames {
			s.borrowUsual(sc.scales[i])
		}
	}
	eachOf(added, func(s *spectrogram) {
		s.findSwell(sc.Pace())
		s.findSeeds(leastShare*energy, lostShare*sc.whole)
	})
	return kept
}

// take fills in the levels, their heights over the floor, and what is usual.
func (s *spectrogram) take(b *Block, unit, quiet float64) {
	hop := s.size / 4
	s.frames, s.bins, s.unit = len(b.Samples)/hop+1, min(s.size/2, mostBins), unit
	s.start, s.frame, s.step = b.Start, float64(s.size)/b.Rate, float64(hop)/b.Rate
	cells := s.frames * s.bins
	s.levels, s.heights, s.known = resized(s.levels, cells), resized(s.heights, cells), resized(s.known, cells)
	s.power, s.sums = resized(s.power, s.bins), resized(s.sums, s.bins)
	clear(s.known)
	clear(s.sums)
	factor, silence := 4/unit, 4*hann.NoiseGain*quiet/float64(s.size)/unit
	for i := range s.frames {
		s.loadPower(b.Samples, i*hop-s.size/2)
		levels, floors := s.row(s.levels, i), s.row(s.known, i) // known is spare as yet
		vector.Levels(levels, s.power, factor, silence)
		s.flanks.Under(floors, levels, flankBits)
		vector.Accumulate(s.sums, floors)
	}
	// A floor is never under its own mean over time, since it dips by chance.
	means := make([]floor.Level, s.bins)
	for bin, sum := range s.sums {
		means[bin] = floor.Level(sum / uint32(s.frames))
	}
	for i := range s.frames {
		vector.Steps(s.heights[i*s.bins:][:s.bins], s.row(s.levels, i), s.row(s.known, i), means)
	}
	clear(s.known)
	s.findUsual()
}

// loadPower takes the frame from a sample on. One that hangs over an end gets a shorter window, since
// cutting it off would splatter. Its noise is then as high as in the others.
func (s *spectrogram) loadPower(samples []float64, from int) {
	if from >= 0 && from+s.size <= len(samples) {
		s.load(samples[from:])
		mean := real(s.lines[0]) - real(s.lines[1])
		s.power[0] = mean * mean
		vector.Power(s.power[1:], s.lines, -0.5)
		return
	}
	inside, shaped := samples[max(from, 0):min(from+s.size, len(samples))], vector.Parts(s.lines)[:s.size]
	clear(shaped[len(inside):])
	applyHann(shaped, inside, 2*math.Sqrt(float64(s.size)/float64(len(inside))))
	s.load(shaped)
	for bin := range s.power {
		s.power[bin] = norm(s.lines[bin])
	}
}

func (s *spectrogram) row(cells []floor.Level, frame int) []floor.Level {
	return cells[frame*s.bins:][:s.bins]
}

// findUsual takes each bin's median over time.
func (s *spectrogram) findUsual() {
	const looks = 63
	s.usual = resized(s.usual, s.bins)
	column := make([]float64, min(s.frames, looks))
	for bin := range s.usual {
		for i := range column {
			column[i] = float64(s.level(i*s.frames/len(column), bin))
		}
		s.usual[bin] = floor.Level(order.Median(column)).Raised(floor.MeanOverMedian)
	}
	s.median = append(s.median[:0], s.usual...)
}

// borrowUsual takes it from a shorter window, but not from the bins that hold its frames' means.
func (s *spectrogram) borrowUsual(shorter *spectrogram) {
	for bin := range s.usual {
		s.usual[bin] = shorter.usual[max(shorter.binOf(float64(bin)/s.frame), lowestBin)].Raised(math.Log(shorter.frame / s.frame))
	}
}

// findSwell takes the median over half a pace of the median rise of each frame's bins.
func (s *spectrogram) findSwell(pace float64) {
	const reach, looks = 7, 32 // glances to each side; bins
	each := 1 + int(pace/4/reach/s.step)
	rises, some := make([]float64, (s.frames+each-1)/each), make([]float64, 0, looks)
	for i := range rises {
		some = some[:0]
		for bin := 0; bin < s.bins; bin += (s.bins + looks - 1) / looks {
			some = append(some, s.level(i*each, bin).Over(s.usual[bin]))
		}
		rises[i] = order.Median(some) + floor.MeanOverMedian
	}
	s.swell = resized(s.swell, s.frames)
	for i := range rises {
		swell := floor.Level(0).Raised(order.Median(append(some[:0], rises[max(i-reach, 0):min(i+reach+1, len(rises))]...)))
		for frame := i * each; frame < min((i+1)*each, s.frames); frame++ {
			s.swell[frame] = swell
		}
	}
}

func (s *spectrogram) level(frame, bin int) floor.Level { return s.levels[frame*s.bins+bin] }

// height is a cell's nats over the floor.
func (s *spectrogram) height(frame, bin int) float64 {
	return float64(s.heights[frame*s.bins+bin]) * (heightStep / float64(floor.Nat))
}

// background is the noise that a cell would have if nothing happened there.
func (s *spectrogram) background(frame, bin int) floor.Level { return s.usual[bin] + s.swell[frame] }

// squared is a level as a squared amplitude.
func (s *spectrogram) squared(l floor.Level) float64 { return l.Power() * s.unit }

func (s *spectrogram) amp(frame, bin int) float64 { return math.Sqrt(s.squared(s.level(frame, bin))) }

// place is where the tone whose summit is a cell lies, in bins.
func (s *spectrogram) place(frame, bin int) float64 {
	return float64(bin) + offset(s.amp(frame, bin-1), s.amp(frame, bin), s.amp(frame, bin+1))
}

func (s *spectrogram) time(frame int) float64 { return s.start + float64(frame)*s.step }

// frameAt and binOf are the nearest that there are.
func (s *spectrogram) frameAt(time float64) int {
	return min(max(int((time-s.start)/s.step+0.5), 0), s.frames-1)
}

func (s *spectrogram) binOf(freq float64) int { return min(max(int(freq*s.frame+0.5), 0), s.bins-1) }

// covers reports whether a frequency has a whole lobe here.
func (s *spectrogram) covers(freq float64) bool {
	bin := s.binOf(freq)
	return bin >= lowestBin && bin < s.bins-1
}

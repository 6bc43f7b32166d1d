package pitch

import (
	"math"

	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/order"
	"finetone/dsp/internal/vector"
)

// peak is a possible partial.
type peak struct {
	freq, sd float64 // Hz
	power    float64 // a quarter of its squared amplitude
	snr      float64 // its power over the noise of a line
	weight   float64 // its say in which note sounds; all add up to 1
}

// window picks and weighs the summits of a frame that may be a note's partials. It is laxer
// than dsp's detector, since a series vouches for its members.
type window struct {
	hann.Frame // up to highestPartial

	bin    float64 // Hz
	centre float64 // the time of its middle, in seconds

	fresh    []float64 // Power, but 0 where the sound was there before the latest onset
	masked   []float64 // room for that
	emphases []float64 // by line
	floors   []float64 // by block, its seventh least line; negative until needed
	scratch  []float64
	summits  []summit

	peaks []peak // by frequency
	steps []step // likewise
}

type summit struct {
	line     int
	priority float64
}

// step is the loudness of all lines under a frequency; see emphasis.
type step struct{ freq, loudness float64 }

const (
	highestPartial = 13000 // Hz: the third of C8
	mostPeaks      = 48

	// depth is how far under the strongest a peak may be and still count: 60 dB.
	depth = 1e-6

	// The floor is the lowest fifth of a block of lines, where a low note's partials
	// still leave valleys. A peak begins to count 8 dB over the noise that it implies.
	floorBlock, overFloor = 32, 6.0
	floorShare            = 0.23 // of the noise's mean power, which the seventh least of 32 lines has

	// cluster is how close, as a share of their frequency, peaks are one partial: spread
	// by vibrato, or by the two or three strings of a piano key.
	cluster = 0.018
)

func newWindow(size int, rate float64) *window {
	bin := rate / float64(size)
	lines := min(size/2, int(highestPartial/bin))
	emphases := make([]float64, lines)
	for i := range emphases {
		emphases[i] = emphasis(float64(i) * bin)
	}
	return &window{Frame: hann.NewFrame(size, lines), bin: bin, emphases: emphases, floors: make([]float64, max(1, lines/floorBlock))}
}

// emphasis weighs power at a frequency as the ear roughly does, falling by 6 dB an
// octave under a few hundred Hz. It keeps rumble, hum and a key's thump from outvoting
// the note.
func emphasis(freq float64) float64 {
	const corner = 300.0
	return freq * freq / (freq*freq + corner*corner)
}

// priority decides which peaks are kept when there are too many. Of a bright note's
// hundreds of partials, the low ones are needed.
func priority(power, freq float64) float64 {
	const corner = 500.0
	return power / (corner + freq)
}

// compress is x^(3/8), which is about how loudness grows with power.
func compress(x float64) float64 {
	root := math.Sqrt(math.Sqrt(x))
	return root * math.Sqrt(root)
}

// load takes the samples' spectrum.
func (w *window) load(samples []float64) {
	w.Load(samples)
	for b := range w.floors {
		w.floors[b] = -1
	}
}

// findPeaks lists the peaks that stand out of a background, which may be nil.
func (w *window) findPeaks(old *background) {
	w.fresh = w.Power
	if old != nil {
		w.masked = old.mask(w.masked[:0], w)
		w.fresh = w.masked
	}
	w.findSummits(w.Largest * depth)

	w.peaks = w.peaks[:0]
	for _, s := range w.summits {
		if p := w.measure(s.line); p.snr > overFloor {
			w.peaks = append(w.peaks, p)
		}
	}
	w.mergeClusters()
	sum := 0.0
	for i := range w.peaks {
		p := &w.peaks[i]
		p.weight = compress(p.power*emphasis(p.freq)) * (1 - overFloor/p.snr)
		sum += p.weight
	}
	for i := range w.peaks {
		w.peaks[i].weight /= sum
	}
}

// findSummits keeps the local maxima over least that have most priority, by line, and
// sums the band.
func (w *window) findSummits(least float64) {
	const kept = mostPeaks * 3 / 2 // some will be noise, or merge
	w.summits, w.steps = w.summits[:0], w.steps[:0]
	total, bar := 0.0, 0.0 // bar is the priority that a summit needs
	for from := max(2, int(lowestNote/w.bin)); from < len(w.Power)-1; {
		// Emphasis and priority change little within a step.
		to, sum := min(from+from/8+1, len(w.Power)-1), 0.0
		freq := float64(from+to-1) / 2 * w.bin
		worth := priority(1, freq)
		needed := max(least, bar/worth)
		for i, p := range w.fresh[from:to] {
			sum += p
			if p > needed && w.IsSummit(from+i) {
				w.summits = append(w.summits, summit{from + i, p * worth})
			}
		}
		total += sum * emphasis(freq)
		w.steps, from = append(w.steps, step{float64(to) * w.bin, total}), to
		if len(w.summits) > 2*kept || from == len(w.Power)-1 {
			w.summits, bar = keepBest(w.summits, kept, &w.scratch, func(s summit) float64 { return s.priority })
		}
	}
}

// keepBest drops all but the count items with most merit, keeping their order, and returns
// the least merit kept if it dropped any.
func keepBest[T any](items []T, count int, scratch *[]float64, merit func(T) float64) (kept []T, least float64) {
	if len(items) <= count {
		return items, 0
	}
	*scratch = (*scratch)[:0]
	for _, item := range items {
		*scratch = append(*scratch, merit(item))
	}
	least, kept = order.Nth(*scratch, len(items)-count), items[:0]
	for _, item := range items {
		if merit(item) >= least && len(kept) < count {
			kept = append(kept, item)
		}
	}
	return kept, least
}

func (w *window) measure(line int) peak {
	noise := w.floor(line)
	if w.Power[line] <= overFloor*noise {
		return peak{}
	}
	lobe := w.Lobe(line)
	offset := lobe.Offset()
	gain, misshapen := hann.RoughGain(offset), lobe.ShapeError()
	power := w.Power[line] / (gain * gain)
	variance := noise/hann.NoiseGain/power*hann.Variance(offset) + misshapen*misshapen/2
	return peak{freq: (float64(line) + offset) * w.bin, sd: math.Sqrt(variance) * w.bin, power: power, snr: w.Power[line] / noise}
}

// floor is the mean power of a line of noise about a line.
func (w *window) floor(line int) float64 {
	// The two nearest blocks, so that a step in the floor is not taken for peaks.
	first := min(max(line-floorBlock/2, 0)/floorBlock, len(w.floors)-1)
	level := 0.0
	for b := first; b <= min(first+1, len(w.floors)-1); b++ {
		if w.floors[b] < 0 {
			w.findFloors(b &^ 3)
		}
		level = max(level, w.floors[b]/floorShare)
	}
	// Pink noise and rumble rise towards 0 Hz, under the lines that give the first block's floor.
	return max(level*max(1, 0.7*floorBlock/float64(line)), 1e-20*w.Power[line])
}

// findFloors takes four blocks, which costs no more than one.
func (w *window) findFloors(first int) {
	w.Power[0] = math.Inf(1) // DC was taken out, so that line is no valley
	vector.Sevenths(w.floors[first:min(first+4, len(w.floors))], w.Power[first*floorBlock:])
	w.Power[0] = 0
}

// mergeClusters joins each peak's weaker neighbours to it, at their centre of power,
// and keeps the strongest mostPeaks.
func (w *window) mergeClusters() {
	merged := w.peaks[:0]
	for _, p := range w.peaks {
		n := len(merged)
		if n == 0 || p.freq-merged[n-1].freq > cluster*p.freq {
			merged = append(merged, p)
			continue
		}
		q := &merged[n-1]
		sum, apart := q.power+p.power, p.freq-q.freq
		share := p.power / sum
		variance := (1-share)*q.sd*q.sd + share*p.sd*p.sd + share*(1-share)*apart*apart/4
		*q = peak{freq: q.freq + share*apart, sd: math.Sqrt(variance), power: sum, snr: max(q.snr, p.snr)}
	}
	w.peaks, _ = keepBest(merged, mostPeaks, &w.scratch, func(p peak) float64 { return priority(p.power, p.freq) })
}

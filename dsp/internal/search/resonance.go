package search

import (
	"math"
	"slices"

	"finetone/dsp/internal/floor"
	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/phase"
)

// This file is the account of a resonance: noise through a narrow filter. Its power is spread as that of
// any noise is, both over time and over the lines of a fine spectrum, which no tone's is. It pays for no frames.

// hump is a band of the block's periodogram, in Hz.
type hump struct{ centre, width float64 }

func (sc *scene) resonance(at seed) *Event {
	const (
		leastQ      = 3
		leastLooks  = 12 // its width times the seconds: how many independent amplitudes it has had
		standsOver  = 5  // times the power 2.5 widths away
		mostInLines = 0.5
	)
	if at.isSudden() && at.scale.frames >= enoughFrames {
		return nil
	}
	freq := at.freq()
	for _, h := range sc.long.refused {
		if math.Abs(freq-h.centre) < h.width {
			return nil
		}
	}
	p := sc.periodogram()
	h := p.humpNear(freq, 1/at.scale.frame)
	sc.long.refused = append(sc.long.refused, hump{freq, max(h.width, 1/at.scale.frame) / 2})
	standsOut := func(h hump) bool {
		return p.mean(h.centre, h.width) > standsOver*max(p.mean(h.centre-2.5*h.width, h.width), p.mean(h.centre+2.5*h.width, h.width))
	}
	if h.centre < leastQ*h.width || h.width*sc.seconds() < leastLooks || math.Abs(h.centre-freq) > h.width+1/at.scale.frame ||
		!standsOut(h) || p.shareOfLines(h) > mostInLines {
		return nil
	}
	// Its level is watched through the longest window whose bins are wider than it is.
	s := sc.scales[0]
	for _, longer := range sc.scales {
		if longer.frame*h.width < 0.6 || !s.covers(h.centre) || s.binOf(h.centre) < 2*lowestBin {
			s = longer
		}
	}
	// Noise dips deeply about 0.4 times in each look. It must show more of that if it has a harmonic, as a note would.
	dips := 0.08
	if standsOut(hump{2 * h.centre, 2 * h.width}) || standsOut(hump{3 * h.centre, 3 * h.width}) {
		dips = 0.25
	}
	if !s.covers(h.centre) || !s.isNoise(s.binOf(h.centre), h.width, dips) {
		return nil
	}
	energy := 4 * h.width * p.mean(h.centre, 4*h.width) * sc.seconds()
	amp := math.Sqrt(energy / sc.seconds())
	exact := phase.Estimate{Freq: h.centre, FreqSD: h.width / math.Sqrt(h.width*sc.seconds()), Spread: h.width / 2}
	e := &Event{
		Kind: Resonance, Start: sc.Start, End: sc.end(), Freq: h.centre, Blur: h.width / 2, Width: h.width, Frame: s.frame,
		Path:  Path{{sc.Start, h.centre, amp}, {sc.end(), h.centre, amp}},
		Tones: []Tone{{History: &phase.History{Frame: s.frame, Start: sc.Start, End: sc.end(), Exact: exact}, Freq: h.centre, Energy: energy}},
		Open:  [2]bool{true, true}, footprint: footprint{scale: s, count: 1},
	}
	for _, scale := range sc.scales {
		gain := 0.0
		for frame := 0; frame < scale.frames && scale.covers(h.centre); frame++ {
			gain += max(0, scale.height(frame, scale.binOf(h.centre))) / 2
		}
		e.Gain = max(e.Gain, gain)
	}
	for range s.frames {
		e.footprint.lobes = append(e.footprint.lobes, lobe{float32(h.centre), float32(2 * amp)})
	}
	return e
}

// isNoise reports whether a bin's power is spread over time as that of noise is, for which the logarithm of
// the mean exceeds the mean logarithm by Euler's constant. A tone has less, and sounds with pauses more.
// Noise of a width also forgets its level within a few times the inverse of that, as a passing tone does not,
// and dips deeply some times in each look, as a tremolo does not.
func (s *spectrogram) isNoise(bin int, width, fewestDips float64) bool {
	const allowed, forgotten = 0.15, 2.0
	const deep = 10 // in power
	var power, level, change moments.Mean
	levels := make([]float64, s.frames)
	lag := apart + int(forgotten/width/s.step)
	for frame := range s.frames {
		power.Add(s.level(frame, bin).Power(), 1)
		levels[frame] = math.Log(s.level(frame, bin).Power())
		level.Add(levels[frame], 1)
		if frame >= lag {
			change.Add(s.level(frame, bin).Over(s.level(frame-lag, bin)), 1)
		}
	}
	looks := width * float64(s.frames) * s.step
	dips, isUp := 0.0, false
	for _, l := range levels {
		if isUp && l < math.Log(power.Mean/deep) {
			dips++
		}
		isUp = l > level.Mean || isUp && l >= math.Log(power.Mean/deep)
	}
	if dips < fewestDips*looks {
		return false
	}
	return math.Abs(math.Log(power.Mean)-level.Mean-floor.MeanOverLevel) < allowed+1/math.Sqrt(looks) && change.Deviation() > level.Deviation()
}

// periodogram is running sums of a block's squared amplitude, by line.
type periodogram struct {
	sums []float64
	line float64 // Hz
}

// periodogram is made when it is first asked for. That of a long block is the mean of its parts'.
func (sc *scene) periodogram() periodogram {
	const longest = 1 << 16
	long, l := &sc.long, sc.lenses.of(min(paddedSize(len(sc.Samples)), longest))
	if long.sums == nil {
		long.sums, long.padded = make([]float64, len(l.lines)), resized(long.padded, l.size)
		for part := range slices.Chunk(sc.Samples, l.size) {
			clear(long.padded[copy(long.padded, part):])
			l.load(long.padded)
			sum := 0.0
			for i, z := range l.lines {
				sum += norm(z)
				long.sums[i] += 4 * sum * float64(l.size) / float64(len(sc.Samples))
			}
		}
	}
	return periodogram{long.sums, sc.Rate / float64(l.size)}
}

// mean is the squared amplitude in each hertz of a band.
func (p periodogram) mean(centre, width float64) float64 {
	sum := func(freq float64) float64 {
		place := min(max(freq/p.line-0.5, 0), float64(len(p.sums)-2))
		below := int(place)
		return p.sums[below] + (place-float64(below))*(p.sums[below+1]-p.sums[below])
	}
	return (sum(centre+width/2) - sum(centre-width/2)) / width
}

// humpNear finds where, within a few bins of a frequency, the spectrum is above half its height, when it is
// smoothed over half that width.
func (p periodogram) humpNear(freq, bin float64) hump {
	const places, rounds = 200, 5
	h, smooth := hump{freq, bin}, make([]float64, places)
	for range rounds {
		var above moments.Mean
		from, step := h.centre-2.5*h.width, 5*h.width/places
		for i := range smooth {
			at := from + float64(i)*step
			smooth[i] = p.mean(at-h.width/6, h.width/2) + p.mean(at+h.width/6, h.width/2)
		}
		count, half := 0.0, slices.Max(smooth)/2
		for i, power := range smooth {
			if power > half {
				above.Add(from+float64(i)*step, power)
				count++
			}
		}
		h = hump{above.Mean, max(count*step, 2*p.line)}
	}
	return h
}

// shareOfLines is how much of a hump's power is in its tallest few lines.
func (p periodogram) shareOfLines(h hump) float64 {
	const few = 6
	var lines []float64
	all := 0.0
	for i := max(int((h.centre-h.width)/p.line), 1); i < min(int((h.centre+h.width)/p.line)+2, len(p.sums)); i++ {
		lines, all = append(lines, p.sums[i]-p.sums[i-1]), all+p.sums[i]-p.sums[i-1]
	}
	slices.Sort(lines)
	tallest := 0.0
	for _, power := range lines[max(len(lines)-few, 0):] {
		tallest += power
	}
	return tallest / all
}

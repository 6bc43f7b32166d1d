package search

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/floor"
	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/order"
	"finetone/dsp/internal/phase"
	"finetone/dsp/internal/vector"
)

// This file is the account of a tone that lasts throughout, but is too faint for any one frame and
// not steady enough for one long transform. It shows in the mean level of long frames.

func (sc *scene) faintLines() (events []Event) {
	const fewestBins = 256
	for _, parts := range [...]int{6, 24} {
		if size := roundSize(len(sc.Samples) / parts); size >= 2*fewestBins && float64(size) <= sc.longest*sc.Rate {
			events = sc.appendFaint(events, sc.lenses.of(size))
		}
	}
	return events
}

// appendFaint finds the lines of frames of one size, half a length apart, but for those that it is given.
func (sc *scene) appendFaint(events []Event, l *lens) []Event {
	const (
		mostLines = 32
		reach     = 24   // bins to each side that give the noise
		ripple    = 0.25 // nats by which the spectrum of any noise goes up and down
		spread    = 1.28 // the deviation of a level of noise, in nats
	)
	bins, frames, unit := l.size/2-1, 2*len(sc.Samples)/l.size-1, sc.scales[0].unit
	sc.long.levels = resized(sc.long.levels, bins*frames)
	levels, powers, sums := sc.long.levels, make([]float64, bins), make([]uint32, bins)
	for i := range frames {
		l.load(sc.Samples[i*l.size/2:])
		vector.Power(powers[1:], l.lines, -0.5)
		vector.Levels(levels[i*bins:][:bins], powers, 4/unit, sc.quiet/float64(l.size)/unit)
		vector.Accumulate(sums, levels[i*bins:])
	}
	mean := powers // nats
	for bin, sum := range sums {
		mean[bin] = float64(sum) / float64(frames*floor.Nat)
	}
	// A line's mean level rises over that of noise by its SNR, while that is small. Noise has no such high
	// levels as a normal distribution would, so three quarters of this height are as rare as it takes.
	least := max(ripple, 0.75*spread*math.Sqrt(2*(math.Log(float64(bins))+2*EventCost)/float64(frames)*1.25))
	frame, near := float64(l.size)/sc.Rate, make([]float64, reach)
	median := func(values []float64) float64 { return order.Median(append(near[:0], values...)) }
	type summit struct {
		bin   int
		noise floor.Level
	}
	var summits []summit
	for bin := reach / 2; bin < bins-reach; bin++ {
		top := mean[bin]
		if top <= mean[bin-1] || top < mean[bin+1] || top-max(mean[bin-3], mean[bin+3]) < least/2 {
			continue
		}
		noise := max(median(mean[max(bin-reach, lowestBin):bin-2]), median(mean[bin+3:bin+reach]))
		if top-noise < least+ripple {
			continue
		}
		summits = append(summits, summit{bin, floor.Level(noise * floor.Nat).Raised(floor.MeanOverLevel)})
	}
	slices.SortFunc(summits, func(a, b summit) int { return cmp.Compare(mean[b.bin], mean[a.bin]) })
	for _, s := range summits {
		isKnown := func(e Event) bool { return math.Abs(e.Freq*frame-float64(s.bin)) < lowestBin }
		if len(events) == mostLines || slices.ContainsFunc(events, isKnown) {
			continue
		}
		e, ok := sc.faintLine(faintColumn{levels[s.bin-1:], bins, frames, frame}, float64(s.bin), s.noise.Power())
		if ok && !sc.isHollow(frame, e.Path, 1) {
			events = append(events, e)
		}
	}
	return events
}

// faintColumn is the levels of three bins, in each of some frames.
type faintColumn struct {
	levels         []floor.Level
	stride, frames int
	frame          float64 // seconds
}

// faintLine measures a line from the frames in which nothing known is as loud as it. Those must be most of
// them, and it must show in each third.
func (sc *scene) faintLine(c faintColumn, bin, noise float64) (e Event, ok bool) {
	const thirds, mostOver = 3, 4 // times its median power, beyond which a frame holds something else
	s := sc.scales[0]
	for _, longer := range sc.scales {
		if longer.covers(bin/c.frame) && longer.frame <= c.frame {
			s = longer
		}
	}
	var powers []float64
	for i := range c.frames {
		powers = append(powers, c.levels[i*c.stride+1].Power())
	}
	usual := order.Median(powers)
	var sums [3]float64
	var parts, counts [thirds]float64
	count := 0.0
	for i := range c.frames {
		at := s.frameAt(sc.Start + float64(i+1)*c.frame/2)
		if s.known[at*s.bins+s.binOf(bin/c.frame)].Power()*math.Exp(margin) > usual {
			continue
		}
		weight := min(1, mostOver*usual/c.levels[i*c.stride+1].Power())
		for k := range sums {
			sums[k] += weight*c.levels[i*c.stride+k].Power() - noise
		}
		parts[i*thirds/c.frames] += weight*c.levels[i*c.stride+1].Power() - noise
		counts[i*thirds/c.frames]++
		count++
	}
	for i, part := range parts {
		if !(part/counts[i] > sums[1]/count/4) || 2*count < float64(c.frames) || sums[1] < count*noise/2 {
			return e, false
		}
	}
	root := func(sum float64) float64 { return math.Sqrt(max(sum, 0) / count) }
	place, snr := offset(root(sums[0]), root(sums[1]), root(sums[2])), sums[1]/count/noise
	freq, power := (bin+place)/c.frame, sums[1]/count*s.unit/math.Pow(hann.Gain(place), 2)
	// It may wander. The neighbours of a pure tone have no more power than it has between them.
	doubt := 0.05 + max(0, (sums[0]+sums[2])/sums[1]-1) // bins
	exact := phase.Estimate{Freq: freq, FreqSD: math.Hypot(math.Sqrt((1+snr)/count)/snr/2, doubt) / c.frame}
	return Event{
		Kind: Faint, Gain: count * (math.Log1p(snr) - frameCost), Start: sc.Start, End: sc.end(), Freq: freq, Blur: 1 / c.frame, Frame: c.frame,
		Path:  Path{{sc.Start, freq, math.Sqrt(power)}, {sc.end(), freq, math.Sqrt(power)}},
		Tones: []Tone{{&phase.History{Frame: c.frame, Start: sc.Start, End: sc.end(), Exact: exact}, 0, freq, power * sc.seconds()}},
		Open:  [2]bool{true, true},
	}, true
}

package search

import (
	"cmp"
	"maps"
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp/internal/floor"
	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/order"
	"finetone/dsp/internal/phase"
)

// This file is the account of tones that never change. They are the cheapest there are, and the only ones
// known well enough to be subtracted, which uncovers what lies beneath them.

// line is a peak of the whole block's spectrum.
type line struct {
	sine
	power, noise float64 // squared amplitudes, in that spectrum
	gain         float64 // nats
	number       int     // in its series
	negligible   float64 // a squared amplitude that is lost beside its series
	size         int     // of the frames that it is watched through

	isKeyed bool // its level dips, but it never stops and keeps its phase

	frames []complex128 // what each of those holds at its frequency, turned back to the block's start
}

// longSpectrum is the memory for transforms of a whole block.
type longSpectrum struct {
	padded, parts  []float64
	levels, floors []floor.Level
	flanks         floor.Flanks
	points         []phase.Point
	sums           []float64 // see periodogram
	refused        []hump    // where a resonance has been looked for
}

// takeSteady subtracts the series whose tones do not change, and returns them.
func (sc *scene) takeSteady() (events []Event) {
	all, moving := sc.withoutHollow(sc.seriesOf(sc.withoutRepeats(sc.lines())))
	sc.watch(sc.Samples, slices.Concat(all...))
	all = slices.DeleteFunc(all, func(lines []*line) bool { // the loudest come first
		var unrest moments.Mean
		for _, l := range lines {
			if l.gain < Certain && slices.ContainsFunc(moving, l.isSideBandOf) {
				unrest.Add(restless, math.Sqrt(l.power))
			} else {
				unrest.Add(sc.settle(l), math.Sqrt(l.power))
			}
		}
		if unrest.Mean > 1 || slices.ContainsFunc(lines, func(l *line) bool { return l.isKeyed }) {
			moving = append(moving, lines...)
		}
		return unrest.Mean > 1
	})
	lines := slices.Concat(all...)
	sines := make([]sine, len(lines))
	for i, l := range lines {
		sines[i] = l.sine
	}
	// Each line is judged by itself once the others are out of its frames, and left in the samples if it fails.
	rest := resized(sc.long.padded, len(sc.Samples))
	copy(rest, sc.Samples)
	subtract(rest, sines)
	sc.watch(rest, lines)
	sines = sines[:0]
	for _, l := range lines {
		for j := range l.frames {
			l.frames[j] += l.amp
		}
		if sc.settle(l) >= restless {
			l.frames = nil
		} else if !l.isKeyed { // ridges explain that better than they would its dips
			sines = append(sines, l.sine)
		}
	}
	subtract(sc.Samples, sines)
	for _, lines := range all {
		if lines = slices.DeleteFunc(lines, func(l *line) bool { return l.frames == nil }); len(lines) > 0 {
			events = append(events, sc.steadyEvent(lines))
		}
	}
	return events
}

// withoutHollow drops the series whose loudest line is often absent from frames as short as a moment, and returns
// their lines too. Those are how long frames show something that comes and goes.
func (sc *scene) withoutHollow(all [][]*line) (kept [][]*line, dropped []*line) {
	size, probes := roundSize(int(Together*sc.Pace()*sc.Rate)), make([]*line, len(all))
	for i, lines := range all {
		loudest := slices.MaxFunc(lines, func(a, b *line) int { return cmp.Compare(a.power, b.power) })
		probes[i] = &line{sine: loudest.sine, power: loudest.power, size: size}
	}
	sc.watch(sc.Samples, probes)
	for i, p := range probes {
		absent := 0.0
		for _, z := range p.frames {
			if norm(z)*Gap*Gap < p.power {
				absent++
			}
		}
		switch {
		case p.keepsOnInDips():
			for _, l := range all[i] {
				l.isKeyed = l.freq == p.freq
			}
			kept = append(kept, all[i])
		case absent > hollow*float64(len(p.frames)) && p.freq*float64(size) > 2*lowestBin:
			dropped = append(dropped, all[i]...)
		default:
			kept = append(kept, all[i])
		}
	}
	return kept, dropped
}

// keepsOnInDips reports whether a line's frames dip again and again, and hold it there too, in its usual phase.
func (l *line) keepsOnInDips() bool {
	const fewestDips, coherent, deviations = 3, 0.7, 5
	var sum complex128
	var power moments.Mean
	for _, z := range l.frames {
		sum += z
		power.Add(norm(z), 1)
	}
	mean := scaled(sum, 1/power.Weight)
	var along []float64
	var across moments.Mean
	dips, isUp := 0, true
	for _, z := range l.frames {
		switch relative := z / mean; {
		case norm(relative)*Gap*Gap < 1:
			if isUp {
				dips++
			}
			along, isUp = append(along, real(relative)), false
			across.Add(imag(relative), 1)
		case norm(relative) > coherent:
			isUp = true
		}
	}
	return dips >= fewestDips && norm(mean) > coherent*power.Mean &&
		order.Median(along) > 2/audible+deviations*across.Deviation()/math.Sqrt(across.Weight)
}

// isSideBandOf reports whether a louder line is within this one's lobe, in the frames that watch it.
func (l *line) isSideBandOf(other *line) bool {
	return other.power > l.power && math.Abs(other.freq-l.freq)*float64(l.size) < 2*lowestBin
}

// restless is the unrest of a line that is certainly not steady.
const restless = 2

// watch reads each line in all the frames of its size.
func (sc *scene) watch(samples []float64, lines []*line) {
	bySize := map[int][]*line{}
	for _, l := range lines {
		bySize[l.size] = append(bySize[l.size], l)
	}
	for _, size := range slices.Sorted(maps.Keys(bySize)) {
		lens, lines, hop := sc.lenses.of(size), bySize[size], size/4
		bins, turns, steps := make([]int, len(lines)), make([]complex128, len(lines)), make([]complex128, len(lines))
		for i, l := range lines {
			bins[i], l.frames = lens.nearest(l.freq*float64(size)), resized(l.frames, (len(samples)-size)/hop+1)
			gain := hann.Gain(min(math.Abs(l.freq*float64(size)-float64(bins[i])), 0.99))
			turns[i], steps[i] = scaled(turn(-l.freq*float64(size/2)), 1/gain), turn(-l.freq*float64(hop))
		}
		for frame := range lines[0].frames {
			lens.load(samples[frame*hop:])
			for i, l := range lines {
				l.frames[frame], turns[i] = lens.centred(bins[i])*turns[i], turns[i]*steps[i]
			}
		}
	}
}

// frameNoise is the squared amplitude of the noise in each of a line's frames.
func (sc *scene) frameNoise(l *line) float64 {
	return l.noise * float64(len(sc.Samples)) / float64(l.size)
}

// weightOf is 1 for a frame that differs from its line by noise, and less where another sound passes.
func weightOf(left complex128, noise float64) float64 { return 16 * noise / (16*noise + norm(left)) }

// refine fits a line's amplitude and frequency to its frames, and turns those to the new frequency.
func (sc *scene) refine(l *line) {
	const steps = 2
	noise, hop, middle := sc.frameNoise(l), float64(l.size/4), float64(len(l.frames)-1)/2
	for range steps {
		// These sums are about the middle frame and the last fit, so they lose no precision.
		var weights, times, squares, products float64
		var sum complex128
		relative := 1 / l.amp
		for i, z := range l.frames {
			weight, time := weightOf(z-l.amp, noise), float64(i)-middle
			left := scaled((z-l.amp)*relative, weight)
			weights, times, squares = weights+weight, times+weight*time, squares+weight*time*time
			sum, products = sum+left, products+time*imag(left)
		}
		mean, slope := scaled(sum, 1/weights), 0.0 // radians a frame
		if spread := squares - times*times/weights; spread > 0 {
			slope = (products - times*imag(mean)) / spread
		}
		change := min(max(slope, -1/middle), 1/middle) / (2 * math.Pi * hop) // cycles a sample
		back, step := turn(-change*float64(l.size/2)), turn(-change*hop)
		for i := range l.frames {
			l.frames[i], back = l.frames[i]*back, back*step
		}
		l.amp *= (1 + mean - complex(0, slope*times/weights)) * turn(-change*(middle*hop+float64(l.size/2)))
		l.freq += change
	}
}

// settle fits a line, and returns its unrest, which is 1 if
// subtracting it leaves as much in its frames as may be allowed: chance, and a share of its own height.
func (sc *scene) settle(l *line) (unrest float64) {
	const (
		plain           = 10.0      // the SNR that frames are merged to have
		ofNoise, spread = 0.6, 0.42 // the mean and the deviation of ln(1 + x), for noise of mean 1
		share           = 0.15
		quietest        = 30.0 // four times the mean of noise over its lowest eighth
		absent          = 4.0  // times as much that a frame counts for, if the line is not there
	)
	sc.long.parts = resized(sc.long.parts, 2*len(l.frames))
	parts := sc.long.parts
	for i, z := range l.frames {
		parts[i], parts[len(l.frames)+i] = real(z), imag(z)
	}
	l.amp = complex(order.Median(parts[:len(l.frames)]), order.Median(parts[len(l.frames):]))
	if sc.refine(l); l.isKeyed {
		return 0
	}
	// A crowded spectrum has a high floor. The quietest frames show that the noise is not as high.
	for i, z := range l.frames {
		parts[i] = norm(z)
	}
	noise := max(min(sc.frameNoise(l), quietest*order.Nth(parts[:len(l.frames)], len(l.frames)/8)), l.negligible)
	each := min(int(plain*noise/l.power*8/3), len(l.frames)/4)
	if each = max(each, 1); each > 2 {
		noise *= 8.0 / 3 / float64(each)
	}
	var left moments.Mean
	for frames := range slices.Chunk(l.frames, each) {
		var sum complex128
		for _, z := range frames {
			sum += z - l.amp
		}
		mean, weight := scaled(sum, 1/float64(len(frames))), 1.0
		if absent*norm(mean+l.amp) < norm(l.amp) && l.power > plain*noise {
			weight = absent
		}
		left.Add(math.Log1p(norm(sum)/float64(len(frames)*each)/noise), weight)
	}
	looks := float64(len(l.frames)/each) * min(1, float64(each)*3/8)
	unrest = (left.Mean - ofNoise) / (share*math.Log1p(l.power/noise) + 2*spread/math.Sqrt(looks))
	if !(unrest < restless && norm(l.amp) > l.power/2) {
		return restless
	}
	return unrest
}

func (sc *scene) steadyEvent(lines []*line) Event {
	e := Event{Kind: Steady, Start: sc.Start, End: sc.end(), Blur: 0.2 / sc.seconds(), Frame: sc.seconds(), Open: [2]bool{true, true}}
	var pitch moments.Mean
	for _, l := range lines {
		number := l.number
		if len(lines) == 1 {
			number = 0
		}
		pitch.Add(l.freq*sc.Rate/float64(max(number, 1)), l.power/l.noise)
		history, power := sc.historyOf(l), norm(l.amp)
		if l.isKeyed {
			power = history.Power()
		}
		e.Tones = append(e.Tones, Tone{history, number, l.freq * sc.Rate, power * sc.seconds()})
		e.Gain += max(l.gain, 0)
	}
	amp := math.Sqrt(e.Energy() / sc.seconds())
	e.Freq, e.Path = pitch.Mean, Path{{e.Start, pitch.Mean, amp}, {e.End, pitch.Mean, amp}}
	return e
}

// historyOf takes a faint line's phase to first order, about the fit, since its frames are mostly noise.
func (sc *scene) historyOf(l *line) *phase.History {
	const strong = 100 // SNR
	const minor = 1e-3 // of its series' power, under which nobody follows a tooth through a long recording
	noise, points := sc.frameNoise(l), resized(sc.long.points, len(l.frames))
	sc.long.points = points
	relative, first := 1/l.amp, cmplx.Phase(l.amp)
	for i, z := range l.frames {
		centre := float64(i*l.size/4 + l.size/2)
		p := phase.Point{Time: sc.Start + centre/sc.Rate, Freq: l.freq * sc.Rate, Power: norm(l.amp), Frames: weightOf(z-l.amp, noise)}
		angle := imag(z * relative)
		if l.isKeyed {
			angle, p.Power, p.Frames = cmplx.Phase(z/l.amp), norm(z), 1
		} else if p.Power > strong*noise && norm(z-l.amp) < p.Power/4 {
			angle, p.Power = cmplx.Phase(z*relative), norm(z)
		}
		p.Turns = l.freq*centre + (first+angle)/(2*math.Pi)
		points[i] = p
	}
	if !sc.Whole && l.power < minor*l.negligible/lostShare {
		return phase.NewSparse(points, float64(l.size)/sc.Rate, noise, sc.Start, sc.end())
	}
	return phase.New(points, float64(l.size)/sc.Rate, noise, sc.Start, sc.end())
}

package search

import (
	"math"
	"slices"
)

// This file chooses the window through which a seed is followed.

// view is a seed as one spectrogram shows it.
type view struct {
	scale      *spectrogram
	frame, bin int
	comb       comb
	gain       float64
}

// bestView is that, of the ridges through a seed in each window, which gains most within the seed's own.
// That is the shortest window which still parts the tones. It may find none.
func (sc *scene) bestView(at seed) (best view) {
	const mostFlutter, manyFrames = 0.5, 12
	time, freq, span, smeared, calm := at.time(), at.freq(), at.scale.frame, false, false
	var longer, previous view // the last two, if they were calm
	for _, s := range slices.Backward(sc.scales) {
		// A window of few cycles is only for what moves too fast for the longer ones.
		isCoarse := s.frame < min(span, fewCycles/freq) && (s.binOf(freq) < 2*lowestBin || best.gain > EventCost && !smeared)
		mixesTeeth := best.comb.isSeries() && best.gain > Certain && !smeared && s.frame*freq < leastSpacing*float64(best.comb.anchor)
		if s.frame > 3*span || !s.covers(freq) || isCoarse || mixesTeeth {
			continue
		}
		first, last := s.frameAt(time-span/2-s.step/2), s.frameAt(time+span/2+s.step/2)
		v, ok := s.freshest(first, last, s.binOf(freq))
		if !ok {
			continue
		}
		r := s.follow(v.frame, v.bin, max(first-1, 0), last)
		frames := float64(len(r.bins))
		if v.gain = r.gain(); v.gain < -frames/4 {
			continue
		}
		path := r.path()
		v.comb = sc.combOf(r, path)
		v.gain += (v.comb.gain - flutter(path)/2) * frames
		if sc.isHollow(s.frame, path, float64(v.comb.anchor)) {
			continue
		}
		// A tone that a longer window shows calm, and that flutters in this one, beats here with a neighbour.
		flutters := flutter(path) > mostFlutter
		if calm && flutters {
			if longer.scale != nil && flutter(path) > 2*mostFlutter { // the neighbour is as loud, and the last window barely parts them
				return longer
			}
			break
		}
		if longer, previous = previous, (view{}); !flutters && v.gain > EventCost {
			previous = v
		}
		calm = calm || len(path) > manyFrames && !flutters && v.gain > Certain
		if smeared = !v.comb.isSeries() && len(path) > 6 && isRough(path, s.frame); smeared {
			v.gain = min(v.gain, 0)
		}
		top := max(min(v.comb.teeth[len(v.comb.teeth)-1].ratio, highestLowest)/float64(v.comb.anchor), 1)
		smeared = smeared || path.speed(s.frame)*top*s.frame*s.frame > mostSweep || flutters
		// A long window bridges gaps, and must not win for the span that it thereby covers.
		if v.gain > 2*EventCost {
			v.gain /= math.Sqrt(max(frames, 8) * s.step / span)
		}
		if best.scale == nil || v.gain > best.gain {
			best = v
		}
	}
	return best
}

// hollow is for what share of its time a tone may seem absent. Noise or a beat cancels it for far less.
const hollow = 0.12

// isHollow reports whether a shorter window often finds nothing where a path says that there is a tone. Its
// own then bridges gaps. The gaps between the pulses of a low note, of which it is some harmonic, do not count.
func (sc *scene) isHollow(frame float64, path Path, number float64) bool {
	const looks, shortest = 48, 30 // times shorter
	loud := path.Loudest() / 2
	for _, s := range sc.scales {
		if s.frame >= frame || s.frame*shortest < frame || s.frame < min(2*number/path[0].Freq, Together*sc.Pace()) {
			continue
		}
		absent, looked := 0.0, 0.0
		for i := range looks {
			time := path.First() + (path.Last()-path.First())*(float64(i)+0.5)/looks
			if step := path.At(time); step.Amp > loud && s.covers(step.Freq) {
				bin := s.binOf(step.Freq)
				isAbsent := s.squared(slices.Max(s.row(s.levels, s.frameAt(time))[bin-1:bin+2]))*Gap*Gap < step.Amp*step.Amp
				if looked++; isAbsent {
					absent++
				}
			}
		}
		if absent > hollow*looked {
			return true
		}
	}
	return false
}

// freshest is the summit in a run of frames at which most of a bin's amplitude is unexplained.
func (s *spectrogram) freshest(first, last, bin int) (v view, ok bool) {
	most, factor := 0.0, math.Exp(margin/2)
	for frame := first; frame <= last; frame++ {
		x := (float64(frame-first)+0.5)/float64(last-first+1)*2 - 1
		if fresh := (s.amp(frame, bin) - factor*s.knownAmp(frame, bin)) * math.Sqrt(1-x*x); fresh > most {
			most, v.frame = fresh, frame
		}
	}
	levels := s.row(s.levels, v.frame)[bin-1 : bin+2]
	v.scale, v.bin = s, min(max(bin-1+slices.Index(levels, slices.Max(levels)), lowestBin), s.bins-2)
	return v, most > 0
}

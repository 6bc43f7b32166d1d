package search

import (
	"math"
	"sort"

	"finetone/dsp/internal/floor"
	"finetone/dsp/internal/vector"
)

// seed is a summit of a spectrogram that stands over its neighbours in frequency, or over what is
// usual at its frequency.
type seed struct {
	scale      *spectrogram
	frame, bin int
	energy     float64
	tried      bool
}

func (at seed) time() float64 { return at.scale.time(at.frame) }

func (at seed) freq() float64 { return at.scale.place(at.frame, at.bin) / at.scale.frame }

// findSeeds finds those with at least some energy. What is there most of the time needs another amount, over
// the whole block, since faint lines are found more cheaply by their own account.
func (s *spectrogram) findSeeds(least, leastLasting float64) {
	const tall = seedHeight * floor.Nat
	s.seeds = s.seeds[:0]
	lowest, tallSteps, tallLevels := floor.LevelOf(least/s.frame/s.unit*1.5), int8(math.Round(tall/heightStep)), int(math.Round(tall))
	lowestLasting := floor.LevelOf(leastLasting / (float64(s.frames) * s.step) / s.unit)
	for i := range s.frames {
		levels, heights, swell := s.row(s.levels, i), s.heights[i*s.bins:][:s.bins], int(s.swell[i])+tallLevels
		if vector.Highest(levels) < lowest {
			continue
		}
		usual := s.usual[:len(levels)]
		for bin := lowestBin; bin < len(levels)-1; bin++ {
			top := levels[bin]
			if top < lowest || heights[bin] < tallSteps && int(top) < int(usual[bin])+swell {
				continue
			}
			if top < lowestLasting && top.Over(s.median[bin]) < margin {
				continue
			}
			// A step's spectrum falls so steeply through the lowest bins that it hides a summit.
			tilt := floor.Level(0)
			if bin < fewCycles {
				tilt = floor.Level(2 * floor.Nat / bin)
			}
			if top+tilt > levels[bin-1] && top >= levels[bin+1] && top >= s.level(max(i-1, 0), bin) && top >= s.level(min(i+1, s.frames-1), bin) {
				s.seeds = append(s.seeds, seed{scale: s, frame: i, bin: bin, energy: s.squared(top) * s.frame / 1.5})
			}
		}
	}
}

// giveUp marks the seeds that are the same thing as one which no account explains: those in its lobe
// in shorter windows, and if it is as brief as a click, all those of its moment.
func (sc *scene) giveUp(at seed) {
	time, freq, own, moment := at.time(), at.freq(), at.scale.frame, Together*sc.Pace()
	for _, s := range sc.scales {
		isClick := max(own, s.frame) < moment
		if s.frame > own && !isClick {
			break
		}
		reach := max(own, s.frame) / 2
		from := sort.Search(len(s.seeds), func(i int) bool { return s.seeds[i].time() > time-reach })
		for i := from; i < len(s.seeds) && s.seeds[i].time() < time+reach; i++ {
			if isClick || math.Abs(float64(s.seeds[i].bin)-freq*s.frame) < lowestBin {
				s.seeds[i].tried = true
			}
		}
	}
}

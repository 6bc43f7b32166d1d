package measure

import (
	"maps"
	"math"
	"slices"

	"finetone/audio"
	"finetone/dsp/pitch"
)

// stringTally gathers how each of an instrument's strings was heard, frame by frame.
type stringTally struct {
	tuner  *pitch.Tuner
	goals  []float64     // Hz
	counts []map[int]int // by string: the frames at each hundredth of a cent from its goal
	least  int           // frames for a string to count as heard
}

func newStringTally(in *Input, guide pitch.Guide) *stringTally {
	const leastSeconds = 0.5
	t := &stringTally{tuner: newTuner(in, guide), goals: guide.Strings, least: max(1, int(in.SampleAt(leastSeconds))/in.Hop())}
	for range guide.Strings {
		t.counts = append(t.counts, map[int]int{})
	}
	return t
}

func (t *stringTally) add(frame audio.Frame) {
	if len(t.goals) == 0 {
		return
	}
	t.tuner.Hear(frame.Past, frame.End())
	for i, freq := range t.tuner.Strings() {
		if freq > 0 {
			t.counts[i][int(math.Round(100*pitch.Cents(t.goals[i], freq)))]++
		}
	}
}

// medians are in Hz, and 0 for a string that was not heard.
func (t *stringTally) medians() (freqs []float64) {
	for i, counts := range t.counts {
		all, passed := 0, 0
		for _, count := range counts {
			all += count
		}
		freqs = append(freqs, 0)
		for _, hundredths := range slices.Sorted(maps.Keys(counts)) {
			passed += counts[hundredths]
			if all >= t.least && 2*passed >= all {
				freqs[i] = t.goals[i] * math.Exp2(float64(hundredths)/120000)
				break
			}
		}
	}
	return freqs
}

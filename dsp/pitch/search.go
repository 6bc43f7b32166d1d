package pitch

import "slices"

const (
	// A few peaks, the anchors, are each tried as every partial up to highestAnchor.
	anchors, highestAnchor = 5, 14

	// unbeatable is a score that no lower series, with its holes, can top.
	unbeatable = 0.85

	// resolved is how many bins apart partials must be for a window to part them.
	resolved = 3.5
)

// bestSeries finds the series that best explains a window's peaks. trial is scratch.
func bestSeries(w *window, guide Guide, best, trial *series) {
	best.score = 0
	var chosen [anchors]int
	count := min(anchors, len(w.peaks))
	for rank := range count {
		// The strongest take turns with the low and strong, since all of a bright note's
		// strongest partials can lie beyond highestAnchor.
		most := -1.0
		for i, p := range w.peaks {
			merit := p.weight
			if rank%2 == 1 {
				merit /= p.freq
			}
			if merit > most && !slices.Contains(chosen[:rank], i) {
				chosen[rank], most = i, merit
			}
		}
	}
	for n := 1; n <= highestAnchor; n++ {
		for _, anchor := range chosen[:count] {
			guess := w.peaks[anchor].freq / float64(n)
			if guess < max(lowestNote, resolved*w.bin) || guess > highestNote {
				continue
			}
			if trial.gather(w.peaks, anchor, n); trial.explained*guide.favour(guess) <= best.score { // it scores that at most
				continue
			}
			trial.judge(w.peaks)
			trial.score *= guide.favour(guess)
			if trial.score > best.score {
				*best = *trial
				if best.score > unbeatable*guide.mostFavour() {
					return
				}
			}
		}
	}
}

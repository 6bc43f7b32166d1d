package pitch

import "math"

// Tally sums readings up into the one note that a recording mostly is. Make one with [NewTally].
type Tally struct {
	tuning  Tuning
	overlap float64
	notes   map[Note]*noteSums
	frames  int
	last    *noteSums // of the frame before, if it had a note
}

type noteSums struct {
	loudness, weight, mean, squares, variance float64
	frames, run, longestRun                   int
	surest                                    Reading
}

// NewTally counts notes in a tuning, for readings that are hop samples apart at a rate.
func NewTally(t Tuning, rate float64, hop int) *Tally {
	return &Tally{tuning: t, overlap: max(1, float64(History(rate))/2/float64(max(hop, 1))), notes: map[Note]*noteSums{}}
}

// steadyCents is the uncertainty under which readings count alike.
const steadyCents = 1.0

// Add takes the next reading from a [Detector] or a [Follower].
func (t *Tally) Add(r *Reading) {
	t.frames++
	before := t.last
	t.last = nil
	if !r.Sounds() {
		return
	}
	note, _ := t.tuning.Nearest(r.Freq)
	s := t.notes[note]
	if s == nil {
		s = &noteSums{surest: *r}
		t.notes[note] = s
	}
	t.last = s
	if s != before {
		s.run = 0
	}
	s.frames, s.run, s.longestRun = s.frames+1, s.run+1, max(s.longestRun, s.run+1)
	if r.FreqSD < s.surest.FreqSD {
		s.surest = *r
	}
	power := 0.0
	for _, p := range r.Partials() {
		power += p.Amp * p.Amp
	}
	s.loudness += math.Sqrt(power)

	weight := math.Sqrt(power) / (1 + math.Pow(r.sdCents()/steadyCents, 2))
	s.weight += weight
	step := r.Freq - s.mean
	s.mean += step * (weight / s.weight)
	s.squares += weight * step * (r.Freq - s.mean)
	s.variance += weight * r.FreqSD * r.FreqSD
}

// Main is the note with most loudness over time, at its mean frequency, with the partials
// of its surest reading. A note must hold for three readings in a row, if there are so many.
func (t *Tally) Main() Reading {
	var best *noteSums
	for _, s := range t.notes {
		if s.longestRun >= min(3, t.frames) && (best == nil || s.loudness > best.loudness) {
			best = s
		}
	}
	if best == nil {
		return Reading{}
	}
	r := best.surest
	for i := range r.Partials() { // so that their stretch stays what it was in that reading
		r.partials[i].Freq *= best.mean / r.Freq
	}
	r.Freq = best.mean
	r.FreqSD = math.Sqrt(max(best.squares, best.variance) / best.weight / max(1, float64(best.frames)/t.overlap))
	return r
}

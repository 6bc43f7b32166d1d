package pitch

import (
	"math"
	"slices"
)

// This file chooses the note. Every note that a search has found is a candidate for as long as it sounds, and
// all are scored alike, in nats: by the power that they explain and that was not there before they began, by how
// often they have been found, by how still they hold, and by whether the guide expects them.

// What the terms of a score are worth, in nats.
const (
	changeCost = 0.5 // what any other note pays to take the place of the one in hand
	newer      = 5.0 // of two notes the later is the one that is meant, even if it is 20 dB softer

	// A pitch that moves, as a talker's does, pays up to restless; half of it at stirring cents a step.
	restless, stirring = 8.0, 8.0

	byVotes, mostVotes = 3.0, 6.0 // for each factor of e in how often it has been found, up to so often

	ofTarget, ofString = 3.0, 0.5
)

// How a candidate changes from step to step.
const (
	votesKept   = 0.93
	provenVotes = 3.5 // it then keeps so many, however long no search finds it

	beforeKept = 0.96 // what sounded before it dies away too, by about 4 dB a second

	// Unless a search finds it again, a partial counts for little more than it lately had. The rest is another note's.
	mostKept, growth = 0.85, 1.4

	driftLearnt, firstDrift = 0.4, 9.0 // the share of each step's that is taken; cents
)

// candidate is a note that has been found, and may still sound.
type candidate struct {
	Reading // its latest measurement

	// By partial: the power that was there before it began, and that it has lately had.
	before, most [maxPartials + 1]float64

	born, onset float64 // seconds: when it was first found, and when it last began; 0 if that was not heard
	power, peak float64 // that it explains now, as the ear weighs it, and the most so far
	odd         float64 // the share of its power that its odd partials have lately had
	drift       float64 // cents from step to step
	votes       float64
	proven      bool
	missed      int // steps in a row
}

// candidates are those that sound. There are few, and the least makes room for a new one.
type candidates []candidate

const mostCandidates = 5

func (c *candidate) score(g *Guide) float64 {
	score := math.Log(c.power) + byVotes*math.Log(min(c.votes, mostVotes)) - restless*c.drift*c.drift/(c.drift*c.drift+stirring*stirring)
	switch {
	case g.Target > 0 && math.Abs(Cents(g.Target, c.Freq)) < 2*near:
		return score + ofTarget
	case g.expects(c.Freq):
		return score + ofString
	}
	return score
}

// rival is the candidate that should take the place of the one at an index, which is -1 for none; or -1.
func (all candidates) rival(held int, g *Guide) (best int) {
	const together = 0.1 // seconds
	best, most := -1, math.Inf(-1)
	if held >= 0 {
		most = all[held].score(g) + changeCost
	}
	for i := range all {
		score := all[i].score(g)
		if held >= 0 && math.Abs(all[i].onset-all[held].onset) > together {
			score += math.Copysign(newer, all[i].onset-all[held].onset)
		}
		if i != held && all[i].missed == 0 && score > most {
			best, most = i, score
		}
	}
	return best
}

// index is that of the candidate at a pitch, or -1.
func (all candidates) index(freq float64) int {
	for i := range all {
		if math.Abs(Cents(all[i].Freq, freq)) < sameNote {
			return i
		}
	}
	return -1
}

// ringFrom reports whether one that began before a time is still within 30 dB of the loudest.
func (all candidates) ringFrom(time float64) bool {
	loudest, older := 0.0, 0.0
	for i := range all {
		if loudest = max(loudest, all[i].power); all[i].onset < time && all[i].missed == 0 {
			older = max(older, all[i].power)
		}
	}
	return older > loudest/1000
}

// crowd reports whether two that hold still lie so near a period's pitch that it is a blend of theirs.
func (all candidates) crowd(freq float64) bool {
	const still, heard = 4, 1e-3 // cents a step; of the louder one's power
	loudest, next := 0.0, 0.0
	for i := range all {
		if c := &all[i]; c.missed == 0 && c.drift < still && math.Abs(Cents(freq, c.Freq)) < 2*glissando {
			loudest, next = max(loudest, c.loudness()), max(next, min(loudest, c.loudness()))
		}
	}
	return next > heard*loudest
}

// weigh takes a measurement of the note, whose partials may have grown by a factor. The brief window says
// whether it is still there.
func (c *candidate) weigh(r *Reading, short *window, factor float64) {
	const old, faint, nothing = 0.01, 0.01, 1e-30 // what the background's own power counts for; of its power
	least := faint*c.power + nothing
	c.Reading, c.power = *r, 0
	for n := range c.most {
		c.most[n] *= mostKept
	}
	for _, p := range r.Partials() {
		n := min(p.Number, maxPartials)
		power := min(p.Amp*p.Amp/4, factor*(c.most[n]+least))
		c.most[n] = max(c.most[n], power)
		c.power += max(power-c.before[n], old*power) * emphasis(p.Freq)
	}
	remains := min(2*short.remains(r, 0), 1)
	c.power = c.power*remains*remains + nothing
	c.peak = max(c.peak, c.power)
}

// follow measures each candidate anew, and lets go of those that have stopped.
func (all candidates) follow(w, short *window) candidates {
	const patience = 3 // steps
	for i := range all {
		if all[i].follow(w, short); all.index(all[i].Freq) != i {
			all[i].missed = patience + 1
		}
	}
	return slices.DeleteFunc(all, func(c candidate) bool { return c.missed > patience })
}

func (c *candidate) follow(w, short *window) {
	if c.votes *= votesKept; c.proven {
		c.votes = max(c.votes, provenVotes)
	}
	for n := range c.before {
		c.before[n] *= beforeKept
	}
	r := w.follow(&Reading{Freq: c.Freq, Inharmonicity: c.Inharmonicity}, sway/2)
	drift := math.Abs(Cents(c.Freq, r.Freq))
	if r.evidence < audible || !(drift < sameNote) {
		c.drift, c.power, c.missed = c.drift+driftLearnt*(sameNote-c.drift), c.power*gone, c.missed+1
		return
	}
	c.drift, c.missed = c.drift+driftLearnt*(drift-c.drift), 0
	c.weigh(&r.Reading, short, growth)
	// Odd partials that fade leave the same note. If they stop at once, what is left is the octave above.
	const quickestFade, stopped, least = 0.35, 0.03, 0.03
	odd := c.shareBeside(2)
	if c.odd *= quickestFade; odd < stopped*c.odd && c.odd > least {
		c.proven, c.votes = false, min(c.votes, 1)
	}
	c.odd, c.votes = max(c.odd, odd), c.votes+1-votesKept
}

// finding is a note that a search has found.
type finding struct {
	Reading
	time, onset float64     // seconds: now, and when it began; 0 if that was not heard
	old         *background // what the search left out, or nil
}

// ownShare is how much of its power a note must have beside the partials of a higher one, to be more than that.
const ownShare = 0.02

// owns reports whether a finding is only the candidate's higher partials: what is left of a string, or what comes
// late in an organ's pipe.
func (c *candidate) owns(s *finding) bool {
	const (
		late, swelling, risen = 0.3, 1.0, 0.4 // seconds; seconds for which it may swell; of its peak
		leastStruck           = 3             // partials
	)
	number, since := multiple(c.Freq, s.Freq, sameNote), s.onset-max(c.onset, c.born)
	if number < 2 || c.missed > 0 || 4*c.power < gone*s.loudness() || !c.proven && c.shareBeside(number) < ownShare {
		return false
	}
	return s.old == nil || since < late || since < swelling && c.power > risen*c.peak || s.old.struck(&s.Reading) < min(leastStruck, s.count)
}

// vote counts a finding for its candidate, which may be a new one.
func (all candidates) vote(s *finding, short *window, g *Guide) candidates {
	const revived, votesAnew = 1e-3, 2.5
	for i := range all {
		if all[i].owns(s) {
			return all
		}
	}
	i := all.index(s.Freq)
	if i < 0 {
		all = all.withRoom(g)
		all, i = append(all, all.candidateOf(s)), len(all)
	}
	c := &all[i]
	if c.power < revived*s.loudness() {
		c.votes, c.proven, c.peak = min(c.votes, 1), false, 0
	}
	followed := c.Freq // a search takes a close neighbour for a vibrato's spread
	if c.weigh(&s.Reading, short, math.Inf(1)); followed > 0 && c.missed == 0 && c.drift < stirring/2 {
		c.moveTo(followed)
	}
	c.proven, c.votes = c.proven || c.votes > provenVotes, c.votes+1
	if s.old != nil && c.onset < s.onset && s.old.isNew(&s.Reading) {
		c.onset, c.proven, c.votes = s.onset, false, min(c.votes, votesAnew)
	}
	return all
}

func (all candidates) withRoom(g *Guide) candidates {
	if len(all) < mostCandidates {
		return all
	}
	least := 0
	for i := range all {
		if all[i].score(g) < all[least].score(g) {
			least = i
		}
	}
	return slices.Delete(all, least, least+1)
}

// candidateOf is a new one. The first of its partials to come may have passed for a note, whose past is then its own.
func (all candidates) candidateOf(s *finding) candidate {
	c := candidate{born: s.time, onset: s.onset, drift: firstDrift}
	for n := 1; n <= maxPartials && s.old != nil; n++ {
		c.before[n] = s.old.at(s.partialFreq(n))
	}
	for i := range all {
		upper := &all[i]
		if number := multiple(s.Freq, upper.Freq, sameNote); number > 1 && upper.onset > s.time-attack && s.count > 2 && s.shareBeside(number) > ownShare {
			c.onset, c.votes, c.drift = max(c.onset, upper.onset), max(c.votes, upper.votes), min(c.drift, upper.drift)
		}
	}
	return c
}

// shareBeside is that of the note's loudness which is in no multiple of one of its partials.
func (r *Reading) shareBeside(number int) float64 {
	own := 0.0
	for _, p := range r.Partials() {
		if p.Number%number != 0 {
			own += p.Amp * p.Amp * emphasis(p.Freq)
		}
	}
	return own / r.loudness()
}

// Package series finds which peaks of a spectrum are the partials of one note.
//
// A comb is laid through a peak, taking that as its first, second or a later tooth. Each tooth earns
// the worth of a peak near it, pays a fixed cost whether there is one or not, and gives back what a
// tooth placed off the comb would have earned. All of it is in nats.
package series

import (
	"math"
	"slices"
)

// Peak is a summit of a spectrum.
type Peak struct {
	Freq, Doubt float64 // in any one unit; Doubt is a standard deviation
	Worth       float64 // the nats by which it stands over the noise

	// Lost is true of a peak that is so far under the anchor that it says nothing of a lower pitch.
	Lost bool
}

// Tooth is a peak as a partial.
type Tooth struct {
	Number int // from 1
	Peak   int // its index
}

// Comb is the peaks that one note accounts for.
type Comb struct {
	Gain   float64 // nats, beside those of the anchor
	Anchor int     // the number of the peak that it was laid through
	Teeth  []Tooth // by number, the anchor among them
}

// Limits are what a comb may be.
type Limits struct {
	Lowest    float64 // the least frequency of its first tooth
	Highest   int     // the last tooth that the anchor is tried as
	Stiffness float64 // the most that is likely; 0 if the partials are exact multiples
}

const (
	// ToothCost is what each tooth pays. It is about what the tallest noise near a tooth would earn.
	ToothCost = 1.0

	// lostWorth is just enough for a lost peak to lengthen the anchor's own series.
	lostWorth = 1.05 * ToothCost

	// stiffnessCost is what a comb pays for the further parameter.
	stiffnessCost = 4.0

	// decisive is how many teeth choose between combs. Higher ones only lengthen the one that won.
	decisive = 48

	// patience is how many nats a comb may lose before it is taken to have ended.
	patience = 12.0

	// offComb is how far below a tooth, in teeth, chance is sampled. It is near no simple fraction.
	offComb = 0.38

	// widestTooth is the most slack, in teeth. Any wider, and every peak would be near one.
	widestTooth = 0.1

	// stray is how far, as a share, the partials of a real string lie from their places.
	stray = 5e-4
)

// Through is the comb through one of some peaks that gains most. The peaks are in order of frequency.
func Through(peaks []Peak, anchor int, limits Limits) Comb {
	best, bestStiffness := Comb{Anchor: 1, Teeth: []Tooth{{1, anchor}}}, 0.0
	var scratch []Tooth
	for number := 1; number <= limits.Highest && (number == 1 || peaks[anchor].Freq/float64(number) >= limits.Lowest); number++ {
		if number > decisive/2 && !hasNeighbour(peaks, peaks[anchor], number) {
			continue
		}
		for _, stiffness := range slices.Compact([]float64{0, limits.Stiffness}) {
			c := lay(scratch[:0], peaks, Tooth{number, anchor}, stiffness, max(decisive, number+decisive/2))
			scratch = c.Teeth
			if c.Gain > best.Gain {
				best, bestStiffness, scratch = c, stiffness, best.Teeth
			}
		}
	}
	if best.Teeth[len(best.Teeth)-1].Number > decisive-patience {
		best.Teeth = lay(nil, peaks, Tooth{best.Anchor, anchor}, bestStiffness, math.MaxInt).Teeth
	}
	const exact = 1e-4 // of the frequency; no chord is played so truly
	return best.ownNote(peaks, bestStiffness == 0 && peaks[anchor].Doubt < exact*peaks[anchor].Freq)
}

// hasNeighbour reports whether there is a peak a tooth away from the anchor.
func hasNeighbour(peaks []Peak, anchor Peak, number int) bool {
	spacing := anchor.Freq / float64(number)
	_, below := earned(peaks, anchor.Freq-spacing, anchor.Doubt, widestTooth*spacing)
	_, above := earned(peaks, anchor.Freq+spacing, anchor.Doubt, widestTooth*spacing)
	return max(below, above) > ToothCost
}

// lay walks from the anchor down to the first tooth and then up, learning the series as it goes, and
// stops where it has gained most.
func lay(teeth []Tooth, peaks []Peak, anchor Tooth, stiffness float64, last int) Comb {
	places := NewString(peaks[anchor.Peak].Freq/float64(anchor.Number), stiffness)
	gain, loose := -2*math.Log(float64(anchor.Number)), 0.0
	if stiffness > 0 {
		gain, loose = gain-stiffnessCost, stray
	}
	take := func(t Tooth) {
		p := peaks[t.Peak]
		doubt := p.Doubt/p.Freq + loose
		places.Learn(float64(t.Number), p.Freq, doubt*doubt)
		teeth = append(teeth, t)
	}
	try := func(number int) {
		freq, variance := places.Expect(float64(number))
		slack := freq * (math.Sqrt(variance) + loose)
		peak, worth := earned(peaks, freq, slack, widestTooth*places.Guess)
		off, chance := earned(peaks, freq-offComb*places.Guess, slack, widestTooth*places.Guess)
		if worth > ToothCost {
			take(Tooth{number, peak})
		}
		if peaks[peak].Lost && number%anchor.Number != 0 {
			worth = 0
		} else if peaks[peak].Lost {
			worth = min(worth, lostWorth)
		}
		if peaks[off].Lost {
			chance = 0
		}
		gain += worth - ToothCost - chance
	}
	take(anchor)
	for number := anchor.Number - 1; number > 0; number-- {
		if try(number); gain < -2*patience && stiffness > 0 {
			return Comb{Gain: gain, Teeth: teeth}
		}
	}
	slices.Reverse(teeth)
	most, kept := gain, len(teeth)
	for number := anchor.Number + 1; number <= last && gain > most-patience; number++ {
		if try(number); gain > most {
			most, kept = gain, len(teeth)
		}
	}
	return Comb{most, anchor.Number, teeth[:kept]}
}

// earned is the peak nearest to a frequency, and its worth as far as it is within the slack.
func earned(peaks []Peak, freq, slack, widest float64) (index int, worth float64) {
	for count := len(peaks) - 1; count > 0; {
		if half := count / 2; peaks[index+half].Freq+peaks[index+half+1].Freq > 2*freq {
			count = half
		} else {
			index, count = index+half+1, count-half-1
		}
	}
	p := peaks[index]
	miss := (p.Freq - freq) / min(p.Doubt+slack, widest)
	if !(miss*miss < 2*patience) {
		return index, 0
	}
	return index, p.Worth * math.Exp(-miss*miss/2)
}

// ownNote is the comb of the note that the anchor belongs to. A comb whose first tooth is missing may
// be one of half or a third of that note's pitch, or the root that the notes of a chord have in common.
// The teeth that are multiples of no other are then those notes. Each of them costs what a hole
// between them does, so the root stands only if it has fewer holes than the chord has further notes.
func (c Comb) ownNote(peaks []Peak, isExact bool) Comb {
	const mostNotes = 5
	if c.Teeth[0].Number == 1 {
		return c
	}
	var notes []int
	holes, next, own := 0, 0, 0
	for number := 1; number <= min(c.Teeth[len(c.Teeth)-1].Number, max(decisive, c.Anchor)); number++ {
		isMultiple := slices.ContainsFunc(notes, func(note int) bool { return number%note == 0 })
		isThere := false
		if t := c.Teeth[next]; t.Number == number {
			isThere, next = peaks[t.Peak].Worth > 2*ToothCost && !peaks[t.Peak].Lost || number == c.Anchor, next+1
		}
		switch {
		case isMultiple:
		case isThere:
			notes = append(notes, number)
			if own == 0 && c.Anchor%number == 0 {
				own = number
			}
		default:
			holes++
		}
	}
	if holes+1 < len(notes) || len(notes) > mostNotes || isExact && len(notes) > 2 {
		return c
	}
	kept := Comb{Anchor: c.Anchor / own}
	for _, t := range c.Teeth {
		if t.Number%own == 0 {
			kept.Teeth = append(kept.Teeth, Tooth{t.Number / own, t.Peak})
		}
	}
	kept.Gain = c.Gain * float64(len(kept.Teeth)-1) / float64(max(len(c.Teeth)-1, 1))
	return kept
}

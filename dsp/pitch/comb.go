package pitch

import (
	"math"
	"slices"
	"sort"
)

// This file finds one string among others, by sliding a comb of its partials over the peaks.
// A higher string has many partials in common with lower ones, so it is judged by the peaks
// that they have not taken.

const (
	// combReach is how many cents from its goal a string is looked for.
	combReach = 55

	// A comb is placed by so many partials, and then takes all up to highestTooth, in Hz.
	placingTeeth, highestTooth = 12, 3200

	// toothWidth is how far, as a share, a string's partials stray from their places: 2.5 cents.
	toothWidth = 0.0015
)

// tooth is a peak that a comb may take.
type tooth struct {
	peak
	taken bool
}

// teeth are a window's peaks, by frequency.
type teeth struct {
	all []tooth
	bin float64 // Hz
}

func (ts *teeth) find(w *window) {
	const depth, compression = 1e-5, 0.2 // of the strongest line's power; the power of that which is a peak's weight
	ts.all, ts.bin = ts.all[:0], w.bin
	for i := 2; i < min(len(w.Power)-1, int(highestTooth/w.bin)); i++ {
		if w.Power[i] <= depth*w.Largest || !w.IsSummit(i) {
			continue
		}
		if p := w.measure(i); p.snr > 2*overFloor {
			p.weight = math.Pow(p.power/w.Largest, compression) * (1 - 2*overFloor/p.snr)
			ts.all = append(ts.all, tooth{peak: p})
		}
	}
}

// within is the teeth within so many Hz of a frequency.
func (ts *teeth) within(freq, reach float64) []tooth {
	from := sort.Search(len(ts.all), func(i int) bool { return ts.all[i].freq > freq-reach })
	to := from
	for to < len(ts.all) && ts.all[to].freq < freq+reach {
		to++
	}
	return ts.all[from:to]
}

// nearest is the tooth that best serves as a partial at a frequency, within so many widths, and how well.
func (ts *teeth) nearest(freq, widths float64) (best *tooth, merit float64) {
	const shared = 0.2 // of its weight, for one that a lower string has taken
	reach := widths*toothWidth*freq + ts.bin/2
	near := ts.within(freq, reach)
	for i, t := range near {
		off := (t.freq - freq) / reach
		own := t.weight * (1 - off*off)
		if t.taken {
			own *= shared
		}
		if own > merit {
			best, merit = &near[i], own
		}
	}
	return best, merit
}

// isAlone reports whether no peak within so many Hz of a partial is loud enough to pull it.
func (ts *teeth) isAlone(p Partial, reach float64) bool {
	const loud = 0.03 // of its power
	return !slices.ContainsFunc(ts.within(p.Freq, reach), func(t tooth) bool { return t.freq != p.Freq && 4*t.power > loud*p.Amp*p.Amp })
}

// comb is where a string's partials are thought to be. Its Partials are those that are its own.
type comb struct {
	Reading
	merit, power float64                // of those
	private      int                    // how many of them are not contested
	contested    [placingTeeth + 1]bool // by number: a higher string may have a louder partial there
}

func newComb(goal float64, goals []float64) comb {
	c := comb{Reading: Reading{Freq: goal}}
	for n := range c.contested {
		c.contested[n] = slices.ContainsFunc(goals, func(other float64) bool { return other > 1.1*goal && multiple(other, float64(n)*goal, 20) > 0 })
	}
	return c
}

// isThere reports whether the comb has peaks that no other string explains.
func (c *comb) isThere() bool { return c.private >= 2 }

// say is how much a partial counts.
func (c *comb) say(number int) float64 {
	if c.contested[number] {
		return 0.25
	}
	return 1
}

// slide moves the comb to where it has most merit.
func (c *comb) slide(ts *teeth) {
	goal, most := c.Freq, 0.0
	for _, stiffness := range [...]float64{1e-5, 4e-5, 8e-5, 1.4e-4, 2.2e-4, 3.2e-4} {
		var places [placingTeeth + 1]float64
		for n := range places {
			places[n] = (&Reading{Freq: goal, Inharmonicity: stiffness}).partialFreq(n)
		}
		for cents := -combReach; cents <= combReach; cents++ {
			scale, sum := math.Exp2(float64(cents)/1200), 0.0
			for n := 1; n <= placingTeeth; n++ {
				_, merit := ts.nearest(scale*places[n], 1.2)
				sum += c.say(n) * merit
			}
			if sum > most {
				c.Freq, c.Inharmonicity, most = scale*goal, stiffness, sum
			}
		}
	}
}

// take gives a placed comb its peaks.
func (c *comb) take(ts *teeth) {
	const above = 3 // in power
	var found []*tooth
	best, says := 0.0, 0.0
	for n := 1; c.partialFreq(n) < highestTooth; n++ {
		t, merit := ts.nearest(c.partialFreq(n), 1.5)
		if t != nil {
			found = append(found, t)
		}
		if n > placingTeeth {
			continue
		}
		says, c.merit, best = says+c.say(n), c.merit+c.say(n)*merit, max(best, c.say(n)*merit)
		if t != nil && !t.taken {
			c.partials[c.count] = Partial{Number: n, Freq: t.freq, FreqSD: t.sd, Amp: 2 * math.Sqrt(t.power)}
			c.count++
			if !c.contested[n] {
				c.power, c.private = c.power+t.power, c.private+1
			}
		}
	}
	c.merit = (c.merit - best) / max(says, 1) // any comb can be slid onto one peak

	// A string's partials are of a like size. One far above those beside it is another string's too.
	for i, t := range found {
		isMatched := func(other *tooth) bool { return other != t && above*other.power > t.power }
		t.taken = t.taken || c.isThere() && (i < 2 || slices.ContainsFunc(found[i-2:min(i+3, len(found))], isMatched))
	}
}

// pitch is the comb's in Hz, by its own partials. It is moved towards where a recent window, which
// may be nil, has those that are far enough from all others for it.
func (c *comb) pitch(ts *teeth, recent *window) float64 {
	const clearance, towards = 4, 0.4 // of that window's bins; of the way, since it is the less sure
	var all, lately line
	alone := 0
	for _, p := range c.Partials() {
		sd := math.Hypot(p.FreqSD/p.Freq, toothWidth/3)
		weight := c.say(p.Number) * math.Sqrt(p.Amp) / (sd * sd)
		all.add(0, Cents(c.partialFreq(p.Number), p.Freq), weight)
		if recent == nil || !ts.isAlone(p, clearance*recent.bin) {
			continue
		}
		if now := recent.tallestNear(p.Freq, max(recent.bin, 0.01*p.Freq)); now.snr > trusted {
			lately.add(0, Cents(p.Freq, now.freq), weight)
			alone++
		}
	}
	if alone < 2 {
		lately.y = 0
	}
	return c.Freq * math.Exp2((all.y+towards*lately.y)/1200)
}

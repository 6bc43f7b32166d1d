package track

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp"
	"finetone/dsp/internal/search"
)

// gathering is what the blocks so far have held. Adding to a copy leaves the original as it was.
type gathering struct {
	listener
	open         []search.Event // those that may go on in the next block
	done, slight repeats
	trains       []search.Train
	loose        []search.Click
	noise        noiseSums
}

// share is the part of a block that is its own, where blocks overlap.
type share struct {
	Span
	afterLoss bool // samples are missing before it
}

// What is kept of a long recording is bounded. The least of each kind are let go.
const maxOccurrences, maxKeptTones, maxClicks = 20_000, 8 * MaxTones, 200_000

// add takes what a block holds. What lies wholly outside its own share is left to its neighbour.
func (g gathering) add(found search.Found, own share) gathering {
	events := slices.Clone(g.open)
	for _, e := range found.Events {
		if e.End > own.Start && e.Start < own.End && e.Energy() > 0 {
			events = append(events, e)
		}
	}
	joined, slight := g.join(events, own.afterLoss)
	g.open, g.done, g.slight = nil, slices.Clip(g.done), slices.Clip(g.slight)
	for _, e := range joined {
		if _, end := extent(&e); end > own.End-g.echo() {
			g.open = append(g.open, e)
		} else {
			g.done = append(g.done, occurrenceOf(&e))
		}
	}
	for _, e := range slight {
		g.slight = append(g.slight, occurrenceOf(&e))
	}
	g.noise = g.noise.plus(found.Rest, own.End-own.Start)
	g.done, g.slight, g.trains = g.done.pruned(), g.slight.pruned(), slices.Clone(g.trains)
	for _, t := range found.Trains {
		g.addTrain(search.Train{Clicks: between(t.Clicks, own.Start, own.End), Period: t.Period})
	}
	return g
}

func (g *gathering) addTrain(t search.Train) {
	more := func(clicks []search.Click) []search.Click {
		return append(slices.Clip(clicks), t.Clicks[:min(len(t.Clicks), max(maxClicks-len(clicks), 0))]...)
	}
	switch i := slices.IndexFunc(g.trains, func(old search.Train) bool {
		return t.KeepsTimeWith(old) && len(t.Clicks) > 0 && old.Clicks[len(old.Clicks)-1].Time < t.Clicks[0].Time
	}); {
	case t.Period == 0:
		g.loose = more(g.loose)
	case i >= 0:
		g.trains[i].Clicks = more(g.trains[i].Clicks)
	case len(t.Clicks) > 0:
		g.trains = append(g.trains, t)
	}
}

// pruned lets go of the least occurrences, and of the least tones, if there are too many.
func (r repeats) pruned() repeats {
	if len(r) > maxOccurrences {
		r = slices.SortedFunc(slices.Values(r), func(a, b *occurrence) int { return cmp.Compare(b.energy, a.energy) })[:maxOccurrences*3/4]
	}
	var energies []float64
	for _, o := range r {
		for i := range o.tones {
			energies = append(energies, o.tones[i].energy)
		}
	}
	if len(energies) <= maxKeptTones {
		return r
	}
	slices.Sort(energies)
	least, lighter := energies[len(energies)-maxKeptTones/2], make(repeats, len(r))
	for i, o := range r {
		light := *o
		light.tones = nil
		for _, t := range o.tones {
			if t.energy >= least {
				light.tones = append(light.tones, t)
			}
		}
		lighter[i] = &light
	}
	return lighter
}

// heard is a sound with its occurrences. Those of clicks are the lines that their repeating makes, if any.
type heard struct {
	Sound
	repeats
}

// sounds folds all that was gathered, from a recording of so many seconds and so much energy. It also returns
// the occurrences that are in no sound.
func (g gathering) sounds(seconds, energy float64) (all []heard, others repeats) {
	const leastLoose = 0.1 // of the energy
	occurrences := slices.Clip(g.done)
	for _, e := range g.open {
		occurrences = append(occurrences, occurrenceOf(&e))
	}
	pitched, echoes := g.fold(occurrences)
	for _, t := range g.trains {
		var isSound bool
		if pitched, isSound = settleTrain(t, pitched); isSound {
			all = append(all, heard{Sound: clicksOf(t.Clicks)})
		}
	}
	loose, pitched := g.settleLoose(g.loose, pitched)
	if len(loose) > 0 && energyOf(loose)/2 > leastLoose*energy {
		all = append(all, heard{Sound: clicksOf(loose)})
	}
	for _, r := range pitched {
		all = append(all, heard{r.sound(), r})
	}
	if !g.shifted {
		all = withHarmonics(all)
	}
	all, slight := withoutSlight(all, seconds)
	return all, slices.DeleteFunc(slices.Concat(g.slight, slight, echoes), func(o *occurrence) bool { return !o.certain })
}

// deepest is how many dB under the loudest tone others are listed when there is no threshold.
// Beyond it lies the rounding of the samples.
const deepest = 120

// listed ranks sounds, and the tones of them and of some other occurrences, as far as the settings ask for them.
func listed(sounds []heard, others repeats, s dsp.Settings) (summary Summary) {
	if math.IsInf(s.Threshold, -1) && len(sounds) > 0 {
		s.Threshold = slices.MaxFunc(sounds, func(a, b heard) int { return cmp.Compare(a.Amp, b.Amp) }).DBFS() - deepest
	}
	// Until they are ranked, HarmonicOf tells one occurrence from another.
	occurrences := 0
	take := func(r repeats, rank int) (isListed bool) {
		for _, o := range r {
			occurrences++
			for _, t := range o.tones {
				if t.DBFS() >= s.Threshold && t.Freq >= s.MinFreq && (s.MaxFreq == 0 || t.Freq <= s.MaxFreq) && t.FreqSD < t.Freq {
					t.Sound, t.HarmonicOf, isListed = rank, occurrences, true
					summary.Tones = append(summary.Tones, t)
				}
			}
		}
		return isListed
	}
	slices.SortStableFunc(sounds, func(a, b heard) int { return cmp.Compare(b.Energy, a.Energy) })
	for _, h := range sounds {
		isAskedFor := h.DBFS() >= s.Threshold && (h.Freq >= s.MinFreq && (s.MaxFreq == 0 || h.Freq <= s.MaxFreq) || h.Freq == 0)
		if (take(h.repeats, len(summary.Sounds)+1) || isAskedFor) && !math.IsNaN(h.Freq) {
			summary.Sounds = append(summary.Sounds, h.Sound)
		}
	}
	take(others, 0)
	summary.Tones = strongest(summary.Tones)
	summary.rankTones()
	return summary
}

func (s *Summary) rankTones() {
	lowest, count := map[int]int{}, map[int]int{} // by occurrence
	for i, t := range s.Tones {
		if t.Sound > 0 {
			s.Sounds[t.Sound-1].Tones = append(s.Sounds[t.Sound-1].Tones, i+1)
		}
		if t.Harmonic == 0 {
			continue
		}
		if count[t.HarmonicOf]++; count[t.HarmonicOf] == 1 || t.Harmonic < s.Tones[lowest[t.HarmonicOf]].Harmonic {
			lowest[t.HarmonicOf] = i
		}
	}
	for i := range s.Tones {
		if t := &s.Tones[i]; t.Harmonic > 0 && count[t.HarmonicOf] > 1 {
			t.HarmonicOf = lowest[t.HarmonicOf] + 1
		} else {
			t.Harmonic, t.HarmonicOf = 0, 0
		}
	}
}

package track

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/stiff"
)

// This file gathers tones into harmonic series.

// series is a guess at a note, with the tones that it explains.
type series struct {
	lowest  *Tone
	members []member // by number
}

type member struct {
	*Tone
	number int
}

const (
	// highestHarmonic is the last that a series has room for.
	highestHarmonic = 128

	// stray is the standard deviation, as a share, of a real instrument's partials about their places.
	stray = 0.002

	// astray is how many standard deviations from its place a tone can still be a partial.
	astray = 3.0

	// together is within how many seconds a note's partials start.
	together = 0.15
)

// soundsWith reports whether a tone has the time of a series' lowest, as its partials do.
func (t *Tone) soundsWith(lowest *Tone) bool {
	shared, own, theirs := overlap(t.Start, t.End, lowest.Start, lowest.End), t.End-t.Start, lowest.End-lowest.Start
	startsWith := math.Abs(t.Start-lowest.Start) < min(together, max(own, theirs)/4)
	return startsWith && shared > 0 || shared > 0.6*max(own, theirs) || shared > 0.9*own && shared > theirs/4 && t.energy < lowest.energy/100
}

// movesWith is false if one of two tones has a plain vibrato, and the other surely holds still.
func (t *Tone) movesWith(other *Tone) bool {
	const plain, still = 5.0, 1e-5 // cents; of the frequency
	holds := func(t *Tone) bool { return t.Spread+t.FreqSD < still*t.Freq }
	return !(t.Vibrato.Cents > plain && holds(other) || other.Vibrato.Cents > plain && holds(t))
}

// variance is that of a tone about its place in a series, as a share of its frequency. The mean
// of a partial that moves depends on where it is loud.
func (t *Tone) variance() float64 {
	return stray*stray + (t.FreqSD*t.FreqSD+t.Spread*t.Spread/9)/(t.Freq*t.Freq)
}

// gather walks up the tones above the lowest, which is to be partial number first. The stretch of
// a stiff string is learnt on the way.
func gather(lowest *Tone, first int, above []*Tone) series {
	s := series{lowest: lowest, members: []member{{lowest, first}}}
	places := stiff.New(lowest.Freq / float64(first))
	places.Learn(float64(first), lowest.Freq, lowest.variance())
	for i := 0; i < len(above); {
		last, n := s.members[len(s.members)-1].number, places.Number(above[i].Freq)
		if !(n <= float64(min(highestHarmonic, 2*last+3))) {
			break
		}
		expected, doubt := places.Expect(n)
		var best *Tone
		most := 0.0
		for from := i; i < len(above) && (i == from || above[i].Freq < expected+places.Guess/2); i++ {
			t := above[i]
			off := math.Abs(t.Freq-expected) / min(astray*expected*math.Sqrt(t.variance()+doubt), places.Guess/6)
			if merit := math.Sqrt(t.energy) * (1 - off); merit > most && int(n) > last && t.Harmonic == 0 && t.soundsWith(lowest) && t.movesWith(lowest) {
				best, most = t, merit
			}
		}
		if best != nil {
			s.members = append(s.members, member{best, int(n)})
			places.Learn(n, best.Freq, best.variance())
		}
	}
	return s
}

// isConvincing reports whether a series is more than chance. A partial speaks for it if it is an
// exact multiple of the lowest, and less if it only starts with it and is of a like loudness. A
// series without its fundamental needs partials that no higher note could have. If that
// is below hearing it is a machine's and no string's, so only exact multiples count.
func (s series) isConvincing() bool {
	const exact, audible, strong = 2e-4, 1e-4, 1e-2 // of the frequency; of the most energy
	const lowestHeard = 20                          // Hz
	loudest := slices.MaxFunc(s.members, func(a, b member) int { return cmp.Compare(a.energy, b.energy) })
	first, evidence, neighbours, strongOnes := s.members[0], 0, 0, 0
	for i, m := range s.members {
		if m.energy > strong*loudest.energy {
			strongOnes++
		}
		if i == 0 {
			continue
		}
		base := first.Freq / float64(first.number)
		off := math.Abs(m.Freq/float64(m.number)/base - 1)
		if off < exact+2*min(m.FreqSD/m.Freq+first.FreqSD/first.Freq, stray) {
			evidence += 2
		} else if (first.number == 1 || base >= lowestHeard) && min(m.energy, first.energy) > audible*loudest.energy && math.Abs(m.Start-first.Start) < together {
			evidence++
		}
		if m.number == s.members[i-1].number+1 {
			neighbours++
		}
	}
	if first.number == 1 {
		return evidence >= 2 && (len(s.members) > 2 || s.members[1].number <= 3) || evidence == 1 && s.members[1].number == 2
	}
	return evidence >= 3 && strongOnes > 2 && neighbours >= first.number && 2*neighbours >= len(s.members)-1
}

// inSeries sets Harmonic and HarmonicOf, and makes one tone of the scraps of a partial. The
// tones come most energy first, and so are returned.
func inSeries(tones []Tone) []Tone {
	byFreq := make([]*Tone, len(tones))
	for i := range tones {
		byFreq[i] = &tones[i]
	}
	slices.SortFunc(byFreq, func(a, b *Tone) int { return cmp.Compare(a.Freq, b.Freq) })
	var found []series
	for i := range tones {
		if tones[i].Harmonic > 0 || tones[i].energy == 0 {
			continue
		}
		if s, ok := bestSeriesWith(&tones[i], byFreq); ok {
			for _, m := range s.members {
				m.Harmonic = m.number
			}
			s.takeScraps(byFreq)
			found = append(found, s)
		}
	}
	// The ranks are those that the tones will have without the scraps.
	ranked := slices.DeleteFunc(byFreq, func(t *Tone) bool { return t.energy == 0 })
	slices.SortStableFunc(ranked, func(a, b *Tone) int { return cmp.Compare(b.energy, a.energy) })
	for _, s := range found {
		rank := slices.Index(ranked, s.lowest) + 1
		for _, m := range s.members {
			m.HarmonicOf = rank
		}
	}
	listed := make([]Tone, len(ranked))
	for i, t := range ranked {
		listed[i] = *t
	}
	return listed
}

// bestSeriesWith finds the series that holds a tone and explains most, less its holes.
func bestSeriesWith(strongest *Tone, byFreq []*Tone) (best series, ok bool) {
	const highestAnchor, lowestMissing = 16, 4
	concurrent := slices.DeleteFunc(slices.Clone(byFreq), func(t *Tone) bool {
		return t.Harmonic > 0 || t.energy == 0 || t.energy > strongest.energy || overlap(t.Start, t.End, strongest.Start, strongest.End) <= 0
	})
	most := 0.0
	for i, lowest := range concurrent {
		if lowest.Freq > strongest.Freq {
			break
		}
		for first := 1; first <= lowestMissing; first++ {
			n := strongest.Freq / lowest.Freq * float64(first)
			if n > highestAnchor || math.Abs(n-math.Round(n)) > 0.02*n || !strongest.soundsWith(lowest) {
				continue
			}
			s := gather(lowest, first, concurrent[i+1:])
			if score := s.score(); score > most && s.isConvincing() && slices.ContainsFunc(s.members, func(m member) bool { return m.Tone == strongest }) {
				best, most = s, score
			}
		}
	}
	return best, most > 0
}

// score is the series' loudness, marked down for its holes. Half the true frequency explains all
// that the true one does, but under a strong partial others are expected.
func (s series) score() float64 {
	const fade = 0.9
	have, expected, envelope := 0.0, 0.0, 0.0
	for i, n := len(s.members)-1, s.members[len(s.members)-1].number; n >= 1; n-- {
		loudness := 0.0
		if i >= 0 && s.members[i].number == n {
			loudness, i = math.Pow(s.members[i].energy, 0.25), i-1
		}
		envelope = max(loudness, fade*envelope)
		have, expected = have+loudness, expected+envelope
	}
	return have * math.Sqrt(have/expected)
}

// takeScraps gives each partial the tones that are only more of it: where it came back after
// sinking out of sight, or where a key's other strings beat with it. A scrap's energy becomes 0.
func (s series) takeScraps(byFreq []*Tone) {
	const leastPartials = 3
	if len(s.members) < leastPartials {
		return
	}
	start, end := s.lowest.Start, s.lowest.End
	for _, m := range s.members {
		start, end = min(start, m.Start), max(end, m.End)
	}
	base := s.lowest.Freq / float64(s.members[0].number)
	for _, m := range s.members {
		reach := min(astray*stray*m.Freq+2*m.Spread, base/4)
		from, _ := slices.BinarySearchFunc(byFreq, m.Freq-reach, func(t *Tone, freq float64) int { return cmp.Compare(t.Freq, freq) })
		for _, t := range byFreq[from:] {
			if t.Freq > m.Freq+reach {
				break
			}
			within := overlap(t.Start, t.End, start, end) > 0.8*(t.End-t.Start)
			if t.Harmonic == 0 && t.energy > 0 && within && (t.End-t.Start < 0.8*(end-start) || t.Decay > 0 && m.Decay > 0) {
				m.takeIn(t)
			}
		}
	}
}

// takeIn makes another tone a part of this one. Its frequency stays, since the tones are kept
// in that order, and the difference goes into its uncertainty.
func (t *Tone) takeIn(other *Tone) {
	share, apart := other.energy/(t.energy+other.energy), other.Freq-t.Freq
	t.FreqSD, t.Spread = math.Hypot(t.FreqSD, share*apart), math.Hypot(t.Spread, math.Sqrt(share*(1-share))*apart)
	t.Start, t.End, t.energy = min(t.Start, other.Start), max(t.End, other.End), t.energy+other.energy
	t.Amp, other.energy = math.Sqrt(t.energy/(t.End-t.Start)), 0
}

package report

import (
	"cmp"
	"slices"

	"finetone/dsp/track"
)

// This file is which sounds a list shows, and in what order.

// lastsThrough reports whether a sound is there from about the start of a stretch to about its end.
func lastsThrough(s track.Sound, all track.Span) bool {
	const slack = 0.1 // of the stretch
	reach := slack*(all.End-all.Start) + s.Period
	isUnbroken := len(s.Times) == 1 || s.Freq == 0 && s.Period > 0
	return isUnbroken && s.Times[0].Start < all.Start+reach && s.Times[len(s.Times)-1].End > all.End-reach
}

// InOrder is the indices of some sounds as a reader gets them: those that last through a stretch, the loudest
// first, and then the rest by time. With fewer rows than sounds, those with most energy are kept, but a third of
// the rows is for those that last, however faint.
func InOrder(sounds []track.Sound, all track.Span, rows int) []int {
	var lasting, passing []int
	for i, s := range sounds {
		if lastsThrough(s, all) {
			lasting = append(lasting, i)
		} else {
			passing = append(passing, i)
		}
	}
	for len(lasting)+len(passing) > rows {
		if len(passing) == 0 || len(lasting) > rows/3 && lasting[len(lasting)-1] > passing[len(passing)-1] {
			lasting = lasting[:len(lasting)-1]
		} else {
			passing = passing[:len(passing)-1]
		}
	}
	slices.SortStableFunc(passing, func(a, b int) int { return cmp.Compare(sounds[a].Times[0].Start, sounds[b].Times[0].Start) })
	return append(lasting, passing...)
}

// Partials are the indices of a sound's tones when it is loudest, in order of frequency.
func Partials(summary track.Summary, sound int) (tones []int) {
	s := summary.Sounds[sound]
	for _, rank := range s.Tones {
		t := summary.Tones[rank-1]
		if shared := min(t.End, s.Loudest.End) - max(t.Start, s.Loudest.Start); shared > min(t.End-t.Start, s.Loudest.End-s.Loudest.Start)/2 {
			tones = append(tones, rank-1)
		}
	}
	slices.SortFunc(tones, func(a, b int) int { return cmp.Compare(summary.Tones[a].Freq, summary.Tones[b].Freq) })
	return tones
}

// Strongest keeps so many of some indices of tones, those with most energy, in their order.
func Strongest(tones []int, count int) []int {
	if count >= len(tones) {
		return tones
	}
	weakest := slices.Sorted(slices.Values(tones))[max(count, 0)]
	return slices.DeleteFunc(slices.Clone(tones), func(i int) bool { return i >= weakest })
}

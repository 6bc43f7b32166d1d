package measure

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/pitch"
	"finetone/dsp/track"
)

const (
	// A recording has a main note if that has so much of its tones' energy, which one of a
	// telephone key's two tones has not, and so much of all its energy.
	noteOfTones, noteOfAll = 0.75, 0.1

	// widestNote is the most spread, as a share of its frequency, of a tone that is one note.
	// A vibrato of a semitone to each side has 0.04.
	widestNote = 0.06

	// offHarmonic is how far, as a share, a tone may be from a note's multiple and be counted to it.
	offHarmonic = 0.015
)

// played is a series of harmonics, or a tone that is in none.
type played struct {
	tones  []track.Tone
	energy float64
	note   pitch.Reading
}

// mainNote is the note that a recording with so much energy mostly is, if there is one. It is
// read from the tones themselves, so that no sound gets two values.
func mainNote(tones []track.Tone, tuning pitch.Tuning, energy float64) pitch.Reading {
	all := notesOf(tones)
	if len(all) == 0 {
		return pitch.Reading{}
	}
	main := slices.MaxFunc(all, func(a, b *played) int { return cmp.Compare(a.energy, b.energy) })
	lowest := main.tones[0]
	if !main.note.Sounds() || lowest.Spread > widestNote*lowest.Freq {
		return pitch.Reading{}
	}
	name, _ := tuning.Nearest(main.note.Freq)
	own, tonal := 0.0, 0.0
	for _, p := range all {
		other, _ := tuning.Nearest(p.note.Freq)
		first := p.tones[0]
		multiple := first.Freq / main.note.Freq
		isPartial := math.Abs(multiple-math.Round(multiple)) < offHarmonic*multiple && first.Start < lowest.End && first.End > lowest.Start
		if other == name || isPartial {
			own += p.energy
		}
		tonal += p.energy
	}
	if own < noteOfTones*tonal || own < noteOfAll*energy {
		return pitch.Reading{}
	}
	return main.note
}

func notesOf(tones []track.Tone) (all []*played) {
	byLowest := map[int]*played{}
	for i, t := range tones {
		rank := cmp.Or(t.HarmonicOf, i+1)
		if byLowest[rank] == nil {
			byLowest[rank] = &played{}
			all = append(all, byLowest[rank])
		}
		p := byLowest[rank]
		p.tones, p.energy = append(p.tones, t), p.energy+t.Energy()
	}
	for _, p := range all {
		slices.SortFunc(p.tones, func(a, b track.Tone) int { return a.Harmonic - b.Harmonic })
		if first := p.tones[0]; len(p.tones) > 2 && first.FreqSD > offHarmonic*first.Freq { // the others tell it better
			p.tones = p.tones[1:]
		}
		partials := make([]pitch.Partial, len(p.tones))
		for i, t := range p.tones {
			partials[i] = pitch.Partial{Number: max(t.Harmonic, 1), Freq: t.Freq, FreqSD: t.FreqSD, Amp: t.Amp}
		}
		p.note = pitch.Of(partials)
		if v := p.tones[0].Vibrato; v.Rate > 0 && p.note.Sounds() {
			p.note.Vibrato = pitch.Vibrato{Rate: v.Rate, Cents: v.Cents, Centre: p.note.Freq}
		}
	}
	return all
}

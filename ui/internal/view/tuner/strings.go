package tuner

import (
	"slices"

	"finetone/dsp/pitch"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/units"
)

// ticks is which of an instrument's strings have been brought in tune.
type ticks struct {
	goals   []float64 // Hz
	latches []latch
}

// follow takes the strings' frequencies, which are 0 for those that are not heard.
func (k *ticks) follow(n notation.Notation, time float64, freqs []float64, tolerance float64) {
	const heldFor = 0.5 // seconds
	if goals := n.Guide().Strings; !slices.Equal(goals, k.goals) {
		*k = ticks{goals, make([]latch, len(goals))}
	}
	for i := range min(len(freqs), len(k.goals)) {
		if l := &k.latches[i]; freqs[i] > 0 {
			l.follow(time, pitch.Cents(k.goals[i], freqs[i]), tolerance, heldFor)
		} else {
			l.agreed = time
		}
	}
}

// drawStrings lists the instrument's strings, with the target in brackets, and under them or
// after them the cents of each that is heard. A click locks one.
func (t *tuner) drawStrings(area chart.Area, v verdict) {
	n := t.ctx.Notation()
	strings := n.Instrument.Strings
	width, isCurrent := min(13, area.W/len(strings)), slices.Equal(n.Guide().Strings, t.ticks.goals) && len(t.strings) == len(strings)
	area.CutLeft((area.W - width*len(strings)) / 2)
	for i := range strings {
		aim := n.AimAtString(i, 1)
		name, isTarget := n.AimName(aim), aim.Freq == v.Aim.Freq
		beats := isTarget && v.beats
		cell, phrase, cents := area.CutLeft(width), chart.Dim.Say(name), chart.Phrase{}
		if isCurrent && t.strings[i] > 0 {
			off, ink := n.AimAtString(i, t.strings[i]).Cents, chart.Chosen
			if v.hasCents() && isTarget { // a string has one reading
				off = v.Cents
			}
			if t.readsInTune(off, v.decimals) && !beats {
				ink = chart.Good
			}
			phrase, cents = chart.Plain.Say(name), ink.Say(units.Signed(off, v.decimals))
		}
		if isTarget && (v.hasCents() || n.Locked) {
			phrase = v.ink.Say("[" + name + "]")
		}
		if isCurrent && t.ticks.latches[i].on && !beats {
			phrase = phrase.Then(chart.Good, "✓")
		}
		if cell.H > 1 {
			cell.WriteCentred(width/2, 1, cents)
		} else if len(cents) > 0 && width >= 11 {
			phrase = append(phrase.Then(chart.Dim, " "), cents...)
		}
		cell.WriteCentred(width/2, 0, phrase)
		t.ctx.OnClick(cell, func(int, int) { t.lock(!n.Locked || !isTarget, aim) })
	}
}

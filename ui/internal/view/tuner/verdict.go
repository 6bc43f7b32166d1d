package tuner

import (
	"math"
	"strconv"

	"finetone/dsp/pitch"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/units"
)

// latch is whether a note is in tune, with hysteresis. A real string wavers by a good part of a
// cent, and would otherwise go in and out several times a second.
type latch struct {
	on, known bool
	agreed    float64 // when a reading last agreed with it, in seconds
}

// Cents beyond the tolerance.
const (
	waver  = 0.5 // a latch that is on stays so
	farOut = 3.0 // this is no wavering
)

// follow takes a reading. It must be in tune for so many seconds at first to count as that.
func (l *latch) follow(time, cents, tolerance, atFirst float64) {
	const enter, leave = 0.15, 0.5 // seconds
	beyond := math.Abs(cents) - tolerance
	if !l.known || time < l.agreed {
		*l = latch{beyond <= 0 && atFirst == 0, true, time}
	}
	switch {
	case l.on && beyond <= waver, !l.on && beyond > 0:
		l.agreed = time
	case l.on && (time > l.agreed+leave || beyond > farOut && atFirst == 0), !l.on && time > l.agreed+max(enter, atFirst):
		l.on, l.agreed = !l.on, time
	}
}

// verdict is how a reading stands to its target, as the tuner shows it.
type verdict struct {
	*pitch.Reading // nil if there is none to show
	notation.Aim
	decimals      int // of the cents
	inTune, faded bool
	beats         bool // it is two strings that should be one
	doubtful      bool // it may be an octave of the target, or another string
	ink           chart.Ink
}

func (t *tuner) verdict() verdict {
	n := t.ctx.Notation()
	r, age := t.note()
	v := verdict{Reading: r, Aim: n.AimAt(1), decimals: t.decimals(), ink: chart.Faint}
	if r == nil {
		return v
	}
	v.Aim, v.faded = n.AimAt(r.Centre()), age > brightFor
	v.doubtful = n.Guide().MayBeAnother(r.Centre(), v.Aim.Freq)
	// While a note that was in tune wavers just beyond the tolerance, its number is its recent mean, which the verdict is of.
	held := t.inTune.on && v.Aim.Freq == t.aimed.Freq
	if beyond := math.Abs(v.Cents) - t.tolerance(); held && beyond > 0 && beyond < 2*waver {
		v.Cents = t.meanCents(v.Aim.Freq)
	}
	v.beats = isBeatingUnison(r)
	v.inTune = !v.beats && t.readsInTune(v.Cents, v.decimals)
	switch {
	case age > dimFor:
	case v.faded, v.doubtful:
		v.ink = chart.Dim
	case v.inTune:
		v.ink = chart.Good
	default:
		v.ink = chart.Chosen
	}
	return v
}

// readsInTune reports whether cents are within the tolerance as they are printed, so that a verdict agrees with its number.
func (t *tuner) readsInTune(cents float64, decimals int) bool {
	printed, err := strconv.ParseFloat(units.Fixed(math.Abs(cents), decimals), 64)
	return err == nil && printed <= t.tolerance()
}

// isBeatingUnison reports whether a reading is of two strings that should be one.
func isBeatingUnison(r *pitch.Reading) bool {
	return r.Second.Freq > 0 && math.Abs(pitch.Cents(r.Freq, r.Second.Freq)) < needleCents
}

// meanCents is how far above a frequency the note has been over its last second. The weights taper to both
// ends, so that the mean does not follow the wavering. An attack or an earlier note is far out, and does not count.
func (t *tuner) meanCents(goal float64) float64 {
	const seconds = 1.0
	sum, weights := 0.0, 0.0
	for _, h := range t.history {
		weight, cents := min(t.heard-h.time, seconds-(t.heard-h.time)), pitch.Cents(goal, h.freq)
		if weight > 0 && math.Abs(cents) <= t.tolerance()+farOut {
			sum, weights = sum+weight*cents, weights+weight
		}
	}
	if weights == 0 {
		return pitch.Cents(goal, t.last.Centre())
	}
	return sum / weights
}

// decimals are fixed, so that the numbers do not jump about: enough to show a tenth of the tolerance.
func (t *tuner) decimals() int { return max(1, units.Decimals(t.tolerance()/10, 2)) }

// advice says which way to turn, in words and arrows as well as colour.
func (v verdict) advice() chart.Phrase {
	text := "▼ sharp: tune down ▼"
	switch {
	case v.Reading == nil:
		return chart.Dim.Say("play a note")
	case v.doubtful:
		text = "an octave or another string: play it again"
	case v.beats:
		text = "two strings beat"
	case v.inTune:
		text = "━━ IN TUNE ━━"
	case v.Cents < 0:
		text = "▲ flat: tune up ▲"
	}
	if v.faded {
		text = "(" + text + ")"
	}
	return v.ink.Say(text)
}

// hasCents reports whether there is a distance from the target to show.
func (v verdict) hasCents() bool { return v.Reading != nil && !v.doubtful }

func (v verdict) centsText() string { return units.Signed(v.Cents, v.decimals) }

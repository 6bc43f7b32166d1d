package pitch

import (
	"math"
	"slices"
)

// Tuner follows the note that is being played, as of the latest sample. It holds a note for as
// long as that rings, takes the newest pluck over strings that still do, and follows a voice
// in short windows. It is not safe for concurrent use.
type Tuner struct {
	detector   *Detector
	correlator correlator
	strum      strummed
	listening
}

// listening is what a Tuner forgets at a break in the samples.
type listening struct {
	end     int64 // of the last step
	stepped int64 // the number of the usual window's last place
	onsets  onsets
	struck  float64 // the time of the latest onset, in seconds
	held    held
	reading Reading
}

// NewTuner returns a Tuner for sound at rate samples per second.
func NewTuner(rate float64) *Tuner {
	return &Tuner{detector: NewDetector(rate), listening: listening{end: -1}}
}

// History is how many samples the Tuner can use with its guide.
func (t *Tuner) History() int {
	if len(t.detector.guide.Strings) > 0 {
		return 2 * History(t.detector.rate)
	}
	return History(t.detector.rate)
}

// SetGuide says what the player means to tune, from the next reading on.
func (t *Tuner) SetGuide(g Guide) {
	if old := t.detector.guide; g.Target != old.Target || !slices.Equal(g.Strings, old.Strings) {
		*t.detector.guide, t.strum = Guide{slices.Clone(g.Strings), g.Target}, strummed{}
		t.forget()
	}
}

func (t *Tuner) forget() {
	t.listening = listening{end: -1, onsets: onsets{past: t.onsets.past}}
	t.detector.old, t.detector.searched = nil, [numWindows]bool{}
	t.strum.forget()
}

// Hear is the note as of the last sample of past, which must be unbroken. end counts the stream's
// samples up to there. Whatever lies between the last call's end and this one is heard too; after a
// jump, all of past is.
func (t *Tuner) Hear(past []float64, end int64) Reading {
	step, first := int64(sizeOf(usual, t.detector.rate)/steps), end-int64(len(past))
	if step == 0 {
		return Reading{}
	}
	if t.end < first || t.end > end {
		t.forget()
	}
	for next := (max(t.end, first)/step + 1) * step; next < end; next += step {
		if end-next > step/2 && next-t.end > step/2 {
			t.step(past[:next-first], next)
		}
	}
	if t.held.isAtRest() && end/step == t.stepped { // its own window has not moved on
		return t.reading
	}
	if end/(step/steps) != t.end/(step/steps) || t.end < 0 {
		t.step(past, end)
	}
	return t.reading
}

// The times, in seconds, that govern a note.
const (
	attack   = 0.45 // after an onset, until the longer windows hold nothing older
	settling = 0.2  // after a move, until the usual window holds nothing older
	patience = 0.25 // for a faint note to show again
)

func (t *Tuner) step(past []float64, end int64) {
	d := t.detector
	t.end, t.reading = end, Reading{}
	now, short := float64(end)/d.rate, d.spectrum(brief, past, end)
	if short == nil {
		return
	}
	repeats := t.correlator.find(short)
	t.takePeriod(repeats, short, now)
	if place := end / int64(sizeOf(usual, d.rate)/steps); place != t.stepped {
		t.stepped = place
		if w := d.spectrum(usual, past, end); w != nil && t.onsets.next(w) {
			t.struck, d.searched = now, [numWindows]bool{}
		}
		if t.needsSearch(repeats, now) {
			t.takeFound(t.search(past, end), repeats, short, now)
		}
	}
	if t.held.Sounds() {
		t.reading = t.measure(past, end, repeats, now)
	}
	t.hearStrings(past, end)
}

const (
	// periodic is the strength from which the brief window's period is believed.
	periodic = 0.8

	// A period replaces a note from the strength sung. After silence it may fill only half the
	// window, and needs only starting, if it is under highestSung, in Hz.
	sung, starting, highestSung = 0.85, 0.65, 1500

	// glissando is the most cents that a note moves from step to step and is the same sound.
	glissando = 250

	// moving is how many cents the brief window must differ by to overrule longer ones.
	moving = 15

	// gone is the share of its power that is left of a note that has stopped.
	gone = 0.1
)

// takePeriod lets the brief window's period move the note, or replace one that has stopped.
func (t *Tuner) takePeriod(p period, short *window, now float64) {
	h := &t.held
	if p.strength < periodic && (h.Sounds() || p.strength < starting) {
		return
	}
	if apart := math.Abs(Cents(h.Freq, p.freq)); apart < glissando {
		if apart > moving && h.hasMoved(short, p) {
			h.moved = now
		}
		if now < h.moved+settling {
			h.moveTo(p.freq)
		}
		return
	}
	if p.freq > highestSung && !h.Sounds() || h.Sounds() && (p.strength < sung || short.remains(&h.Reading, p.freq) > gone) {
		return
	}
	note := short.follow(&Reading{Freq: p.freq}, sway)
	if p.isOf(&note.Reading) && note.partials[0].Number == 1 && note.evidence > certain && math.Abs(Cents(p.freq, note.Freq)) < sameNote {
		t.hold(note.Reading, now)
		h.moved = now
	}
}

func (t *Tuner) hold(note Reading, now float64) {
	t.held = held{Reading: note, stiffness: note.Inharmonicity, since: now, seen: now, moved: math.Inf(-1), slow: t.held.slow[:0], now: t.held.now[:0]}
}

// needsSearch is false while the note in hand is settled and is all that there is.
func (t *Tuner) needsSearch(p period, now float64) bool {
	const every = 8 // steps, even so
	h := &t.held
	settled := h.rings && now > max(h.since, t.struck)+attack && p.strength > periodic && multiple(p.freq, h.Freq, moving) == 1
	return !settled || t.stepped%every == 0
}

// search finds a note. While one rings, it looks only at what has begun since the latest onset.
func (t *Tuner) search(past []float64, end int64) Reading {
	d := t.detector
	var old *background
	if t.held.rings && t.held.Sounds() && t.struck > 0 {
		old = &t.onsets.before
	}
	if old != d.old {
		d.old, d.searched = old, [numWindows]bool{}
	}
	d.hasty = t.held.isAtRest()
	found := d.Hear(past, end)
	if w := d.spectrum(usual, past, end); w != nil && d.guide.Target > 0 {
		return w.nearTarget(d.guide.Target, found)
	}
	return found
}

// takeFound decides between the note in hand and one that a search has found.
func (t *Tuner) takeFound(found Reading, p period, short *window, now float64) {
	const plain, pure, leastPartials = 0.8, 0.95, 3 // clarity
	h, isAttack := &t.held, now < t.struck+attack && t.detector.old != nil
	if !found.Sounds() {
		if !h.rings && (p.strength < periodic || multiple(p.freq, h.Freq, sameNote) != 1) && now > h.moved+settling/4 {
			t.held.Reading = Reading{}
		}
		return
	}
	isSung := h.Sounds() && p.strength > periodic && math.Abs(Cents(p.freq, h.Freq)) < moving && now < h.moved+settling
	switch {
	case short.remains(&found, 0) < gone:
		return
	case !h.Sounds():
		t.hold(found, now)
	case math.Abs(Cents(h.Freq, found.Freq)) < sameNote:
		h.learnStiffness(found.Inharmonicity)
	case t.detector.guide.Target > 0 && !isAttack && math.Abs(Cents(t.detector.guide.Target, h.Freq)) < 2*near && h.rings:
		return
	case h.rings && math.Abs(Cents(h.Freq, found.Freq)) < glissando && p.strength > periodic && math.Abs(Cents(p.freq, h.Freq)) < sameNote:
		return // it is a buzz, which the mask has left of the note
	case isSung && (multiple(found.Freq, h.Freq, sameNote) < 2 || h.since < h.moved):
		return
	case h.rings && multiple(h.Freq, found.Freq, sameNote) > 1 && t.struck < h.since+attack+settling:
		return // an organ's or a horn's partials come in one after another
	case !h.rings, isAttack && t.detector.old.struck(&found) >= leastPartials, multiple(found.Freq, h.Freq, sameNote) > 1 && found.count >= leastPartials,
		multiple(h.Freq, found.Freq, sameNote) == 0 && found.loudness() > 2*h.loudness():
		rang := h.rings
		t.hold(found, now)
		h.rings = rang
	default:
		return
	}
	h.clear = h.clear || found.clarity > pure || found.clarity > plain && found.count >= leastPartials || found.isFull()
	h.rings = h.rings || h.clear && now > max(h.since+settling/2, h.moved+settling)
}

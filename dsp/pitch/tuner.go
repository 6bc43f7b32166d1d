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
	notes   candidates
	held    held
	pluck   pluck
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
	t.listening = listening{end: -1, onsets: onsets{past: t.onsets.past}, notes: t.notes[:0]}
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
	if t.isBlend(repeats, now) {
		repeats = period{}
	}
	t.takePeriod(repeats, short, now)
	if place := end / int64(sizeOf(usual, d.rate)/steps); place != t.stepped {
		t.stepped = place
		if w := d.spectrum(usual, past, end); w != nil && t.onsets.next(w) {
			t.struck, d.searched = now, [numWindows]bool{}
		}
		if t.needsSearch(repeats, now) {
			t.choose(past, end, repeats, short, now)
		}
	}
	if t.held.Sounds() {
		t.reading = t.measure(past, end, repeats, now)
	}
	t.hearSecond(past, end, now)
	t.hearPluck(past, now)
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

// isBlend reports whether a period is that of two notes together: of two that hold still near it, or of the one
// in hand, which has not stirred, and one that has just begun.
func (t *Tuner) isBlend(p period, now float64) bool {
	const still = 1.5 // cents a step
	own := t.notes.index(t.held.Freq)
	isJoined := own >= 0 && now < t.struck+attack && t.struck > t.notes[own].born+settling && t.notes[own].drift < still && t.notes[own].proven && t.notes[own].missed == 0
	return isJoined && math.Abs(Cents(t.held.Freq, p.freq)) < glissando || t.notes.crowd(p.freq)
}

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
		if stopped := t.notes.index(h.Freq); stopped >= 0 {
			t.notes = slices.Delete(t.notes, stopped, stopped+1)
		}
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

// search finds a note among what stands out of a background, which may be nil.
func (t *Tuner) search(past []float64, end int64, old *background) Reading {
	d := t.detector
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

// find is the note that has risen since the latest onset, while older ones ring; or else the note of all that sounds.
func (t *Tuner) find(past []float64, end int64, now float64) finding {
	isAttack := t.struck > 0 && now < t.struck+attack
	if isAttack && t.notes.ringFrom(t.struck) {
		if found := t.search(past, end, &t.onsets.before); found.Sounds() {
			return finding{found, now, t.struck, &t.onsets.before}
		}
	}
	s := finding{Reading: t.search(past, end, nil), time: now}
	if s.Sounds() && t.onsets.lately.isNew(&s.Reading) {
		if s.onset = now; isAttack {
			s.onset = t.struck
		}
	}
	return s
}

// choose gives the candidates what a search finds, and takes the one that scores best.
func (t *Tuner) choose(past []float64, end int64, p period, short *window, now float64) {
	h, guide := &t.held, t.detector.guide
	if w := t.detector.spectrum(usual, past, end); w != nil {
		t.notes = t.notes.follow(w, short)
	}
	found := t.find(past, end, now)
	if found.Sounds() && short.remains(&found.Reading, 0) > gone {
		t.notes = t.notes.vote(&found, short, guide)
	}
	if h.Sounds() && t.notes.index(h.Freq) < 0 { // the period has found it
		t.notes = t.notes.vote(&finding{Reading: h.Reading, time: now, onset: now}, short, guide)
	}
	own, seen := t.notes.index(h.Freq), t.notes.index(found.Freq)
	if rival := t.notes.rival(own, guide); rival >= 0 && (h.Sounds() || rival == seen) && !h.isAheadOf(t.notes[rival].Freq, p, now) {
		t.hold(t.notes[rival].Reading, now)
		own = rival
	}
	if own >= 0 && own == seen {
		h.confirm(&found.Reading)
	}
	h.rings = h.rings || h.clear && now > max(h.since+settling/2, h.moved+settling)
	if !found.Sounds() && !h.clear && (p.strength < periodic || multiple(p.freq, h.Freq, sameNote) != 1) && now > h.moved+settling/4 {
		h.Reading = Reading{}
	}
}

package engine

import (
	"math"

	"finetone/audio"
	"finetone/dsp/pitch"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/player"
	"finetone/ui/internal/units"
)

// echo keeps the tuner from taking the note that is being sounded for the player. The note's
// partials are notched out, which leaves a string its higher ones.
type echo struct {
	note    float64 // Hz; 0 for none
	changed float64 // when it began or ended, in seconds; 0 for never
	notched []float64
}

// hear sets a frame's pitch and strings, while a note in Hz is being sounded, or 0.
func (e *echo) hear(f *measure.Frame, tuner *pitch.Tuner, frame audio.Frame, note, rate float64) {
	const (
		deaf = 0.9  // seconds after a change, for the way through the room and for the tuner's windows
		left = 0.01 // of the power: what a speaker's distortion and a drifting clock may leave of the note
		own  = 1e-3 // of the power, that a string has in its other partials
	)
	now := float64(frame.End()) / rate
	if note != e.note {
		e.note, e.changed = note, now
	}
	if e.changed > 0 { // what came before the change has the note, or lacks it
		frame.Past = frame.Past[max(0, len(frame.Past)-int(max(0, now-e.changed-deaf/2)*rate)):]
	}
	if note == 0 {
		f.Hear(tuner, frame)
		return
	}
	raw := frame.Past
	e.notched = append(e.notched[:0], raw...)
	for k := 1.0; k <= player.NotePartials && k*note < rate/2; k++ {
		notch(e.notched, k*note/rate)
	}
	frame.Past = e.notched
	f.Hear(tuner, frame)
	recent := max(0, len(raw)-int(rate/10))
	level := levelOf(raw[recent:])
	rings := f.Pitch.Sounds() && units.Decibels(powerBeside(note, f.Pitch.Partials())) < level+units.Decibels(own)
	if now < e.changed+deaf || rings || levelOf(e.notched[recent:]) < level+units.Decibels(left) {
		f.Pitch = pitch.Reading{}
		clear(f.Strings)
	}
}

// powerBeside sums the squared amplitudes of the partials that are clear of a note's notches. Those
// within them prove nothing, since a notch rings whenever the output stumbles.
func powerBeside(note float64, partials []pitch.Partial) (power float64) {
	for _, p := range partials {
		nearest := note * min(max(math.Round(p.Freq/note), 1), player.NotePartials)
		if math.Abs(p.Freq/nearest-1) > notchWidth/2 {
			power += p.Amp * p.Amp
		}
	}
	return power
}

// notchWidth is an eighth of an octave, as a share of the frequency.
const notchWidth = 0.09

// notch takes out a frequency in cycles per sample.
func notch(samples []float64, freq float64) {
	zero, radius := 2*math.Cos(2*math.Pi*freq), math.Exp(-math.Pi*notchWidth*freq)
	var x1, x2, y1, y2 float64
	for i, x := range samples {
		y := x - zero*x1 + x2 + radius*(zero*y1-radius*y2)
		samples[i], x1, x2, y1, y2 = y, x, x1, y, y1
	}
}

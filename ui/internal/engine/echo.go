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
	if now < e.changed+deaf || levelOf(e.notched[recent:]) < levelOf(raw[recent:])+units.Decibels(left) {
		f.Pitch = pitch.Reading{}
		clear(f.Strings)
	}
}

// notch takes out a frequency in cycles per sample, and an eighth of an octave about it.
func notch(samples []float64, freq float64) {
	const width = 0.09
	zero, radius := 2*math.Cos(2*math.Pi*freq), math.Exp(-math.Pi*width*freq)
	var x1, x2, y1, y2 float64
	for i, x := range samples {
		y := x - zero*x1 + x2 + radius*(zero*y1-radius*y2)
		samples[i], x1, x2, y1, y2 = y, x, x1, y, y1
	}
}

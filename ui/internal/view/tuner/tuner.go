// Package tuner is the Tuner view: the note that sounds, and how far it is from its target.
package tuner

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/pitch"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/view"
)

// Kind is the view.
var Kind = view.Kind{
	Name:      "Tuner",
	Needs:     engine.Needs{Pitch: true},
	Groups:    []view.Group{view.Tune},
	OwnFrames: true,
	New:       func(ctx *view.Context) view.View { return &tuner{ctx: ctx, given: ctx.Notation().Instrument} },
}

type tuner struct {
	ctx   *view.Context
	given notation.Instrument // the one that the viewer started with
	memory
	ticks         ticks
	showsPartials bool
	offered       float64 // Hz, of the note that the engine would sound
}

// memory is what the view keeps from snapshot to snapshot.
type memory struct {
	last    pitch.Reading // the latest that had a note
	heard   float64       // when that was, in seconds
	history []heardPitch
	drift   float64      // the strobe's position: cents times seconds
	aimed   notation.Aim // of last
	inTune  latch
	strings []float64 // Hz, as the engine last heard them
}

type heardPitch struct{ time, freq float64 } // freq is NaN where there was no note

const (
	historySeconds = 10

	// A note that has stopped stays bright, then dim, then faint until so many seconds.
	brightFor, dimFor, faintFor = 0.3, 1.5, 3.0
)

func (t *tuner) Follow(newSource bool) {
	s, step := t.ctx.Now(), 0.0
	if count := len(t.history); count > 0 {
		step = s.Time - t.history[count-1].time
	}
	// Numbers from before a seek, or from a device that has gone, would mislead.
	if newSource || !s.Measured() || step < 0 || step > faintFor {
		t.memory, step = memory{}, 0
	}
	if newSource {
		t.ticks = ticks{}
	}
	t.offerNote()
	if !s.Measurement().HasPitch {
		return
	}
	freq := math.NaN()
	if heard := s.Measurement().Pitch; heard.Sounds() {
		t.last, t.heard, freq = heard, s.Time, heard.Centre()
		aim := t.ctx.Notation().AimAt(freq)
		if aim.Freq != t.aimed.Freq {
			t.inTune = latch{}
		}
		t.aimed = aim
		t.inTune.follow(s.Time, aim.Cents, t.tolerance(), 0)
		t.drift += step * min(max(aim.Cents, -needleCents), needleCents)
	}
	t.strings = s.Measurement().Strings
	t.ticks.follow(t.ctx.Notation(), s.Time, t.strings, t.tolerance())
	t.history = slices.DeleteFunc(t.history, func(h heardPitch) bool { return h.time < s.Time-historySeconds || h.time == s.Time })
	t.history = append(t.history, heardPitch{s.Time, freq})
}

// offerNote tells the engine the target, for it to sound if asked: the locked one, the last that was
// played, the first string, or A4.
func (t *tuner) offerNote() {
	n := t.ctx.Notation()
	freq := n.Freq(pitch.A4)
	if t.last.Sounds() {
		freq = t.last.Centre()
	} else if n.Instrument.Strings != nil {
		freq = n.AimAtString(0, 1).Freq
	}
	if target := n.AimAt(freq).Freq; target != t.offered {
		t.offered = target
		t.ctx.Send(engine.OfferNote{Freq: target})
	}
}

// tolerance is how many cents from its target a note is in tune.
func (t *tuner) tolerance() float64 { return cmp.Or(t.ctx.Notation().Tolerance, 1) }

// note is the reading on show, if any, and the seconds since it was heard.
func (t *tuner) note() (r *pitch.Reading, age float64) {
	age = t.ctx.Now().Time - t.heard
	if !t.last.Sounds() || age > faintFor {
		return nil, 0
	}
	return &t.last, age
}

func (t *tuner) DrawSmall(screen chart.Area) {
	if t.ctx.Scale().Toneless {
		t.ctx.Readout.DrawSmall(screen)
		return
	}
	t.drawNote(screen, t.verdict())
}

// Capture is the frame's spectrum, titled with the note.
func (t *tuner) Capture() (view.Capture, bool) {
	capture := t.ctx.CaptureFrame()
	if v := t.verdict(); v.Reading != nil {
		name := t.ctx.Notation().AimName(v.Aim)
		capture.Moment += ": " + name + " " + v.centsText() + " cents"
	}
	return capture, true
}

package ui

import (
	"math"

	"finetone/ui/internal/engine"
	"finetone/ui/internal/view"
)

// This file is the keys that move through time.

func (m *model) setPaused(paused bool) {
	m.ctx.Adjust(func(c *engine.Controls) { c.Paused = paused })
}

func (m *model) pauseBinding() view.Binding {
	return view.Move.Key("space", "play or pause", "pause", " ").Does(m.togglePause).When(func() bool { return !m.isAtRest() })
}

// isAtRest reports whether a file waits to be played.
func (m *model) isAtRest() bool {
	s := m.ctx.Now()
	return s.File && !s.Past && s.State == engine.Running && m.ctx.Controls().Paused
}

// togglePause, at the end of a file, plays it again.
func (m *model) togglePause() {
	m.files.takeOver()
	switch s := m.ctx.Now(); {
	case s.State == engine.Ended && s.Seekable:
		m.ctx.Send(engine.SeekTo{Seconds: s.First})
		m.setPaused(false)
	case s.State == engine.Ended || s.State == engine.TooShort || s.State == engine.Failed:
		m.ctx.Say("the input has ended")
	default:
		m.setPaused(!m.ctx.Controls().Paused)
	}
}

// move sends a seek, or says why there can be none.
func (m *model) move(direction int, seek engine.Command) {
	switch s := m.ctx.Now(); {
	case !s.Seekable:
		m.ctx.Say("live input cannot seek; space freezes it, and lets you go back")
	case direction > 0 && (s.State != engine.Running || s.Frozen && s.AtEnd()):
		m.ctx.Say("this is the end; home goes to the start")
	case direction < 0 && m.ctx.Controls().Paused && s.Measured() && float64(s.Measurement().Sample) <= s.First*s.Info.Rate+0.5:
		m.ctx.Say("this is the start")
	default:
		m.ctx.Seek(seek)
	}
}

func (m *model) seek(direction int) {
	s := m.ctx.Now()
	m.move(direction, engine.SeekBy{Samples: float64(direction) * max(m.ctx.Time.Step()*s.Info.Rate, float64(s.Settings.Size)/64, 1)})
}

// stepHop also pauses: one hop would pass unseen in a playing file.
func (m *model) stepHop(direction int) {
	s := m.ctx.Now()
	if s.Seekable {
		m.setPaused(true)
	}
	m.move(direction, engine.SeekBy{Samples: float64(direction * s.Hop)})
}

func (m *model) seekEnd(direction int) {
	switch s := m.ctx.Now(); {
	case direction < 0:
		m.move(direction, engine.SeekTo{Seconds: s.First})
	case s.Seekable && math.IsInf(s.Last, 1):
		m.ctx.Say("this input's end is not known")
	default:
		m.move(direction, engine.SeekTo{Seconds: s.Last})
	}
}

func (m *model) hearBinding() view.Binding {
	b := view.Move.Key("h", "hear it, or the target", "hear", "h", "H").Does(m.toggleHearing)
	b.Leads, b.Applies = true, func() bool {
		s := m.ctx.Now()
		return s.Hearing || !s.Scale.Toneless && (s.File || !s.Seekable && m.kind().Needs.Pitch)
	}
	return b
}

// toggleHearing also sets a recording going, since it is switched on to be heard. One that has only
// been opened is heard from its start.
func (m *model) toggleHearing() {
	if m.files.untouched {
		m.ctx.Seek(engine.SeekTo{Seconds: m.ctx.Now().First})
	}
	if s := m.ctx.Now(); !s.Hearing && s.Seekable && !s.Frozen {
		m.setPaused(false)
	}
	m.ctx.Send(engine.ToggleHearing{})
}

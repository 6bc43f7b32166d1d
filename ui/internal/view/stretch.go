package view

import (
	"cmp"
	"math"

	"finetone/dsp/track"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
)

// Stretch is the part of a recording that is marked.
type Stretch struct {
	ctx   *Context
	start float64 // seconds, while only that is marked
	begun bool
	band  Outline // its frequencies, if a box was dragged
}

// Marked is the stretch, if there is one.
func (m *Stretch) Marked() (engine.Stretch, bool) {
	marked := m.ctx.controls.Marked
	return marked, marked != engine.Stretch{}
}

// Mark marks the stretch between two times in seconds, in either order.
func (m *Stretch) Mark(one, other float64) {
	m.begun, m.band = false, Outline{}
	m.ctx.Adjust(func(c *engine.Controls) {
		c.Marked, c.Visiting = engine.Stretch{From: min(one, other), To: max(one, other)}, false
	})
}

// Visit marks one time of a sound. The list of sounds stays that of the whole recording.
func (m *Stretch) Visit(from, to float64) {
	m.begun, m.band = false, Outline{}
	m.ctx.Adjust(func(c *engine.Controls) { c.Marked, c.Visiting = engine.Stretch{From: from, To: to}, true })
}

// Box is what is marked, as a spectrogram outlines it. One time of a chosen sound has that sound's outline already.
func (m *Stretch) Box() Outline {
	marked, ok := m.Marked()
	if !ok || m.ctx.controls.Visiting {
		return Outline{}
	}
	return Outline{[]track.Span{{Start: marked.From, End: marked.To}}, m.band.Low, cmp.Or(m.band.High, math.Inf(1))}
}

// clearUnless reports whether there was anything to clear.
func (m *Stretch) clearUnless(keep bool) bool {
	_, was := m.Marked()
	was = was || m.begun
	if !keep {
		m.Mark(0, 0)
	}
	return was
}

// Binding is the keys that mark a start and an end at the frame's time.
func (m *Stretch) Binding() Binding {
	b := Move.Key("{ }", "mark a start, an end", "mark", "}", "{").Steps(m.markEnd)
	b.Applies = func() bool { return m.ctx.now.File }
	return b
}

// markEnd marks the start for -1.
func (m *Stretch) markEnd(direction int) {
	s := m.ctx.now
	if !s.Seekable {
		m.ctx.Say("a stretch of live input can be marked once it is paused")
		return
	}
	// The frame's centre gets no nearer to either end than half its length.
	now, reach := s.Time, (float64(s.Settings.Size)/2+1)/s.Info.Rate
	if now <= s.First+reach {
		now = s.First
	} else if now >= s.Last-reach {
		now = s.Last
	}
	marked, isMarked := m.Marked()
	start := s.First
	if m.begun {
		start = m.start
	} else if isMarked {
		start = marked.From
	}
	switch {
	case direction < 0 && isMarked && now < marked.To:
		m.Mark(now, marked.To)
	case direction < 0:
		m.Mark(0, 0)
		m.start, m.begun = now, true
		m.ctx.Say("the stretch starts at " + s.Scale.Clock(now, 2) + "; } marks its end")
	case now == start:
		m.ctx.Say("the stretch would be empty; move on, and then press }")
	default:
		m.Mark(start, now)
	}
}

// Holds reports whether any of a time from and to, in seconds, is marked.
func (m *Stretch) Holds(from, to float64) bool {
	if m.begun {
		return m.start >= from && m.start <= to
	}
	marked, ok := m.Marked()
	return ok && marked.From < to && marked.To > from
}

// Draw marks the stretch on the axis under a plot of time.
func (m *Stretch) Draw(plot chart.Plot) {
	origin, cell := m.ctx.Time.Origin(), (plot.XAxis.Hi-plot.XAxis.Lo)/float64(max(plot.W, 1))
	for x := range plot.W {
		if from := origin + plot.XAxis.Lo + float64(x)*cell; m.Holds(from, from+cell) {
			plot.Underline(x, chart.Good)
		}
	}
}

// Span words a stretch of seconds.
func (c *Context) Span(s engine.Stretch) string {
	scale := c.Scale()
	decimals := max(2, scale.Time.Decimals((s.To-s.From)/20))
	return scale.Clock(s.From, decimals) + " to " + scale.Clock(s.To, decimals)
}

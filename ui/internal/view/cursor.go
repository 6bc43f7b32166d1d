package view

import (
	"math"

	"finetone/dsp/pitch"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/units"
)

// Cursor is a frequency on the spectrum and the spectrogram, and a moment on the track,
// with a marker to read differences from.
type Cursor struct {
	ctx *Context
	cursorPlace

	// steps is how many places the view on show has for it, as last drawn.
	steps int

	marker   *Probe // nil if none is dropped
	markedAt cursorPlace
}

type cursorPlace struct {
	on   bool
	freq float64 // Hz
	time float64 // seconds, on the time axis
}

// Probe is what lies under the cursor, or was there when the marker was dropped.
type Probe struct {
	Freq, FreqSD, DBFS float64 // FreqSD is the uncertainty, or a quarter of a cell's width
	Time               float64 // seconds
}

// Ruler is the cursor as one view uses it: along one axis, and reading in one way.
type Ruler struct {
	*Cursor
	timed bool
	axis  func() chart.Axis
	place *float64
	probe func() (Probe, bool)
}

// AlongFreq moves the cursor in frequency, and reads the frame.
func (c *Cursor) AlongFreq() Ruler { return Ruler{c, false, c.ctx.Freq.Axis, &c.freq, c.probeFrame} }

// AlongTime moves the cursor in time. probe is given seconds from the source's start.
func (c *Cursor) AlongTime(probe func(seconds float64) (Probe, bool)) Ruler {
	return Ruler{c, true, c.ctx.Time.Axis, &c.time, func() (Probe, bool) { return probe(c.time + c.ctx.Time.Origin()) }}
}

// Bindings are the keys of the cursor and the marker.
func (r Ruler) Bindings() []Binding {
	const none = "this view has no cursor"
	return []Binding{
		Look.Key("[ ]", "move the cursor", "cursor", "]", "[").Steps(r.step).Otherwise(none),
		Look.Key("m", "measure from the cursor", "", "m", "M").Does(r.toggleMarker).Otherwise(none),
	}
}

// MoveTo shows the cursor at a value of the ruler's axis.
func (r Ruler) MoveTo(value float64) { r.on, *r.place = true, value }

// SetSteps says how many places the view has for the cursor.
func (c *Cursor) SetSteps(steps int) { c.steps = steps }

// LiftMarker takes the marker away.
func (c *Cursor) LiftMarker() { c.marker = nil }

// cell is the number of the place that holds a value, and how many places there are.
func (c *Cursor) cell(axis chart.Axis, value float64) (place, steps float64) {
	steps = float64(max(c.steps, 1))
	return math.Floor(min(axis.Share(value)*steps, steps-1)), steps
}

// step first brings the cursor out at the selected tone.
func (r Ruler) step(direction int) {
	axis := r.axis()
	if !r.on || !axis.Holds(*r.place) {
		r.show()
	}
	place, steps := r.cell(axis, *r.place)
	place += float64(direction)
	if place < 0 || place >= steps {
		r.ctx.Say("the cursor is at the edge")
		return
	}
	*r.place = axis.Value((place + 0.5) / steps)
}

func (c *Cursor) show() {
	s, freq, time := c.ctx.now, c.ctx.Freq.Axis(), c.ctx.Time.Axis()
	c.cursorPlace = cursorPlace{true, freq.Value(0.5), min(max(s.Time-c.ctx.Time.Origin(), time.Lo), time.Hi)}
	if p, ok := s.Peak(); ok && freq.Holds(p.Freq) {
		c.freq = p.Freq
	}
}

// probeFrame reads under the cursor. Where a peak lies in its cell, it reads that peak.
func (c *Cursor) probeFrame() (Probe, bool) {
	s, axis := c.ctx.now, c.ctx.Freq.Axis()
	power, spacing, peaks := c.ctx.Spectrum()
	if !s.Measured() || !axis.Holds(c.freq) {
		return Probe{}, false
	}
	place, steps := c.cell(axis, c.freq)
	cell := chart.Axis{Lo: axis.Value(place / steps), Hi: axis.Value((place + 1) / steps)}
	for _, p := range peaks {
		if cell.Holds(p.Freq) {
			return Probe{Freq: p.Freq, FreqSD: p.FreqSD, DBFS: p.DBFS()}, true
		}
	}
	level := chart.Pooled(nil, chart.NewPool(cell, 1, spacing), power, units.Decibels)[0]
	return Probe{Freq: c.freq, FreqSD: (cell.Hi - cell.Lo) / 4, DBFS: level}, true
}

// toggleMarker takes the marker away if the cursor has not left it.
func (r Ruler) toggleMarker() {
	if !r.on {
		r.show()
	}
	switch p, ok := r.probe(); {
	case !ok:
		r.ctx.Say("there is nothing under the cursor to mark")
	case r.marker != nil && r.markedAt == r.cursorPlace:
		r.marker = nil
	default:
		r.marker, r.markedAt = &p, r.cursorPlace
	}
}

// ClearBinding takes away the stretch, the cursor and the marker.
func (c *Context) ClearBinding() Binding {
	b := Look.Key("esc", "clear cursor and marks", "clear", "esc").Does(func() {
		if !c.Stretch.clearUnless(false) && !c.Cursor.on && c.Cursor.marker == nil && c.Outline.Times == nil {
			c.Say("there is no cursor to hide; q quits")
		}
		c.Cursor.on, c.Cursor.marker, c.Outline = false, nil, Outline{}
	})
	b.Leads, b.Applies = true, func() bool { return c.controls.Marked != engine.Stretch{} }
	return b
}

// CutRow takes a row from the top of an area for DrawProbe, if the cursor is on. The
// caller draws it last, once the cursor's steps are known.
func (c *Cursor) CutRow(area *chart.Area) chart.Area {
	if c.on {
		return area.CutTop(1)
	}
	return area.CutTop(0)
}

// silentLevel is under any level but that of zeros, in dBFS.
const silentLevel = -500

// DrawProbe shows what the cursor reads, and its differences from the marker.
func (r Ruler) DrawProbe(row chart.Area) {
	if row.H == 0 {
		return
	}
	p, ok := r.probe()
	if !ok {
		row.Write(0, 0, chart.Strong.Say("cursor ").Then(chart.Dim, "nothing here"))
		return
	}
	scale := r.ctx.Scale()
	hertz := scale.Hertz(p.Freq)
	freq, _ := hertz.Measured(p.Freq, p.FreqSD)
	level := WithUnit(units.Fixed(p.DBFS+scale.LevelShift(), 1), scale.ShownLevel())
	if p.DBFS < silentLevel {
		level = chart.Dim.Say("silent")
	}
	phrases := []chart.Phrase{append(chart.Strong.Say("cursor "), WithUnit(freq, hertz.Unit())...), level}
	if r.timed {
		phrases = append(phrases, Labelled("at", scale.Moment(r.valueOf(p), 2)))
	}
	if from := r.marker; from != nil {
		sd := math.Hypot(p.FreqSD, from.FreqSD)
		phrases = append(phrases, chart.Good.Say("Δ "+units.Signed(hertz.Of(p.Freq-from.Freq), hertz.Decimals(sd))).Then(chart.Dim, " "+hertz.Unit()))
		if scale.HasNote(p.Freq) && scale.HasNote(from.Freq) {
			phrases = append(phrases, chart.Good.Say(units.Cents(pitch.Cents(from.Freq, p.Freq), p.Freq, sd)).Then(chart.Dim, " ¢"))
		}
		phrases = append(phrases, chart.Good.Say(units.Signed(p.DBFS-from.DBFS, 1)).Then(chart.Dim, " dB"))
	}
	if note, cents := r.ctx.NoteName(p.Freq, p.FreqSD); note != "" {
		phrases = append(phrases, WithUnit(note+" "+cents, "¢"))
	}
	row.Flow(2, phrases...)
}

// valueOf is where a probe lies on the ruler's axis.
func (r Ruler) valueOf(p Probe) float64 {
	if r.timed {
		return p.Time - r.ctx.Time.Origin()
	}
	return p.Freq
}

// DrawUpright draws the cursor and the marker on a plot whose x axis is the ruler's.
func (r Ruler) DrawUpright(plot chart.Plot) {
	r.steps = plot.W
	if r.marker != nil {
		plot.Guide(r.valueOf(*r.marker), '╎', chart.Good)
		plot.Set(plot.Column(r.valueOf(*r.marker)), plot.H-1, '▲', chart.Good)
	}
	if r.on {
		plot.Guide(*r.place, '│', chart.Strong)
	}
}

// DrawLevel draws them on a plot whose y axis is the ruler's.
func (r Ruler) DrawLevel(plot chart.Plot) {
	r.steps = plot.H
	across := func(value float64, ink chart.Ink) {
		for x := 0; x < plot.W; x += 2 {
			plot.Overlay(x, plot.Row(value), '─', ink)
		}
	}
	if r.marker != nil {
		across(r.valueOf(*r.marker), chart.Good)
	}
	if r.on {
		across(*r.place, chart.Accent)
	}
}

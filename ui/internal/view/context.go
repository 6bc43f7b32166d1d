package view

import (
	"finetone/ui/internal/engine"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/units"
)

// Context is the viewer as a view sees it.
type Context struct {
	// The widgets whose state outlasts a change of view.
	Freq    FreqAxis
	Time    TimeAxis
	Cursor  Cursor
	Readout Readout
	Stretch Stretch
	Outline Outline // of the sound that is chosen in Tones

	Mouse

	Range float64 // how many decibels a picture spans, or 0 to fit the sound

	// OnSeek is called whenever the user moves the frame.
	OnSeek func()

	send      func(engine.Command)
	say       func(string)
	now       *engine.Snapshot
	controls  engine.Controls
	notation  notation.Notation
	places    []place // those that zooms have left, the latest last
	colours   colours
	reference float64
}

// NewContext returns a context that has no snapshot yet. The controls are those that the
// engine started with.
func NewContext(controls engine.Controls, n notation.Notation, reference float64, send func(engine.Command), say func(string)) *Context {
	c := &Context{send: send, say: say, controls: controls, notation: n, reference: reference, OnSeek: func() {}}
	c.Freq.ctx, c.Time.ctx, c.Cursor.ctx, c.Readout.ctx, c.Stretch.ctx = c, c, c, c, c
	return c
}

// Receive takes the next snapshot, and reports whether it is the first of its source.
func (c *Context) Receive(s *engine.Snapshot) (newSource bool) {
	before := c.now
	c.now, newSource = s, before == nil || s.Source != before.Source
	if newSource {
		c.Freq, c.Cursor, c.Readout = FreqAxis{ctx: c, linear: c.Freq.linear}, Cursor{ctx: c}, Readout{ctx: c}
		c.Outline, c.colours = Outline{}, colours{}
	}
	if newSource || s.File != before.File {
		c.places = nil
		c.Time.setZoom(zoom{})
		c.Stretch.clearUnless(!newSource && s.File)
	} else {
		c.Time.followPlayhead(before.Time)
	}
	c.Freq.follow()
	c.Readout.follow()
	c.colours.follow(s)
	return newSource
}

// Now is the latest snapshot. A view is never called before there is one.
func (c *Context) Now() *engine.Snapshot { return c.now }

// Scale is how the source's numbers are shown.
func (c *Context) Scale() units.Scale { return c.now.Scale }

// Controls are the user's choices. They run ahead of the snapshot's.
func (c *Context) Controls() engine.Controls { return c.controls }

// Adjust changes the controls, and tells the engine if they differ.
func (c *Context) Adjust(change func(*engine.Controls)) {
	before := c.controls
	change(&c.controls)
	if c.controls != before {
		c.send(c.controls)
	}
}

// Send gives the engine a command.
func (c *Context) Send(command engine.Command) { c.send(command) }

// Seek gives the engine a command that moves the frame. It leaves a file that has played
// out paused, so that its end can be looked at.
func (c *Context) Seek(command engine.Command) {
	if c.OnSeek(); c.now.State == engine.Ended {
		c.Adjust(func(c *engine.Controls) { c.Paused = true })
	}
	c.send(command)
}

// Say tells the user something in passing, such as why a key cannot act.
func (c *Context) Say(text string) { c.say(text) }

// Notation is how notes are named.
func (c *Context) Notation() notation.Notation { return c.notation }

// SetNotation changes it for every view.
func (c *Context) SetNotation(n notation.Notation) {
	c.notation = n
	c.send(engine.ListenFor{Guide: n.Guide()})
}

// Reference is a nominal true frequency in Hz to show offsets from, or 0.
func (c *Context) Reference() float64 { return c.reference }

package view

import (
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/units"
)

// colours is the levels that a spectrogram spans. Those of a file stay once it has been surveyed.
type colours struct {
	bottom, top float64 // dBFS
	isFinal     bool
}

func (c *colours) follow(s *engine.Snapshot) {
	if s.Whole != nil && (!c.isFinal || !s.File) {
		c.bottom, c.top = s.Whole.Range()
		c.isFinal = s.File && s.Whole.Done == 1
	}
}

// LevelAxis spans measured levels, and is labelled as they are shown.
func LevelAxis(scale units.Scale, bottom, top float64) chart.Axis {
	axis := chart.LevelAxis(bottom, top, scale.ShownLevel())
	axis.Origin = scale.LevelShift()
	return axis
}

// Colours is the levels, in dBFS, that a spectrogram's colours span.
func (c *Context) Colours() (bottom, top float64) {
	if c.Range > 0 {
		return c.colours.top - c.Range, c.colours.top
	}
	return c.colours.bottom, c.colours.top
}

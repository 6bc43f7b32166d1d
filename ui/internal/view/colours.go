package view

import "finetone/ui/internal/engine"

// colours is the levels that a spectrogram spans. Those of a file stay once it has been surveyed.
type colours struct {
	bottom, top float64 // dBFS
	isFinal     bool
}

func (c *colours) follow(s *engine.Snapshot) {
	if s.Whole != nil && !(c.isFinal && s.File) {
		c.bottom, c.top = s.Whole.Range()
		c.isFinal = s.File && s.Whole.Done == 1
	}
}

// Colours is the levels, in dBFS, that a spectrogram's colours span.
func (c *Context) Colours() (bottom, top float64) {
	if c.Range > 0 {
		return c.colours.top - c.Range, c.colours.top
	}
	return c.colours.bottom, c.colours.top
}

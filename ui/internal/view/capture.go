package view

import (
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
)

// Conditions is the source and the settings, as a report shows them.
func (c *Context) Conditions() report.Input {
	s := c.now
	in := report.Input{Info: s.Info, Channel: s.Channel, Settings: s.Settings, Hop: s.Hop}
	if c.controls.Needs.Survey {
		in.Settings = s.Surveyed
	}
	return in
}

// FrameCSV is the frame as analyze --track writes it.
func (c *Context) FrameCSV() []byte {
	m := c.now.Measurement()
	o := report.Options{Format: report.CSV, Notation: c.notation, Scale: c.Scale(), Pitch: m.HasPitch, Reference: c.reference, Distortion: c.now.Settings.Distortion}
	return o.Frame(o.FrameHeader(nil), &m.Frame)
}

// CaptureFrame is the frame's spectrum, with its peaks labelled.
func (c *Context) CaptureFrame() Capture {
	s, axis := c.now, c.Freq.Axis()
	var marks []picture.Mark
	for _, p := range s.Peaks() {
		marks = append(marks, picture.Mark{Freq: p.Freq, FreqSD: p.FreqSD, DBFS: p.DBFS(), Height: p.DBFS()})
	}
	return Capture{
		Moment: " at " + s.Scale.Moment(s.Time, 3),
		Draw: func() picture.Figure {
			return picture.Spectrum(s.Scale, axis, s.Measurement().Power, s.Spacing(), marks)
		},
		CSV: c.FrameCSV(),
	}
}

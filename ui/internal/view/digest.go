package view

import (
	"fmt"
	"math"
	"slices"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
)

// Mean is the digest whose mean spectrum is on show in place of the frame's, or nil.
func (c *Context) Mean() *engine.Digest {
	if d := c.now.Digest; d != nil && d.Done == 1 && d.Power != nil && c.controls.Needs.Mean {
		return d
	}
	return nil
}

// Spectrum is the squared amplitudes on show, the Hz between them, and their peaks: those
// of the frame, or of the mean.
func (c *Context) Spectrum() (power []float64, spacing float64, peaks []dsp.Peak) {
	d := c.Mean()
	if d == nil {
		return c.now.Measurement().Power, c.now.Spacing(), c.now.Peaks()
	}
	for _, m := range c.Marks(d) {
		peaks = append(peaks, dsp.Peak{Freq: m.Freq, FreqSD: m.FreqSD, Amp: math.Pow(10, m.DBFS/20)})
	}
	return d.Power, d.Spacing(), peaks
}

// Marks is the sounds of a digest that have a pitch, with their partials if they are few.
func (c *Context) Marks(d *engine.Digest) []picture.Mark {
	return slices.DeleteFunc(picture.MarksOf(c.Scale(), d.Summary, d.Settings), func(m picture.Mark) bool { return !m.Listed || m.Freq == 0 })
}

// CaptureDigest is a digest's mean spectrum, or failing that the frame's, and its tones as analyze writes them.
func (c *Context) CaptureDigest(d *engine.Digest) Capture {
	capture, axis, scale := c.CaptureFrame(), c.Freq.Axis(), c.Scale()
	if d.Power != nil {
		capture.Moment = " from " + c.Span(d.Stretch)
		capture.Draw = func() picture.Figure {
			return picture.Spectrum(scale, axis, d.Power, d.Spacing(), picture.MarksOf(scale, d.Summary, d.Settings))
		}
	}
	o := report.Options{Format: report.CSV, Notation: c.notation, Reference: c.reference}
	capture.CSV = o.Summary(o.SummaryHeader(nil), &report.Summary{Input: c.Conditions(), Summary: d.Summary})
	return capture
}

// DrawDigestProgress says at the right of a row how far the digest is, if it is under way.
func (c *Context) DrawDigestProgress(row chart.Area) {
	if d := c.now.Digest; d != nil && d.Done < 1 && c.now.Working {
		row.WriteRight(row.W, 0, chart.Chosen.Say(fmt.Sprintf(" summing up %.0f %% ", 100*d.Done)))
	}
}

package view

import (
	"math"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
)

// This file is zooming in both axes at once, and stepping back out.

// zoom is the part of an axis that is on show. Its zero value leaves the axis as the sound makes it.
type zoom struct {
	isSet    bool
	halvings float64 // of the whole range; live input's time can go under 0
	about    float64 // Hz, or seconds in a file
}

// zoomOn is the zoom that shows a part of an axis.
func zoomOn(whole chart.Axis, from, to float64) zoom {
	low, high := whole.Share(max(from, whole.Lo)), whole.Share(min(to, whole.Hi))
	return zoom{true, max(-math.Log2(high-low), 0), whole.Value((low + high) / 2)}
}

// place is both zooms.
type place struct{ time, freq zoom }

func (c *Context) place() place { return place{c.Time.zoom, c.Freq.zoom} }

// leave notes where the view is, to come back to.
func (c *Context) leave() {
	const most = 100
	c.places = append(c.places[max(len(c.places)-most, 0):], c.place())
}

func (c *Context) goTo(p place) {
	c.Freq.zoom = p.freq
	c.Time.setZoom(p.time)
}

// ResetZoomBinding shows both axes as they were at first.
func (c *Context) ResetZoomBinding() Binding {
	return Look.Key("0", "undo all zooming", "", "0").Does(func() {
		if c.place() == (place{}) {
			c.Say("nothing is zoomed")
			return
		}
		c.leave()
		c.goTo(place{})
	}).Anywhere()
}

// BoxBindings zoom into what is marked, and step back out.
func (c *Context) BoxBindings() []Binding {
	into := Look.Key("enter", "zoom into what is marked", "zoom into it", "enter").Does(c.zoomIntoMarked).
		Otherwise("enter zooms into a stretch where there is a time axis, and in Tones goes to a sound")
	into.Leads, into.Applies = true, func() bool {
		_, marked := c.Stretch.Marked()
		return marked && c.now.File
	}
	back := Look.Key("backspace", "step back out of a zoom", "step out", "backspace").Does(func() {
		if len(c.places) == 0 {
			c.Say("there is no zoom to step out of")
			return
		}
		c.goTo(c.places[len(c.places)-1])
		c.places = c.places[:len(c.places)-1]
	}).Anywhere()
	back.Leads, back.Applies = true, func() bool { return len(c.places) > 0 && c.place() != place{} }
	return []Binding{into, back}
}

func (c *Context) zoomIntoMarked() {
	marked, ok := c.Stretch.Marked()
	if !ok || !c.now.File {
		c.Say("drag over a file to mark a part of it, or use { and }")
		return
	}
	c.leave()
	to := place{zoomOn(c.Time.whole(), marked.From, marked.To), c.Freq.zoom}
	if band := c.Stretch.band; band.High > 0 {
		margin := max(leastBins*c.now.Settings.BinWidth()-(band.High-band.Low), 0) / 2
		to.freq = zoomOn(c.Freq.whole(), band.Low-margin, band.High+margin)
	}
	c.Stretch.Mark(0, 0)
	c.goTo(to)
	if x := c.Time.Axis(); !x.Holds(c.now.Time) || c.Time.IsClose() {
		c.Seek(engine.SeekTo{Seconds: x.Value(0.5)})
	}
}

package view

import (
	"image"
	"math"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/survey"
)

// TimeAxis is the part of the time axis on show.
type TimeAxis struct {
	ctx  *Context
	zoom zoom
}

// LiveSeconds is how far back live input is shown without zoom.
const LiveSeconds = 20

// Origin is the time that the axis counts from: a file's start, or else the present.
func (t *TimeAxis) Origin() float64 {
	if t.ctx.now.File {
		return 0
	}
	return t.ctx.now.Time
}

// Axis is the axis as it stands, in seconds from the origin.
func (t *TimeAxis) Axis() chart.Axis { return t.axisAt(t.zoom) }

// Absolute is the axis in seconds from the source's start.
func (t *TimeAxis) Absolute() chart.Axis {
	x := t.Axis()
	x.Lo, x.Hi = x.Lo+t.Origin(), x.Hi+t.Origin()
	return x
}

// whole is the axis without zoom.
func (t *TimeAxis) whole() chart.Axis {
	s := t.ctx.now
	if !s.File {
		return chart.Axis{Lo: -LiveSeconds, Label: SecondsLabel}
	}
	x := chart.Axis{Lo: s.First, Hi: s.Last, Label: chart.TimeLabel(s.Scale)}
	if math.IsInf(x.Hi, 1) { // until a scan has found the end
		x.Hi = 2 * max(s.Time, s.First+1)
	}
	x.Hi = max(x.Hi, x.Lo+1/s.Info.Rate)
	return x
}

// deepest is the most halvings that the view in hand has use for: down to a few frames, or a few samples.
func (t *TimeAxis) deepest() float64 {
	const leastSamples, leastPictured = 12, 512
	const leastLive = 2 // seconds
	s, x := t.ctx.now, t.whole()
	least := 2 / s.Surveyed.BinWidth()
	if t.ctx.controls.Needs.Wave {
		least = leastSamples / s.Info.Rate
	} else if !s.File {
		least = max(least, leastLive)
	} else if c := t.ctx.controls; c.Needs.Picture && c.Settings.Size == 0 { // its frames shorten as it is zoomed
		least = min(least, leastPictured/s.Info.Rate)
	}
	return max(0, math.Floor(math.Log2((x.Hi-x.Lo)/least)))
}

func (t *TimeAxis) axisAt(z zoom) chart.Axis {
	x, share := t.whole(), math.Exp2(-min(z.halvings, t.deepest()))
	if !t.ctx.now.File {
		x.Lo *= share
		return x
	}
	x = x.Window(z.about, share)
	if x.Hi-x.Lo >= 120 {
		x.Steps = []float64{1, 2, 3, 6}
	}
	return x
}

// IsClose reports whether a view of the wave shows no more than the frame.
func (t *TimeAxis) IsClose() bool {
	x := t.Axis()
	return t.ctx.controls.Needs.Wave && x.Hi-x.Lo <= (float64(t.ctx.now.Settings.Size)+0.5)/t.ctx.now.Info.Rate
}

// Pan moves a file's axis, and the frame with it, by a quarter of what is on show.
func (t *TimeAxis) Pan(direction int) {
	x := t.Axis()
	if !t.ctx.now.File || t.zoom.halvings == 0 {
		t.ctx.Say("there is no more to either side; + zooms into a file")
		return
	}
	t.ctx.Adjust(func(c *engine.Controls) { c.Paused = true })
	t.setZoom(zoom{true, t.zoom.halvings, x.Value(0.5 + float64(direction)/4)})
	t.ctx.Seek(engine.SeekTo{Seconds: t.Axis().Value(0.5)})
}

// Refresh tells the engine anew what is on show, which differs from view to view.
func (t *TimeAxis) Refresh() { t.setZoom(t.zoom) }

// Step is the seconds by which a key seeks: a share of what is on show.
func (t *TimeAxis) Step() float64 {
	const steps, longest, endless = 20, 60, 5
	s := t.ctx.now
	switch needs := t.ctx.controls.Needs; {
	case s.File && (needs.Survey || needs.Wave) && t.zoom.halvings > 0:
		return (t.Axis().Hi - t.Axis().Lo) / steps
	case math.IsInf(s.Last, 1):
		return endless
	}
	return min((s.Last-s.First)/steps, longest)
}

// SecondsLabel labels a tick with seconds.
func SecondsLabel(value, step float64) string {
	if step < 2e-6 {
		return chart.NumberLabel(1e6*value, 1e6*step) + "µs"
	}
	if step < 0.1 {
		return chart.NumberLabel(1000*value, 1000*step) + "ms"
	}
	return chart.NumberLabel(value, step) + "s"
}

// followPlayhead turns the page when the playhead has moved off a zoomed file. A close view stays within the frame.
func (t *TimeAxis) followPlayhead(before float64) {
	s, x := t.ctx.now, t.Axis()
	switch reach := (float64(s.Settings.Size)/2 + 1) / s.Info.Rate; {
	case !s.File || t.zoom.halvings == 0 || s.Time == before:
	case t.IsClose():
		if !t.ctx.controls.Paused || x.Lo < s.Time-reach || x.Hi > s.Time+reach {
			t.zoom.about = s.Time
		}
	case !x.Holds(s.Time):
		t.setZoom(zoom{true, t.zoom.halvings, s.Time + 0.4*math.Copysign(x.Hi-x.Lo, s.Time-before)})
	}
}

// setZoom also tells the engine which part to look at more closely.
func (t *TimeAxis) setZoom(z zoom) {
	t.zoom = z
	var zoomed engine.Stretch
	if x := t.Axis(); (!t.ctx.now.File || z.halvings > 0) && !t.IsClose() {
		zoomed = engine.Stretch{From: x.Lo, To: x.Hi}
	}
	t.ctx.Adjust(func(c *engine.Controls) { c.Zoomed = zoomed })
}

// Zoom halves or doubles the range about the frame.
func (t *TimeAxis) Zoom(direction int) {
	about := t.ctx.now.Time
	if t.IsClose() && t.zoom.halvings > 0 {
		about = t.zoom.about
	}
	t.zoomAbout(about, direction)
}

// ZoomBinding is the keys that zoom in time alone.
func (t *TimeAxis) ZoomBinding() Binding {
	return Look.Key("> <", "zoom in time: in, out", "zoom time", ">", "<").Steps(t.Zoom).Otherwise("this view has no time axis; the Spectrogram, the Track and the Wave have")
}

// ZoomAt keeps a column of a plot of time where it is, under the mouse.
func (t *TimeAxis) ZoomAt(plot chart.Plot, column, direction int) {
	t.zoomAbout(plot.XAxis.Anchored(plot.XAt(column), math.Ldexp(1, direction)), direction)
}

func (t *TimeAxis) zoomAbout(seconds float64, direction int) {
	s, next := t.ctx.now, zoom{true, min(t.zoom.halvings, t.deepest()) + float64(direction), seconds}
	if s.File && t.zoom.halvings > 0 {
		next.halvings = max(next.halvings, 0)
	}
	switch {
	case next.halvings < 0 && (s.File || -t.axisAt(next).Lo > survey.RollingSeconds):
		t.ctx.Say("all the time that there is, is on show")
	case next.halvings > t.deepest() && t.ctx.controls.Needs.Wave:
		t.ctx.Say("these are single samples")
	case next.halvings > t.deepest():
		t.ctx.Say("this is the deepest zoom in time; N makes frames shorter")
	default:
		t.ctx.leave()
		t.setZoom(next)
		if s.File && t.IsClose() && seconds != s.Time { // only the frame's samples are at hand
			t.ctx.Seek(engine.SeekTo{Seconds: t.Axis().Value(0.5)})
		}
	}
}

// Finish draws the marked stretch on a plot of time, and lets the mouse seek, mark and zoom
// there. click is told of every press or drag too.
func (t *TimeAxis) Finish(plot chart.Plot, click func(x, y int)) { t.finish(plot, click, false) }

// FinishWithBoxes is Finish for a plot whose height is the frequency axis, on which a drag marks a box.
func (t *TimeAxis) FinishWithBoxes(plot chart.Plot, click func(x, y int)) {
	t.finish(plot, click, true)
}

func (t *TimeAxis) finish(plot chart.Plot, click func(x, y int), boxes bool) {
	t.ctx.Stretch.Draw(plot)
	t.ctx.onSweep(plot.Area, func(x, y int) {
		click(x, y)
		if t.ctx.now.File && !t.IsClose() {
			t.ctx.Seek(engine.SeekTo{Seconds: plot.XAt(x)})
		}
	}, func(from, to image.Point) {
		edge := func(column int) float64 { return plot.XAxis.Value(float64(column) / float64(plot.W)) }
		if t.ctx.now.File {
			t.ctx.Stretch.Mark(edge(min(from.X, to.X)), edge(max(from.X, to.X)+1))
		}
		if height := func(row int) float64 { return plot.YAxis.Value(1 - float64(row)/float64(plot.H)) }; t.ctx.now.File && boxes && from.Y != to.Y {
			t.ctx.Stretch.band = Outline{Low: height(max(from.Y, to.Y) + 1), High: height(min(from.Y, to.Y))}
		}
	})
	t.ctx.OnWheel(plot.Area, func(x, _, direction int, _ bool) { t.ZoomAt(plot, x, direction) })
}

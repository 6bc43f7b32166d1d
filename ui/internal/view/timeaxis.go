package view

import (
	"math"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/survey"
)

// TimeAxis is the part of the time axis on show.
type TimeAxis struct {
	ctx  *Context
	zoom timeZoom
}

type timeZoom struct {
	halvings int     // of the range; live input can go under 0
	about    float64 // seconds, in a file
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

func (t *TimeAxis) axisAt(z timeZoom) chart.Axis {
	s := t.ctx.now
	if !s.File {
		return chart.Axis{Lo: -math.Ldexp(LiveSeconds, -z.halvings), Label: SecondsLabel}
	}
	x := chart.Axis{Lo: s.First, Hi: s.Last, Label: chart.TimeLabel, Steps: []float64{1, 2, 3, 6}}
	if math.IsInf(x.Hi, 1) { // until a scan has found the end
		x.Hi = 2 * max(s.Time, s.First+1)
	}
	x.Hi = max(x.Hi, x.Lo+1/s.Info.Rate)
	x = x.Window(z.about, math.Ldexp(1, -z.halvings))
	if x.Hi-x.Lo < 120 {
		x.Steps = nil
	}
	return x
}

// SecondsLabel labels a tick with seconds.
func SecondsLabel(value, step float64) string { return chart.NumberLabel(value, step) + "s" }

// followPlayhead turns the page when the playhead has moved off a zoomed file.
func (t *TimeAxis) followPlayhead(before float64) {
	s, x := t.ctx.now, t.Axis()
	if s.File && t.zoom.halvings > 0 && s.Time != before && !x.Holds(s.Time) {
		t.setZoom(timeZoom{t.zoom.halvings, s.Time + 0.4*math.Copysign(x.Hi-x.Lo, s.Time-before)})
	}
}

// setZoom also tells the engine which part of a file to scan more closely.
func (t *TimeAxis) setZoom(z timeZoom) {
	t.zoom = z
	var zoomed engine.Stretch
	if x := t.Axis(); t.ctx.now.File && z.halvings > 0 {
		zoomed = engine.Stretch{From: x.Lo, To: x.Hi}
	}
	t.ctx.Adjust(func(c *engine.Controls) { c.Zoomed = zoomed })
}

// Zoom halves or doubles the range about the frame.
func (t *TimeAxis) Zoom(direction int) { t.zoomAbout(t.ctx.now.Time, direction) }

// ZoomBinding is the keys that zoom in time alone.
func (t *TimeAxis) ZoomBinding() Binding {
	return Look.Key("> <", "zoom in time", "", ">", "<").Steps(t.Zoom).Otherwise("this view has no time axis; the Spectrogram and the Track have")
}

// ZoomAt keeps a column of a plot of time where it is, under the mouse.
func (t *TimeAxis) ZoomAt(plot chart.Plot, column, direction int) {
	t.zoomAbout(plot.XAxis.Anchored(plot.XAt(column), math.Ldexp(1, direction)), direction)
}

func (t *TimeAxis) zoomAbout(seconds float64, direction int) {
	s, next := t.ctx.now, timeZoom{t.zoom.halvings + direction, seconds}
	switch span := t.axisAt(next); {
	case next.halvings < 0 && (s.File || -span.Lo > survey.RollingSeconds):
		t.ctx.Say("all the time that there is, is on show")
	case direction > 0 && (span.Hi-span.Lo < 2/s.Settings.BinWidth() || !s.File && span.Lo > -2):
		t.ctx.Say("this is the deepest zoom in time; N makes frames shorter")
	default:
		t.setZoom(next)
	}
}

// AnswerMouse lets the mouse seek and zoom on a plot of time. click is told of every press or drag too.
func (t *TimeAxis) AnswerMouse(plot chart.Plot, click func(x, y int)) {
	t.ctx.OnDrag(plot.Area, func(x, y int) {
		click(x, y)
		if t.ctx.now.File {
			t.ctx.Seek(engine.SeekTo{Seconds: plot.XAt(x)})
		}
	})
	t.ctx.OnWheel(plot.Area, func(x, _, direction int, _ bool) { t.ZoomAt(plot, x, direction) })
}

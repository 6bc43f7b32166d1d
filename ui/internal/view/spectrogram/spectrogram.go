// Package spectrogram is the Spectrogram view: level against time and frequency.
package spectrogram

import (
	"math"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/view"
)

// Kind is the view.
var Kind = view.Kind{
	Name:   "Spectrogram",
	Needs:  engine.Needs{Survey: true},
	Groups: []view.Group{view.Measure, view.Look, view.Move, view.Program},
	New:    func(ctx *view.Context) view.View { return &spectrogram{ctx: ctx, cursor: ctx.Cursor.AlongFreq()} },
}

type spectrogram struct {
	ctx    *view.Context
	cursor view.Ruler
	raster chart.Raster
}

func (v *spectrogram) Bindings() []view.Binding {
	c := v.ctx
	return append([]view.Binding{c.SelectBinding(), c.Freq.ZoomBinding(), c.Time.ZoomBinding(), c.ResetZoomBinding(), c.Freq.ScaleBinding()}, v.cursor.Bindings()...)
}

func (v *spectrogram) Follow(bool) {}

func (v *spectrogram) DrawSmall(screen chart.Area) { v.ctx.Readout.DrawSmall(screen) }

func (v *spectrogram) Capture() (view.Capture, bool) {
	survey, time, freq := v.ctx.Now().FinestSurvey(), v.ctx.Time.Absolute(), v.ctx.Freq.Axis()
	return view.Capture{Draw: func() picture.Figure { return picture.Spectrogram(time, freq, survey) }, CSV: v.ctx.FrameCSV()}, survey != nil
}

// Draw shows a whole file under its playhead, or live input scrolling by.
func (v *spectrogram) Draw(body chart.Area) {
	s := v.ctx.Now()
	v.ctx.Readout.DrawBrief(body.CutTop(1))
	probe := v.ctx.Cursor.CutRow(&body)
	scale := body.CutRight(9)
	plot := chart.NewPlot(body, v.ctx.Time.Axis(), v.ctx.Freq.Axis(), view.LevelGutter)
	plot.Fill(' ', chart.Plain)
	body.Write(0, plot.H, chart.Dim.Say("Hz"))

	if s.Whole != nil {
		levels := v.drawHeat(plot)
		drawHeatScale(scale.Sub(1, 0, scale.W, plot.H), levels)
	}
	v.cursor.DrawLevel(plot)
	for y := 0; s.File && y < plot.H; y++ { // the playhead
		plot.Overlay(plot.Column(s.Time), y, '│', chart.Accent)
	}
	v.ctx.DrawScanProgress(plot.Area)
	v.cursor.DrawProbe(probe)

	v.ctx.Time.AnswerMouse(plot, func(_, y int) { v.cursor.MoveTo(plot.YAt(y)) })
	v.ctx.OnWheel(plot.Area, func(x, y, direction int, modified bool) {
		if modified {
			v.ctx.Freq.ZoomAt(plot.YAt(y), direction)
		} else {
			v.ctx.Time.ZoomAt(plot, x, direction)
		}
	})
	v.ctx.OnWheel(body.Sub(0, 0, plot.X-body.X, plot.H), func(_, y, direction int, _ bool) { v.ctx.Freq.ZoomAt(plot.YAt(y), direction) })
}

// lateColumn is how many seconds a live picture may lag while it waits for a column.
const lateColumn = 0.2

// drawHeat returns the levels that its colours span.
func (v *spectrogram) drawHeat(plot chart.Plot) chart.Axis {
	s, perCell := v.ctx.Now(), plot.HeatRows()
	bottom, top := s.Whole.Range()
	colours := chart.LevelAxis(bottom, top, "dBFS")
	v.raster.Use(plot.YAxis, perCell*plot.H)

	// Live input moves by whole, finished cells, or its picture would shimmer as it scrolls.
	start, cell := plot.XAxis.Lo, (plot.XAxis.Hi-plot.XAxis.Lo)/float64(max(plot.W, 1))
	if n := len(s.Whole.Columns); !s.File && n > 0 {
		start += cell * math.Floor(max(s.Whole.Columns[n-1].To, s.Time-lateColumn)/cell)
	}
	var levels []float64
	for x := range plot.W {
		from := start + float64(x)*cell
		columns := s.Whole.Between(from, from+cell)
		if s.Part != nil && len(s.Part.Between(from, from+cell)) > 0 {
			columns = s.Part.Between(from, from+cell)
		}
		if len(columns) == 0 && s.File {
			continue
		}
		levels = v.raster.Levels(levels, columns)
		plot.Heat(x, levels, colours)
	}
	return colours
}

func drawHeatScale(area chart.Area, levels chart.Axis) {
	area.CutTop(1).Write(1, 0, chart.Dim.Say(levels.Unit))
	bar := chart.Plot{Area: area, YAxis: levels}
	steps := make([]float64, area.HeatRows()*area.H)
	for i := range steps {
		steps[i] = levels.Value((float64(i) + 0.5) / float64(len(steps)))
	}
	area.Heat(1, steps, levels)
	area.Heat(2, steps, levels)
	for _, t := range levels.Ticks(area.H, func(string) float64 { return 2 + float64(area.H)/16 }) {
		area.WriteRight(8, bar.Row(t.Value), chart.Dim.Say(t.Label))
	}
}

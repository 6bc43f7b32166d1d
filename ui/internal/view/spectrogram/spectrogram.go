// Package spectrogram is the Spectrogram view: level against time and frequency.
package spectrogram

import (
	"math"
	"slices"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/view"
)

// Kind is the view.
var Kind = view.Kind{
	Name:   "Spectrogram",
	Needs:  engine.Needs{Survey: true, Picture: true},
	Groups: []view.Group{view.Look, view.Move, view.Program},
	New:    func(ctx *view.Context) view.View { return &spectrogram{ctx: ctx, cursor: ctx.Cursor.AlongFreq()} },
}

type spectrogram struct {
	ctx    *view.Context
	cursor view.Ruler
	raster chart.Raster
	shader shader

	// A cell shows the highest of all that it covers, so in dense sound even the darkest are far over the noise.
	darkest    float64 // dBFS
	hasDarkest bool
}

func (v *spectrogram) Bindings() []view.Binding {
	c := v.ctx
	return slices.Concat([]view.Binding{c.Time.ZoomBinding(), c.Freq.ZoomBinding()}, c.BoxBindings(), v.cursor.Bindings(),
		[]view.Binding{c.SelectBinding(), c.ResetZoomBinding(), c.Freq.ScaleBinding()})
}

func (v *spectrogram) Follow(newSource bool) {
	v.hasDarkest = v.hasDarkest && !newSource && v.ctx.Now().File
}

func (v *spectrogram) DrawSmall(screen chart.Area) { v.ctx.Readout.DrawSmall(screen) }

func (v *spectrogram) Capture() (view.Capture, bool) {
	scale := v.ctx.Scale()
	survey, time, freq := v.ctx.Now().FinestSurvey(), v.ctx.Time.Absolute(), v.ctx.Freq.Axis()
	return view.Capture{Draw: func() picture.Figure { return picture.Spectrogram(scale, time, freq, survey) }, CSV: v.ctx.FrameCSV()}, survey != nil
}

// Draw shows a whole file under its playhead, or live input scrolling by.
func (v *spectrogram) Draw(body chart.Area) {
	s := v.ctx.Now()
	v.ctx.Readout.DrawBrief(body.CutTop(1))
	probe := v.ctx.Cursor.CutRow(&body)
	scale := body.CutRight(max(9, 2+body.Width(chart.Dim.Say(s.Scale.ShownLevel()))))
	plot := chart.NewPlot(body, v.ctx.Time.Axis(), v.ctx.Freq.Axis(), view.LevelGutter)
	plot.Fill(' ', chart.Plain)
	body.Write(0, plot.H, chart.Dim.Say("Hz"))

	scale = scale.Sub(1, 0, scale.W, plot.H)
	if s.Whole != nil && plot.HasPixels() {
		drawHeatScale(scale, v.drawPixels(plot))
	} else {
		v.drawBlocks(plot, scale)
	}
	v.ctx.DrawScanProgress(plot.Area)
	v.cursor.DrawProbe(probe)

	v.ctx.Time.FinishWithBoxes(plot, func(_, y int) { v.cursor.MoveTo(plot.YAt(y)) })
	v.ctx.OnWheel(plot.Area, func(x, y, direction int, modified bool) {
		if modified {
			v.ctx.Freq.ZoomAt(plot.YAt(y), direction)
		} else {
			v.ctx.Time.ZoomAt(plot, x, direction)
		}
	})
	v.ctx.OnWheel(body.Sub(0, 0, plot.X-body.X, plot.H), func(_, y, direction int, _ bool) { v.ctx.Freq.ZoomAt(plot.YAt(y), direction) })
}

func (v *spectrogram) drawBlocks(plot chart.Plot, scale chart.Area) {
	s := v.ctx.Now()
	if s.Whole != nil {
		drawHeatScale(scale, v.drawHeat(plot))
		for _, box := range v.outlines(plot, 1) {
			drawOutline(plot.Area, box)
		}
	}
	v.cursor.DrawLevel(plot)
	for y := 0; s.File && y < plot.H; y++ { // the playhead
		plot.Overlay(plot.Column(s.Time), y, '│', chart.Accent)
	}
}

// lateColumn is how many seconds a live picture may lag while it waits for a column.
const lateColumn = 0.2

// columnTimes is the seconds at which a plot's first column starts, and those in each.
// Live input moves by whole, finished cells, or its picture would shimmer as it scrolls.
func (v *spectrogram) columnTimes(plot chart.Plot) (start, cell float64) {
	s := v.ctx.Now()
	start, cell = plot.XAxis.Lo, (plot.XAxis.Hi-plot.XAxis.Lo)/float64(max(plot.W, 1))
	if n := len(s.Whole.Columns); !s.File && n > 0 {
		start += cell * math.Floor(max(s.Whole.Columns[n-1].To, s.Time-lateColumn)/cell)
	}
	return start, cell
}

// columnsBetween is the finest columns that there are of a stretch of seconds.
func columnsBetween(s *engine.Snapshot, from, to float64) []survey.Column {
	if s.Part != nil && len(s.Part.Between(from, to)) > 0 {
		return s.Part.Between(from, to)
	}
	return s.Whole.Between(from, to)
}

// heatLevels is the levels that the colours span.
func (v *spectrogram) heatLevels() chart.Axis {
	bottom, top := v.ctx.Colours()
	return view.LevelAxis(v.ctx.Scale(), bottom, top)
}

// drawHeat returns the levels that its colours span.
func (v *spectrogram) drawHeat(plot chart.Plot) chart.Axis {
	s, perCell := v.ctx.Now(), plot.HeatRows()
	colours := v.heatLevels()
	v.raster.Use(plot.YAxis, perCell*plot.H)
	start, cell := v.columnTimes(plot)
	if s.File && s.Whole.Done == 1 && v.ctx.Range == 0 && plot.W*plot.H > 0 {
		const leastSpan = 30 // dB
		colours.Lo = max(colours.Lo, min(v.darkestOf(plot), colours.Hi-leastSpan))
	}
	var levels []float64
	for x := range plot.W {
		from := start + float64(x)*cell
		columns := columnsBetween(s, from, from+cell)
		if len(columns) == 0 && s.File {
			continue
		}
		levels = v.raster.Levels(levels, columns)
		plot.Heat(x, levels, colours)
	}
	return colours
}

// darkestOf is the level under which a quarter of the cells of a whole file's first picture lie.
func (v *spectrogram) darkestOf(plot chart.Plot) float64 {
	if s := v.ctx.Now(); !v.hasDarkest {
		var all []float64
		for columns := range slices.Chunk(s.Whole.Columns, max(len(s.Whole.Columns)/plot.W, 1)) {
			all = append(all, v.raster.Levels(nil, columns)...)
		}
		slices.Sort(all)
		v.darkest, v.hasDarkest = math.Inf(-1), true
		if len(all) > 0 {
			v.darkest = 5 * math.Floor(all[len(all)/4]/5)
		}
	}
	return v.darkest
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

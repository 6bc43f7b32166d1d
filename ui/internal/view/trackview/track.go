// Package trackview is the Track view: one tone's frequency and level against time.
package trackview

import (
	"math"
	"slices"
	"sort"

	"finetone/dsp/track"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// Kind is the view.
var Kind = view.Kind{
	Name:   "Track",
	Needs:  engine.Needs{Survey: true},
	Groups: []view.Group{view.Look, view.Move, view.Program},
	New: func(ctx *view.Context) view.View {
		v := &trackView{ctx: ctx}
		v.cursor = ctx.Cursor.AlongTime(v.probe)
		return v
	},
}

type trackView struct {
	ctx     *view.Context
	cursor  view.Ruler
	tracked view.Probe // the tone last selected
}

func (v *trackView) Bindings() []view.Binding {
	c := v.ctx
	return slices.Concat([]view.Binding{c.SelectBinding(), view.ZoomKey.Steps(c.Time.Zoom)}, c.BoxBindings(), v.cursor.Bindings(),
		[]view.Binding{c.Time.ZoomBinding().Unhinted(), c.ResetZoomBinding()})
}

func (v *trackView) Follow(newSource bool) {
	if newSource {
		v.tracked = view.Probe{}
	}
	s := v.ctx.Now()
	if p, ok := s.Peak(); ok && !s.Measurement().Flags.Broken() {
		v.tracked = view.Probe{Freq: p.Freq, Time: s.Time}
	}
}

func (v *trackView) DrawSmall(screen chart.Area) { v.ctx.Readout.DrawSmall(screen) }

func (v *trackView) Capture() (view.Capture, bool) {
	scale := v.ctx.Scale()
	path, time, reference := v.path(), v.ctx.Time.Absolute(), v.ctx.Reference()
	return view.Capture{
		Draw: func() picture.Figure { return picture.Track(scale, time, path, reference) },
		CSV:  report.Path(nil, v.ctx.Now().Info.Name, scale, path),
	}, path.Count > 0
}

// path is the selected tone over the time on show. Where the frame has no tone, it is
// the one last selected, or else the strongest.
func (v *trackView) path() track.Path {
	s, x := v.ctx.Now(), v.ctx.Time.Absolute()
	if s.FinestSurvey() == nil {
		return track.Path{}
	}
	frames, brief := s.FinestSurvey().FramesBetween(x.Lo, x.Hi), s.FinestSurvey().Brief
	if v.tracked.Freq > 0 {
		if path := track.FollowClosely(frames, brief, v.tracked.Time, v.tracked.Freq, s.Surveyed.BinWidth()); path.Count > 0 {
			return path
		}
	}
	time, freq := track.Strongest(frames, s.Surveyed.BinWidth())
	return track.FollowClosely(frames, brief, time, freq, s.Surveyed.BinWidth())
}

// Draw shows the selected tone's frequency and level against time.
func (v *trackView) Draw(body chart.Area) {
	v.ctx.Readout.Draw(view.CutReadout(&body))
	path := v.path()
	if path.Count == 0 || !v.ctx.Now().Measured() {
		v.cursor.SetSteps(0)
		if v.ctx.Now().Measured() {
			view.DrawMessage(body, "There is no tone to follow yet.", chart.Dim)
		}
		v.ctx.DrawScanProgress(body)
		return
	}
	v.drawPathFigures(body.CutTop(1), path)
	probe := v.ctx.Cursor.CutRow(&body)
	freq, level := chart.PathAxes(v.ctx.Scale(), path)
	level.Unit, level.Origin = v.ctx.Scale().ShownLevel(), v.ctx.Scale().LevelShift()
	times, origin := make([]float64, len(path.Time)), v.ctx.Time.Origin()
	for i, t := range path.Time {
		times[i] = t - origin
	}
	gutter := len(units.Fixed(freq.Hi, units.Decimals((freq.Hi-freq.Lo)/10, units.MaxDecimals)))
	if freq.Label != nil {
		gutter = 2 + len(freq.Label(freq.Hi+freq.Origin, (freq.Hi-freq.Lo)/10))
	}
	gutter = max(gutter, len(units.Fixed(level.Lo, units.Decimals((level.Hi-level.Lo)/4, 3))))

	if body.H >= 13 {
		plot := chart.NewPlot(body.CutBottom(body.H*3/10+1), v.ctx.Time.Axis(), level, gutter)
		plot.Layer().Line(times, path.DBFS).Paint(chart.Curve)
		v.finishPlot(plot)
	}
	plot := chart.NewPlot(body, v.ctx.Time.Axis(), freq, gutter)
	for x := range plot.W {
		plot.Set(x, plot.Row(path.Mean), '╌', chart.Faint)
	}
	plot.Layer().Line(times, path.Freq).Paint(chart.Accent)
	v.finishPlot(plot)
	v.ctx.DrawScanProgress(plot.Area)
	v.cursor.DrawProbe(probe)
}

func (v *trackView) finishPlot(plot chart.Plot) {
	if v.ctx.Now().File {
		plot.Guide(v.ctx.Now().Time, '┊', chart.Chosen)
	}
	v.cursor.DrawUpright(plot)
	v.ctx.Time.Finish(plot, func(x, _ int) { v.cursor.MoveTo(plot.XAt(x)) })
}

func (v *trackView) drawPathFigures(row chart.Area, path track.Path) {
	gauge := v.ctx.Scale().Hertz(path.Mean)
	decimals := chart.PathDecimals(gauge, path)
	hertz := func(label, value string) chart.Phrase {
		return view.Labelled(label, value).Then(chart.Dim, " "+gauge.Unit())
	}
	width := func(label string, hz float64) chart.Phrase {
		if v.ctx.Scale().Prefixed { // it may be far under the mean's prefix
			return view.Labelled(label, v.ctx.Scale().Width(hz))
		}
		return hertz(label, units.Fixed(hz, decimals))
	}
	row.Flow(3,
		hertz("mean", gauge.Fixed(path.Mean, decimals)),
		width("spread", path.Spread),
		width("range", path.High-path.Low),
		v.ctx.Offset(path.Mean, math.Pow10(-decimals)/gauge.Of(1)),
		hertz("from", gauge.Fixed(path.Low, decimals)+" to "+gauge.Fixed(path.High, decimals)))
}

// probe reads the frame nearest to a time in seconds.
func (v *trackView) probe(time float64) (view.Probe, bool) {
	path := v.path()
	i := min(sort.SearchFloat64s(path.Time, time), len(path.Time)-1)
	if i > 0 && time-path.Time[i-1] < path.Time[i]-time {
		i--
	}
	if i < 0 || math.IsNaN(path.Freq[i]) {
		return view.Probe{}, false
	}
	return view.Probe{Freq: path.Freq[i], FreqSD: path.FreqSD[i], DBFS: path.DBFS[i], Time: path.Time[i]}, true
}

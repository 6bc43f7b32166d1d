// Package spectrum is the Spectrum view: the readout, the frame's spectrum, and the
// selected peak's selectivity curve beside what each estimator makes of it.
package spectrum

import (
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/report"
	"finetone/ui/internal/view"
)

// Kind is the view.
var Kind = view.Kind{
	Name:   "Spectrum",
	Needs:  engine.Needs{CloseUp: true, Mean: true},
	Groups: []view.Group{view.Measure, view.Look, view.Move, view.Program},
	New:    func(ctx *view.Context) view.View { return &spectrum{ctx: ctx, cursor: ctx.Cursor.AlongFreq()} },
}

type spectrum struct {
	ctx    *view.Context
	cursor view.Ruler
	levels levelRange
	tone   int // the chosen one of a mean's

	reference *reference // nil unless one is frozen
}

// averagings are the seconds that the v key goes through.
var averagings = []float64{0, 0.5, 2, 8}

func (v *spectrum) Bindings() []view.Binding {
	distortion := view.Measure.Key("t", "show the distortion", "", "t", "T").Does(func() {
		v.ctx.Adjust(func(c *engine.Controls) { c.Settings.Distortion = !c.Settings.Distortion })
	})
	distortion.Away = func(int) { v.ctx.Adjust(func(c *engine.Controls) { c.Settings.Distortion = true }) }
	distortion.OpensView = true
	average := view.Measure.Key("v V", "average the spectrum", "", "v", "V").Steps(func(direction int) {
		v.ctx.Adjust(func(c *engine.Controls) { c.Averaging = view.Cycle(averagings, c.Averaging, direction) })
	})
	hold := view.Measure.Key("p", "hold the highest levels", "", "p", "P").Does(func() {
		v.ctx.Adjust(func(c *engine.Controls) { c.Hold = !c.Hold })
	})
	return append([]view.Binding{
		distortion, average.Anywhere(), hold.Anywhere(),
		v.selectBinding(), v.ctx.Freq.ZoomBinding(), v.ctx.ResetZoomBinding(), v.ctx.Freq.ScaleBinding(), v.freezeBinding(),
	}, v.cursor.Bindings()...)
}

func (v *spectrum) Follow(newSource bool) {
	if newSource {
		v.levels = levelRange{span: v.ctx.Range}
	}
	v.levels.follow(v.ctx.Now())
	if v.ctx.Mean() == nil {
		v.tone = 0
	}
}

func (v *spectrum) DrawSmall(screen chart.Area) { v.ctx.Readout.DrawSmall(screen) }

func (v *spectrum) Capture() (view.Capture, bool) {
	if d := v.ctx.Mean(); d != nil {
		return v.ctx.CaptureDigest(d), true
	}
	return v.ctx.CaptureFrame(), true
}

// Draw lays out the readout, the spectrum and the panels under it. As the
// room shrinks the peak table goes first, then the estimators, then the curve.
func (v *spectrum) Draw(body chart.Area) {
	if d := v.ctx.Mean(); d != nil {
		v.drawMean(body, d)
		return
	}
	defer v.ctx.DrawDigestProgress(body)
	v.ctx.Readout.Draw(view.CutReadout(&body))
	v.drawDistortion(&body)
	panels := body.CutBottom(0)
	if body.H >= 14 {
		panels = body.CutBottom(min(body.H*11/20, max(11, body.H*9/20)))
	}
	v.drawSpectrum(body)

	switch {
	case panels.W >= 140 && panels.H < 14:
		v.drawPeaks(panels.CutRight(min(panels.W*3/10, 62)))
		panels.CutRight(2)
		v.drawEstimators(panels.CutRight(min(panels.W*2/5, 52)))
		panels.CutRight(2)
	case panels.W >= 68:
		tables := panels.CutRight(min(max(34, panels.W*2/5), 60))
		panels.CutRight(2)
		v.drawEstimators(tables.CutTop(v.estimatorRows() + 1))
		if tables.H >= 2 {
			v.drawPeaks(tables)
		}
	}
	v.drawSelectivity(panels)
}

// drawDistortion takes the rows that it needs from the top of body.
func (v *spectrum) drawDistortion(body *chart.Area) {
	s := v.ctx.Now()
	if !v.ctx.Controls().Settings.Distortion {
		return
	}
	phrases := []chart.Phrase{chart.Dim.Say("distortion needs a tone")}
	if s.Scale.IQ {
		phrases = []chart.Phrase{chart.Dim.Say("I/Q has no harmonics, and so no distortion to measure")}
	}
	if s.Measured() && s.Measurement().Reading.Distortion.Signal > 0 {
		phrases = nil
		for _, f := range report.DistortionFigures(s.Measurement().Reading.Distortion) {
			phrases = append(phrases, chart.Dim.Say(f.Name+" ").Then(chart.Strong, f.Value).Then(chart.Dim, f.Unit))
		}
	}
	const oneRow = 78
	body.CutTop(min(1+(oneRow-1)/body.W, 2)).Flow(2, phrases...)
}

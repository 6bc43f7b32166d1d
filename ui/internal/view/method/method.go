// Package method is the Method view: what the window and the estimator do to a reading.
package method

import (
	"fmt"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/compare"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/view"
)

// Kind is the view.
var Kind = view.Kind{
	Name:   "Method",
	Needs:  engine.Needs{Method: true},
	Groups: []view.Group{view.Measure, view.Look, view.Program},
	New:    func(ctx *view.Context) view.View { return &method{ctx: ctx} },
}

type method struct {
	ctx    *view.Context
	errors chart.Axis // it stands still while it suits the bound
}

func (v *method) Bindings() []view.Binding { return []view.Binding{v.ctx.SelectBinding()} }

// mostRoom is how many times the bound may be the foot of the axis of errors.
const mostRoom = 300

func (v *method) Follow(bool) {
	if s := v.ctx.Now().Method; s != nil && (s.Bound < v.errors.Lo || s.Bound > mostRoom*v.errors.Lo) {
		v.errors = picture.ErrorAxis(s.Bound)
	}
}

func (v *method) DrawSmall(screen chart.Area) { v.ctx.Readout.DrawSmall(screen) }

func (v *method) inUse() dsp.Estimator { return v.ctx.Controls().Settings.Estimator }

// peak is the selected peak's offset from a line, or nil.
func (v *method) peak() *float64 {
	s := v.ctx.Now()
	if p, ok := s.Peak(); ok {
		return new(compare.Offset(p, s.Settings))
	}
	return nil
}

func (v *method) Capture() (view.Capture, bool) {
	study, inUse, peak := v.ctx.Now().Method, v.inUse(), v.peak()
	if study == nil {
		return view.Capture{}, false
	}
	return view.Capture{Draw: func() picture.Figure { return picture.Method(study, inUse, peak) }, CSV: study.CSV()}, true
}

func (v *method) Draw(body chart.Area) {
	s := v.ctx.Now()
	v.ctx.Readout.DrawBrief(body.CutTop(1))
	switch {
	case !s.Measured():
		v.ctx.DrawAbsence(body)
		return
	case s.Method == nil:
		view.DrawMessage(body, "trying the estimators…", chart.Dim)
		return
	}
	const bothPanels, bothSentences = 68, 12 // the columns and the rows that they need
	if body.H >= bothSentences {
		body.CutTop(1).Flow(1, lobeWords(s.Method.Selectivity)...)
	}
	body.CutTop(1).Flow(1, v.errorWords(s.Method)...)
	if body.W >= bothPanels {
		v.drawLobes(body.CutLeft(body.W*2/5), s.Method.Selectivity)
		body.CutLeft(1)
	}
	v.drawErrors(body, s.Method)
}

func lobeWords(s compare.Selectivity) []chart.Phrase {
	return []chart.Phrase{
		chart.Dim.Say("A tone spreads over ").Then(chart.Strong, fmt.Sprintf("%.1f bins", s.MainLobe)).
			Then(chart.Dim, " (main lobe) and leaks at ").Then(chart.Strong, fmt.Sprintf("%.0f dB", s.SideLobe)),
		chart.Dim.Say("(top side lobe)."),
		chart.Dim.Say("A narrow lobe parts close tones; low side lobes uncover faint ones."),
	}
}

func (v *method) errorWords(s *compare.Study) []chart.Phrase {
	inUse, best := v.inUse(), s.Best()
	verdict := chart.Dim.Say("it is the best here.")
	if best != inUse {
		verdict = inks[best].Say(best.String()).Then(chart.Dim, " is best, at "+s.Excess(best)+".")
	}
	return []chart.Phrase{
		chart.Dim.Say("Using ").Then(inks[inUse], inUse.String()).Then(chart.Dim, ": ").Then(chart.Strong, s.Excess(inUse)).
			Then(chart.Dim, " the least possible error;"),
		verdict,
		chart.Dim.Say(fmt.Sprintf("The noise sets that bound, at %.1e bins.", s.Bound)),
	}
}

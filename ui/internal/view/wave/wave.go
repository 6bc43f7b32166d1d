// Package wave is the Wave view: the waveform, from a whole file's envelope down to single samples.
package wave

import (
	"fmt"
	"math"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// Kind is the view.
var Kind = view.Kind{
	Name:   "Wave",
	Needs:  engine.Needs{Wave: true},
	Groups: []view.Group{view.Look, view.Move, view.Program},
	New:    func(ctx *view.Context) view.View { return &wave{ctx} },
}

type wave struct{ ctx *view.Context }

func (v *wave) Bindings() []view.Binding {
	c := v.ctx
	pan := view.Look.Key("[ ]", "move along the wave", "pan", "]", "[").Steps(c.Time.Pan)
	pan.Applies = func() bool { return c.Now().File }
	return append([]view.Binding{view.ZoomKey.Steps(c.Time.Zoom), pan, c.SelectBinding(), c.Time.ZoomBinding().Unhinted(), c.ResetZoomBinding()}, c.BoxBindings()...)
}

func (v *wave) Follow(bool) {}

func (v *wave) DrawSmall(screen chart.Area) { v.ctx.Readout.DrawSmall(screen) }

// shown is what is to be drawn. Its times count from the axis's origin.
type shown struct {
	time     chart.Axis
	envelope *survey.Envelope              // nil if there is none yet
	tone     func(seconds float64) float64 // nil unless it is close enough for the selected tone
}

func (v *wave) shown() shown {
	s, x := v.ctx.Now(), v.ctx.Time.Axis()
	m := s.Measurement()
	if !v.ctx.Time.IsClose() || m.Samples == nil {
		e := s.Outline
		if c := s.Closer; c != nil && c.Done == 1 && c.From <= x.Lo+c.Step && c.To() >= x.Hi-c.Step {
			e = c
		}
		if e != nil && !s.File {
			moved := *e
			moved.From, e = -e.Step*float64(len(e.Ranges)), &moved
		}
		return shown{time: x, envelope: e}
	}
	first, length := float64(m.Sample)/s.Info.Rate, 1/m.Bin
	if !s.File {
		first = -length
	}
	p, hasTone := s.Peak()
	if hasTone && !v.ctx.Controls().Paused && s.State == engine.Running && x.Hi-x.Lo+2/p.Freq < length {
		// As an oscilloscope's trigger does, this keeps the tone still on the screen.
		first += fraction(p.Phase/(2*math.Pi)+p.Freq*(x.Lo-first)) / p.Freq
	}
	all := shown{time: x, envelope: survey.EnvelopeOf(m.Samples, first, s.Info.Rate)}
	if hasTone {
		offset := 0.0
		if s.Scale.Floating {
			offset = offsetOf(m.Samples, p, s.Info.Rate)
		}
		all.tone = func(seconds float64) float64 { return offset + valueOf(p, seconds-first, length) }
	}
	return all
}

// offsetOf is the mean of what a peak's tone leaves of its frame, judged by some thousands of samples.
func offsetOf(samples []float64, p dsp.Peak, rate float64) float64 {
	sum, count := 0.0, 0.0
	for i := 0; i < len(samples); i += 1 + len(samples)/4096 {
		sum, count = sum+samples[i]-valueOf(p, float64(i)/rate, float64(len(samples))/rate), count+1
	}
	return sum / count
}

func fraction(x float64) float64 { return x - math.Floor(x) }

// valueOf is a peak's tone at a time after the start of its frame, which has a length, both in seconds.
func valueOf(p dsp.Peak, time, length float64) float64 {
	sinceCentre := time - length/2
	return p.Amp * math.Pow(10, -p.Decay*sinceCentre/20) * math.Sin(p.Phase+2*math.Pi*(p.Freq*time+p.Glide*sinceCentre*sinceCentre/2))
}

func (v *wave) Capture() (view.Capture, bool) {
	w, scale := v.shown(), v.ctx.Scale()
	if w.envelope == nil {
		return view.Capture{}, false
	}
	return view.Capture{
		Draw: func() picture.Figure { return picture.Wave(scale, w.time, w.envelope, w.tone) },
		CSV:  report.Envelope(nil, v.ctx.Now().Info.Name, w.envelope, w.time.Lo, w.time.Hi),
	}, true
}

// The dots that a cycle needs for the tone to be drawn, and that a sample needs to be drawn by itself.
const dotsPerCycle, dotsPerSample = 6, 6

func (v *wave) Draw(body chart.Area) {
	s, w := v.ctx.Now(), v.shown()
	v.ctx.Readout.DrawBrief(body.CutTop(1))
	if !s.Measured() {
		v.ctx.DrawAbsence(body)
		return
	}
	span, values := w.time.Hi-w.time.Lo, w.envelope.Between(w.time.Lo, w.time.Hi)
	legend := body.CutTop(1)
	plot := chart.NewPlot(body, w.time, chart.ValueAxisIn(s.Scale, values), view.LevelGutter+1)
	dots := float64(chart.DotsAcross * plot.W)
	phrases := []chart.Phrase{view.Labelled("showing", s.Scale.Duration(span))}
	if s.Scale.IQ {
		phrases = append(phrases, chart.Dim.Say("I/Q as real samples"))
	}
	if step := (values.High - values.Low) / 200; step > 0 && s.Scale.Floating {
		phrases = append(phrases, view.Labelled("from", s.Scale.Reading(values.Low, step)+" to "+s.Scale.Reading(values.High, step)))
	} else if !values.IsEmpty() {
		phrases = append(phrases, view.Labelled("from", units.Rough(values.Low)+" to "+units.Rough(values.High)))
	}
	isSparse := w.envelope != nil && w.envelope.Step*s.Info.Rate < 1.5 && span/w.envelope.Step < dots
	if !isSparse {
		plot.Layer().Bars(w.envelope.Between).Paint(chart.Accent)
	} else if span/w.envelope.Step*dotsPerSample > dots {
		plot.Layer().Line(samplesOf(w)).Paint(chart.Accent)
	}
	if p, _ := s.Peak(); w.tone != nil && p.Freq*span*dotsPerCycle < dots {
		plot.Layer().Line(w.time.Sample(int(dots), w.tone)).Paint(chart.Curve)
		phrases = append(phrases, chart.Accent.Say("━ samples"), chart.Curve.Say("━ fitted tone"))
	}
	if isSparse && span/w.envelope.Step*dotsPerSample <= dots {
		times, samples := samplesOf(w)
		for i, time := range times {
			plot.Set(plot.Column(time), plot.Row(samples[i]), '●', chart.Accent)
		}
	}
	legend.Flow(3, phrases...)
	if s.File && !v.ctx.Time.IsClose() {
		for y := range plot.H {
			plot.Set(plot.Column(s.Time), y, '│', chart.Chosen)
		}
	}
	if s.File && s.Outline != nil && s.Outline.Done < 1 {
		legend.WriteRight(legend.W, 0, chart.Chosen.Say(fmt.Sprintf(" reading %.0f %% ", 100*s.Outline.Done)))
	}
	v.ctx.Time.Finish(plot, func(int, int) {})
}

// samplesOf is those on show, with their times, of an envelope whose ranges are single samples.
func samplesOf(w shown) (times, samples []float64) {
	for i, r := range w.envelope.Ranges {
		if time := w.envelope.From + float64(i)*w.envelope.Step; w.time.Holds(time) {
			times, samples = append(times, time), append(samples, r.Low)
		}
	}
	return times, samples
}

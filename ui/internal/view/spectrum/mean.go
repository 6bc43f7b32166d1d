package spectrum

import (
	"math"
	"slices"
	"strconv"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// This file is the view of a marked stretch, or of a file that has come to rest: its mean spectrum and its sounds.

// selectBinding goes round the frame's peaks, or the mean's tones.
func (v *spectrum) selectBinding() view.Binding {
	b := v.ctx.SelectBinding()
	ofFrame := b.Do
	b.Do = func(index int) {
		_, _, tones := v.ctx.Spectrum()
		if v.ctx.Mean() == nil || len(tones) < 2 {
			ofFrame(index)
			return
		}
		v.tone = (v.tone + len(tones) + 1 - 2*index) % len(tones)
	}
	return b
}

func (v *spectrum) drawMean(body chart.Area, d *engine.Digest) {
	marks := v.ctx.Marks(d)
	v.tone = min(v.tone, max(0, len(marks)-1))
	v.drawMeanReadout(view.CutReadout(&body), d, marks)
	if body.H >= 12 && len(marks) > 0 {
		v.drawMarks(&body, marks, len(d.Sounds))
	}
	probe := v.ctx.Cursor.CutRow(&body)
	const under = 8 // dB under the floor and the weakest tone
	full := chart.FullLevel(v.ctx.Scale(), d.Power)
	bottom, top := max(units.Decibels(slices.Sorted(slices.Values(d.Power))[len(d.Power)/2])-full, deepestWithout), 0.0
	for _, m := range marks {
		bottom, top = min(bottom, m.Height-full), max(top, m.Height-full-0.5)
	}
	levels := levelRange{full: full, bottom: math.Floor(max(bottom-under, -200)/levelStep) * levelStep, top: math.Ceil(top/10) * 10, span: v.ctx.Range}
	plot := chart.NewPlot(body, v.ctx.Freq.Axis(), levels.axis(v.ctx.Scale()), view.LevelGutter)
	plot.Skyline(chart.Pooled(nil, chart.NewPool(plot.XAxis, chart.DotsAcross*plot.W, d.Spacing()), d.Power, units.Decibels))
	v.drawReference(plot)
	for i, m := range marks {
		ink := chart.Accent
		if i == v.tone {
			ink = chart.Chosen
		}
		if plot.Stem(m.At, m.Height, ink); !m.IsPartial {
			labelAt(plot, m.At, m.Height, m.Label, ink)
		}
	}
	v.cursor.DrawUpright(plot)
	v.cursor.DrawProbe(probe)
	v.ctx.OnDrag(plot.Area, func(x, _ int) { v.cursor.MoveTo(plot.XAt(x)) })
	v.ctx.OnWheel(plot.Area, func(x, _, direction int, _ bool) { v.ctx.Freq.ZoomAt(plot.XAt(x), direction) })
}

func (v *spectrum) drawMeanReadout(area chart.Area, d *engine.Digest, marks []picture.Mark) {
	of := chart.Dim.Say("mean of ").Then(chart.Plain, "the whole file")
	if _, marked := v.ctx.Stretch.Marked(); marked || v.ctx.Now().Past {
		of = chart.Dim.Say("mean of ").Then(chart.Good, v.ctx.Span(d.Stretch))
	}
	if len(marks) == 0 {
		area.Flow(3, of, chart.Dim.Say("no sound with a pitch"))
		return
	}
	m := marks[v.tone]
	hertz := v.ctx.Scale().Hertz(m.Freq)
	value, doubt := hertz.Measured(m.Freq, m.FreqSD)
	view.DrawDigits(&area, value, chart.Chosen)
	area.Sub(0, 0, min(area.W, 44), area.H).Flow(3, chart.Chosen.Say(value+" "+hertz.Unit()).Then(chart.Plain, " ± "+doubt), of, v.ctx.Offset(m.Freq, m.FreqSD),
		v.ctx.Note(m.Freq, m.FreqSD), v.ctx.Amplitude(m.DBFS), view.WithUnit(units.Fixed(m.DBFS+v.ctx.Scale().LevelShift(), 2), v.ctx.Scale().ShownLevel()))
}

// drawMarks lists the numbered sounds at the bottom of body, in as many columns as fit.
func (v *spectrum) drawMarks(body *chart.Area, marks []picture.Mark, all int) {
	const width, freqWidth = 38, 14
	columns := max(1, body.W/width)
	rows := min((len(marks)+columns-1)/columns, body.H/3)
	hertz := v.ctx.Scale().Hertz(marks[0].Freq)
	title := chart.Plain.Say("Sounds").Then(chart.Dim, ": "+v.columnNames(hertz))
	if all > min(len(marks), rows*columns) {
		title = title.Then(chart.Dim, "; 5 lists all "+strconv.Itoa(all))
	}
	area := body.CutBottom(rows + 1).Titled(title)
	for i, m := range marks[:min(len(marks), rows*columns)] {
		row, ink := area.Sub(i/rows*width, i%rows, width, 1), chart.Plain
		v.ctx.OnClick(row, func(int, int) { v.tone = i })
		if i == v.tone {
			ink = chart.Chosen
			row.Set(0, 0, '▸', ink)
		}
		row.CutLeft(4).WriteRight(3, 0, ink.Say(m.Label))
		value, _ := v.shortened(hertz, m.Freq, m.FreqSD, freqWidth-1)
		row.CutLeft(freqWidth).Write(0, 0, ink.Say(value))
		row.CutLeft(8).Write(0, 0, chart.Plain.Say(report.OnPoint(units.Fixed(m.DBFS+v.ctx.Scale().LevelShift(), 1), 4)))
		v.drawNoteCell(row, m.Freq, m.FreqSD, m.DBFS)
	}
}

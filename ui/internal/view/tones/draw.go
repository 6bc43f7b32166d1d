package tones

import (
	"strings"

	"finetone/dsp/track"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// barGap is the columns before a row's bar.
const barGap = 2

func (v *list) DrawSmall(screen chart.Area) { v.ctx.Readout.DrawSmall(screen) }

func (v *list) Draw(body chart.Area) {
	v.update(body.W)
	d := v.ctx.Now().Digest
	if v.isLog() {
		v.ctx.Readout.DrawBrief(body.CutTop(1))
	}
	v.drawTitle(body.CutTop(1), d)
	switch {
	case !v.ctx.Now().Measured():
		v.ctx.DrawAbsence(body)
	case d == nil || len(v.lines) == 0 && d.Done < 1:
		view.DrawMessage(body, "Summing up…", chart.Dim)
	case len(v.lines) == 0 && d.Noise.Amp > 0:
		view.DrawMessage(body, "It is all "+report.NoiseText(v.ctx.Scale(), d.Summary.Summary)+".", chart.Dim)
	case len(v.lines) == 0:
		view.DrawMessage(body, "It is all silence.", chart.Dim)
	default:
		current := v.current()
		v.ctx.Outline = v.outlineOf(v.lines[current].Row)
		body.CutTop(min(body.H/18, 1))
		if noise := report.NoiseText(v.ctx.Scale(), d.Summary.Summary); noise != "" && body.H > 6 {
			body.CutBottom(1).Write(2, 0, chart.Dim.Say("the rest is "+noise))
		}
		if row := v.lines[current].Row; body.H > 8 && row.Sound != report.None {
			v.drawDetail(body.CutBottom(3), row.Sound)
		}
		v.drawRows(body, current)
	}
}

func (v *list) drawRows(body chart.Area, current int) {
	body.CutTop(1).Write(0, 0, chart.Dim.Say(v.heading))
	v.rows = body.H
	if current < v.top-body.H/2 || current > v.top+body.H*3/2 { // after a jump, what follows matters more
		v.top = current - body.H/4
	}
	v.top = max(0, min(max(v.top, current+2-body.H), current, len(v.lines)-body.H))
	v.ctx.OnWheel(body, func(_, _, direction int, _ bool) { v.step(-3 * direction) })
	for i := v.top; i < len(v.lines) && body.H > 0; i++ {
		area, l, ink, barInk := body.CutTop(1), v.lines[i], chart.Plain, chart.Accent
		switch {
		case i == current:
			ink, barInk = chart.Chosen, chart.Chosen
		case l.Tone != report.None || l.Sound == report.None:
			ink, barInk = chart.Dim, chart.Dim
		}
		area.Write(0, 0, ink.Say(l.Text))
		if i == current {
			area.Set(0, 0, '▸', ink)
		}
		v.ctx.OnClick(area, func(int, int) {
			if v.chosen = v.likenessOf(l.Row); i == current {
				v.fold(!v.isUnfolded(i))
			}
		})
		if l.Row != slightRow {
			v.drawWhen(area.Sub(v.width+barGap, 0, area.W, 1), v.outlineOf(l.Row).Times, barInk)
		}
	}
}

// drawDetail has all the words of the chosen sound, and its times at the full width.
func (v *list) drawDetail(area chart.Area, sound int) {
	words := strings.Join(report.Words(v.ctx.Scale(), v.digest.Summary.Summary, sound), ", ")
	area.Write(2, 1, chart.Chosen.Say(area.Shorten(words, area.W-2)))
	bar := area.Sub(2, 2, area.W-2, 1)
	v.drawWhen(bar, v.digest.Sounds[sound].Times, chart.Chosen)
	if s := v.ctx.Now(); s.File && !s.Rests {
		bar.Set(v.columnOf(s.Time, bar.W), 0, '●', chart.Accent)
	}
}

func (v *list) drawTitle(row chart.Area, d *engine.Digest) {
	if d == nil {
		return
	}
	title := chart.Strong.Say(units.Count(len(d.Sounds), "sound"))
	switch {
	case d.To == 0:
		title = chart.Strong.Say("Tones")
	case v.isLog():
		title = title.Then(chart.Dim, " heard from ").Then(chart.Plain, v.ctx.Span(d.Stretch))
	case v.isOfStretch():
		title = title.Then(chart.Dim, " in the stretch from ").Then(chart.Good, v.ctx.Span(d.Stretch))
	default:
		title = title.Then(chart.Dim, " from ").Then(chart.Plain, v.ctx.Span(d.Stretch))
	}
	var centre chart.Phrase
	if n := v.ctx.Notation(); d.A4 > 0 && !n.FixedA4 {
		centre = view.Labelled("notes centre on A4 =", units.Fixed(d.A4, 1)).Then(chart.Dim, " Hz")
	}
	row.Flow(3, title, centre)
	v.ctx.DrawDigestProgress(row)
}

func (v *list) columnOf(seconds float64, width int) int {
	return int(min(max((seconds-v.digest.From)/(v.digest.To-v.digest.From)*float64(width), 0), float64(width-1)))
}

// drawWhen shows some times as bars within the digest's stretch, if there is room. Half cells keep close ones apart.
func (v *list) drawWhen(area chart.Area, times []track.Span, ink chart.Ink) {
	const narrowest = 8
	if area.W < narrowest {
		return
	}
	halves := make([]int, area.W) // a bit for each
	for _, t := range times {
		for half := v.columnOf(t.Start, 2*area.W); half <= v.columnOf(t.End, 2*area.W); half++ {
			halves[half/2] |= 1 << (half % 2)
		}
	}
	area.Fill('·', chart.Faint)
	for x, bits := range halves {
		if bits > 0 {
			area.Set(x, 0, []rune(" ╸╺━")[bits], ink)
		}
	}
}

// Package tones is the Tones view: a recording's sounds as a list, or a running log of live input's.
package tones

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"finetone/dsp/track"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// Kind is the view.
var Kind = view.Kind{
	Name:      "Tones",
	Needs:     engine.Needs{Tones: true},
	Groups:    []view.Group{view.Look, view.Move, view.Program},
	OwnFrames: true,
	New:       func(ctx *view.Context) view.View { return &list{ctx: ctx} },
}

type list struct {
	ctx *view.Context
	table

	chosen    track.Tone // the one that the user last moved to; the zero value if none
	top, rows int        // the first line on show, and how many there is room for
}

// table is a digest's tones as lines, kept since there may be a thousand.
type table struct {
	of      *track.Tone // the first of the tones
	width   int
	naming  string // all that bears on the names of notes and units
	tones   []track.Tone
	heading string
	lines   []report.Line
}

func (v *list) Bindings() []view.Binding {
	move := view.Look.Key("↑ ↓", "choose a tone; also pgup", "choose", "down", "up", "pgdown", "pgup")
	enter := view.Look.Key("enter", "go to a tone, in Tones", "go to it", "enter").Does(v.goToChosen).Otherwise("enter goes to a tone in the Tones view, on key 5")
	enter.Leads, enter.Applies = true, func() bool {
		d := v.ctx.Now().Digest
		return d != nil && len(d.Tones) > 0
	}
	return []view.Binding{{Key: move, Do: func(index int) { v.step([]int{1, -1, max(v.rows, 1), -max(v.rows, 1)}[index]) }}, enter}
}

func (v *list) Follow(newSource bool) {
	if newSource {
		*v = list{ctx: v.ctx}
	}
}

func (v *list) DrawSmall(screen chart.Area) { v.ctx.Readout.DrawSmall(screen) }

func (v *list) Capture() (view.Capture, bool) {
	d := v.ctx.Now().Digest
	if d == nil || d.Done < 1 {
		return view.Capture{}, false
	}
	return v.ctx.CaptureDigest(d), true
}

// isLog reports whether the list grows as the source goes on.
func (v *list) isLog() bool {
	_, marked := v.ctx.Stretch.Marked()
	return !v.ctx.Now().File && !marked
}

func (v *list) update(width int) {
	d, n := v.ctx.Now().Digest, v.ctx.Notation()
	if d == nil || len(d.Tones) == 0 {
		v.table = table{}
		return
	}
	if naming := fmt.Sprint(n, v.ctx.Scale()); v.of != &d.Tones[0] || v.width != width || v.naming != naming {
		v.table = table{of: &d.Tones[0], width: width, naming: naming, tones: d.Tones}
		v.heading, v.lines = report.Options{Notation: n, Scale: v.ctx.Scale(), Reference: v.ctx.Reference()}.ToneLines(d.Tones, width)
	}
}

// current is the line of the chosen tone or of the one most like it. With none chosen, it is the
// strongest tone's, or a log's last.
func (v *list) current() (line int) {
	least := math.Inf(1)
	for i, l := range v.lines {
		t, unlike := v.tones[l.Tone], float64(l.Tone)
		if v.chosen.Freq > 0 {
			unlike = v.ctx.Scale().Time.Of(math.Abs(t.Start-v.chosen.Start)) + 10*math.Abs(t.Freq/v.chosen.Freq-1)
		} else if v.isLog() {
			unlike = -float64(i)
		}
		if unlike < least && !l.IsRemark {
			line, least = i, unlike
		}
	}
	return line
}

func (v *list) step(lines int) {
	if len(v.lines) == 0 {
		v.ctx.Say("there is no tone to choose")
		return
	}
	from := v.current()
	to := min(max(from+lines, 0), len(v.lines)-1)
	if v.lines[to].IsRemark && lines > 0 && to+1 < len(v.lines) {
		to++
	}
	switch v.chosen = v.tones[v.lines[to].Tone]; {
	case v.current() != from:
	case lines > 0 && v.isLog():
		v.chosen = track.Tone{}
		v.ctx.Say("following the newest tone")
	default:
		v.ctx.Say("this is the end of the list")
	}
}

func (v *list) goToChosen() {
	if len(v.lines) == 0 {
		v.ctx.Say("there is no tone to go to")
		return
	}
	s, t := v.ctx.Now(), v.tones[v.lines[v.current()].Tone]
	if t.End < s.Kept {
		v.ctx.Say("that was too long ago: its sound is no longer kept")
		return
	}
	v.chosen = t
	if !s.Hearing || !s.Seekable {
		v.ctx.Adjust(func(c *engine.Controls) { c.Paused = true })
	}
	start := max(t.Start, s.Kept)
	v.ctx.Stretch.Mark(start, t.End)
	v.ctx.Send(engine.SeekTo{Seconds: start + min(t.End-start, 1/s.Settings.BinWidth())/2})
	v.ctx.Send(engine.SelectTone{Freq: t.From})
}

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
		return
	case d == nil || len(v.lines) == 0 && d.Done < 1:
		view.DrawMessage(body, "Summing up…", chart.Dim)
		return
	case len(v.lines) == 0:
		view.DrawMessage(body, "No tone stands out of the noise.", chart.Dim)
		return
	}
	body.CutTop(min(body.H/20, 1))
	widest := 0
	for _, l := range v.lines {
		widest = max(widest, utf8.RuneCountInString(l.Text))
	}
	heading := body.CutTop(1)
	heading.Write(0, 0, chart.Dim.Say(v.heading))
	current := v.current()
	v.rows = body.H
	if current < v.top-body.H/2 || current > v.top+body.H*3/2 { // after a jump, what follows matters more
		v.top = current - body.H/4
	}
	v.top = max(0, min(max(v.top, current+2-body.H), current, len(v.lines)-body.H))
	v.ctx.OnWheel(body, func(_, _, direction int, _ bool) { v.step(-3 * direction) })
	loudest := slices.MaxFunc(v.tones, func(a, b track.Tone) int { return cmp.Compare(a.Amp, b.Amp) }).DBFS()
	for i := v.top; i < len(v.lines) && body.H > 0; i++ {
		const faint = 40 // dB
		row, l, ink := body.CutTop(1), v.lines[i], chart.Plain
		t := v.tones[l.Tone]
		switch {
		case l.IsRemark:
			ink = chart.Curve
		case i == current:
			ink = chart.Chosen
		case t.DBFS() < loudest-faint:
			ink = chart.Dim
		}
		row.Write(0, 0, ink.Say(l.Text))
		if i == current {
			row.Set(0, 0, '▸', ink)
		}
		v.ctx.OnClick(row, func(int, int) { v.chosen = t })
		if !l.IsRemark {
			v.drawWhen(row.Sub(max(widest, utf8.RuneCountInString(v.heading))+3, 0, row.W, 1), t, d.Stretch, ink)
		}
	}
}

func (v *list) drawTitle(row chart.Area, d *engine.Digest) {
	if d == nil {
		return
	}
	_, marked := v.ctx.Stretch.Marked()
	title := chart.Strong.Say(units.Count(len(d.Tones), "tone"))
	switch {
	case d.To == 0:
		title = chart.Strong.Say("Tones")
	case v.isLog():
		title = title.Then(chart.Dim, " heard from ").Then(chart.Plain, v.ctx.Span(d.Stretch))
	case marked:
		title = title.Then(chart.Dim, " in the stretch from ").Then(chart.Good, v.ctx.Span(d.Stretch))
	default:
		title = title.Then(chart.Dim, " from ").Then(chart.Plain, v.ctx.Span(d.Stretch))
	}
	var note chart.Phrase
	if p := d.Pitch; p.Sounds() && !v.isLog() {
		name, cents := v.ctx.Notation().Name(p.Freq, p.FreqSD)
		note = view.Labelled("main note", name+" "+cents).Then(chart.Dim, " ¢")
	}
	var scraps chart.Phrase
	listed := len(slices.DeleteFunc(slices.Clone(v.lines), func(l report.Line) bool { return l.IsRemark }))
	if hidden := len(d.Tones) - listed; hidden > 0 {
		scraps = chart.Dim.Say(units.Count(hidden, "faint scrap") + " not shown")
	}
	row.Flow(3, title, note, scraps)
	v.ctx.DrawDigestProgress(row)
}

// drawWhen shows a tone's time as a bar within a stretch, if there is room.
func (v *list) drawWhen(area chart.Area, t track.Tone, within engine.Stretch, ink chart.Ink) {
	const narrowest = 10
	if area.W < narrowest {
		return
	}
	column := func(seconds float64) int {
		return int(min(max((seconds-within.From)/(within.To-within.From)*float64(area.W), 0), float64(area.W-1)))
	}
	if ink == chart.Plain {
		ink = chart.Accent
	}
	area.Fill('·', chart.Faint)
	area.Sub(column(t.Start), 0, column(t.End)-column(t.Start)+1, 1).Fill('━', ink)
}

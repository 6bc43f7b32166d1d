package tuner

import (
	"math"
	"slices"
	"strings"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

const needleCents = 50 // at either end of the scale

// Draw stacks the note, the needle and the strobe over the history and, if asked for, the
// partials. As the room shrinks those two go first, then the strobe.
func (t *tuner) Draw(body chart.Area) {
	if t.ctx.Scale().Toneless {
		t.ctx.Readout.Draw(view.CutReadout(&body))
		view.DrawMessage(body, "This input is not sound, so it has no note to tune.", chart.Dim)
		return
	}
	t.drawTuning(body.CutTop(1))
	if !t.ctx.Now().Measured() {
		t.ctx.DrawAbsence(body)
		return
	}
	v := t.verdict()
	if body.H >= 17 {
		panels := body.CutBottom(max(5, (body.H-12)*11/20))
		switch {
		case t.showsPartials && panels.W < 70:
			drawPartials(panels, v)
		case t.showsPartials:
			drawPartials(panels.CutRight(min(max(34, panels.W*2/5), 80)), v)
			panels.CutRight(2)
			fallthrough
		default:
			t.drawHistory(panels, v)
		}
	}
	roomy := min(body.H/20, 1)
	body.CutBottom(roomy)
	if t.ctx.Notation().Instrument.Strings != nil {
		t.drawStrings(body.CutBottom(1+min(body.H/12, 1)), v)
		body.CutBottom(roomy)
	}
	gauges := body.Inset(max(0, body.W-141)/2, 0)
	if gauges.H >= 8 {
		t.drawStrobe(gauges.CutBottom(1+roomy), v)
	}
	drawNeedle(gauges.CutBottom(min(3, 1+gauges.H/3)+roomy), v)
	t.drawNote(body.Sub(0, 0, body.W, gauges.H), v)
}

// drawTuning shows what the notes are measured against, and the input's level.
func (t *tuner) drawTuning(row chart.Area) {
	var phrases []chart.Phrase
	for _, text := range t.ctx.Notation().Describe() {
		phrases = append(phrases, chart.Plain.Say(text))
	}
	if n := t.ctx.Notation(); n.Locked {
		phrases = append(phrases, chart.Chosen.Say("locked to "+n.AimName(n.AimAt(1))))
	}
	if name := t.ctx.Notation().Instrument.Name; name != "" {
		phrases = append(phrases, chart.Plain.Say(name))
	}
	if freq := t.ctx.Now().Sounding; freq > 0 {
		n := t.ctx.Notation()
		name, _ := n.Name(freq, 0)
		if aim := n.AimAt(freq); aim.InHertz && aim.Freq == freq {
			name = n.AimName(aim)
		}
		phrases = slices.Insert(phrases, 0, chart.Good.Say("♪ sounding "+name))
	}
	if t.tolerance() != 1 {
		phrases = append(phrases, chart.Plain.Say("within "+units.Rough(t.tolerance())+" ¢"))
	}
	used := row.Write(0, 0, row.Fitting(row.W, view.Dot, phrases...))
	if !math.IsInf(t.ctx.Now().Level, 0) {
		row.WriteRight(row.W, 0, row.Fitting(row.W-used-2, view.Gap, view.Labelled("input", units.Fixed(t.ctx.Now().Level, 0)).Then(chart.Dim, " "+t.ctx.Scale().Level())))
	}
}

// drawNote shows the target's name as large as fits, and its cents beside it.
func (t *tuner) drawNote(area chart.Area, v verdict) {
	n, letter, name := t.ctx.Notation(), "-", ""
	if v.Reading != nil || n.Locked {
		letter, name = n.Written(v.Note)
	}
	title := name
	if v.InHertz && name != "" {
		title = n.AimName(v.Aim)
		letter, name = strings.TrimSuffix(title, " Hz"), ""
	}
	words := []chart.Phrase{v.advice()}
	if v.Reading != nil {
		note, _ := n.Nearest(v.Centre())
		heardLetter, heard := n.Written(note)
		words = append(words, view.WithUnit(units.Fixed(v.Centre(), v.decimals+1), "Hz"))
		if v.doubtful {
			words = slices.Insert(words, 0, view.Labelled("hears", heard))
		} else {
			words = slices.Insert(words, 0, v.ink.Say(title+" "+v.centsText()).Then(chart.Dim, " ¢"))
		}
		if v.doubtful && !n.Locked {
			letter, name = heardLetter, heard
		} else if note != v.Note && !v.doubtful && !v.InHertz {
			words = append(words, view.Labelled("nearest to", heard))
		}
		if v.Second.Freq > 0 {
			words = slices.Insert(words, 2, chart.Curve.Say(report.Second(n, v.Second)))
		}
		if v.Vibrato.Rate > 0 {
			words = slices.Insert(words, 2, chart.Plain.Say(report.Vibrato(v.Vibrato.Cents, v.Vibrato.Rate)))
		}
	}
	line := area.CutBottom(1)
	line.WriteCentred(line.W/2, 0, line.Fitting(line.W, chart.Span{Text: "    "}, words...))

	// The font is that for the widest letter, so that it does not change with the note.
	widest := [...]string{notation.Letters: "G#", notation.German: "Gis", notation.Solfege: "Sol#"}[n.Names]
	if v.InHertz {
		widest = letter
	}
	font, fits := area.Sub(0, 0, area.W/3, area.H).LargestFont(widest)
	if !fits {
		return
	}
	small, gap := font, 1+font.Rows()/4
	if smaller, ok := area.Sub(0, 0, area.W/2-3*gap, font.Rows()*2/3+1).LargestFont("+00.00"); ok {
		small = smaller
	}
	top, octave := (area.H-font.Rows())/2, name[min(len(letter), len(name)):]
	base := top + font.Rows() - small.Rows()
	left := area.W/2 - (font.Width(letter)+gap+small.Width(octave))/2
	beside := v.hasCents() && small.Width("+00.00")+3*gap <= area.W/2
	if area.W >= 60 && (beside || !v.hasCents()) {
		left = area.W/2 - 3*gap - small.Width(octave) - gap - font.Width(letter)
	}
	area.WriteBig(area.WriteBig(left, top, font, letter, v.ink)+gap, base, small, octave, v.ink)
	if area.W >= 60 && beside {
		cents := v.centsText()
		if math.Abs(v.Cents) >= 99.5 { // far from a string; there is no room for decimals, and no use
			cents = units.Signed(v.Cents, 0)
		}
		end := area.WriteBig(area.W/2+3*gap, base, small, cents, v.ink)
		area.Write(end+1, base+small.Rows()-1, chart.Dim.Say("¢"))
	}
}

package tuner

import (
	"math"

	"finetone/dsp/pitch"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

const (
	needleCents = 50 // at either end of the scale
	inTuneCents = 1.0
)

// verdict is how a reading stands to its target, as the tuner shows it.
type verdict struct {
	*pitch.Reading // nil if there is none to show
	target         pitch.Note
	cents          float64
	inTune, faded  bool
	ink            chart.Ink
}

func (t *tuner) verdict() verdict {
	r, age := t.note()
	v := verdict{Reading: r, target: t.target, ink: chart.Faint}
	if r == nil {
		return v
	}
	v.target, v.cents = t.aim(r.Freq)
	v.inTune, v.faded = math.Abs(v.cents) <= inTuneCents, age > brightFor
	switch {
	case age > dimFor:
	case v.faded:
		v.ink = chart.Dim
	case v.inTune:
		v.ink = chart.Good
	default:
		v.ink = chart.Chosen
	}
	return v
}

// advice says which way to turn, in words and arrows as well as colour.
func (v verdict) advice() chart.Phrase {
	text := "▼ sharp: tune down ▼"
	switch {
	case v.Reading == nil:
		return chart.Dim.Say("play a note")
	case v.inTune:
		text = "━━ IN TUNE ━━"
	case v.cents < 0:
		text = "▲ flat: tune up ▲"
	}
	if v.faded {
		text = "(" + text + ")"
	}
	return v.ink.Say(text)
}

func (v verdict) centsText() string { return units.Cents(v.cents, v.Freq, v.FreqSD) }

// Draw stacks the note, the needle and the strobe over the history and the
// partials. As the room shrinks those two go first, then the strobe.
func (t *tuner) Draw(body chart.Area) {
	t.drawTuning(body.CutTop(1))
	if !t.ctx.Now().Measured() {
		t.ctx.DrawAbsence(body)
		return
	}
	v := t.verdict()
	if body.H >= 17 {
		panels := body.CutBottom(max(5, (body.H-12)*11/20))
		if panels.W >= 70 {
			drawPartials(panels.CutRight(min(max(34, panels.W*2/5), 80)), v)
			panels.CutRight(2)
		}
		t.drawHistory(panels, v)
	}
	roomy := min(body.H/20, 1)
	body.CutBottom(roomy)
	if t.ctx.Notation().Instrument.Strings != nil {
		t.drawStrings(body.CutBottom(1), v)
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
	if t.locked {
		_, name := t.ctx.Notation().Written(t.target)
		phrases = append(phrases, chart.Chosen.Say("locked to "+name))
	}
	if name := t.ctx.Notation().Instrument.Name; name != "" {
		phrases = append(phrases, chart.Plain.Say(name))
	}
	used := row.Write(0, 0, row.Fitting(row.W, view.Dot, phrases...))
	if !math.IsInf(t.ctx.Now().Level, 0) {
		row.WriteRight(row.W, 0, row.Fitting(row.W-used-2, view.Gap, view.Labelled("input", units.Fixed(t.ctx.Now().Level, 0)).Then(chart.Dim, " dBFS")))
	}
}

// drawNote shows the target's name as large as fits, and its cents beside it.
func (t *tuner) drawNote(area chart.Area, v verdict) {
	letter, name := "-", ""
	if v.Reading != nil || t.locked {
		letter, name = t.ctx.Notation().Written(v.target)
	}
	words := []chart.Phrase{v.advice()}
	if v.Reading != nil {
		freq, _ := units.Measured(v.Freq, v.FreqSD)
		words = []chart.Phrase{v.ink.Say(name+" "+v.centsText()).Then(chart.Dim, " ¢"), v.advice(), view.WithUnit(freq, "Hz")}
		if heard, _ := t.ctx.Notation().Nearest(v.Freq); heard != v.target {
			_, other := t.ctx.Notation().Written(heard)
			words = append(words, view.Labelled("nearest to", other))
		}
	}
	line := area.CutBottom(1)
	line.WriteCentred(line.W/2, 0, line.Fitting(line.W, chart.Span{Text: "    "}, words...))

	// The font is that for the widest letter, so that it does not change with the note.
	font, fits := area.Sub(0, 0, area.W/3, area.H).LargestFont("G#")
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
	beside := v.Reading != nil && small.Width("+00.00")+3*gap <= area.W/2
	if area.W >= 60 && (beside || v.Reading == nil) {
		left = area.W/2 - 3*gap - small.Width(octave) - gap - font.Width(letter)
	}
	area.WriteBig(area.WriteBig(left, top, font, letter, v.ink)+gap, base, small, octave, v.ink)
	if area.W >= 60 && beside {
		cents := v.centsText()
		if math.Abs(v.cents) >= 99.5 { // far from a string; there is no room for decimals, and no use
			cents = units.Signed(v.cents, 0)
		}
		end := area.WriteBig(area.W/2+3*gap, base, small, cents, v.ink)
		area.Write(end+1, base+small.Rows()-1, chart.Dim.Say("¢"))
	}
}

// drawStrings lists the instrument's strings, with the target in brackets. A click locks one.
func (t *tuner) drawStrings(row chart.Area, v verdict) {
	strings := t.ctx.Notation().Instrument.Strings
	width := min(9, row.W/len(strings))
	row.CutLeft((row.W - width*len(strings)) / 2)
	for _, note := range strings {
		_, name := t.ctx.Notation().Written(note)
		cell, phrase := row.CutLeft(width), chart.Dim.Say(name)
		if note == v.target && (v.Reading != nil || t.locked) {
			phrase = v.ink.Say("[" + name + "]")
		}
		cell.WriteCentred(width/2, 0, phrase)
		t.ctx.OnClick(cell, func(int, int) {
			t.locked, t.target = !t.locked || t.target != note, note
		})
	}
}

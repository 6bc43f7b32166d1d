package tones

import (
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"finetone/dsp/track"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// This file is which rows the list has, and what each stands for.

// slightRow stands for all the tones that are too slight to be sounds.
var slightRow = report.Row{Sound: report.None, Tone: report.None}

// table is a digest as lines, kept since there may be a thousand.
type table struct {
	digest *engine.Digest
	layout string // all else that bears on the lines

	heading string
	lines   []report.Line
	width   int // of the widest
}

// likeness is how a row is known again in the next digest, which may have measured it a little differently.
type likeness struct {
	isSet, isTone, isSlight bool
	start, freq             float64
}

// leastBar is how many columns are kept for the bars of time.
const leastBar = 12

func (v *list) update(width int) {
	d := v.ctx.Now().Digest
	if d == nil {
		v.table = table{}
		return
	}
	o := report.Options{Notation: v.ctx.Notation(), Scale: v.ctx.Scale(), Reference: v.ctx.Reference()}
	layout := fmt.Sprint(o, width, v.unfolded)
	if v.digest == d && v.layout == layout {
		return
	}
	v.table = table{digest: d, layout: layout}
	var folded, rows []report.Row
	for _, sound := range report.InOrder(d.Sounds, d.Span, len(d.Sounds)) {
		folded = append(folded, report.Row{Sound: sound, Tone: report.None})
	}
	if len(v.under(slightRow)) > 0 {
		folded = append(folded, slightRow)
	}
	open := map[int]bool{}
	for _, like := range v.unfolded {
		open[v.nearest(folded, like)] = true
	}
	for i, row := range folded {
		if rows = append(rows, row); open[i] {
			for _, tone := range v.under(row) {
				rows = append(rows, report.Row{Sound: row.Sound, Tone: tone})
			}
		}
	}
	v.lay(o, rows, width-leastBar-barGap)
}

func (v *list) lay(o report.Options, rows []report.Row, width int) {
	slight := slices.Index(rows, slightRow)
	if slight >= 0 {
		rows = slices.Delete(rows, slight, slight+1)
	}
	if len(rows) > 0 {
		v.heading, v.lines = o.SoundLines(v.digest.Summary.Summary, rows, width, false)
	}
	if slight >= 0 {
		v.lines = slices.Insert(v.lines, slight, report.Line{Row: slightRow, Text: "  " + units.Count(len(v.under(slightRow)), "slight tone")})
	}
	v.width = utf8.RuneCountInString(v.heading)
	for _, l := range v.lines {
		v.width = max(v.width, utf8.RuneCountInString(l.Text))
	}
}

// under is the tones that a row unfolds into.
func (t *table) under(row report.Row) []int {
	if row.Sound == report.None {
		return report.SlightTones(t.digest.Summary.Summary)
	}
	return report.Partials(t.digest.Summary.Summary, row.Sound)
}

func (t *table) likenessOf(row report.Row) likeness {
	switch {
	case row == slightRow:
		return likeness{isSet: true, isSlight: true}
	case row.Tone == report.None:
		s := t.digest.Sounds[row.Sound]
		return likeness{isSet: true, start: s.Times[0].Start, freq: s.Freq}
	}
	tone := t.digest.Tones[row.Tone]
	return likeness{true, true, row.Sound == report.None, tone.Start, tone.Freq}
}

// nearest is the index of the row that is most like something.
func (t *table) nearest(rows []report.Row, like likeness) (index int) {
	const perPitch, perKind = 100, 1000 // beside a difference of the whole stretch in time
	least := math.Inf(1)
	for i, row := range rows {
		own := t.likenessOf(row)
		unlike := math.Abs(own.start-like.start)/(t.digest.To-t.digest.From) + perPitch*math.Abs(own.freq-like.freq)/max(own.freq, like.freq, math.SmallestNonzeroFloat64)
		if own.isTone != like.isTone || own.isSlight != like.isSlight {
			unlike += perKind
		}
		if unlike < least {
			index, least = i, unlike
		}
	}
	return index
}

// outlineOf is where a row's sound or tone lies. A sound reaches up to its last partial that is not far under its first.
func (t *table) outlineOf(row report.Row) view.Outline {
	const plain = 40 // dB
	switch {
	case row == slightRow:
		return view.Outline{}
	case row.Tone != report.None:
		tone := t.digest.Tones[row.Tone]
		return view.Outline{Times: []track.Span{{Start: tone.Start, End: tone.End}}, Low: min(tone.From, tone.To, tone.Freq), High: max(tone.From, tone.To, tone.Freq)}
	}
	s := t.digest.Sounds[row.Sound]
	if s.Freq == 0 {
		return view.Outline{Times: s.Times, High: math.Inf(1)}
	}
	outline := view.Outline{Times: s.Times, Low: s.Low - s.Width/2, High: s.High + s.Width/2}
	for _, i := range t.under(row) {
		if tone := t.digest.Tones[i]; tone.DBFS() > s.DBFS()-plain {
			outline.Low, outline.High = min(outline.Low, tone.Freq*s.Low/s.Freq), max(outline.High, tone.Freq*s.High/s.Freq)
		}
	}
	return outline
}

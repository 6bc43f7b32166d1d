package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"finetone/dsp/track"
	"finetone/ui/internal/units"
)

// This file is the table of a summary's tones.

// The table, with a summary's other lines, fits a screen of 80 by 24.
const tableLines, tableWidth = 16, 80

// Foremost picks the tones, by index, that a list with room for so many lines should show,
// in the order to show them. A tone that lasts through the recording's seconds is never
// crowded out by loud brief ones, and a harmonic comes with its note.
func Foremost(tones []track.Tone, seconds float64, lines int) []int {
	const lastingShare, lastingHarmonics = 0.8, 2
	// Under so many dB lie the hundreds of lines that rounding makes of a pure tone.
	const faintDepth, faintTones = 95, 3
	var picked []int
	pick := func(i, room int) bool {
		needed, cost := slices.DeleteFunc(companions(tones, i), func(i int) bool { return slices.Contains(picked, i) }), 0
		for _, i := range needed {
			cost += 1 + min(1, len(remark(units.Scale{}, tones, i)))
		}
		if cost <= room {
			picked, lines = append(picked, needed...), lines-cost
		}
		return cost <= room
	}
	others, ofSeries := lines/2, map[int]int{}
	for i, t := range tones {
		if head := headOf(tones, i); t.End-t.Start > lastingShare*seconds && t.DBFS() > tones[0].DBFS()-faintDepth && ofSeries[head] < lastingHarmonics {
			ofSeries[head]++
			pick(i, lines-others)
		}
	}
	faint := 0
	for i, t := range tones {
		if t.DBFS() < tones[0].DBFS()-faintDepth {
			faint++
		}
		if faint > faintTones || !pick(i, lines) {
			break
		}
	}
	return inOrder(tones, picked)
}

// companions are the tones that are shown together or not at all: a harmonic and its note, or the
// two tones of a telephone's key.
func companions(tones []track.Tone, i int) []int {
	const alike, together = 6.0, 0.1 // dB; of their duration
	if head := headOf(tones, i); head != i {
		return []int{i, head}
	}
	t := tones[i]
	for k, other := range tones {
		apart := max(math.Abs(other.Start-t.Start), math.Abs(other.End-t.End))
		if k != i && headOf(tones, k) == k && apart < together*(t.End-t.Start) && math.Abs(other.DBFS()-t.DBFS()) < alike {
			return []int{i, k}
		}
	}
	return []int{i}
}

// headOf is the index of the lowest tone of a tone's series, or its own.
func headOf(tones []track.Tone, i int) int { return cmp.Or(tones[i].HarmonicOf, i+1) - 1 }

// inOrder sorts indices of tones by their start, with harmonics under their note. Sounds that
// start together keep their rank.
func inOrder(tones []track.Tone, indices []int) (ordered []int) {
	heads := slices.DeleteFunc(slices.Clone(indices), func(i int) bool { return headOf(tones, i) != i })
	slices.SortFunc(heads, func(a, b int) int { return cmp.Or(cmp.Compare(tones[a].Start, tones[b].Start), a-b) })
	for rest := heads; len(rest) > 0; {
		first, together := tones[rest[0]], 1
		for together < len(rest) && tones[rest[together]].Start < first.Start+min(0.1, (first.End-first.Start)/4) {
			together++
		}
		slices.Sort(rest[:together])
		rest = rest[together:]
	}
	slices.SortFunc(indices, func(a, b int) int { return tones[a].Harmonic - tones[b].Harmonic })
	for _, head := range heads {
		for _, i := range indices {
			if headOf(tones, i) == head {
				ordered = append(ordered, i)
			}
		}
	}
	return ordered
}

// remark says how a tone's frequency moves, if plainly and unless its note's remark says so.
func remark(scale units.Scale, tones []track.Tone, i int) string {
	const plain = 0.012 // of the frequency: 20 cents
	switch t := tones[i]; {
	case headOf(tones, i) != i:
		return ""
	case t.Vibrato != track.Vibrato{} && !scale.HasNote(t.Freq):
		return "swings ±" + scale.Width(t.Freq*(math.Exp2(t.Vibrato.Cents/1200)-1)) + " at " + scale.Width(t.Vibrato.Rate)
	case t.Vibrato != track.Vibrato{}:
		return Vibrato(t.Vibrato.Cents, t.Vibrato.Rate)
	case math.Abs(t.To-t.From) > plain*t.Freq:
		hertz := scale.Hertz(t.Freq)
		return fmt.Sprintf("glides from %s to %s %s", hertz.Rough(t.From), hertz.Rough(t.To), hertz.Unit())
	}
	return ""
}

// appendTones appends the table of the foremost tones, with the columns that apply to them.
func (o Options) appendTones(dst []byte, s *Summary) []byte {
	shown := Foremost(s.Tones, s.seconds(), tableLines)
	t, spare := o.toneTable(s.Tones, shown)
	if o.Reference == 0 { // whoever asks for more columns has the room
		t.narrowTo(tableWidth, spare[:2]...)
	}
	dst = t.appendTo(dst)
	if more := len(s.Tones) - len(shown); more > 0 {
		dst = fmt.Appendf(dst, "  and %s with less energy, which CSV and JSON list\n", units.Count(more, "tone"))
	}
	return dst
}

// Line is a line of a table of tones.
type Line struct {
	Text     string
	Tone     int // the index of the one that it is about
	IsRemark bool
}

// ToneLines is a table of all the tones but scraps, in order of time, for a width.
func (o Options) ToneLines(tones []track.Tone, width int) (heading string, lines []Line) {
	var all []int
	for i := range tones {
		if !isScrap(tones, headOf(tones, i)) {
			all = append(all, i)
		}
	}
	all = inOrder(tones, all)
	t, spare := o.toneTable(tones, all)
	t.narrowTo(width, spare...)
	texts := strings.Split(string(t.appendTo(nil)), "\n")
	for row, i := range all {
		lines = append(lines, Line{texts[len(lines)+1], i, false})
		if t.remarks[row] != "" {
			lines = append(lines, Line{texts[len(lines)+1], i, true})
		}
	}
	return texts[0], lines
}

// isScrap reports whether a tone is a brief and faint one within another, such as a bow's noise makes by the dozen.
func isScrap(tones []track.Tone, i int) bool {
	const fainter, briefer, slack = 25, 3, 0.1 // in amplitude; in time; seconds
	t := tones[i]
	return slices.ContainsFunc(tones, func(other track.Tone) bool {
		return other.Amp > fainter*t.Amp && other.End-other.Start > briefer*(t.End-t.Start) &&
			other.Start < t.Start+slack && other.End > t.End-slack
	})
}

// toneTable also returns the names of the columns that can be spared, the least wanted first.
func (o Options) toneTable(tones []track.Tone, shown []int) (t *table, spare []string) {
	time, hertz := o.Scale.Time, o.Scale.Hertz(at(tones, min(0, len(tones)-1)).Freq)
	s, hz := time.Unit(), hertz.Unit()
	noteTitle := "note"
	if o.Scale.Toneless {
		noteTitle = "series"
	}
	t = &table{columns: []column{
		{"#", right}, {"start " + s, right}, {"end " + s, right}, {"freq " + hz, point}, {"± " + hz, point}, {"spread " + hz, point},
		{"amplitude", right}, {o.Scale.Level(), right}, {noteTitle, left},
		{"dB/" + s, point}, {"τ " + s, point}, {"Q", right}, {"Hz from " + strconv.FormatFloat(o.Reference, 'f', -1, 64), point}, {"ppm", point},
	}}
	timeDecimals := 2
	for _, i := range shown {
		timeDecimals = max(timeDecimals, time.Decimals((tones[i].End-tones[i].Start)/20))
	}
	for _, i := range shown {
		tone := tones[i]
		freq, doubt := hertz.Measured(tone.Freq, tone.FreqSD)
		note := o.noteCell(hertz, tone, headOf(tones, i) == i)
		rate, constant, quality := fadeCells(o.Scale, tone)
		amplitude := ""
		if o.Scale.Unit != "" {
			amplitude = o.Scale.Amplitude(tone.Amp)
		}
		offset, ppm, _ := Offset(tone.Freq+o.Scale.Origin, tone.FreqSD, o.Reference)
		t.add(strconv.Itoa(i+1), time.Fixed(tone.Start, timeDecimals), time.Fixed(tone.End, timeDecimals), freq, doubt,
			spreadCell(hertz, tone), amplitude, units.Fixed(tone.DBFS(), 2), note, rate, constant, quality, offset, ppm)
		t.remark(remark(o.Scale, tones, i))
	}
	t.dropEmptyColumns()
	return t, []string{"spread " + hz, "dB/" + s, "#", "Q", "τ " + s, "± " + hz}
}

// noteCell names a tone's note, or its place in a series. The row that leads a series with no
// fundamental says what it is a multiple of.
func (o Options) noteCell(hertz units.Gauge, t track.Tone, leads bool) string {
	times := "×" + strconv.Itoa(t.Harmonic)
	if !leads {
		return "  " + times
	}
	if t.Harmonic <= 1 {
		return o.note(t.Freq, max(t.FreqSD, t.Spread/100))
	}
	base := t.Freq / float64(t.Harmonic)
	if name := o.note(base, t.FreqSD); name != "" {
		return name + " " + times
	}
	return hertz.Fixed(base, hertz.Decimals(base/1000)) + " " + times
}

// spreadCell is empty for a tone that holds still as far as is known.
func spreadCell(hertz units.Gauge, t track.Tone) string {
	if t.Spread < 2*t.FreqSD {
		return ""
	}
	return units.Fixed(hertz.Of(t.Spread), min(hertz.Decimals(t.Spread/10), hertz.Decimals(t.FreqSD)))
}

// fadeCells are the change of level, the time constant τ and Q = πfτ of a tone that plainly fades.
func fadeCells(scale units.Scale, t track.Tone) (rate, constant, quality string) {
	const plain = 3.0 // dB over its time
	if t.Decay*(t.End-t.Start) < plain {
		return "", "", ""
	}
	tau, doubt := 20/math.Ln10/t.Decay, max(t.DecaySD/t.Decay, 0.01)
	return units.Supported(-t.Decay/scale.Time.Of(1), doubt), units.Supported(scale.Time.Of(tau), doubt),
		units.Supported(math.Pi*math.Abs(t.Freq+scale.Origin)*tau, doubt)
}

package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"finetone/dsp/track"
	"finetone/ui/internal/units"
)

// This file is the table of a summary's sounds.

// The table, with a summary's other lines, fits a screen of 80 by 24.
const tableLines, tableWidth = 15, 80

// FewSounds is up to how many are listed with their partials. Whoever has so few wants the harmonics.
const FewSounds = 2

// None stands for an index of a sound or of a tone where there is none.
const None = -1

// Row is a sound, or one of its tones. A tone that is too slight to be a sound has None.
type Row struct{ Sound, Tone int }

// Line is a line of a table of sounds. A row whose words do not fit has a second line, if that is allowed.
type Line struct {
	Row
	Text   string
	IsRest bool // it has the rest of the words of the line before
}

// SoundLines is a table of some rows, for a width. Without wrap, words that do not fit are left out.
func (o Options) SoundLines(summary track.Summary, rows []Row, width int, wrap bool) (heading string, lines []Line) {
	const leastWords = 22 // columns
	t, words, spare := o.soundTable(summary, rows)
	if !wrap { // a bar stands in for it
		spare = append(spare, "to "+o.Scale.Time.Unit())
	}
	t.narrowTo(width-leastWords, spare...)
	texts := strings.Split(string(t.appendTo(nil)), "\n")
	indent := t.width()
	padded := func(text string) string {
		return text + strings.Repeat(" ", indent-utf8.RuneCountInString(text)) + gutter
	}
	for i, row := range rows {
		fitting, rest := splitWords(words[i], width-indent-len(gutter))
		if fitting == "" && !wrap && len(words[i]) > 0 {
			fitting, _, _ = strings.Cut(words[i][0], ", ")
		}
		lines = append(lines, Line{Row: row, Text: strings.TrimRight(padded(texts[i+1])+fitting, " ")})
		if wrap && rest != "" {
			before := max(min(indent+len(gutter), width-utf8.RuneCountInString(rest)), len(gutter))
			lines = append(lines, Line{row, strings.Repeat(" ", before) + rest, true})
		}
	}
	return texts[0], lines
}

// splitWords joins as many phrases as fit a width, and the rest.
func splitWords(words []string, width int) (fitting, rest string) {
	count := len(words)
	for count > 0 && utf8.RuneCountInString(strings.Join(words[:count], ", ")) > width {
		count--
	}
	return strings.Join(words[:count], ", "), strings.Join(words[count:], ", ")
}

// soundTable also returns each row's words, and the names of the columns that can be spared, the least wanted first.
func (o Options) soundTable(summary track.Summary, rows []Row) (t *table, words [][]string, spare []string) {
	o.Notation = o.Notation.Following(summary.A4)
	time, hertz, noteTitle := o.Scale.Time, o.Scale.Hertz(usualFreq(summary)), "note"
	if o.Scale.Toneless {
		noteTitle = "series"
	}
	s, hz := time.Unit(), hertz.Unit()
	t = &table{columns: []column{
		{"from " + s, right}, {"to " + s, right}, {"freq " + hz, point}, {"± " + hz, point}, {noteTitle, left}, {"peak", right}, {levelTitle(o.Scale), right},
		{"Hz from " + strconv.FormatFloat(o.Reference, 'f', -1, 64), point}, {"ppm", point},
	}}
	entries, decimals := make([]entry, len(rows)), 2
	for i, row := range rows {
		entries[i] = o.entryOf(summary, row)
		decimals = max(decimals, time.Decimals((entries[i].End-entries[i].Start)/10))
	}
	for _, e := range entries {
		var freq, doubt, amplitude, offset, ppm string
		if e.freq > 0 {
			freq, doubt = hertz.Measured(e.freq, e.freqSD)
			offset, ppm, _ = Offset(e.freq+o.Scale.Origin, e.freqSD, o.Reference)
		}
		if o.Scale.Unit != "" {
			amplitude = o.Scale.Amplitude(e.amp)
		}
		t.add(time.Fixed(e.Start, decimals), time.Fixed(e.End, decimals), freq, doubt, e.note, amplitude, units.Fixed(units.Decibels(e.amp*e.amp)+o.Scale.LevelShift(), 1), offset, ppm)
		words = append(words, e.words)
	}
	t.dropEmptyColumns()
	if o.Scale.Unit != "" {
		spare = append(spare, levelTitle(o.Scale))
	}
	return t, words, spare
}

// usualFreq is that of the pitch with most energy, whose unit the whole column has.
func usualFreq(summary track.Summary) float64 {
	if i := slices.IndexFunc(summary.Sounds, func(s track.Sound) bool { return s.Freq > 0 }); i >= 0 {
		return summary.Sounds[i].Freq
	}
	return at(summary.Tones, min(0, len(summary.Tones)-1)).Freq
}

// entry is what a row shows.
type entry struct {
	track.Span
	freq, freqSD, amp float64
	note              string
	words             []string
}

func (o Options) entryOf(summary track.Summary, row Row) entry {
	s := at(summary.Sounds, row.Sound)
	if row.Tone == None {
		e := entry{track.Span{Start: s.Times[0].Start, End: s.Times[len(s.Times)-1].End}, s.Freq, s.FreqSD, s.Amp, "", Words(o.Scale, summary, row.Sound)}
		if s.Course == track.Holds && s.Width == 0 { // nobody names the mean of a glide
			e.note = o.note(s.Freq, s.FreqSD)
		}
		return e
	}
	t := summary.Tones[row.Tone]
	e := entry{track.Span{Start: t.Start, End: t.End}, t.Freq, t.FreqSD, t.Amp, "  " + PartialName(t), toneWords(o.Scale, t, s)}
	if row.Sound == None {
		e.note, e.words = "", append([]string{"slight"}, e.words...)
	}
	return e
}

// PartialName is a tone's number in its series, or a dot.
func PartialName(t track.Tone) string {
	if t.Harmonic == 0 {
		return "·"
	}
	return "×" + strconv.Itoa(t.Harmonic)
}

// appendSounds appends the table of the foremost sounds, and says what it leaves out.
func (o Options) appendSounds(dst []byte, s *Summary) []byte {
	var heading string
	var lines []Line
	var rows []Row
	lay := func(sounds, partials int) bool {
		rows = rowsOf(s.Summary.Summary, InOrder(s.Sounds, s.Span, sounds), partials)
		for _, tone := range o.listedSlight(s.Summary.Summary, partials) {
			rows = append(rows, Row{None, tone})
		}
		heading, lines = o.SoundLines(s.Summary.Summary, rows, tableWidth, true)
		return len(lines) <= tableLines
	}
	switch {
	case o.Partials:
		lay(len(s.Sounds), len(s.Tones))
	case len(s.Sounds) <= FewSounds:
		for partials := tableLines; !lay(FewSounds, partials); {
			partials--
		}
	default:
		for sounds := tableLines; !lay(sounds, 0); {
			sounds--
		}
	}
	dst = append(append(dst, heading...), '\n')
	for _, l := range lines {
		dst = append(append(dst, l.Text...), '\n')
	}
	return appendLeftOut(dst, s.Summary.Summary, rows)
}

// rowsOf is some sounds, each with up to so many of its partials.
func rowsOf(summary track.Summary, sounds []int, partials int) (rows []Row) {
	for _, sound := range sounds {
		rows = append(rows, Row{sound, None})
		if own := Partials(summary, sound); len(own) > 1 && partials > 1 {
			for _, tone := range Strongest(own, partials) {
				rows = append(rows, Row{sound, tone})
			}
		}
	}
	return rows
}

// listedSlight is up to so many of the slight tones: beside sounds, only the foremost few that are not far
// under them, or that are louder than all the noise.
func (o Options) listedSlight(summary track.Summary, most int) []int {
	const few, depth = 5, 30 // dB
	slight := SlightTones(summary)
	if o.Partials || len(summary.Sounds) == 0 {
		return Strongest(slight, most)
	}
	slight = slices.DeleteFunc(slight, func(i int) bool {
		t := summary.Tones[i]
		return t.DBFS() < summary.Tones[0].DBFS()-depth && (t.Amp < summary.Noise.Amp || t.DBFS() < summary.Tones[0].DBFS()-2*depth)
	})
	return Strongest(slight, min(few, most/3))
}

// SlightTones are the indices of the tones that are in no sound.
func SlightTones(summary track.Summary) (tones []int) {
	for i, t := range summary.Tones {
		if t.Sound == 0 {
			tones = append(tones, i)
		}
	}
	return tones
}

func appendLeftOut(dst []byte, summary track.Summary, rows []Row) []byte {
	sounds, partials, slight, unfolded := len(summary.Sounds), 0, len(SlightTones(summary)), false
	for i, row := range rows {
		switch {
		case row.Sound == None:
			slight--
		case row.Tone != None:
			partials--
		case i+1 < len(rows) && rows[i+1].Sound == row.Sound:
			sounds, partials, unfolded = sounds-1, partials+len(Partials(summary, row.Sound)), true
		default:
			sounds--
		}
	}
	var more []string
	if sounds > 0 {
		more = append(more, units.Count(sounds, "softer sound"))
	}
	if partials > 0 && unfolded {
		more = append(more, units.Count(partials, "softer partial"))
	}
	if slight > 0 {
		more = append(more, units.Count(slight, "slight tone"))
	}
	if more == nil {
		return dst
	}
	return fmt.Appendf(dst, "  and %s, which --partials lists\n", strings.Join(more, " and "))
}

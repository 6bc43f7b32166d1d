package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"finetone/dsp/pitch"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/units"
)

// pitch writes the note that sounds. Whatever the notation, note has sharps and is not
// transposed, so that programs can rely on it.
func (o Options) pitch(r *record, p *pitch.Reading, partials bool) {
	r.optional("pitch", p.Sounds(), func() {
		freq, n := max(p.Freq, 1), o.Notation // a header is written of no note
		note, cents := n.Nearest(max(p.Centre(), 1))
		r.number(r.unique("pitch", "freq"), freq)
		r.word("note", note.String())
		r.number("cents", cents)
		r.number(r.unique("pitch", "freq_sd"), p.FreqSD)
		r.number("inharmonicity", p.Inharmonicity)
		if n.Transpose != 0 || n.Flats || n.Names != notation.Letters {
			_, written := n.Written(note)
			r.word("written", written)
		}
		if n.Instrument.Strings != nil || n.Locked && n.TargetHertz > 0 {
			aim := n.AimAt(max(p.Centre(), 1))
			if aim.String < 0 && !aim.InHertz {
				aim = n.NearestString(max(p.Centre(), 1))
			}
			r.word("string", notation.StringName(aim))
			r.number("string_cents", aim.Cents)
		}
		if r.json {
			writeVibrato(r, p)
			o.writeSecond(r, p)
		}
		if !partials || !r.json {
			return
		}
		r.open("partials", '[')
		for _, partial := range p.Partials() {
			r.open("", '{')
			r.integer("number", int64(partial.Number))
			r.number("freq", partial.Freq)
			r.number("cents", p.Stretch(partial))
			r.number("dbfs", partial.DBFS())
			r.close('}')
		}
		r.close(']')
	})
}

func writeVibrato(r *record, p *pitch.Reading) {
	r.optional("vibrato", p.Vibrato != pitch.Vibrato{}, func() {
		r.number(r.unique("pitch_vibrato", "rate"), p.Vibrato.Rate)
		r.number(r.unique("pitch_vibrato", "cents"), p.Vibrato.Cents)
		r.number(r.unique("pitch_vibrato", "centre"), p.Vibrato.Centre)
	})
}

// afterAll writes what comes after all older fields: in CSV the note's vibrato, and in JSON the strings.
func (o Options) afterAll(r *record, p *pitch.Reading, freqs []float64) {
	if o.Pitch && !r.json {
		writeVibrato(r, p)
	}
	if !r.json || o.Notation.Instrument.Strings == nil {
		return
	}
	r.open("strings", '[')
	for i := range o.Notation.Instrument.Strings {
		r.open("", '{')
		r.word("string", notation.StringName(o.Notation.AimAtString(i, 1)))
		r.number("cents", o.stringCents(i, freqs))
		r.close('}')
	}
	r.close(']')
}

// stringCents is not finite for a string that is not heard.
func (o Options) stringCents(i int, freqs []float64) float64 {
	if i >= len(freqs) {
		return math.NaN()
	}
	return o.Notation.AimAtString(i, freqs[i]).Cents
}

// stringsText lists the strings with their cents, if more than one is heard.
func (o Options) stringsText(freqs []float64) string {
	var cells []string
	for i, freq := range freqs {
		if freq > 0 {
			name := o.Notation.AimName(o.Notation.AimAtString(i, 1))
			cells = append(cells, name+" "+units.Signed(o.stringCents(i, freqs), 1))
		}
	}
	if len(cells) < 2 {
		return ""
	}
	return "  strings: " + strings.Join(cells, ", ") + " cents"
}

// Vibrato says how a pitch swings.
func Vibrato(cents, rate float64) string {
	return fmt.Sprintf("vibrato ±%s cents at %s Hz", units.Fixed(cents, units.Decimals(cents/10, 1)), units.Fixed(rate, units.Decimals(rate/10, 2)))
}

// Second says which other note sounds, and how quickly the two beat.
func Second(n notation.Notation, s pitch.Second) string {
	note, cents := n.Nearest(s.Freq)
	_, name := n.Written(note)
	return fmt.Sprintf("with %s %s, beating %s a second", name, units.Signed(cents, 1), units.Fixed(s.Beat, 1))
}

func (o Options) writeSecond(r *record, p *pitch.Reading) {
	r.optional("second", p.Second.Freq > 0, func() {
		note, cents := o.Notation.Nearest(max(p.Second.Freq, 1))
		r.number(r.unique("pitch_second", "freq"), p.Second.Freq)
		r.word(r.unique("pitch_second", "note"), note.String())
		r.number(r.unique("pitch_second", "cents"), cents)
		r.number(r.unique("pitch_second", "beat"), p.Second.Beat)
	})
}

// pitchText is a note in a few words.
func (o Options) pitchText(p *pitch.Reading) string {
	n := o.Notation
	name, cents := n.Name(p.Centre(), p.FreqSD)
	freq, doubt := units.Measured(p.Freq, p.FreqSD)
	text := fmt.Sprintf("%s %s cents, %s ± %s Hz", name, cents, freq, doubt)
	if n.Instrument.Strings != nil || n.Locked {
		aim := n.AimAt(p.Centre())
		name := n.AimName(aim)
		if aim.String >= 0 {
			name = "the " + name + " string"
		}
		text += fmt.Sprintf("; %s cents from %s", units.Cents(aim.Cents, p.Freq, p.FreqSD), name)
	}
	if v := p.Vibrato; v.Rate > 0 {
		text += "; " + Vibrato(v.Cents, v.Rate)
	}
	if p.Second.Freq > 0 {
		text += "; " + Second(n, p.Second)
	}
	return text
}

// Stiffness prints a reading's inharmonicity coefficient.
func Stiffness(p *pitch.Reading) string {
	if p.Inharmonicity == 0 {
		return "B unknown"
	}
	return fmt.Sprintf("B = %.2e", p.Inharmonicity)
}

// appendNote appends a summary's note, and if asked, its partials.
func (o Options) appendNote(dst []byte, p *pitch.Reading) []byte {
	if !p.Sounds() {
		if o.Pitch {
			dst = append(dst, "\n  no note\n"...)
		}
		return dst
	}
	dst = fmt.Appendf(dst, "\n  main note: %s\n", o.pitchText(p))
	if !o.Pitch {
		return dst
	}
	dst = fmt.Appendf(dst, "  %s; inharmonicity %s\n\n", strings.Join(o.Notation.Describe(), ", "), Stiffness(p))
	t := table{columns: []column{{"partial", right}, {"freq Hz", point}, {"cents from harmonic", point}, {o.Scale.Level(), right}}}
	for _, partial := range p.Partials() {
		freq, _ := units.Measured(partial.Freq, partial.FreqSD)
		t.add(strconv.Itoa(partial.Number), freq, units.Cents(p.Stretch(partial), partial.Freq, partial.FreqSD), units.Fixed(partial.DBFS(), 1))
	}
	return t.appendTo(dst)
}

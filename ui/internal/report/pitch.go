package report

import (
	"fmt"
	"strconv"
	"strings"

	"finetone/dsp/pitch"
	"finetone/ui/internal/units"
)

// pitch writes the note that sounds. Whatever the notation, note has sharps and is not
// transposed, so that programs can rely on it.
func (o Options) pitch(r *record, p *pitch.Reading, partials bool) {
	r.optional("pitch", p.Sounds(), func() {
		freq, n := max(p.Freq, 1), o.Notation // a header is written of no note
		note, cents := n.Nearest(freq)
		r.number(r.unique("pitch", "freq"), freq)
		r.word("note", note.String())
		r.number("cents", cents)
		r.number(r.unique("pitch", "freq_sd"), p.FreqSD)
		r.number("inharmonicity", p.Inharmonicity)
		if n.Transpose != 0 || n.Flats {
			_, written := n.Written(note)
			r.word("written", written)
		}
		if strings := n.Instrument.Strings; strings != nil {
			i, cents := n.NearestOf(strings, freq)
			r.word("string", strings[i].String())
			r.number("string_cents", cents)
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

// pitchText is a note in a few words.
func (o Options) pitchText(p *pitch.Reading) string {
	n := o.Notation
	name, cents := n.Name(p.Freq, p.FreqSD)
	freq, doubt := units.Measured(p.Freq, p.FreqSD)
	text := fmt.Sprintf("%s %s cents, %s ± %s Hz", name, cents, freq, doubt)
	if strings := n.Instrument.Strings; strings != nil {
		i, off := n.NearestOf(strings, p.Freq)
		_, name := n.Written(strings[i])
		text += fmt.Sprintf("; %s cents from the %s string", units.Cents(off, p.Freq, p.FreqSD), name)
	}
	return text
}

// Stiffness prints a reading's inharmonicity coefficient.
func Stiffness(p *pitch.Reading) string {
	if p.Inharmonicity == 0 {
		return "B = 0"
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
	t := table{columns: []column{{"partial", right}, {"freq Hz", point}, {"cents from harmonic", point}, {"dBFS", right}}}
	for _, partial := range p.Partials() {
		freq, _ := units.Measured(partial.Freq, partial.FreqSD)
		t.add(strconv.Itoa(partial.Number), freq, units.Cents(p.Stretch(partial), partial.Freq, partial.FreqSD), units.Fixed(partial.DBFS(), 1))
	}
	return t.appendTo(dst)
}

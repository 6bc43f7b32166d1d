// Package report writes readings as tables for people, and as CSV and JSON for programs.
package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"finetone/dsp"
	"finetone/ui/internal/units"
)

// Format is a kind of output.
type Format int

// The formats.
const (
	Table Format = iota
	CSV
	JSON
)

// String is the format's name.
func (f Format) String() string { return [...]string{"table", "csv", "json"}[f] }

// record builds JSON objects, CSV rows or a CSV header from the same calls, which
// keeps their names and their order alike.
type record struct {
	text   []byte
	json   bool
	header bool // write the names, not the values
	blank  bool // write empty cells, not the values
	fresh  bool // nothing needs a comma yet
}

func newRecord(dst []byte, f Format) record { return record{text: dst, json: f == JSON, fresh: true} }

// name begins a field, and reports whether its value is to be written.
func (r *record) name(name string) bool {
	if !r.fresh {
		r.text = append(r.text, ',')
	}
	r.fresh = false
	switch {
	case r.header:
		r.text = append(r.text, name...)
	case r.json && name != "":
		r.text = append(append(append(r.text, '"'), name...), '"', ':')
	}
	return !r.header && !r.blank
}

func (r *record) number(name string, value float64) {
	switch size := math.Abs(value); {
	case !r.name(name):
	case math.IsNaN(value) || math.IsInf(value, 0):
		r.nothing()
	case size != 0 && (size < 1e-6 || size >= 1e21):
		r.text = strconv.AppendFloat(r.text, value, 'e', -1, 64)
	default:
		r.text = strconv.AppendFloat(r.text, value, 'f', -1, 64)
	}
}

func (r *record) nothing() {
	if r.json {
		r.text = append(r.text, "null"...)
	}
}

func (r *record) integer(name string, value int64) {
	if r.name(name) {
		r.text = strconv.AppendInt(r.text, value, 10)
	}
}

func (r *record) word(name, value string) {
	switch {
	case !r.name(name):
	case r.json:
		r.text = appendJSONString(r.text, value)
	default:
		r.text = appendCell(r.text, value)
	}
}

// words is a JSON array, or one CSV cell with spaces between them.
func (r *record) words(name string, values []string) {
	if !r.json {
		r.word(name, strings.Join(values, " "))
		return
	}
	r.open(name, '[')
	for _, value := range values {
		r.word("", value)
	}
	r.close(']')
}

// open begins a JSON object or array. CSV is flat, so there it does nothing.
func (r *record) open(name string, bracket byte) {
	if r.json {
		r.name(name)
		r.text, r.fresh = append(r.text, bracket), true
	}
}

func (r *record) close(bracket byte) {
	if r.json {
		r.text, r.fresh = append(r.text, bracket), false
	}
}

// optional is a JSON object or null, and in CSV its cells or as many empty ones.
func (r *record) optional(name string, present bool, fields func()) {
	if r.json && !present {
		r.name(name)
		r.nothing()
		return
	}
	was := r.blank
	r.blank = was || !present
	r.open(name, '{')
	fields()
	r.close('}')
	r.blank = was
}

// unique is the name for a field of an object that a peak also has. CSV is flat, so
// there it takes the object's name as a prefix.
func (r *record) unique(object, name string) string {
	if r.header {
		return object + "_" + name
	}
	return name
}

func (r *record) window(w dsp.Window) {
	r.word("window", w.String())
	if w.Shape != dsp.RaisedCosine {
		w.A = math.NaN()
	}
	r.number("a", w.A)
}

func (r *record) endLine() { r.text, r.fresh = append(r.text, '\n'), true }

// part is some of a line's fields: once for the line, or for each of its items.
type part struct {
	once func()
	each func(i int)
}

// ranked writes a line of JSON with an array of count items, or a CSV row for each item.
// The parts come in the order of CSV's columns, to which new ones are added at the end. The
// first is the line's own, and the second the items'. In the one row for no items, i is -1.
func (r *record) ranked(name string, count int, parts ...part) {
	if r.json {
		r.rankedObject(name, count, parts)
		return
	}
	for i := min(0, count-1); i < count; i++ {
		for n, p := range parts {
			if p.once != nil {
				p.once()
				continue
			}
			r.optional("", i >= 0, func() {
				if n == 1 {
					r.integer("rank", int64(i+1))
				}
				p.each(i)
			})
		}
		r.endLine()
	}
}

func (r *record) rankedObject(name string, count int, parts []part) {
	r.open("", '{')
	parts[0].once()
	r.open(name, '[')
	for i := range count {
		r.open("", '{')
		for _, p := range parts {
			if p.each != nil {
				p.each(i)
			}
		}
		r.close('}')
	}
	r.close(']')
	for _, p := range parts[1:] {
		if p.once != nil {
			p.once()
		}
	}
	r.close('}')
	r.endLine()
}

func appendJSONString(dst []byte, text string) []byte {
	dst = append(dst, '"')
	for _, c := range text { // a byte that is not UTF-8 becomes U+FFFD
		switch {
		case c == '"' || c == '\\':
			dst = append(dst, '\\', byte(c))
		case (c < ' ' || c > '~') && units.Steers(c):
			dst = fmt.Appendf(dst, `\u%04x`, c)
		default:
			dst = append(dst, string(c)...)
		}
	}
	return append(dst, '"')
}

// appendCell writes text so that a spreadsheet takes it for text, not for a formula.
func appendCell(dst []byte, text string) []byte {
	if strings.ContainsFunc(text, func(c rune) bool { return c < ' ' || c > '~' }) {
		text = units.Printable(text)
	}
	if bare := strings.TrimSpace(text); len(bare) > 1 && strings.ContainsRune("=+-@", rune(bare[0])) {
		text = "'" + text
	}
	if strings.ContainsAny(text, `",;`) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(dst, text...)
}

// at is items[i], or the zero value for the row of no items.
func at[T any](items []T, i int) (item T) {
	if i >= 0 {
		return items[i]
	}
	return item
}

// records appends a line of JSON for each item, or a CSV header and a row for each.
func records[T any](dst []byte, f Format, items []T, fields func(*record, T)) []byte {
	r := newRecord(dst, f)
	for i := -1; i < len(items); i++ {
		if r.header = i < 0; !r.header || f == CSV {
			r.open("", '{')
			fields(&r, at(items, i))
			r.close('}')
			r.endLine()
		}
	}
	return r.text
}

package text

import (
	"bytes"
	"io"
	"math"
	"slices"
)

// rows reads a table's rows, one at a time.
type rows struct {
	*table
	lines *lines
	cells [][]byte

	stamp   float64   // in the column's unit
	values  []float64 // by signal; NaN where a cell has no number
	skipped int64     // the line of the first text that stood between this row and the last, or 0
	pending int64     // the same, for the row to come
}

func (t *table) rowsFrom(source io.Reader, at place) *rows {
	return &rows{table: t, lines: newLines(source, t.encoding, at), values: make([]float64, len(t.signals))}
}

func (r *rows) next() error {
	for {
		line, err := r.lines.next()
		if err != nil {
			return err
		}
		if isComment(line) {
			continue
		}
		r.cells = r.split(r.cells[:0], line)
		if r.parse() {
			r.skipped, r.pending = r.pending, 0
			return nil
		}
		if r.pending == 0 && slices.ContainsFunc(r.cells, func(cell []byte) bool { return bytes.ContainsFunc(cell, isLetter) }) {
			r.pending = r.lines.began.line()
		}
	}
}

// overload is what instruments write for a value beyond their range.
const overload = 9e37

func isLetter(r rune) bool { return r >= 'A' && r != 'e' && r != 'E' }

// parse reports whether the cells are a row of samples.
func (r *rows) parse() (isRow bool) {
	if r.margin && len(cellAt(r.cells, 0)) > 0 {
		return false
	}
	if r.time >= 0 {
		stamp, ok := r.number(cellAt(r.cells, r.time))
		if !ok || math.IsNaN(stamp) || math.IsInf(stamp, 0) {
			return false
		}
		const day = 24 * 60 * 60
		if stamp < day && stamp+day/2 < r.firstOfDay { // past midnight
			stamp += day
		}
		r.stamp = stamp
	}
	for i, column := range r.signals {
		v, ok := r.number(cellAt(r.cells, column))
		if !ok || math.Abs(v) >= overload {
			v = math.NaN()
		}
		r.values[i], isRow = v, isRow || ok
	}
	return isRow
}

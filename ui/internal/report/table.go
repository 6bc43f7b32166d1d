package report

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// OnPoint pads a number so that its whole part takes width columns, which lines up
// the decimal points of a column.
func OnPoint(number string, width int) string {
	whole, _, _ := strings.Cut(number, ".")
	return strings.Repeat(" ", max(0, width-len(whole))) + number
}

func endRow(dst []byte) []byte { return append(bytes.TrimRight(dst, " "), '\n') }

// alignment is how a column's cells line up.
type alignment int

const (
	left alignment = iota
	right
	point
)

type column struct {
	name  string
	align alignment
}

// table is rows whose columns are as wide as they need to be.
type table struct {
	columns []column
	rows    [][]string
}

// add leaves out the cells that have no column.
func (t *table) add(cells ...string) { t.rows = append(t.rows, cells[:len(t.columns)]) }

func (t *table) appendTo(dst []byte) []byte {
	names, widths := make([]string, len(t.columns)), make([]int, len(t.columns))
	for c, col := range t.columns {
		names[c], widths[c] = col.name, utf8.RuneCountInString(col.name)
		whole := 0
		for _, row := range t.rows {
			before, _, _ := strings.Cut(row[c], ".")
			whole = max(whole, len(before))
		}
		for _, row := range t.rows {
			if col.align == point {
				row[c] = OnPoint(row[c], whole)
			}
			widths[c] = max(widths[c], utf8.RuneCountInString(row[c]))
		}
	}
	for _, row := range append([][]string{names}, t.rows...) {
		for c, cell := range row {
			padding := strings.Repeat(" ", widths[c]-utf8.RuneCountInString(cell))
			if t.columns[c].align == right {
				cell, padding = padding+cell, ""
			}
			dst = append(dst, "  "+cell+padding...)
		}
		dst = endRow(dst)
	}
	return dst
}

package report

import (
	"bytes"
	"slices"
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

func (t *table) drop(c int) {
	t.columns = slices.Delete(t.columns, c, c+1)
	for i, row := range t.rows {
		t.rows[i] = slices.Delete(row, c, c+1)
	}
}

func (t *table) dropEmptyColumns() {
	for c := len(t.columns) - 1; c >= 0; c-- {
		if !slices.ContainsFunc(t.rows, func(row []string) bool { return row[c] != "" }) {
			t.drop(c)
		}
	}
}

// narrowTo drops the spare columns, in their order, until the table fits a width.
func (t *table) narrowTo(width int, spare ...string) {
	for _, name := range spare {
		if c := slices.IndexFunc(t.columns, func(c column) bool { return c.name == name }); c >= 0 && t.width() > width {
			t.drop(c)
		}
	}
}

func (t *table) width() (all int) {
	_, widths := t.layOut()
	for _, w := range widths {
		all += len(gutter) + w
	}
	return all
}

const gutter = "  "

// layOut lines up the decimal points, and measures the columns.
func (t *table) layOut() (names []string, widths []int) {
	names, widths = make([]string, len(t.columns)), make([]int, len(t.columns))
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
	return names, widths
}

func (t *table) appendTo(dst []byte) []byte {
	names, widths := t.layOut()
	for _, row := range append([][]string{names}, t.rows...) {
		for c, cell := range row {
			padding := strings.Repeat(" ", widths[c]-utf8.RuneCountInString(cell))
			if t.columns[c].align == right {
				cell, padding = padding+cell, ""
			}
			dst = append(dst, gutter+cell+padding...)
		}
		dst = endRow(dst)
	}
	return dst
}

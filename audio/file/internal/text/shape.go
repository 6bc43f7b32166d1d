package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// line is one of a file's first, kept.
type line struct {
	text []byte
	at   place
}

// shape is where a table lies in its file.
type shape struct {
	dialect
	encoding encoding
	numeric  []int  // the columns that hold numbers, from 0
	indented bool   // they begin with the second, and a line with anything in the first is a setting
	header   []line // all that is above it
	body     []line // its first rows
}

// judgedRows is how many rows a table's shape and columns are judged by.
const judgedRows = 400

var errLongHeader = fmt.Errorf("%w in its first %d lines or %d MiB", ErrNoTable, maxHeaderLines, maxHeaderBytes>>20)

// firstLines reads past any header that is within the limits.
func firstLines(file io.ReaderAt) (kept []line, e encoding, isAll bool, err error) {
	head := make([]byte, 4)
	n, _ := file.ReadAt(head, 0) // a failure shows again below
	e = encodingOf(head[:n])
	l := newLines(from(file, int64(e.mark)), e, place{offset: int64(e.mark)})
	for wordless := 0; wordless < judgedRows && len(kept) < maxHeaderLines+judgedRows && l.at.offset < 2*maxHeaderBytes; {
		text, err := l.next()
		if errors.Is(err, io.EOF) {
			return kept, e, true, nil
		} else if err != nil {
			return nil, e, false, err
		}
		if len(bytes.Trim(text, " \t,;|\"\x1a")) == 0 {
			continue
		}
		kept = append(kept, line{bytes.Clone(text), l.began})
		if !isComment(text) && bytes.ContainsAny(text, "0123456789") && !slices.ContainsFunc(text, isOfWord) {
			wordless++
		}
	}
	return kept, e, false, nil
}

// isOfWord is true of letters that numbers and dates do not have.
func isOfWord(c byte) bool {
	return c >= 'A' && c != 'e' && c != 'E' && c != 'T' && c != 'Z' && c != '|'
}

// reading is what a separator makes of some lines.
type reading struct {
	dialect
	numeric     []int // the commonest set of columns with numbers
	rows, words int   // the lines that have it, and the other cells in the last of them
}

func readWith(d dialect, lines []line) reading {
	best, counts := reading{dialect: d}, map[string]int{}
	for _, l := range lines {
		if isComment(l.text) {
			continue
		}
		r := reading{dialect: d}
		cells := d.split(nil, l.text)
		for column, cell := range cells {
			// Alone in its line, 1.500,512 is two numbers, and not one with its thousands marked. So is 9:30:00,512.
			isPair := len(cells) == 1 && bytes.Contains(cell, []byte(",")) && bytes.ContainsAny(cell, ".:") && !bytes.HasPrefix(l.text, []byte(`"`))
			if _, ok := d.number(cell); ok && !isPair {
				r.numeric = append(r.numeric, column)
			} else if len(cell) > 0 {
				r.words++
			}
		}
		key := fmt.Sprint(r.numeric)
		counts[key]++
		r.rows = counts[key]
		if len(r.numeric) > 0 && r.rows >= best.rows {
			best = r
		}
	}
	return best
}

// findShape takes the separator that leaves the most rows alike, with the fewest words in them.
func findShape(file io.ReaderAt) (*shape, error) {
	lines, e, isAll, err := firstLines(file)
	if err != nil {
		return nil, err
	}
	last := lines[max(0, len(lines)-judgedRows):]
	var best reading
	for _, separator := range []byte("\t;|, ") {
		r := readWith(dialect{separator: separator}, last)
		if r.rows > 2*best.rows || 2*r.rows > best.rows && r.words < best.words {
			best = r
		}
	}
	if len(best.numeric) > 0 && slices.Max(best.numeric) >= maxColumns {
		return nil, fmt.Errorf("has more than %d columns; a capture has a column for each signal and a row for each sample", maxColumns)
	}
	s := &shape{dialect: best.dialect, encoding: e, numeric: best.numeric}
	s.indented = len(s.numeric) > 0 && s.numeric[0] == 1 && len(cellAt(s.split(nil, last[len(last)/2].text), 0)) == 0
	s.divide(lines)
	isProse := best.words > 2*len(best.numeric)+2
	switch {
	case (len(s.body) < 2 || isProse) && isAll:
		return nil, ErrNoTable
	case len(s.body) < 2 || isProse || len(s.header) > maxHeaderLines || s.body[0].at.offset > maxHeaderBytes:
		return nil, errLongHeader
	}
	if err := s.settleLoneComma(lines); err != nil {
		return nil, err
	}
	s.findGrouping()
	return s, nil
}

// count is how many of a line's cells in the table's columns are numbers, and whether the first is.
func (s *shape) count(l line) (numbers int, leads bool) {
	cells := s.split(nil, l.text)
	if s.indented && len(cellAt(cells, 0)) > 0 {
		return 0, false
	}
	for i, column := range s.numeric {
		if _, ok := s.number(cellAt(cells, column)); ok {
			numbers, leads = numbers+1, leads || i == 0
		}
	}
	return numbers, leads
}

// divide finds the table's first row: that of the first run of rows too long to be settings.
func (s *shape) divide(lines []line) {
	const longRun = 16
	start, longest, run, runStart := len(lines), 0, 0, 0
	for i, l := range lines {
		numbers, leads := s.count(l)
		switch {
		case isComment(l.text):
		case !leads:
			run = 0
		case run > 0 || numbers >= min(2, len(s.numeric)):
			if run == 0 {
				runStart = i
			}
			run++
		}
		if run > 0 && run >= longest && longest < longRun {
			start, longest = runStart, run
		}
	}
	s.header, s.body = lines[:start], nil
	for _, l := range lines[start:] {
		if _, leads := s.count(l); leads && !isComment(l.text) {
			s.body = append(s.body, l)
		}
	}
}

// settleLoneComma decides whether rows such as 12,345 are one number or two.
func (s *shape) settleLoneComma(lines []line) error {
	var decimal, padded, counts = false, false, true
	widths, previous := map[int]bool{}, -1.0
	for _, l := range s.body {
		before, after, found := bytes.Cut(trim(l.text), []byte(","))
		if len(s.numeric) > 1 || bytes.ContainsAny(l.text, "\t;|.:\"") {
			return nil
		}
		whole, _ := s.number(before)
		decimal = decimal || !found || string(before) == "-0" || len(after) > 1 && after[0] == '0' || bytes.ContainsAny(after, "eE")
		padded = padded || bytes.HasSuffix(after, []byte("0"))
		counts = counts && whole > previous
		widths[len(after)], previous = true, whole
	}
	headings := 0
	if len(s.header) > 0 {
		headings = len(dialect{separator: ','}.split(nil, s.header[len(s.header)-1].text))
	}
	switch {
	case decimal:
	case headings == 2 || counts || padded && len(widths) > 1: // decimals are either all padded or all trimmed
		s.separator, s.numeric = ',', []int{0, 1}
		s.divide(lines)
	case headings != 1:
		return fmt.Errorf("has %q in line %d, which may be one number or two; add a line of headings, such as a or a,b",
			legible(s.body[0].text), s.body[0].at.line())
	}
	return nil
}

// findGrouping takes one mark to group thousands where the other, alone, is plainly decimal.
func (s *shape) findGrouping() {
	decimal := map[byte]bool{}
	for _, l := range s.body {
		cells := s.split(nil, l.text)
		for _, column := range s.numeric {
			cell := cellAt(cells, column)
			i := bytes.LastIndexAny(cell, ".,")
			if i >= 0 && !bytes.Contains(cell, []byte(":")) && (!groupsAt(cell, i) || bytes.IndexByte(cell, ','+'.'-cell[i]) >= 0) {
				decimal[cell[i]] = true
			}
		}
	}
	switch {
	case decimal['.'] && !decimal[',']:
		s.grouping = ','
	case decimal[','] && !decimal['.']:
		s.grouping = '.'
	}
}

package text

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"time"
)

// dialect is how a table's cells are written.
type dialect struct {
	separator byte // a space stands for any run of spaces and tabs
	grouping  byte // the mark between thousands, or 0
}

func trim(b []byte) []byte {
	for len(b) > 0 && b[0] <= ' ' {
		b = b[1:]
	}
	for len(b) > 0 && b[len(b)-1] <= ' ' {
		b = b[:len(b)-1]
	}
	return b
}

// split appends a line's cells to dst, without their padding and quotes.
func (d dialect) split(dst [][]byte, line []byte) [][]byte {
	spaced := d.separator == ' '
	for {
		for len(line) > 0 && (line[0] == ' ' || spaced && line[0] == '\t') {
			line = line[1:]
		}
		if len(line) == 0 {
			return dst
		}
		end, closing := 0, 0
		if line[0] == '"' {
			closing = bytes.IndexByte(line[1:], '"') + 1
			end = closing
		}
		for end < len(line) && line[end] != d.separator && (!spaced || line[end] != '\t') {
			end++
		}
		cell := trim(line[:end])
		if closing > 0 && closing == len(cell)-1 {
			cell = trim(cell[1:closing])
		}
		dst, line = append(dst, cell), line[min(end+1, len(line)):]
	}
}

// cellAt is empty past a row's end.
func cellAt[T string | []byte](cells []T, column int) (cell T) {
	if column < len(cells) {
		return cells[column]
	}
	return cell
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isComment(line []byte) bool {
	line = trim(line)
	return len(line) > 0 && (line[0] == '#' || line[0] == '%' || line[0] == '!' || line[0] == '/' ||
		line[0] == ';' && len(line) > 2 && line[1] == ' ' && line[2] >= 'A')
}

// number reads a cell. A time of day or a date with one is in seconds.
func (d dialect) number(cell []byte) (float64, bool) {
	if len(cell) == 0 {
		return 0, false
	}
	var room [32]byte
	plain, grouping := room[:0], d.grouping
	for i, c := range cell {
		switch {
		case c == ':':
			return clockSeconds(cell)
		case c == grouping && c != 0 && !slices.Contains(plain, '.'):
		case c != ',' && c != '.':
			plain = append(plain, c)
		case bytes.IndexByte(cell[i:], ','+'.'-c) > 0 && groupsAt(cell, i): // the other mark follows
			grouping = c
		case c == ',' && i == len(cell)-1:
			return 0, false
		default:
			plain = append(plain, '.')
		}
	}
	if v, err := strconv.ParseFloat(string(plain), 64); err == nil {
		return v, true
	}
	if rest, isMinus := bytes.CutPrefix(cell, []byte("−")); isMinus && len(rest) > 0 && isDigit(rest[0]) {
		v, ok := d.number(rest)
		return -v, ok
	}
	switch string(cell) {
	case "[-inf]", "-∞":
		return math.Inf(-1), true
	case "∞":
		return math.Inf(1), true
	case "-nan", "NA", "N/A", "null":
		return math.NaN(), true
	}
	return 0, false
}

// groupsAt reports whether the mark at an index could be one between thousands.
func groupsAt(cell []byte, index int) bool {
	before, after := bytes.TrimLeft(cell[:index], "+-"), cell[index+1:]
	digits := leadingDigits(after)
	return len(before) > 0 && leadingDigits(before) <= 3 && before[0] != '0' && digits == 3 && !bytes.ContainsAny(after, "eE")
}

func leadingDigits(b []byte) (n int) {
	for n < len(b) && isDigit(b[n]) {
		n++
	}
	return n
}

// clockSeconds reads h:mm:ss.fff or mm:ss.fff. A date before it counts if the year comes first;
// any other might have its day and month either way round, and is passed over.
func clockSeconds(cell []byte) (float64, bool) {
	start := bytes.LastIndexAny(cell[:bytes.IndexByte(cell, ':')], " T") + 1
	date, rest := cell[:max(0, start-1)], cell[start:]
	if len(bytes.Trim(date, "0123456789-/.")) > 0 {
		return 0, false
	}
	var parts []float64
	for len(parts) < 3 {
		n := leadingDigits(rest)
		if n > 0 && n+1 < len(rest) && (rest[n] == '.' || rest[n] == ',') {
			n += 1 + leadingDigits(rest[n+1:])
		}
		part, ok := dialect{}.number(rest[:n])
		if !ok {
			return 0, false
		}
		parts, rest = append(parts, part), rest[n:]
		if len(rest) == 0 || rest[0] != ':' {
			break
		}
		rest = rest[1:]
	}
	switch suffix := string(trim(rest)); {
	case suffix == "AM":
		parts[0] = math.Mod(parts[0], 12)
	case suffix == "PM":
		parts[0] = math.Mod(parts[0], 12) + 12
	case suffix != "" && suffix != "Z" && suffix != "UTC" && (rest[0] != '+' && rest[0] != '-' || len(rest) > len("+00:00")):
		return 0, false
	}
	seconds := 0.0
	for _, part := range parts {
		seconds = 60*seconds + part
	}
	if day, err := time.Parse(time.DateOnly, string(bytes.ReplaceAll(date, []byte("/"), []byte("-")))); err == nil {
		seconds += float64(day.Unix())
	}
	return seconds, true
}

// digits is how finely a column is printed, judged from all its cells, since some writers
// drop trailing zeros.
type digits struct {
	significant int // the most in a cell
	decimals    int // the most places after the point, exponent included
}

func (d *digits) note(cell []byte, grouping byte) {
	significant, decimals, pointed := 0, 0, false
	isClock := bytes.IndexByte(cell, ':') >= 0
	for i, c := range cell {
		if c == 'e' || c == 'E' {
			exponent, _ := strconv.Atoi(string(cell[i+1:])) // the cell is a number
			decimals -= exponent
			break
		}
		if !isDigit(c) {
			if isClock && c == ':' && i < len(cell)-3 {
				decimals = 0 // the points so far were a date's
			}
			pointed = (c == '.' || c == ',') && c != grouping
			continue
		}
		if pointed {
			decimals++
		}
		if significant > 0 || c != '0' {
			significant++
		}
	}
	if isClock {
		significant = 17 // all that a float64 has
	}
	d.significant, d.decimals = max(d.significant, significant), max(d.decimals, decimals)
}

// quantum is the step in which values near v are printed or stored.
func (d digits) quantum(v float64) float64 {
	v = math.Abs(v)
	q := max(math.Pow10(-d.decimals), 0x1p-51*v)
	if v > 0 {
		q = max(q, math.Pow10(int(math.Floor(math.Log10(v)))-d.significant+1))
	}
	if d.decimals > 0 && d.significant <= 9 { // as a float32 is printed
		q += 0x1p-23 * v
	}
	return q
}

package layer3

import (
	"math"
	"sync"
)

// code is what some leading bits stand for: a code word, or a link to the longer words
// that begin with them.
type code struct {
	link    uint16 // where those begin in the lookup, or 0
	length  uint8  // of the word, or of the further bits that index a link
	symbol  uint8
	total   uint8 // length, and the signs of a pair
	signOfY uint8 // where the sign of a pair's second value is
}

// leadBits index a lookup's first part. Few words in a stream are longer.
const leadBits = 9

// lookups are the code books, indexed by a stream's next bits.
var lookups = sync.OnceValue(func() *[len(codeBooks)][]code {
	var all [len(codeBooks)][]code
	for i, book := range codeBooks {
		if book != nil {
			all[i] = newLookup(book)
		}
	}
	return &all
})

func newLookup(book []uint16) []code {
	lookup := make([]code, 1<<leadBits)
	var word uint32 // at the top; all of them add up to 2³², which leaves it at 0 again
	for _, entry := range book {
		length, lead := uint8(entry>>8), &lookup[word>>(32-leadBits)]
		if length > leadBits {
			lead.length = max(lead.length, length-leadBits)
		}
		word += 1 << (32 - length)
	}
	for i := range 1 << leadBits {
		if more := lookup[i].length; more > 0 {
			lookup[i].link = uint16(len(lookup))
			lookup = append(lookup, make([]code, 1<<more)...)
		}
	}
	for _, entry := range book {
		c := code{length: uint8(entry >> 8), symbol: uint8(entry)}
		c.signOfY = c.length + min(c.symbol>>4, 1)
		c.total = c.signOfY + min(c.symbol&15, 1)
		first, indexed := int(word>>(32-leadBits)), uint8(leadBits)
		if lead := lookup[first]; c.length > leadBits {
			first, indexed = int(lead.link)+int(word<<leadBits>>(32-lead.length)), leadBits+lead.length
		}
		for i := range 1 << (indexed - c.length) {
			lookup[first+i] = c
		}
		word += 1 << (32 - c.length)
	}
	return lookup
}

// find is the code word at the top of bits.
func find(lookup []code, bits uint64) *code {
	c := &lookup[bits>>(64-leadBits)]
	if c.link != 0 {
		c = &lookup[int(c.link)+int(bits<<leadBits>>((64-c.length)&63))]
	}
	return c
}

// escape is the magnitude that tables from 16 up follow with more bits, to add to it.
const escape = 15

// pairTable is a table's code book, and how many bits follow an escape.
func pairTable(table int) (book, extraBits int) {
	if table < 16 {
		return table, 0
	}
	return table &^ 7, [...]int{1, 2, 3, 4, 6, 8, 10, 13, 4, 5, 6, 7, 8, 9, 11, 13}[table-16]
}

// small is ±m^(4/3) for the magnitudes of a code word, at 2m plus the sign bit.
var small = func() (s [2 * (escape + 1)]float64) {
	for m := range escape + 1 {
		s[2*m] = float64(m) * math.Cbrt(float64(m))
		s[2*m+1] = 0 - s[2*m]
	}
	return s
}()

// large is m^(4/3) for every magnitude.
var large = sync.OnceValue(func() []float64 {
	l := make([]float64, escape+1<<13)
	for m := range l {
		l[m] = float64(m) * math.Cbrt(float64(m))
	}
	return l
})

// readLines reads the codes up to the bit at end, and reports whether they fit. The
// lines are then ±m^(4/3) for each magnitude m, and not yet scaled.
func (g *granule) readLines(r *bitReader, end int) bool {
	from, books := 0, lookups()
	for _, region := range g.regions {
		lines := g.lines[from:region.end]
		book, extraBits := pairTable(region.table)
		if books[book] == nil {
			clear(lines)
		} else {
			readPairs(r, lines, books[book], extraBits)
		}
		from = region.end
	}
	if r.position > end {
		return false
	}
	g.used = from + readQuads(r, g.lines[from:], books[g.quadBook], end)
	clear(g.lines[g.used:])
	return true
}

func readPairs(r *bitReader, lines []float64, lookup []code, extraBits int) {
	position, powers := r.position, large()
	for i := 1; i < len(lines); i += 2 {
		bits := r.at(position) // enough for the longest pair, of 47
		c := find(lookup, bits)
		x, y := uint64(c.symbol>>4), uint64(c.symbol&15)
		if extraBits == 0 || x != escape && y != escape {
			lines[i-1] = small[2*x+bits<<(c.length&63)>>63]
			lines[i] = small[2*y+bits<<(c.signOfY&63)>>63]
			position += int(c.total)
			continue
		}
		taken := int(c.length)
		for k, m := range [2]uint64{x, y} {
			if m == escape {
				m += bits << (taken & 63) >> ((64 - extraBits) & 63)
				taken += extraBits
			}
			lines[i-1+k] = powers[m] * small[2+bits<<(taken&63)>>63]
			taken += int(min(m, 1))
		}
		position += taken
	}
	r.position = position
}

// readQuads reads lines of 0 and ±1 in fours, and returns how many. A last word that
// overruns the end is an encoder's stuffing.
func readQuads(r *bitReader, lines []float64, lookup []code, end int) (n int) {
	for position := r.position; position < end && n+4 <= len(lines); n += 4 {
		bits := r.at(position)
		c := find(lookup, bits)
		taken, symbol, quad := uint64(c.length), uint64(c.symbol), lines[n:n+4]
		for k := range 4 {
			m := symbol >> (3 - k) & 1
			quad[k] = small[2*m+bits<<(taken&63)>>63]
			taken += m
		}
		position += int(taken)
		if position > end {
			break
		}
	}
	return n
}

// Package text reads captures that are tables of numbers, as oscilloscopes, loggers and
// simulators write them.
//
// The first lines tell the table's shape (shape.go), its headings (headings.go), what is
// stated beside it (settings.go) and which columns are time and signals (columns.go). A pass
// over all rows then gives the rate and the length (survey.go, timing.go), and a [Reader]
// puts the rows on an even grid.
package text

import (
	"errors"
	"io"
	"math"
)

// What a capture may hold. Each is far above real files.
const (
	maxLine        = 1 << 16 // bytes, or UTF-16 units
	maxColumns     = 1024
	maxHeaderBytes = 1 << 20
	maxHeaderLines = 10000

	// maxFilled is how many samples gaps may stand for, beyond 16 for each row.
	maxFilled = 1 << 24
)

// ErrNoTable is the error for text that is no capture at all.
var ErrNoTable = errors.New("has no table of numbers")

// Options is what is known of a capture besides its bytes.
type Options struct {
	Rate float64 // Hz; unless 0, it overrides the stamps and the header
	Name string  // the file's, which may state a rate
}

// Open returns a reader of the bytes that were surveyed. Any number may be open at once.
func (s *Survey) Open(file io.ReaderAt) *Reader {
	r := newReader(s, nil)
	r.file = file
	r.moveTo(s.marks[0])
	return r
}

// from is a file's bytes from an offset on.
func from(file io.ReaderAt, offset int64) io.Reader {
	return io.NewSectionReader(file, offset, math.MaxInt64-offset)
}

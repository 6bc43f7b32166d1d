package text

import (
	"bytes"
	"errors"
	"io"
	"time"
)

const (
	// A pipe is surveyed by what it gives within patience, up to maxHeld bytes.
	patience = time.Second
	maxHeld  = 8 << 20

	// fewestLiveRows are waited for, however slow, so that settings are not taken for the table.
	fewestLiveRows = 20
)

// arrival is the result of one read.
type arrival struct {
	bytes []byte
	err   error
}

// Stream reads a capture from a pipe. One that ends soon is read just as a file is.
func Stream(pipe io.Reader, o Options) (*Reader, error) {
	arrivals, buffer := make(chan arrival, 1), make([]byte, 1<<16)
	ask := func() {
		n, err := pipe.Read(buffer)
		arrivals <- arrival{buffer[:n], err}
	}
	ticker := time.NewTicker(patience)
	defer ticker.Stop()
	var held []byte
	go ask()
	for {
		select {
		case a := <-arrivals:
			checked := len(held)
			held = append(held, a.bytes...)
			switch {
			case errors.Is(a.err, io.EOF):
				s, err := Scan(bytes.NewReader(held), o)
				if err != nil {
					return nil, err
				}
				return s.Open(bytes.NewReader(held)), nil
			case a.err != nil:
				return nil, a.err
			case len(held) >= maxHeld:
				return goOn(held, pipe, o)
			case checked <= 2*maxHeaderBytes && len(held) > 2*maxHeaderBytes:
				if _, err := findShape(unfinished(held)); err != nil {
					return nil, err
				}
			}
			go ask()
		case <-ticker.C:
			shape, err := findShape(unfinished(held))
			if err == nil && len(shape.body) >= fewestLiveRows {
				return goOn(held, io.MultiReader(&awaited{from: arrivals}, pipe), o)
			} else if err != nil && err != ErrNoTable { //nolint:errorlint // a header past its limit wraps it
				return nil, err
			}
		}
	}
}

// unfinished is the whole lines of what a pipe has given, or all if the last is too long already.
func unfinished(held []byte) *bytes.Reader {
	end := max(bytes.LastIndexByte(held, '\n'), bytes.LastIndexByte(held, '\r'))
	if len(held)-end > 2*maxLine+2 {
		return bytes.NewReader(held)
	}
	return bytes.NewReader(held[:max(0, end)])
}

// goOn surveys what is held, and reads that and then the rest.
func goOn(held []byte, rest io.Reader, o Options) (*Reader, error) {
	s, err := Scan(unfinished(held), o)
	if err != nil {
		return nil, err
	}
	start := s.marks[0].at
	return newReader(s, s.table.rowsFrom(io.MultiReader(bytes.NewReader(held[start.offset:]), rest), start)), nil
}

// awaited gives the bytes of a read that is under way.
type awaited struct {
	from chan arrival // nil once it has arrived
	arrival
}

func (a *awaited) Read(p []byte) (int, error) {
	if a.from != nil {
		a.arrival, a.from = <-a.from, nil
	}
	n := copy(p, a.bytes)
	a.bytes = a.bytes[n:]
	switch {
	case n > 0:
		return n, nil
	case a.err != nil:
		return 0, a.err
	}
	return 0, io.EOF
}

package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// encoding is the byte order of UTF-16, or nil for UTF-8 and code pages.
type encoding struct {
	order binary.ByteOrder
	mark  int // bytes in the byte-order mark
}

func encodingOf(head []byte) encoding {
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		return encoding{nil, 3}
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		return encoding{binary.LittleEndian, 2}
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		return encoding{binary.BigEndian, 2}
	case len(head) >= 4 && head[1] == 0 && head[3] == 0:
		return encoding{binary.LittleEndian, 0}
	case len(head) >= 4 && head[0] == 0 && head[2] == 0:
		return encoding{binary.BigEndian, 0}
	}
	return encoding{}
}

// toUTF8 appends UTF-16 to dst.
func (e encoding) toUTF8(dst, units []byte) []byte {
	for ; len(units) >= 2; units = units[2:] {
		dst = utf8.AppendRune(dst, rune(e.order.Uint16(units)))
	}
	return dst
}

// Matches reports whether the first bytes of an input are text.
func Matches(head []byte) bool {
	e := encodingOf(head)
	head = head[e.mark:]
	if e.order != nil {
		head = e.toUTF8(nil, head)
	}
	ascii := 0
	for _, c := range head {
		if c == 0x7f || c < ' ' && c != '\t' && c != '\r' && c != '\n' && c != '\f' && c != escape && c != endOfFile {
			return false
		} else if c < utf8.RuneSelf {
			ascii++
		}
	}
	return 8*ascii > len(head) // a title in any script has that many spaces, digits and line ends
}

const (
	endOfFile = 0x1a // what DOS programs end a file with
	escape    = 0x1b
)

// colours are what a logger that writes for a terminal puts around its cells.
var colours = regexp.MustCompile(`\x1b\[[0-9;]*[A-Za-z]`)

// legible is text in UTF-8 or a Western code page, without what would steer a terminal.
func legible(b []byte) string {
	if !utf8.Valid(b) {
		b, _ = charmap.Windows1252.NewDecoder().Bytes(b) // every byte has a meaning
	}
	return strings.Map(func(r rune) rune {
		if r == '\t' || unicode.IsGraphic(r) {
			return r
		}
		return -1
	}, string(b))
}

// place is where a line begins.
type place struct {
	offset         int64
	feeds, returns int64 // LFs and CRs before it
}

// line counts from 1, by carriage returns where a file has nothing else.
func (p place) line() int64 {
	if p.feeds == 0 {
		return p.returns + 1
	}
	return p.feeds + 1
}

// errWouldWait is what impatient lines return in place of reading.
var errWouldWait = errors.New("no whole line has arrived")

// lines cuts bytes into lines, and leaves out the empty ones.
type lines struct {
	encoding
	source    io.Reader
	impatient bool
	began     place // of the line last returned
	at        place // of rest
	buffer    []byte
	rest      []byte // the part of buffer that is unread
	decoded   []byte
	err       error
}

func newLines(source io.Reader, e encoding, at place) *lines {
	return &lines{encoding: e, source: source, at: at, buffer: make([]byte, 4*maxLine)}
}

// next returns a line, which is valid until the next call.
func (l *lines) next() ([]byte, error) {
	for {
		length, width, ending := l.findEnd()
		if length > maxLine*width {
			return nil, fmt.Errorf("has more than %d characters in line %d; a capture has a row for each sample", maxLine, l.at.line())
		}
		if ending == 0 && l.err == nil {
			if l.impatient {
				return nil, errWouldWait
			}
			l.fill()
			continue
		}
		if ending == 0 && (length == 0 || !errors.Is(l.err, io.EOF)) {
			return nil, l.err
		}
		line, used := l.rest[:length], min(length+width, len(l.rest))
		l.began, l.rest = l.at, l.rest[used:]
		l.at.offset += int64(used)
		switch ending {
		case '\n':
			l.at.feeds++
		case '\r':
			l.at.returns++
		}
		if l.order != nil {
			l.decoded = l.toUTF8(l.decoded[:0], line)
			line = l.decoded
		}
		if bytes.IndexByte(line, escape) >= 0 {
			line = colours.ReplaceAll(line, nil)
		}
		if len(line) > 0 {
			return line, nil
		}
	}
}

// findEnd gives the bytes up to the next line ending, those of a character, and that ending or 0.
func (l *lines) findEnd() (length, width int, ending byte) {
	if l.order == nil {
		for i, c := range l.rest {
			if c <= '\r' && (c == '\n' || c == '\r') {
				return i, 1, c
			}
		}
		return len(l.rest), 1, 0
	}
	for i := 0; i+1 < len(l.rest); i += 2 {
		if c := l.order.Uint16(l.rest[i:]); c == '\n' || c == '\r' {
			return i, 2, byte(c)
		}
	}
	return len(l.rest), 2, 0
}

func (l *lines) fill() {
	kept := copy(l.buffer, l.rest)
	n, err := l.source.Read(l.buffer[kept:])
	l.rest, l.err = l.buffer[:kept+n], err
}

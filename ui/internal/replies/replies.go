// Package replies takes a terminal's answers out of its input, where they would pass for keys.
// Nothing waits for an answer, and one may come in any number of pieces.
package replies

import (
	"regexp"
	"time"
)

const escape = 0x1b

// Sieve parts replies from keys. Its zero value expects none, and still catches those that come whole.
type Sieve struct {
	// Awaited is true while the terminal owes an answer.
	Awaited bool

	held    []byte    // a sequence that is not complete
	escaped time.Time // when an escape came last in its read, and was passed on as a key
}

const (
	// Longest is the most bytes that are held back, so that a stray start cannot swallow the keys for ever.
	Longest = 96

	// slowest is how long after its escape the rest of a reply may come.
	slowest = 2 * time.Second
)

// A reply is an operating system command, an answer about graphics, or a report of the
// terminal's attributes or size.
var (
	whole   = regexp.MustCompile(`^\x1b(\]\d[^\x1b\a]*(\a|\x1b\\)|_G[^\x1b]*\x1b\\|\[\?[\d;]*[cS]|\[[\d;]+t)$`)
	partial = regexp.MustCompile(`^\x1b(\](\d[^\x1b\a]*\x1b?)?|_(G[^\x1b]*\x1b?)?|\[\??[\d;]*)?$`)
)

// Sift appends to keys those among some bytes that were read at a moment, and returns the replies that they complete.
func (s *Sieve) Sift(keys, read []byte, now time.Time) (_ []byte, replies []string) {
	if len(read) > 0 && s.Awaited && now.Sub(s.escaped) < slowest && read[0] != escape && partial.Match([]byte{escape, read[0]}) {
		s.held = append(s.held, escape)
	}
	s.escaped = time.Time{}
	for _, b := range read {
		if len(s.held) == 0 && b != escape {
			keys = append(keys, b)
			continue
		}
		s.held = append(s.held, b)
		switch {
		case whole.Match(s.held):
			replies, s.held = append(replies, string(s.held)), s.held[:0]
		case partial.Match(s.held) && len(s.held) < Longest:
		case b == escape:
			keys, s.held = append(keys, s.held[:len(s.held)-1]...), append(s.held[:0], escape)
		default:
			keys, s.held = append(keys, s.held...), s.held[:0]
		}
	}
	if len(s.held) == 1 { // the escape key cannot wait to see what follows
		keys, s.held, s.escaped = append(keys, escape), s.held[:0], now
	}
	return keys, replies
}

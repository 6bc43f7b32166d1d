package file

import (
	"bytes"
	"errors"
	"io"
	"sort"

	"finetone/audio"
)

// Most files hold their samples in one chunk. A KiwiSDR writes hundreds, each behind a
// chunk with its time. This file joins them, and tells of what is left after the last.

// piece is an unbroken run of the samples' bytes.
type piece struct {
	start, size int64 // in the input; size is audio.Unknown for "to its end"
	before      int64 // bytes of samples in the earlier pieces
	holder      chunk // that it lies in
}

// pieces reads the samples' bytes as one run.
type pieces struct {
	warnings
	in     *input
	chunks *chunks // nil for samples without a header
	stride int64   // bytes in one sample of every channel
	rate   float64 // by the header

	current piece
	over    bool    // no piece follows current
	length  int64   // of all pieces; audio.Unknown for a pipe
	marks   []piece // of a file: the first, and then one for every markBytes
}

// markBytes bounds both a seek's walk and the memory that a file of tiny chunks can claim.
const markBytes = 1 << 16

// index walks a file's pieces, for their length and their marks, and goes back to the first.
func (p *pieces) index() error {
	p.marks = []piece{p.current}
	for p.advance() {
		if p.current.start >= p.marks[len(p.marks)-1].start+markBytes {
			p.marks = append(p.marks, p.current)
		}
	}
	last := p.current
	present := max(0, p.in.size-last.start)
	if last.size > present {
		p.warnCutShort(last.before+present, last.before+last.size)
	} else if last.size != audio.Unknown {
		present = last.size
	}
	p.length = last.before + present
	return p.moveTo(0)
}

func (p *pieces) warnCutShort(present, declared int64) {
	if present/p.stride < declared/p.stride {
		p.warn("is cut short: it holds %d of the %d samples that its header promises", present/p.stride, declared/p.stride)
	}
}

// moveTo goes to a byte of a file's samples.
func (p *pieces) moveTo(offset int64) error {
	p.current, p.over = p.marks[sort.Search(len(p.marks), func(i int) bool { return p.marks[i].before > offset })-1], false
	if offset >= p.length {
		p.over = true
		return nil
	}
	for p.current.size != audio.Unknown && offset >= p.current.before+p.current.size {
		if !p.advance() {
			return io.ErrUnexpectedEOF // the file has changed since it was indexed
		}
	}
	return p.in.moveTo(p.current.start + offset - p.current.before)
}

func (p *pieces) Read(dst []byte) (int, error) {
	for !p.over {
		taken, room := p.in.position-p.current.start, int64(len(dst))
		if p.current.size != audio.Unknown {
			room = min(room, p.current.size-taken)
		}
		offset, promised := p.current.before+taken, p.current.before+p.current.size
		if p.length != audio.Unknown {
			room, promised = min(room, p.length-offset), p.length
		}
		switch {
		case offset == p.length:
			p.over = true
		case room == 0:
			p.over = !p.advance()
		default:
			n, err := p.in.Read(dst[:room])
			if errors.Is(err, io.EOF) {
				p.over = true
				p.warnCutShort(offset, promised)
			}
			return n, err
		}
	}
	return 0, io.EOF
}

// advance walks the chunks after the current piece. It stops at the first byte of the
// next piece, or else warns of what is left unread and returns false.
func (p *pieces) advance() bool {
	c, in, last := p.chunks, p.in, p.current
	if c == nil || last.size == audio.Unknown || c.pass(last.holder) != nil {
		return false
	}
	var unread int64
	for p.skipTags(); c.startsHere(0) && !holdsAStart(in.peek(headSize)); p.skipTags() {
		ch, err := c.header()
		if err != nil {
			break
		}
		switch ch.id {
		case "data":
			p.current = piece{start: ch.start, size: ch.size, before: last.before + last.size, holder: ch}
			if isPlaceholder(ch.size) && (!in.seekable() || ch.size > in.size-ch.start) {
				p.current.size = audio.Unknown
			}
			return true
		case "fmt ":
			if !bytes.Equal(in.peek(int(min(ch.size, lookAhead))), c.format) {
				p.warn("changes its format after %d samples, and was read only that far", (last.before+last.size)/p.stride)
				return false
			}
		case "SSND":
			p.warn("has a second sound chunk, which was not read")
			return false
		}
		if p.length == audio.Unknown { // not again after the index
			c.radio.note(in, ch, (last.before+last.size)/p.stride, p.rate)
		}
		if c.pass(ch) != nil {
			return false
		}
		if !hasAt([]byte(ch.id), 0, "id3 ", "ID3 ", "JUNK", "junk", "PAD ", "FLLR") { // pictures and padding may be of any size
			unread += in.position - ch.start
		}
	}
	// Peaks and notes grow with the audio, but stay far under a quarter of it.
	if !p.warnOfStrayBytes() && unread >= max(muchUnread, (last.before+last.size)/4) {
		p.warn("has %d bytes after its audio in chunks that were not read; do they hold more of it?", unread)
	}
	return false
}

func (p *pieces) skipTags() {
	for !hasAt(p.in.peek(4), 0, "ID3 ") && skipTag(p.in) { // with the space, that is a chunk's name
	}
}

// warnOfStrayBytes tells of the rest of the input, unless it is only a little padding.
func (p *pieces) warnOfStrayBytes() bool {
	const least = 16 // writers miscount by less
	rest := p.in.peek(lookAhead)
	count, atLeast := int64(len(rest)), ""
	if p.in.seekable() {
		count = p.in.size - p.in.position
	} else if count == lookAhead { // a pipe may never end
		atLeast = "at least "
	}
	switch {
	case holdsAStart(rest):
		p.warn(joinedWarning)
	case count < least || count < lookAhead && len(bytes.Trim(rest, "\x00")) == 0:
		return false
	default:
		p.warn("has %s%d bytes after its audio that are no chunk and were not read; is the header's length too small?", atLeast, count)
	}
	return true
}

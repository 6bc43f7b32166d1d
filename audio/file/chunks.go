package file

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// chunks walks the pieces that WAV, Wave64 and AIFF files are made of.
type chunks struct {
	in    *input
	order binary.ByteOrder
	wide  bool // Wave64: 16-byte names, 8-byte sizes that count the header, 8-byte alignment
	count int

	format []byte // the body of a WAV file's "fmt " chunk
	radio  radioChunks
}

// chunk is one piece; the input stands at its first byte.
type chunk struct {
	id          string
	start, size int64
}

func (c *chunks) headerSize() int {
	if c.wide {
		return 24
	}
	return 8
}

// errNoAudio is the error for a file that ends, between chunks, without its audio.
var errNoAudio = errors.New("ends before its audio begins; is the copy complete?")

// find skips an opening of so many bytes and shows read the chunks, until it has met
// both the one that describes the samples and the one that holds them. It returns the
// latter, with the input at its first byte.
func (c *chunks) find(opening int64, description, samples string, read func(chunk) error) (chunk, error) {
	in := c.in
	if err := in.moveTo(in.position + opening); err != nil {
		return chunk{}, err
	}
	var found chunk
	for described := false; ; {
		ch, err := c.next()
		switch {
		case errors.Is(err, io.EOF) && described:
			return chunk{}, errNoAudio
		case errors.Is(err, io.EOF) && found.id != "":
			return chunk{}, fmt.Errorf("has no %q chunk to say what its samples are", description)
		case err != nil:
			return chunk{}, headerError(in, err)
		case ch.id == samples && !described && !in.seekable():
			return chunk{}, errors.New("has its audio before its format, which a pipe cannot go back to; save it as a file")
		case ch.id == samples:
			found = ch
		default:
			if err := read(ch); err != nil {
				return chunk{}, err
			}
		}
		if described = described || ch.id == description; described && found.id != "" {
			return found, in.moveTo(found.start)
		}
		if err := c.skip(ch); err != nil {
			return chunk{}, err
		}
	}
}

// next is header for a chunk before the audio.
func (c *chunks) next() (chunk, error) {
	c.count++
	if c.count > maxChunks {
		return chunk{}, fmt.Errorf("has over %d chunks before its audio; is it damaged?", maxChunks)
	}
	return c.header()
}

// header reads a chunk's header, or returns io.EOF at a clean end.
func (c *chunks) header() (chunk, error) {
	if len(c.in.peek(1)) == 0 {
		return chunk{}, io.EOF
	}
	header, err := c.in.next(c.headerSize())
	if err != nil {
		return chunk{}, headerError(c.in, err)
	}
	size := int64(c.order.Uint32(header[4:]))
	if c.wide {
		size = max(0, int64(min(c.order.Uint64(header[16:]), math.MaxInt64/2))-24)
	}
	return chunk{string(header[:4]), c.in.position, size}, nil
}

// body reads a chunk that describes the audio, of at least least bytes.
func (c *chunks) body(ch chunk, least int) ([]byte, error) {
	if ch.size < int64(least) || ch.size > maxDescription {
		return nil, fmt.Errorf("has a %q chunk of %d bytes, where %d to %d are possible; is it damaged?", ch.id, ch.size, least, maxDescription)
	}
	body, err := c.in.next(int(ch.size))
	return body, headerError(c.in, err)
}

// skip is pass for a chunk before the audio.
func (c *chunks) skip(ch chunk) error {
	if !c.in.seekable() && ch.start+ch.size > maxPipedHeader {
		return fmt.Errorf("has over %d MiB of header before its audio; is it damaged?", maxPipedHeader>>20)
	}
	return c.pass(ch)
}

// pass moves past a chunk and its padding.
func (c *chunks) pass(ch chunk) error {
	end := ch.start + ch.size
	if c.wide {
		return c.in.moveTo(end + -ch.size&7)
	}
	if err := c.in.moveTo(end); err != nil || ch.size%2 == 0 {
		return err
	}
	// An odd chunk is followed by a byte of padding, which some writers leave out.
	if hasAt(c.in.peek(4), 0, "fmt ", "data", "COMM", "SSND") || c.startsHere(0) && !c.startsHere(1) {
		return nil
	}
	return c.in.moveTo(end + 1)
}

// startsHere reports whether what lies so many bytes ahead looks like a chunk: a
// printable name, and a size that the file has room for.
func (c *chunks) startsHere(ahead int) bool {
	header := c.in.peek(ahead + 8)
	if len(header) < ahead+8 {
		return false
	}
	header = header[ahead:]
	for _, b := range header[:4] {
		if b < ' ' || b > '~' {
			return false
		}
	}
	room := int64(maxPipedHeader)
	if c.in.seekable() {
		room = c.in.size - c.in.position
	}
	id := string(header[:4])
	return c.wide || id == "data" || id == "SSND" || int64(c.order.Uint32(header[4:])) <= room
}

// isPlaceholder reports whether a 32-bit size is one that a writer put down before it
// knew the real one: all ones, or near 2³¹ as sox and arecord write them.
func isPlaceholder(size int64) bool {
	return size >= 0xffff0000 && size <= 0xffffffff || size >= 0x7eff0000 && size <= 0x80000000
}

func headerError(in *input, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("ends inside its header (%d bytes); is the copy complete?", in.position)
	}
	return err
}

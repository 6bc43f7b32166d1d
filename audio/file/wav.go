package file

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"

	"finetone/audio"
)

const wave64Magic = "riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\x00\x00"

func isWAV(head []byte) bool {
	return hasAt(head, 8, "WAVE") && hasAt(head, 0, "RIFF", "RIFX", "RF64", "BW64") || hasAt(head, 0, wave64Magic)
}

// wavHeader is what the chunks before the audio have told.
type wavHeader struct {
	chunks
	info     audio.Info
	encoding encoding
	longSize int64 // the audio's size in bytes by an RF64 file's ds64 chunk
}

// openWAV reads RIFF, RIFX, RF64 and Wave64.
func openWAV(in *input) (decoder, error) {
	h := wavHeader{chunks: chunks{in: in, order: binary.LittleEndian}, info: audio.Info{Format: "wav"}}
	opening := int64(12)
	switch string(in.peek(4)) {
	case "RIFX":
		h.order = binary.BigEndian
	case "riff":
		h.wide, opening = true, 40
	}
	data, err := h.find(opening, "fmt ", "data", func(ch chunk) error {
		switch ch.id {
		case "fmt ":
			return h.readFormat(ch)
		case "ds64":
			return h.readLongSize(ch)
		}
		h.radio.note(in, ch, 0, h.info.Rate)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return h.openData(data)
}

func (h *wavHeader) readLongSize(ch chunk) error {
	body, err := h.body(ch, 16)
	if err == nil {
		h.longSize = int64(min(h.order.Uint64(body[8:]), math.MaxInt64/2))
	}
	return err
}

// The format tags that have a built-in decoder.
const (
	tagInteger    = 0x0001
	tagFloat      = 0x0003
	tagALaw       = 0x0006
	tagMuLaw      = 0x0007
	tagExtensible = 0xfffe
)

func (h *wavHeader) readFormat(ch chunk) error {
	body, err := h.body(ch, 16)
	if err != nil {
		return err
	}
	h.format = bytes.Clone(body)
	field := func(at int) int { return int(h.order.Uint16(body[at:])) }
	tag, block, bits := field(0), field(12), field(14)
	h.info.Channels, h.info.Rate = field(2), float64(h.order.Uint32(body[4:]))
	if err := checkShape(h.info); err != nil {
		return err
	}
	if h.info.Rate == math.MaxUint32 {
		return fmt.Errorf("claims a rate of %.3g Hz, with every bit set; is it damaged?", h.info.Rate)
	}
	used := bits
	if tag == tagExtensible {
		if len(body) < 40 {
			return fmt.Errorf("has an extensible format of %d bytes, where 40 are needed; is it damaged?", len(body))
		}
		tag = subformatTag(body[24:40], h.order)
		if field(18) > 0 {
			used = min(field(18), bits)
		}
	}
	e := encoding{width: block / h.info.Channels, bits: used, bigEndian: h.order == binary.BigEndian}
	fits := bits >= 1 && bits <= 8*e.width && e.width <= 8
	switch tag {
	case tagInteger:
		if e.width == 1 {
			e.kind = unsigned
		}
	case tagFloat:
		e.kind, fits = float, bits == 8*e.width && (bits == 32 || bits == 64)
	case tagALaw:
		e.kind, fits = aLaw, e.width == 1
	case tagMuLaw:
		e.kind, fits = muLaw, e.width == 1
	default:
		return &unsupported{what: "WAV with " + codecName(tag)}
	}
	if !fits || block%h.info.Channels != 0 {
		return fmt.Errorf("has an inconsistent header: %d channels of %d bits do not make blocks of %d bytes", h.info.Channels, bits, block)
	}
	h.encoding = e
	return nil
}

// subformatTag is the format tag within a GUID of the standard or the ambisonic
// family, and tagExtensible for any other.
func subformatTag(guid []byte, order binary.ByteOrder) int {
	if !hasAt(guid, 8, "\x80\x00\x00\xaa\x00\x38\x9b\x71", "\x86\x44\xc8\xc1\xca\x00\x00\x00") {
		return tagExtensible
	}
	// Big-endian writers disagree on whether the tag is the field's first or second half.
	return int(order.Uint16(guid) | order.Uint16(guid[2:]))
}

func codecName(tag int) string {
	switch tag {
	case 0x02, 0x11:
		return "ADPCM"
	case 0x31:
		return "GSM"
	case 0x50, 0x55:
		return "MPEG audio"
	}
	return fmt.Sprintf("codec 0x%04x", tag)
}

func (h *wavHeader) openData(data chunk) (decoder, error) {
	in, size := h.in, data.size
	present := in.size - data.start
	switch {
	case h.longSize > 0: // whatever the 32-bit size says
		size = h.longSize
	case size == 0 && !h.startsHere(0):
		size = audio.Unknown
	case isPlaceholder(size) && (!in.seekable() || size > present):
		size = audio.Unknown
	case !h.wide && in.seekable() && present-size >= 1<<32 && !h.isFollowed(data): // the size has wrapped around
		size += (present - size) &^ (1<<32 - 1)
	}
	if size >= math.MaxInt64/4 { // how Wave64 and RF64 say that they do not know
		size = audio.Unknown
	}
	data.size = size
	p, err := newPCM(in, &h.chunks, piece{start: data.start, size: size, holder: data}, h.info, h.encoding)
	if err != nil {
		return nil, err
	}
	p.unsureOfBits = h.encoding == encoding{width: 4, bits: 24}
	return p, nil
}

// isFollowed reports whether a short chunk, at whose start the input stands, has more
// audio in one of the next two.
func (h *wavHeader) isFollowed(ch chunk) bool {
	ahead := h.in.peek(lookAhead)
	for at, tries := ch.size, 2; at+9 <= int64(len(ahead)) && tries > 0; tries-- {
		at += at % 2
		if hasAt(ahead, int(at), "data") {
			return true
		}
		at += 8 + int64(h.order.Uint32(ahead[at+4:]))
	}
	return false
}

package file

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"

	"finetone/audio"
)

func isAIFF(head []byte) bool { return hasAt(head, 0, "FORM") && hasAt(head, 8, "AIFF", "AIFC") }

// aiffHeader is what an AIFF or AIFC file's COMM chunk tells.
type aiffHeader struct {
	chunks
	compressed bool // AIFC, whose COMM chunk names an encoding
	info       audio.Info
	encoding   encoding
	samples    int64
}

func openAIFF(in *input) (decoder, error) {
	h := aiffHeader{chunks: chunks{in: in, order: binary.BigEndian}, info: audio.Info{Format: "aiff"}}
	h.compressed = hasAt(in.peek(12), 8, "AIFC")
	sound, err := h.find(12, "COMM", "SSND", h.read)
	if errors.Is(err, errNoAudio) && h.samples == 0 { // which is how an empty file is written
		return newPCM(in, nil, piece{start: in.position}, h.info, h.encoding)
	} else if err != nil {
		return nil, err
	}
	return h.openSound(sound)
}

func (h *aiffHeader) read(ch chunk) error {
	if ch.id != "COMM" {
		return nil
	}
	least, kind := 18, "none"
	if h.compressed {
		least = 22
	}
	body, err := h.body(ch, least)
	if err != nil {
		return err
	}
	h.info.Channels, h.samples = int(h.order.Uint16(body)), int64(h.order.Uint32(body[2:]))
	h.info.Rate = extendedFloat(body[8:18])
	if err := checkShape(h.info); err != nil {
		return err
	}
	if h.compressed {
		kind = strings.ToLower(string(body[18:22]))
	}
	bits := int(h.order.Uint16(body[6:]))
	width := (bits + 7) / 8
	e, known := map[string]encoding{
		"none": {width: width, bits: bits, bigEndian: true},
		"twos": {width: width, bits: bits, bigEndian: true},
		"sowt": {width: width, bits: bits},
		"raw ": {kind: unsigned, width: width, bits: bits, bigEndian: true}, //nolint:gocritic // the space is part of the name
		"in24": {width: 3, bigEndian: true},
		"42ni": {width: 3},
		"in32": {width: 4, bigEndian: true},
		"23ni": {width: 4},
		"fl32": {kind: float, width: 4, bigEndian: true},
		"fl64": {kind: float, width: 8, bigEndian: true},
		"alaw": {kind: aLaw, width: 1},
		"ulaw": {kind: muLaw, width: 1},
	}[kind]
	if !known {
		return &unsupported{what: fmt.Sprintf("AIFC with %q compression", body[18:22])}
	}
	if e.width < 1 || e.width > 8 {
		return fmt.Errorf("claims samples of %d bits, where 1 to 64 are possible; is it damaged?", bits)
	}
	h.encoding = e
	return nil
}

// extendedFloat reads an 80-bit IEEE 754 number, whose leading 1 is explicit.
func extendedFloat(b []byte) float64 {
	const bias = 16383
	value := math.Ldexp(float64(binary.BigEndian.Uint64(b[2:])), int(binary.BigEndian.Uint16(b)&0x7fff)-bias-63)
	if b[0]&0x80 != 0 {
		return -value
	}
	return value
}

func (h *aiffHeader) openSound(sound chunk) (decoder, error) {
	in := h.in
	layout, err := in.next(8)
	if err != nil {
		return nil, headerError(in, err)
	}
	offset, block := int64(h.order.Uint32(layout)), int64(h.order.Uint32(layout[4:]))
	size, stride := sound.size-8-offset, int64(h.encoding.width*h.info.Channels)
	counted := h.samples * stride
	switch {
	case sound.size == 0 || isPlaceholder(sound.size) && (!in.seekable() || sound.size > in.size):
		size = audio.Unknown
	case size < 0:
		return nil, fmt.Errorf("has its audio at offset %d of a chunk of %d bytes; is it damaged?", offset, sound.size)
	case size > counted && size-counted < max(block, 1+counted%2): // padding
		size = counted
	}
	if err := h.skip(chunk{start: in.position + offset}); err != nil {
		return nil, err
	}
	p, err := newPCM(in, &h.chunks, piece{start: in.position, size: size, holder: sound}, h.info, h.encoding)
	if err == nil && size != audio.Unknown && max(size/stride-h.samples, h.samples-size/stride) > 1 {
		p.warn("has a header that counts %d samples, and a sound chunk of %d; the chunk was read", h.samples, size/stride)
	}
	return p, err
}

package file

import (
	"encoding/binary"
	"math"
)

// sampleKind is how a sample's bits stand for a number.
type sampleKind int

const (
	signed sampleKind = iota
	unsigned
	float
	aLaw
	muLaw
)

// encoding is the form of uncompressed samples, whichever container holds them.
type encoding struct {
	kind      sampleKind
	width     int // bytes per sample: 1 to 8 for integers, 4 or 8 for float
	bits      int // how many of an integer's bits are in use; 0 is all
	bigEndian bool

	// lowBits is true when the bits in use are the lowest, not the highest.
	lowBits bool
}

func (e encoding) usedBits() int {
	if e.bits == 0 {
		return 8 * e.width
	}
	return e.bits
}

// ceiling is the largest sample. Floats have none, but often come from 16 bits.
func (e encoding) ceiling() float64 {
	switch e.kind {
	case aLaw:
		return aLawValue(0xaa)
	case muLaw:
		return muLawValue(0x80)
	case float:
		return 1 - 0x1p-15
	default:
		return 1 - math.Ldexp(1, 1-min(max(e.usedBits(), 2), 24))
	}
}

// decode converts len(dst) samples of src to full scale at 1.
func (e encoding) decode(dst []float64, src []byte) {
	src = src[:len(dst)*e.width]
	switch {
	case e == encoding{width: 2}, e == encoding{width: 2, bits: 16}: // most files: worth a loop of its own
		for ; len(dst) >= 4 && len(src) >= 8; dst, src = dst[4:], src[8:] {
			four := int64(binary.LittleEndian.Uint64(src))
			dst[0], dst[1] = float64(int16(four))*0x1p-15, float64(int16(four>>16))*0x1p-15
			dst[2], dst[3] = float64(int16(four>>32))*0x1p-15, float64(four>>48)*0x1p-15
		}
		e.decodeIntegers(dst, src)
	case e == encoding{kind: unsigned, width: 1}: // radios give millions a second
		for i, b := range src {
			dst[i] = float64(int(b)-128) * 0x1p-7
		}
	case e.kind == aLaw:
		for i, b := range src {
			dst[i] = aLawValue(b)
		}
	case e.kind == muLaw:
		for i, b := range src {
			dst[i] = muLawValue(b)
		}
	case e.kind == float && e.width == 4:
		for i := range dst {
			dst[i] = float64(math.Float32frombits(uint32(e.word(src[4*i:]) >> 32)))
		}
	case e.kind == float:
		for i := range dst {
			dst[i] = math.Float64frombits(e.word(src[8*i:]))
		}
	default:
		e.decodeIntegers(dst, src)
	}
}

func (e encoding) decodeIntegers(dst []float64, src []byte) {
	var shift, sign uint64
	if e.lowBits {
		shift = uint64(8*e.width - e.usedBits())
	}
	if e.kind == unsigned {
		sign = 1 << 63
	}
	for i := range dst {
		dst[i] = float64(int64(e.word(src[i*e.width:])<<shift^sign)) * 0x1p-63
	}
}

// word is the first sample of src, in the top bytes of 64 bits.
func (e encoding) word(src []byte) uint64 {
	if len(src) < 8 {
		var padded [8]byte
		copy(padded[:], src)
		src = padded[:]
	}
	spare := uint(64-8*e.width) & 63
	if e.bigEndian {
		return binary.BigEndian.Uint64(src) >> spare << spare
	}
	return binary.LittleEndian.Uint64(src) << spare
}

// aLawValue expands an ITU-T G.711 A-law code: a sign, a segment and a step within it.
func aLawValue(code byte) float64 {
	code ^= 0x55
	segment, magnitude := code>>4&7, int(code&15)<<4+8
	if segment > 0 {
		magnitude = (magnitude + 256) << (segment - 1)
	}
	if code&0x80 == 0 {
		magnitude = -magnitude
	}
	return float64(magnitude) * 0x1p-15
}

// muLawValue expands an ITU-T G.711 µ-law code.
func muLawValue(code byte) float64 {
	const bias = 132
	code = ^code
	magnitude := (int(code&15)<<3+bias)<<(code>>4&7) - bias
	if code&0x80 != 0 {
		magnitude = -magnitude
	}
	return float64(magnitude) * 0x1p-15
}

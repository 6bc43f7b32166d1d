package layer3

import "encoding/binary"

// Header is the four bytes that begin a frame.
type Header uint32

// HeaderOf reads the header that b begins with, if that is one of layer III with a stated bit rate.
func HeaderOf(b []byte) (h Header, ok bool) {
	if len(b) < 4 {
		return 0, false
	}
	const layerIII, reservedVersion, reservedRate = 1, 1, 3
	h = Header(binary.BigEndian.Uint32(b))
	return h, h>>21 == 0x7ff && h.version() != reservedVersion && h>>17&3 == layerIII && h.bitrateIndex()%15 != 0 && h>>10&3 != reservedRate
}

// The values of version.
const mpeg25, mpeg2, mpeg1 = 0, 2, 3

func (h Header) version() int      { return int(h >> 19 & 3) }
func (h Header) bitrateIndex() int { return int(h >> 12 & 15) }
func (h Header) mode() int         { return int(h >> 6 & 3) }

// The values of mode that differ from two independent channels.
const jointStereo, mono = 1, 3

func (h Header) midSide() bool   { return h.mode() == jointStereo && h>>5&1 == 1 }
func (h Header) intensity() bool { return h.mode() == jointStereo && h>>4&1 == 1 }

// Channels is 1 or 2.
func (h Header) Channels() int {
	if h.mode() == mono {
		return 1
	}
	return 2
}

// rateIndex counts through 44.1, 48 and 32 kHz, then their halves, then their quarters.
func (h Header) rateIndex() int {
	return int(h>>10&3) + [...]int{mpeg1: 0, mpeg2: 3, mpeg25: 6}[h.version()]
}

// Rate is in samples per second.
func (h Header) Rate() int {
	return [...]int{44100, 48000, 32000, 22050, 24000, 16000, 11025, 12000, 8000}[h.rateIndex()]
}

// SameStream reports whether two frames agree in version, layer and rate.
func (h Header) SameStream(other Header) bool { return (h^other)&0xfffe0c00 == 0 }

func (h Header) granules() int {
	if h.version() == mpeg1 {
		return 2
	}
	return 1
}

// Samples is how many the frame gives for each channel.
func (h Header) Samples() int { return h.granules() * granuleSize }

func (h Header) kilobits() int {
	if h.version() == mpeg1 {
		return [16]int{1: 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}[h.bitrateIndex()]
	}
	return [16]int{1: 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}[h.bitrateIndex()]
}

// Size is the frame's length in bytes.
func (h Header) Size() int {
	padding := int(h >> 9 & 1)
	return h.Samples()/8*1000*h.kilobits()/h.Rate() + padding
}

// SideInfo is the bytes at which the side information begins and ends. The main data follows it.
func (h Header) SideInfo() (from, to int) {
	from = 4
	if h>>16&1 == 0 { // a CRC
		from = 6
	}
	if h.version() == mpeg1 {
		return from, from + [...]int{1: 17, 2: 32}[h.Channels()]
	}
	return from, from + [...]int{1: 9, 2: 17}[h.Channels()]
}

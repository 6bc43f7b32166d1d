package file

import "encoding/binary"

// This file finds the frames of an MP3 stream. go-mp3 can too, but it passes over
// damage in silence, and its seeks are neither exact nor safe.

// mp3Header is the four bytes that begin a frame.
type mp3Header uint32

func mp3HeaderOf(b []byte) (h mp3Header, ok bool) {
	if len(b) < 4 {
		return 0, false
	}
	h = mp3Header(binary.BigEndian.Uint32(b))
	return h, h>>21 == 0x7ff && h.version() != 1 && h.layer() != 4 && h.bitrateIndex()%15 != 0 && h>>10&3 != 3
}

// The values of version.
const mpeg25, mpeg2, mpeg1 = 0, 2, 3

func (h mp3Header) version() int      { return int(h >> 19 & 3) }
func (h mp3Header) layer() int        { return 4 - int(h>>17&3) }
func (h mp3Header) bitrateIndex() int { return int(h >> 12 & 15) }
func (h mp3Header) padding() int      { return int(h >> 9 & 1) }

func (h mp3Header) channels() int {
	if h>>6&3 == 3 {
		return 1
	}
	return 2
}

func (h mp3Header) rate() int {
	return [...]int{44100, 48000, 32000}[h>>10&3] >> [...]int{mpeg25: 2, mpeg2: 1, mpeg1: 0}[h.version()]
}

// sameStream reports whether two frames agree in version, layer and rate.
func (h mp3Header) sameStream(other mp3Header) bool { return (h^other)&0xfffe0c00 == 0 }

// The rest of the methods hold for layer III only.

func (h mp3Header) samples() int {
	if h.version() == mpeg1 {
		return 1152
	}
	return 576
}

func (h mp3Header) kilobits() int {
	if h.version() == mpeg1 {
		return [16]int{1: 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}[h.bitrateIndex()]
	}
	return [16]int{1: 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}[h.bitrateIndex()]
}

// size is the frame's length in bytes.
func (h mp3Header) size() int { return h.samples()/8*1000*h.kilobits()/h.rate() + h.padding() }

// sideInfo is where the side information begins and ends. The main data follows it.
func (h mp3Header) sideInfo() (from, to int) {
	from = 4
	if h>>16&1 == 0 { // a CRC
		from = 6
	}
	if h.version() == mpeg1 {
		return from, from + [...]int{1: 17, 2: 32}[h.channels()]
	}
	return from, from + [...]int{1: 9, 2: 17}[h.channels()]
}

// mp3Run is how many frames in a row tell a stream from bytes that look like a header.
const mp3Run = 3

// mp3StartsAt reports whether a run of layer III frames begins so many bytes ahead. A
// run that the input's end cuts short counts if it has a whole frame.
func mp3StartsAt(in *input, ahead int) (mp3Header, bool) {
	var first mp3Header
	for i := range mp3Run {
		next := in.peek(ahead + 4)
		if i > 0 && len(next) >= ahead && (len(next) < ahead+4 || hasAt(next, ahead, "TAG", "APET", "ID3")) {
			break
		}
		h, ok := mp3HeaderOf(next[min(ahead, len(next)):])
		if !ok || h.layer() != 3 || i > 0 && !h.sameStream(first) {
			return 0, false
		}
		ahead += h.size()
		if i == 0 {
			first = h
		}
	}
	return first, true
}

// mp3Frames reads a stream's frames in order.
type mp3Frames struct {
	in     *input
	stream mp3Header // the first frame's
	size   int       // of the last frame read
	joined bool      // frames of another stream have been passed over
}

// next returns a frame, valid until the next call, or nil at the end. junk is how many
// bytes before it were neither frame nor tag.
func (m *mp3Frames) next() (frame []byte, junk int64) {
	in, onlyZeros := m.in, true
	for {
		head := in.peek(4)
		h, ok := mp3HeaderOf(head)
		if ok && junk > 0 {
			_, ok = mp3StartsAt(in, 0)
			m.joined = m.joined || ok && !h.sameStream(m.stream)
		}
		switch {
		case len(head) == 0 && onlyZeros: // padding
			return nil, 0
		case len(head) == 0:
			return nil, junk
		case ok && h.sameStream(m.stream):
			frame, err := in.next(h.size())
			if err != nil {
				return nil, junk + int64(len(frame))
			}
			m.size = len(frame)
			return frame, junk
		case junk == 0 && skipTag(in):
		default:
			onlyZeros = onlyZeros && head[0] == 0
			_, _ = in.next(1) // it is there: it was peeked at
			junk++
		}
	}
}

// lostTo is about how many frames so many bytes of junk took the place of.
func (m *mp3Frames) lostTo(junk int64) int64 {
	return (junk + int64(m.size)/2) / int64(max(m.size, 1))
}

// mp3Tag is what a Xing, Info or VBRI frame tells. That frame holds no sound.
type mp3Tag struct {
	present, variable bool
	frames            int64 // 0 if not told
	delay, padding    int64 // samples to leave out at the start and at the end
}

// decoderDelay is the samples by which every MP3 decoder's filters lag.
const decoderDelay = 529

func readMP3Tag(h mp3Header, frame []byte) (tag mp3Tag) {
	from, to := h.sideInfo()
	at := to - from + 4 // writers ignore a CRC here
	if !hasAt(frame, at, "Xing", "Info") || len(frame) < at+12 {
		vbri := hasAt(frame, 36, "VBRI")
		return mp3Tag{present: vbri, variable: vbri}
	}
	tag.present, tag.variable = true, hasAt(frame, at, "Xing")
	fields := frame[at+7]
	at += 8
	if fields&1 != 0 {
		tag.frames = int64(binary.BigEndian.Uint32(frame[at:]))
	}
	for bit, size := range [...]int{4, 4, 100, 4} {
		at += size * int(fields>>bit&1)
	}
	if hasAt(frame, at, "LAME", "Lavf", "Lavc", "L3.99") && len(frame) >= at+24 {
		both := int64(binary.BigEndian.Uint32(frame[at+20:]))
		tag.delay, tag.padding = both>>12&0xfff+decoderDelay, max(0, both&0xfff-decoderDelay)
	}
	return tag
}

package file

import (
	"encoding/binary"

	"finetone/audio/file/internal/layer3"
)

// mp3Run is how many frames in a row tell a stream from bytes that look like a header.
const mp3Run = 3

// mp3StartsAt reports whether a run of layer III frames begins so many bytes ahead. A
// run that the input's end cuts short counts if it has a whole frame.
func mp3StartsAt(in *input, ahead int) (layer3.Header, bool) {
	var first layer3.Header
	for i := range mp3Run {
		next := in.peek(ahead + 4)
		if i > 0 && len(next) >= ahead && (len(next) < ahead+4 || hasAt(next, ahead, "TAG", "APET", "ID3")) {
			break
		}
		h, ok := layer3.HeaderOf(next[min(ahead, len(next)):])
		if !ok || i > 0 && !h.SameStream(first) {
			return 0, false
		}
		ahead += h.Size()
		if i == 0 {
			first = h
		}
	}
	return first, true
}

// mp3Frames reads a stream's frames in order.
type mp3Frames struct {
	in     *input
	stream layer3.Header // the first frame's
	size   int           // of the last frame read
	joined bool          // frames of another stream have been passed over
}

// next returns a frame, valid until the next call, or nil at the end. junk is how many
// bytes before it were neither frame nor tag.
func (m *mp3Frames) next() (frame []byte, junk int64) {
	in, onlyZeros := m.in, true
	for {
		head := in.peek(4)
		h, ok := layer3.HeaderOf(head)
		if ok && junk > 0 {
			_, ok = mp3StartsAt(in, 0)
			m.joined = m.joined || ok && !h.SameStream(m.stream)
		}
		switch {
		case len(head) == 0 && onlyZeros: // padding
			return nil, 0
		case len(head) == 0:
			return nil, junk
		case ok && h.SameStream(m.stream):
			frame, err := in.next(h.Size())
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
	present        bool
	frames         int64 // 0 if not told
	delay, padding int64 // samples to leave out at the start and at the end
}

// decoderDelay is the samples by which every MP3 decoder's filters lag.
const decoderDelay = 529

func readMP3Tag(h layer3.Header, frame []byte) (tag mp3Tag) {
	from, to := h.SideInfo()
	at := to - from + 4 // writers ignore a CRC here
	if !hasAt(frame, at, "Xing", "Info") || len(frame) < at+12 {
		return mp3Tag{present: hasAt(frame, 36, "VBRI")}
	}
	tag.present = true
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

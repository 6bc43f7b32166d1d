package file

import (
	"bytes"
	"fmt"
	"io"
	"math/bits"

	"github.com/tphakala/go-flac"
)

// flacWatch looks at the frame headers that pass through it. A FLAC stream may change
// its rate, channels or bit depth midway, and go-flac then misreads it in silence.
type flacWatch struct {
	io.Reader
	stated  flac.StreamInfo
	last    flacFormat // of the latest header
	changed error

	begun, joined bool // its own signature has passed; so has another stream's
}

// flacFormat is what a frame's header says; 0 where it refers to the stream's.
type flacFormat struct{ rate, channels, bits int }

func (w *flacWatch) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	if seen := p[:n]; n > 0 {
		if !w.begun {
			seen, w.begun = seen[1:], true
		}
		w.joined = w.joined || holdsAFLACStart(seen)
	}
	for rest := p[:n]; w.stated.Channels > 0 && w.changed == nil; rest = rest[1:] {
		at := bytes.IndexByte(rest, 0xff)
		if at < 0 {
			break
		}
		rest = rest[at:]
		if format, ok := flacHeader(rest); ok {
			w.see(format)
		}
	}
	return n, err
}

// see believes a change when two headers in a row agree on it. Audio data looks like a
// header about once in ten megabytes.
func (w *flacWatch) see(f flacFormat) {
	s := w.stated
	switch {
	case f != w.last:
	case f.rate != 0 && f.rate != s.SampleRate:
		w.changed = fmt.Errorf("from %d to %d Hz", s.SampleRate, f.rate)
	case f.channels != s.Channels:
		w.changed = fmt.Errorf("from %d to %d channels", s.Channels, f.channels)
	case f.bits != 0 && f.bits != s.BitDepth:
		w.changed = fmt.Errorf("from %d to %d bits", s.BitDepth, f.bits)
	}
	w.last = f
}

// seekingFLACWatch is a flacWatch on a file.
type seekingFLACWatch struct {
	*flacWatch
	file io.Seeker
}

func (w seekingFLACWatch) Seek(offset int64, whence int) (int64, error) {
	w.last = flacFormat{} // a header that is read twice is not two in a row
	position, err := w.file.Seek(offset, whence)
	w.begun = position > 0
	return position, err
}

// flacHeader reads the frame header at the start of b, as RFC 9639 lays it out.
func flacHeader(b []byte) (f flacFormat, ok bool) {
	const longest = 16
	if len(b) < longest || b[1]&0xfe != 0xf8 || b[3]&1 != 0 || b[3]>>4 > 10 {
		return f, false
	}
	end := 4 + min(max(1, bits.LeadingZeros8(^b[4])), 7) // after the frame's number
	if size := b[2] >> 4; size == 6 || size == 7 {
		end += int(size) - 5
	}
	f.rate = [16]int{0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000}[b[2]&15]
	switch long := int(b[end])<<8 | int(b[end+1]); b[2] & 15 {
	case 12:
		f.rate, end = 1000*int(b[end]), end+1
	case 13:
		f.rate, end = long, end+2
	case 14:
		f.rate, end = 10*long, end+2
	}
	if f.channels = int(b[3]>>4) + 1; f.channels > 8 { // the ways of coding a stereo pair
		f.channels = 2
	}
	f.bits = [8]int{0, 8, 12, 0, 16, 20, 24, 32}[b[3]>>1&7]

	var crc byte
	for _, next := range b[:end] {
		crc ^= next
		for range 8 {
			crc = crc<<1 ^ crc>>7*0x07
		}
	}
	return f, crc == b[end]
}

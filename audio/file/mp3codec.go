package file

import (
	"bytes"
	"encoding/binary"
	"io"

	"github.com/hajimehoshi/go-mp3"
)

// mp3Codec hands go-mp3 one frame at a time, in a form that it decodes rightly.
type mp3Codec struct {
	decoder *mp3.Decoder
	feed    bytes.Buffer
	pcm     [1152 * 4]byte

	// reservoir is the latest main data. A frame's own may begin that far back.
	reservoir []byte

	// repack is true where go-mp3 would get the length of padded frames wrong.
	repack bool
}

const maxReservoir = 511

// isMismeasured reports whether go-mp3 takes this frame, if padded, for a byte shorter
// than it is. For MPEG-2 it halves the length after adding the padding, not before.
func isMismeasured(h mp3Header) bool {
	return h.version() == mpeg2 && h.rate() == 22050 && 144000*h.kilobits()/h.rate()%2 == 0
}

// maxRepackKilobits is the highest bit rate at which a frame and its reservoir fit
// into one frame of the highest.
const maxRepackKilobits = 80

func (c *mp3Codec) reset() { c.decoder, c.reservoir = nil, c.reservoir[:0] }

// decode returns a frame's samples as 16-bit stereo, valid until the next call. It
// returns false, and silence, for a frame that is damaged or lacks its reservoir.
func (c *mp3Codec) decode(frame []byte) (pcm []byte, ok bool) {
	h, _ := mp3HeaderOf(frame)
	pcm = c.pcm[:4*h.samples()]
	from, to := h.sideInfo()
	if len(frame) < to {
		clear(pcm)
		return pcm, false
	}
	back := int(frame[from])
	if h.version() == mpeg1 {
		back = back<<1 | int(frame[from+1]>>7)
	}
	ok = back <= len(c.reservoir)
	c.feed.Reset()
	c.feed.Write(frame)
	fed := c.feed.Bytes()
	if !ok { // make it a silent frame that keeps all the reservoir
		clear(fed[from:to])
		back, fed[from] = len(c.reservoir), byte(len(c.reservoir))
		if h.version() == mpeg1 {
			fed[from], fed[from+1] = byte(back>>1), byte(back<<7)
		}
	}
	if c.repack {
		// The frame becomes one of the highest bit rate, unpadded, that holds all its own data.
		large := h&^(15<<12|1<<9) | 14<<12
		binary.BigEndian.PutUint32(fed, uint32(large))
		fed[from] = 0
		c.feed.Truncate(to)
		c.feed.Write(c.reservoir[len(c.reservoir)-back:])
		c.feed.Write(frame[to:])
		c.feed.Write(make([]byte, large.size()))
		c.feed.Truncate(large.size())
	}
	c.reservoir = append(c.reservoir, frame[to:]...)
	c.reservoir = c.reservoir[:copy(c.reservoir, c.reservoir[max(0, len(c.reservoir)-maxReservoir):])]

	err := guarded(func() (err error) {
		if c.decoder == nil {
			if c.decoder, err = mp3.NewDecoder(&c.feed); err != nil {
				return err
			}
		}
		_, err = io.ReadFull(c.decoder, pcm)
		return err
	})
	if err != nil {
		c.reset()
		clear(pcm)
	}
	return pcm, ok && err == nil
}

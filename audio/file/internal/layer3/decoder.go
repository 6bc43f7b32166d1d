// Package layer3 decodes the frames of MP3: layer III of MPEG-1 (ISO/IEC 11172-3), of
// MPEG-2 (13818-3) and of MPEG-2.5, which halves the latter's rates again.
//
// A frame holds one or two granules, each of 576 spectral lines for each channel:
//
//	side information -> scale factors -> Huffman codes -> stereo -> IMDCT -> synthesis
//
// The side information has a fixed place. The scale factors and codes are the main
// data, which may begin in earlier frames: the reservoir.
package layer3

const (
	subbands    = 32
	slots       = 18 // samples of one subband in a granule, and so its lines
	granuleSize = subbands * slots

	// MaxSamples is the most that a frame gives for each channel.
	MaxSamples = 2 * granuleSize

	// MaxReservoir is how many bytes before a frame's own its main data may begin.
	MaxReservoir = 511

	// Memory is how many samples before a frame must have been decoded for it to come
	// out exactly: a granule for the synthesis filter, and the one that overlaps that.
	Memory = 2 * granuleSize
)

// Decoder holds what one frame leaves to the next. Its zero value is at a stream's start.
type Decoder struct {
	side, main bitReader
	held       int // bytes in main

	granules [2][2]granule // by time, then channel
	overlap  [2]overlap
	subbands [2]subbandSamples
	filters  [2]synthesis
}

// Reset forgets all earlier frames.
func (d *Decoder) Reset() {
	d.held, d.overlap, d.filters = 0, [2]overlap{}, [2]synthesis{}
}

// Skip takes a frame's main data into the reservoir, and decodes nothing. It reports
// whether the reservoir reached back as far as the frame needs.
func (d *Decoder) Skip(frame []byte) bool {
	h, ok := HeaderOf(frame)
	if !ok || len(frame) != h.Size() {
		return false
	}
	from, to := h.SideInfo()
	copy(d.side.bytes[:], frame[from:to])
	d.side.position = 0
	back := d.side.read(7 + h.granules())

	kept := copy(d.main.bytes[:], d.main.bytes[max(0, d.held-MaxReservoir):d.held])
	d.held = kept + copy(d.main.bytes[kept:], frame[to:])
	d.main.position = 8 * (kept - back)
	return back <= kept
}

// Decode puts a whole frame's samples into dst, interleaved, with full scale at 1 and
// not clipped. They are mixed or doubled to make so many channels, since a stream may
// change its own. If the frame is damaged or lacks its reservoir, it is taken as silent
// and the result is false.
func (d *Decoder) Decode(dst []float64, channels int, frame []byte) bool {
	h, ok := HeaderOf(frame)
	if !ok {
		clear(dst)
		return false
	}
	ok = d.Skip(frame) && d.readSideInfo(h) && d.readMainData(h)
	for i := range h.granules() {
		pair := &d.granules[i]
		if !ok {
			*pair = [2]granule{}
		} else if h.midSide() || h.intensity() {
			undoJointStereo(h, &pair[0], &pair[1])
		}
		d.toSubbands(pair, h.Channels(), channels)
		for ch := range channels {
			d.filters[ch].run(dst[i*granuleSize*channels+ch:], channels, &d.subbands[ch])
		}
	}
	return ok
}

func (d *Decoder) readMainData(h Header) bool {
	for i := range h.granules() {
		for ch := range h.Channels() {
			g := &d.granules[i][ch]
			end := d.main.position + g.bits
			if end > 8*d.held {
				return false
			}
			if h.version() == mpeg1 {
				g.readScaleFactors(&d.main, &d.granules[0][ch])
			} else {
				g.readLowRateScaleFactors(&d.main, ch == 1 && h.intensity())
			}
			if g.bits == 0 { // silence, whatever else an encoder has left in the side information
				g.lines, g.used, g.factors = [granuleSize]float64{}, 0, [maxBands]uint8{}
			} else if !g.readLines(&d.main, end) {
				return false
			}
			g.scale()
			d.main.position = end
		}
	}
	return true
}

// toSubbands turns the lines of the coded channels into subband samples of the wanted ones.
func (d *Decoder) toSubbands(pair *[2]granule, coded, wanted int) {
	for ch := range coded {
		pair[ch].transform(&d.subbands[ch], &d.overlap[ch])
	}
	if coded == 1 {
		d.overlap[1] = d.overlap[0]
	}
	if coded < wanted {
		d.subbands[1] = d.subbands[0]
	} else if coded > wanted {
		for t := range slots {
			for band, right := range &d.subbands[1][t] {
				d.subbands[0][t][band] = (d.subbands[0][t][band] + right) / 2
			}
		}
	}
}

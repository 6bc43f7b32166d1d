package file

import (
	"io"
	"math"
	"sort"

	"finetone/audio"
	"finetone/audio/file/internal/layer3"
)

// mp3File is an MP3 stream with its encoder's delay and padding trimmed. Positions
// within it count decoded samples, so they include that delay.
type mp3File struct {
	warnings
	frames mp3Frames
	codec  layer3.Decoder
	tag    mp3Tag
	info   audio.Info
	marks  []mp3Mark // of a seekable input

	position, skipTo, end int64
	pcm                   []float64 // decoded and not yet given; a part of room
	room                  [2 * layer3.MaxSamples]float64
	silence               int64 // samples to give before pcm, in place of lost frames
	settled               bool  // a frame has decoded since the last start or seek
	over                  bool
}

// mp3Mark is where a frame begins: in bytes, in samples, and in bytes of main data alone.
type mp3Mark struct{ offset, position, mainData int64 }

// mp3MarkFrames is how many frames lie between marks.
const mp3MarkFrames = 16

// findMP3 reports how far ahead an MP3 stream begins, if within lookAhead. Unlike the
// other formats it has no signature, and may follow junk.
func findMP3(in *input) (ahead int, found bool) {
	const longestRun = mp3Run * 1441
	for ; ahead < lookAhead-longestRun-4 && len(in.peek(ahead+4)) == ahead+4; ahead++ {
		if h, ok := mp3StartsAt(in, ahead); ok && (ahead == 0 || len(in.peek(ahead+mp3Run*h.Size())) == ahead+mp3Run*h.Size()) {
			return ahead, true
		}
	}
	return 0, false
}

// openMP3 opens the stream that begins at the input's position.
func openMP3(in *input) (decoder, error) {
	h, _ := mp3StartsAt(in, 0)
	m := &mp3File{frames: mp3Frames{in: in, stream: h, size: h.Size()}, tag: readMP3Tag(h, in.peek(h.Size())), end: math.MaxInt64}
	if m.tag.present {
		m.frames.next()
		if sound, ok := layer3.HeaderOf(in.peek(4)); ok && sound.SameStream(h) {
			h = sound
		}
	}
	m.info = audio.Info{Format: "mp3", Rate: float64(h.Rate()), Channels: h.Channels(), Samples: audio.Unknown}
	m.info.Ceiling = encoding{kind: float, width: 8}.ceiling()
	m.skipTo = m.tag.delay
	if m.tag.frames > 0 {
		m.end = m.tag.frames*m.perFrame() - m.tag.padding
	}
	if !in.seekable() {
		return m, nil
	}
	m.index()
	return m, m.SeekTo(0)
}

func (m *mp3File) perFrame() int64 { return int64(m.frames.stream.Samples()) }

// index walks the whole stream without decoding it, for its length and its marks.
func (m *mp3File) index() {
	var count, mainData int64
	in := m.frames.in
	m.marks = []mp3Mark{{offset: in.position}}
	for {
		frame, junk := m.frames.next()
		if frame == nil {
			break
		}
		count += m.frames.lostTo(junk)
		if position := count * m.perFrame(); position >= m.marks[len(m.marks)-1].position+mp3MarkFrames*m.perFrame() {
			m.marks = append(m.marks, mp3Mark{in.position - int64(len(frame)), position, mainData})
		}
		h, _ := layer3.HeaderOf(frame)
		_, sideInfoEnd := h.SideInfo()
		mainData += int64(len(frame) - sideInfoEnd)
		count++
	}
	if count != m.tag.frames { // cut short, or several files joined: the tag's end is not this one's
		m.end = math.MaxInt64
	}
	m.info.Samples = max(0, min(m.end, count*m.perFrame())-m.tag.delay)
}

func (m *mp3File) Info() audio.Info { return m.info }

func (m *mp3File) Read(dst []float64) (int, error) {
	for {
		if w := m.nextWarning(); w != nil {
			return 0, w
		}
		ready := m.decoded()
		if m.silence > 0 {
			ready = m.silence
		}
		switch {
		case m.over:
			return 0, io.EOF
		case m.position >= m.end:
			m.finish()
		case ready == 0:
			m.decodeFrame()
		case m.position < m.skipTo:
			m.consume(min(ready, m.skipTo-m.position))
		default:
			n := int(min(ready, m.end-m.position, int64(len(dst)/m.info.Channels)))
			m.give(dst[:n*m.info.Channels])
			m.consume(int64(n))
			return n, nil
		}
	}
}

func (m *mp3File) give(dst []float64) {
	if m.silence > 0 {
		clear(dst)
		return
	}
	copy(dst, m.pcm)
}

// decoded is how many samples wait in pcm.
func (m *mp3File) decoded() int64 { return int64(len(m.pcm) / m.info.Channels) }

func (m *mp3File) consume(samples int64) {
	m.position += samples
	if m.silence > 0 {
		m.silence -= samples
	} else {
		m.pcm = m.pcm[int(samples)*m.info.Channels:]
	}
}

func (m *mp3File) seconds() float64 { return float64(max(0, m.position-m.tag.delay)) / m.info.Rate }

func (m *mp3File) decodeFrame() {
	frame, junk := m.frames.next()
	if frame == nil {
		m.over = true
		if missing := m.tag.frames*m.perFrame() - m.position; missing > m.perFrame() {
			m.warn("is cut short at %.2f s: its header promises %.2f s more", m.seconds(), float64(missing)/m.info.Rate)
		} else if junk > 0 && m.frames.joined {
			m.warn(joinedWarning)
		} else if junk > 0 {
			m.warn("is cut short or damaged at %.2f s: its last %d bytes are no whole frame", m.seconds(), junk)
		}
		return
	}
	if junk > 0 {
		m.silence = m.frames.lostTo(junk) * m.perFrame()
		m.codec.Reset()
	}
	m.pcm = m.room[:int(m.perFrame())*m.info.Channels]
	if m.position+m.silence+m.perFrame()+layer3.Memory <= m.skipTo { // too early to be heard at a seek's target
		m.settled = m.codec.Skip(frame) || m.settled
		return
	}
	ok := m.codec.Decode(m.pcm, m.info.Channels, frame)

	// The frames after a cut or a seek lack their reservoir, which is no fault.
	if lost := m.position + m.silence + m.perFrame() - max(m.position, m.skipTo); lost > 0 && (junk > 0 || !ok && m.settled) {
		m.warnGap(lost, "is damaged at %.1f s; silence stands in for what was lost, and later times may be off", m.seconds())
	}
	m.settled = m.settled || ok
}

// finish ends at the length that the tag told, which a pipe could not check beforehand.
func (m *mp3File) finish() {
	m.over = true
	for position := m.position + m.decoded(); position <= m.end+m.tag.padding; position += m.perFrame() {
		if frame, junk := m.frames.next(); frame == nil {
			if m.frames.joined {
				m.warn(joinedWarning)
			} else if junk >= muchUnread {
				m.warn(unreadWarning, junk)
			}
			return
		}
	}
	m.warn("goes on after the %.2f s that its header promises; save it as a file to read it all", m.seconds())
}

func (m *mp3File) SeekTo(sample int64) error {
	m.skipTo = min(max(sample, 0), m.info.Samples) + m.tag.delay
	// Decoding starts the filters' memory before the target, and reading a reservoir before that.
	heard := m.lastMark(func(mark mp3Mark) bool { return mark.position <= m.skipTo-layer3.Memory })
	mark := m.lastMark(func(mark mp3Mark) bool { return mark.mainData <= heard.mainData-layer3.MaxReservoir })
	m.position, m.pcm, m.silence, m.settled, m.over = mark.position, nil, 0, false, false
	m.codec.Reset()
	return m.frames.in.moveTo(mark.offset)
}

// lastMark is the last that is early enough, or else the first.
func (m *mp3File) lastMark(early func(mp3Mark) bool) mp3Mark {
	return m.marks[max(0, sort.Search(len(m.marks), func(i int) bool { return !early(m.marks[i]) })-1)]
}

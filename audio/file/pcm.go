package file

import (
	"errors"
	"io"
	"slices"

	"finetone/audio"
)

// pcm reads the uncompressed samples of any container.
type pcm struct {
	warnings
	in       *input
	info     audio.Info
	encoding encoding

	first, end int64  // byte positions; end is audio.Unknown for "to the end of the input"
	bytes      []byte // read but not decoded: less than a sample of every channel

	// unsureOfBits is true while it is not known at which end of their four bytes
	// 24-bit samples lie.
	unsureOfBits bool

	lookedBeyond bool // what follows the end has been checked
}

// newPCM reads samples from the input's position, for length bytes or audio.Unknown.
func newPCM(in *input, info audio.Info, e encoding, length int64) (*pcm, error) {
	if err := checkShape(info); err != nil {
		return nil, err
	}
	p := &pcm{in: in, info: info, encoding: e, first: in.position, end: audio.Unknown}
	p.info.Ceiling, p.info.Samples = e.ceiling(), audio.Unknown
	if in.seekable() {
		present := in.size - in.position
		if length > present {
			p.warnCutShort(present, length)
		}
		if length == audio.Unknown || length > present {
			length = present
		}
		p.info.Samples = length / p.stride()
	}
	if length != audio.Unknown {
		p.end = p.first + length/p.stride()*p.stride()
	}
	return p, nil
}

// stride is the bytes of one sample of every channel.
func (p *pcm) stride() int64 { return int64(p.encoding.width * p.info.Channels) }

func (p *pcm) warnCutShort(present, declared int64) {
	if present/p.stride() < declared/p.stride() {
		p.warn("is cut short: it holds %d of the %d samples that its header promises", present/p.stride(), declared/p.stride())
	}
}

func (p *pcm) Info() audio.Info { return p.info }

func (p *pcm) Read(dst []float64) (int, error) {
	if w := p.nextWarning(); w != nil {
		return 0, w
	}
	stride, held := int(p.stride()), len(p.bytes)
	want := len(dst)/p.info.Channels*stride - held
	if p.end != audio.Unknown {
		want = int(min(int64(want), p.end-p.in.position))
	}
	if want <= 0 && !p.lookedBeyond {
		p.lookedBeyond = true
		if holdsAStart(p.in.peek(lookAhead)) {
			p.warn(joinedWarning)
		}
		return p.Read(dst)
	}
	if want <= 0 {
		return 0, io.EOF
	}
	p.bytes = slices.Grow(p.bytes, want)
	got, err := io.ReadAtLeast(p.in, p.bytes[held:held+want], stride-held)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		if p.end != audio.Unknown {
			p.warnCutShort(p.in.position-p.first, p.end-p.first)
		}
		p.end, p.bytes, p.lookedBeyond = p.in.position, p.bytes[:0], true
		return p.Read(dst)
	} else if err != nil {
		return 0, err
	}
	all, n := p.bytes[:held+got], (held+got)/stride
	if p.unsureOfBits {
		p.findBits(all[:n*stride])
	}
	p.encoding.decode(dst[:n*p.info.Channels], all)
	p.bytes = all[:copy(all, all[n*stride:])]
	return n, nil
}

// findBits settles unsureOfBits at the first sound. By the rules the spare byte is
// the lowest and zero, but ALSA's S24_LE, which arecord writes as it is, spares the highest.
func (p *pcm) findBits(samples []byte) {
	lowUsed, highSpare := false, true
	for s := range slices.Chunk(samples, 4) {
		p.unsureOfBits = p.unsureOfBits && [4]byte(s) == [4]byte{}
		lowUsed = lowUsed || s[0] != 0
		highSpare = highSpare && (s[3] == 0 || s[3] == 0xff && s[2] >= 0x80)
	}
	if lowUsed && highSpare {
		p.encoding.lowBits = true
		p.warn("has its 24-bit samples in the low bytes of 32, against the format's rules; read as such")
	}
}

func (p *pcm) SeekTo(sample int64) error {
	p.bytes = p.bytes[:0]
	return p.in.moveTo(p.first + min(max(sample, 0), p.info.Samples)*p.stride())
}

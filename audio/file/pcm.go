package file

import (
	"errors"
	"io"
	"slices"

	"finetone/audio"
)

// pcm reads the uncompressed samples of any container.
type pcm struct {
	pieces
	info     audio.Info
	encoding encoding
	bytes    []byte // read but not decoded: less than a sample of every channel

	// unsureOfBits is true while it is not known at which end of their four bytes
	// 24-bit samples lie.
	unsureOfBits bool
}

// newPCM reads samples from the first piece on, where the input stands. c walks the
// chunks after it, and is nil if there is no container.
func newPCM(in *input, c *chunks, first piece, info audio.Info, e encoding) (*pcm, error) {
	if err := checkShape(info); err != nil {
		return nil, err
	}
	p := &pcm{info: info, encoding: e}
	p.pieces = pieces{in: in, chunks: c, stride: int64(e.width * info.Channels), rate: info.Rate, current: first, length: audio.Unknown}
	p.info.Ceiling, p.info.Samples = e.ceiling(), audio.Unknown
	if in.seekable() {
		if err := p.index(); err != nil {
			return nil, err
		}
		p.info.Samples = p.length / p.stride
	}
	return p, nil
}

func (p *pcm) Info() audio.Info { return p.info }

func (p *pcm) Read(dst []float64) (int, error) {
	if w := p.nextWarning(); w != nil {
		return 0, w
	}
	stride, held := int(p.stride), len(p.bytes)
	want := len(dst)/p.info.Channels*stride - held
	p.bytes = slices.Grow(p.bytes, want)
	got, err := io.ReadAtLeast(&p.pieces, p.bytes[held:held+want], stride-held)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		if w := p.nextWarning(); w != nil {
			return 0, w
		}
		return 0, io.EOF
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
	return p.moveTo(min(max(sample, 0), p.info.Samples) * p.stride)
}

package file

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/tphakala/go-flac"
	flacpcm "github.com/tphakala/go-flac/pcm"

	"finetone/audio"
)

func isFLAC(head []byte) bool { return hasAt(head, 0, "fLaC") }

// flacFile wraps go-flac, and carries on after damage where that gives up.
type flacFile struct {
	warnings
	decoder  *flacpcm.Decoder
	watch    *flacWatch
	seekable bool
	info     audio.Info
	encoding encoding
	bytes    []byte

	position int64
	silence  int64 // samples to give as zeros, in place of damaged ones
	over     bool
}

func openFLAC(in *input) (decoder, error) {
	watch := &flacWatch{Reader: in}
	var stream io.Reader = watch
	if at, ok := in.file.(io.ReaderAt); ok {
		// An ID3v1 tag at the end would pass for a damaged frame, and stop the MD5 being checked.
		end, tag := in.size, make([]byte, 3)
		if _, err := at.ReadAt(tag, max(0, end-id3v1Size)); err == nil && string(tag) == "TAG" {
			end -= id3v1Size
		}
		section := io.NewSectionReader(at, in.position, end-in.position)
		watch.Reader, stream = section, seekingFLACWatch{watch, section}
	}
	f := &flacFile{watch: watch, seekable: in.seekable()}
	err := guarded(func() (err error) {
		f.decoder, err = flacpcm.NewDecoder(stream)
		return err
	})
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		in.position = max(in.position, in.size)
		return nil, headerError(in, err)
	} else if err != nil {
		return nil, &unsupported{what: fmt.Sprintf("FLAC with a faulty header (%v)", err), faulty: true}
	}
	stated := f.decoder.Info()
	watch.stated = stated
	f.encoding = encoding{width: (stated.BitDepth + 7) / 8, bits: stated.BitDepth, lowBits: stated.BitDepth%8 != 0}
	f.info = audio.Info{
		Format: "flac", Rate: float64(stated.SampleRate), Channels: stated.Channels,
		Samples: int64(stated.TotalSamples), Ceiling: f.encoding.ceiling(),
	}
	if stated.TotalSamples == 0 {
		f.info.Samples = audio.Unknown
	}
	return f, checkShape(f.info)
}

// guarded turns a decoding library's panic on bad input into an error.
func guarded(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("undecodable: %v", cause)
		}
	}()
	return call()
}

func (f *flacFile) Info() audio.Info { return f.info }

func (f *flacFile) Read(dst []float64) (n int, err error) {
	for n == 0 && err == nil {
		if w := f.nextWarning(); w != nil {
			return 0, w
		}
		switch n = len(dst) / f.info.Channels; {
		case f.silence > 0:
			n = int(min(int64(n), f.silence))
			f.silence -= int64(n)
			clear(dst[:n*f.info.Channels])
		case f.over:
			return 0, io.EOF
		default:
			n, err = f.decode(dst[:n*f.info.Channels])
		}
	}
	f.position += int64(n)
	return n, err
}

func (f *flacFile) decode(dst []float64) (int, error) {
	f.bytes = slices.Grow(f.bytes[:0], len(dst)*f.encoding.width)[:len(dst)*f.encoding.width]
	var got int
	err := guarded(func() (err error) {
		got, err = f.decoder.Read(f.bytes)
		return err
	})
	if err != nil {
		f.warnOfUnread(err)
		err = f.recover(err)
	}
	if f.watch.changed != nil {
		return 0, fmt.Errorf("changes its format %w midway, so it is no single recording; split it first", f.watch.changed)
	} else if err != nil {
		return 0, err
	}
	n := got / f.encoding.width / f.info.Channels
	f.encoding.decode(dst[:n*f.info.Channels], f.bytes)
	return n, nil
}

// warnOfUnread tells of more than a tag after the audio, if that is why decoding stopped.
// The decoder has read ahead, so the count is a lower bound.
func (f *flacFile) warnOfUnread(cause error) {
	if f.info.Samples == audio.Unknown || f.position < f.info.Samples || errors.Is(cause, io.EOF) {
		return
	}
	if left, _ := io.CopyN(io.Discard, f.watch, muchUnread); left == muchUnread && !f.watch.joined {
		f.warn(unreadWarning, left)
	}
}

// recover decides what a decoding error means. It returns an error only if the rest
// of the file is sound that cannot be read.
func (f *flacFile) recover(cause error) error {
	f.over = true
	total, seconds := f.info.Samples, float64(f.position)/f.info.Rate
	switch {
	case f.watch.joined && f.position >= total:
		f.warn(joinedWarning)
	case errors.Is(cause, io.EOF) && f.position >= total:
	case errors.Is(cause, flac.ErrMD5Mismatch) && f.position >= total:
		f.warn("does not match its own MD5 checksum, so some of its samples are wrong")
	case total != audio.Unknown && f.position >= total: // a tag, after all the audio
	case f.resume():
		f.warnGap(f.silence, "is damaged at %.2f s; silence stands in for %d samples", seconds, f.silence)
	case errors.Is(cause, flac.ErrUnsupported):
		return fmt.Errorf("cannot be decoded from %.2f s on (%w)", seconds, cause)
	case total != audio.Unknown:
		f.warn("is cut short or damaged at %.2f s: %d of the %d samples that its header promises were read", seconds, f.position, total)
	default:
		f.warn("is cut short or damaged at %.2f s (%v)", seconds, cause)
	}
	return nil
}

// resume finds the first sound frame after a damaged one. Asked for a sample that no
// sound frame holds, the decoder lands on the next that there is.
func (f *flacFile) resume() bool {
	const longestBlock = 1 << 16
	for ahead := int64(1); f.seekable && ahead <= longestBlock; ahead *= 256 {
		if landed, err := f.seek(f.position + ahead); err == nil && landed > f.position && landed != f.info.Samples {
			f.silence, f.over = landed-f.position, false
			return true
		}
	}
	return false
}

func (f *flacFile) seek(sample int64) (landed int64, err error) {
	err = guarded(func() (err error) {
		landed, err = f.decoder.SeekToSample(sample)
		return err
	})
	return landed, err
}

func (f *flacFile) SeekTo(sample int64) error {
	if sample = max(sample, 0); sample == f.position { // a real seek would forgo the MD5 check
		return nil
	}
	landed, err := f.seek(sample)
	f.position, f.silence, f.over = min(sample, landed), max(0, landed-sample), false
	if err != nil {
		f.position = sample
		return f.recover(err)
	}
	if f.silence > 0 {
		f.warnGap(f.silence, "is damaged at %.2f s; silence stands in for %d samples", float64(sample)/f.info.Rate, f.silence)
	}
	return nil
}

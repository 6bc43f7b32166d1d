package report

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"

	"finetone/audio"
)

// SaveWAV writes a source's samples between two positions as 32-bit floats, under a name that is
// new: the stem, or that with a number. The file appears whole or not at all. It returns the name.
func SaveWAV(ctx context.Context, stem string, src audio.Source, from, to int64) (name string, err error) {
	draft, err := os.OpenFile(draftBeside(stem), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", plainly(err)
	}
	defer os.Remove(draft.Name()) //nolint:errcheck // if all went well, it has been renamed
	if err := errors.Join(writeWAV(ctx, draft, src, from, to), draft.Close()); err != nil {
		return "", plainly(err)
	}
	// An empty file holds the name for the moment that the renaming takes.
	stem, err = SaveNew(stem, File{Suffix: ".wav"})
	if err != nil {
		return "", err
	}
	name = stem + ".wav"
	if err := os.Rename(draft.Name(), name); err != nil {
		return "", errors.Join(errors.Unwrap(err), os.Remove(name))
	}
	return name, nil
}

// rateSlack is how much, as a share, rounding to whole Hz may change a capture's rate.
const rateSlack = 1e-6

const wavHeaderSize, sampleSize = 58, 4 // bytes

func writeWAV(ctx context.Context, f *os.File, src audio.Source, from, to int64) error {
	info := src.Info()
	switch block := float64(info.Channels * sampleSize); {
	case float64(to-from)*block > math.MaxUint32-wavHeaderSize:
		return errors.New("it would be over the 4 GB that a WAV can hold; mark a shorter stretch")
	case info.IQ:
		return errors.New("I/Q would be misread as sound")
	case info.Rate*block > math.MaxUint32 || info.Rate < 0.5,
		info.Signals != nil && math.Abs(math.Round(info.Rate)/info.Rate-1) > rateSlack:
		return errors.New("a WAV cannot hold its rate")
	}
	seeker, ok := src.(audio.Seeker)
	if !ok {
		return errors.New("the input cannot be read again")
	}
	if _, err := f.Write(make([]byte, wavHeaderSize)); err != nil {
		return err
	}
	if err := seeker.SeekTo(from); err != nil {
		return err
	}
	const atOnce = 1 << 14
	samples, written := make([]float64, atOnce*info.Channels), int64(0)
	var bytes []byte
	for written < to-from && ctx.Err() == nil {
		n, err := src.Read(samples[:min(atOnce, to-from-written)*int64(info.Channels)])
		if errors.Is(err, io.EOF) {
			break
		}
		if _, passing := errors.AsType[*audio.Warning](err); err != nil && !passing {
			return err
		}
		bytes, written = bytes[:0], written+int64(n)
		for _, s := range samples[:n*info.Channels] {
			bytes = binary.LittleEndian.AppendUint32(bytes, math.Float32bits(float32(s)))
		}
		if _, err := f.Write(bytes); err != nil {
			return err
		}
	}
	_, err := f.WriteAt(wavHeader(info, uint32(written)), 0)
	return errors.Join(err, ctx.Err())
}

func wavHeader(info audio.Info, samples uint32) []byte {
	const floats = 3
	le, rate, block := binary.LittleEndian, uint32(math.Round(info.Rate)), uint32(info.Channels*sampleSize)
	b := append(le.AppendUint32([]byte("RIFF"), wavHeaderSize-8+samples*block), "WAVEfmt "...)
	b = le.AppendUint16(le.AppendUint16(le.AppendUint32(b, 18), floats), uint16(info.Channels))
	b = le.AppendUint16(le.AppendUint32(le.AppendUint32(b, rate), rate*block), uint16(block))
	b = le.AppendUint16(le.AppendUint16(b, 8*sampleSize), 0)
	b = le.AppendUint32(le.AppendUint32(append(b, "fact"...), 4), samples)
	return le.AppendUint32(append(b, "data"...), samples*block)
}

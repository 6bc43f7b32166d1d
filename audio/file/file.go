// Package file decodes sound files, which it recognises by their bytes and not by
// their names. WAV, AIFF, FLAC and MP3 are built in; the rest goes through ffmpeg, if
// that is on the PATH. A radio's I/Q is also known by its name; see [audio.Info.Origin].
//
// Errors and warnings do not repeat the file's name: they are phrased to follow it,
// as in "take.wav: is cut short".
package file

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"finetone/audio"
)

// decoder is a source without a name or a file to close. SeekTo is only called when
// the input is seekable.
type decoder interface {
	Info() audio.Info
	Read(dst []float64) (int, error)
	SeekTo(sample int64) error
}

// Open opens a sound file. The source is an [audio.Seeker] unless path is a pipe.
func Open(path string) (audio.Source, error) { return Options{}.Open(path) }

// Decode reads sound from a stream, such as standard input, and calls it name.
// Closing the source does not close r.
func Decode(r io.Reader, name string) (audio.Source, error) { return Options{}.Decode(r, name) }

// OpenRaw is [Open] for samples without a header.
func OpenRaw(path string, raw Raw) (audio.Source, error) { return openPath(path, raw.openAny) }

// DecodeRaw is [Decode] for samples without a header.
func DecodeRaw(r io.Reader, name string, raw Raw) (audio.Source, error) {
	return newSource(newStream(r), name, io.NopCloser(r), raw.openAny)
}

func openPath(path string, open func(*input) (decoder, error)) (audio.Source, error) {
	f, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, pathErr.Err
	} else if err != nil {
		return nil, err
	}
	stat, err := f.Stat()
	if err == nil && stat.IsDir() {
		err = errors.New("is a folder, not a sound file")
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	if stat.Mode().IsRegular() {
		in := newSeekable(f, stat.Size())
		in.path = path
		return newSource(in, path, f, open)
	}
	return newSource(newReplayable(f), path, f, open)
}

func newSource(in *input, name string, closer io.Closer, open func(*input) (decoder, error)) (audio.Source, error) {
	in.name = name
	d, err := open(in)
	if err != nil {
		_ = closer.Close() // it was only read
		return nil, err
	}
	s := source{d, name, closer}
	if in.seekable() {
		return seekableSource{s}, nil
	}
	return s, nil
}

// source hides its decoder's SeekTo, so that a pipe is no audio.Seeker.
type source struct {
	decoder decoder
	name    string
	closer  io.Closer
}

func (s source) Info() audio.Info {
	info := s.decoder.Info()
	info.Name = s.name
	return info
}

func (s source) Read(dst []float64) (int, error) {
	if len(dst) < s.decoder.Info().Channels {
		return 0, io.ErrShortBuffer
	}
	return s.decoder.Read(dst)
}

func (s source) Close() error {
	return errors.Join(closeDecoder(s.decoder), s.closer.Close())
}

type seekableSource struct{ source }

func (s seekableSource) SeekTo(sample int64) error { return s.decoder.SeekTo(sample) }

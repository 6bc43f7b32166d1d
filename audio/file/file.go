// Package file decodes sound files, which it recognises by their bytes and not by
// their names.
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

// formats are the built-in ones, in the order in which they are tried.
var formats = []struct {
	matches func(head []byte) bool
	open    func(in *input) (decoder, error)
}{
	{isWAV, openWAV},
}

// headSize is how many bytes tell a format.
const headSize = 16

// unsupported is the error for sound that has no built-in decoder.
type unsupported struct{ what string }

func (u *unsupported) Error() string { return "is " + u.what + ", which finetone cannot read" }

// Open opens a sound file. The source is an [audio.Seeker] unless path is a pipe.
func Open(path string) (audio.Source, error) {
	return openPath(path, recognise)
}

// Decode reads sound from a stream, such as standard input, and calls it name.
// Closing the source does not close r.
func Decode(r io.Reader, name string) (audio.Source, error) {
	return newSource(newStream(r), name, io.NopCloser(r), recognise)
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
		return newSource(newSeekable(f, stat.Size()), path, f, open)
	}
	return newSource(newStream(f), path, f, open)
}

func newSource(in *input, name string, closer io.Closer, open func(*input) (decoder, error)) (audio.Source, error) {
	d, err := open(in)
	if err != nil {
		return nil, errors.Join(err, closer.Close())
	}
	s := source{d, name, closer}
	if in.seekable() {
		return seekableSource{s}, nil
	}
	return s, nil
}

func recognise(in *input) (decoder, error) {
	head := in.peek(headSize)
	if len(head) == 0 {
		if _, err := in.next(1); !errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, err
		}
		return nil, errors.New("is empty")
	}
	for _, format := range formats {
		if format.matches(head) {
			return format.open(in)
		}
	}
	return nil, errors.New("is not a sound file that finetone knows")
}

// hasAt reports whether one of the texts stands in b at an offset.
func hasAt(b []byte, offset int, texts ...string) bool {
	for _, text := range texts {
		if len(b) >= offset+len(text) && string(b[offset:offset+len(text)]) == text {
			return true
		}
	}
	return false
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

func (s source) Read(dst []float64) (int, error) { return s.decoder.Read(dst) }

func (s source) Close() error { return s.closer.Close() }

type seekableSource struct{ source }

func (s seekableSource) SeekTo(sample int64) error { return s.decoder.SeekTo(sample) }

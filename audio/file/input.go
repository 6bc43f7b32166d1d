package file

import (
	"bufio"
	"errors"
	"io"

	"finetone/audio"
)

// input is the bytes of a file or a pipe, with a look ahead and a known position.
type input struct {
	buffered *bufio.Reader
	file     io.ReadSeeker // nil for a pipe
	size     int64         // in bytes; audio.Unknown for a pipe
	position int64
}

// lookAhead is the most that peek can see.
const lookAhead = 1 << 16

func newStream(r io.Reader) *input {
	return &input{buffered: bufio.NewReaderSize(r, lookAhead), size: audio.Unknown}
}

func newSeekable(file io.ReadSeeker, size int64) *input {
	in := newStream(file)
	in.file, in.size = file, size
	return in
}

func (in *input) seekable() bool { return in.file != nil }

func (in *input) Read(p []byte) (int, error) {
	n, err := in.buffered.Read(p)
	in.position += int64(n)
	return n, err
}

// peek returns the next n bytes without consuming them, or fewer at the end. A
// failure to read shows again at the next Read.
func (in *input) peek(n int) []byte {
	b, _ := in.buffered.Peek(n)
	return b
}

// next consumes n bytes, at most lookAhead, which stay valid until the next call.
func (in *input) next(n int) ([]byte, error) {
	b, err := in.buffered.Peek(n)
	_, _ = in.buffered.Discard(len(b)) // cannot fail: they are buffered
	in.position += int64(len(b))
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return b, err
}

// moveTo goes to a byte position. A pipe goes only forward, and stops at its end.
func (in *input) moveTo(position int64) error {
	ahead := position - in.position
	if in.seekable() && (ahead < 0 || ahead > int64(in.buffered.Buffered())) {
		in.position = min(position, in.size)
		in.buffered.Reset(in.file)
		_, err := in.file.Seek(in.position, io.SeekStart)
		return err
	}
	if ahead < 0 {
		return errors.New("cannot go back in a pipe")
	}
	if _, err := io.CopyN(io.Discard, in, ahead); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

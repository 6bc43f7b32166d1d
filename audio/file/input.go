package file

import (
	"bufio"
	"bytes"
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

	name   string  // as the user knows it
	path   string  // of a file
	replay *replay // of a pipe whose format is not settled
}

// lookAhead is the most that peek can see.
const lookAhead = 1 << 16

func newStream(r io.Reader) *input {
	return &input{buffered: bufio.NewReaderSize(r, lookAhead), size: audio.Unknown}
}

// newReplayable is a stream that can be handed to ffmpeg after its header has been read.
func newReplayable(r io.Reader) *input {
	replay := &replay{source: r, keeping: true}
	in := newStream(replay)
	in.replay = replay
	return in
}

// replay keeps what is read through it, up to maxReplay bytes.
type replay struct {
	source  io.Reader
	kept    []byte
	keeping bool
}

func (r *replay) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)
	if r.keeping = r.keeping && len(r.kept)+n <= maxReplay; r.keeping {
		r.kept = append(r.kept, p[:n]...)
	} else {
		r.kept = nil
	}
	return n, err
}

// fromStart is all of a pipe's bytes again, or nil for a file.
func (in *input) fromStart() (io.Reader, error) {
	switch {
	case in.seekable():
		return nil, nil
	case in.replay == nil || !in.replay.keeping:
		return nil, errors.New("its header is too long for a pipe; save it as a file")
	}
	return io.MultiReader(bytes.NewReader(in.replay.kept), in.replay.source), nil
}

// forgetStart gives up the means to call fromStart.
func (in *input) forgetStart() {
	if in.replay != nil {
		in.replay.keeping = false
	}
}

// headSize is how many bytes tell a format.
const headSize = 16

// head is the first bytes, or the reason why there are none.
func (in *input) head() ([]byte, error) {
	head, err := in.buffered.Peek(headSize)
	switch {
	case len(head) > 0:
		return head, nil
	case errors.Is(err, io.EOF):
		return nil, errors.New("is empty")
	}
	return nil, err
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

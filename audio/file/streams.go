package file

import (
	"fmt"
	"io"

	"finetone/audio"
)

// OpenStream is [Open] for one of a file's audio streams, counted from 1. Stream 0 is the
// first as well, but gives a warning if there are others.
func OpenStream(path string, stream int) (audio.Source, error) {
	return openPath(path, func(in *input) (decoder, error) { return decodeAny(in, stream) })
}

// DecodeStream is [Decode] for one audio stream, counted as by [OpenStream].
func DecodeStream(r io.Reader, name string, stream int) (audio.Source, error) {
	return newSource(newReplayable(r), name, io.NopCloser(r), func(in *input) (decoder, error) { return decodeAny(in, stream) })
}

// StreamError is the error for an audio stream that a file does not have.
type StreamError struct {
	Stream  int // that was asked for
	Streams int // that there are
}

func (e *StreamError) Error() string {
	return fmt.Sprintf("has no audio stream %d; its last is %d", e.Stream, e.Streams)
}

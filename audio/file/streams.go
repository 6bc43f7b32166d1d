package file

import (
	"fmt"
)

// StreamError is the error for an audio stream that a file does not have.
type StreamError struct {
	Stream  int // that was asked for
	Streams int // that there are
}

func (e *StreamError) Error() string {
	return fmt.Sprintf("has no audio stream %d; its last is %d", e.Stream, e.Streams)
}

package cli

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"
)

// spool keeps what has been read of a pipe in a temporary file, so that it can be read again from its start.
type spool struct {
	open func() (io.Reader, error) // called at the first read, since a named pipe may keep it waiting
	kept *os.File

	mutex sync.Mutex // a reader may outlive its pass over the input
	pipe  io.Reader
	size  int64
	err   error // why the pipe gives no more
}

// spoolOf is a spool of the input at path, or nil if that can simply be opened again.
func (a *app) spoolOf(path *string) (*spool, error) {
	if path == nil || *path != stdinName && !isPipe(*path) {
		return nil, nil
	}
	kept, err := os.CreateTemp("", "finetone-")
	if err != nil {
		return nil, fmt.Errorf("%s: --channel all needs a temporary file for a pipe: %w", *path, err)
	}
	_ = os.Remove(kept.Name()) // where an open file can be removed, even a crash leaves none
	return &spool{kept: kept, open: func() (io.Reader, error) {
		if *path == stdinName {
			return a.stdin, nil
		}
		return os.Open(*path)
	}}, nil
}

func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeCharDevice) != 0
}

// reader reads from the start. It cannot seek, as the pipe cannot.
func (s *spool) reader() io.Reader { return &spoolReader{spool: s} }

type spoolReader struct {
	*spool
	offset int64
}

func (r *spoolReader) Read(dst []byte) (n int, err error) {
	if n, _ = r.kept.ReadAt(dst, r.offset); n == 0 {
		n, err = r.fetch(dst, r.offset)
	}
	r.offset += int64(n)
	return n, err
}

// fetch reads on in the pipe, unless another reader has passed the offset meanwhile.
func (s *spool) fetch(dst []byte, offset int64) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if offset < s.size {
		return s.kept.ReadAt(dst[:min(int64(len(dst)), s.size-offset)], offset)
	}
	if s.pipe == nil && s.err == nil {
		s.pipe, s.err = s.open()
	}
	if s.err != nil {
		return 0, s.err
	}
	n, err := s.pipe.Read(dst)
	if _, failure := s.kept.WriteAt(dst[:n], s.size); failure != nil {
		n, err = 0, fmt.Errorf("cannot keep the pipe for its other channels: %w", failure)
	}
	s.size, s.err = s.size+int64(n), err
	return n, err
}

func (s *spool) close() {
	_, _ = s.kept.Close(), os.Remove(s.kept.Name()) // nothing in it is wanted any more
}

package file

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"finetone/audio/file/internal/text"
)

// textHead is the most bytes that text is told by. A pipe is not waited on for them.
const textHead = 512

func isText(in *input) bool {
	head := in.peek(headSize)
	for _, format := range formats {
		if format.matches(head) {
			return false
		}
	}
	if len(head) < headSize && !slices.Contains(head, '\n') {
		return false
	}
	return text.Matches(in.peek(min(textHead, in.buffered.Buffered())))
}

// textOrSound opens a text capture, and leaves all else to recognise.
func textOrSound(in *input, rate float64) (decoder, error) {
	if _, err := in.head(); err != nil {
		return nil, err
	}
	if !isText(in) {
		return recognise(in)
	}
	r, err := openText(in, text.Options{Rate: rate, Name: filepath.Base(in.path)})
	switch {
	case err == nil:
		return r, checkShape(r.Info())
	case err != text.ErrNoTable: //nolint:errorlint // a header past its limit wraps it, and is refused at once
		return nil, err
	case in.seekable():
		return recognise(in)
	}
	return nil, &unsupported{}
}

func openText(in *input, o text.Options) (*text.Reader, error) {
	file, ok := in.file.(io.ReaderAt)
	if !ok {
		return text.Stream(in, o)
	}
	survey, err := surveys.of(file, o)
	if err != nil {
		return nil, err
	}
	return survey.Open(file), nil
}

// surveyCache keeps the surveys of the last few long captures, which the viewer opens many times.
type surveyCache struct {
	mutex   sync.Mutex
	entries []surveyed
}

type surveyed struct {
	stat    os.FileInfo
	options text.Options
	survey  func() (*text.Survey, error)
}

var surveys surveyCache

const (
	mostSurveys = 8
	leastCached = 1 << 20 // bytes; less is surveyed in a moment
)

func (c *surveyCache) of(file io.ReaderAt, o text.Options) (*text.Survey, error) {
	scan := func() (*text.Survey, error) { return text.Scan(file, o) }
	f, ok := file.(*os.File)
	if !ok {
		return scan()
	}
	stat, err := f.Stat()
	if err != nil || stat.Size() < leastCached {
		return scan()
	}
	survey, err := c.entry(surveyed{stat, o, sync.OnceValues(scan)}).survey()
	if _, unreadable := errors.AsType[*os.PathError](err); unreadable { // which may have passed
		return scan()
	}
	return survey, err
}

// entry is the one that there is for the same bytes and options, or else fresh.
func (c *surveyCache) entry(fresh surveyed) surveyed {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, e := range c.entries {
		if os.SameFile(e.stat, fresh.stat) && e.stat.Size() == fresh.stat.Size() && e.stat.ModTime().Equal(fresh.stat.ModTime()) && e.options == fresh.options {
			return e
		}
	}
	c.entries = append(c.entries[max(0, len(c.entries)+1-mostSurveys):], fresh)
	return fresh
}

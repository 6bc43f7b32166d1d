package mic

import (
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"finetone/audio"
)

// chunk is what one poll of the stream gave. An empty one is only a sign of life.
type chunk struct {
	samples  []float32
	gap      *audio.Warning // if samples were lost before these
	earliest arrival        // of the blocks in it, that with least lag
}

// queueLength is how many chunks may wait for the reader: four seconds' worth.
const queueLength = int(4 * time.Second / pollEvery)

// source is the reader's end of an open device.
type source struct {
	owner     *owner
	info      audio.Info
	askedRate float64 // what the stream was opened with; info.Rate is what it reports
	delivery  delivery

	chunks  chan chunk
	err     error // why chunks is closed
	closed  chan struct{}
	trouble atomic.Pointer[error] // why the stream is being restarted, which may hang
	once    sync.Once

	// The owner's.
	device   Device
	timeline *timeline
	gap      *audio.Warning // if samples were lost since the last chunk
	stopped  bool           // it rests

	// The reader's.
	warning *audio.Warning
	unread  []float32
	silence int64 // samples to give before those, in place of lost ones
	resting bool
}

func newSource(o *owner) *source {
	return &source{owner: o, chunks: make(chan chunk, queueLength), closed: make(chan struct{})}
}

func (s *source) Info() audio.Info { return s.info }

// Rest makes the source an [audio.Rester].
func (s *source) Rest() {
	_ = s.owner.rest(s, true) // if the system is stuck, the next Read says so
	for len(s.chunks) > 0 {
		<-s.chunks
	}
	s.unread, s.silence, s.resting = nil, 0, true
}

func (s *source) Read(dst []float64) (int, error) {
	if s.resting {
		s.resting = false
		if err := s.owner.rest(s, false); err != nil {
			return 0, fmt.Errorf("%w: %w", ErrLost, err)
		}
	}
	for len(s.unread) == 0 && s.warning == nil {
		c, err := s.wait()
		if err != nil {
			return 0, err
		}
		s.unread = c.samples
		if c.gap != nil {
			s.warning, s.silence = c.gap, c.gap.Filled
		}
	}
	if w := s.warning; w != nil {
		s.warning = nil
		return 0, w
	}
	if s.silence > 0 {
		n := int(min(s.silence, int64(len(dst)/s.info.Channels)))
		clear(dst[:n*s.info.Channels])
		s.silence -= int64(n)
		return n, nil
	}
	n := min(len(dst), len(s.unread)) / s.info.Channels
	for i, sample := range s.unread[:n*s.info.Channels] {
		dst[i] = float64(sample)
	}
	s.unread = s.unread[n*s.info.Channels:]
	return n, nil
}

// wait counts its patience in slices, so that time spent suspended is not taken for a stall.
func (s *source) wait() (chunk, error) {
	const slices = 10
	for range slices {
		select {
		case c, ok := <-s.chunks:
			if !ok {
				return chunk{}, s.err
			}
			return c, nil
		case <-s.closed:
			return chunk{}, fmt.Errorf("%w: it was closed", ErrLost)
		case <-time.After(s.owner.patience / slices):
		}
	}
	why := errDry
	if trouble := s.trouble.Load(); trouble != nil {
		why = *trouble
	}
	return chunk{}, fmt.Errorf("%w: %w", ErrLost, why)
}

// Close returns at once, and leaves stopping the stream to the owner. It may be
// called while Read waits.
func (s *source) Close() error {
	s.once.Do(func() { close(s.closed) })
	return nil
}

package mic

import (
	"fmt"
	"math"
	"sync"
	"time"

	"finetone/audio"
)

// chunk is what one poll of the stream gave.
type chunk struct {
	samples []float32
	gap     *audio.Warning // if samples were lost before these
}

// A gap is either the device's fault, or comes of looking for devices or resting.
var (
	overflowed = audio.Warning{Text: "lost samples; the frames that span the gap are flagged", Gap: true}
	reopened   = audio.Warning{Gap: true}
)

// queueLength is how many chunks may wait for the reader: four seconds' worth.
const queueLength = int(4 * time.Second / pollEvery)

// source is the reader's end of an open device.
type source struct {
	owner     *owner
	info      audio.Info
	askedRate float64 // what the stream was opened with; info.Rate is what it reports

	chunks chan chunk
	err    error // why chunks is closed
	closed chan struct{}
	once   sync.Once

	// The owner's.
	gap     *audio.Warning // if samples were lost since the last chunk
	stopped bool           // it rests

	// The reader's.
	warning  *audio.Warning
	unread   []float32
	resting  bool
	patience time.Duration
}

func newSource(o *owner) *source {
	return &source{owner: o, chunks: make(chan chunk, queueLength), closed: make(chan struct{}), patience: o.startPatience}
}

func (s *source) describe(d Device, channels int, asked, granted, wished float64) {
	s.askedRate = asked
	s.info = audio.Info{
		Name: d.Name, Format: "device", Rate: granted, Channels: channels,
		Samples: audio.Unknown, Ceiling: 1 - 0x1p-15, Live: true,
	}
	if wished > 0 && math.Abs(granted-wished) >= 1 {
		s.warning = &audio.Warning{Text: fmt.Sprintf("runs at %g Hz, not the %g Hz asked for", granted, wished)}
	}
}

func (s *source) Info() audio.Info { return s.info }

// Rest makes the source an [audio.Rester].
func (s *source) Rest() {
	_ = s.owner.rest(s, true) // if the system is stuck, the next Read says so
	for len(s.chunks) > 0 {
		<-s.chunks
	}
	s.unread, s.resting = nil, true
}

func (s *source) Read(dst []float64) (int, error) {
	if s.resting {
		s.resting, s.patience = false, s.owner.startPatience
		if err := s.owner.rest(s, false); err != nil {
			return 0, fmt.Errorf("%w: %w", ErrLost, err)
		}
	}
	if len(s.unread) == 0 && s.warning == nil {
		c, err := s.wait()
		if err != nil {
			return 0, err
		}
		s.unread = c.samples
		if c.gap != nil {
			s.warning = new(*c.gap)
		}
	}
	if w := s.warning; w != nil {
		s.warning = nil
		return 0, w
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
			s.patience = s.owner.patience
			return c, nil
		case <-s.closed:
			return chunk{}, fmt.Errorf("%w: it was closed", ErrLost)
		case <-time.After(s.patience / slices):
		}
	}
	return chunk{}, fmt.Errorf("%w: it stopped sending samples", ErrLost)
}

// Close returns at once, and leaves stopping the stream to the owner. It may be
// called while Read waits.
func (s *source) Close() error {
	s.once.Do(func() { close(s.closed) })
	return nil
}

//go:build cgo

package mic

import (
	"errors"
	"testing"

	"github.com/gordonklaus/portaudio"
)

// scriptedPort answers one poll as PortAudio would.
type scriptedPort struct {
	portStream
	ready           int // samples per channel
	askErr, readErr error
}

func (p scriptedPort) AvailableToRead() (int, error) { return p.ready, p.askErr }

func (p scriptedPort) Read() error { return p.readErr }

func TestPortAudiosOverflowIsAGapAndItsOtherErrorsAreFailures(t *testing.T) {
	const channels, room = 2, 100
	for name, c := range map[string]struct {
		port     scriptedPort
		values   int
		overflow bool
		err      error
	}{
		"nothing ready":       {},
		"some ready":          {port: scriptedPort{ready: 30}, values: 30 * channels},
		"more than fits":      {port: scriptedPort{ready: 3 * room}, values: room * channels},
		"overflow on asking":  {port: scriptedPort{askErr: portaudio.InputOverflowed}, overflow: true},
		"overflow on reading": {port: scriptedPort{ready: 30, readErr: portaudio.InputOverflowed}, values: 30 * channels, overflow: true},
		"lost on asking":      {port: scriptedPort{askErr: portaudio.DeviceUnavailable}, err: portaudio.DeviceUnavailable},
		"lost on reading":     {port: scriptedPort{ready: 30, readErr: portaudio.TimedOut}, err: portaudio.TimedOut},
	} {
		s := &hostStream{stream: c.port, channels: channels, buffer: make([]float32, room*channels)}
		values, overflow, err := s.read()
		if len(values) != c.values || overflow != c.overflow || !errors.Is(err, c.err) {
			t.Errorf("%s: %d values, overflow %t, error %v; want %d, %t, %v", name, len(values), overflow, err, c.values, c.overflow, c.err)
		}
	}
}

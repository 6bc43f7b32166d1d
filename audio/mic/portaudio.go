//go:build cgo

package mic

import (
	"errors"
	"fmt"
	"time"

	"github.com/gordonklaus/portaudio"
)

// hostSystem is PortAudio.
type hostSystem struct{}

func (hostSystem) scan() ([]Device, error) {
	// PortAudio lists devices only as it starts. The first time there is nothing to end.
	if err := portaudio.Terminate(); err != nil && !errors.Is(err, portaudio.NotInitialized) {
		return nil, fmt.Errorf("PortAudio does not restart: %w", err)
	}
	if unconfigured() {
		return nil, nil
	}
	if err := portaudio.Initialize(); err != nil {
		return nil, fmt.Errorf("PortAudio does not start: %w", err)
	}
	all, err := portaudio.Devices()
	if err != nil {
		return nil, fmt.Errorf("PortAudio lists no devices: %w", err)
	}
	preferred, _ := portaudio.DefaultInputDevice() // there may be none
	var inputs []Device
	for _, d := range all {
		if d.MaxInputChannels > 0 {
			inputs = append(inputs, Device{
				Index: d.Index, Name: d.Name, Host: d.HostApi.Name,
				Channels: d.MaxInputChannels, Rate: d.DefaultSampleRate, Default: d == preferred,
			})
		}
	}
	return inputs, nil
}

// deviceBuffer is how long the device can go unread. A quarter of it arrives at a
// time under ALSA, so more would show as a jerky screen.
const deviceBuffer = 100 * time.Millisecond

func (hostSystem) open(d Device, channels int, rate float64) (stream, error) {
	all, err := portaudio.Devices()
	if err != nil {
		return nil, err
	}
	s := &hostStream{channels: channels, buffer: make([]float32, channels*(int(rate)/4+1))}
	s.stream, err = portaudio.OpenStream(portaudio.StreamParameters{
		Input:      portaudio.StreamDeviceParameters{Device: all[d.Index], Channels: channels, Latency: deviceBuffer},
		SampleRate: rate,
		Flags:      portaudio.DitherOff,
	}, &s.buffer)
	if err != nil {
		return nil, err
	}
	if err := s.stream.Start(); err != nil {
		s.close()
		return nil, err
	}
	s.granted = rate
	if s.stream.Info() != nil && s.stream.Info().SampleRate > 0 {
		s.granted = s.stream.Info().SampleRate
	}
	return s, nil
}

// portStream is what is used of a [portaudio.Stream], which only a device can give.
type portStream interface {
	Start() error
	Info() *portaudio.StreamInfo
	AvailableToRead() (int, error)
	Read() error
	Close() error
}

type hostStream struct {
	stream   portStream
	channels int
	granted  float64
	buffer   []float32 // the stream reads as much as this slice is long
}

func (s *hostStream) rate() float64 { return s.granted }

func (s *hostStream) read() ([]float32, bool, error) {
	ready, err := s.stream.AvailableToRead()
	if err == nil && ready > 0 {
		s.buffer = s.buffer[:min(ready*s.channels, cap(s.buffer))]
		err = s.stream.Read()
	}
	overflow := errors.Is(err, portaudio.InputOverflowed)
	if err != nil && !overflow {
		return nil, false, err
	}
	if ready <= 0 {
		return nil, overflow, nil
	}
	return s.buffer, overflow, nil
}

// close aborts the stream, where Stop would wait on the device. It fails only if the
// device has gone, and then there is nothing left to do.
func (s *hostStream) close() { _ = s.stream.Close() }

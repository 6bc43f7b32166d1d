//go:build cgo

package mic

import (
	"errors"
	"fmt"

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

func (hostSystem) route(d Device) route {
	if d.Host != alsaHost {
		return route{}
	}
	return alsaRoute(d.Name)
}

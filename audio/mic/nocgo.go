//go:build !cgo

package mic

// hostSystem stands for a PortAudio that was not built in.
type hostSystem struct{}

func (hostSystem) scan() ([]Device, error) { return nil, ErrNotBuilt }

func (hostSystem) open(Device, int, float64) (stream, error) { return nil, ErrNotBuilt }

func (hostSystem) route(Device) route { return route{} }

func (hostSystem) newOutput() (playback, error) { return nil, ErrNotBuilt }

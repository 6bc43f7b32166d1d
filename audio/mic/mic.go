// Package mic captures and plays sound through PortAudio. It is the module's only use of cgo;
// built without, its functions return [ErrNotBuilt].
//
// One device can be open at a time: opening another ends the first. Every function
// may be called from any goroutine, and none waits for ever on a stuck device.
package mic

import (
	"errors"

	"finetone/audio"
)

// Errors that callers can tell apart with errors.Is.
var (
	ErrNotBuilt = errors.New("this build has no microphone: install PortAudio's headers (Debian: portaudio19-dev) and build with CGO_ENABLED=1")
	ErrNoDevice = errors.New("no input device was found")
	ErrLost     = errors.New("the device was lost")
)

// Device is an input that PortAudio sees.
type Device struct {
	Index    int // PortAudio's; it changes as devices come and go
	Name     string
	Host     string // the audio system, such as ALSA
	Channels int
	Rate     float64 // its own, in samples per second
	Default  bool
}

// Options says what to open. The zero value is the default input at its own rate.
type Options struct {
	Device  string  // an index, part of a name, or "default"
	Rate    float64 // a rate to ask for; the source's Info has the one granted
	Channel int     // a channel, from 1, to capture if the device has it
}

var shared = newOwner(hostSystem{})

// Devices looks afresh for inputs. An open device goes on, after a gap.
func Devices() ([]Device, error) { return shared.devices() }

// Open starts capturing. If it fails, a device that was open goes on, after a gap. The
// full name of the device last opened means that one, and never another like it.
//
// The source's Read waits for samples. Where some were lost it returns a gap [audio.Warning],
// and then silence for as long. It returns an error that is [ErrLost] when the device fails or
// stalls, and starting it again does not help. The source is an [audio.Rester].
func Open(o Options) (audio.Source, error) {
	s, err := shared.open(o)
	if err != nil {
		return nil, err
	}
	return s, nil
}

// system is the seam between this package and PortAudio. Only the owner's goroutine
// calls it.
type system interface {
	// scan starts the system, or restarts it, which no stream may outlive.
	scan() ([]Device, error)
	open(d Device, channels int, rate float64) (stream, error)
	route(d Device) route
	newOutput() (playback, error)
}

type stream interface {
	rate() float64

	// read gives the blocks that have arrived, without waiting. They are valid until the next call.
	read() ([]block, error)

	close()
}

// block is what a device delivered at one time.
type block struct {
	values   []float32 // interleaved
	arrived  float64   // seconds, by the monotonic clock
	overflow bool      // samples are known to be lost before these
}

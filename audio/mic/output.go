//go:build cgo

package mic

/*
#include <stdlib.h>
#include "queue.h"
*/
import "C"

import (
	"errors"
	"time"
	"unsafe"
)

// hostOutput is a queue, and the PortAudio stream that plays it while there is one.
type hostOutput struct {
	queue  *C.queue
	stream unsafe.Pointer
}

// outputLatency is asked of the host, in seconds: enough for a busy machine.
const outputLatency = 0.06

func (hostSystem) newOutput() (playback, error) {
	q := C.queue_new(queueSize)
	if q == nil {
		return nil, errors.New("there is no memory for its samples")
	}
	return &hostOutput{queue: q}, nil
}

func (o *hostOutput) start(rate float64) (granted, latency float64, err error) {
	device := C.Pa_GetDefaultOutputDevice()
	info := C.Pa_GetDeviceInfo(device)
	if info == nil {
		return 0, 0, errNoOutput
	}
	var stream unsafe.Pointer
	var code C.PaError
	for _, granted = range []float64{rate, float64(info.defaultSampleRate), 48000} {
		//nolint:gocritic // what it finds is in the code that cgo writes
		code = C.queue_play(o.queue, &stream, device, min(info.maxOutputChannels, 2), C.double(granted), outputLatency)
		if code == C.paNoError {
			o.stream = stream
			return granted, float64(C.Pa_GetStreamInfo(stream).outputLatency), nil
		}
	}
	return 0, 0, hostError(code)
}

func (o *hostOutput) stop() {
	if o.stream != nil {
		C.queue_stop(o.queue)
		closeWhenEnded(o.stream)
		o.stream = nil
	}
}

func (o *hostOutput) put(samples []float64) {
	C.queue_put(o.queue, (*C.double)(unsafe.SliceData(samples)), C.ulong(len(samples)))
}

func (o *hostOutput) waiting() (samples, bite int) {
	return int(C.queue_waiting(o.queue)), int(C.queue_bite(o.queue))
}

func (o *hostOutput) free() { C.free(unsafe.Pointer(o.queue)) }

// stopPatience is how long a stream gets to end itself: a few blocks' time.
const stopPatience = 100 * time.Millisecond

// closeWhenEnded lets the callback end a stream if it can, since PortAudio otherwise cancels its
// thread wherever that is, perhaps holding a sound server's lock. It reports whether no callback can come.
func closeWhenEnded(stream unsafe.Pointer) bool {
	for began := time.Now(); C.Pa_IsStreamActive(stream) == 1 && time.Since(began) < stopPatience; {
		time.Sleep(2 * time.Millisecond)
	}
	return C.Pa_CloseStream(stream) == C.paNoError
}

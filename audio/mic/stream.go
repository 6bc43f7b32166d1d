//go:build cgo

package mic

/*
#include "ring.h"

static PaError openInput(PaStream **stream, int device, int channels, double rate, double latency, ring *r) {
	PaStreamParameters input = {device, channels, paFloat32, latency, 0};
	return Pa_OpenStream(stream, &input, 0, rate, paFramesPerBufferUnspecified, paDitherOff, ring_put, r);
}
*/
import "C"

import (
	"errors"
	"unsafe"
)

// A ring holds ringSeconds of sound, so that a server's backlog fits, within these many values.
const (
	ringSeconds                  = 4
	minRingValues, maxRingValues = 1 << 17, 1 << 23
)

// hostStream is a PortAudio callback stream, the only kind that every host has.
type hostStream struct {
	stream  unsafe.Pointer
	ring    *ring
	granted float64
}

func (hostSystem) open(d Device, channels int, rate float64) (stream, error) {
	r, err := newRing(channels, min(max(channels*int(ringSeconds*rate), minRingValues), maxRingValues))
	if err != nil {
		return nil, err
	}
	var opened unsafe.Pointer
	//nolint:gocritic // what it finds is in the code that cgo writes
	code := C.openInput(&opened, C.int(d.Index), C.int(channels), C.double(rate), C.double(latencyFor(d.Host, rate)), r.shared)
	if code != C.paNoError {
		r.free()
		return nil, hostError(code)
	}
	s := &hostStream{stream: opened, ring: r, granted: rate}
	if code := C.Pa_StartStream(opened); code != C.paNoError {
		err := hostError(code)
		s.close()
		return nil, err
	}
	if info := C.Pa_GetStreamInfo(opened); info != nil && info.sampleRate > 0 {
		s.granted = float64(info.sampleRate)
	}
	return s, nil
}

func hostError(code C.PaError) error {
	if host := C.Pa_GetLastHostErrorInfo(); code == C.paUnanticipatedHostError && C.GoString(host.errorText) != "" {
		return errors.New(C.GoString(host.errorText))
	}
	return errors.New(C.GoString(C.Pa_GetErrorText(code)))
}

func (s *hostStream) rate() float64 { return s.granted }

func (s *hostStream) active() bool { return C.Pa_IsStreamActive(s.stream) == 1 }

func (s *hostStream) read() ([]block, error) {
	blocks := s.ring.take()
	if len(blocks) == 0 && !s.active() {
		return nil, errors.New("its stream failed")
	}
	return blocks, nil
}

func (s *hostStream) close() {
	C.ring_stop(s.ring.shared)
	if closeWhenEnded(s.stream) {
		s.ring.free()
	}
}

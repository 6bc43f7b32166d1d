//go:build cgo

package mic

/*
#cgo pkg-config: portaudio-2.0
#include <stdlib.h>
#include "ring.h"
*/
import "C"

import (
	"errors"
	"unsafe"
)

// ring is the reader's end of the bounded queue that a stream's callback fills.
type ring struct {
	shared *C.ring
	heads  []C.ring_block
	values []float32
	blocks []block
}

// newRing holds so many values, over all channels. A block must be at most a quarter of that.
func newRing(channels, values int) (*ring, error) {
	shared := C.ring_new(C.int(channels), C.ulong(values))
	if shared == nil {
		return nil, errors.New("there is no memory for its samples")
	}
	return &ring{shared: shared, heads: make([]C.ring_block, 256), values: make([]float32, values/4)}, nil
}

// put calls the callback as PortAudio does. Tests need it here, since they cannot use cgo.
func (r *ring) put(values []float32, channels int, overflow bool) {
	var flags C.PaStreamCallbackFlags
	if overflow {
		flags = C.paInputOverflow
	}
	C.ring_put(unsafe.Pointer(&values[0]), nil, C.ulong(len(values)/channels), nil, flags, unsafe.Pointer(r.shared))
}

// take gives the oldest blocks, which are valid until the next call.
func (r *ring) take() []block {
	count := C.ring_take(r.shared, &r.heads[0], C.int(len(r.heads)), (*C.float)(&r.values[0]), C.ulong(len(r.values)))
	values := r.values
	r.blocks = r.blocks[:0]
	for _, head := range r.heads[:count] {
		r.blocks = append(r.blocks, block{values: values[:head.values], arrived: float64(head.arrived), overflow: head.overflow != 0})
		values = values[head.values:]
	}
	return r.blocks
}

func (r *ring) free() { C.free(unsafe.Pointer(r.shared)) }

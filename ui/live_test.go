package ui

import (
	"errors"
	"math"
	"sync/atomic"
	"testing"
	"time"

	"finetone/audio"
	"finetone/dsp"
)

// device is a live source that gives what the test sends it.
type device struct {
	reads    chan relayed
	position int
}

func newDevice() *device { return &device{reads: make(chan relayed, 1000)} }

func (d *device) Info() audio.Info {
	return audio.Info{Name: "USB", Format: "device", Rate: 8000, Channels: 1, Samples: audio.Unknown, Ceiling: 1 - 0x1p-15, Live: true}
}

func (d *device) Close() error {
	close(d.reads)
	return nil
}

func (d *device) Read(dst []float64) (int, error) {
	read, ok := <-d.reads
	if !ok {
		return 0, errors.New("closed")
	}
	return copy(dst, read.samples), read.err
}

// deliver sends so many samples of a signal, and steps the worker as they reach it.
func (r *rig) deliver(d *device, samples int, signal func(float64) float64) {
	for range samples / 256 {
		chunk := make([]float64, 256)
		for i := range chunk {
			chunk[i] = signal(float64(d.position+i) / 8000)
		}
		d.position += len(chunk)
		end := r.worker.feed.tape.End() + 256
		d.reads <- relayed{samples: chunk}
		r.until(func() bool { return r.worker.feed.tape.End() >= end })
	}
}

func (r *rig) until(holds func() bool) {
	r.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); r.wait(0.01) {
		if time.Sleep(time.Millisecond); time.Now().After(deadline) {
			r.t.Fatalf("waited in vain:\n%s", r.View())
		}
	}
}

func TestLostSamplesAreFlaggedAndEnterNothing(t *testing.T) {
	t.Parallel()
	for _, view := range []View{Tuner, Track} {
		d := newDevice()
		c := configFor(d)
		c.View = view
		r := newRig(t, c, 100, 30)
		r.hit("v", "p")
		r.deliver(d, 2048, sine(440, 0.5))
		d.position += 1234
		d.reads <- relayed{err: &audio.Warning{Text: "lost samples", Gap: true}}
		r.deliver(d, 512, sine(440, 0.5))
		if r.shows(`lost samples`); r.now.flags != audio.Gap {
			t.Errorf("flags %v", r.now.flags.Names())
		}
		r.deliver(d, 2048, sine(440, 0.5))
		if far := r.now.power[200] + r.now.held[200]; r.now.flags != 0 || far > 1e-12 {
			t.Errorf("the jump is in the average or the hold: %g", far)
		}
		if path := r.path(); view == Track && (path.Count < 8 || path.High-path.Low > 1e-4) {
			t.Errorf("the track has %d points from %g to %g Hz", path.Count, path.Low, path.High)
		}
		for _, h := range r.tuner.history {
			if math.Abs(h.freq-440) > 0.01 {
				t.Errorf("the tuner read %g Hz", h.freq)
			}
		}
	}
}

func TestALostDeviceLosesItsNumbersAndComesBack(t *testing.T) {
	t.Parallel()
	for _, view := range Views() {
		d, back := newDevice(), (*device)(nil)
		c := configFor(d)
		c.View, c.OpenDevice = view, func(string) (audio.Source, error) {
			if back == nil {
				return nil, errors.New("not yet")
			}
			return back, nil
		}
		r := newRig(t, c, 100, 30)
		r.deliver(d, 1280, sine(441.37, 0.5))
		r.shows(`441\.3`)
		d.reads <- relayed{err: errors.New("the device was lost")}
		r.until(func() bool { return r.now.state == lost })
		r.play(3)
		r.shows(`device was lost`)
		r.lacks(`441\.3`)
		back = newDevice()
		r.play(1.1)
		r.deliver(back, 1280, sine(600.5, 0.5))
		r.shows(`600\.[45]`, `USB is back`)
	}
}

// sleeper is a device that can rest.
type sleeper struct {
	*device
	rests atomic.Int32
}

func (s *sleeper) Rest() { s.rests.Add(1) }

func TestAPauseRestsTheDeviceAndTheFrameStays(t *testing.T) {
	t.Parallel()
	d := &sleeper{device: newDevice()}
	r := newRig(t, configFor(d), 100, 30)
	r.deliver(d.device, 1280, sine(441.37, 0.5))
	r.hit(" ")
	r.until(func() bool {
		d.reads <- relayed{} // ends a read that is under way
		return d.rests.Load() == 1
	})
	r.hit("w")
	r.shows(`441\.3`, `Blackman`)
	r.hit(" ")
	r.deliver(d.device, 1280, sine(600.5, 0.5))
	r.shows(`600\.[45]`)
}

func TestZerosAndClippingNameTheirLikelyCause(t *testing.T) {
	t.Parallel()
	d := newDevice()
	r := newRig(t, configFor(d), 100, 30)
	r.deliver(d, 1024, sine(0, 0))
	r.shows(`silent`, `muted, or this terminal lacks microphone permission`)
	r.deliver(d, 1280, func(s float64) float64 { return min(max(sine(200, 2)(s), -1), 1) })
	r.shows(`CLIP`, `lower the gain`)
}

func TestTheLargestFrameShowsThatItIsFilling(t *testing.T) {
	t.Parallel()
	d := newDevice()
	r := newRig(t, configFor(d), 100, 30)
	r.hit("nnnnnnnnnnnnnn")
	r.deliver(d, 512, sine(440, 0.5))
	if r.shows(`4194304 samples`, `filling the frame: 0 % of 524 s`, `largest frame`); r.size() != dsp.MaxSize {
		t.Errorf("size %d", r.size())
	}
}

func TestNothingIsSentWhilePausedOrAtTheEnd(t *testing.T) {
	for _, key := range []string{" ", "end"} {
		r := fileRig(t, 30, sine(440, 0.5))
		r.hit(key)
		before := r.now
		if r.play(1); r.now != before || !r.worker.idle() {
			t.Errorf("after %q the worker goes on", key)
		}
	}
}

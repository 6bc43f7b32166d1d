package ui

import (
	"errors"
	"math"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/engine"
)

// device is a live source that gives what the test sends it.
type device struct {
	reads    chan delivery
	position int
}

type delivery struct {
	samples []float64
	err     error
}

func newDevice() *device { return &device{reads: make(chan delivery, 1000)} }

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

// deliver sends so many samples of a signal, and steps the engine as they reach it.
func (r *rig) deliver(d *device, samples int, signal func(float64) float64) {
	for range samples / 256 {
		chunk := make([]float64, 256)
		for i := range chunk {
			chunk[i] = signal(float64(d.position+i) / 8000)
		}
		d.position += len(chunk)
		before := r.ctx.Now()
		d.reads <- delivery{samples: chunk}
		r.until(func() bool { return r.ctx.Now().Time != before.Time || r.ctx.Now().Filled != before.Filled })
	}
}

func (r *rig) until(holds func() bool) {
	r.t.Helper()
	r.within(0.01, holds)
}

// within steps the engine, so many seconds at a time, until something holds.
func (r *rig) within(step float64, holds func() bool) {
	r.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); r.wait(step) {
		time.Sleep(time.Millisecond)
		if time.Now().After(deadline) {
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
		d.reads <- delivery{err: &audio.Warning{Text: "lost samples", Gap: true}}
		for range 2 {
			r.deliver(d, 256, sine(440, 0.5))
			if heard := r.ctx.Now().Measurement().Pitch; heard.Sounds() && math.Abs(heard.Freq-440) > 0.01 {
				t.Errorf("the tuner read %g Hz", heard.Freq)
			}
		}
		r.shows(`lost samples`)
		if r.ctx.Now().Measurement().Flags != audio.Gap {
			t.Errorf("flags %v", r.ctx.Now().Measurement().Flags.Names())
		}
		r.deliver(d, 2048, sine(440, 0.5))
		if far := r.ctx.Now().Measurement().Power[200] + r.ctx.Now().Measurement().Held[200]; r.ctx.Now().Measurement().Flags != 0 || far > 1e-12 {
			t.Errorf("the jump is in the average or the hold: %g", far)
		}
		if view == Track {
			if freqs := column(t, r.capture().CSV, "freq"); len(freqs) < 8 || slices.Max(freqs)-slices.Min(freqs) > 1e-4 {
				t.Errorf("the track has %v Hz", freqs)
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
		d.reads <- delivery{err: errors.New("the device was lost")}
		r.until(func() bool { return r.ctx.Now().State == engine.Lost })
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
		d.reads <- delivery{} // ends a read that is under way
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
	r.shows(`4194304 samples`, `filling the frame: 0 % of 524 s`, `largest frame`)
	if r.size() != dsp.MaxSize {
		t.Errorf("size %d", r.size())
	}
}

func TestNothingIsSentWhilePausedOrAtTheEnd(t *testing.T) {
	for _, key := range []string{" ", "end"} {
		r := fileRig(t, 30, sine(440, 0.5))
		r.hit(key)
		r.within(0, func() bool { s := r.ctx.Now(); return s.Complete() && s.Outline != nil && s.Outline.Done == 1 })
		before := r.ctx.Now()
		r.play(1)
		if r.ctx.Now() != before || !r.engine.Idle() {
			t.Errorf("after %q the engine goes on", key)
		}
	}
}

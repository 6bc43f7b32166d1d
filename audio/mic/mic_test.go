package mic

import (
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"finetone/audio"
	"finetone/dsp"
)

// fakeSystem is devices that give 440 Hz on their last channel.
type fakeSystem struct {
	mu      sync.Mutex
	devices []Device
	takes   []float64 // the only rates that open, if any are given
	grants  float64   // the rate that a stream then has, if not the one asked for

	overflow, stalled bool
	dry               bool // until a stream is opened
	failure           error
	stuck             chan struct{} // if set, closing a stream waits for it
	streams           int           // that are open
}

func (f *fakeSystem) change(do func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	do()
}

func (f *fakeSystem) newOutput() (playback, error) { return nil, errNoOutput }

func (f *fakeSystem) scan() ([]Device, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.streams != 0 {
		panic("a stream outlived a restart")
	}
	return slices.Clone(f.devices), nil
}

func (f *fakeSystem) open(_ Device, channels int, rate float64) (stream, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.takes != nil && !slices.Contains(f.takes, rate) {
		return nil, errors.New("invalid sample rate")
	}
	f.streams++
	f.dry = false
	if f.grants != 0 {
		rate = f.grants
	}
	return &fakeStream{fakeSystem: f, channels: channels, granted: rate}, nil
}

func (*fakeSystem) route(Device) route { return route{} }

type fakeStream struct {
	*fakeSystem
	channels, position int
	granted            float64
}

func (s *fakeStream) rate() float64 { return s.granted }

func (s *fakeStream) read() ([]block, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stalled || s.dry || s.failure != nil {
		return nil, s.failure
	}
	overflow := s.overflow
	s.overflow = false
	if overflow {
		s.position += 777
	}
	samples := make([]float32, 2048*s.channels)
	for i := s.channels - 1; i < len(samples); i += s.channels {
		samples[i] = float32(0.5 * math.Sin(2*math.Pi*440*float64(s.position)/s.granted))
		s.position++
	}
	return []block{{samples, float64(s.position) / s.granted, overflow}}, nil
}

func (s *fakeStream) close() {
	var stuck chan struct{}
	s.change(func() { stuck = s.stuck })
	if stuck != nil {
		<-stuck
	}
	s.change(func() { s.streams-- })
}

var usb = Device{Index: 3, Name: "USB Audio (hw:1,0)", Host: "ALSA", Channels: 2, Rate: 48000, Default: true}

func openFake(t *testing.T, f *fakeSystem, options Options) (*owner, audio.Source) {
	t.Helper()
	if f.devices == nil {
		f.devices = []Device{usb}
	}
	o := newOwner(f)
	src, err := o.open(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = src.Close() })
	return o, src
}

// listener measures a source's frames.
type listener struct {
	t        *testing.T
	framer   *audio.Framer
	analyzer *dsp.Analyzer
	warnings []string
}

func listen(t *testing.T, src audio.Source, channel audio.Channel) *listener {
	t.Helper()
	s := dsp.DefaultSettings(src.Info().Rate)
	s.Size = 2048
	tape, err1 := audio.NewTape(src, channel)
	analyzer, err2 := dsp.NewAnalyzer(s)
	if err := errors.Join(err1, err2); err != nil {
		t.Fatal(err)
	}
	l := &listener{t: t, framer: audio.NewFramer(tape, s.Size, 512, 0), analyzer: analyzer}
	tape.Warn = func(w audio.Warning) { l.warnings = append(l.warnings, w.Text) }
	return l
}

// hear reads batches, and counts the frames with a gap. All others must read 440 Hz.
func (l *listener) hear(batches int) (gaps int, err error) {
	l.t.Helper()
	var b audio.Batch
	var r dsp.Reading
	for range batches {
		if err := l.framer.Next(&b); err != nil {
			return gaps, err
		}
		for _, frame := range b.Frames {
			l.analyzer.Analyze(&r, frame.Samples)
			if frame.Flags == audio.Gap {
				gaps++
			} else if len(r.Peaks) == 0 || math.Abs(r.Peaks[0].Freq-440) > 0.01 {
				l.t.Fatalf("an unflagged frame reads %+v", r.Peaks)
			}
		}
	}
	return gaps, nil
}

func TestADeviceOpensAtARateThatItTakes(t *testing.T) {
	for want, f := range map[float64]*fakeSystem{16000: {takes: []float64{16000}}, 44100: {takes: []float64{44100}}, 47999.5: {grants: 47999.5}} {
		_, src := openFake(t, f, Options{Rate: 96000})
		l := listen(t, src, audio.Auto)
		if _, err := l.hear(3); err != nil || src.Info().Rate != want || len(l.warnings) != 1 || !strings.Contains(l.warnings[0], "not the 96000") {
			t.Errorf("rate %g, want %g: %v, %q", src.Info().Rate, want, err, l.warnings)
		}
	}
}

func TestAnyChannelOfAnInterface(t *testing.T) {
	for _, d := range []Device{{Name: "Desk (hw:2,0)", Host: "ALSA", Channels: 34, Rate: 48000}, {Name: "pulse", Host: "ALSA", Channels: 128, Rate: 48000}} {
		_, src := openFake(t, &fakeSystem{devices: []Device{d}}, Options{Channel: 34})
		if _, err := listen(t, src, 34).hear(2); err != nil {
			t.Error(err)
		}
	}
}

func TestAnOverflowOrADryStreamIsAFilledGapAndCaptureGoesOn(t *testing.T) {
	for name, interrupt := range map[string]func(*fakeSystem){
		"overflow": func(f *fakeSystem) { f.overflow = true },
		"dry":      func(f *fakeSystem) { f.dry = true },
	} {
		f := &fakeSystem{}
		_, src := openFake(t, f, Options{})
		l := listen(t, src, audio.Auto)
		_, _ = l.hear(2)
		f.change(func() { interrupt(f) })
		gaps, err := l.hear(20)
		if more, _ := l.hear(2); err != nil || gaps <= 3 || more != 0 || !slices.Equal(l.warnings, []string{lostCounted}) {
			t.Errorf("%s: %d frames were flagged and then %d, with %q: %v", name, gaps, more, l.warnings, err)
		}
	}
}

func TestARescanIsAGapAndCaptureGoesOn(t *testing.T) {
	f := &fakeSystem{}
	o, src := openFake(t, f, Options{})
	l := listen(t, src, audio.Auto)
	for _, interrupt := range []func(){
		func() { _, _ = o.devices() },
		func() { _, _ = o.open(Options{Device: "none such"}) },
	} {
		_, _ = l.hear(2)
		interrupt()
		gaps := 0
		for range 2 * queueLength {
			more, err := l.hear(1)
			if gaps += more; err != nil || gaps > 0 && more == 0 {
				break
			}
		}
		if gaps != 3 {
			t.Errorf("%d frames were flagged, want the 3 that span the gap", gaps)
		}
	}
}

func TestARestingDeviceIsLetGoUntilTheNextRead(t *testing.T) {
	f := &fakeSystem{}
	o, src := openFake(t, f, Options{})
	l := listen(t, src, audio.Auto)
	_, _ = l.hear(2)
	src.(audio.Rester).Rest()
	if _, err := o.devices(); err != nil || f.streams != 0 {
		t.Errorf("%d streams are open: %v", f.streams, err)
	}
	if gaps, err := l.hear(4); err != nil || gaps != 3 || !slices.Equal(l.warnings, []string{""}) {
		t.Errorf("%d frames were flagged, with %q: %v", gaps, l.warnings, err)
	}

	src.(audio.Rester).Rest()
	f.change(func() { f.devices = nil })
	if _, err := l.hear(4); !errors.Is(err, ErrLost) {
		t.Errorf("unplugged while resting: %v", err)
	}
}

func TestALostDeviceSaysSo(t *testing.T) {
	for want, lose := range map[string]func(*fakeSystem){
		"stopped sending": func(f *fakeSystem) { f.stalled = true },
		"unplugged":       func(f *fakeSystem) { f.failure = errors.New("unplugged") },
	} {
		f := &fakeSystem{stuck: make(chan struct{})} // and stopping it hangs
		o, src := openFake(t, f, Options{})
		l := listen(t, src, audio.Auto)
		_, _ = l.hear(1)
		f.change(func() { lose(f) })
		if _, err := l.hear(1000); !errors.Is(err, ErrLost) || !strings.Contains(err.Error(), want) || src.Close() != nil {
			t.Errorf("got %v, want %q", err, want)
		}
		o.jobPatience = 50 * time.Millisecond
		if _, err := o.open(Options{}); !errors.Is(err, errStuck) {
			t.Errorf("while it hangs, opening gave %v", err)
		}

		// It comes back as another card.
		f.change(func() { f.stalled, f.failure, f.devices[0].Name = false, nil, "USB Audio (hw:2,0)" })
		close(f.stuck)
		o.jobPatience = time.Minute
		again, err := o.open(Options{Device: usb.Name})
		if err == nil {
			_, err = listen(t, again, audio.Auto).hear(2)
			err = errors.Join(err, again.Close())
		}
		if err != nil {
			t.Error(err)
		}
	}
}

func TestNoOtherDeviceStandsInForALostOne(t *testing.T) {
	for _, names := range [][2]string{{"USB Audio (hw:1,0)", "USB Audio (hw:2,0)"}, {"Microphone", "External Microphone"}} {
		f := &fakeSystem{devices: []Device{{Name: names[0], Channels: 1, Rate: 48000}, {Index: 1, Name: names[1], Channels: 1, Rate: 48000}}}
		o, src := openFake(t, f, Options{Device: names[0]})
		src.(audio.Rester).Rest()
		f.change(func() { f.devices = f.devices[1:] })
		if _, err := listen(t, src, audio.Auto).hear(1); !errors.Is(err, ErrLost) {
			t.Errorf("%s went on as %s: %v", names[0], names[1], err)
		}
		if again, err := o.open(Options{Device: names[0]}); err == nil {
			t.Errorf("%s came back as %s", names[0], again.Info().Name)
		}
	}
}

func TestADevicePluggedInLaterAndQuickSwitches(t *testing.T) {
	f := &fakeSystem{}
	o := newOwner(f)
	if _, err := o.open(Options{}); !errors.Is(err, ErrNoDevice) {
		t.Errorf("with none: %v", err)
	}
	f.change(func() { f.devices = []Device{usb, {Index: 4, Name: "Headset", Channels: 1, Rate: 16000}} })
	var src audio.Source
	for i := range 200 {
		var err error
		if src, err = o.open(Options{Device: []string{"usb", "head"}[i%2]}); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := listen(t, src, audio.Auto).hear(2); err != nil || src.Info().Name != "Headset" || src.Close() != nil {
		t.Errorf("%+v: %v", src.Info(), err)
	}
}

func TestChoosingByIndexOrPartOfAName(t *testing.T) {
	devices := []Device{{Index: 0, Name: "HDA Intel (hw:0,1)"}, usb, {Index: 5, Name: "USB Audio 2496 (hw:2,0)"}, {Index: 7, Name: "pulse"}, {Index: 8, Name: "pulse"}}
	for query, want := range map[string]int{"": 3, "Default": 3, "5": 5, "intel": 0, "2496": 5, "usb audio (hw:1,0)": 3, "pulse": 7, "8": 8} {
		if got, err := choose(devices, query); err != nil || got.Index != want {
			t.Errorf("%q chose %+v, %v; want %d", query, got, err, want)
		}
	}
	for query, want := range map[string]string{"usb": `any of 3 "USB Audio (hw:1,0)", 5 "USB`, "zoom": `0 "HDA Intel`, "1": "no input matches"} {
		if _, err := choose(devices, query); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", query, err, want)
		}
	}
}

func TestNoSoundFromBeforeARestComesAfterIt(t *testing.T) {
	_, src := openFake(t, &fakeSystem{}, Options{})
	dst := make([]float64, 10*src.Info().Channels) // less than a poll gives, so some stay unread
	if _, err := src.Read(dst); err != nil {
		t.Fatal(err)
	}
	src.(audio.Rester).Rest()
	n, err := src.Read(dst)
	if w, ok := errors.AsType[*audio.Warning](err); !ok || !w.Gap {
		t.Errorf("%d samples and %v, want a gap first", n, err)
	}
}

func TestADeviceThatComesBackAtAnotherRateIsLost(t *testing.T) {
	f := &fakeSystem{}
	_, src := openFake(t, f, Options{})
	src.(audio.Rester).Rest()
	f.change(func() { f.grants = 44100 })
	if _, err := src.Read(make([]float64, 64)); !errors.Is(err, ErrLost) {
		t.Errorf("48000 Hz went on as 44100: %v", err)
	}
}

package ui

import (
	"errors"
	"io"
	"math"
	"regexp"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/report"
	"finetone/ui/internal/view"
)

// tester is what testing.T and rapid.T have in common.
type tester interface {
	Helper()
	Fatal(...any)
	Fatalf(string, ...any)
	Cleanup(func())
}

// rig is a model and its engine in one goroutine, on a clock of its own.
type rig struct {
	*model
	t     tester
	clock time.Time
}

func configFor(src audio.Source) Config {
	settings := dsp.DefaultSettings(0)
	settings.Size = 0
	return Config{
		Open: func() (Input, error) { return Input{Source: src}, nil }, Settings: settings, Notation: notation.Default(),
		Devices:    func() ([]report.Device, error) { return nil, nil },
		OpenDevice: func(string) (audio.Source, error) { return nil, errors.New("no device") },
	}
}

// generated is tones of the given frequencies, each 10 dB under the one before.
func generated(freqs ...float64) *audio.Generator {
	signal := audio.Signal{Noise: 1e-5}
	for i, freq := range freqs {
		signal.Tones = append(signal.Tones, audio.Tone{Freq: freq, Amp: 0.5 * math.Pow(10, -float64(i)/2)})
	}
	return audio.NewGenerator("signal", signal, 48000)
}

// recording is a seekable source made from formulas of the time in seconds.
type recording struct {
	info     audio.Info
	channels []func(float64) float64
	length   int64 // may be less than info says
	position int64
}

func record(seconds float64, channels ...func(float64) float64) *recording {
	length := int64(seconds * 8000)
	return &recording{audio.Info{Name: "take.wav", Format: "wav", Rate: 8000, Channels: len(channels), Samples: length}, channels, length, 0}
}

func sine(freq, amp float64) func(float64) float64 {
	return func(s float64) float64 { return amp * math.Sin(2*math.Pi*freq*s) }
}

func (r *recording) Info() audio.Info { return r.info }
func (r *recording) Close() error     { return nil }

func (r *recording) SeekTo(sample int64) error {
	r.position = sample
	return nil
}

func (r *recording) Read(dst []float64) (int, error) {
	n := int(min(int64(len(dst)/len(r.channels)), r.length-r.position))
	if n <= 0 {
		return 0, io.EOF
	}
	for i := range n * len(r.channels) {
		dst[i] = r.channels[i%len(r.channels)](float64(r.position+int64(i/len(r.channels))) / r.info.Rate)
	}
	r.position += int64(n)
	return n, nil
}

func newRig(t tester, c Config, width, height int) *rig {
	t.Helper()
	e := engine.New(c.engineConfig())
	if err := e.Open(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(e.Close)
	r := &rig{model: newModel(c, e, appearance{profile: termenv.Ascii, ascii: c.ASCII}), t: t, clock: time.Now()}
	r.Update(tea.WindowSizeMsg{Width: width, Height: height})
	r.wait(0)
	return r
}

// wait lets the engine take one step, so many seconds later.
func (r *rig) wait(seconds float64) {
	r.clock = r.clock.Add(time.Duration(seconds * float64(time.Second)))
	r.engine.Step(r.clock)
	select {
	case s := <-r.engine.Snapshots():
		r.Update(s)
	default:
	}
}

// play is wait at the viewer's own frame rate.
func (r *rig) play(seconds float64) {
	for range int(seconds * engine.FramesPerSecond) {
		r.wait(1.0 / engine.FramesPerSecond)
	}
}

// allKeys is every binding of the viewer.
func allKeys() []view.Binding { return newModel(configFor(nil), nil, appearance{}).keys[Spectrum] }

// keyNamed is the key that Bubble Tea calls name.
func keyNamed(name string) tea.KeyMsg {
	for kind := tea.KeyF20; kind <= tea.KeyBackspace; kind++ {
		if k := (tea.KeyMsg{Type: kind}); kind != tea.KeyRunes && k.String() == name {
			return k
		}
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name)}
}

func (r *rig) hit(keys ...string) {
	for _, name := range keys {
		r.Update(keyNamed(name))
		r.wait(0)
	}
}

func (r *rig) lines() []string { return strings.Split(r.View(), "\n") }

func (r *rig) shows(patterns ...string) {
	r.t.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(r.View()) {
			r.t.Fatalf("no %s in\n%s", pattern, r.View())
		}
	}
}

func (r *rig) lacks(pattern string) {
	r.t.Helper()
	if regexp.MustCompile(pattern).MatchString(r.View()) {
		r.t.Fatalf("%s is in\n%s", pattern, r.View())
	}
}

// slowSink is an output that takes as long as a real one.
type slowSink struct{}

func (slowSink) Rate() float64  { return 8000 }
func (slowSink) Delay() float64 { return 0 }
func (slowSink) Close() error   { return nil }

func (slowSink) Write(samples []float64) error {
	time.Sleep(time.Duration(len(samples)) * time.Second / 8000)
	return nil
}

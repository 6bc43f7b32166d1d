// Package ui is the viewer: the root Bubble Tea model, with the header, the footer, the
// overlays and the keys that every view shares. Update and View do no I/O and no transform,
// which are the engine's.
package ui

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/report"
)

// Input is a source to show.
type Input struct {
	Source audio.Source // the viewer closes it
	Truth  []audio.Tone // the tones of a generated Source
	Banner string       // why the Source is not the one that the user expected
}

// Notation is how notes are named: the tuning, the transposition and the instrument.
type Notation = notation.Notation

// Instrument is a set of open strings.
type Instrument = notation.Instrument

// Device is an input that can be captured from.
type Device = report.Device

// Config is what the viewer starts with.
type Config struct {
	// Open is called once, in the background, since a device or a pipe may keep it waiting.
	Open func() (Input, error)

	Channel         audio.Channel
	Start, Duration float64 // seconds; a Duration of 0 is all

	// With I/Q, frequencies are true ones, and sizes count complex samples. The default Threshold
	// is none for a capture that has no full scale.
	Settings  dsp.Settings // the Rate is the source's, and a Size of 0 the default
	Hop       int          // samples; 0 is a quarter of the size
	Notation  Notation
	Reference float64 // Hz; a nominal frequency to show the offset from, or 0

	// Files are those that keys go through, of which Open gives the first that can be read. With a Folder, the picker
	// is open on it at the start. With Rest, a file opens paused on its strongest sound.
	Files  []string
	Folder string
	Rest   bool

	Range float64 // how many decibels a picture spans; 0 fits the sound

	View       View
	ASCII      bool // draw with ASCII alone
	Background Background
	Graphics   Graphics

	// OpenFile opens a file that the user picks, and the first one again for its overview.
	OpenFile   func(path string) (audio.Source, error)
	OpenDevice func(name string) (audio.Source, error)
	Devices    func() ([]Device, error)

	// OpenOutput opens what plays sound, at a rate if it can. Without it nothing can be heard.
	OpenOutput func(rate float64) (audio.Sink, error)
	Hear       bool // start with the sound on

	// OnLoad, if set, is told from the background whether the work is light, as live input
	// at a usual size is. A program may suit Go's runtime to that; the viewer leaves it alone.
	OnLoad func(light bool)
}

func (c Config) engineConfig() engine.Config {
	return engine.Config{
		Open: func() (engine.Input, error) {
			in, err := c.Open()
			return engine.Input(in), err
		},
		Controls: engine.Controls{Settings: c.Settings, Channel: c.Channel, Needs: kinds[c.View].Needs},
		Guide:    c.Notation.Guide(),
		Start:    c.Start, Duration: c.Duration, Hop: c.Hop, Reference: c.Reference,
		OpenFile: c.OpenFile, OpenDevice: c.OpenDevice, OpenOutput: c.OpenOutput, Hear: c.Hear, OnLoad: c.OnLoad,
	}
}

// briefly is how long starting and quitting wait for the engine, which a device or a
// pipe may hold up for ever.
const briefly = 300 * time.Millisecond

// Run shows the viewer on a terminal until the user quits.
func Run(c Config, terminal *os.File) error {
	keys, ask, err := openKeyboard()
	if err != nil {
		return err
	}
	e, stop := startEngine(c)
	defer stop()
	select { // an error that comes at once need not flash the screen
	case <-e.Done():
		return e.Failure()
	case <-e.Opened():
	case <-time.After(briefly):
	}

	m := newModel(c, e, detectAppearance(terminal, c))
	if ask && c.Background == AskTerminal && m.appearance.profile != termenv.Ascii {
		keys.sieve.Awaited = true
		m.askBackground = func() tea.Msg {
			_, _ = terminal.WriteString(backgroundQuery) // without an answer it stays dark
			return nil
		}
	}
	var output io.Writer = terminal
	m.pixels = newPixels(c.Graphics, m.appearance, terminal, ask)
	if m.pixels != nil {
		output = m.pixels.display
		defer func() { _ = m.pixels.display.Close() }() // which cannot fail
		if ask {
			keys.probe = m.pixels.probe
		}
	}
	options := []tea.ProgramOption{
		tea.WithOutput(output), tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithFilter(usualSize), tea.WithFPS(engine.FramesPerSecond),
	}
	if keys != nil {
		options = append(options, tea.WithInput(keys))
	}
	program := tea.NewProgram(m, options...)
	e.OnPanic(program.Kill)
	if keys != nil {
		keys.send = program.Send
	}
	engine.AwaitOffBeat()
	_, err = program.Run()
	if failure := e.Failure(); failure != nil {
		return failure
	}
	if errors.Is(err, tea.ErrInterrupted) {
		return nil
	}
	return err
}

// The size of the screen that Print draws.
const printWidth, printHeight = 100, 30

// Print writes one screen as plain text, as soon as there is a reading to show.
func Print(c Config, out io.Writer) error {
	c.Hear = false
	e, stop := startEngine(c)
	defer stop()
	m := newModel(c, e, appearance{profile: termenv.Ascii, ascii: c.ASCII})
	m.Update(tea.WindowSizeMsg{Width: printWidth, Height: printHeight})
	for s := range e.Snapshots() {
		if s.State == engine.Failed || s.State == engine.Lost {
			return fmt.Errorf("%s: %w", s.Info.Name, s.Trouble)
		}
		m.Update(s)
		if s.Complete() && (!m.files.untouched || s.Sought) {
			_, err := fmt.Fprintln(out, m.View())
			return err
		}
	}
	return e.Failure()
}

// startEngine also returns the function that stops it.
func startEngine(c Config) (*engine.Engine, func()) {
	e := engine.New(c.engineConfig())
	ctx, cancel := context.WithCancel(context.Background())
	go e.Run(ctx)
	return e, func() {
		cancel()
		select {
		case <-e.Done():
		case <-time.After(briefly):
		}
	}
}

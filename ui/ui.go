// Package ui is the viewer: a Bubble Tea model, and the background worker that owns
// the source and the analyzer.
//
// The model sends the worker its controls and commands, and receives snapshots that
// nothing changes afterwards. The newest snapshot wins, so a slow terminal never
// delays capture, and Update and View do no I/O and no transform.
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
	_ "finetone/ui/internal/noquery" // must be linked wherever Bubble Tea is
	"finetone/ui/internal/notation"
	"finetone/ui/internal/report"
)

// Input is a source to show.
type Input struct {
	Source audio.Source // the viewer closes it
	Truth  []audio.Tone // the tones of a generated Source
	Banner string       // why the Source is not the one that the user expected
}

// Config is what the viewer starts with.
type Config struct {
	// Open is called once, in the background, since a device or a pipe may keep it waiting.
	Open func() (Input, error)

	Channel         audio.Channel
	Start, Duration float64 // seconds; a Duration of 0 is all

	Settings  dsp.Settings // the Rate is the source's, and a Size of 0 the default
	Hop       int          // samples; 0 is a quarter of the size
	Notation  notation.Notation
	Reference float64 // Hz; a nominal frequency to show the offset from, or 0

	View       View
	ASCII      bool // draw with ASCII alone
	Background Background

	// OpenFile opens a file that the user picks, and the first one again for its overview.
	OpenFile   func(path string) (audio.Source, error)
	OpenDevice func(name string) (audio.Source, error)
	Devices    func() ([]report.Device, error)
}

// briefly is how long starting and quitting wait for the worker, which a device or a
// pipe may hold up for ever.
const briefly = 300 * time.Millisecond

// Run shows the viewer on a terminal until the user quits.
func Run(c Config, terminal *os.File) error {
	keys, ask, err := openKeyboard()
	if err != nil {
		return err
	}
	w, stop := startWorker(c, &thrift{})
	defer stop()
	select { // an error that comes at once need not flash the screen
	case <-w.done:
		return w.failure()
	case <-w.opened:
	case <-time.After(briefly):
	}

	m := newModel(c, w, detectLook(terminal, c))
	if ask && c.Background == AskTerminal && m.look.profile != termenv.Ascii {
		m.askBackground = func() tea.Msg {
			_, _ = terminal.WriteString(backgroundQuery) // without an answer it stays dark
			return nil
		}
	}
	options := []tea.ProgramOption{
		tea.WithOutput(terminal), tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithFilter(usualSize), tea.WithFPS(framesPerSecond),
	}
	if keys != nil {
		options = append(options, tea.WithInput(keys))
	}
	program := tea.NewProgram(m, options...)
	if w.onPanic(program.Kill); keys != nil {
		keys.send = program.Send
	}
	awaitOffBeat()
	_, err = program.Run()
	if failure := w.failure(); failure != nil {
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
	w, stop := startWorker(c, nil)
	defer stop()
	m := newModel(c, w, look{profile: termenv.Ascii, ascii: c.ASCII})
	m.Update(tea.WindowSizeMsg{Width: printWidth, Height: printHeight})
	for s := range w.snapshots {
		if s.state == failed || s.state == lost {
			return fmt.Errorf("%s: %w", s.info.Name, s.trouble)
		}
		if m.Update(s); s.complete(m.controls) {
			_, err := fmt.Fprintln(out, m.View())
			return err
		}
	}
	return w.failure()
}

// startWorker also returns the function that stops it.
func startWorker(c Config, t *thrift) (*worker, func()) {
	w := newWorker(c)
	w.thrift = t
	ctx, cancel := context.WithCancel(context.Background())
	go w.run(ctx)
	return w, func() {
		cancel()
		select {
		case <-w.done:
		case <-time.After(briefly):
		}
	}
}

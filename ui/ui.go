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
)

// Config is what the viewer starts with.
type Config struct {
	Source          audio.Source // the viewer closes it
	Truth           []audio.Tone // the tones of a generated Source
	Banner          string       // why the Source is not the one that the user expected
	Channel         audio.Channel
	Start, Duration float64 // seconds; a Duration of 0 is all

	Settings  dsp.Settings // the Rate is the source's, and a Size of 0 the default
	Hop       int          // samples; 0 is a quarter of the size
	Notation  notation.Notation
	Reference float64 // Hz; a nominal frequency to show the offset from, or 0

	View  View
	ASCII bool // draw with ASCII alone

	// OpenFile opens a file that the user picks, and the Source again for its overview.
	OpenFile   func(path string) (audio.Source, error)
	OpenDevice func(name string) (audio.Source, error)
}

// closeWait is how long quitting waits for the worker, which a device or a pipe may
// hold up for ever.
const closeWait = 300 * time.Millisecond

// Run shows the viewer on a terminal until the user quits.
func Run(c Config, terminal *os.File) error {
	w, stop, err := startWorker(c)
	if err != nil {
		return err
	}
	defer stop()
	m := newModel(c, w, detectLook(terminal, c.ASCII))
	program := tea.NewProgram(m, tea.WithOutput(terminal), tea.WithAltScreen(), tea.WithMouseCellMotion())
	w.onPanic(program.Kill)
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
	w, stop, err := startWorker(c)
	if err != nil {
		return err
	}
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
func startWorker(c Config) (*worker, func(), error) {
	w, err := newWorker(c)
	if err != nil {
		return nil, nil, errors.Join(err, c.Source.Close())
	}
	ctx, cancel := context.WithCancel(context.Background())
	go w.run(ctx)
	return w, func() {
		cancel()
		select {
		case <-w.done:
		case <-time.After(closeWait):
		}
	}, nil
}

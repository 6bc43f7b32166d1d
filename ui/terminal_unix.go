//go:build unix

package ui

import (
	"errors"
	"image"
	"io"
	"os"
	"os/signal"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/term"
	"golang.org/x/sys/unix"

	"finetone/ui/internal/graphics"
)

// openKeyboard finds the keys even when standard input carries sound. ask reports whether
// the terminal can be asked for its background without showing the question.
func openKeyboard() (keys *keyboard, ask bool, err error) {
	file := os.Stdin
	if !term.IsTerminal(file.Fd()) {
		if file, err = os.Open("/dev/tty"); err != nil {
			return nil, false, errors.New("there is no keyboard: standard input is no terminal, and /dev/tty does not open")
		}
	}
	kind := os.Getenv("TERM")
	return &keyboard{File: file}, kind != "linux" && kind != "dumb" && !strings.HasPrefix(kind, "vt"), nil
}

// windowOf is a terminal's size, or zero if the system does not know it.
func windowOf(terminal uintptr) graphics.Window {
	size, err := unix.IoctlGetWinsize(int(terminal), unix.TIOCGWINSZ)
	if err != nil {
		return graphics.Window{}
	}
	return graphics.Window{Cells: image.Pt(int(size.Col), int(size.Row)), Pixels: image.Pt(int(size.Xpixel), int(size.Ypixel))}
}

// suspend gives the terminal back and stops the process, as ctrl+z does elsewhere.
func (m *model) suspend() {
	m.later(tea.Exec(&suspension{}, func(err error) tea.Msg {
		if err != nil {
			return tea.Quit()
		}
		return tea.EnableMouseCellMotion() // which Bubble Tea does not bring back itself
	}))
}

// suspension stands in for tea.Suspend, which waits for ever where no shell can resume
// the process, as when it is a tmux pane's own command.
type suspension struct {
	keys   io.Reader
	screen io.Writer
}

func (s *suspension) SetStdin(r io.Reader)  { s.keys = r }
func (s *suspension) SetStdout(w io.Writer) { s.screen = w }
func (s *suspension) SetStderr(io.Writer)   {}

// Run returns an error if the viewer should quit.
func (s *suspension) Run() error {
	signals := make(chan os.Signal, 3)
	signal.Notify(signals, unix.SIGCONT, unix.SIGINT, unix.SIGTERM)
	defer signal.Stop(signals)
	keys, ok := s.keys.(term.File)
	if !ok || unix.Kill(0, unix.SIGTSTP) != nil {
		return nil
	}
	for told := false; ; told = true {
		select {
		case got := <-signals:
			if got == unix.SIGCONT && len(signals) == 0 {
				return nil
			}
			return errors.New("ended while suspended")
		case <-time.After(200 * time.Millisecond):
		}
		if !told {
			_, _ = io.WriteString(s.screen, "finetone is suspended; press enter to resume\n") // if it fails, so will the poll
		}
		if ready, _ := unix.Poll([]unix.PollFd{{Fd: int32(keys.Fd()), Events: unix.POLLIN}}, 0); ready > 0 {
			return nil
		}
	}
}

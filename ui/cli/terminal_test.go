//go:build linux

package cli

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
	"golang.org/x/sys/unix"
)

// This file drives the built binary on a pseudo-terminal.

// patience is how long a test waits for anything. It bounds a failure; it measures nothing.
const patience = 30 * time.Second

// terminal is a program on a terminal that answers no queries.
type terminal struct {
	t      testing.TB
	cmd    *exec.Cmd
	ours   *os.File
	theirs *os.File
	modes  *unix.Termios // before the program ran
	exited chan struct{}

	mu     sync.Mutex
	screen *vt.Emulator
	raw    bytes.Buffer
}

func openViewer(t testing.TB, env []string, args ...string) *terminal {
	t.Helper()
	return onTerminal(t, binaryCommand(t, env, args...))
}

func onTerminal(t testing.TB, cmd *exec.Cmd) *terminal {
	t.Helper()
	term := &terminal{t: t, cmd: cmd, exited: make(chan struct{}), screen: vt.NewEmulator(100, 30)}
	var err error
	term.ours, term.theirs, err = pty.Open()
	term.check(err)
	term.resize(100, 30)
	term.modes = term.currentModes()
	if cmd.Stdin == nil {
		cmd.Stdin = term.theirs
	}
	if cmd.Stdout == nil {
		cmd.Stdout = term.theirs
	}
	cmd.Stderr = term.theirs
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 2}
	term.check(cmd.Start())
	go func() { _, _ = io.Copy(io.Discard, term.screen) }() // the emulator's answers go nowhere
	go func() { _, _ = io.Copy(term, term.ours) }()         // ends when the terminal closes
	go func() {
		_ = cmd.Wait() // the exit code is read from ProcessState
		close(term.exited)
	}()
	t.Cleanup(func() {
		<-term.exited
		term.check(errors.Join(term.theirs.Close(), term.ours.Close()))
	})
	return term
}

func (term *terminal) check(err error) {
	term.t.Helper()
	if err != nil {
		term.t.Fatal(err)
	}
}

func (term *terminal) currentModes() *unix.Termios {
	modes, err := unix.IoctlGetTermios(int(term.theirs.Fd()), unix.TCGETS)
	term.check(err)
	return modes
}

func (term *terminal) Write(p []byte) (int, error) {
	term.mu.Lock()
	defer term.mu.Unlock()
	term.raw.Write(p)
	return term.screen.Write(p)
}

func (term *terminal) text() string {
	term.mu.Lock()
	defer term.mu.Unlock()
	return term.screen.String()
}

// written is every byte that the program has sent.
func (term *terminal) written() string {
	term.mu.Lock()
	defer term.mu.Unlock()
	return term.raw.String()
}

func (term *terminal) resize(width, height int) {
	term.mu.Lock()
	defer term.mu.Unlock()
	term.screen.Resize(width, height)
	term.check(pty.Setsize(term.ours, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)}))
}

func (term *terminal) press(keys string) {
	_, err := term.ours.WriteString(keys)
	term.check(err)
}

func eventually(holds func() bool) bool {
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if holds() {
			return true
		}
	}
	return false
}

func (term *terminal) until(what string, holds func() bool) {
	term.t.Helper()
	if !eventually(holds) {
		term.t.Fatalf("waited in vain for %s:\n%s", what, term.text())
	}
}

// await waits for the screen to match a regular expression.
func (term *terminal) await(pattern string) {
	term.t.Helper()
	re := regexp.MustCompile(pattern)
	term.until(pattern, func() bool { return re.MatchString(term.text()) })
}

func (term *terminal) awaitNo(pattern string) {
	term.t.Helper()
	re := regexp.MustCompile(pattern)
	term.until("no "+pattern, func() bool { return !re.MatchString(term.text()) })
}

// awaitExit waits for the program to end with a code, and with the terminal as it was.
func (term *terminal) awaitExit(code int) {
	term.t.Helper()
	select {
	case <-term.exited:
	case <-time.After(patience):
		term.t.Fatalf("it did not exit:\n%s", term.text())
	}
	if got := term.cmd.ProcessState.ExitCode(); got != code {
		term.t.Errorf("exit code %d, want %d:\n%s", got, code, term.text())
	}
	term.awaitRestored()
}

func (term *terminal) awaitRestored() {
	term.t.Helper()
	term.until("the terminal to be restored", func() bool {
		sent := term.written()
		for changed, restored := range map[string]string{"?1049h": "?1049l", "?25l": "?25h", "?1002h": "?1002l"} {
			if strings.LastIndex(sent, changed) > strings.LastIndex(sent, restored) {
				return false
			}
		}
		return *term.currentModes() == *term.modes
	})
}

func (term *terminal) quit() {
	term.t.Helper()
	term.press("q")
	term.awaitExit(0)
}

package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"

	"finetone/audio/mic"
	"finetone/ui/internal/units"
)

// console is standard error: warnings, errors and progress, from any goroutine.
type console struct {
	mu       sync.Mutex
	out      io.Writer
	terminal bool
	showing  bool      // a progress line is on the screen
	next     time.Time // when progress may next be shown
}

// Progress appears only for work that outlasts progressDelay.
const (
	progressDelay = 500 * time.Millisecond
	progressEvery = 100 * time.Millisecond
)

func newConsole(out io.Writer) *console {
	return &console{out: out, terminal: isTerminal(out), next: time.Now().Add(progressDelay)}
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(f.Fd())
}

// hush keeps the audio libraries' chatter off standard error, and our own lines on it.
func (c *console) hush() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.out == os.Stderr {
		mic.Hush()
		c.out = os.Stderr
	}
}

func (c *console) fail(err error) { c.line(err.Error()) }

func (c *console) warn(name, text string) { c.line("warning: " + name + ": " + text) }

func (c *console) line(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.replaceProgress("finetone: "+units.Printable(text)+"\n", false)
}

// progress shows how far the work on name is: a share from 0 to 1, or if that is
// negative, the seconds of sound read.
func (c *console) progress(name string, share, seconds float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.terminal || time.Now().Before(c.next) {
		return
	}
	c.next = time.Now().Add(progressEvery)
	text := units.Clock(seconds, 0) + " read"
	if share >= 0 {
		text = fmt.Sprintf("%3.0f %%", 100*min(share, 1))
	}
	const width = 39 // fits any terminal that the viewer does, so the line never wraps
	c.replaceProgress(ansi.Truncate(text+"  "+units.Printable(name), width, "..."), true)
}

func (c *console) clearProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.replaceProgress("", false)
}

func (c *console) replaceProgress(text string, isProgress bool) {
	if c.showing {
		text = "\r" + ansi.EraseLineRight + text
	}
	c.showing = isProgress
	if text != "" {
		_, _ = io.WriteString(c.out, text) // there is nowhere left to report a failure
	}
}

package ui

import (
	"os"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"

	"finetone/ui/internal/engine"
	"finetone/ui/internal/graphics"
)

// Graphics is how a view's picture is drawn at the screen's own resolution.
type Graphics int

// The ways to draw. Under tmux or screen, without colour and in ASCII, all are as NoGraphics.
const (
	AutoGraphics Graphics = iota // as the terminal answers that it can
	NoGraphics                   // with characters
	SixelGraphics
	KittyGraphics
)

// String is "auto", "off", "sixel" or "kitty".
func (g Graphics) String() string { return [...]string{"auto", "off", "sixel", "kitty"}[g] }

// pixels is the viewer's side of a terminal that may draw them.
type pixels struct {
	display *graphics.Display
	probe   *graphics.Probe
	ask     bool // the terminal takes questions
	can     graphics.Abilities
}

// newPixels returns nil where there are to be none.
func newPixels(g Graphics, a appearance, terminal *os.File, ask bool) *pixels {
	if g == NoGraphics || g == AutoGraphics && !ask || a.ascii || a.profile == termenv.Ascii || multiplexed() {
		return nil
	}
	forced := map[Graphics]graphics.Protocol{SixelGraphics: graphics.Sixel, KittyGraphics: graphics.Kitty}[g]
	probe := &graphics.Probe{Forced: forced, SkipKitty: os.Getenv("TERM_PROGRAM") == "Apple_Terminal"}
	return &pixels{display: graphics.NewDisplay(terminal), probe: probe, ask: ask}
}

// multiplexed reports whether tmux or screen is in between. They redraw a pane as they please, and lose its images.
func multiplexed() bool {
	kind := os.Getenv("TERM")
	return os.Getenv("TMUX") != "" || os.Getenv("STY") != "" || strings.HasPrefix(kind, "tmux") || strings.HasPrefix(kind, "screen")
}

// pixelsAnswered says that the probe knows more.
type pixelsAnswered struct{}

// question is a command. The answers come through the keyboard, if at all.
func (p *pixels) question() tea.Msg {
	if questions := p.probe.Ask(windowOf(p.display.Fd())); p.ask {
		_, _ = p.display.Write([]byte(questions)) // without an answer it stays text
	}
	if p.probe.Forced != graphics.None {
		return pixelsAnswered{}
	}
	return nil
}

// startPixels is a command, or nil. Painting is one too, so that Bubble Tea restores the terminal should it panic.
func (m *model) startPixels() tea.Cmd {
	if m.pixels == nil {
		return nil
	}
	return tea.Batch(m.pixels.question, func() tea.Msg {
		m.pixels.display.Run()
		return nil
	})
}

func (m *model) hasPixels() bool { return m.pixels != nil && m.pixels.can.Protocol != graphics.None }

func (m *model) receivePixels() {
	can := m.pixels.probe.Abilities()
	if can == m.pixels.can {
		return
	}
	m.pixels.can = can
	m.pixels.display.Reset(can)
	if can.Protocol == graphics.Sixel {
		m.later(tea.EnableReportFocus)
	}
	if m.appearance.profile == termenv.ANSI { // such a terminal has more, and a colour scale needs them
		m.appearance.profile = termenv.ANSI256
		m.theme = m.appearance.theme()
	}
	m.widenScans()
}

// resizePixels asks again, since the font may be what has changed.
func (m *model) resizePixels() {
	if m.hasPixels() {
		m.pixels.display.Reset(m.pixels.can)
		m.later(m.pixels.question)
		m.widenScans()
	}
}

// refocusPixels mends the picture. xterm remembers only its last few images, and loses the rest while its window is hidden.
func (m *model) refocusPixels() {
	if m.hasPixels() {
		m.later(func() tea.Msg {
			m.pixels.display.Resend()
			return nil
		})
	}
}

// A file is scanned again whenever its columns change, so they grow in steps and never shrink.
const columnStep, mostColumns = 256, 4096

// widenScans asks for a column for each pixel across the screen.
func (m *model) widenScans() {
	columns := min((m.width*m.pixels.can.Cell.X+columnStep-1)/columnStep*columnStep, mostColumns)
	m.ctx.Adjust(func(c *engine.Controls) { c.Columns = max(c.Columns, columns) })
}

// render draws the screen, hands on its picture if it has one, and returns its text.
func (m *model) render() string {
	m.screen.Pixels = m.hasPixels() && m.overlay == nil
	m.draw(m.screen.Reset(m.width, m.height, m.theme))
	if m.pixels == nil {
		return m.screen.String()
	}
	return m.pixels.display.Offer(m.screen.String(), m.screen.Picture())
}

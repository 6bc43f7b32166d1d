package ui

import (
	"bytes"
	"os"
	"regexp"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"

	"finetone/ui/internal/chart"
)

// Background is the kind of background that the terminal has.
type Background int

// The backgrounds.
const (
	AskTerminal Background = iota // dark until the terminal answers otherwise
	Dark
	Light
)

// String is "auto", "dark" or "light".
func (b Background) String() string { return [...]string{"auto", "dark", "light"}[b] }

// appearance is what a terminal can show.
type appearance struct {
	profile      termenv.Profile
	light, ascii bool
}

func (a appearance) theme() *chart.Theme { return chart.NewTheme(a.profile, !a.light, a.ascii) }

func detectAppearance(terminal *os.File, c Config) appearance {
	// COLORFGBG ends in the background's number among the 16 colours.
	hint := os.Getenv("COLORFGBG")
	hinted := strings.HasSuffix(hint, ";7") || strings.HasSuffix(hint, ";15")
	return appearance{
		profile: termenv.NewOutput(terminal, termenv.WithTTY(true)).EnvColorProfile(),
		light:   c.Background == Light || c.Background == AskTerminal && hinted,
		ascii:   c.ASCII,
	}
}

// backgroundQuery asks a terminal for its background colour. Nothing waits for the
// answer: if one comes, keyboard finds it among the keys.
const backgroundQuery = "\x1b]11;?\x1b\\"

// backgroundIsLight is the answer, as a message.
type backgroundIsLight bool

// keyboard is the terminal's input without its answer to backgroundQuery, which Bubble
// Tea would take for keys.
type keyboard struct {
	*os.File
	send   func(tea.Msg)
	answer []byte // so far, while one is arriving
}

var (
	answerStart  = []byte("\x1b]")
	answerColour = regexp.MustCompile(`rgba?:([[:xdigit:]]{2})[[:xdigit:]]*/([[:xdigit:]]{2})[[:xdigit:]]*/([[:xdigit:]]{2})`)
)

func (k *keyboard) Read(p []byte) (int, error) {
	n, err := k.File.Read(p)
	return len(k.sift(p[:n])), err
}

// sift moves the keys to the front of what was read, and returns them.
func (k *keyboard) sift(read []byte) []byte {
	const longest = 48 // so that a stray start cannot swallow the keys for ever
	keys := read[:0]
	for i, b := range read {
		if k.answer == nil && (!bytes.HasPrefix(read[i:], answerStart) || !bytes.HasPrefix(read[i+2:], []byte("1"))) {
			keys = append(keys, b)
			continue
		}
		k.answer = append(k.answer, b)
		if b != '\a' && b != '\\' && len(k.answer) < longest {
			continue
		}
		if parts := answerColour.FindSubmatch(k.answer); parts != nil {
			lightness := 0.0
			for c, share := range [...]float64{0.3, 0.6, 0.1} {
				value, _ := strconv.ParseUint(string(parts[c+1]), 16, 8) // the pattern admits only hex
				lightness += share * float64(value) / 0xff
			}
			k.send(backgroundIsLight(lightness > 0.5))
		}
		k.answer = nil
	}
	return keys
}

// usualSize stands in for the 0x0 that a terminal reports when nobody has set its size.
func usualSize(_ tea.Model, msg tea.Msg) tea.Msg {
	if msg == (tea.WindowSizeMsg{}) {
		return tea.WindowSizeMsg{Width: 80, Height: 24}
	}
	return msg
}

package ui

import (
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/graphics"
	"finetone/ui/internal/replies"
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

// withoutColour matches the names of terminals that have none.
var withoutColour = regexp.MustCompile(`^(|dumb|unknown|vt\d.*|.*-(m|mono))$`)

// colourProfile gives 16 colours to the terminals that termenv does not know, such as screen,
// tmux and rxvt. All but the oldest have them.
func colourProfile(terminal *os.File) termenv.Profile {
	output := termenv.NewOutput(terminal, termenv.WithTTY(true))
	if profile := output.EnvColorProfile(); profile != termenv.Ascii || output.EnvNoColor() || withoutColour.MatchString(os.Getenv("TERM")) {
		return profile
	}
	return termenv.ANSI
}

func detectAppearance(terminal *os.File, c Config) appearance {
	// COLORFGBG ends in the background's number among the 16 colours.
	hint := os.Getenv("COLORFGBG")
	hinted := strings.HasSuffix(hint, ";7") || strings.HasSuffix(hint, ";15")
	return appearance{
		profile: colourProfile(terminal),
		light:   c.Background == Light || c.Background == AskTerminal && hinted,
		ascii:   c.ASCII,
	}
}

// backgroundQuery asks a terminal for its background colour.
const backgroundQuery = "\x1b]11;?\x1b\\"

// backgroundIsLight is the answer, as a message.
type backgroundIsLight bool

var backgroundReply = regexp.MustCompile(`^\x1b\]11;rgba?:([[:xdigit:]]{2})[[:xdigit:]]*/([[:xdigit:]]{2})[[:xdigit:]]*/([[:xdigit:]]{2})`)

// keyboard is the terminal's input without its replies, which Bubble Tea would take for keys.
type keyboard struct {
	*os.File
	send  func(tea.Msg)
	sieve replies.Sieve
	probe *graphics.Probe // nil unless the terminal is asked about pixels, which comes last
	read  [128]byte       // with what the sieve holds back, that fits Bubble Tea's buffer
}

func (k *keyboard) Read(p []byte) (int, error) {
	n, err := k.File.Read(k.read[:min(len(k.read), max(1, len(p)-replies.Longest))])
	return copy(p, k.sift(p[:0], k.read[:n])), err
}

// sift appends the keys among what was read, and sends the rest on as messages.
func (k *keyboard) sift(keys, read []byte) []byte {
	if k.probe != nil {
		k.sieve.Awaited = k.probe.Awaited()
	}
	keys, answers := k.sieve.Sift(keys, read, time.Now())
	for _, answer := range answers {
		k.understand(answer)
	}
	return keys
}

func (k *keyboard) understand(reply string) {
	if k.probe != nil && k.probe.Understand(reply) {
		k.send(pixelsAnswered{})
	}
	if parts := backgroundReply.FindStringSubmatch(reply); parts != nil {
		lightness := 0.0
		for c, share := range [...]float64{0.3, 0.6, 0.1} {
			value, _ := strconv.ParseUint(parts[c+1], 16, 8) // the pattern admits only hex
			lightness += share * float64(value) / 0xff
		}
		k.sieve.Awaited = false
		k.send(backgroundIsLight(lightness > 0.5))
	}
}

// usualSize stands in for the 0x0 that a terminal reports when nobody has set its size.
func usualSize(_ tea.Model, msg tea.Msg) tea.Msg {
	if msg == (tea.WindowSizeMsg{}) {
		return tea.WindowSizeMsg{Width: 80, Height: 24}
	}
	return msg
}

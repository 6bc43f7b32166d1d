package ui

import (
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
)

// action is a row of the key map, which drives both the keys and their help.
type action struct {
	key.Binding
	group string
	hint  string // the word for the footer, if the action is shown there

	// do is given which of the binding's keys was pressed.
	do func(m *model, which int) tea.Cmd
}

// bind makes an action of keys, which the help shows as label.
func bind(label, help, hint string, do func(*model, int) tea.Cmd, keys ...string) action {
	return action{Binding: key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, help)), hint: hint, do: do}
}

// by adapts a step to keys that alternate between the directions first and -first.
func by(first int, step func(m *model, direction int) tea.Cmd) func(*model, int) tea.Cmd {
	return func(m *model, which int) tea.Cmd { return step(m, first*(1-2*(which%2))) }
}

// just adapts an action that all its keys do alike.
func just(do func(*model) tea.Cmd) func(*model, int) tea.Cmd {
	return func(m *model, _ int) tea.Cmd { return do(m) }
}

func group(name string, actions ...action) []action {
	for i := range actions {
		actions[i].group = name
	}
	return actions
}

const (
	measureGroup = "Measure"
	tunerGroup   = "Tune" // the footer shows these in the Tuner, in place of the others
)

func keyMap() []action {
	return slices.Concat(
		group(measureGroup,
			bind("a A", "the window's a: down, up", "window a", by(-1, (*model).stepA), "a", "A"),
			bind("e E", "estimator", "estimator", by(1, (*model).stepEstimator), "e", "E"),
			bind("w W", "window", "window", by(1, (*model).stepWindow), "w", "W"),
			bind("n N", "frame size up, down", "size", by(1, (*model).stepSize), "n", "N"),
			bind("z Z", "zero-padding", "", by(1, (*model).stepPad), "z", "Z"),
			bind("c C", "channel", "", by(1, (*model).stepChannel), "c", "C"),
			bind("t", "distortion: SINAD, THD", "", just((*model).toggleDistortion), "t", "T"),
			bind("v V", "average the spectrum", "", by(1, (*model).stepAveraging), "v", "V"),
			bind("p", "peak hold", "", just((*model).toggleHold), "p", "P"),
		),
		group("Look",
			bind("tab", "next view", "view", by(1, (*model).stepView), "tab", "shift+tab"),
			bind("1-4", "choose a view", "", func(m *model, which int) tea.Cmd { return m.show(View(which)) }, "1", "2", "3", "4"),
			bind("↑ ↓", "select a peak, or a target", "peak", by(-1, (*model).stepSelection), "up", "down"),
			bind("+ -", "zoom about the selection", "zoom", by(1, (*model).zoom), "+", "-", "=", "_"),
			bind("> <", "zoom in time", "", by(1, (*model).zoomTime), ">", "<"),
			bind("0", "reset the zoom", "", just((*model).resetZoom), "0"),
			bind("x", "log or linear axis", "", just((*model).toggleAxis), "x", "X"),
			bind("[ ]", "move the cursor", "cursor", by(-1, (*model).stepCursor), "[", "]"),
			bind("m", "drop or lift the marker", "", just((*model).dropMarker), "m", "M"),
			bind("esc", "hide cursor and marker", "", just((*model).hideCursor), closeKey.Keys()...),
		),
		group("Move",
			bind("space", "pause", "pause", just((*model).togglePause), " "),
			bind("← →", "seek", "", by(-1, (*model).seek), "left", "right"),
			bind(", .", "step one hop", "", by(-1, (*model).stepHop), ",", "."),
			bind("home end", "go to an end", "", by(-1, (*model).seekEnd), "home", "end"),
		),
		group(tunerGroup,
			bind("i I", "instrument", "instrument", by(1, (*model).stepInstrument), "i", "I"),
			bind("l", "lock the target", "lock", just((*model).toggleLock), "l", "L"),
			bind("r R", "A4 down, up by 1 Hz", "A4", by(-1, (*model).stepA4), "r", "R"),
			bind("g G", "temperament", "temperament", by(1, (*model).stepTemperament), "g", "G"),
			bind("k K", "its tonic", "tonic", by(1, (*model).stepTonic), "k", "K"),
			bind("u U", "transpose up, down", "transpose", by(1, (*model).stepTranspose), "u", "U"),
			bind("b", "sharps or flats", "flats", just((*model).toggleFlats), "b", "B"),
		),
		group("Program",
			bind("d", "choose a device", "device", just((*model).openDevices), devicesKey.Keys()...),
			bind("o", "open a file", "", just((*model).openPicker), openKey.Keys()...),
			bind("s", "save a PNG and a CSV", "save", just((*model).save), "s", "S"),
			bind("?", "help", "", just((*model).openHelp), helpKey.Keys()...),
			bind("ctrl+z", "suspend", "", just((*model).suspend), suspendKey.Keys()...),
			bind("q ctrl+c", "quit", "", just(func(*model) tea.Cmd { return tea.Quit }), quitKey.Keys()...),
		),
	)
}

// The keys that overlays share with the views.
var (
	quitKey    = key.NewBinding(key.WithKeys("q", "Q", "ctrl+c"))
	helpKey    = key.NewBinding(key.WithKeys("?", "f1"))
	openKey    = key.NewBinding(key.WithKeys("o", "O"))
	devicesKey = key.NewBinding(key.WithKeys("d", "D"))
	suspendKey = key.NewBinding(key.WithKeys("ctrl+z"))
	closeKey   = key.NewBinding(key.WithKeys("esc"))
	upKey      = key.NewBinding(key.WithKeys("up", "k"))
	downKey    = key.NewBinding(key.WithKeys("down", "j"))
)

func (m *model) press(k tea.KeyMsg) tea.Cmd {
	if k.Paste {
		return nil
	}
	// Keys that come faster than they are read, as when one is held, arrive as one message.
	if k.Type == tea.KeyRunes && len(k.Runes) > 1 {
		cmds := make([]tea.Cmd, len(k.Runes))
		for i, r := range k.Runes {
			cmds[i] = m.press(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
		}
		return tea.Batch(cmds...)
	}
	m.notice.text = ""
	switch {
	case key.Matches(k, quitKey):
		return tea.Quit
	case key.Matches(k, suspendKey):
		return m.suspend()
	case m.now == nil:
		return nil
	case m.overlay != nil:
		return m.overlay.key(m, k)
	}
	i := slices.IndexFunc(m.keys, func(a action) bool { return key.Matches(k, a.Binding) })
	if i < 0 {
		return m.say("that key does nothing; ? lists those that do")
	}
	a, before := m.keys[i], m.controls
	cmd := a.do(m, slices.Index(a.Keys(), k.String()))
	if m.view == Tuner && a.group == measureGroup && m.controls != before && m.controls.channel == before.channel && cmd == nil {
		return m.say("changed for the other views; the Tuner picks its own frames")
	}
	return cmd
}

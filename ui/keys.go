package ui

import (
	"cmp"
	"slices"
	"strconv"

	"finetone/ui/internal/view"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
)

// ownBindings are the keys that act alike in every view.
func (m *model) ownBindings() []view.Binding {
	var numbers []string
	for _, v := range Views() {
		numbers = append(numbers, strconv.Itoa(int(v)+1))
	}
	choose := view.Binding{Key: view.Look.Key("1-"+strconv.Itoa(len(kinds)), "that view", "", numbers...), Do: func(index int) { m.show(View(index)) }, Joins: true}
	return []view.Binding{
		view.Measure.Key("a A", "window shape a: less, more", "window a", "A", "a").Steps(m.stepA),
		view.Measure.Key("e E", "next estimator", "estimator", "e", "E").Steps(m.stepEstimator),
		view.Measure.Key("w W", "next window", "window", "w", "W").Steps(m.stepWindow),
		view.Measure.Key("n N", "longer, shorter frames", "size", "n", "N").Steps(m.stepSize),
		view.Measure.Key("z Z", "more lines (zero-padding)", "", "z", "Z").Steps(m.stepPad),
		view.Measure.Key("c C", "next channel", "", "c", "C").Steps(m.stepChannel),

		view.Look.Key("tab", "next view", "view", "tab", "shift+tab").Steps(m.stepView),
		choose,
		m.ctx.ClearBinding(),
		m.pauseBinding(),

		view.Move.Key("← →", "move back, on", "seek", "right", "left").Steps(m.seek).When(func() bool { return m.ctx.Now().File }),
		view.Move.Key(", .", "a small step back, on", "", ".", ",").Steps(m.stepHop),
		view.Move.Key("home end", "go to the start, the end", "", "end", "home").Steps(m.seekEnd),
		m.hearBinding(),
		m.ctx.Stretch.Binding(),

		view.Program.Key("d", "choose a microphone", "device", devicesKey.Keys()...).Does(m.openDevices),
		view.Program.Key("o", "open a file", "", openKey.Keys()...).Does(m.openPicker),
		m.fileBinding(),
		view.Program.Key("s", "save a PNG and CSV", "save", "s", "S").Does(m.save),
		m.saveSoundBinding(),
		view.Program.Key("?", "help", "", helpKey.Keys()...).Does(m.openHelp),
		view.Program.Key("ctrl+z", "suspend", "", suspendKey.Keys()...).Does(m.suspend),
		view.Program.Key("q ctrl+c", "quit", "", quitKey.Keys()...).Does(m.quit),
	}
}

// keyMaps lists, for each view in hand, what every key does. The lists are in the help's order:
// by group, and within one that view's keys and the viewer's own, then the other views'.
func (m *model) keyMaps() [][]view.Binding {
	own, byView := m.ownBindings(), make([][]view.Binding, len(m.views))
	for i, v := range m.views {
		byView[i] = v.Bindings()
	}
	maps := make([][]view.Binding, len(m.views))
	for inHand, kind := range kinds {
		keys := slices.Concat(own, byView[inHand])
		if kind.Groups[0] != view.Measure { // the footer has room for the first few
			keys = slices.Concat(byView[inHand], own)
		}
		for owner, bindings := range byView {
			for _, b := range bindings {
				if !slices.ContainsFunc(keys, func(taken view.Binding) bool { return taken.Keys()[0] == b.Keys()[0] }) {
					b = m.fromElsewhere(b, View(owner))
					b.Hidden = b.Hidden || kind.OwnFrames && b.Group == view.Measure
					keys = append(keys, b)
				}
			}
		}
		rank := func(b view.Binding) view.Group {
			if b.Group == kind.Groups[0] {
				return -1
			}
			return b.Group
		}
		slices.SortStableFunc(keys, func(a, b view.Binding) int { return cmp.Compare(rank(a), rank(b)) })
		maps[inHand] = keys
	}
	return maps
}

// fromElsewhere is a view's binding as it acts while another view is in hand.
func (m *model) fromElsewhere(b view.Binding, owner View) view.Binding {
	b.Hint, b.Applies, b.Hidden = "", nil, b.Away == nil || b.Group == view.Tune && !b.OpensView
	b.Do = func(index int) {
		if b.Away == nil {
			m.ctx.Say(cmp.Or(b.Refusal, "that key acts in the "+kinds[owner].Name))
			return
		}
		b.Away(index)
		if b.OpensView {
			m.show(owner)
		}
	}
	return b
}

func (m *model) quit() { m.later(tea.Quit) }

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

func (m *model) press(k tea.KeyMsg) {
	if _, isTyping := m.overlay.(*picker); k.Paste && !isTyping {
		return
	}
	// Keys that come faster than they are read, as when one is held, arrive as one message.
	if k.Type == tea.KeyRunes && len(k.Runes) > 1 {
		for _, r := range k.Runes {
			m.press(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
		}
		return
	}
	m.notice.Text = ""
	_, isTyping := m.overlay.(*picker)
	switch {
	case key.Matches(k, quitKey) && (!isTyping || k.Type != tea.KeyRunes):
		m.quit()
	case key.Matches(k, suspendKey):
		m.suspend()
	case m.ctx.Now() == nil:
	case m.overlay != nil:
		m.overlay.key(m, k)
	default:
		m.obey(k)
	}
}

func (m *model) obey(k tea.KeyMsg) {
	keys := m.keys[m.inHand]
	i := slices.IndexFunc(keys, func(b view.Binding) bool { return key.Matches(k, b.Binding) })
	if i < 0 {
		m.ctx.Say("that key does nothing; ? lists those that do")
		return
	}
	b, before := keys[i], m.ctx.Controls()
	b.Do(slices.Index(b.Keys(), k.String()))
	after := m.ctx.Controls()
	switch kind := m.kind(); {
	case b.Group != view.Measure || after == before || after.Channel != before.Channel || m.notice.Text != "":
	case kind.OwnFrames:
		m.ctx.Say("for the other views, it is now " + m.settingsText() + "; the " + kind.Name + " picks its own frames")
	case kind.Groups[0] != view.Measure && m.height < roomyHeight: // its footer has no room to say so
		m.ctx.Say(m.settingsText())
	}
}

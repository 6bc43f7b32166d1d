package ui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/view"
)

// model is the viewer's root, for Bubble Tea.
type model struct {
	engine      *engine.Engine
	findDevices func() ([]Device, error)
	ctx         *view.Context

	views   []view.View      // as kinds lists them
	inHand  View             // the one on show
	keys    [][]view.Binding // for each view in hand, every key of the viewer
	overlay overlay          // nil if none is open
	pending []tea.Cmd        // what the message being handled has asked for

	notice       engine.Notice // the one on show, if it has a text
	engineNotice int           // the serial of the last one taken from a snapshot

	files playlist

	searching bool // for devices

	askBackground tea.Cmd // nil if the terminal is not to be asked
	pixels        *pixels // nil if there are to be none
	appearance    appearance
	theme         *chart.Theme
	width, height int
	screen        chart.Screen
	frame         string // the screen as last drawn, since View runs after every message
	stale         bool
}

// overlay is a box over the view that takes the keys.
type overlay interface {
	draw(m *model, area chart.Area)
	key(m *model, k tea.KeyMsg)
}

func newModel(c Config, e *engine.Engine, a appearance) *model {
	m := &model{engine: e, findDevices: c.Devices, inHand: c.View, appearance: a, theme: a.theme()}
	m.ctx = view.NewContext(c.engineConfig().Controls, c.Notation, c.Reference, e.Send, func(text string) { m.announce(text, false) })
	m.files = playlist{paths: c.Files, folder: c.Folder, rest: c.Rest}
	m.ctx.Range, m.ctx.OnSeek = c.Range, m.files.takeOver
	for _, kind := range kinds {
		m.views = append(m.views, kind.New(m.ctx))
	}
	m.keys = m.keyMaps()
	return m
}

func (m *model) Init() tea.Cmd {
	return tea.Batch(m.awaitSnapshot, tea.Sequence(m.askBackground, m.startPixels()))
}

func (m *model) awaitSnapshot() tea.Msg {
	if s, ok := <-m.engine.Snapshots(); ok {
		return s
	}
	return tea.Quit()
}

// later has Bubble Tea run a command once the message in hand has been handled.
func (m *model) later(cmd tea.Cmd) { m.pending = append(m.pending, cmd) }

// noticeOver ends the notice with this serial.
type noticeOver int

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case *engine.Snapshot:
		m.later(m.awaitSnapshot)
		m.receive(msg)
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
		m.resizePixels()
	case tea.FocusMsg:
		m.refocusPixels()
	case pixelsAnswered:
		m.receivePixels()
	case tea.KeyMsg:
		m.press(msg)
	case tea.MouseMsg:
		m.View() // brings the zones up to date
		m.ctx.Point(msg)
	case folderRead:
		m.receiveFolder(msg)
	case pathFound:
		m.receivePath(msg)
	case devicesFound:
		m.receiveDevices(msg)
	case backgroundIsLight:
		m.appearance.light = bool(msg)
		m.theme = m.appearance.theme()
	case outcome:
		m.announce(msg.text, msg.bad)
	case noticeOver:
		if int(msg) == m.notice.Serial {
			m.notice.Text = ""
		}
	default:
		return m, nil
	}
	cmd := tea.Batch(m.pending...)
	m.pending, m.stale = nil, true
	return m, cmd
}

func (m *model) receive(s *engine.Snapshot) {
	newSource := m.ctx.Receive(s)
	for _, v := range m.views {
		v.Follow(newSource)
	}
	m.followFile(s, newSource)
	if s.Notice.Serial != m.engineNotice {
		m.engineNotice = s.Notice.Serial
		m.announce(s.Notice.Text, s.Notice.Bad)
	}
}

// How long a notice stays, unless a key is pressed first.
const noticeTime, badNoticeTime = 4 * time.Second, 12 * time.Second

func (m *model) announce(text string, bad bool) {
	m.notice = engine.Notice{Serial: m.notice.Serial + 1, Text: text, Bad: bad}
	over, wait := noticeOver(m.notice.Serial), noticeTime
	if bad {
		wait = badNoticeTime
	}
	m.later(tea.Tick(wait, func(time.Time) tea.Msg { return over }))
}

func (m *model) View() string {
	if m.stale {
		m.ctx.ClearZones()
		m.frame, m.stale = m.render(), false
	}
	return m.frame
}

package ui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/notation"
)

// model is the viewer's state, for Bubble Tea.
type model struct {
	config   Config
	worker   *worker
	keys     []action
	controls controls
	now      *snapshot // nil until the first arrives

	view             View
	freq             freqView
	times            timeView
	levels           levelRange
	digits           digits
	cursor, markedAt cursor
	marker           *probe // nil if none is dropped
	tracked          probe  // the tone last selected, for the track
	notation         notation.Notation
	tuner            tuner
	overlay          overlay // nil if none is open

	notice       notice // the one on show, if it has a text
	workerNotice int    // the serial of the last one taken from a snapshot

	searching bool // for devices

	askBackground tea.Cmd // nil if the terminal is not to be asked
	look          look
	theme         *chart.Theme
	width, height int
	screen        chart.Screen
	raster        chart.Raster
	zones         []zone
	frame         string // the screen as last drawn, since View runs after every message
	stale         bool
}

// overlay is a box over the view that takes the keys.
type overlay interface {
	draw(m *model, area chart.Area)
	key(m *model, k tea.KeyMsg) tea.Cmd
}

func newModel(c Config, w *worker, l look) *model {
	return &model{config: c, worker: w, keys: keyMap(), view: c.View, notation: c.Notation, controls: c.controls(), look: l, theme: l.theme()}
}

func (m *model) Init() tea.Cmd { return tea.Batch(m.awaitSnapshot, m.askBackground) }

func (m *model) awaitSnapshot() tea.Msg {
	if s, ok := <-m.worker.snapshots; ok {
		return s
	}
	return tea.Quit()
}

// noticeOver ends the notice with this serial.
type noticeOver int

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case *snapshot:
		cmd = tea.Batch(m.awaitSnapshot, m.receive(msg))
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
	case tea.KeyMsg:
		cmd = m.press(msg)
	case tea.MouseMsg:
		cmd = m.point(msg)
	case folderRead:
		m.receiveFolder(msg)
	case devicesFound:
		m.receiveDevices(msg)
	case backgroundIsLight:
		m.look.light = bool(msg)
		m.theme = m.look.theme()
	case outcome:
		cmd = m.announce(msg.text, msg.bad)
	case noticeOver:
		if int(msg) == m.notice.serial {
			m.notice.text = ""
		}
	default:
		return m, nil
	}
	m.stale = true
	return m, cmd
}

func (m *model) receive(s *snapshot) tea.Cmd {
	before := m.now
	if m.now = s; before == nil || s.source != before.source {
		m.freq, m.times, m.levels, m.digits = freqView{linear: m.freq.linear}, timeView{}, levelRange{}, digits{}
		m.cursor, m.marker, m.tracked, m.tuner = cursor{}, nil, probe{}, tuner{locked: m.tuner.locked, target: m.tuner.target}
		if before != nil {
			m.sendZoom()
		}
	} else {
		m.followPlayhead(before.time)
	}
	if p, ok := s.peak(); ok && !s.flags.Broken() {
		m.tracked = probe{freq: p.Freq, time: s.time}
	}
	m.freq.follow(s)
	m.levels.follow(s)
	m.digits.follow(s)
	m.tuner.follow(s, m.notation)
	if s.notice.serial == m.workerNotice {
		return nil
	}
	m.workerNotice = s.notice.serial
	return m.announce(s.notice.text, s.notice.bad)
}

// How long a notice stays, unless a key is pressed first.
const noticeTime, badNoticeTime = 4 * time.Second, 12 * time.Second

func (m *model) announce(text string, bad bool) tea.Cmd {
	m.notice = notice{m.notice.serial + 1, text, bad}
	over, wait := noticeOver(m.notice.serial), noticeTime
	if bad {
		wait = badNoticeTime
	}
	return tea.Tick(wait, func(time.Time) tea.Msg { return over })
}

// say tells the user something in passing, such as why a key cannot act.
func (m *model) say(text string) tea.Cmd { return m.announce(text, false) }

// sendControls passes the controls to the worker.
func (m *model) sendControls() tea.Cmd {
	c := m.controls
	m.worker.send(func(w *worker) { w.setControls(c) })
	return nil
}

func (m *model) View() string {
	if m.stale {
		m.zones = m.zones[:0]
		m.draw(m.screen.Reset(m.width, m.height, m.theme))
		m.frame, m.stale = m.screen.String(), false
	}
	return m.frame
}

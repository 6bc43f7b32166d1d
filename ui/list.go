package ui

import (
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// list is what the file picker and the device list have in common: rows, one of them
// under the cursor, that scroll.
type list struct {
	rows        []row
	at, top     int
	page        int    // rows on show, as last drawn
	placeholder string // shown when there are no rows
}

type row struct {
	name, detail string
	ink          chart.Ink
}

var (
	chooseKey = key.NewBinding(key.WithKeys("enter", "right"))
	backKey   = key.NewBinding(key.WithKeys("left", "backspace"))
	pageKeys  = map[string]int{"pgup": -1, "pgdown": 1, "home": -1 << 20, "end": 1 << 20}
)

// move reports whether k is a key that moves the cursor, and obeys it.
func (l *list) move(k tea.KeyMsg) bool {
	step := pageKeys[k.String()] * max(l.page, 1)
	if key.Matches(k, upKey) {
		step = -1
	} else if key.Matches(k, downKey) {
		step = 1
	}
	l.moveTo(l.at + step)
	return step != 0
}

func (l *list) moveTo(index int) { l.at = max(0, min(index, len(l.rows)-1)) }

// draw frames the list over the screen, with its keys along the bottom. A click on a
// row puts the cursor there and calls choose.
func (l *list) draw(m *model, screen chart.Area, title string, keys []chart.Phrase, choose func()) {
	const width = 66
	title = screen.Shorten(units.Printable(title), min(width, screen.W-6))
	inside := m.centredBox(screen, width, min(max(len(l.rows), 3), 20)+2, chart.Strong.Say(title))
	inside.CutBottom(1).Flow(2, keys...)
	if inside.H > 3 {
		inside.CutBottom(1)
	}
	if len(l.rows) == 0 {
		view.DrawMessage(inside, units.Printable(l.placeholder), chart.Dim)
		return
	}
	l.page, l.top = inside.H, max(0, min(max(l.top, l.at-inside.H+1), l.at, len(l.rows)-inside.H))
	for y, r := range l.rows[l.top:min(len(l.rows), l.top+inside.H)] {
		if l.top+y == l.at {
			r.ink = chart.Chosen
			inside.Set(0, y, '▸', r.ink)
		}
		detail := chart.Dim.Say(units.Printable(r.detail))
		if inside.Width(detail) > inside.W/2 {
			detail = nil
		}
		inside.Write(2, y, r.ink.Say(inside.Shorten(units.Printable(r.name), inside.W-inside.Width(detail)-3)))
		inside.WriteRight(inside.W, y, detail)
	}
	m.ctx.OnClick(inside.Sub(0, 0, inside.W, len(l.rows)-l.top), func(_, y int) {
		l.moveTo(l.top + y)
		choose()
	})
	m.ctx.OnWheel(inside, func(_, _, direction int, _ bool) {
		l.moveTo(l.at - direction)
	})
}

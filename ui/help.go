package ui

import (
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
)

// help lists the key map in as many columns as fit, and scrolls if that is not enough.
type help struct{ scroll int }

func (m *model) openHelp() {
	m.overlay = &help{}
}

const helpKeyWidth, helpColumnWidth = 11, 38

func (h *help) draw(m *model, screen chart.Area) {
	type entry struct{ keys, text chart.Phrase }
	var groups [][]entry
	total := 0
	keys := m.keys[m.inHand]
	for i, a := range keys {
		if i == 0 || a.Group != keys[i-1].Group {
			groups, total = append(groups, []entry{{keys: chart.Strong.Say(a.Group.String())}}), total+1
		}
		last := &groups[len(groups)-1]
		*last, total = append(*last, entry{chart.Accent.Say(a.Help().Key), chart.Plain.Say(a.Help().Desc)}), total+1
	}

	// Groups stay whole; each goes under the column that is shortest so far.
	columns := make([][]entry, min(max((screen.W-4)/helpColumnWidth, 1), 3))
	rows := 0
	for _, group := range groups {
		shortest := 0
		for c := range columns {
			if len(columns[c]) < len(columns[shortest]) {
				shortest = c
			}
		}
		if len(columns[shortest]) > 0 && screen.H-2 >= total/len(columns)+len(groups) {
			group = append([]entry{{}}, group...)
		}
		columns[shortest] = append(columns[shortest], group...)
		rows = max(rows, len(columns[shortest]))
	}

	title := chart.Strong.Say("Keys").Then(chart.Dim, "  a capital goes the other way")
	if rows > screen.H-2 {
		title = chart.Strong.Say("Keys").Then(chart.Dim, "  ↑ ↓ scroll")
	}
	inside := m.centredBox(screen, len(columns)*helpColumnWidth, rows, title)
	h.scroll = max(0, min(h.scroll, rows-inside.H))
	for _, column := range columns {
		area := inside.CutLeft(helpColumnWidth)
		for i, e := range column {
			area.Write(0, i-h.scroll, e.keys)
			area.Write(helpKeyWidth, i-h.scroll, e.text)
		}
	}
}

// key scrolls, or closes the help. Any key but its own then acts as it says.
func (h *help) key(m *model, k tea.KeyMsg) {
	switch {
	case key.Matches(k, upKey):
		h.scroll = max(0, h.scroll-1)
	case key.Matches(k, downKey):
		h.scroll++
	case key.Matches(k, helpKey, closeKey):
		m.overlay = nil
	default:
		m.overlay = nil
		m.press(k)
	}
}

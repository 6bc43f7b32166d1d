package ui

import (
	"math"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/view"
)

// help lists the keys of the view in hand in as many columns as fit, and scrolls if that is not enough.
type help struct{ scroll int }

func (m *model) openHelp() {
	m.overlay = &help{}
}

const helpKeyWidth, helpColumnWidth = 10, 38

// helpRow is a heading, or keys and what they do.
type helpRow struct{ keys, text chart.Phrase }

func helpGroups(keys []view.Binding) (groups [][]helpRow) {
	keys = slices.DeleteFunc(slices.Clone(keys), func(b view.Binding) bool { return b.Hidden })
	for i, b := range keys {
		if i == 0 || b.Group != keys[i-1].Group {
			groups = append(groups, []helpRow{{keys: chart.Strong.Say(b.Group.String())}})
		}
		rows := &groups[len(groups)-1]
		if last := &(*rows)[len(*rows)-1]; b.Joins {
			*last = helpRow{last.keys.Then(chart.Accent, " "+b.Help().Key), last.text.Then(chart.Plain, "; "+b.Help().Desc)}
		} else {
			*rows = append(*rows, helpRow{chart.Accent.Say(b.Help().Key), chart.Plain.Say(b.Help().Desc)})
		}
	}
	mouse := []helpRow{{keys: chart.Strong.Say(view.Pointing.String())}}
	for _, row := range [][2]string{{"click", "choose what it points at"}, {"drag", "mark a part of a file"}, {"wheel", "zoom, or move in a list"}} {
		mouse = append(mouse, helpRow{chart.Accent.Say(row[0]), chart.Plain.Say(row[1])})
	}
	return append(groups, mouse)
}

// inColumns shares whole groups out so that the longest column is as short as can be, with the
// first group at the top left. Between groups there are so many empty rows.
func inColumns(groups [][]helpRow, count, gap int) (best [][]helpRow, rows int) {
	for choice := range int(math.Pow(float64(count), float64(len(groups)-1))) {
		columns, longest := make([][]helpRow, count), 0
		for i, rest := 0, choice*count; i < len(groups); i, rest = i+1, rest/count {
			column := &columns[rest%count]
			*column = slices.Concat(*column, make([]helpRow, gap*min(len(*column), 1)), groups[i])
			longest = max(longest, len(*column))
		}
		if best == nil || longest < rows {
			best, rows = columns, longest
		}
	}
	return best, rows
}

func (h *help) draw(m *model, screen chart.Area) {
	groups, count := helpGroups(m.keys[m.inHand]), min(max((screen.W-4)/helpColumnWidth, 1), 3)
	columns, rows := inColumns(groups, count, 1)
	if rows > screen.H-2 {
		columns, rows = inColumns(groups, count, 0)
	}
	title := chart.Strong.Say("Keys of the "+m.kind().Name).Then(chart.Dim, "  a capital goes the other way")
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

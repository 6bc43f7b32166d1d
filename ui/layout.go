package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
)

// Under this size there is room for the readout alone.
const minWidth, minHeight = 40, 12

func (m *model) draw(screen chart.Area) {
	if m.now == nil {
		screen.Write(1, 0, chart.Accent.Say("finetone").Then(chart.Dim, "  opening the input…  q quits"))
		return
	}
	if screen.W < minWidth || screen.H < minHeight {
		m.drawBare(screen)
	} else {
		body := screen.Inset(1, 0)
		m.drawHeader(body.CutTop(1))
		m.drawFooter(&body)
		m.drawTransport(&body)
		m.drawBanner(&body)
		m.view.spec().draw(m, body)
	}
	if m.overlay != nil {
		m.overlay.draw(m, screen)
	}
	m.drawNotice(screen.Inset(1, 0))
}

// centredBox frames an overlay of at most the given inner size, and returns its inside.
// A click outside it closes it, and nothing under it answers the mouse.
func (m *model) centredBox(screen chart.Area, width, height int, title chart.Phrase) chart.Area {
	width, height = min(width+4, screen.W), min(height+2, screen.H)
	box := screen.Sub((screen.W-width)/2, (screen.H-height)/2, width, height)
	m.zones = m.zones[:0]
	m.onClick(screen, func(x, y int) tea.Cmd {
		if !box.Holds(x, y) {
			m.overlay = nil
		}
		return nil
	})
	return box.Box(title)
}

// drawMessage centres wrapped text in an area.
func drawMessage(area chart.Area, text string, ink chart.Ink) {
	lines := area.Wrap(text)
	for i, line := range lines {
		area.WriteCentred(area.W/2, max(0, area.H-len(lines))/2+i, ink.Say(line))
	}
}

// Separators between phrases.
var (
	dot = chart.Span{Text: " · ", Ink: chart.Faint}
	gap = chart.Span{Text: "  "}
)

// labelled is a value after its dim label.
func labelled(label, value string) chart.Phrase {
	return chart.Dim.Say(label+" ").Then(chart.Plain, value)
}

// withUnit is a value before its dim unit.
func withUnit(value, unit string) chart.Phrase {
	return chart.Plain.Say(value).Then(chart.Dim, " "+unit)
}

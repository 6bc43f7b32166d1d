package ui

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
)

// zone is a part of the screen that answers the mouse. Drawing registers the zones, so
// they are always where things are. Positions count from the zone's corner.
type zone struct {
	area  chart.Area
	click func(x, y int) tea.Cmd
	drags bool // click is also called as the mouse moves with the button held
	wheel func(x, y, direction int, modified bool) tea.Cmd
}

func (m *model) onClick(area chart.Area, click func(x, y int) tea.Cmd) {
	m.zones = append(m.zones, zone{area: area, click: click})
}

func (m *model) onDrag(area chart.Area, click func(x, y int) tea.Cmd) {
	m.zones = append(m.zones, zone{area: area, click: click, drags: true})
}

// onWheel is given +1 for up. modified is true if ctrl, alt or shift is held.
func (m *model) onWheel(area chart.Area, wheel func(x, y, direction int, modified bool) tea.Cmd) {
	m.zones = append(m.zones, zone{area: area, wheel: wheel})
}

// point passes a mouse event to the topmost zone that takes it.
func (m *model) point(e tea.MouseMsg) tea.Cmd {
	m.View() // brings the zones up to date
	direction := map[tea.MouseButton]int{tea.MouseButtonWheelUp: 1, tea.MouseButtonWheelDown: -1}[e.Button]
	for _, z := range slices.Backward(m.zones) {
		x, y := e.X-z.area.X, e.Y-z.area.Y
		switch {
		case !z.area.Holds(e.X, e.Y):
		case direction != 0 && z.wheel != nil:
			return z.wheel(x, y, direction, e.Ctrl || e.Alt || e.Shift)
		case e.Button == tea.MouseButtonLeft && z.click != nil && (e.Action == tea.MouseActionPress || e.Action == tea.MouseActionMotion && z.drags):
			return z.click(x, y)
		}
	}
	return nil
}

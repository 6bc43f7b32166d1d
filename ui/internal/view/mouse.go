package view

import (
	"image"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
)

// zone is a part of the screen that answers the mouse. Drawing registers the zones, so
// they are always where things are. Positions count from the zone's corner.
type zone struct {
	area  chart.Area
	click func(x, y int)
	drags bool                       // click is also called as the mouse moves with the button held
	sweep func(from, to image.Point) // the places of the press and of the mouse, once their columns differ
	wheel func(x, y, direction int, modified bool)
}

// Mouse is the zones of the screen as last drawn.
type Mouse struct {
	zones   []zone
	pressed image.Point // where the button went down
}

// ClearZones makes nothing that has been drawn so far answer the mouse.
func (m *Mouse) ClearZones() { m.zones = m.zones[:0] }

// OnClick answers the left button.
func (m *Mouse) OnClick(area chart.Area, click func(x, y int)) {
	m.zones = append(m.zones, zone{area: area, click: click})
}

// OnDrag answers the left button, and the mouse's moves while it is held.
func (m *Mouse) OnDrag(area chart.Area, click func(x, y int)) {
	m.zones = append(m.zones, zone{area: area, click: click, drags: true})
}

// onSweep is OnDrag, and also tells sweep from where to where a drag within the area has gone.
func (m *Mouse) onSweep(area chart.Area, click func(x, y int), sweep func(from, to image.Point)) {
	m.zones = append(m.zones, zone{area: area, click: click, drags: true, sweep: sweep})
}

// OnWheel is given +1 for up. modified is true if ctrl, alt or shift is held.
func (m *Mouse) OnWheel(area chart.Area, wheel func(x, y, direction int, modified bool)) {
	m.zones = append(m.zones, zone{area: area, wheel: wheel})
}

// Point passes a mouse event to the topmost zone that takes it.
func (m *Mouse) Point(e tea.MouseMsg) {
	direction := map[tea.MouseButton]int{tea.MouseButtonWheelUp: 1, tea.MouseButtonWheelDown: -1}[e.Button]
	if e.Action == tea.MouseActionPress {
		m.pressed = image.Pt(e.X, e.Y)
	}
	for _, z := range slices.Backward(m.zones) {
		x, y := e.X-z.area.X, e.Y-z.area.Y
		switch {
		case !z.area.Holds(e.X, e.Y):
		case direction != 0 && z.wheel != nil:
			z.wheel(x, y, direction, e.Ctrl || e.Alt || e.Shift)
			return
		case e.Button == tea.MouseButtonLeft && z.click != nil && (e.Action == tea.MouseActionPress || e.Action == tea.MouseActionMotion && z.drags):
			z.click(x, y)
			if z.sweep != nil && z.area.Holds(m.pressed.X, m.pressed.Y) && e.X != m.pressed.X {
				z.sweep(m.pressed.Sub(image.Pt(z.area.X, z.area.Y)), image.Pt(x, y))
			}
			return
		}
	}
}

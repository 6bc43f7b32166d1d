package ui

import (
	"finetone/ui/internal/chart"
)

// Under this size there is room for the readout alone.
const minWidth, minHeight = 40, 12

func (m *model) draw(screen chart.Area) {
	if m.ctx.Now() == nil {
		screen.Write(1, 0, chart.Accent.Say("finetone").Then(chart.Dim, "  opening the input…  q quits"))
		return
	}
	if screen.W < minWidth || screen.H < minHeight {
		m.drawSmall(screen)
	} else {
		body := screen.Inset(1, 0)
		m.drawHeader(body.CutTop(1))
		m.drawFooter(&body)
		m.drawTimeline(&body)
		m.drawBanner(&body)
		m.views[m.inHand].Draw(body)
	}
	if m.overlay != nil {
		m.overlay.draw(m, screen)
	}
	m.drawNotice(screen.Inset(1, 0))
}

func (m *model) drawSmall(screen chart.Area) {
	if !m.ctx.Now().Measured() {
		m.ctx.DrawAbsence(screen)
		return
	}
	m.views[m.inHand].DrawSmall(screen)
}

// centredBox frames an overlay of at most the given inner size, and returns its inside.
// A click outside it closes it, and nothing under it answers the mouse.
func (m *model) centredBox(screen chart.Area, width, height int, title chart.Phrase) chart.Area {
	width, height = min(width+4, screen.W), min(height+2, screen.H)
	box := screen.Sub((screen.W-width)/2, (screen.H-height)/2, width, height)
	m.ctx.ClearZones()
	m.ctx.OnClick(screen, func(x, y int) {
		if !box.Holds(x, y) {
			m.overlay = nil
		}
	})
	return box.Box(title)
}

package ui

import (
	"fmt"
	"strings"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/view"
	"finetone/ui/internal/view/method"
	"finetone/ui/internal/view/spectrogram"
	"finetone/ui/internal/view/spectrum"
	"finetone/ui/internal/view/tones"
	"finetone/ui/internal/view/trackview"
	"finetone/ui/internal/view/tuner"
	"finetone/ui/internal/view/wave"
)

// View is one of the viewer's screens.
type View int

// The views, in the order of their keys.
const (
	Spectrum View = iota
	Tuner
	Spectrogram
	Track
	Tones
	Wave
	Method
)

// kinds is the views. To add one, add its package's Kind.
var kinds = []view.Kind{
	Spectrum:    spectrum.Kind,
	Tuner:       tuner.Kind,
	Spectrogram: spectrogram.Kind,
	Track:       trackview.Kind,
	Tones:       tones.Kind,
	Wave:        wave.Kind,
	Method:      method.Kind,
}

// Views lists every view.
func Views() []View {
	all := make([]View, len(kinds))
	for i := range all {
		all[i] = View(i)
	}
	return all
}

// String is the view's name in lower case.
func (v View) String() string { return strings.ToLower(kinds[v].Name) }

// kind is that of the view in hand.
func (m *model) kind() view.Kind { return kinds[m.inHand] }

func (m *model) show(v View) {
	m.inHand = v
	m.ctx.Cursor.LiftMarker()
	m.ctx.Adjust(func(c *engine.Controls) { c.Needs = m.kind().Needs })
	m.ctx.Time.Refresh()
}

func (m *model) stepView(direction int) { m.show(view.Cycle(Views(), m.inHand, direction)) }

// drawTabs names the views at the right of a row: all of them if spare columns are
// left over, else the current one and the others' keys.
func (m *model) drawTabs(row *chart.Area, spare int) {
	tabs, width := make([]chart.Phrase, len(kinds)), 0
	for _, short := range []bool{false, true} {
		width = 0
		for _, v := range Views() {
			switch {
			case v == m.inHand:
				tabs[v] = chart.Accent.Say("[" + kinds[v].Name + "]")
			case short:
				tabs[v] = chart.Dim.Say(fmt.Sprint(int(v) + 1))
			default:
				tabs[v] = chart.Dim.Say(kinds[v].Name)
			}
			width += row.Width(tabs[v]) + 1
		}
		if row.W-width >= spare {
			break
		}
	}
	area := row.CutRight(width)
	row.CutRight(1)
	for _, v := range Views() {
		tab := area.CutLeft(row.Width(tabs[v]) + 1)
		tab.Write(1, 0, tabs[v])
		m.ctx.OnClick(tab, func(int, int) { m.show(v) })
	}
}

package ui

import (
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/picture"
)

// View is one of the viewer's screens.
type View int

// The views, in the order of their keys.
const (
	Spectrum View = iota
	Tuner
	Spectrogram
	Track
	numViews
)

// Views lists every view.
func Views() []View {
	all := make([]View, numViews)
	for i := range all {
		all[i] = View(i)
	}
	return all
}

// viewSpec is what makes a view. To add one, add a constant and a row.
type viewSpec struct {
	name    string
	draw    func(*model, chart.Area)
	capture func(*model) (func() picture.Figure, []byte) // for saving: the picture, made later, and the CSV
	overall bool                                         // it shows a stretch of time, not a frame
}

func (v View) spec() viewSpec {
	return [numViews]viewSpec{
		Spectrum:    {"Spectrum", (*model).drawSpectrumView, (*model).captureSpectrum, false},
		Tuner:       {"Tuner", (*model).drawTunerView, (*model).captureSpectrum, false},
		Spectrogram: {"Spectrogram", (*model).drawSpectrogramView, (*model).captureSpectrogram, true},
		Track:       {"Track", (*model).drawTrackView, (*model).captureTrack, true},
	}[v]
}

// String is the view's name in lower case.
func (v View) String() string { return strings.ToLower(v.spec().name) }

func (m *model) show(v View) tea.Cmd {
	m.view, m.marker = v, nil
	m.controls.view = v
	return m.sendControls()
}

func (m *model) stepView(direction int) tea.Cmd { return m.show(cycle(Views(), m.view, direction)) }

// drawTabs names the views at the right of a row: all of them if spare columns are
// left over, else the current one and the others' keys.
func (m *model) drawTabs(row *chart.Area, spare int) {
	tabs, width := make([]chart.Phrase, numViews), 0
	for _, short := range []bool{false, true} {
		width = 0
		for _, v := range Views() {
			switch {
			case v == m.view:
				tabs[v] = chart.Accent.Say("[" + v.spec().name + "]")
			case short:
				tabs[v] = chart.Dim.Say(fmt.Sprint(int(v) + 1))
			default:
				tabs[v] = chart.Dim.Say(v.spec().name)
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
		m.onClick(tab, func(int, int) tea.Cmd { return m.show(v) })
	}
}

package ui

import (
	"bytes"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/engine"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
	"finetone/ui/internal/view"
)

// outcome is how something that was done in the background went.
type outcome struct {
	text string
	bad  bool
}

// save writes the view as a PNG and its readings as CSV into the working folder, in
// the background and under a name that is new.
func (m *model) save() {
	s := m.ctx.Now()
	if !s.Measured() {
		m.ctx.Say("there is no reading to save yet")
		return
	}
	capture, ok := m.views[m.inHand].Capture()
	if !ok {
		m.ctx.Say("this view has nothing to save yet")
		return
	}
	title, subtitle := m.kind().Name+" of "+view.SourceName(s.Info)+capture.Moment, m.ctx.Conditions().Conditions()
	span := m.ctx.Range
	m.later(func() tea.Msg {
		figure := capture.Draw().Spanning(span)
		figure.Title, figure.Subtitle = title, subtitle
		var png bytes.Buffer
		err := figure.Encode(&png, picture.PNG)
		stem := report.NewStem()
		if err == nil {
			stem, err = report.SaveNew(stem, report.File{Suffix: ".png", Content: png.Bytes()}, report.File{Suffix: ".csv", Content: capture.CSV})
		}
		if err != nil {
			return outcome{"saving into the working folder failed: " + err.Error(), true}
		}
		return outcome{text: "saved " + stem + ".png and " + stem + ".csv"}
	})
}

func (m *model) saveSoundBinding() view.Binding {
	b := view.Program.Key("y", "save the marked part, WAV", "save WAV", "y", "Y").Does(func() {
		if m.ctx.Scale().IQ {
			m.ctx.Say("a WAV of I/Q would be misread as sound; s saves the readings")
			return
		}
		marked, ok := m.ctx.Stretch.Marked()
		if s := m.ctx.Now(); !ok && s.File && !s.Past {
			m.ctx.Say("y saves a stretch; mark one with { and }, or by dragging")
			return
		}
		m.ctx.Send(engine.SaveSound{Stretch: marked})
	})
	b.Leads, b.Applies = true, func() bool {
		_, marked := m.ctx.Stretch.Marked()
		return (marked || m.ctx.Now().Past) && !m.ctx.Scale().IQ
	}
	return b
}

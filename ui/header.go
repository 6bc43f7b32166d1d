package ui

import (
	"fmt"
	"math"
	"strings"

	"finetone/audio"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// longestSignal is the most cells that a capture's column and unit get.
const longestSignal = 28

func (m *model) drawHeader(row chart.Area) {
	s := m.ctx.Now()
	level := m.levelMeter(min(max(row.W/14, 4), 16))
	row.CutRight(row.Width(level)+2).Write(2, 0, level)

	in := m.ctx.Conditions()
	channel := "ch " + s.Channel.String()
	if s.Channel > 0 && s.Info.Channels > 1 {
		channel += fmt.Sprintf(" of %d", s.Info.Channels)
	}
	name, details := view.SourceName(s.Info), chart.Dim.Say("  "+in.OwnRate()+"  "+channel)
	brief := chart.Dim.Say(" " + channel)
	if signal := row.Shorten(in.Signal(), longestSignal); signal != "" {
		if s.Info.Channels == 1 {
			details, brief = chart.Dim.Say("  "+in.OwnRate()), nil
		}
		details, brief = details.Then(chart.Plain, "  "+signal), brief.Then(chart.Plain, " "+signal)
	}
	if clock := report.ClockCorrection(s.Info); clock != "" {
		details = details.Then(chart.Accent, "  "+clock)
		brief = brief.Then(chart.Accent, strings.TrimPrefix(clock, "clock"))
	}
	needed := row.Width(details) + min(row.Width(chart.Plain.Say(name)), 16)
	m.drawTabs(&row, needed+1)
	if row.W >= needed+10 {
		row.CutLeft(10).Write(0, 0, chart.Accent.Say("finetone"))
	} else if row.W < needed {
		details = brief
	}
	name = row.Shorten(name, row.W-row.Width(details))
	row.Write(0, 0, append(chart.Strong.Say(name), details...))
}

// The level meter's range, and the level from which it warns of the top, in dBFS.
const meterBottom, meterHot = -72, -3

// levelMeter is a bar of so many cells, after a word that warns of clipping or silence.
func (m *model) levelMeter(cells int) chart.Phrase {
	s := m.ctx.Now()
	word, ink := chart.Dim.Say("level "), chart.Good
	if m.width < 90 {
		word = nil
	}
	switch {
	case s.Measurement().Flags&audio.Clipped != 0:
		word, ink = chart.Bad.Say("CLIP "), chart.Bad
	case s.Measured() && math.IsInf(s.Level, -1):
		word = chart.Warn.Say("silent ")
	case s.Scale.Floating: // there is no full scale for a bar to reach
		rms := s.Scale.Amplitude(math.Pow(10, s.Level/20) / math.Sqrt2)
		return chart.Dim.Say("AC rms ").Then(chart.Good, fmt.Sprintf("%-7s", rms))
	case s.Level > meterHot:
		ink = chart.Warn
	}
	lit := int(math.Ceil(min(max(1-s.Level/meterBottom, 0), 1) * float64(cells)))
	return word.Then(ink, strings.Repeat("■", lit)).Then(chart.Faint, strings.Repeat("·", cells-lit))
}

// drawBanner shows what the user must know before trusting the screen.
func (m *model) drawBanner(body *chart.Area) {
	text, ink := m.banner()
	if text == "" {
		return
	}
	lines := body.Wrap(units.Printable(text))
	for _, line := range lines[:min(len(lines), 1+body.H/12)] {
		body.CutTop(1).Write(0, 0, ink.Say(line))
	}
}

func (m *model) banner() (string, chart.Ink) {
	switch s := m.ctx.Now(); {
	case s.Banner != "":
		return s.Banner, chart.Warn
	case s.Measured() && s.Info.Live && s.Measurement().Reading.MeanSquare == 0:
		return "Only zeros: the input is muted, or this terminal lacks microphone permission.", chart.Warn
	}
	return "", chart.Plain
}

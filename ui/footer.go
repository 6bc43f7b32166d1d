package ui

import (
	"math"
	"strconv"
	"strings"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

// roomyHeight is the height from which the settings and the keys get a row each.
const roomyHeight = 28

// drawFooter shows the settings and the main keys.
func (m *model) drawFooter(body *chart.Area) {
	keys := body.CutBottom(1)
	always := keyHint("?", "help").Then(chart.Plain, "  ")
	always = append(always, keyHint("q", "quit")...)
	keys.CutRight(keys.Width(always)+2).Write(2, 0, always)
	if m.height >= roomyHeight && m.view != Tuner {
		body.CutBottom(1).Write(0, 0, body.Fitting(body.W, dot, m.status()...))
		keys.Write(0, 0, keys.Fitting(keys.W, gap, m.hints()...))
		return
	}
	// In one row, the first two keys come before the frame's duration and its bins.
	hints := m.hints()
	reserved := keys.Width(keys.Fitting(keys.W*2/5, gap, hints[:2]...))
	used := keys.Write(0, 0, keys.Fitting(keys.W-reserved-2, dot, m.status()...))
	for len(hints) > 0 && keys.Width(keys.Fitting(math.MaxInt, gap, hints...)) > keys.W-used-2 {
		hints = hints[:len(hints)-1]
	}
	keys.WriteRight(keys.W, 0, keys.Fitting(keys.W, gap, hints...))
}

// drawNotice covers the last row, and as many above it as the notice needs.
func (m *model) drawNotice(screen chart.Area) {
	if m.notice.text == "" {
		return
	}
	ink := chart.Chosen
	if m.notice.bad {
		ink = chart.Bad
	}
	lines := screen.Wrap(units.Printable(m.notice.text))
	area := screen.CutBottom(min(len(lines), screen.H/3))
	area.Fill(' ', chart.Plain)
	for i, line := range lines {
		area.Write(0, i, ink.Say(line))
	}
}

// status is the settings, the most important first.
func (m *model) status() []chart.Phrase {
	s := m.now
	settings := m.controls.settings // ahead of the snapshot's, so that a key shows at once
	settings.Rate, settings.Size = s.info.Rate, m.size()
	var phrases []chart.Phrase
	if m.controls.paused && s.state == running && !s.hasTimeline() {
		phrases = append(phrases, chart.Chosen.Say("paused"))
	}
	if s.state == ended && !s.hasTimeline() {
		phrases = append(phrases, chart.Chosen.Say("end"))
	}
	if m.view == Tuner { // which the other settings do not touch
		return phrases
	}
	if seconds := m.controls.averaging; seconds > 0 {
		phrases = append(phrases, chart.Accent.Say("average "+units.Duration(seconds)))
	}
	if m.controls.hold {
		phrases = append(phrases, chart.Curve.Say("hold"))
	}
	size := chart.Plain.Say(strconv.Itoa(settings.Size)).Then(chart.Dim, " samples")
	if settings.Pad > 1 {
		size = size.Then(chart.Dim, ", pad ").Then(chart.Plain, strconv.Itoa(settings.Pad))
	}
	return append(phrases, chart.Plain.Say(report.WindowName(settings.Window)), size,
		chart.Dim.Say(units.Duration(1/settings.BinWidth())+", "+units.Rough(settings.BinWidth())+" Hz/bin"))
}

func (m *model) hints() (hints []chart.Phrase) {
	for _, a := range m.keys {
		if a.hint != "" && (a.group == tunerGroup) == (m.view == Tuner) {
			hints = append(hints, keyHint(strings.ReplaceAll(a.Help().Key, " ", "/"), a.hint))
		}
	}
	return hints
}

func keyHint(keys, word string) chart.Phrase { return chart.Accent.Say(keys).Then(chart.Dim, " "+word) }

package ui

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// roomyHeight is the height from which the settings and the keys get a row each.
const roomyHeight = 28

// drawFooter shows the settings and the main keys.
func (m *model) drawFooter(body *chart.Area) {
	keys := body.CutBottom(1)
	always := view.KeyHint("?", "help").Then(chart.Plain, "  ")
	always = append(always, view.KeyHint("q", "quit")...)
	keys.CutRight(keys.Width(always)+2).Write(2, 0, always)
	if m.height >= roomyHeight && !m.kind().OwnFrames {
		body.CutBottom(1).Write(0, 0, body.Fitting(body.W, view.Dot, m.status()...))
		keys.Write(0, 0, keys.Fitting(keys.W, view.Gap, m.hints()...))
		return
	}
	// In one row, the first keys come before the frame's duration and its bins; in a view that is not about the settings, before most of those.
	hints := m.hints()
	reserved := keys.Width(keys.Fitting(keys.W*2/5, view.Gap, hints[:2]...))
	if m.kind().Groups[0] != view.Measure && !m.kind().OwnFrames {
		reserved = keys.Width(keys.Fitting(keys.W*3/4, view.Gap, hints...))
	}
	used := keys.Write(0, 0, keys.Fitting(keys.W-reserved-2, view.Dot, m.status()...))
	for len(hints) > 0 && keys.Width(keys.Fitting(math.MaxInt, view.Gap, hints...)) > keys.W-used-2 {
		hints = hints[:len(hints)-1]
	}
	keys.WriteRight(keys.W, 0, keys.Fitting(keys.W, view.Gap, hints...))
}

// drawNotice covers the last row, and as many above it as the notice needs.
func (m *model) drawNotice(screen chart.Area) {
	if m.notice.Text == "" {
		return
	}
	ink := chart.Chosen
	if m.notice.Bad {
		ink = chart.Bad
	}
	lines := screen.Wrap(units.Printable(m.notice.Text))
	area := screen.CutBottom(min(len(lines), screen.H/3))
	area.Fill(' ', chart.Plain)
	for i, line := range lines {
		area.Write(0, i, ink.Say(line))
	}
}

// status is what the source is doing, and the settings.
func (m *model) status() []chart.Phrase {
	s := m.ctx.Now()
	var phrases []chart.Phrase
	if m.ctx.Controls().Paused && s.State == engine.Running && !s.HasTimeline() {
		phrases = append(phrases, chart.Chosen.Say("paused"))
	}
	if s.State == engine.Ended && !s.HasTimeline() {
		phrases = append(phrases, chart.Chosen.Say("end"))
	}
	if s.Hearing && !s.HasTimeline() && s.Sounding == 0 {
		phrases = append(phrases, chart.Good.Say("♪ heard"))
	}
	if m.kind().OwnFrames {
		return phrases
	}
	return append(phrases, m.settings()...)
}

func (m *model) settingsText() string {
	var texts []string
	for _, phrase := range m.settings() {
		text := ""
		for _, span := range phrase {
			text += span.Text
		}
		texts = append(texts, text)
	}
	return strings.Join(texts[:len(texts)-1], ", ")
}

// settings are those of a frame, the most important first.
func (m *model) settings() (phrases []chart.Phrase) {
	s := m.ctx.Now()
	settings := m.ctx.Controls().Settings // ahead of the snapshot's, so that a key shows at once
	settings.Rate, settings.Size = s.Info.Rate/float64(s.Scale.PerSample()), m.size()
	if seconds := m.ctx.Controls().Averaging; seconds > 0 {
		phrases = append(phrases, chart.Accent.Say("average "+units.Duration(seconds)))
	}
	if m.ctx.Controls().Hold {
		phrases = append(phrases, chart.Curve.Say("hold"))
	}
	size := chart.Plain.Say(strconv.Itoa(settings.Size)).Then(chart.Dim, " samples")
	if settings.Pad > 1 {
		size = size.Then(chart.Dim, ", pad ").Then(chart.Plain, strconv.Itoa(settings.Pad))
	}
	return append(phrases, chart.Plain.Say(report.WindowName(settings.Window)), chart.Plain.Say(settings.Estimator.String()), size,
		chart.Dim.Say(s.Scale.Duration(1/settings.BinWidth())+", "+s.Scale.Width(settings.BinWidth())+"/bin"))
}

// hints are the keys for the footer. Those that only apply now come first.
func (m *model) hints() []chart.Phrase {
	var leading, rest []chart.Phrase
	if m.isAtRest() {
		leading = append(leading, view.KeyHint("space", "play"))
	}
	for _, b := range m.keys[m.inHand] {
		switch hint := view.KeyHint(strings.ReplaceAll(b.Help().Key, " ", "/"), b.Hint); {
		case b.Hint == "" || b.Applies != nil && !b.Applies():
		case b.Leads:
			leading = append(leading, hint)
		case slices.Contains(m.kind().Groups, b.Group):
			rest = append(rest, hint)
		}
	}
	return append(leading, rest...)
}

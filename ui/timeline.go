package ui

import (
	"math"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/view"
)

// drawTimeline shows where in a recording its sound and the frame are. It takes no row from an
// input without an end.
func (m *model) drawTimeline(body *chart.Area) {
	s := m.ctx.Now()
	if !s.HasTimeline() {
		return
	}
	row := body.CutTop(1)
	word := chart.Good.Say("▸ ")
	switch {
	case s.State != engine.Running:
		word = chart.Dim.Say("end ")
	case m.ctx.Controls().Paused && (!s.Frozen || !s.Hearing):
		word = chart.Chosen.Say("paused")
	}
	if s.Hearing {
		word = word.Then(chart.Good, "♪")
	}
	row.CutLeft(8).Write(0, 0, word)
	clock := view.WithUnit(s.Scale.Clock(s.Time, 2), "/ "+s.Scale.Clock(s.Last, 2))
	row.CutRight(row.Width(clock)+1).Write(1, 0, clock)
	at := func(column float64) float64 { return s.First + (s.Last-s.First)*column/float64(max(row.W-1, 1)) }
	m.ctx.OnDrag(row, func(x, _ int) { m.ctx.Seek(engine.SeekTo{Seconds: at(float64(x))}) })

	head := int(min(max((s.Time-s.First)/max(s.Last-s.First, 1e-300), 0), 1) * float64(row.W-1))
	if s.State != engine.Running || s.AtEnd() {
		head = row.W - 1
	}
	all := s.Outline.Between(s.First, s.Last)
	for x := range row.W {
		from, to, ink := at(float64(x)-0.5), at(float64(x)+0.5), chart.Faint
		if m.ctx.Stretch.Holds(from, to) {
			ink = chart.Good
		} else if x < head {
			ink = chart.Accent
		}
		row.Set(x, 0, barFor(s.Outline.Between(from, to), all, x < head), ink)
	}
	row.Set(head, 0, '●', chart.Chosen)
}

// barFor shows a range of samples beside that of all, on a scale of decibels. One that has not been read is a line.
func barFor(own, all survey.Range, played bool) rune {
	const decibelsEach = 6
	bars := []rune("▇▆▅▄▃▂▁")
	switch {
	case own.IsEmpty() && played:
		return '━'
	case own.IsEmpty():
		return '─'
	case own.High == own.Low:
		return bars[len(bars)-1]
	}
	under := -20 * math.Log10((own.High-own.Low)/(all.High-all.Low))
	return bars[int(min(under/decibelsEach, float64(len(bars)-1)))]
}

package ui

import (
	"math"
	"sort"

	"finetone/dsp/track"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/units"
)

// path is the selected tone over the time on show. Where the frame has no tone, it is
// the one last selected, or else the strongest.
func (m *model) path() track.Path {
	s, x := m.now, m.timeAxis()
	if s.closest() == nil {
		return track.Path{}
	}
	frames := s.closest().FramesBetween(x.Lo+m.timeOrigin(), x.Hi+m.timeOrigin())
	if m.tracked.freq > 0 {
		if path := track.Follow(frames, m.tracked.time, m.tracked.freq, s.settings.BinWidth()); path.Count > 0 {
			return path
		}
	}
	time, freq := track.Strongest(frames, s.settings.BinWidth())
	return track.Follow(frames, time, freq, s.settings.BinWidth())
}

// drawTrackView shows the selected tone's frequency and level against time.
func (m *model) drawTrackView(body chart.Area) {
	m.drawReadout(cutReadout(&body))
	path := m.path()
	if path.Count == 0 || m.now.measurement == nil {
		m.cursor.steps = 0
		if m.now.measurement != nil {
			drawMessage(body, "There is no tone to follow yet.", chart.Dim)
		}
		m.drawScanProgress(body)
		return
	}
	m.drawPathFigures(body.CutTop(1), path)
	probe := m.cutProbe(&body)
	freq, level := chart.PathAxes(path)
	times, origin := make([]float64, len(path.Time)), m.timeOrigin()
	for i, t := range path.Time {
		times[i] = t - origin
	}
	gutter := len(units.Fixed(freq.Hi, units.Decimals((freq.Hi-freq.Lo)/10, units.MaxDecimals)))
	gutter = max(gutter, len(units.Fixed(level.Lo, units.Decimals((level.Hi-level.Lo)/4, 3))))

	if body.H >= 13 {
		plot := chart.NewPlot(body.CutBottom(body.H*3/10+1), m.timeAxis(), level, gutter)
		plot.Layer().Line(times, path.DBFS).Paint(chart.Curve)
		m.finishTrackPlot(plot)
	}
	plot := chart.NewPlot(body, m.timeAxis(), freq, gutter)
	for x := range plot.W {
		plot.Set(x, plot.Row(path.Mean), '╌', chart.Faint)
	}
	plot.Layer().Line(times, path.Freq).Paint(chart.Accent)
	m.finishTrackPlot(plot)
	m.drawScanProgress(plot.Area)
	m.drawProbe(probe)
}

func (m *model) finishTrackPlot(plot chart.Plot) {
	if m.now.file {
		plot.Guide(m.now.time, '┊', chart.Chosen)
	}
	m.drawGuides(plot, m.cursor.time, func(p probe) float64 { return p.time - m.timeOrigin() })
	m.answerTime(plot, func(x, _ int) { m.cursor.on, m.cursor.time = true, plot.XAt(x) })
}

func (m *model) drawPathFigures(row chart.Area, path track.Path) {
	decimals := chart.PathDecimals(path)
	hertz := func(label, value string) chart.Phrase { return labelled(label, value).Then(chart.Dim, " Hz") }
	row.Flow(3,
		hertz("mean", units.Fixed(path.Mean, decimals)),
		hertz("spread", units.Fixed(path.Spread, decimals)),
		hertz("range", units.Fixed(path.High-path.Low, decimals)),
		m.offset(path.Mean, math.Pow10(-decimals)),
		hertz("from", units.Fixed(path.Low, decimals)+" to "+units.Fixed(path.High, decimals)))
}

// probeTrack reads the frame nearest to the cursor.
func (m *model) probeTrack() (probe, bool) {
	path, time := m.path(), m.cursor.time+m.timeOrigin()
	i := min(sort.SearchFloat64s(path.Time, time), len(path.Time)-1)
	if i > 0 && time-path.Time[i-1] < path.Time[i]-time {
		i--
	}
	if i < 0 || math.IsNaN(path.Freq[i]) {
		return probe{}, false
	}
	return probe{path.Freq[i], path.FreqSD[i], path.DBFS[i], path.Time[i]}, true
}

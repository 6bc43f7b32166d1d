package ui

import (
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/dsp/pitch"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/units"
)

// cursor is a frequency on the spectrum and the spectrogram, and a moment on the track.
type cursor struct {
	on   bool
	freq float64 // Hz
	time float64 // seconds, on the track's axis

	// steps is how many places the view on show has for it, as last drawn.
	steps int
}

// probe is what lies under the cursor, or was there when the marker was dropped.
type probe struct {
	freq, sd, dbfs float64 // sd is the uncertainty of freq, or the width of a cell
	time           float64
}

// cursorAxis is the axis that the cursor moves on, and its place there.
func (m *model) cursorAxis() (chart.Axis, *float64) {
	if m.view == Track {
		return m.timeAxis(), &m.cursor.time
	}
	return m.freq.axis(m.now), &m.cursor.freq
}

const noCursorHere = "the Tuner has no cursor; the other views have"

// stepCursor first brings the cursor out at the selected tone.
func (m *model) stepCursor(direction int) tea.Cmd {
	if m.view == Tuner {
		return m.say(noCursorHere)
	}
	axis, at := m.cursorAxis()
	steps := float64(max(m.cursor.steps, 1))
	if !m.cursor.on || !axis.Holds(*at) {
		m.showCursor()
	}
	place := math.Floor(min(axis.Share(*at)*steps, steps-1)) + float64(direction)
	if place < 0 || place >= steps {
		return m.say("the cursor is at the edge")
	}
	*at = axis.Value((place + 0.5) / steps)
	return nil
}

func (m *model) showCursor() {
	freq, time := m.freq.axis(m.now), m.timeAxis()
	m.cursor.on, m.cursor.freq = true, freq.Value(0.5)
	m.cursor.time = min(max(m.now.time-m.timeOrigin(), time.Lo), time.Hi)
	if p, ok := m.now.peak(); ok && freq.Holds(p.Freq) {
		m.cursor.freq = p.Freq
	}
}

// probe reads under the cursor. Where a peak lies in its cell, it reads that peak.
func (m *model) probe() (probe, bool) {
	if m.view == Track {
		return m.probeTrack()
	}
	s, axis, steps := m.now, m.freq.axis(m.now), float64(max(m.cursor.steps, 1))
	if s.measurement == nil || !axis.Holds(m.cursor.freq) {
		return probe{}, false
	}
	place := math.Floor(min(axis.Share(m.cursor.freq)*steps, steps-1))
	cell := chart.Axis{Lo: axis.Value(place / steps), Hi: axis.Value((place + 1) / steps)}
	for _, p := range s.peaks() {
		if cell.Holds(p.Freq) {
			return probe{freq: p.Freq, sd: p.FreqSD, dbfs: p.DBFS()}, true
		}
	}
	level := chart.Pooled(nil, chart.NewPool(cell, 1, s.spacing()), s.power, units.Decibels)[0]
	return probe{freq: m.cursor.freq, sd: (cell.Hi - cell.Lo) / 4, dbfs: level}, true
}

// dropMarker takes the marker away if the cursor has not left it.
func (m *model) dropMarker() tea.Cmd {
	if m.view == Tuner {
		return m.say(noCursorHere)
	}
	if !m.cursor.on {
		m.showCursor()
	}
	p, ok := m.probe()
	switch {
	case !ok:
		return m.say("there is nothing under the cursor to mark")
	case m.marker != nil && m.markedAt == m.cursor:
		m.marker = nil
	default:
		m.marker, m.markedAt = &p, m.cursor
	}
	return nil
}

func (m *model) hideCursor() tea.Cmd {
	if !m.cursor.on && m.marker == nil {
		return m.say("there is no cursor to hide; q quits")
	}
	m.cursor.on, m.marker = false, nil
	return nil
}

// drawProbe shows what the cursor reads, and its differences from the marker.
func (m *model) drawProbe(row chart.Area) {
	if row.H == 0 {
		return
	}
	p, ok := m.probe()
	if !ok {
		row.Write(0, 0, chart.Strong.Say("cursor ").Then(chart.Dim, "nothing here"))
		return
	}
	freq, _ := units.Measured(p.freq, p.sd)
	note, cents := m.notation.Name(p.freq, p.sd)
	level := withUnit(units.Fixed(p.dbfs, 1), "dBFS")
	if p.dbfs < silentLevel {
		level = chart.Dim.Say("silent")
	}
	phrases := []chart.Phrase{append(chart.Strong.Say("cursor "), withUnit(freq, "Hz")...), level}
	if m.view == Track {
		phrases = append(phrases, labelled("at", units.Fixed(p.time-m.timeOrigin(), 2)+" s"))
	}
	if from := m.marker; from != nil {
		sd := math.Hypot(p.sd, from.sd)
		phrases = append(phrases,
			chart.Good.Say("Δ "+units.Signed(p.freq-from.freq, units.Decimals(sd, units.MaxDecimals))).Then(chart.Dim, " Hz"),
			chart.Good.Say(units.Cents(pitch.Cents(from.freq, p.freq), p.freq, sd)).Then(chart.Dim, " ¢"),
			chart.Good.Say(units.Signed(p.dbfs-from.dbfs, 1)).Then(chart.Dim, " dB"))
	}
	row.Flow(2, append(phrases, withUnit(note+" "+cents, "¢"))...)
}

// silentLevel is under any level but that of zeros, in dBFS.
const silentLevel = -500

// cutProbe takes a row from the top of an area for drawProbe, if the cursor is on. The
// caller draws it last, once the cursor's steps are known.
func (m *model) cutProbe(area *chart.Area) chart.Area {
	if m.cursor.on {
		return area.CutTop(1)
	}
	return area.CutTop(0)
}

// drawGuides draws the cursor and the marker upright, at their values on a plot's x axis.
func (m *model) drawGuides(plot chart.Plot, cursor float64, marker func(probe) float64) {
	m.cursor.steps = plot.W
	if m.marker != nil {
		plot.Guide(marker(*m.marker), '╎', chart.Good)
		plot.Set(plot.Column(marker(*m.marker)), plot.H-1, '▲', chart.Good)
	}
	if m.cursor.on {
		plot.Guide(cursor, '│', chart.Strong)
	}
}

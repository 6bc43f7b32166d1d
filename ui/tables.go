package ui

import (
	"math"
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

// wholeDigits is the room before the decimal point of a frequency in a column.
func (m *model) wholeDigits() int { return len(units.Fixed(m.now.info.Rate/2, 0)) }

// shortened is a measurement with no more decimals than fit in width cells.
func (m *model) shortened(freq, sd float64, width int) (value string, decimals int) {
	decimals = units.Decimals(sd, min(max(width-m.wholeDigits()-1, 0), units.MaxDecimals))
	return report.OnPoint(units.Fixed(freq, decimals), m.wholeDigits()), decimals
}

// estimatorRows is one for each estimator, and one for a generated tone's truth.
func (m *model) estimatorRows() int {
	if m.now.info.Format == "signal" {
		return len(dsp.Estimators()) + 1
	}
	return len(dsp.Estimators())
}

// drawEstimators shows what each estimator makes of the selected peak.
func (m *model) drawEstimators(area chart.Area) {
	s := m.now
	area = area.Titled(chart.Plain.Say("Estimators").Then(chart.Dim, ", Hz"))
	const nameWidth, doubtWidth, dbfsWidth = 12, 12, 12
	freqWidth := m.wholeDigits() + 1 + min(max((area.W-nameWidth-m.wholeDigits()-6)/2, 4), 7)
	measured := s.measurement != nil && s.detail != nil
	for _, by := range dsp.Estimators() {
		row, ink, name := area.CutTop(1), chart.Plain, chart.Dim.Say("  "+by.String())
		if by == m.controls.settings.Estimator {
			ink, name = chart.Chosen, chart.Chosen.Say("▸ "+by.String())
		}
		m.onClick(row, func(int, int) tea.Cmd {
			m.controls.settings.Estimator = by
			return m.sendControls()
		})
		row.CutLeft(nameWidth).Write(0, 0, name)
		if !measured {
			continue
		}
		p := s.detail.Estimates[by]
		value, decimals := m.shortened(p.Freq, p.FreqSD, freqWidth)
		row.CutLeft(freqWidth+1).Write(0, 0, ink.Say(value))
		if row.W >= doubtWidth+dbfsWidth {
			row.Write(doubtWidth, 0, withUnit(report.OnPoint(units.Level(p.DBFS(), p.SNR), 4), "dBFS"))
		}
		row.Flow(0, chart.Dim.Say("± "+units.Doubt(p.FreqSD, decimals)))
	}
	if measured && s.truth > 0 {
		row := area.CutTop(1)
		row.CutLeft(nameWidth).Write(2, 0, chart.Good.Say("true"))
		sd := math.Inf(1)
		for _, p := range s.detail.Estimates {
			sd = min(sd, p.FreqSD)
		}
		value, _ := m.shortened(s.truth, sd/10, freqWidth)
		row.Write(0, 0, chart.Good.Say(value))
	}
}

// drawPeaks lists the peaks, scrolled to show the selected one.
func (m *model) drawPeaks(area chart.Area) {
	s := m.now
	const numberWidth, levelWidth, noteWidth, snrWidth = 4, 8, 12, 6
	columns := "Hz, dBFS, note"
	freqWidth := min(area.W-numberWidth-levelWidth-noteWidth, m.wholeDigits()+8)
	showSNR := area.W >= numberWidth+freqWidth+levelWidth+noteWidth+snrWidth
	if showSNR {
		columns += ", SNR dB"
	}
	area = area.Titled(chart.Plain.Say("Peaks").Then(chart.Dim, ": "+columns))
	peaks := s.peaks()
	if len(peaks) == 0 {
		return
	}
	for i := max(0, s.selected-area.H+1); i < len(peaks) && area.H > 0; i++ {
		p, row, ink := peaks[i], area.CutTop(1), chart.Plain
		m.onClick(row, func(int, int) tea.Cmd {
			m.worker.send(selectTone(p.Freq))
			return nil
		})
		if i == s.selected {
			ink = chart.Chosen
			row.Set(0, 0, '▸', ink)
		}
		row.CutLeft(numberWidth).WriteRight(numberWidth-1, 0, ink.Say(strconv.Itoa(i+1)))
		value, _ := m.shortened(p.Freq, p.FreqSD, freqWidth)
		row.CutLeft(freqWidth).Write(0, 0, ink.Say(value))
		row.CutLeft(levelWidth).Write(1, 0, chart.Plain.Say(report.OnPoint(units.Level(p.DBFS(), p.SNR), 4)))
		note, cents := m.notation.Name(p.Freq, p.FreqSD)
		row.Write(2, 0, chart.Plain.Say(note))
		row.CutLeft(noteWidth).Write(6, 0, chart.Dim.Say(report.OnPoint(cents, 3)))
		if showSNR {
			row.WriteRight(snrWidth, 0, chart.Dim.Say(units.Fixed(p.SNR, 0)))
		}
	}
}

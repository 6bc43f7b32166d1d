package spectrum

import (
	"math"
	"strconv"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// wholeDigits is the room before the decimal point of a frequency in a column.
func (v *spectrum) wholeDigits(hertz units.Gauge) int {
	return max(len(hertz.Fixed(0, 0)), len(hertz.Fixed(v.ctx.Now().Info.Rate/2, 0)))
}

// decimalsRoom is the most decimals that a column of frequencies is given. A prefix takes some more.
func (v *spectrum) decimalsRoom(hertz units.Gauge) int {
	if hertz.Of(1) < 1 {
		return 10
	}
	return 7
}

// columnNames are those of a list of tones.
func (v *spectrum) columnNames(hertz units.Gauge) string {
	scale := v.ctx.Scale()
	names := hertz.Unit() + ", " + scale.ShownLevel()
	if !scale.Toneless {
		return names + ", note"
	}
	return names
}

// drawNoteCell shows a tone's note or, where the input has none, its amplitude.
func (v *spectrum) drawNoteCell(cell chart.Area, freq, sd, level float64) {
	if v.ctx.Scale().Toneless {
		cell.Flow(0, v.ctx.Amplitude(level))
		return
	}
	note, cents := v.ctx.NoteName(freq, sd)
	cell.Write(0, 0, chart.Plain.Say(note))
	cell.Write(4, 0, chart.Dim.Say(report.OnPoint(cents, 3)))
}

// shortened is a measurement with no more decimals than fit in width cells.
func (v *spectrum) shortened(hertz units.Gauge, freq, sd float64, width int) (value string, decimals int) {
	decimals = min(hertz.Decimals(sd), max(width-v.wholeDigits(hertz)-1, 0))
	return report.OnPoint(hertz.Fixed(freq, decimals), v.wholeDigits(hertz)), decimals
}

// estimatorRows is one for each estimator, and one for a generated tone's truth.
func (v *spectrum) estimatorRows() int {
	if v.ctx.Now().Info.Generated {
		return len(dsp.Estimators()) + 1
	}
	return len(dsp.Estimators())
}

// drawEstimators shows what each estimator makes of the selected peak.
func (v *spectrum) drawEstimators(area chart.Area) {
	s := v.ctx.Now()
	selected, _ := s.Peak()
	hertz := s.Scale.Hertz(selected.Freq)
	area = area.Titled(chart.Plain.Say("Estimators").Then(chart.Dim, ", "+hertz.Unit()))
	const nameWidth = 12
	doubtWidth, dbfsWidth := 5+v.decimalsRoom(hertz), 8+len(s.Scale.ShownLevel())
	freqWidth := v.wholeDigits(hertz) + 1 + min(max((area.W-nameWidth-v.wholeDigits(hertz)-6)/2, 4), v.decimalsRoom(hertz))
	closeUp, measured := s.CloseUp()
	for _, by := range dsp.Estimators() {
		row, ink, name := area.CutTop(1), chart.Plain, chart.Dim.Say("  "+by.String())
		if by == v.ctx.Controls().Settings.Estimator {
			ink, name = chart.Chosen, chart.Chosen.Say("▸ "+by.String())
		}
		v.ctx.OnClick(row, func(int, int) { v.ctx.Adjust(func(c *engine.Controls) { c.Settings.Estimator = by }) })
		row.CutLeft(nameWidth).Write(0, 0, name)
		if !measured {
			continue
		}
		p := closeUp.Estimates[by]
		value, decimals := v.shortened(hertz, p.Freq, p.FreqSD, freqWidth)
		row.CutLeft(freqWidth+1).Write(0, 0, ink.Say(value))
		if row.W >= doubtWidth+dbfsWidth {
			row.Write(doubtWidth, 0, view.WithUnit(report.OnPoint(units.Level(p.DBFS()+s.Scale.LevelShift(), p.SNR), 4), s.Scale.ShownLevel()))
		}
		row.Flow(0, chart.Dim.Say("± "+hertz.Doubt(p.FreqSD, decimals)))
	}
	if measured && closeUp.Truth > 0 {
		row := area.CutTop(1)
		row.CutLeft(nameWidth).Write(2, 0, chart.Good.Say("true"))
		sd := math.Inf(1)
		for _, p := range closeUp.Estimates {
			sd = min(sd, p.FreqSD)
		}
		value, _ := v.shortened(hertz, closeUp.Truth, sd/10, freqWidth)
		row.Write(0, 0, chart.Good.Say(value))
	}
}

// drawPeaks lists the peaks, scrolled to show the selected one.
func (v *spectrum) drawPeaks(area chart.Area) {
	s := v.ctx.Now()
	const numberWidth, levelWidth, noteWidth, snrWidth = 4, 8, 12, 6
	hertz := s.Scale.Hertz(0)
	if len(s.Peaks()) > 0 {
		hertz = s.Scale.Hertz(s.Peaks()[0].Freq)
	}
	columns := v.columnNames(hertz)
	freqWidth := min(area.W-numberWidth-levelWidth-noteWidth, v.wholeDigits(hertz)+1+v.decimalsRoom(hertz))
	showSNR := area.W >= numberWidth+freqWidth+levelWidth+noteWidth+snrWidth
	if showSNR {
		columns += ", SNR dB"
	}
	area = area.Titled(chart.Plain.Say("Peaks").Then(chart.Dim, ": "+columns))
	peaks := s.Peaks()
	if len(peaks) == 0 {
		return
	}
	for i := max(0, s.Measurement().Selected-area.H+1); i < len(peaks) && area.H > 0; i++ {
		p, row, ink := peaks[i], area.CutTop(1), chart.Plain
		v.ctx.OnClick(row, func(int, int) {
			v.ctx.Send(engine.SelectTone{Freq: p.Freq})
		})
		if i == s.Measurement().Selected {
			ink = chart.Chosen
			row.Set(0, 0, '▸', ink)
		}
		row.CutLeft(numberWidth).WriteRight(numberWidth-1, 0, ink.Say(strconv.Itoa(i+1)))
		value, _ := v.shortened(hertz, p.Freq, p.FreqSD, freqWidth)
		row.CutLeft(freqWidth).Write(0, 0, ink.Say(value))
		row.CutLeft(levelWidth).Write(1, 0, chart.Plain.Say(report.OnPoint(units.Level(p.DBFS()+s.Scale.LevelShift(), p.SNR), 4)))
		v.drawNoteCell(row.CutLeft(noteWidth).Sub(2, 0, noteWidth, 1), p.Freq, p.FreqSD, p.DBFS())
		if showSNR {
			row.WriteRight(snrWidth, 0, chart.Dim.Say(units.Fixed(p.SNR, 0)))
		}
	}
}

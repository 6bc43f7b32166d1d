package ui

import (
	"fmt"
	"strconv"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

// absence says why there is nothing to read, when there is no measurement.
func (m *model) absence() (string, chart.Ink) {
	s := m.now
	switch s.state {
	case lost:
		return units.Printable(s.trouble.Error()) + ". Looking for it again…", chart.Bad
	case failed:
		return sourceName(s.info) + ": " + units.Printable(s.trouble.Error()), chart.Bad
	case tooShort:
		return fmt.Sprintf("The input is shorter than a frame of %d samples; N lowers the size.", s.settings.Size), chart.Warn
	}
	text := fmt.Sprintf("filling the frame: %.0f %% of %s", 100*s.filled, units.Duration(1/s.settings.BinWidth()))
	if m.controls.paused {
		text += "; space resumes"
	}
	return text, chart.Dim
}

// frequency is the selected peak's, with its uncertainty.
func (m *model) frequency(p dsp.Peak) (value, doubt string) {
	return units.Fixed(p.Freq, m.digits.decimals), units.Doubt(p.FreqSD, m.digits.decimals)
}

// particulars is the rest of what is known of a peak, the most wanted first.
func (m *model) particulars(p dsp.Peak) []chart.Phrase {
	s := m.now
	note, cents := m.notation.Name(p.Freq, p.FreqSD)
	var faults chart.Phrase
	switch {
	case s.flags&audio.Gap != 0:
		faults = chart.Bad.Say("gap: samples were lost")
	case s.flags&audio.NonFinite != 0:
		faults = chart.Bad.Say("nonfinite samples")
	case s.flags&audio.Clipped != 0 && s.info.Live:
		faults = chart.Bad.Say("clipped: lower the gain")
	case s.flags&audio.Clipped != 0:
		faults = chart.Bad.Say("clipped: too much gain")
	}
	return []chart.Phrase{
		faults,
		m.offset(p.Freq, p.FreqSD),
		append(chart.Strong.Say(note+" "), withUnit(cents, "¢")...),
		withUnit(units.Level(p.DBFS(), p.SNR), "dBFS"),
		labelled("phase", report.Phase(p, s.settings.BinWidth())).Then(chart.Dim, " rad"),
		labelled("SNR", units.Fixed(p.SNR, 0)).Then(chart.Dim, " dB"),
	}
}

// offset is a frequency's distance from the reference, if there is one near it.
func (m *model) offset(freq, sd float64) chart.Phrase {
	hz, ppm, ok := report.Offset(freq, sd, m.config.Reference)
	if !ok {
		return nil
	}
	return chart.Good.Say(ppm).Then(chart.Dim, " ppm  ").Then(chart.Good, hz).
		Then(chart.Dim, " Hz from "+strconv.FormatFloat(m.config.Reference, 'f', -1, 64))
}

// drawDistortion takes the rows that it needs from the top of body.
func (m *model) drawDistortion(body *chart.Area) {
	s := m.now
	if !m.controls.settings.Distortion {
		return
	}
	phrases := []chart.Phrase{chart.Dim.Say("distortion needs a tone")}
	if s.measurement != nil && s.reading.Distortion.Signal > 0 {
		phrases = nil
		for _, f := range report.DistortionFigures(s.reading.Distortion) {
			phrases = append(phrases, chart.Dim.Say(f.Name+" ").Then(chart.Strong, f.Value).Then(chart.Dim, f.Unit))
		}
	}
	const oneRow = 78
	body.CutTop(min(1+(oneRow-1)/body.W, 2)).Flow(2, phrases...)
}

// besideDigits is the least room that the words beside the large digits get.
const besideDigits = 30

// drawReadout shows the selected tone's frequency as large as fits.
func (m *model) drawReadout(area chart.Area) {
	p, ok := m.now.peak()
	value, ink := "---.--", chart.Faint
	if ok {
		value, _ = m.frequency(p)
		ink = chart.Chosen
	}
	// The font is chosen for a usual number at least, so that it does not keep changing.
	room := "000.0000"
	if len(value) > len(room) {
		room = value
	}
	if font, fits := area.Sub(0, 0, area.W-besideDigits, area.H).LargestFont(room); fits {
		area.CutLeft(font.Width(value)+3+font.Rows()/3).WriteBig(1, 0, font, value, ink)
		area = area.Sub(0, 0, area.W, font.Rows())
	}
	if !ok || area.H < 3 {
		m.drawBrief(area)
		return
	}
	area.CutTop(1).Flow(3, m.headline(p), chart.Dim.Say(m.now.settings.Estimator.String()))
	const width = 44
	apart := 3
	if area.H > 5 { // a row for each
		area.CutTop(1)
		apart = width
	}
	area.Sub(0, 0, width, area.H).Flow(apart, m.particulars(p)...)
}

// drawBrief is the readout in one row.
func (m *model) drawBrief(row chart.Area) {
	if p, ok := m.now.peak(); ok {
		row.Flow(3, append([]chart.Phrase{m.headline(p)}, m.particulars(p)...)...)
	} else if m.now.measurement != nil {
		row.Write(0, 0, noTone)
	}
}

var noTone = chart.Dim.Say("no tone above the noise")

func (m *model) headline(p dsp.Peak) chart.Phrase {
	value, doubt := m.frequency(p)
	return chart.Chosen.Say(value+" Hz").Then(chart.Plain, " ± "+doubt)
}

// drawBare is the whole screen in a terminal too small for more.
func (m *model) drawBare(screen chart.Area) {
	p, ok := m.now.peak()
	switch {
	case m.now.measurement == nil:
		text, ink := m.absence()
		drawMessage(screen, text, ink)
	case m.view == Tuner:
		m.drawNote(screen, m.verdict())
	case !ok:
		drawMessage(screen, "no tone", chart.Dim)
	default:
		value, doubt := m.frequency(p)
		for decimals := m.digits.decimals; len(value)+3 > screen.W && decimals >= 0; decimals-- {
			value = units.Fixed(p.Freq, decimals)
		}
		if font, fits := screen.Sub(0, 0, screen.W, screen.H-2).LargestFont(value); fits {
			screen.CutTop(font.Rows()).WriteBig(0, 0, font, value, chart.Chosen)
		}
		screen.Flow(2, append([]chart.Phrase{chart.Chosen.Say(value + " Hz"), chart.Plain.Say("± " + doubt)}, m.particulars(p)...)...)
	}
}

package ui

import (
	"bytes"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/measure"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

// outcome is how something that was done in the background went.
type outcome struct {
	text string
	bad  bool
}

// save writes the view as a PNG and its readings as CSV into the working folder, in
// the background and under a name that is new.
func (m *model) save() tea.Cmd {
	s := m.now
	if s.measurement == nil {
		return m.say("there is no reading to save yet")
	}
	draw, readings := m.view.spec().capture(m)
	if draw == nil {
		return m.say("this view has nothing to save yet")
	}
	title := m.view.spec().name + " of " + sourceName(s.info)
	if !m.view.spec().overall {
		title += " at " + units.Fixed(s.time, 3) + " s"
	}
	if v := m.verdict(); m.view == Tuner && v.Reading != nil {
		_, name := m.notation.Written(v.target)
		title += ": " + name + " " + v.centsText() + " cents"
	}
	return func() tea.Msg {
		figure := draw()
		figure.Title, figure.Subtitle = title, s.input().Conditions()
		var png bytes.Buffer
		err := figure.Encode(&png, picture.PNG)
		stem := "finetone-" + time.Now().Format("20060102-150405")
		if err == nil {
			stem, err = report.SaveNew(stem, report.File{Suffix: ".png", Content: png.Bytes()}, report.File{Suffix: ".csv", Content: readings})
		}
		if err != nil {
			return outcome{"saving into the working folder failed: " + err.Error(), true}
		}
		return outcome{text: "saved " + stem + ".png and " + stem + ".csv"}
	}
}

func (s *snapshot) input() report.Input {
	return report.Input{Info: s.info, Channel: s.channel, Settings: s.settings, Hop: s.hop}
}

// frameCSV is the frame as analyze --track writes it.
func (m *model) frameCSV() []byte {
	s, o := m.now, report.Options{Format: report.CSV, Notation: m.notation, Pitch: m.now.tuned, Reference: m.config.Reference, Distortion: m.now.settings.Distortion}
	return o.Frame(o.FrameHeader(nil), &measure.Frame{Input: s.info.Name, Sample: s.start, Time: s.time, Flags: s.flags, Reading: s.reading, Pitch: s.pitch})
}

func (m *model) captureSpectrum() (func() picture.Figure, []byte) {
	s, axis := m.now, m.freq.axis(m.now)
	var marks []picture.Mark
	for _, p := range s.peaks() {
		marks = append(marks, picture.Mark{Freq: p.Freq, FreqSD: p.FreqSD, DBFS: p.DBFS(), Height: p.DBFS()})
	}
	return func() picture.Figure { return picture.Spectrum(axis, s.power, s.spacing(), marks) }, m.frameCSV()
}

func (m *model) captureSpectrogram() (func() picture.Figure, []byte) {
	survey, time, freq := m.now.closest(), m.timeAxis(), m.freq.axis(m.now)
	if survey == nil {
		return nil, nil
	}
	time.Lo, time.Hi = time.Lo+m.timeOrigin(), time.Hi+m.timeOrigin()
	return func() picture.Figure { return picture.Spectrogram(time, freq, survey) }, m.frameCSV()
}

func (m *model) captureTrack() (func() picture.Figure, []byte) {
	path, time, reference := m.path(), m.timeAxis(), m.config.Reference
	if path.Count == 0 {
		return nil, nil
	}
	time.Lo, time.Hi = time.Lo+m.timeOrigin(), time.Hi+m.timeOrigin()
	return func() picture.Figure { return picture.Track(time, path, reference) }, report.Path(nil, m.now.info.Name, path)
}

package view

import (
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"finetone/audio"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

// DrawMessage centres wrapped text in an area.
func DrawMessage(area chart.Area, text string, ink chart.Ink) {
	lines := area.Wrap(text)
	for i, line := range lines {
		area.WriteCentred(area.W/2, max(0, area.H-len(lines))/2+i, ink.Say(line))
	}
}

// Separators between phrases.
var (
	Dot = chart.Span{Text: " · ", Ink: chart.Faint}
	Gap = chart.Span{Text: "  "}
)

// Labelled is a value after its dim label.
func Labelled(label, value string) chart.Phrase {
	return chart.Dim.Say(label+" ").Then(chart.Plain, value)
}

// WithUnit is a value before its dim unit.
func WithUnit(value, unit string) chart.Phrase {
	return chart.Plain.Say(value).Then(chart.Dim, " "+unit)
}

// KeyHint is a key before what it does.
func KeyHint(keys, word string) chart.Phrase { return chart.Accent.Say(keys).Then(chart.Dim, " "+word) }

// SourceName is the source as the header calls it.
func SourceName(info audio.Info) string {
	switch {
	case info.Live:
		return "mic: " + units.Printable(info.Name)
	case info.Name == "-":
		return "stdin"
	}
	return units.Printable(filepath.Base(info.Name))
}

// LevelGutter is the width of a level's label, such as -120.
const LevelGutter = 4

// absence says why there is nothing to read, when there is no measurement.
func (c *Context) absence() (string, chart.Ink) {
	s := c.Now()
	switch s.State {
	case engine.Lost:
		return units.Printable(s.Trouble.Error()) + ". Looking for it again…", chart.Bad
	case engine.Failed:
		return SourceName(s.Info) + ": " + units.Printable(s.Trouble.Error()), chart.Bad
	case engine.TooShort:
		return fmt.Sprintf("The input is shorter than a frame of %d samples; N lowers the size.", s.Settings.Size/s.Scale.PerSample()), chart.Warn
	}
	text := fmt.Sprintf("filling the frame: %.0f %% of %s", 100*s.Filled, s.Scale.Duration(1/s.Settings.BinWidth()))
	if c.Controls().Paused {
		text += "; space resumes"
	}
	return text, chart.Dim
}

// DrawAbsence says why there is no frame.
func (c *Context) DrawAbsence(area chart.Area) {
	text, ink := c.absence()
	DrawMessage(area, text, ink)
}

// DrawScanProgress says how far a file's scan is, or why live input shows nothing.
func (c *Context) DrawScanProgress(area chart.Area) {
	s, done := c.Now(), 0.0
	if !s.Measured() {
		c.DrawAbsence(area)
		return
	}
	if s.Whole != nil {
		done = s.Whole.Done
	}
	if s.Part != nil && done == 1 {
		done = s.Part.Done
	}
	if s.Working && done < 1 {
		area.WriteRight(area.W, 0, chart.Chosen.Say(fmt.Sprintf(" reading %.0f %% ", 100*done)))
	}
}

// Offset is a frequency's distance from the reference, if there is one near it.
func (c *Context) Offset(freq, sd float64) chart.Phrase {
	hz, ppm, ok := report.Offset(freq+c.Scale().Origin, sd, c.Reference())
	if !ok {
		return nil
	}
	return chart.Good.Say(ppm).Then(chart.Dim, " ppm  ").Then(chart.Good, hz).
		Then(chart.Dim, " Hz from "+strconv.FormatFloat(c.Reference(), 'f', -1, 64))
}

// NoteName is the note nearest to a frequency and the cents from it, or nothing if it has none.
func (c *Context) NoteName(freq, sd float64) (name, cents string) {
	if !c.Scale().HasNote(freq) {
		return "", ""
	}
	return c.notation.Name(freq, sd)
}

// Note is NoteName as a readout has it.
func (c *Context) Note(freq, sd float64) chart.Phrase {
	name, cents := c.NoteName(freq, sd)
	if name == "" {
		return nil
	}
	return append(chart.Strong.Say(name+" "), WithUnit(cents, "¢")...)
}

// Amplitude is a level as a peak value in the input's own unit, if it has one.
func (c *Context) Amplitude(level float64) chart.Phrase {
	if c.Scale().Unit == "" {
		return nil
	}
	return chart.Strong.Say(c.Scale().Amplitude(math.Pow(10, level/20))).Then(chart.Dim, " peak")
}

// Level is a tone's level with its unit, to the digits that its SNR in dB allows. In volts it is of the RMS value.
func (c *Context) Level(level, snr float64) chart.Phrase {
	scale := c.Scale()
	unit := scale.ShownLevel()
	if scale.LevelShift() != 0 {
		unit += " RMS"
	}
	return WithUnit(units.Level(level+scale.LevelShift(), snr), unit)
}

package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/track"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/units"
)

// Input is what was read, and how it was measured.
type Input struct {
	audio.Info
	Channel  audio.Channel // the one in use
	Settings dsp.Settings
	Hop      int
}

// Scale is how its numbers are shown.
func (in Input) Scale() units.Scale { return units.ScaleOf(in.Info, in.Channel) }

// own is a number of real samples as the input counts them.
func (in Input) own(samples int64) int64 { return samples / int64(in.Scale().PerSample()) }

// Signal says what a capture's channel in use is, as in "CH1 in V" or "I/Q about 100 MHz". It is "" for sound.
func (in Input) Signal() string {
	if in.IQ {
		return "I/Q about " + units.Rate(in.Centre)
	}
	name := units.Printable(in.Column(in.Channel).Name)
	if unit := in.Scale().UnitName(); unit != "" {
		name += " in " + unit
	}
	return strings.TrimSpace(name)
}

// OwnRate is the rate that the input states, of its own samples.
func (in Input) OwnRate() string {
	return units.Rate(in.StatedRate() / float64(in.Scale().PerSample()))
}

func (in Input) title() string { return units.Printable(in.Name) + ": " + in.kind() }

// Conditions is the kind of input and the settings, for a picture's subtitle.
func (in Input) Conditions() string {
	return fmt.Sprintf("%s · %v · %s · %s", in.kind(), in.Settings.Estimator, WindowName(in.Settings.Window), in.frameName())
}

func (in Input) kind() string {
	channel := "mono"
	if in.Channel == audio.Mix {
		channel = "mix of " + units.Count(in.Channels, "channel")
	} else if in.Channels > 1 {
		channel = fmt.Sprintf("channel %d of %d", in.Channel, in.Channels)
	}
	if signal := in.Signal(); signal != "" && in.Channels == 1 {
		channel = signal
	} else if signal != "" {
		channel += ", " + signal
	}
	rate := in.OwnRate()
	if in.ClockPPM != 0 {
		rate += ", " + ClockCorrection(in.Info)
	}
	return fmt.Sprintf("%s, %s, %s", in.Format, rate, channel)
}

func (in Input) method() string {
	s := in.Settings
	return fmt.Sprintf("%v, %s, %s, hop %d", s.Estimator, WindowName(s.Window), in.frameName(), in.own(int64(in.Hop)))
}

// WindowName is a window's name for people, as in "a = 1.00 Hann".
func WindowName(w dsp.Window) string {
	name := map[string]string{
		"rect": " rectangular", "hamming": " Hamming", "hann": " Hann", "blackman-harris": "Blackman-Harris", "gaussian": "Gaussian",
	}[w.String()]
	if w.Shape != dsp.RaisedCosine {
		return name
	}
	return "a = " + units.Fixed(w.A, 2) + name
}

// frameName describes a frame, as in "8192 samples, 171 ms, 5.86 Hz/bin".
func (in Input) frameName() string {
	s, scale := in.Settings, in.Scale()
	name := fmt.Sprintf("%d samples, %s, %s/bin", in.own(int64(s.Size)), scale.Duration(1/s.BinWidth()), scale.Width(s.BinWidth()))
	if s.Pad > 1 {
		name += ", pad " + strconv.Itoa(s.Pad)
	}
	return name
}

// Summary is all that one input held.
type Summary struct {
	Input Input
	measure.Summary
}

// distortion is that of the tone with most energy.
func (s *Summary) distortion() dsp.Distortion { return at(s.Tones, min(0, len(s.Tones)-1)).Distortion }

// SummaryHeader appends what goes before all summaries: in CSV, the header.
func (o Options) SummaryHeader(dst []byte) []byte {
	if o.Format != CSV {
		return dst
	}
	r := newRecord(dst, CSV)
	r.header = true
	o.summaryRecord(&r, &Summary{})
	return r.text
}

// Summary appends one input's summary.
func (o Options) Summary(dst []byte, s *Summary) []byte {
	o.Scale = s.Input.Scale()
	if o.Format == Table {
		return o.summaryTable(dst, s)
	}
	r := newRecord(dst, o.Format)
	o.summaryRecord(&r, s)
	return r.text
}

func (o Options) summaryRecord(r *record, s *Summary) {
	r.ranked("tones", len(s.Tones), part{once: func() { s.describe(r) }}, part{each: func(i int) {
		t := at(s.Tones, i)
		r.number("freq", t.Freq+o.Scale.Origin)
		r.number("freq_sd", t.FreqSD)
		r.number("spread", t.Spread)
		r.number("dbfs", t.DBFS())
		r.number("start", t.Start)
		r.number("end", t.End)
	}}, part{once: func() {
		if o.Pitch || r.json {
			o.pitch(r, &s.Pitch, o.Pitch)
		}
		o.distortion(r, s.distortion())
	}}, part{each: func(i int) {
		o.offset(r, at(s.Tones, i).Freq)
		o.writeCourse(r, at(s.Tones, i))
	}}, part{once: func() {
		o.flutter(r, s.Flutter)
		o.afterAll(r, &s.Pitch, s.Strings)
		s.Input.writeScale(r)
	}}, part{each: func(i int) {
		r.number("sound", orNull(float64(at(s.Tones, i).Sound)))
	}}, part{once: func() {
		o.writeSounds(r, s)
	}})
}

// writeScale writes what the amplitudes and frequencies are relative to.
func (in Input) writeScale(r *record) {
	if unit := in.Scale().Unit; unit != "" {
		r.word("unit", unit)
	} else if r.name("unit") {
		r.nothing()
	}
	if in.IQ {
		r.number("centre", in.Centre)
	} else if r.name("centre") {
		r.nothing()
	}
}

// writeCourse writes how a tone changes, and its place in a series.
func (o Options) writeCourse(r *record, t track.Tone) {
	r.number("amp", t.Amp)
	r.number("decay", t.Decay)
	r.number("decay_sd", orNull(t.DecaySD))
	r.number("glide", t.Glide)
	r.optional("vibrato", t.Vibrato != track.Vibrato{} && !o.Scale.IQ, func() {
		r.number(r.unique("vibrato", "rate"), t.Vibrato.Rate)
		r.number(r.unique("vibrato", "cents"), t.Vibrato.Cents)
	})
	r.number("harmonic", orNull(float64(t.Harmonic)))
	r.number("harmonic_of", orNull(float64(t.HarmonicOf)))
}

// describe writes the fields that come before the tones. CSV has fewer of them.
func (s *Summary) describe(r *record) {
	r.word("input", s.Input.Name)
	if r.json {
		r.word("format", s.Input.Format)
	}
	r.number("rate", s.Input.Settings.Rate/float64(s.Input.Scale().PerSample()))
	if r.json {
		r.integer("channels", int64(s.Input.Channels))
	}
	if s.Input.Channel == audio.Mix {
		r.word("channel", "mix")
	} else {
		r.integer("channel", int64(s.Input.Channel))
	}
	if r.json {
		r.integer("samples", s.Input.own(s.Samples))
	}
	r.number("rms_dbfs", dsp.DBFS(s.MeanSquare))
	if !r.json {
		return
	}
	r.words("flags", s.Flags.Names())
	r.open("settings", '{')
	r.integer("size", s.Input.own(int64(s.Input.Settings.Size)))
	r.integer("hop", s.Input.own(int64(s.Input.Hop)))
	r.window(s.Input.Settings.Window)
	r.integer("pad", int64(s.Input.Settings.Pad))
	r.word("estimator", s.Input.Settings.Estimator.String())
	r.close('}')
}

func (o Options) summaryTable(dst []byte, s *Summary) []byte {
	level := "silent"
	if s.MeanSquare > 0 {
		level = "RMS " + units.Fixed(dsp.DBFS(s.MeanSquare), 2) + " " + o.Scale.Level()
	}
	if s.MeanSquare > 0 && o.Scale.Unit != "" {
		level = "RMS " + o.Scale.Amplitude(math.Sqrt(s.MeanSquare))
	}
	dst = fmt.Appendf(dst, "%s, %s, %s\n", s.Input.title(), o.Scale.Moment(s.seconds(), 3), level)
	if s.OfFrames {
		dst = fmt.Appendf(dst, "%s\n", s.Input.method())
	}
	dst = append(dst, '\n')
	if len(s.Sounds)+len(s.Tones) > 0 {
		dst = append(s.appendCaveat(o.appendSounds(dst, s)), '\n')
	}
	dst = o.appendRest(dst, s)
	if text := o.stringsText(s.Strings); text != "" {
		dst = fmt.Appendf(dst, "%s\n", text)
	}
	if d := s.distortion(); o.Distortion && d.Signal > 0 {
		dst = append(appendDistortion(append(dst, "  strongest tone:"...), d), '\n')
	}
	dst = o.appendFlutter(dst, s.Flutter)
	if o.Pitch || s.Pitch.Sounds() && (o.Notation.Instrument.Strings != nil || o.Notation.Locked) {
		dst = o.appendNote(dst, &s.Pitch)
	}
	return dst
}

// appendRest says what is left beside the sounds, and on which A4 they centre.
func (o Options) appendRest(dst []byte, s *Summary) []byte {
	noise := NoiseText(o.Scale, s.Summary.Summary)
	switch threshold := s.Input.Settings.Threshold; {
	case len(s.Sounds) > 0 && noise != "" && !s.OfFrames:
		dst = fmt.Appendf(dst, "  the rest is %s\n", noise)
	case len(s.Sounds) > 0:
	case threshold > measure.DefaultThreshold || o.Scale.Floating && !math.IsInf(threshold, 0):
		dst = fmt.Appendf(dst, "  no sound above the threshold of %+.10g %s\n", threshold, o.Scale.Level())
	case s.Input.Settings.MinFreq > 0 || s.Input.Settings.MaxFreq > 0:
		dst = append(dst, "  no sound in this range of frequencies\n"...)
	case noise != "":
		dst = fmt.Appendf(dst, "  it is all %s\n", noise)
	default:
		dst = append(dst, "  nothing sounds in it\n"...)
	}
	if text := o.A4Text(s.A4); text != "" {
		dst = fmt.Appendf(dst, "  %s\n", text)
	}
	return dst
}

// A4Text says on which A4 a recording's notes centre, if they do.
func (o Options) A4Text(a4 float64) string {
	if a4 == 0 || o.Scale.Toneless {
		return ""
	}
	text := "the notes centre on A4 = " + units.Fixed(a4, 1) + " Hz"
	if used := o.Notation.Following(a4).A4; used != a4 {
		return text + "; cents are from " + strconv.FormatFloat(used, 'f', -1, 64) + " Hz"
	}
	return text + ", and cents are from that"
}

// seconds is how much was read.
func (s *Summary) seconds() float64 { return float64(s.Samples) / s.Input.Settings.Rate }

// appendCaveat says so if an estimator's frames are too long for the sound.
func (s *Summary) appendCaveat(dst []byte) []byte {
	size, frame := s.Input.Settings.Size, 1/s.Input.Settings.BinWidth()
	brief, all := 0.0, 0.0
	for _, t := range s.Tones {
		all += t.Energy()
		if t.End-t.Start < 2*frame {
			brief += t.Energy()
		}
	}
	if s.OfFrames && brief > all/2 && s.Samples > 4*int64(size) && size >= 4*dsp.MinSize {
		// Bursts within one frame beat into lines of their own, which look steady.
		return fmt.Appendf(dst, "  these tones last under two frames, so they may be misread; try --size %d\n", s.Input.own(int64(size/4)))
	}
	if share := all / (s.Variance() * s.seconds()); s.OfFrames && share < 0.5 && s.Input.Settings.MinFreq == 0 && s.Input.Settings.MaxFreq == 0 {
		return fmt.Appendf(dst, "  the tones hold %s of the energy; the rest is noise or quick changes\n", units.Percent(share))
	}
	return dst
}

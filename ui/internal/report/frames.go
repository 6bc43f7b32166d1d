package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"finetone/dsp"
	"finetone/dsp/track"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/notation"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
)

// Options says how to write, and what to add to the standard fields.
type Options struct {
	Format   Format
	Notation notation.Notation
	Scale    units.Scale // of the frames; a summary has its input's

	// Channel, if not 0, is written with each frame, to tell it from those of the input's other channels.
	Channel int

	Pitch      bool // in frames and CSV; a summary's table and JSON always have it
	Distortion bool
	Flutter    bool    // in summaries
	Partials   bool    // a summary's table lists every sound with its tones
	Reference  float64 // true Hz; 0 is none
}

// FrameHeader appends what goes before all frames: in CSV, the header.
func (o Options) FrameHeader(dst []byte) []byte {
	if o.Format != CSV {
		return dst
	}
	r := newRecord(dst, CSV)
	r.header = true
	o.frameRecord(&r, &measure.Frame{})
	return r.text
}

// Frame appends a frame's line or rows.
func (o Options) Frame(dst []byte, f *measure.Frame) []byte {
	if o.Format == Table {
		return o.frameRows(dst, f)
	}
	r := newRecord(dst, o.Format)
	o.frameRecord(&r, f)
	return r.text
}

func (o Options) frameRecord(r *record, f *measure.Frame) {
	peaks := f.Reading.Peaks
	r.ranked("peaks", len(peaks),
		part{once: func() {
			r.word("input", f.Input)
			r.integer("sample", f.Sample/int64(o.Scale.PerSample()))
			r.number("time", f.Time)
			r.number("rms_dbfs", dsp.DBFS(f.Reading.MeanSquare))
			r.words("flags", f.Flags.Names())
		}},
		part{each: func(i int) {
			p := at(peaks, i)
			r.number("freq", p.Freq+o.Scale.Origin)
			r.number("freq_sd", p.FreqSD)
			r.number("amp", p.Amp)
			r.number("dbfs", p.DBFS())
			r.number("phase", o.Scale.Phase(p.Phase, f.Sample))
			r.number("snr_db", p.SNR)
			r.number("misfit", p.Misfit)
		}},
		part{once: func() {
			if o.Pitch {
				o.pitch(r, &f.Pitch, false)
			}
			o.distortion(r, f.Reading.Distortion)
		}},
		part{each: func(i int) {
			p := at(peaks, i)
			o.offset(r, p.Freq)
			r.number("decay", p.Decay)
			r.number("glide", p.Glide)
		}},
		part{once: func() {
			o.afterAll(r, &f.Pitch, f.Strings)
			if o.Channel != 0 {
				r.integer("channel", int64(o.Channel))
			}
			if o.Pitch && !r.json {
				o.writeSecond(r, &f.Pitch)
			}
		}})
}

// Changes says in words how a tone fades, in dB/s, and glides, in Hz/s, if it does.
func Changes(scale units.Scale, decay, glide float64) (phrases []string) {
	say := func(value float64, up, down, unit string) {
		word := up
		if value < 0 {
			word = down
		}
		if size := math.Abs(value) / scale.Time.Of(1); size > 0 {
			phrases = append(phrases, word+" "+units.Fixed(size, units.Decimals(size/10, units.MaxDecimals))+" "+unit+"/"+scale.Time.Unit())
		}
	}
	say(decay, "fading", "swelling", "dB")
	say(glide, "rising", "falling", "Hz")
	return phrases
}

// Rows come one at a time, so the columns' widths are fixed.
func (o Options) frameLayout() string {
	if !o.Scale.Prefixed {
		return "%10s %3s  %-16s %-12s %7s %7s %7s %10s  %-11s"
	}
	return "%10s %3s  %-19s %-14s %" + strconv.Itoa(max(7, utf8.RuneCountInString(levelTitle(o.Scale)))) + "s %7s %7s %10s  %-11s"
}

// FrameHeading appends what goes before one input's frames: in a table, its title
// and the columns' names.
func (o Options) FrameHeading(dst []byte, in Input) []byte {
	if o.Format != Table {
		return dst
	}
	dst = fmt.Appendf(dst, "%s\n%s\n\n", in.title(), in.method())
	hertz, last := o.Scale.UsualHertz().Unit(), "note"
	if o.Scale.Toneless {
		last = ""
	}
	if o.Scale.Unit != "" {
		last = fmt.Sprintf("%-11s %s", "peak", last)
	}
	return endRow(fmt.Appendf(dst, o.frameLayout(), "time "+o.Scale.Time.Unit(), "#", "freq "+hertz, "± "+hertz, levelTitle(o.Scale), "phase", "SNR dB", "misfit", last))
}

func (o Options) frameRows(dst []byte, f *measure.Frame) []byte {
	for i := range max(1, len(f.Reading.Peaks)) {
		time := ""
		if i == 0 {
			time = o.Scale.Time.Fixed(f.Time, 4)
		}
		if len(f.Reading.Peaks) == 0 {
			dst = fmt.Appendf(dst, o.frameLayout(), time, "-", "no tone", "", "", "", "", "", "")
		} else {
			p := f.Reading.Peaks[i]
			freq, doubt := o.Scale.UsualHertz().Measured(p.Freq, p.FreqSD)
			last := o.note(p.Freq, p.FreqSD)
			if o.Scale.Unit != "" {
				last = fmt.Sprintf("%-11s %s", o.Scale.Amplitude(p.Amp), last)
			}
			dst = fmt.Appendf(dst, o.frameLayout(), time, fmt.Sprint(i+1), OnPoint(freq, 6), doubt, units.Level(p.DBFS()+o.Scale.LevelShift(), p.SNR),
				Phase(o.Scale, p, f), units.Fixed(p.SNR, 0), units.Percent(p.Misfit), last)
			if changes := Changes(o.Scale, p.Decay, p.Glide); changes != nil {
				dst = append(dst, "  "+strings.Join(changes, ", ")...)
			}
			if hz, ppm, ok := Offset(p.Freq+o.Scale.Origin, p.FreqSD, o.Reference); ok {
				dst = fmt.Appendf(dst, "  %s Hz  %s ppm", hz, ppm)
			}
			if i == 0 && o.Distortion {
				dst = appendDistortion(dst, f.Reading.Distortion)
			}
		}
		if i == 0 && o.Pitch && f.Pitch.Sounds() {
			dst = append(dst, "  pitch "+o.pitchText(&f.Pitch)...)
		}
		if i == 0 {
			dst = append(dst, o.stringsText(f.Strings)...)
		}
		if i == 0 && f.Flags != 0 {
			dst = append(dst, "  "+strings.Join(f.Flags.Names(), ", ")...)
		}
		dst = endRow(dst)
	}
	return dst
}

// Phase prints a peak's phase as far as it is known. An error of one bin in frequency
// is one of π at the frame's first sample.
func Phase(scale units.Scale, p dsp.Peak, f *measure.Frame) string {
	return units.Signed(scale.Phase(p.Phase, f.Sample), units.Decimals(math.Pi*p.FreqSD/f.Bin, 3))
}

// note prints the note nearest to a frequency, and the cents from it, if it has one.
func (o Options) note(freq, sd float64) string {
	if !o.Scale.HasNote(freq) {
		return ""
	}
	name, cents := o.Notation.Name(freq, sd)
	return fmt.Sprintf("%-3s %s", name, cents)
}

// Path appends one tone's track as CSV, with empty cells where the tone is absent.
func Path(dst []byte, input string, scale units.Scale, p track.Path) []byte {
	type point struct{ time, freq, sd, dbfs float64 }
	points := make([]point, len(p.Time))
	for i := range points {
		points[i] = point{p.Time[i], p.Freq[i] + scale.Origin, p.FreqSD[i], p.DBFS[i]}
	}
	return records(dst, CSV, points, func(r *record, p point) {
		r.word("input", input)
		r.number("time", p.time)
		r.number("freq", p.freq)
		r.number("freq_sd", p.sd)
		r.number("dbfs", p.dbfs)
	})
}

// Envelope appends the ranges of an envelope that lie between two times in seconds, as CSV.
func Envelope(dst []byte, input string, e *survey.Envelope, from, to float64) []byte {
	var indices []int
	for i, r := range e.Ranges {
		if time := e.From + float64(i)*e.Step; time >= from && time <= to && !r.IsEmpty() {
			indices = append(indices, i)
		}
	}
	ranges := append(slices.Clip(e.Ranges), survey.Empty) // the header is written of index 0
	return records(dst, CSV, indices, func(r *record, i int) {
		r.word("input", input)
		r.number("time", e.From+float64(i)*e.Step)
		r.number("low", ranges[i].Low)
		r.number("high", ranges[i].High)
	})
}

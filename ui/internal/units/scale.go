package units

import (
	"math"
	"slices"
	"strings"

	"finetone/audio"
)

// Scale is how one input's numbers are shown. The zero value is for ordinary sound. Its methods
// take frequencies as they are measured, in the real samples, and give the true ones.
type Scale struct {
	Unit     string  // of the samples, as the source names it; "" for full scale
	Floating bool    // the samples may be of any size, and on any offset
	IQ       bool    // two real samples stand for each complex one
	Origin   float64 // Hz; see [audio.Info.Origin]
	Prefixed bool    // times and frequencies take prefixes, which those of sound do not
	Toneless bool    // it is no sound, so notes mean nothing
	Time     Gauge   // for moments in it

	highest float64 // Hz, that the samples can carry
}

const (
	// Between these rates a file without units is taken for sound, and printed in Hz and seconds.
	slowestPlain, fastestPlain = 1, 1e6

	// Between these a capture may be of sound.
	slowestAudio, fastestAudio = 4000, 400e3

	// Between these frequencies a tone has a note.
	lowestNote, highestNote = 16, 20e3

	// usualLength is the samples that the times of an input of unknown length are suited to.
	usualLength = 1 << 20
)

// soundUnits are those that a microphone, its amplifier or its converter gives.
var soundUnits = []string{"", "V", "Pa", "counts", "codes"}

// ScaleOf is the scale of one of a source's channels, which must not be Auto.
func ScaleOf(info audio.Info, channel audio.Channel) Scale {
	s := Scale{Unit: info.Column(channel).Unit, Floating: info.Signals != nil, IQ: info.IQ, Origin: info.Origin(), highest: info.Rate / 2}
	base, _, _ := splitPrefix(s.Unit)
	isAudio := info.Rate >= slowestAudio && info.Rate <= fastestAudio && slices.Contains(soundUnits, base)
	s.Toneless = s.IQ || s.Floating && !isAudio
	s.Prefixed = s.IQ || s.Floating || info.Rate < slowestPlain || info.Rate > fastestPlain
	length := float64(info.Samples)
	if info.Samples <= 0 {
		length = usualLength
	}
	if seconds := length / info.Rate; s.Prefixed && seconds < 0.1 {
		s.Time.power = powerFor(seconds)
	}
	return s
}

// PerSample is how many real samples stand for one of the input's own.
func (s Scale) PerSample() int {
	if s.IQ {
		return 2
	}
	return 1
}

// HasNote reports whether a frequency is worth naming as a note.
func (s Scale) HasNote(freq float64) bool {
	return !s.Toneless && freq >= lowestNote && freq <= highestNote
}

// Phase is the true phase of a tone whose sine has a phase at a real sample. For I/Q that is the
// complex tone's, which is a cosine's, less the quarter turn that each real sample adds.
func (s Scale) Phase(phase float64, sample int64) float64 {
	if !s.IQ {
		return phase
	}
	return math.Remainder(phase-math.Pi/2*float64(1+sample%4), 2*math.Pi)
}

// Hertz is the gauge that fits a frequency.
func (s Scale) Hertz(freq float64) Gauge {
	g := s.hertzFor(freq + s.Origin)
	g.origin = s.Origin
	return g
}

// UsualHertz is the gauge for a column whose frequencies are not known yet.
func (s Scale) UsualHertz() Gauge {
	if s.IQ {
		return s.Hertz(max(math.Abs(s.Origin+s.highest/2), s.highest/10) - s.Origin)
	}
	return s.Hertz(s.highest / 10)
}

// hertzFor keeps to Hz over the range in which people do.
func (s Scale) hertzFor(size float64) Gauge {
	const from, to = 0.1, 1e5
	if size = math.Abs(size); !s.Prefixed || size >= from && size < to || s.IQ && size < from {
		return Gauge{hertz: true}
	}
	return Gauge{hertz: true, power: powerFor(size)}
}

// Freq prints a frequency roughly, with its unit.
func (s Scale) Freq(freq float64) string {
	g := s.Hertz(freq)
	return g.Rough(freq) + " " + g.Unit()
}

// Width prints a difference of frequencies roughly, with its unit.
func (s Scale) Width(hz float64) string {
	g := s.hertzFor(hz)
	if s.Prefixed && hz < 0.1 {
		g.power = powerFor(hz)
	}
	return g.Rough(hz) + " " + g.Unit()
}

// Duration prints a length of time, with its unit.
func (s Scale) Duration(seconds float64) string {
	if !s.Prefixed || seconds >= 1e-3 {
		return Duration(seconds)
	}
	g := Gauge{power: powerFor(seconds)}
	return g.Rough(seconds) + " " + g.Unit()
}

// Moment prints a time with its unit, and so many decimals of that.
func (s Scale) Moment(seconds float64, decimals int) string {
	return s.Time.Fixed(seconds, decimals) + " " + s.Time.Unit()
}

// Clock is Moment, but as a clock has it unless the input lasts only an instant.
func (s Scale) Clock(seconds float64, decimals int) string {
	if s.Time.power == 0 {
		return Clock(seconds, decimals)
	}
	return s.Moment(seconds, decimals)
}

// UnitName is the unit as it is safe to show, and short enough for a heading.
func (s Scale) UnitName() string {
	const longest = 16
	name := []rune(Printable(s.Unit))
	if len(name) > longest {
		return string(name[:longest-1]) + "…"
	}
	return string(name)
}

// Level is the name of the unit of levels as they are measured, which are of peak values: "dBFS",
// "dBVpk" or "dB re 1 g", say.
func (s Scale) Level() string {
	if s.LevelShift() != 0 {
		return s.ShownLevel() + "pk"
	}
	return s.ShownLevel()
}

// LevelShift is the dB to add to a measured level for it to be in ShownLevel. By custom dBV is of
// the RMS value, which for a sine is 1/√2 of the peak.
func (s Scale) LevelShift() float64 {
	if base, _, _ := splitPrefix(s.Unit); base == "V" {
		return -10 * math.Log10(2)
	}
	return 0
}

// ShownLevel is the name of the unit of levels with LevelShift added, such as "dBFS", "dBV" or "dB re 1 g".
func (s Scale) ShownLevel() string {
	switch base, _, _ := splitPrefix(s.Unit); base {
	case "":
		return "dBFS"
	case "V":
		return "dB" + s.Unit
	}
	return "dB re 1 " + s.UnitName()
}

// Amplitude prints a value of the samples to three digits, as in "12.3 mV".
func (s Scale) Amplitude(value float64) string {
	return s.Reading(value, math.Abs(value)/100)
}

// Reading prints a value of the samples with its unit, finely enough to show a step.
func (s Scale) Reading(value, step float64) string {
	const mostDecimals = 15
	if value == 0 {
		step = 1
	}
	unit := s.UnitName()
	if base, own, takesPrefix := splitPrefix(s.Unit); takesPrefix && value != 0 {
		power := powerFor(math.Abs(value) * math.Pow10(own))
		value, step, unit = value*math.Pow10(own-power), step*math.Pow10(own-power), prefixes[power]+base
	}
	return strings.TrimSpace(Fixed(value, Decimals(step, mostDecimals)) + " " + unit)
}

// splitPrefix parts a unit such as mV into V and -3. ok is false of one that takes no prefix.
func splitPrefix(unit string) (base string, power int, ok bool) {
	spelled := strings.NewReplacer("u", "µ", "μ", "µ").Replace(unit)
	for _, base := range [...]string{"V", "A", "W", "Pa", "g", "m", "m/s", "m/s²", "N", "T"} {
		for power := -9; power <= 3; power += 3 {
			if spelled == prefixes[power]+base {
				return base, power, true
			}
		}
	}
	return unit, 0, false
}

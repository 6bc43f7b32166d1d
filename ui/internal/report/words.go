package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"finetone/dsp/track"
	"finetone/ui/internal/units"
)

// This file says in words what was measured of a sound. It never guesses the source.

// Words are a few phrases on what a sound does, the most telling first.
func Words(scale units.Scale, summary track.Summary, sound int) (words []string) {
	s, partials := summary.Sounds[sound], Partials(summary, sound)
	if s.Freq == 0 {
		return []string{clicksText(scale, s)}
	}
	var main track.Tone
	if len(partials) > 0 {
		main = summary.Tones[slices.Min(partials)]
	}
	moves := movesText(scale, s, main)
	words = []string{timesText(scale, s), moves, partialsText(summary.Tones, partials)}
	switch {
	case s.Width > 0:
		words[1] = "a resonance, " + scale.Width(roughly(s.Width)) + " wide"
	case s.Course != track.Holds:
		words[0], words[1] = words[1], words[0]
	case main.RingsDown && len(partials) == 1:
		words = append(words, "rings down, "+ringText(scale, main))
	case fades(main):
		const faded = 30 // dB
		words = append(words, "fades in "+scale.Duration(roughly(faded/main.Decay)))
	case moves == "" && len(s.Times) == 1:
		words[1] = "steady"
	}
	return slices.DeleteFunc(words, func(phrase string) bool { return phrase == "" })
}

// roughly is a value to two digits.
func roughly(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 2, 64), 64)
	return value
}

func fades(t track.Tone) bool {
	const plainly = 6 // dB over its time
	return t.Decay*(t.End-t.Start) > plainly
}

func clicksText(scale units.Scale, s track.Sound) string {
	const longestClick = 0.1 // seconds
	kind := "click"
	if s.Loudest.End-s.Loudest.Start > longestClick && s.Period == 0 {
		kind = "burst"
	}
	if s.Period > 0 && s.Period < 0.5 && !scale.Prefixed {
		return fmt.Sprintf("%ss, %s a second", kind, measured(1/s.Period, s.PeriodSD/s.Period))
	}
	if s.Period > 0 {
		return units.Count(len(s.Times), kind) + ", every " + periodText(scale, s)
	}
	if kind == "burst" {
		return units.Count(len(s.Times), kind) + " of noise"
	}
	return units.Count(len(s.Times), kind)
}

// measured prints a value to the digits that its uncertainty, as a share of it, supports, and six at most.
func measured(value, doubt float64) string { return units.Supported(value, max(doubt, 5e-6)) }

func periodText(scale units.Scale, s track.Sound) string {
	return measured(scale.Time.Of(s.Period), s.PeriodSD/s.Period) + " " + scale.Time.Unit()
}

func timesText(scale units.Scale, s track.Sound) string {
	switch {
	case s.Period > 0:
		return fmt.Sprintf("%d times, every %s", len(s.Times), periodText(scale, s))
	case len(s.Times) == 2:
		return "twice"
	case len(s.Times) > 2:
		return fmt.Sprintf("%d times", len(s.Times))
	}
	return ""
}

// movesText is empty for a sound that holds its pitch.
func movesText(scale units.Scale, s track.Sound, main track.Tone) string {
	const plainly = 0.012 // of the frequency: 20 cents
	hertz := scale.Hertz(s.Freq)
	between := func(from, to float64) string {
		return fmt.Sprintf("%s to %s %s", hertz.Rough(from), hertz.Rough(to), hertz.Unit())
	}
	switch {
	case s.Course == track.Rises:
		return "rises, " + between(s.Low, s.High)
	case s.Course == track.Falls:
		return "falls, " + between(s.High, s.Low)
	case s.Course == track.RisesAndFalls:
		return "rises and falls, " + between(s.Low, s.High)
	case main.Vibrato != track.Vibrato{}:
		return swingText(scale, main)
	case s.High-s.Low > plainly*s.Freq && len(s.Times) == 1 && !fades(main):
		return "wavers, " + between(s.Low, s.High)
	}
	return ""
}

func swingText(scale units.Scale, t track.Tone) string {
	if scale.HasNote(t.Freq) {
		return Vibrato(t.Vibrato.Cents, t.Vibrato.Rate)
	}
	return "swings ±" + scale.Width(t.Freq*(math.Exp2(t.Vibrato.Cents/1200)-1)) + " at " + scale.Width(t.Vibrato.Rate)
}

// partialsText counts the tones that are not lost beside the strongest. Two of like strength are both named.
func partialsText(tones []track.Tone, partials []int) string {
	const lost, alike = 60, 10 // dB
	if len(partials) < 2 {
		return ""
	}
	loudest := tones[slices.Min(partials)].DBFS()
	within := func(depth float64) []int {
		return slices.DeleteFunc(slices.Clone(partials), func(i int) bool { return tones[i].DBFS() < loudest-depth })
	}
	heard, strong := within(lost), within(alike)
	isSeries := slices.ContainsFunc(strong, func(i int) bool { return tones[i].Harmonic > 0 })
	switch {
	case len(heard) < 2:
		return ""
	case isSeries:
		return units.Count(len(heard), "partial")
	}
	return units.Count(len(heard), "tone") + " in no series"
}

// ringText is the time constant τ and Q = πfτ of a tone that rings down.
func ringText(scale units.Scale, t track.Tone) string {
	return tauText(scale, t) + ", Q " + units.Supported(math.Pi*math.Abs(t.Freq+scale.Origin)*timeConstant(t), decayDoubt(t))
}

func tauText(scale units.Scale, t track.Tone) string {
	return "τ " + units.Supported(scale.Time.Of(timeConstant(t)), decayDoubt(t)) + " " + scale.Time.Unit()
}

func timeConstant(t track.Tone) float64 { return 20 / math.Ln10 / t.Decay }

func decayDoubt(t track.Tone) float64 { return max(t.DecaySD/t.Decay, 0.01) }

// toneWords say what one partial does. Only what rings down freely has a Q.
func toneWords(scale units.Scale, t track.Tone, s track.Sound) []string {
	const plainly = 0.012 // of the frequency
	hertz := scale.Hertz(t.Freq)
	switch {
	case math.Abs(t.To-t.From) > plainly*t.Freq:
		return []string{fmt.Sprintf("%s to %s %s", hertz.Rough(t.From), hertz.Rough(t.To), hertz.Unit())}
	case t.RingsDown:
		return []string{ringText(scale, t)}
	case fades(t):
		return []string{tauText(scale, t)}
	case t.Spread > 2*t.FreqSD && s.Course == track.Holds:
		return []string{"spread " + scale.Width(roughly(t.Spread))}
	}
	return nil
}

// NoiseText says what is left beside a summary's sounds. It is empty if nothing is.
func NoiseText(scale units.Scale, summary track.Summary) string {
	n := summary.Noise
	if n.Amp == 0 {
		return ""
	}
	text := "noise at " + units.Fixed(n.DBFS(), 1) + " " + scale.Level()
	if scale.Unit != "" {
		text = "noise of " + scale.Amplitude(n.Amp/math.Sqrt2) + " RMS"
	}
	switch {
	case scale.IQ:
	case n.Lowest > 0 && n.Cutoff > 0:
		text += "; nothing below " + edgeText(scale, n.Lowest) + " or above " + edgeText(scale, n.Cutoff)
	case n.Lowest > 0:
		text += "; nothing below " + edgeText(scale, n.Lowest)
	case n.Cutoff > 0:
		text += "; nothing above " + edgeText(scale, n.Cutoff)
	}
	return text
}

func edgeText(scale units.Scale, freq float64) string {
	if scale.Prefixed || freq < 1000 {
		return scale.Freq(roughly(freq))
	}
	return units.Rough(math.Round(freq/100)/10) + " kHz"
}

// levelTitle heads a column of levels that have the scale's LevelShift added.
func levelTitle(scale units.Scale) string {
	if scale.LevelShift() != 0 {
		return scale.ShownLevel() + " RMS"
	}
	return scale.ShownLevel()
}

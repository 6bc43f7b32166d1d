package report

import (
	"fmt"
	"math"

	"finetone/dsp"
	"finetone/dsp/track"
	"finetone/ui/internal/units"
)

// This file is what options add to frames and summaries alike.

// offset writes a frequency's distance from the reference, if there is one.
func (o Options) offset(r *record, freq float64) {
	freq += o.Scale.Origin
	if o.Reference != 0 {
		r.number("offset_hz", freq-o.Reference)
		r.number("offset_ppm", 1e6*(freq-o.Reference)/o.Reference)
	}
}

// nearReference is how far, as a share, a tone may be from the reference for tables and
// the viewer to show its offset. Farther tones are something else.
const nearReference = 0.25

// Offset prints a true frequency's distance from a reference in Hz and in parts per million,
// as far as sd supports. ok is false if there is no reference near it.
func Offset(freq, sd, reference float64) (hz, ppm string, ok bool) {
	if !(math.Abs(freq-reference) < nearReference*math.Abs(reference)) {
		return "", "", false
	}
	million := 1e6 / reference
	return units.Signed(freq-reference, units.Decimals(sd, units.MaxDecimals)),
		units.Signed(million*(freq-reference), units.Decimals(math.Abs(million)*sd, units.MaxDecimals)), true
}

func (o Options) distortion(r *record, d dsp.Distortion) {
	if !o.Distortion {
		return
	}
	r.optional("distortion", d.Signal > 0, func() {
		r.number("sinad_db", d.SINAD())
		r.number(r.unique("distortion", "snr_db"), d.SNR())
		r.number("thd_db", d.THD())
		r.number("sfdr_db", d.SFDR())
		r.number("enob", d.ENOB())
	})
}

// Figure is a named value with its unit.
type Figure struct{ Name, Value, Unit string }

// DistortionFigures prints a distortion.
func DistortionFigures(d dsp.Distortion) []Figure {
	thd := " dB"
	if d.Harmonics > 0 {
		thd += " (" + units.Percent(math.Sqrt(d.Harmonics/d.Signal)) + ")"
	}
	return []Figure{
		{"SINAD", units.Fixed(d.SINAD(), 1), " dB"}, {"SNR", units.Fixed(d.SNR(), 1), " dB"}, {"THD", units.Fixed(d.THD(), 1), thd},
		{"SFDR", units.Fixed(d.SFDR(), 1), " dB"}, {"ENOB", units.Fixed(d.ENOB(), 2), ""},
	}
}

func appendDistortion(dst []byte, d dsp.Distortion) []byte {
	for _, f := range DistortionFigures(d) {
		dst = fmt.Appendf(dst, "  %s %s%s", f.Name, f.Value, f.Unit)
	}
	return dst
}

func (o Options) flutter(r *record, f track.Flutter) {
	if !o.Flutter {
		return
	}
	r.optional("flutter", f.Freq > 0, func() {
		r.number(r.unique("flutter", "weighted_pct"), f.Weighted)
		r.number(r.unique("flutter", "unweighted_pct"), f.Unweighted)
	})
}

func (o Options) appendFlutter(dst []byte, f track.Flutter) []byte {
	switch {
	case !o.Flutter:
		return dst
	case f.Freq == 0:
		return append(dst, "\n  no tone lasts long enough to have wow and flutter\n"...)
	}
	return fmt.Appendf(dst, "\n  wow and flutter near %s: %s weighted, %s unweighted\n",
		o.Scale.Freq(f.Freq), units.Percent(f.Weighted/100), units.Percent(f.Unweighted/100))
}

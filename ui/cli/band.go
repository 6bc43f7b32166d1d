package cli

import (
	"math"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/measure"
)

// This file is the flags whose meaning depends on a source's band and units.

// keepGivenDefaults moves, by the least step, a given value that would be taken for none given.
func (o *options) keepGivenDefaults() {
	s := &o.settings
	if o.given("threshold") && s.Threshold == measure.DefaultThreshold {
		s.Threshold = math.Nextafter(s.Threshold, math.Inf(-1))
	}
	if o.given("min-freq") && s.MinFreq == 0 {
		s.MinFreq = measure.ZeroHz
	}
	if o.given("max-freq") && s.MaxFreq == 0 {
		s.MaxFreq = measure.ZeroHz
	}
}

// checkBand refuses frequencies that a source cannot hold, and what I/Q does not have.
func (o *options) checkBand(info audio.Info) error {
	s, reference := o.settings, o.report.Reference
	lowest, highest := info.Origin(), info.Origin()+info.Rate/2
	const past, under = "%s %.12g is past the highest frequency, %.12g Hz at this rate", "%s must be above the lowest frequency, %.12g Hz"
	switch {
	case s.MinFreq != 0 && s.MinFreq >= highest:
		return usagef(past, "--min-freq", s.MinFreq, highest)
	case reference != 0 && reference >= highest:
		return usagef(past, "--reference", reference, highest)
	case s.MinFreq < 0 && !info.IQ:
		return usagef("--min-freq can be negative only for I/Q")
	case s.MaxFreq != 0 && s.MaxFreq-lowest <= measure.ZeroHz:
		return usagef(under, "--max-freq", lowest)
	case reference != 0 && reference <= lowest:
		return usagef(under, "--reference", lowest)
	case reference == 0 && o.given("reference"):
		return usagef("--reference must not be 0, of which there are no parts per million")
	case s.MinFreq != 0 && s.MaxFreq != 0 && s.MinFreq >= s.MaxFreq:
		return usagef("--min-freq must be below --max-freq")
	case !info.IQ:
		return nil
	case s.Distortion:
		return usagef("--distortion measures harmonics, and a carrier's lie outside an I/Q band")
	case o.report.Flutter:
		return usagef("--flutter is for sound, not for I/Q")
	case s.Size*s.Pad > dsp.MaxSize/2:
		return usagef("--size times --pad is at most %d for I/Q", dsp.MaxSize/2)
	}
	return nil
}

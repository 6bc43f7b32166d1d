package measure

import (
	"cmp"
	"math"
	"math/bits"

	"finetone/dsp"
	"finetone/ui/internal/units"
)

// This file turns settings as the user means them into those for an input's real samples.

const (
	// shortCapture is the most of its own samples that a capture has and is one frame.
	shortCapture = 1 << 15

	// largestDefault is the most real samples in a capture's default frame. A sixth of a second
	// at a radio's rate would not be measured in real time.
	largestDefault = 1 << 17

	// A capture that is one frame is surveyed in so many, of at least so many samples, or its
	// spectrogram would be one column and its track one point.
	surveyParts, leastSurveyed = 4, 64

	// A radio's recording is surveyed in at least so many, since its bursts and symbols are what one looks for.
	radioParts = 100
)

// ZeroHz is a MinFreq or MaxFreq of 0 Hz, which lies inside an I/Q band. 0 itself is no limit.
const ZeroHz = math.SmallestNonzeroFloat64

// DefaultThreshold suits a full scale of 1. As a capture's Threshold it stands for none.
var DefaultThreshold = dsp.DefaultSettings(0).Threshold

// Scale is how the input's numbers are shown. It is not for use while a loop runs.
func (in *Input) Scale() units.Scale {
	channel, _ := in.Tape.Channel()
	return units.ScaleOf(in.Info, channel)
}

// isCapture reports whether the input is an instrument's or a radio's, and not a sound file.
func (in *Input) isCapture() bool { return in.Info.IQ || in.Info.Signals != nil }

// perSample is how many real samples stand for one of the input's own.
func (in *Input) perSample() int { return units.Scale{IQ: in.Info.IQ}.PerSample() }

// Align is the last position, up to a given one, at which one of the input's own samples starts.
func (in *Input) Align(position int64) int64 { return position - position%int64(in.perSample()) }

// Suit sets the input's Settings from the user's, which have true frequencies and count the
// input's own samples. length is its real samples, or Endless.
func (in *Input) Suit(s dsp.Settings, length int64) {
	if in.Info.Signals != nil && s.Threshold == DefaultThreshold {
		s.Threshold = math.Inf(-1)
	}
	s.MinFreq, s.MaxFreq = in.limitOf(s.MinFreq), in.limitOf(s.MaxFreq)
	s.Distortion = s.Distortion && !in.Info.IQ
	largest := int64(dsp.MaxSize / max(s.Pad, 1))
	in.surveySize, in.sizeGiven = 0, s.Size != 0
	if s.Size == 0 && in.isCapture() {
		s.Size = min(s.For(in.Info.Rate, Endless).Size, largestDefault)
		if length < int64(s.Size) || !in.Streams && length <= int64(shortCapture*in.perSample()) {
			s.Size = int(min(max(in.Align(length), dsp.MinSize), largest))
			in.surveySize = int(in.Align(int64(max(s.Size/surveyParts, min(s.Size, leastSurveyed)))))
		}
		if in.Info.IQ && !in.Streams && length != Endless {
			in.surveySize = min(s.Size, max(1<<bits.Len64(uint64(length/radioParts))/2, 2*leastSurveyed))
		}
	} else if in.Info.IQ {
		s.Size = int(min(int64(s.Size*in.perSample()), in.Align(largest)))
	}
	in.Settings = s.For(in.Info.Rate, length)
}

// limitOf is a true frequency limit in the real samples. One under their band is none.
func (in *Input) limitOf(freq float64) float64 {
	if measured := freq - in.Info.Origin(); freq != 0 && measured > ZeroHz {
		return measured
	}
	return 0
}

// SurveySettings are those of the frames of a spectrogram or a track.
func (in *Input) SurveySettings() dsp.Settings {
	s := in.Settings
	s.Size = cmp.Or(in.surveySize, s.Size)
	return s
}

// SurveySettingsFor is SurveySettings with the frame that suits a picture of so many seconds, unless
// the user chose one. A frame of T seconds blurs T/seconds of the picture's width and 1/(T·usualBand)
// of its height. The two are alike at T = √(seconds/usualBand). It is never longer than the usual frame.
func (in *Input) SurveySettingsFor(seconds float64) dsp.Settings {
	// usualBand is the Hz that a picture of sound spans, or the share of a slow rate's band. It is
	// low, since a logarithmic axis spreads out the low frequencies.
	const usualBand, shareOfRate = 4000, 0.18
	s := in.SurveySettings()
	if in.sizeGiven || in.isCapture() || !(seconds > 0) || math.IsInf(seconds, 1) {
		return s
	}
	samples := s.Rate * math.Sqrt(seconds/min(usualBand, shareOfRate*s.Rate))
	s.Size = min(s.Size, max(leastSurveyed, int(math.Exp2(math.Round(math.Log2(min(samples, dsp.MaxSize)))))))
	return s
}

// Spectrum appends an analyzer's squared amplitudes to dst, without a capture's offset, which
// may dwarf all the rest.
func (in *Input) Spectrum(dst []float64, analyzer *dsp.Analyzer) []float64 {
	first := len(dst)
	dst = analyzer.Spectrum(dst)
	if in.Info.Signals != nil {
		dst[first] = dst[first+1]
	}
	return dst
}

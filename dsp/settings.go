package dsp

import (
	"errors"
	"fmt"
	"math"
)

// Estimator is a way to read a tone from the lines about its peak.
type Estimator int

// The estimators, from the plainest to the most exact.
const (
	Bin       Estimator = iota // the tallest line itself
	Quadratic                  // a parabola through three lines in dB
	Ratio                      // the ratio of the two tallest lines
	Fit                        // least squares on the exact curve; it can also part two tones in one lobe
	numEstimators
)

// Estimators lists every estimator.
func Estimators() []Estimator {
	all := make([]Estimator, numEstimators)
	for i := range all {
		all[i] = Estimator(i)
	}
	return all
}

// String is the estimator's name.
func (e Estimator) String() string {
	return nameOf(int(e), "bin", "quadratic", "ratio", "fit")
}

// PhaseMethod is how [Quadratic] interpolates phase.
type PhaseMethod int

// The phase methods.
const (
	LinearPhase    PhaseMethod = iota // a straight line through two unwrapped phases
	QuadraticPhase                    // a parabola through three
	ComplexPhase                      // parabolas through the real and imaginary parts
)

// String is the method's name.
func (m PhaseMethod) String() string {
	return nameOf(int(m), "linear", "quadratic", "complex")
}

func nameOf(i int, names ...string) string {
	if i < 0 || i >= len(names) {
		return fmt.Sprintf("unknown(%d)", i)
	}
	return names[i]
}

// Limits of [Settings].
const (
	MinSize  = 16
	MaxSize  = 1 << 22 // also the most that Size times Pad may be
	MaxPad   = 16
	MaxPeaks = 256
)

// Settings says how an [Analyzer] works and which tones it reports. Start from
// [DefaultSettings]: a Threshold of 0, for one, lets no tone under full scale through.
type Settings struct {
	Rate      float64 // samples per second
	Size      int     // samples per frame, N
	Pad       int     // zero-padding factor
	Window    Window
	Estimator Estimator
	Phase     PhaseMethod
	Peaks     int     // the most tones to report
	Threshold float64 // dBFS; weaker tones are not reported
	MinFreq   float64 // Hz
	MaxFreq   float64 // Hz; 0 is no limit

	Distortion bool // measure [Reading.Distortion] too
}

// DefaultSettings suits sound at rate samples per second: a Hann window over the
// power of two nearest a sixth of a second, and the eight strongest tones.
func DefaultSettings(rate float64) Settings {
	return Settings{Pad: 1, Window: Window{A: Hann}, Estimator: Ratio, Peaks: 8, Threshold: -130}.For(rate, -1)
}

// For returns the settings for a recording at a rate, of so many samples or, if that is
// negative, of unknown length. A Size of 0 becomes the default one, halved as often as it
// takes to fit the recording; any other stays.
func (s Settings) For(rate float64, samples int64) Settings {
	s.Rate = rate
	if s.Size != 0 {
		return s
	}
	s.Size = 256
	for 2*s.Size*max(s.Pad, 1) <= MaxSize && rate/6 > 1.5*float64(s.Size) {
		s.Size *= 2
	}
	for s.Size > MinSize && samples >= 0 && int64(s.Size) > samples {
		s.Size /= 2
	}
	return s
}

// BinWidth is the spacing of the unpadded lines in Hz.
func (s Settings) BinWidth() float64 { return s.Rate / float64(s.Size) }

// windowFor is the window under which an estimator finds its tones. Fit reads unwindowed
// lines whatever a is, so it starts from the best a.
func (s Settings) windowFor(by Estimator) Window {
	if by == Fit && s.Window.Shape == RaisedCosine {
		return Window{A: Hann}
	}
	return s.Window
}

func (s Settings) validate() error {
	switch {
	case !(s.Rate > 0) || math.IsInf(s.Rate, 0):
		return fmt.Errorf("the rate must be above 0, not %g", s.Rate)
	case s.Size < MinSize || s.Size > MaxSize:
		return fmt.Errorf("the size must be from %d to %d, not %d", MinSize, MaxSize, s.Size)
	case s.Pad < 1 || s.Pad > MaxPad || s.Size*s.Pad > MaxSize:
		return fmt.Errorf("the padding must be from 1 to %d at this size, not %d", min(MaxPad, MaxSize/s.Size), s.Pad)
	case s.Window.Shape < RaisedCosine || s.Window.Shape > Gaussian:
		return fmt.Errorf("there is no window shape %d", s.Window.Shape)
	case !(s.Window.A >= 0 && s.Window.A <= 1):
		return fmt.Errorf("the window parameter a must be from 0 to 1, not %g", s.Window.A)
	case s.Estimator < 0 || s.Estimator >= numEstimators:
		return fmt.Errorf("there is no estimator %d", s.Estimator)
	case s.Phase < LinearPhase || s.Phase > ComplexPhase:
		return fmt.Errorf("there is no phase method %d", s.Phase)
	case s.Peaks < 1 || s.Peaks > MaxPeaks:
		return fmt.Errorf("the number of peaks must be from 1 to %d, not %d", MaxPeaks, s.Peaks)
	case math.IsNaN(s.Threshold):
		return errors.New("the threshold is not a number")
	case !(s.MinFreq >= 0 && (s.MaxFreq == 0 || s.MaxFreq > s.MinFreq)):
		return fmt.Errorf("the range from %g to %g Hz holds no frequency", s.MinFreq, s.MaxFreq)
	}
	return nil
}

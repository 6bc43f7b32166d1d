package dsp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Peak is one tone in one frame: Amp·sin(2π·Freq·t + Phase), with t = 0 at the
// frame's first sample. Of a tone that fades or glides, those are of the steady tone
// that matches it at the frame's centre.
type Peak struct {
	Freq   float64 // Hz
	FreqSD float64 // Hz; one standard uncertainty, from noise, Bias and unsteadiness
	Bias   float64 // Hz; the part of Freq's error that is the estimator's own doing
	Amp    float64 // full scale is 1
	Phase  float64 // radians, in (-π, π]
	SNR    float64 // dB; the peak's height over the noise of a windowed line near it
	Misfit float64 // the RMS gap between the lines and the best curve, over the peak's height

	// These are the best curve's, and 0 unless the frame clearly shows them.
	Decay float64 // dB a second; positive when it fades
	Glide float64 // Hz a second

	line int      // where the detector found it
	best sinusoid // the curve that Bias and Misfit refer to
}

// DBFS is the tone's level. A full-scale sine is 0 dBFS.
func (p Peak) DBFS() float64 { return 20 * math.Log10(p.Amp) }

// Best is the peak with the frequency, amplitude and phase of its best curve, and so no
// Bias. It matters for a tone that glides over several bins, which only [Fit] reads in full.
func (p Peak) Best() Peak {
	if p.best.phasor == 0 { // no Analyzer made it
		return p
	}
	e := p.best.estimate()
	p.FreqSD = math.Sqrt(max(0, p.FreqSD*p.FreqSD-p.Bias*p.Bias))
	p.Freq, p.Bias, p.Amp, p.Phase = p.Freq-p.Bias, 0, e.amp, e.phase
	return p
}

// Reading is what one frame holds.
type Reading struct {
	MeanSquare float64 // of the unwindowed samples, DC included
	Peaks      []Peak  // strongest first

	Distortion Distortion // of the first peak, if the settings ask for it
}

// DBFS is the level of samples with the given mean square. A full-scale sine is 0 dBFS.
func DBFS(meanSquare float64) float64 { return 10 * math.Log10(2*meanSquare) }

// Analyzer measures frames. A reading depends on its frame and the settings alone.
// An Analyzer is not safe for concurrent use: give each goroutine its own.
type Analyzer struct {
	settings Settings
	taper    taper // the window, at unit gain
	fitTaper taper // the one that Fit starts under

	spectrum *spectrum
	padding  *padding // nil without padding
	residual *residual
	detector *detector

	fitter fitter

	found    []found
	fitted   []fitted
	assessed []assessment
	lines    []int
	nearby   []int
	leftover []float64
}

// found is a tone that is to be reported, before its uncertainty is known.
type found struct {
	estimate
	line int
}

// NewAnalyzer returns an Analyzer, or says which setting is out of range.
func NewAnalyzer(s Settings) (*Analyzer, error) {
	a := &Analyzer{}
	if err := a.Configure(s); err != nil {
		return nil, err
	}
	return a, nil
}

// Configure changes the settings for later frames, keeping the tables that still
// serve. After an error the old settings stand.
func (a *Analyzer) Configure(s Settings) error {
	if err := s.validate(); err != nil {
		return err
	}
	old := a.settings
	a.settings, a.taper = s, s.Window.taper().unitGain()
	if s.Size != old.Size {
		a.spectrum = newSpectrum(s.Size)
		a.residual = newResidual(a.spectrum)
		a.detector = newDetector(a.residual)
		a.fitter.detector = a.detector
	}
	a.detector.setWindow(s.windowFor(s.Estimator).taper().unitGain())
	a.fitTaper = s.windowFor(Fit).taper().unitGain()
	switch {
	case s.Pad == 1:
		a.padding = nil
	case s.Size != old.Size || s.Pad != old.Pad:
		a.padding = newPadding(s.Size, s.Pad)
		fallthrough
	case s.Window != old.Window:
		a.padding.setWindow(a.taper, s.Size)
	}
	return nil
}

// Analyze measures a frame into dst, reusing its Peaks; once warm it allocates
// nothing. A frame with a sample that is not finite has no peaks. It panics unless
// the frame has Size samples.
func (a *Analyzer) Analyze(dst *Reading, frame []float64) {
	a.Transform(frame)
	a.detector.reset()
	a.assessed = a.assessed[:0]
	*dst = Reading{MeanSquare: a.spectrum.meanSquare, Peaks: dst.Peaks[:0]}
	if a.settings.Estimator == Fit {
		dst.Peaks = a.appendFitted(dst.Peaks, a.find(), scope{})
		dst.Peaks = slices.DeleteFunc(dst.Peaks, func(p Peak) bool { return !a.wanted(p.Freq, p.Amp) })
		slices.SortStableFunc(dst.Peaks, func(x, y Peak) int { return cmp.Compare(y.Amp, x.Amp) })
		dst.Peaks = dst.Peaks[:min(len(dst.Peaks), a.settings.Peaks)]
	} else {
		a.lines = a.lines[:0]
		for _, f := range a.find() {
			a.lines = append(a.lines, f.line)
		}
		a.assess(a.lines)
		for _, f := range a.found {
			dst.Peaks = append(dst.Peaks, a.peak(a.settings.Estimator, f, a.qualityAt(f.line)))
		}
	}
	if a.settings.Distortion && len(dst.Peaks) > 0 {
		dst.Distortion = a.distortion(dst.Peaks[0].line)
	}
}

func (a *Analyzer) appendFitted(dst []Peak, wanted []found, s scope) []Peak {
	for _, f := range a.fit(wanted, s) {
		dst = append(dst, a.peak(Fit, f.found, f.quality))
	}
	return dst
}

// Transform is the part of Analyze that [Analyzer.Spectrum] needs, without the peaks.
func (a *Analyzer) Transform(frame []float64) {
	if len(frame) != a.settings.Size {
		panic(fmt.Sprintf("dsp: a frame of %d samples, where the size is %d", len(frame), a.settings.Size))
	}
	a.spectrum.load(frame)
	if a.padding != nil {
		a.padding.load(frame, a.spectrum)
	}
}

// overshoot is how far an estimate's amplitude can exceed what the tallest line and
// the window's scalloping allow: quadratic reads high, and noise adds to that.
const overshoot = 1.1

// find estimates the strongest tones that the settings ask for.
func (a *Analyzer) find() []found {
	s, d := a.settings, a.detector
	lines := span{int(min(s.MinFreq/s.BinWidth(), MaxSize)) - 1, d.top}
	if s.MaxFreq > 0 {
		lines.hi = int(min(s.MaxFreq/s.BinWidth(), MaxSize)) + 2
	}
	powerOf := func(amp float64) float64 { // the least that such a tone's tallest line has
		height := amp / 2 * d.scallop / overshoot
		return height * height
	}
	a.found = a.found[:0]
	least := powerOf(math.Pow(10, s.Threshold/20))
	for line := range d.summits(lines, s.Peaks, func() float64 { return least }) {
		if !d.isTone(line) {
			continue
		}
		if e := a.estimate(s.Estimator, line); a.wanted(e.bins*s.BinWidth(), e.amp) {
			a.found = append(a.found, found{e, line})
			slices.SortStableFunc(a.found, func(x, y found) int { return cmp.Compare(y.amp, x.amp) })
			if len(a.found) >= s.Peaks {
				a.found, least = a.found[:s.Peaks], powerOf(a.found[s.Peaks-1].amp)
			}
		}
	}
	return a.found
}

func (a *Analyzer) wanted(freq, amp float64) bool {
	s := a.settings
	return 20*math.Log10(amp) >= s.Threshold && freq >= s.MinFreq && (s.MaxFreq == 0 || freq <= s.MaxFreq)
}

// estimate reads the tone at a line. For Fit it gives the starting point.
func (a *Analyzer) estimate(by Estimator, line int) estimate {
	switch by {
	case Bin:
		return a.bin(line)
	case Quadratic:
		return a.quadratic(line)
	case Ratio:
		return a.spectrum.ratio(a.settings.Window, a.taper, line)
	case Fit:
		return a.spectrum.ratio(a.settings.windowFor(Fit), a.fitTaper, line)
	}
	panic(fmt.Sprintf("dsp: the estimator %v is not wired in", by))
}

// peak completes an estimate with its uncertainty.
func (a *Analyzer) peak(by Estimator, f found, q quality) Peak {
	noiseFactor := otherEstimator
	if f.bins == q.tone.bins() || (by == Ratio || by == Fit) && q.tone.isSteady() && a.settings.windowFor(by) == (Window{A: Hann}) {
		noiseFactor = 1 // the best curve is this very estimator's
	}
	width := a.settings.BinWidth()
	return Peak{
		Freq:   f.bins * width,
		FreqSD: q.deviation(f.estimate, noiseFactor) * width,
		Bias:   (f.bins - q.tone.bins()) * width,
		Amp:    f.amp,
		Phase:  f.phase,
		SNR:    10 * math.Log10(q.tone.power()/(q.noise*a.taper.noiseGain())),
		Misfit: q.misfit(),
		Decay:  q.tone.fade * 20 / math.Ln10 * width,
		Glide:  q.tone.glide * width * width,
		line:   f.line,
		best:   q.tone,
	}
}

// Spectrum appends the last frame's padded, windowed lines to dst as squared
// amplitudes, from 0 Hz in steps of BinWidth/Pad. A sine of amplitude A on a line
// reads A² there, and so does a constant A at 0 Hz or an alternation ±A at half the rate.
func (a *Analyzer) Spectrum(dst []float64) []float64 {
	s := a.spectrum
	count := a.settings.Size*a.settings.Pad/2 + 1
	dst = slices.Grow(dst, count)
	power := dst[len(dst):][:count]
	if a.padding == nil {
		s.power(power, a.taper)
	} else {
		for i, z := range a.padding.transformed() {
			power[i] = norm(z)
		}
	}
	// An inner line holds half of its tone; the ends have no mirror to share with.
	for i := 1; i < count-1; i++ {
		power[i] *= 4
	}
	power[0] = s.dc * s.dc
	if s.size%2 == 0 {
		power[count-1] = s.nyquist * s.nyquist
	}
	return dst[:len(dst)+count]
}

package track

import (
	"math"
	"slices"

	"finetone/dsp"
)

const (
	// A frame does not fit a tone whose misfit is over poorFit, and a short one is short
	// enough when it is under goodFit. Either allows for noiseFit times the noise.
	poorFit, goodFit, noiseFit = 0.01, 0.003, 4.0

	// swingShare is how far a vibrato takes a tone from one turn to the other, as a share
	// of its frequency: a little over two semitones.
	swingShare = 0.13

	// minorShare is the share of the strongest peak's amplitude under which an ill-fitted
	// one is not worth a second look: 30 dB.
	minorShare = 0.03

	// sizeKept is for how many frame lengths a short size stays in use. Changing it at every
	// frame would make a path jagged.
	sizeKept = 2

	// maxBrief is the most short frames that stand for a long one.
	maxBrief = 4
)

// briefDivisors are how many times shorter the short frames may be.
var briefDivisors = [...]int{4, 8, 16}

func fitsWithin(p dsp.Peak, misfit float64) bool {
	return p.Misfit <= max(misfit, noiseFit*math.Pow(10, -p.SNR/20))
}

// nearestSwung is the index of the nearest peak that fits poorly, within a vibrato of
// freq, or -1. A frame that holds much of a vibrato's cycle has such peaks all over its range.
func nearestSwung(peaks []dsp.Peak, freq float64) int {
	nearest, distance := -1, swingShare*freq
	for i, p := range peaks {
		if d := math.Abs(p.Freq - freq); d <= distance && !fitsWithin(p, poorFit) {
			nearest, distance = i, d
		}
	}
	return nearest
}

// peakNear is the nearest peak within a vibrato of freq Hz.
func peakNear(peaks []dsp.Peak, freq float64) (p dsp.Peak, found bool) {
	distance := swingShare * freq
	for _, q := range peaks {
		if d := math.Abs(q.Freq - freq); d <= distance {
			p, found, distance = q, true, d
		}
	}
	return p, found
}

// Magnifier measures a frame again in shorter ones, where a tone moves too much for its
// length. It is not safe for concurrent use.
type Magnifier struct {
	rate    float64
	sizes   []briefSize // the longest first
	reading dsp.Reading

	size   briefSize // the one in use, or the zero value
	chosen float64   // when it was, in seconds
}

type briefSize struct {
	samples  int
	analyzer *dsp.Analyzer
}

// NewMagnifier returns a Magnifier for frames that were measured with the settings.
func NewMagnifier(s dsp.Settings) *Magnifier {
	m := &Magnifier{rate: s.Rate}
	short := dsp.DefaultSettings(s.Rate)
	short.Peaks, short.Threshold, short.MinFreq, short.MaxFreq = s.Peaks, s.Threshold, s.MinFreq, s.MaxFreq
	for _, divisor := range briefDivisors {
		short.Size = s.Size / divisor
		if analyzer, err := dsp.NewAnalyzer(short); err == nil { // it fails under the least size
			m.sizes = append(m.sizes, briefSize{short.Size, analyzer})
		}
	}
	return m
}

// Magnify appends to dst the short frames that stand for a long one, of which samples are
// the samples, where long frames come step seconds apart. It appends none while long
// frames fit their tones, or no shorter ones fit them better.
func (m *Magnifier) Magnify(dst []Frame, long Frame, samples []float64, step float64) []Frame {
	if m.size.samples == 0 || math.Abs(long.Time-m.chosen)*m.rate > sizeKept*float64(len(samples)) {
		m.size, m.chosen = m.sizeFor(long.Peaks, samples), long.Time
	}
	size := m.size
	if size.samples == 0 || len(long.Peaks) == 0 {
		return dst
	}
	span, count := step*m.rate, 1 // samples; short frames
	if span <= float64(len(samples)) {
		span = min(span, float64(len(samples)-size.samples))
		count = min(max(int(math.Ceil(2*span/float64(size.samples))), 1), maxBrief)
	}
	for k := range count {
		start := (len(samples)-size.samples)/2 + int(span*((float64(k)+0.5)/float64(count)-0.5))
		size.analyzer.Analyze(&m.reading, samples[start:][:size.samples])
		offset := float64(2*start+size.samples-len(samples)) / 2 / m.rate
		dst = append(dst, Frame{long.Time + offset, slices.Clone(m.reading.Peaks)})
	}
	return dst
}

// sizeFor finds the longest size that fits the strongest ill-fitted peak well at the samples'
// centre, or else the one that fits it best, if that halves the misfit. It may find none.
func (m *Magnifier) sizeFor(peaks []dsp.Peak, samples []float64) (best briefSize) {
	i := slices.IndexFunc(peaks, func(p dsp.Peak) bool { return p.Amp >= minorShare*peaks[0].Amp && !fitsWithin(p, poorFit) })
	if i < 0 {
		return best
	}
	tone, least := peaks[i], peaks[i].Misfit/2
	for _, size := range m.sizes {
		size.analyzer.Analyze(&m.reading, samples[(len(samples)-size.samples)/2:][:size.samples])
		p, found := peakNear(m.reading.Peaks, tone.Freq)
		if !found || p.Misfit >= least {
			continue
		}
		best, least = size, p.Misfit
		if fitsWithin(p, goodFit) {
			break
		}
	}
	return best
}

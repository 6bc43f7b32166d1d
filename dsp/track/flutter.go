package track

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp"
)

// Flutter is the wow and flutter of a tone, as two-sigma peak values: what the magnitude
// of its relative frequency deviation exceeds 5 % of the time.
type Flutter struct {
	Freq       float64 // Hz; the tone's mean
	Weighted   float64 // percent; under the weighting of AES6
	Unweighted float64 // percent; up to 250 Hz, about the mean of each 10 to 20 s
}

const (
	// sameCarrier is the share of its frequency by which a tone may differ and still be
	// the same. The test tones of 3000 and 3150 Hz are further apart.
	sameCarrier = 0.04

	// sameCarrierPower is the same for its power, as a ratio: 10 dB.
	sameCarrierPower = 10.0

	// strongerCarrier is how many times the amplitude of the tone in hand takes its place.
	strongerCarrier = 1.4

	// maxCarriers is how many tones are remembered: those with most energy.
	maxCarriers = 8

	// leastFlutterTime is the seconds of weighted deviation that make a reading: two
	// cycles at the weighting's summit.
	leastFlutterTime = 0.5
)

// FlutterMeter measures the tone with most energy in a recording, in one pass and in
// bounded memory. The tone must last about 2 s. The moments at which it starts and stops
// do not count.
type FlutterMeter struct {
	rate     float64
	analyzer *dsp.Analyzer // nil if the settings are out of range
	reading  dsp.Reading
	block    []float64 // fills up to a frame, in which tones are looked for
	before   float64   // Hz; the strongest tone of the block before, or 0

	stretch  *carrierStretch // nil while no tone is in hand
	carriers carriers
}

// NewFlutterMeter returns a meter for samples at s.Rate, and tones from s.MinFreq to
// s.MaxFreq. With those out of range it finds no tone.
func NewFlutterMeter(s dsp.Settings) *FlutterMeter {
	search := dsp.DefaultSettings(s.Rate)
	search.MinFreq, search.MaxFreq, search.Peaks = s.MinFreq, s.MaxFreq, 1
	analyzer, err := dsp.NewAnalyzer(search)
	if err != nil {
		return &FlutterMeter{}
	}
	return &FlutterMeter{rate: s.Rate, analyzer: analyzer, block: make([]float64, 0, search.Size)}
}

// Add takes the next samples.
func (m *FlutterMeter) Add(samples []float64) {
	for m.analyzer != nil && len(samples) > 0 {
		n := min(len(samples), cap(m.block)-len(m.block))
		m.block = append(m.block, samples[:n]...)
		if m.stretch != nil && !m.stretch.add(samples[:n], &m.carriers) {
			m.release(0)
		}
		samples = samples[n:]
		if len(m.block) == cap(m.block) {
			m.search()
			m.block = m.block[:0]
		}
	}
}

// AddBroken takes the place of Add for samples that are no record of the sound. Without
// any, it says that some were lost here. The tone is measured on both sides of them.
func (m *FlutterMeter) AddBroken([]float64) {
	m.release(0)
	m.block, m.before = m.block[:0], 0
}

// search takes up a tone that is the strongest of two blocks in a row, unless the one in
// hand is about as strong.
func (m *FlutterMeter) search() {
	m.analyzer.Analyze(&m.reading, m.block)
	before := m.before
	m.before = 0
	if len(m.reading.Peaks) == 0 {
		return
	}
	p := m.reading.Peaks[0]
	m.before = p.Freq
	if math.Abs(p.Freq-before) > 3*sameCarrier*p.Freq { // wide enough for the deepest wow
		return
	}
	if m.stretch != nil && p.Amp < strongerCarrier*m.stretch.level {
		return
	}
	m.release(3 * float64(len(m.block)) / m.rate) // the newcomer may have begun so long ago
	m.stretch = newCarrierStretch((p.Freq+before)/2, m.rate)
}

// release lets go of the tone in hand, of which the last seconds were disturbed.
func (m *FlutterMeter) release(seconds float64) {
	if m.stretch != nil {
		m.stretch.finish(seconds, &m.carriers)
		m.stretch = nil
	}
}

// Flutter is the reading so far, or false if no tone has lasted long enough.
func (m *FlutterMeter) Flutter() (Flutter, bool) {
	all := slices.Clone(m.carriers)
	if m.stretch != nil {
		m.stretch.finish(0, &all)
	}
	all = slices.DeleteFunc(all, func(c carrier) bool { return c.weighted.seconds < leastFlutterTime })
	if len(all) == 0 {
		return Flutter{}, false
	}
	c := slices.MaxFunc(all, byCarrierEnergy)
	return Flutter{Freq: c.freq(), Weighted: 100 * c.weighted.twoSigma(), Unweighted: 100 * c.unweighted.twoSigma()}, true
}

// carrier is all that was measured of one tone, over however many stretches.
type carrier struct {
	cycles, energy       float64 // its frequency and its power, summed over time
	weighted, unweighted deviations
}

func (c *carrier) freq() float64 { return c.cycles / c.unweighted.seconds }

func byCarrierEnergy(a, b carrier) int { return cmp.Compare(a.energy, b.energy) }

type carriers []carrier

// like finds the carrier of about a frequency and a power, or makes room for it.
func (cs *carriers) like(freq, power float64) *carrier {
	for i := range *cs {
		c := &(*cs)[i]
		ratio := power * c.unweighted.seconds / c.energy
		if math.Abs(c.freq()-freq) < sameCarrier*freq && max(ratio, 1/ratio) < sameCarrierPower {
			return c
		}
	}
	if len(*cs) == maxCarriers {
		slices.SortFunc(*cs, byCarrierEnergy)
		*cs = slices.Delete(*cs, 0, 1)
	}
	*cs = append(*cs, carrier{})
	return &(*cs)[len(*cs)-1]
}

// The classes of a histogram of deviations are 0.5 % wide, from one part in 10⁹ up to 1.
const (
	leastDeviation   = 1e-9
	deviationStep    = 0.005 // nepers
	deviationClasses = 4146
)

// deviations is the time spent at each magnitude of relative deviation.
type deviations struct {
	classes [deviationClasses]float64 // seconds
	seconds float64
}

func (d *deviations) add(deviation, seconds float64) {
	class := math.Log(max(math.Abs(deviation)/leastDeviation, 1)) / deviationStep
	d.classes[int(min(class, deviationClasses-1))] += seconds
	d.seconds += seconds
}

// twoSigma is the magnitude that is exceeded 5 % of the time.
func (d *deviations) twoSigma() float64 {
	left := 0.05 * d.seconds
	for class := deviationClasses - 1; class > 0; class-- {
		if d.classes[class] >= left {
			return leastDeviation * math.Exp((float64(class+1)-left/d.classes[class])*deviationStep)
		}
		left -= d.classes[class]
	}
	return 0
}

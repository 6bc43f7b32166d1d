package ui

import (
	"math"
	"slices"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/pitch"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
)

// meter turns the worker's frames into measurements, and holds what carries over
// from one to the next.
type meter struct {
	analyzer  *dsp.Analyzer
	settings  dsp.Settings
	detector  *pitch.Detector
	follower  pitch.Follower
	selection selection
	traces    traces
	rolls     bool // the source is no file, so its past must be kept as it goes by
	recent    survey.Rolling
}

// curvePoints is how many points of the selectivity curve are drawn per bin: one for
// each column of dots on a wide terminal.
const curvePoints = 12

func (m *meter) measure(s dsp.Settings, c controls, frame audio.Frame, truth []audio.Tone) (*measurement, error) {
	if m.analyzer == nil {
		m.analyzer = &dsp.Analyzer{}
	}
	if s != m.settings {
		if err := m.analyzer.Configure(s); err != nil {
			return nil, err
		}
		if s.Size != m.settings.Size || s.Pad != m.settings.Pad || s.Window != m.settings.Window {
			m.traces = traces{}
		}
		m.settings = s
	}
	r := &measurement{start: frame.Start, flags: frame.Flags}
	m.analyzer.Analyze(&r.reading, frame.Samples)
	power, time := m.analyzer.Spectrum(nil), (float64(frame.Start)+float64(s.Size)/2)/s.Rate
	r.power, r.held = m.traces.add(power, time, frame.Flags, c)
	r.floor = noiseFloor(r.power)
	if r.tuned = c.view == Tuner; r.tuned {
		if m.detector == nil {
			m.detector = pitch.NewDetector(s.Rate)
		}
		r.pitch = m.follower.Next(time, m.detector.Hear(frame.Past, frame.End()))
	}
	if m.rolls && frame.Flags.Broken() {
		m.recent.Add(time, nil, 0, nil)
	} else if m.rolls {
		m.recent.Add(time, power, s.BinWidth()/float64(s.Pad), r.reading.Peaks)
	}

	if r.selected = m.selection.follow(r.reading.Peaks, s.BinWidth(), time); r.selected < 0 || c.view != Spectrum {
		return r, nil
	}
	detail := m.analyzer.Inspect(&r.reading, r.selected, measure.LobeReach)
	r.detail, r.lobe = &detail, measure.SampleLobe(detail, curvePoints)
	for _, tone := range truth {
		freq, measured := tone.FreqAt(time), r.detail.Curves[0].Bins*s.BinWidth()
		if math.Abs(freq-measured) < min(s.BinWidth(), math.Abs(r.truth-measured)) {
			r.truth = freq
		}
	}
	return r, nil
}

// noiseFloor is the median level of some lines spread over the spectrum.
func noiseFloor(power []float64) float64 {
	var spread [63]float64
	for i := range spread {
		spread[i] = power[(i+1)*len(power)/(len(spread)+1)]
	}
	slices.Sort(spread[:])
	return units.Decibels(spread[len(spread)/2])
}

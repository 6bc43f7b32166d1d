package engine

import (
	"math"
	"slices"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/pitch"
	"finetone/dsp/track"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
)

// meter turns the engine's frames into measurements, and holds what carries over
// from one to the next.
type meter struct {
	analyzer  *dsp.Analyzer
	settings  dsp.Settings
	tuner     *pitch.Tuner // made by tunerFor, before the samples that it needs are asked for
	selection selection
	counter   *track.Counter   // of the selected tone; nil when it is to start again
	magnifier *track.Magnifier // nil until it is needed
	traces    traces
	echo      echo
	recent    survey.Rolling
}

// curvePoints is how many points of the selectivity curve are drawn per bin: one for
// each column of dots on a wide terminal.
const curvePoints = 12

func (m *meter) configure(s dsp.Settings) error {
	if m.analyzer == nil {
		m.analyzer = &dsp.Analyzer{}
	}
	if s == m.settings {
		return nil
	}
	if err := m.analyzer.Configure(s); err != nil {
		return err
	}
	if s.Size != m.settings.Size || s.Pad != m.settings.Pad || s.Window != m.settings.Window {
		m.traces = traces{}
	}
	m.settings, m.counter, m.magnifier = s, nil, nil
	return nil
}

// measure is told the note, in Hz, that is being sounded for the player, or 0.
func (m *meter) measure(in *feed, c Controls, frame audio.Frame, truth []audio.Tone, sounded float64) (*Measurement, error) {
	s := in.Settings
	if err := m.configure(s); err != nil {
		return nil, err
	}
	r := &Measurement{HasPitch: c.Needs.Pitch && !in.Scale().Toneless}
	in.Analyze(&r.Frame, m.analyzer, frame)
	power := in.Spectrum(nil, m.analyzer)
	r.Power, r.Held = m.traces.add(power, r.Time, frame.Flags, c)
	r.Floor = noiseFloor(r.Power)
	if r.HasPitch {
		m.echo.hear(&r.Frame, m.tuner, frame, sounded, s.Rate)
	}
	if c.Needs.Wave {
		r.Samples = slices.Clone(frame.Samples)
	}
	m.recent.Floating = in.Info.Signals != nil
	if !in.isFile() && frame.Flags.Broken() {
		m.recent.Add(r.Time, nil, 0, nil)
	} else if !in.isFile() {
		m.recent.Add(r.Time, power, s.BinWidth()/float64(s.Pad), r.Reading.Peaks)
		if m.magnifier == nil {
			m.magnifier = track.NewMagnifier(s)
		}
		m.recent.Magnify(m.magnifier, frame.Samples)
	}
	r.Selected = m.selection.follow(r.Reading.Peaks, s.BinWidth(), r.Time)
	if !m.selection.chosen && !frame.Flags.Broken() {
		selected := r.Selected
		if r.Selected, r.Rough = loudest(power, s.BinWidth()/float64(s.Pad), s, in.Scale(), r.Reading.Peaks, selected); r.Selected >= 0 && r.Selected != selected {
			m.selection.freq, m.selection.glide = r.Reading.Peaks[r.Selected].Freq, r.Reading.Peaks[r.Selected].Glide
		}
	}
	r.count, r.counted = m.count(r)
	if r.Selected >= 0 && c.Needs.CloseUp {
		r.closeUp = m.closeUp(r, truth)
	}
	return r, nil
}

func (m *meter) tunerFor(rate float64, guide pitch.Guide) *pitch.Tuner {
	if m.tuner == nil {
		m.tuner = pitch.NewTuner(rate)
	}
	m.tuner.SetGuide(guide)
	return m.tuner
}

// count measures the selected tone over the time that it has held, if that is long enough.
func (m *meter) count(r *Measurement) (track.Count, bool) {
	if m.counter == nil {
		m.counter = track.NewCounter(m.settings)
	}
	if r.Selected < 0 || r.Flags.Broken() {
		m.counter.Reset()
	} else {
		m.counter.Add(r.Time, r.Reading.Peaks[r.Selected])
	}
	return m.counter.Count()
}

func (m *meter) closeUp(r *Measurement, truth []audio.Tone) *CloseUp {
	c := &CloseUp{Detail: m.analyzer.Inspect(&r.Reading, r.Selected, measure.LobeReach)}
	c.Lobe = measure.SampleLobe(c.Detail, curvePoints)
	for _, tone := range truth {
		freq, measured := tone.FreqAt(r.Time), c.Curves[0].Bins*r.Bin
		if math.Abs(freq-measured) < min(r.Bin, math.Abs(c.Truth-measured)) {
			c.Truth = freq
		}
	}
	return c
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

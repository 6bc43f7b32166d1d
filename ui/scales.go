package ui

import (
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/units"
)

// This file is the scales that adapt to the sound. Each resists small changes, or the
// picture would jump about.

// freqView is the part of the frequency axis on show.
type freqView struct {
	linear bool
	zoom   int     // how many times the range has been halved
	about  float64 // Hz
	lowest float64 // the lowest tone seen, if any
}

func (v *freqView) follow(s *snapshot) {
	for _, p := range s.peaks() {
		if v.lowest == 0 || p.Freq < v.lowest {
			v.lowest = p.Freq
		}
	}
}

func (v *freqView) axis(s *snapshot) chart.Axis {
	return chart.FreqAxis(s.settings, !v.linear, v.lowest).Window(v.about, math.Ldexp(1, -v.zoom))
}

// leastBins is how many bins the axis spans at the deepest zoom.
const leastBins = 4

func (m *model) zoom(direction int) tea.Cmd {
	if m.view == Tuner {
		return m.say("the Tuner has nothing to zoom")
	}
	if m.view == Track {
		return m.zoomTime(direction)
	}
	about := m.freq.axis(m.now).Value(0.5)
	if p, ok := m.now.peak(); m.cursor.on && m.cursor.freq > 0 {
		about = m.cursor.freq
	} else if ok {
		about = p.Freq
	}
	return m.zoomAbout(about, direction)
}

// zoomAt keeps a frequency where it is, under the mouse.
func (m *model) zoomAt(freq float64, direction int) tea.Cmd {
	return m.zoomAbout(m.freq.axis(m.now).Anchored(freq, math.Ldexp(1, direction)), direction)
}

func (m *model) zoomAbout(freq float64, direction int) tea.Cmd {
	next := m.freq
	next.zoom, next.about = next.zoom+direction, freq
	if next.zoom < 0 {
		return m.say("the whole range is on show")
	}
	if x := next.axis(m.now); direction > 0 && x.Hi-x.Lo < leastBins*m.now.settings.BinWidth() {
		return m.say("this is the deepest zoom at this size; n makes the bins narrower")
	}
	m.freq = next
	return nil
}

func (m *model) resetZoom() tea.Cmd {
	if m.freq.zoom == 0 && m.times.zoom == 0 {
		return m.say("the whole range is on show")
	}
	m.freq.zoom, m.times.zoom = 0, 0
	return m.sendZoom()
}

func (m *model) toggleAxis() tea.Cmd {
	if m.view != Spectrum && m.view != Spectrogram {
		return m.say("only the Spectrum and the Spectrogram have a log or linear axis")
	}
	m.freq.linear = !m.freq.linear
	return nil
}

// levelRange is the level axis, in dBFS. It reaches from full scale, or a louder
// tone, to under the noise floor and the weakest tone.
type levelRange struct{ bottom, top float64 }

const (
	levelStep                  = 20
	shallowest, deepestWithout = -80, -140 // the bottom, unless a tone lies lower
)

func (r *levelRange) follow(s *snapshot) {
	if s.measurement == nil {
		return
	}
	bottom, top := min(max(s.floor-8, deepestWithout), shallowest), 0.0
	for _, p := range s.peaks() {
		bottom, top = min(bottom, p.DBFS()-10), max(top, p.DBFS()-0.5)
	}
	if r.bottom == 0 || bottom < r.bottom-4 || bottom > r.bottom+1.5*levelStep {
		r.bottom = math.Floor(bottom/levelStep) * levelStep
	}
	if top > r.top || top < r.top-2*levelStep || top == 0 && r.top > 10 {
		r.top = math.Ceil(top/10) * 10
	}
}

func (r levelRange) axis() chart.Axis {
	return chart.LevelAxis(min(r.bottom, shallowest), r.top, "dBFS")
}

// digits is how many decimals the large readout has. It loses one at once, but gains
// one only when the uncertainty is well clear of the step.
type digits struct {
	decimals int
	set      bool
}

func (d *digits) follow(s *snapshot) {
	p, ok := s.peak()
	if !ok {
		return
	}
	const margin = 1.5
	most, safe := units.Decimals(p.FreqSD, units.MaxDecimals), units.Decimals(margin*p.FreqSD, units.MaxDecimals)
	if !d.set {
		d.decimals, d.set = most, true
	}
	d.decimals = min(max(d.decimals, safe), most)
}

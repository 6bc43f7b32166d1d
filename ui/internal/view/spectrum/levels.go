package spectrum

import (
	"math"

	"finetone/dsp"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/units"
	"finetone/ui/internal/view"
)

// levelRange is the level axis. It resists small changes, or the picture would jump about.
// It reaches from the full level, or a louder tone, to under the noise floor and the weakest tone.
type levelRange struct {
	full        float64 // dBFS; see [chart.FullLevel]
	bottom, top float64 // dB from that
	span        float64 // dB, if the user has said

	// A change of settings moves the floor and the peaks. That is made up for, so that it is seen on an axis that holds still.
	settings      dsp.Settings
	wanted, shift needs
}

// needs are the levels, in dBFS, that a frame would have the axis reach.
type needs struct{ full, bottom, top float64 }

func needsOf(s *engine.Snapshot) needs {
	full := chart.FullLevel(s.Scale, s.Measurement().Power)
	n := needs{full, min(max(s.Measurement().Floor-8, full+deepestWithout), full+shallowest), full}
	for _, p := range s.Peaks() {
		n.bottom, n.top = min(n.bottom, p.DBFS()-10), max(n.top, p.DBFS()-0.5)
	}
	return n
}

const (
	levelStep                  = 20
	shallowest, deepestWithout = -80, -140 // the bottom, unless a tone lies lower
)

func (r *levelRange) follow(s *engine.Snapshot) {
	if !s.Measured() {
		return
	}
	n := needsOf(s)
	if r.bottom != 0 && s.Settings != r.settings {
		r.shift = needs{r.wanted.full - n.full, r.wanted.bottom - n.bottom, r.wanted.top - n.top}
	}
	r.settings, r.wanted = s.Settings, needs{n.full + r.shift.full, n.bottom + r.shift.bottom, n.top + r.shift.top}
	if full := r.wanted.full; r.bottom == 0 || full > r.full || full < r.full-levelStep {
		r.full, r.bottom, r.top = full, 0, 0
	}
	bottom, top := min(r.wanted.bottom-r.full, shallowest), max(r.wanted.top-r.full, 0)
	if r.bottom == 0 || bottom < r.bottom-4 || bottom > r.bottom+1.5*levelStep {
		r.bottom = math.Floor(bottom/levelStep) * levelStep
	}
	if top > r.top || top < r.top-2*levelStep || top == 0 && r.top > 10 {
		r.top = math.Ceil(top/10) * 10
	}
}

func (r levelRange) axis(scale units.Scale) chart.Axis {
	if r.span > 0 {
		return view.LevelAxis(scale, r.full+r.top-r.span, r.full+r.top)
	}
	return view.LevelAxis(scale, r.full+min(r.bottom, shallowest), r.full+r.top)
}

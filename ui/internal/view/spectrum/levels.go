package spectrum

import (
	"math"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
	"finetone/ui/internal/units"
)

// levelRange is the level axis. It resists small changes, or the picture would jump about.
// It reaches from the full level, or a louder tone, to under the noise floor and the weakest tone.
type levelRange struct {
	full        float64 // dBFS; see [chart.FullLevel]
	bottom, top float64 // dB from that
}

const (
	levelStep                  = 20
	shallowest, deepestWithout = -80, -140 // the bottom, unless a tone lies lower
)

func (r *levelRange) follow(s *engine.Snapshot) {
	if !s.Measured() {
		return
	}
	if full := chart.FullLevel(s.Scale, s.Measurement().Power); r.bottom == 0 || full > r.full || full < r.full-levelStep {
		*r = levelRange{full: full}
	}
	bottom, top := min(max(s.Measurement().Floor-r.full-8, deepestWithout), shallowest), 0.0
	for _, p := range s.Peaks() {
		bottom, top = min(bottom, p.DBFS()-r.full-10), max(top, p.DBFS()-r.full-0.5)
	}
	if r.bottom == 0 || bottom < r.bottom-4 || bottom > r.bottom+1.5*levelStep {
		r.bottom = math.Floor(bottom/levelStep) * levelStep
	}
	if top > r.top || top < r.top-2*levelStep || top == 0 && r.top > 10 {
		r.top = math.Ceil(top/10) * 10
	}
}

func (r levelRange) axis(scale units.Scale) chart.Axis {
	return chart.LevelAxis(r.full+min(r.bottom, shallowest), r.full+r.top, scale.Level())
}

package spectrum

import (
	"math"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/engine"
)

// levelRange is the level axis. It resists small changes, or the picture would jump about.
// It is in dBFS. It reaches from full scale, or a louder
// tone, to under the noise floor and the weakest tone.
type levelRange struct{ bottom, top float64 }

const (
	levelStep                  = 20
	shallowest, deepestWithout = -80, -140 // the bottom, unless a tone lies lower
)

func (r *levelRange) follow(s *engine.Snapshot) {
	if !s.Measured() {
		return
	}
	bottom, top := min(max(s.Measurement().Floor-8, deepestWithout), shallowest), 0.0
	for _, p := range s.Peaks() {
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

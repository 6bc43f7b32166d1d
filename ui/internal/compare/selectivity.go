package compare

import (
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp"
)

// Selectivity is the level that a steady tone gives a line, by the distance between them.
type Selectivity struct {
	Bins, Levels []float64 // from the tone, and in dB from the summit
	MainLobe     float64   // its width in bins, between the first nulls
	SideLobe     float64   // the highest one's level
}

const (
	curveReach   = 16 // bins on each side
	pointsPerBin = 32
	deepestNull  = -200 // dB
)

func selectivityOf(w dsp.Window) Selectivity {
	const size, tone, summit = 1 << 16, 1 << 14, curveReach * pointsPerBin
	curve := dsp.Curve{Size: size, Window: w, Bins: tone, Amp: 1}
	height := func(bins float64) float64 { return cmplx.Abs(curve.Exact(tone+bins) - curve.Mirror(tone+bins)) }
	var s Selectivity
	top := height(0)
	for i := -summit; i <= summit; i++ {
		bins := float64(i) / pointsPerBin
		s.Bins, s.Levels = append(s.Bins, bins), append(s.Levels, max(20*math.Log10(height(bins)/top), deepestNull))
	}
	null := summit
	for null+1 < len(s.Levels) && s.Levels[null+1] < s.Levels[null] {
		null++
	}
	s.MainLobe, s.SideLobe = 2*s.Bins[null], slices.Max(s.Levels[null:])
	return s
}

// Lines are the places and levels on the curve of the lines about a tone that is offset bins above one.
func (s Selectivity) Lines(offset float64) (bins, levels []float64) {
	for i := int(math.Round((1 - offset) * pointsPerBin)); i < len(s.Bins); i += pointsPerBin {
		bins, levels = append(bins, s.Bins[i]), append(levels, s.Levels[i])
	}
	return bins, levels
}

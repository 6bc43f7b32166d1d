package chart

import "math"

// Fitted narrows a frequency axis to cover a band of Hz, with a margin and at round values.
// It is unchanged by a band that is empty or lies off it.
func (x Axis) Fitted(low, high float64) Axis {
	// The margin at each end is a ratio on a logarithmic axis, and a share of the band on a linear one.
	const ratio, share = 1.15, 0.1
	if high <= 0 || high < low || low >= x.Hi || high <= x.Lo {
		return x
	}
	if x.Log {
		round := Axis{Steps: []float64{1, 1.5, 2, 3, 4, 5, 6, 8}}
		x.Lo, x.Hi = round.roundBelow(max(low/ratio, x.Lo), x.Lo), min(x.Hi, round.roundAbove(high*ratio))
		return x
	}
	margin := share * max(high-low, high/2)
	step := Axis{}.roundAbove(margin / 2)
	x.Lo = max(x.Lo, step*math.Floor((low-margin+x.Origin)/step)-x.Origin)
	x.Hi = min(x.Hi, step*math.Ceil((high+margin+x.Origin)/step)-x.Origin)
	return x
}

// roundBelow is the greatest of the axis's Steps, in any decade, that is not over v; or least, if that is more.
func (x Axis) roundBelow(v, least float64) float64 {
	decade := math.Pow10(int(math.Floor(math.Log10(v))))
	for _, multiple := range x.Steps {
		if multiple*decade <= v {
			least = max(least, multiple*decade)
		}
	}
	return least
}

package chart

import (
	"math"
	"slices"
)

// Pool brings evenly spaced lines to count steps of a frequency axis. A step takes the
// largest of its lines, so that no peak is lost or lowered; one that has none lies on
// the straight line between its neighbours.
type Pool struct {
	edges []float64 // of the steps, in lines
}

// NewPool prepares for lines that are spacing Hz apart, from 0 Hz.
func NewPool(axis Axis, count int, spacing float64) Pool {
	p := Pool{make([]float64, count+1)}
	edge, ratio := axis.Lo, math.Pow(axis.Hi/axis.Lo, 1/float64(count))
	for i := range p.edges {
		p.edges[i] = edge / spacing
		edge *= ratio
		if !axis.Log {
			edge = axis.Value(float64(i+1) / float64(count))
		}
	}
	p.edges[count] = math.Nextafter(axis.Hi/spacing, math.Inf(1)) // so that the last line counts
	return p
}

// Pooled appends the pooled lines to dst. level turns a line's value into the one
// that is drawn, and must rise with it.
func Pooled[T uint8 | float64](dst []float64, p Pool, lines []T, level func(T) float64) []float64 {
	last := len(lines) - 1
	for i, from := range p.edges[:len(p.edges)-1] {
		to := p.edges[i+1]
		if lo, hi := int(math.Ceil(from)), min(int(math.Ceil(to)), last+1); lo < hi {
			dst = append(dst, level(slices.Max(lines[lo:hi])))
			continue
		}
		below := min(int(from), last)
		share := min((from+to)/2-float64(below), 1)
		dst = append(dst, (1-share)*level(lines[below])+share*level(lines[min(below+1, last)]))
	}
	return dst
}

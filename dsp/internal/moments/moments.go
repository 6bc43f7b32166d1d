// Package moments has running weighted means, variances and straight lines, by Welford's method.
// The zero value of each is empty.
package moments

import (
	"cmp"
	"math"
	"slices"
)

// Mean is the mean and the variance of some values.
type Mean struct{ Weight, Mean, Squares float64 }

// Add takes a value, unless it has no weight.
func (m *Mean) Add(value, weight float64) {
	if !(weight > 0) {
		return
	}
	m.Weight += weight
	step := value - m.Mean
	m.Mean += step * (weight / m.Weight)
	m.Squares += weight * step * (value - m.Mean)
}

// Deviation is the values' standard deviation.
func (m *Mean) Deviation() float64 {
	if m.Squares <= 0 {
		return 0
	}
	return math.Sqrt(m.Squares / m.Weight)
}

// Line is the least-squares line of y on x.
type Line struct {
	X, Y     Mean
	products float64
}

// Add takes a point, unless it has no weight.
func (l *Line) Add(x, y, weight float64) {
	if !(weight > 0) {
		return
	}
	step := x - l.X.Mean
	l.X.Add(x, weight)
	l.Y.Add(y, weight)
	l.products += weight * step * (y - l.Y.Mean)
}

// Slope is 0 until there are two values of x.
func (l *Line) Slope() float64 {
	if l.X.Squares <= 0 {
		return 0
	}
	return l.products / l.X.Squares
}

// At is the line's y at an x.
func (l *Line) At(x float64) float64 { return l.Y.Mean + l.Slope()*(x-l.X.Mean) }

// Left is the weighted sum of the squared distances from the line.
func (l *Line) Left() float64 { return max(0, l.Y.Squares-l.Slope()*l.products) }

// Weighted is a value with its weight.
type Weighted struct{ Value, Weight float64 }

// Range is the values below and above which a share of the weight lies. It reorders them.
func Range(values []Weighted, tail float64) (low, high float64) {
	slices.SortFunc(values, func(a, b Weighted) int { return cmp.Compare(a.Value, b.Value) })
	total, passed := 0.0, 0.0
	for _, v := range values {
		total += v.Weight
	}
	for _, v := range values {
		if passed <= tail*total {
			low = v.Value
		}
		if passed <= (1-tail)*total {
			high = v.Value
		}
		passed += v.Weight
	}
	return low, high
}

// Means are those of each so many values. Any that are left over are dropped.
func Means(values []float64, each int) []float64 {
	means := make([]float64, len(values)/each)
	for i := range means {
		for _, value := range values[i*each:][:each] {
			means[i] += value
		}
		means[i] /= float64(each)
	}
	return means
}

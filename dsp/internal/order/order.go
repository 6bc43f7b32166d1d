// Package order picks order statistics without allocating.
package order

import "math"

// Median returns the upper median of values, which it reorders, or 0 of none.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return Nth(values, len(values)/2)
}

// Nth returns the value that sorting would put at index n. It reorders values.
func Nth(values []float64, n int) float64 {
	for {
		pivot := values[len(values)/2]
		below := partition(values, pivot, false)
		if n < below {
			values = values[:below]
			continue
		}
		// The pivot's equals go next, and at least one value so that NaN cannot stall this.
		done := below + max(1, partition(values[below:], pivot, true))
		if n < done {
			return pivot
		}
		values, n = values[done:], n-done
	}
}

// SeventhLeast is Nth(values, 6) for seven or more values that are not negative. It
// leaves them in order and takes no branch on them, which makes it several times as fast.
func SeventhLeast(values []float64) float64 {
	// Such floats are in the same order as their bits. a to g are the least so far.
	const none = math.MaxUint64
	var a, b, c, d, e, f, g uint64 = none, none, none, none, none, none, none
	for _, value := range values {
		v := math.Float64bits(value)
		g, f, e = min(g, max(f, v)), min(f, max(e, v)), min(e, max(d, v))
		d, c, b, a = min(d, max(c, v)), min(c, max(b, v)), min(b, max(a, v)), min(a, v)
	}
	return math.Float64frombits(g)
}

// partition moves the values under pivot, or not over it, to the front and counts
// them. It swaps unconditionally: on noise a branch is mispredicted half the time.
func partition(values []float64, pivot float64, orEqual bool) int {
	front := 0
	for i, v := range values {
		values[i], values[front] = values[front], v
		step := 0
		if orEqual {
			if v <= pivot {
				step = 1
			}
		} else if v < pivot {
			step = 1
		}
		front += step
	}
	return front
}

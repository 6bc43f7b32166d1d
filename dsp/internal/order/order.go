// Package order picks order statistics without allocating.
package order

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

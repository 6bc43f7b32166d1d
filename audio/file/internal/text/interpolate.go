package text

import "math"

const (
	// reach is how many rows on each side a sample is interpolated from.
	reach = 4

	// mostGain is the largest sum of the weights' sizes. Rows that crowd together give a
	// polynomial more, and it would swing far from them at an edge or in noise.
	mostGain = 3
)

// interpolate gives the values at x of Lagrange's polynomial through the rows around
// window[at], on its side of any gap, and through fewer where that is unsafe.
func interpolate(dst []float64, window []node, at int, x float64) {
	first, end := at, at+1
	for first > max(0, at-reach) && !window[first].afterGap {
		first--
	}
	for end < min(len(window), at+reach) && !window[end].afterGap {
		end++
	}
	var weights [2 * reach]float64
	var nodes []node
	for side := reach; side > 0; side-- {
		nodes = window[max(first, at-side):min(end, at+side)]
		gain := 0.0
		for i := range nodes {
			above, below := 1.0, 1.0
			for j := range nodes {
				if j != i {
					above, below = above*(x-nodes[j].position), below*(nodes[i].position-nodes[j].position)
				}
			}
			weights[i] = above / below
			gain += math.Abs(weights[i])
		}
		if gain <= mostGain {
			break
		}
	}
	clear(dst)
	for i := range nodes {
		for channel, v := range nodes[i].values {
			dst[channel] += weights[i] * v
		}
	}
}

package file

import (
	"math"
	"slices"
)

// reach is how many samples to each side give the value halfway between two. With
// kaiserBeta, it holds a tone's image 100 dB down in the middle 93 % of an I/Q band.
const (
	reach      = 48
	kaiserBeta = 10.3
)

// halfwayTaps[k] weighs the two samples k + ½ away: a sinc under a Kaiser window.
var halfwayTaps = func() (taps [reach]float64) {
	for k := range taps {
		t := float64(k) + 0.5
		window := besselI0(kaiserBeta*math.Sqrt(1-t*t/(reach*reach))) / besselI0(kaiserBeta)
		taps[k] = window * math.Sin(math.Pi*t) / (math.Pi * t)
	}
	return taps
}()

func besselI0(x float64) float64 {
	sum := 1.0
	for k, term := 1.0, 1.0; term > 1e-17*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}

// halfway sets dst[m] to the value midway between src[m+reach-1] and src[m+reach].
// src has 2·reach - 1 samples more than dst.
func halfway(dst, src []float64) {
	taps, m := &halfwayTaps, 0
	for ; m+4 <= len(dst); m += 4 { // four sums, so that none waits for its last addition
		s := (*[2*reach + 3]float64)(src[m:])
		var a, b, c, d float64
		for k := range reach {
			tap := taps[k]
			a += tap * (s[reach-1-k] + s[reach+k])
			b += tap * (s[reach-k] + s[reach+1+k])
			c += tap * (s[reach+1-k] + s[reach+2+k])
			d += tap * (s[reach+2-k] + s[reach+3+k])
		}
		dst[m], dst[m+1], dst[m+2], dst[m+3] = a, b, c, d
	}
	for ; m < len(dst); m++ {
		sum := 0.0
		for k, tap := range taps {
			sum += tap * (src[m+reach-1-k] + src[m+reach+k])
		}
		dst[m] = sum
	}
}

// Near a recording's ends, halfway needs samples that were never taken. Zeros would put
// a click there, so they are predicted from the nearest predictSpan samples.
const (
	predictSpan  = 256
	predictOrder = 32 // two for each tone that is carried on
)

// predictBefore is the reach samples that would come before x.
func predictBefore(x []float64) []float64 {
	backwards := slices.Clone(x[:min(len(x), predictSpan)])
	slices.Reverse(backwards)
	before := predictAfter(backwards)
	slices.Reverse(before)
	return before
}

// predictAfter is the reach samples that would follow x.
func predictAfter(x []float64) []float64 {
	x = slices.Clone(x[max(0, len(x)-predictSpan):])
	filter := burg(x, min(predictOrder, len(x)/2))
	for range reach {
		next := 0.0
		for k, a := range filter[1:] {
			next -= a * x[len(x)-1-k]
		}
		x = append(x, next)
	}
	return x[len(x)-reach:]
}

// burg is a prediction-error filter for x, of at most an order, by Burg's method, whose
// predictions do not grow without bound. Its first coefficient is 1.
func burg(x []float64, order int) []float64 {
	const exact = 1e-18 // of the energy; to model less would be to model rounding
	filter, forward, backward := []float64{1}, slices.Clone(x), slices.Clone(x)
	floor := 0.0
	for range order {
		forward, backward = forward[1:], backward[:len(backward)-1]
		var cross, energy float64
		for n, f := range forward {
			cross += f * backward[n]
			energy += f*f + backward[n]*backward[n]
		}
		if energy <= floor {
			break
		}
		floor = max(floor, exact*energy)
		reflection := -2 * cross / energy
		for n, f := range forward {
			forward[n], backward[n] = f+reflection*backward[n], backward[n]+reflection*f
		}
		filter = append(filter, 0)
		for k, a := range slices.Backward(slices.Clone(filter)) {
			filter[len(filter)-1-k] += reflection * a
		}
	}
	return filter
}

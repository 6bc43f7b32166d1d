package vector

import (
	"math"
	"slices"
	"testing"
)

// threeRows makes rows of n+2 levels from noise, over their whole range.
func threeRows(n int, noise []complex128) (a, b, c []uint16) {
	for i := range n + 2 {
		a, b = append(a, uint16(real(noise[i])*65536)), append(b, uint16(imag(noise[i])*65536))
		c = append(c, uint16(real(noise[len(noise)-1-i])*65536))
	}
	return a, b, c
}

func floats[T int8 | uint16 | int32 | uint32](values []T) (all []float64) {
	for _, v := range values {
		all = append(all, float64(v))
	}
	return all
}

func TestLevels(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		levels, powers := make([]uint16, n), Parts(noise)
		Levels(levels, powers, 4, 0.5)
		for _, power := range powers[:n] {
			fraction, exponent := math.Frexp(4*power + 0.5)
			want = append(want, math.Floor(256*(float64(exponent+125)+2*fraction)))
		}
		return floats(levels), want
	})
}

func TestAccumulateAndHighest(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		a, b, _ := threeRows(n, noise)
		sums := make([]uint32, n)
		Accumulate(sums, a)
		Accumulate(sums, b)
		for i := range n {
			want = append(want, float64(a[i])+float64(b[i]))
		}
		return append(floats(sums), float64(Highest(a))), append(want, float64(slices.Max(a)))
	})
}

func TestValleySums(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		levels, _, _ := threeRows(n, noise)
		sums := make([]int32, n+1)
		sums[0], want = 7, []float64{7}
		ValleySums(sums, levels)
		for i := range n {
			want = append(want, want[i]+float64(slices.Min(levels[i:i+3])))
		}
		return floats(sums), want
	})
}

func TestHigherMeans(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		const offset = 9000
		a, b, means := threeRows(n, noise)
		sumsA, sumsB := []int32{math.MaxInt32 - 1e5}, []int32{0} // the first wrap round
		for i := range a {
			sumsA, sumsB = append(sumsA, sumsA[i]+int32(a[i])), append(sumsB, sumsB[i]+int32(b[i]))
		}
		HigherMeans(means[:n], sumsA, sumsB, 1, offset)
		for i := range n {
			want = append(want, float64(min(max(int(a[i])+int(a[i+1]), int(b[i])+int(b[i+1]))/2+offset, math.MaxUint16)))
		}
		return floats(means[:n]), want
	})
}

func TestSteps(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		levels, a, b := threeRows(n, noise)
		heights := make([]int8, n)
		Steps(heights, levels, a, b)
		for i := range n {
			want = append(want, min(max(math.Floor((float64(levels[i])-float64(max(a[i], b[i])))/(1<<StepBits)+0.5), -128), 127))
		}
		return floats(heights), want
	})
}

func TestExcessSums(t *testing.T) {
	atEveryLength(t, func(n int, noise []complex128) (got, want []float64) {
		const margin, least, masked = 700, 20000, 80
		levels, floors, known := threeRows(n, noise)
		sums, sum := make([]int32, n), 0.0
		ExcessSums(sums, levels, floors, known, margin, least, masked)
		for i, level := range floats(levels[:n]) {
			if mask := max(float64(known[i])+margin, least); mask > float64(floors[i]) {
				sum += masked + max(level-mask, 0)
			} else {
				sum += max(level-float64(floors[i]), 0)
			}
			want = append(want, sum)
		}
		return floats(sums), want
	})
}

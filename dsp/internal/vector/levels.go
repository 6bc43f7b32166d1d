package vector

import (
	"math"
	"unsafe"
)

// This file is the loops over levels, which are powers on a logarithmic scale in 16 bits.

// LevelShift is how many low bits of a power's float32 its level drops.
const LevelShift = 15

// StepBits gives the unit of [Steps].
const StepBits = 6

// inEights is how many of some levels the kernels take.
func inEights(n int) int { return inFours(n) &^ 7 }

func words[L ~uint16](levels []L) []uint16 {
	return unsafe.Slice((*uint16)(unsafe.Pointer(unsafe.SliceData(levels))), len(levels))
}

// Levels sets each of dst to the level of factor·power + least, which is not negative.
func Levels[L ~uint16](dst []L, powers []float64, factor, least float64) {
	powers, done := powers[:len(dst)], inEights(len(dst))
	if done > 0 {
		toLevels(words(dst[:done]), powers, factor, least)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = L(math.Float32bits(float32(factor*powers[i]+least)) >> LevelShift)
	}
}

// Accumulate adds a level to each of sums.
func Accumulate[L ~uint16](sums []uint32, levels []L) {
	levels, done := levels[:len(sums)], inEights(len(sums))
	if done > 0 {
		accumulate(sums[:done], words(levels))
	}
	for i := done; i < len(sums); i++ {
		sums[i] += uint32(levels[i])
	}
}

// ValleySums sets each of sums after the first to the one before, plus the least of three levels: for sums[i+1],
// those from levels[i] on.
func ValleySums[L ~uint16](sums []int32, levels []L) {
	levels, done := levels[:len(sums)+1], inEights(len(sums)-1)
	if done > 0 {
		valleySums(sums[1:][:done], words(levels), sums[0])
	}
	for i := done; i < len(sums)-1; i++ {
		sums[i+1] = sums[i] + int32(min(levels[i], levels[i+1], levels[i+2]))
	}
}

// HigherMeans sets each of dst to the higher mean of two runs of 1<<bits levels, plus an offset. The runs start at
// the same place in two lists of running sums. Those may wrap round, which their differences do not notice.
func HigherMeans[L ~uint16](dst []L, a, b []int32, bits uint, offset int32) {
	run, done := 1<<bits, inEights(len(dst))
	a, b = a[:len(dst)+run], b[:len(dst)+run]
	if done > 0 {
		higherMeans(words(dst[:done]), a, b, run, bits, offset)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = L(min(max(a[i+run]-a[i], b[i+run]-b[i])>>bits+offset, math.MaxUint16))
	}
}

// Steps sets each of dst to how far a level is over the higher of two others, to the nearest 1<<StepBits that it can hold.
func Steps[L ~uint16](dst []int8, levels, a, b []L) {
	levels, a, b, done := levels[:len(dst)], a[:len(dst)], b[:len(dst)], inEights(len(dst))
	if done > 0 {
		steps(dst[:done], words(levels), words(a), words(b))
	}
	for i := done; i < len(dst); i++ {
		over := int(levels[i]) - int(max(a[i], b[i]))
		dst[i] = int8(min(max((over+1<<StepBits/2)>>StepBits, math.MinInt8), math.MaxInt8))
	}
}

// Highest is that of some levels, or 0 of none.
func Highest[L ~uint16](levels []L) (top L) {
	done := inEights(len(levels))
	if done > 0 {
		top = L(highest(words(levels[:done])))
	}
	for _, level := range levels[done:] {
		top = max(top, level)
	}
	return top
}

// ExcessSums sets sums to the running sum of how far each level is over both its floor and its mask, if it
// is. The mask is max(known + margin, least), and where it is over the floor, masked is added too.
func ExcessSums[L ~uint16](sums []int32, levels, floors, known []L, margin, least, masked int32) {
	levels, floors, known = levels[:len(sums)], floors[:len(sums)], known[:len(sums)]
	sum, done := int32(0), inEights(len(sums))
	if done > 0 {
		excessSums(sums[:done], words(levels), words(floors), words(known), margin, least, masked)
		sum = sums[done-1]
	}
	for i := done; i < len(sums); i++ {
		mask := max(int32(known[i])+margin, least)
		if mask > int32(floors[i]) {
			sum += masked
		}
		sum += max(int32(levels[i])-max(mask, int32(floors[i])), 0)
		sums[i] = sum
	}
}

// Package floor gives the noise under each line of a spectrum, from the valleys beside it.
package floor

import (
	"math"

	"finetone/dsp/internal/vector"
)

// Level is a power on a logarithmic scale, in 16 bits. It is the top of the power's float32, so
// either way the conversion is a shift. Differences of levels are true to 0.06 nat.
type Level uint16

// Nat is the difference of two levels whose powers differ by a factor of e.
const Nat = 369

// LevelOf is the level of a power from 0 to about 1e38.
func LevelOf(power float64) Level {
	return Level(math.Float32bits(float32(power)) >> vector.LevelShift)
}

// Power is the inverse of LevelOf, to 0.4 %.
func (l Level) Power() float64 { return float64(math.Float32frombits(uint32(l) << vector.LevelShift)) }

// Over is by how many nats the level is above another.
func (l Level) Over(other Level) float64 { return float64(int(l)-int(other)) / Nat }

// Raised is the level so many nats higher.
func (l Level) Raised(nats float64) Level { return Level(max(0, int(l)+int(nats*Nat))) }

// By so many nats the mean power of a line of noise is above its median, and above its mean level.
const (
	MeanOverMedian = 0.367
	MeanOverLevel  = 0.577
)

const (
	// lobe is how many lines from a tone its own lobe ends, under the Hann window.
	lobe = 3

	// By so many nats the mean power of noise is above the mean level of its valleys.
	overValleys = 1.55

	// higherSide is by how many the higher of two sides exceeds their mean, if each is of one line.
	higherSide = 1.3
)

// Flanks finds floors. Its zero value is ready, and it keeps its memory from call to call.
type Flanks struct{ sums []int32 }

// Under sets each of dst to the mean power of the noise under the same line of a Hann spectrum.
// That is read from the valleys among the next reach lines beyond the line's lobe, on whichever
// side they are higher, so that the edge of a band of noise is no peak. Below the first line the
// spectrum is taken to stay level, and above the last to be mirrored. reach is 1<<reachBits.
func (f *Flanks) Under(dst, levels []Level, reachBits uint) {
	reach, n := 1<<reachBits, len(levels)
	pad := lobe + reach - 1
	if need := n + 2*pad + 1; cap(f.sums) < need {
		f.sums = make([]int32, need)
	}
	sums := f.sums[:n+2*pad+1]
	over := int32(Nat * (overValleys - higherSide/math.Sqrt(float64(reach))))
	sum, lowest := int32(0), (int32(levels[0])+int32(levels[1]))/2+int32(math.Round(Nat*(MeanOverLevel-overValleys)))
	for i := range pad {
		sum += max(lowest, 0)
		sums[i+1] = sum
	}
	sums[pad+1] = sum + int32(min(levels[0], levels[1]))
	vector.ValleySums(sums[pad+1:pad+n], levels)
	sum = sums[pad+n-1] + int32(min(levels[n-2], levels[n-1]))
	sums[pad+n] = sum
	for i := range pad {
		mirrored := pad + max(n-1-i, 0)
		sum += sums[mirrored+1] - sums[mirrored]
		sums[pad+n+1+i] = sum
	}
	vector.HigherMeans(dst[:n], sums, sums[pad+lobe:], reachBits, over)
}

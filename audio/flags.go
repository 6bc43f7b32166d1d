package audio

import "math"

// Flags says what is wrong with a stretch of samples.
type Flags uint8

// The faults that samples can have.
const (
	Clipped   Flags = 1 << iota // the signal was cut off at full scale
	Gap                         // samples were lost
	NonFinite                   // samples were NaN or infinite, and were taken as 0
)

// Names lists the flags that are set, as "clipped", "gap" and "nonfinite".
func (f Flags) Names() []string {
	names := []string{}
	for bit, name := range [...]string{"clipped", "gap", "nonfinite"} {
		if f&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// Broken reports whether the samples are no continuous record of the sound.
func (f Flags) Broken() bool { return f&(Gap|NonFinite) != 0 }

// mark flags the samples from from up to to. An empty mark lies between two samples.
type mark struct {
	from, to int64
	flag     Flags
}

func (m mark) touches(from, to int64) bool { return m.from < to && m.to > from }

// marks is kept in order of from.
type marks []mark

func (ms *marks) add(m mark) {
	// Marks closer than the shortest frame are one, or an overload would make thousands.
	const closest = 16
	for i := len(*ms) - 1; i >= max(0, len(*ms)-2); i-- {
		if last := &(*ms)[i]; last.flag == m.flag && m.from < last.to+closest {
			last.to = max(last.to, m.to)
			return
		}
	}
	*ms = append(*ms, m)
}

// hugest is the largest sample whose square, summed over any input, stays finite.
const hugest = 1e100

// inspect marks the faults in samples[fresh:], where samples[0] is at position start,
// and zeroes what is not finite. It returns the fresh samples' sum of squares.
func (ms *marks) inspect(samples []float64, fresh int, start int64, ceiling float64) float64 {
	if ceiling == 0 {
		ceiling = hugest
	}
	sum := 0.0
	for i := fresh; i < len(samples); i++ {
		// Nearly all samples are well within range, and four at a time pass quickly.
		for limit := ceiling * ceiling; i+4 < len(samples); i += 4 {
			s := (*[4]float64)(samples[i:])
			a, b, c, d := s[0]*s[0], s[1]*s[1], s[2]*s[2], s[3]*s[3]
			if !(a < limit && b < limit && c < limit && d < limit) {
				break
			}
			sum += (a + b) + (c + d)
		}
		s := samples[i]
		if size := math.Abs(s); !(size < ceiling) {
			at := start + int64(i)
			if !(size <= hugest) {
				samples[i], s = 0, 0
				ms.add(mark{at, at + 1, NonFinite})
			} else if size <= 1 && i >= 2 && isCutOff(samples[i-2], samples[i-1], s, ceiling) {
				ms.add(mark{at - 1, at + 1, Clipped})
			}
		}
		sum += s * s
	}
	return sum
}

// isCutOff tells an overload from a crest that only touches full scale: the signal
// arrives at a slope, of more steps than a sine's crest takes, and stays there.
func isCutOff(before, first, second, ceiling float64) bool {
	const crestSteps = 8
	step := 1 - ceiling
	return first == second && (math.Abs(first-before) > crestSteps*step || before == first && step < 1e-5)
}

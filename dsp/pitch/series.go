package pitch

import (
	"math"

	harmonic "finetone/dsp/internal/series"
)

// The range of notes, in Hz: A0 to C8, and a semitone or two to tune them from.
const lowestNote, highestNote = 25.0, 4750.0

// highestNumber is the last partial that a series has room for.
const highestNumber = 63

// series is a guess at the note, with the peaks that it explains.
type series struct {
	harmonic.String
	members [highestNumber + 1]int8 // for each partial, 1 + the index of its peak, or 0
	weights [highestNumber + 1]float64

	count, last int     // of members; the highest one's number
	explained   float64 // the share of all weight that they have, beyond chance
	score       float64
}

const (
	// wander is how far, as a share, a real instrument's partials stray from the formula:
	// about 6 cents, from the body's resonances and from vibrato.
	wander = 0.0035

	// gate is how many standard deviations from its place a peak can still be a partial.
	gate = 3.0
)

func (p *peak) variance() float64 { return wander*wander + p.sd*p.sd/(p.freq*p.freq) }

// gather makes s the series in which peaks[anchor] is partial n, walking up the peaks so
// that the low partials tell where the high ones are.
func (s *series) gather(peaks []peak, anchor, n int) {
	guess := peaks[anchor].freq / float64(n)
	*s = series{String: harmonic.NewString(guess, harmonic.UsualStiffness(guess))}
	s.Learn(float64(n), peaks[anchor].freq, peaks[anchor].variance())
	for i := 0; i < len(peaks); {
		number := s.Number(peaks[i].freq)
		if number > highestNumber {
			break
		}
		// Of the peaks nearest to this partial, the one that gains most is it.
		freq, doubt := s.Expect(number)
		best, bestFit, bestGain := -1, 0.0, 0.0
		for first := i; i < len(peaks) && (i == first || peaks[i].freq < freq+s.Guess/2); i++ {
			p := &peaks[i]
			variance := p.variance() + doubt
			fit := 1 - (p.freq-freq)*(p.freq-freq)/(freq*freq*variance*gate*gate)

			// Where partials are dense or loosely placed, any peak might pass for one.
			chance := min(4.0/3*gate*math.Sqrt(variance)*number, 0.9) // the mean of fit over all frequencies
			if gain := p.weight * (fit - chance) / (1 - chance); !(fit > 0) {
				s.explained -= p.weight * chance
			} else if gain > bestGain {
				best, bestFit, bestGain = i, fit, gain
			}
		}
		if k := int(number); best >= 0 && s.members[k] == 0 {
			s.members[k], s.weights[k], s.last = int8(best+1), bestGain, max(s.last, k)
			s.count, s.explained = s.count+1, s.explained+bestGain
			if best != anchor {
				s.Learn(number, peaks[best].freq, peaks[best].variance()/bestFit)
			}
		}
	}
}

// judge scores the series. Half the true frequency explains all that the true one does,
// so a series is also marked down for the holes in it: an octave lower wins only if its
// own partials are within about 19 dB of the rest.
func (s *series) judge(peaks []peak) {
	if s.explained <= 0 || s.members[1] == 0 && s.count < 3 || s.isTwoNotes() || s.isLitter(peaks) {
		return
	}
	// Partials may fall away upwards as they like, but under a strong one others are
	// expected, fading downwards.
	const fade = 0.95
	have, expected, envelope := 0.0, 0.0, 0.0
	for n := s.last; n >= 1; n-- {
		envelope = max(s.weights[n], envelope*fade)
		have, expected = have+s.weights[n], expected+envelope
	}
	s.score = s.explained * compress(have/expected)
}

// isLitter reports whether the series is a high note with the litter of faint peaks
// around it, from aliasing or from strings ringing in sympathy. No instrument puts three
// quarters of its power into its seventh partial, or a higher one, and its multiples.
func (s *series) isLitter(peaks []peak) bool {
	const lowest, most = 7, 0.75
	var powers [highestNumber + 1]float64
	all, strongest := 0.0, 0
	for n, member := range s.members[:s.last+1] {
		if member > 0 {
			powers[n] = peaks[member-1].power
			all += powers[n]
			if powers[n] > powers[strongest] {
				strongest = n
			}
		}
	}
	own := 0.0
	for n := strongest; strongest >= lowest && n <= s.last; n += strongest {
		own += powers[n]
	}
	return own > most*all
}

// isTwoNotes reports whether the series is only what two higher notes have in common,
// as when one string rings on under the next: nearly all its weight is on multiples of
// two numbers, though it reaches past others.
func (s *series) isTwoNotes() bool {
	const negligible = 0.04
	if s.weights[1] > negligible*s.explained {
		return false
	}
	last := s.last
	for last > 0 && s.weights[last] < negligible*s.explained {
		last--
	}
	for first := 2; first <= 9; first++ {
		for second := first + 1; second <= 12 && second+1 < last; second++ {
			if second%first != 0 && s.isWithin(first, second, negligible*s.explained) {
				return true
			}
		}
	}
	return false
}

// isWithin reports whether the partials that are multiples of neither number have less than some weight.
func (s *series) isWithin(first, second int, weight float64) bool {
	for n, own := range s.weights[:s.last+1] {
		if own > 0 && n%first != 0 && n%second != 0 {
			if weight -= own; weight <= 0 {
				return false
			}
		}
	}
	return true
}

package series

import "math"

// String learns where a string's partials lie, from those that have been found. One of stiffness
// B has them at n·F·√(1 + B·n²). It estimates F and B as they come, as a Kalman filter: with
// y = (f/n)², a stiff string's partials lie on the line y = F² + F²·B·n².
type String struct {
	level, slope float64 // F², F²·B
	ll, ls, ss   float64 // their covariance
	Guess        float64 // y is reckoned in units of the first guess at F
}

// UsualStiffness is about the most B that strings of a pitch have. A piano's rises
// steeply through the treble, where its strings are short.
func UsualStiffness(freq float64) float64 {
	return max(6e-4, 1.5e-2*math.Pow(min(freq/4186, 1.5), 1.3))
}

// NewString starts from a guess at F, and the most stiffness that is likely, which may be 0.
func NewString(guess, stiffness float64) String {
	return String{level: 1, ll: 1, ss: stiffness * stiffness, Guess: guess}
}

// Expect is the frequency of partial n, and its variance as a share of it.
func (s *String) Expect(n float64) (freq, variance float64) {
	x := n * n
	y := s.level + s.slope*x
	return n * s.Guess * math.Sqrt(y), (s.ll + x*(2*s.ls+x*s.ss)) / (4 * y * y)
}

// Number is the partial nearest to a frequency.
func (s *String) Number(freq float64) float64 {
	r := freq * freq / (s.Guess * s.Guess)
	return math.Round(math.Sqrt(2 * r / (s.level + math.Sqrt(s.level*s.level+4*s.slope*r))))
}

// Learn takes in partial n at a frequency whose variance, as a share of it, is given.
func (s *String) Learn(n, freq, variance float64) {
	x, y := n*n, freq*freq/(n*n*s.Guess*s.Guess)
	towardsLevel, towardsSlope := s.ll+x*s.ls, s.ls+x*s.ss
	total := towardsLevel + x*towardsSlope + 4*y*y*variance
	surprise := (y - s.level - s.slope*x) / total
	s.level, s.slope = s.level+towardsLevel*surprise, s.slope+towardsSlope*surprise
	s.ll, s.ls, s.ss = s.ll-towardsLevel*towardsLevel/total, s.ls-towardsLevel*towardsSlope/total, s.ss-towardsSlope*towardsSlope/total
	if s.slope < 0 { // stiffness can only raise partials
		s.level, s.slope = s.level-s.ls/s.ss*s.slope, 0
	}
}

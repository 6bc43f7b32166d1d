package survey

import (
	"math"
	"slices"
)

// Envelope is the lowest and the highest sample in each of some equal stretches. Where those
// are one sample long, it is the samples themselves. It is never changed once made.
type Envelope struct {
	From, Step float64 // seconds
	Ranges     []Range
	Done       float64 // the share of a scan that is done
}

// Range is the lowest and the highest of some samples. That of none has Low above High.
type Range struct{ Low, High float64 }

// Empty is the range of no samples.
var Empty = Range{math.Inf(1), math.Inf(-1)}

// IsEmpty reports whether it is of no samples.
func (r Range) IsEmpty() bool { return r.Low > r.High }

// Join is the range that holds both.
func (r Range) Join(other Range) Range { return Range{min(r.Low, other.Low), max(r.High, other.High)} }

// Reach is the largest magnitude in it.
func (r Range) Reach() float64 { return max(r.High, -r.Low, 0) }

// RangeOf is that of some samples.
func RangeOf[Sample float32 | float64](samples []Sample) Range {
	if len(samples) == 0 {
		return Empty
	}
	low, high := samples[0], samples[0]
	for _, s := range samples { // several times as fast as min and max, which mind NaN
		if s < low {
			low = s
		}
		if s > high {
			high = s
		}
	}
	return Range{float64(low), float64(high)}
}

// EnvelopeOf is some samples as they are, the first being at a time in seconds.
func EnvelopeOf(samples []float64, from, rate float64) *Envelope {
	e := &Envelope{From: from, Step: 1 / rate, Ranges: make([]Range, len(samples)), Done: 1}
	for i, s := range samples {
		e.Ranges[i] = Range{s, s}
	}
	return e
}

// To is where it ends, in seconds.
func (e *Envelope) To() float64 { return e.From + e.Step*float64(len(e.Ranges)) }

// Between is the range over a stretch of seconds. A nil Envelope has none.
func (e *Envelope) Between(from, to float64) Range {
	all := Empty
	if e == nil {
		return all
	}
	index := func(place float64) int { return int(min(max(place, 0), float64(len(e.Ranges)))) }
	const slack = 1e-6 // of a step
	first := index((from-e.From)/e.Step + slack)
	for _, r := range e.Ranges[first:max(first, index(math.Ceil((to-e.From)/e.Step-slack)))] {
		all = all.Join(r)
	}
	return all
}

// Outline makes the envelope of a stream, with from so many ranges up to twice that.
type Outline struct {
	from, rate float64
	most       int
	each       int64 // samples in a range
	count      int64 // of samples so far
	ranges     []Range
}

// NewOutline is for samples from a time in seconds on. expected is their number, or 0 if that is not known.
func NewOutline(from, rate float64, expected int64, ranges int) *Outline {
	return &Outline{from: from, rate: rate, most: 2 * ranges, each: max(1, expected/int64(ranges))}
}

// Add takes the next samples.
func (o *Outline) Add(samples []float64) {
	for len(samples) > 0 {
		if o.count == o.each*int64(o.most) {
			for i := range o.most / 2 {
				o.ranges[i] = o.ranges[2*i].Join(o.ranges[2*i+1])
			}
			o.ranges, o.each = o.ranges[:o.most/2], 2*o.each
		}
		if o.count%o.each == 0 {
			o.ranges = append(o.ranges, Empty)
		}
		n, last := min(int64(len(samples)), o.each-o.count%o.each), &o.ranges[len(o.ranges)-1]
		*last, samples, o.count = last.Join(RangeOf(samples[:n])), samples[n:], o.count+n
	}
}

// Envelope is that of the samples so far, which are a share of all.
func (o *Outline) Envelope(done float64) *Envelope {
	return &Envelope{From: o.from, Step: float64(o.each) / o.rate, Ranges: slices.Clone(o.ranges), Done: done}
}

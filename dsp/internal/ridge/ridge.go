// Package ridge follows the peaks of a stream of samples through frames of one size. A ridge
// is a peak from frame to frame, with its phase unwrapped: a tone as that size sees it.
//
// Frames have a Hann window, and overlap by three quarters. A ridge is kept only if its tone
// changes little within a frame, so each sound is seen by the sizes that suit it.
package ridge

import (
	"math"
	"slices"
	"sort"
)

// overlap is how many frames cover each sample.
const overlap = 4

// shared is how many consecutive frames count as one, since they share their noise: the sum
// of a frame's correlations with all frames.
const shared = 8.0 / 3

// Point is a tone in one frame, or its mean over several.
type Point struct {
	Time   float64 // seconds
	Turns  float64 // the phase in cycles, unwrapped
	Freq   float64 // Hz, from the shape of the lobe
	Power  float64 // the squared amplitude
	Frames float64
}

// Weight is the point's energy, which is how much its phase counts.
func (p Point) Weight() float64 { return p.Power * p.Frames }

// Edge is where a ridge starts or ends.
type Edge struct {
	Time  float64 // seconds
	Sharp bool    // the tone is seen to be switched there, where others sink out of sight
}

// Ridge is a tone as frames of one size see it.
type Ridge struct {
	Frame      float64 // seconds
	Start, End Edge
	Echo       bool // it is what was left when a louder ridge stopped

	// Points are of the frames that lie wholly within the tone. A long ridge has them merged,
	// so that there are never more than maxPoints.
	Points []Point

	Power float64 // the mean squared amplitude
	Floor float64 // the noise of a line, as a squared amplitude

	// Jitter is the variance of a frame's Turns from noise, times its Power.
	Jitter float64

	// Sway is the RMS of the frequency about its mean, and Swing that of the rate at which
	// the level changes, both in Hz. Noise and beats add to both alike.
	Sway, Swing float64

	Vibrato Vibrato // as it was before the points became too sparse to show it
	Pure    bool    // its lobes have just the shape of one tone's
	Exact   Exact   // what the samples themselves gave, for a brief ridge

	guessed float64 // the variance of the cycles that breaks have taken out
}

// maxPoints bounds a ridge's memory.
const maxPoints = 512

// Duration is in seconds.
func (r *Ridge) Duration() float64 { return r.End.Time - r.Start.Time }

// Energy is the squared amplitude times the duration.
func (r *Ridge) Energy() float64 { return r.Power * r.Duration() }

// Modulation is the part of Sway that is neither noise nor a beat.
func (r *Ridge) Modulation() float64 {
	const margin = 1.5
	return math.Sqrt(max(0, r.Sway*r.Sway-margin*r.Swing*r.Swing))
}

// isModulated reports whether the frequency swings by far more than noise or a beat can make it.
func (r *Ridge) isModulated() bool { return r.Sway > 3*r.Swing && len(r.Points) >= 4*overlap }

// Over is the tone's mean frequency and squared amplitude within a stretch of seconds, or at
// the point nearest to it.
func (r *Ridge) Over(from, to float64) (freq, power float64) {
	const most = 16 // points looked at
	p := r.Points
	first := min(sort.Search(len(p), func(i int) bool { return p[i].Time >= from }), len(p)-1)
	last := max(first, sort.Search(len(p), func(i int) bool { return p[i].Time > to })-1)
	count := 0.0
	for i := first; i <= last; i += (last-first)/most + 1 {
		power, count = power+p[i].Power, count+1
	}
	if first == last {
		return p[first].Freq, power
	}
	return (p[last].Turns - p[first].Turns) / (p[last].Time - p[first].Time), power / count
}

// merged is the mean of two points, the second being later. Time and phase are weighted by energy.
func merged(a, b Point) Point {
	frames, share := a.Frames+b.Frames, b.Weight()/(a.Weight()+b.Weight())
	return Point{
		Time: a.Time + share*(b.Time-a.Time), Turns: a.Turns + share*(b.Turns-a.Turns), Freq: a.Freq + share*(b.Freq-a.Freq),
		Power: (a.Weight() + b.Weight()) / frames, Frames: frames,
	}
}

// Series is a tone's points in bounded memory. Its zero value is empty.
type Series struct {
	Points []Point
	each   float64 // the frames that a point is to have, less 1
}

// isFull reports whether the next point will have those before it merged in pairs.
func (s *Series) isFull() bool {
	return len(s.Points) == maxPoints && s.Points[maxPoints-1].Frames > s.each
}

// Add takes the next frame.
func (s *Series) Add(p Point) {
	if s.isFull() {
		for i := range maxPoints / 2 {
			s.Points[i] = merged(s.Points[2*i], s.Points[2*i+1])
		}
		s.Points, s.each = s.Points[:maxPoints/2], 2*s.each+1
	}
	if n := len(s.Points); n > 0 && s.Points[n-1].Frames <= s.each {
		s.Points[n-1] = merged(s.Points[n-1], p)
	} else {
		s.Points = append(s.Points, p)
	}
}

// HasRoomFor reports whether another ridge can be joined to this one.
func (r *Ridge) HasRoomFor(other *Ridge) bool { return len(r.Points)+len(other.Points) <= 2*maxPoints }

// Join is a ridge and the next, of the same frames, as one.
func Join(first, second *Ridge) *Ridge {
	r, share := *first, second.Duration()/(first.Duration()+second.Duration())
	last, next := first.Points[len(first.Points)-1], second.Points[0]
	cycles := math.Round(last.Turns + (last.Freq+next.Freq)/2*(next.Time-last.Time) - next.Turns)
	r.Points, r.End, r.Exact = slices.Concat(first.Points, second.Points), second.End, Exact{}
	for i := len(first.Points); i < len(r.Points); i++ {
		r.Points[i].Turns += cycles
	}
	r.Power, r.Floor = r.Power+share*(second.Power-r.Power), r.Floor+share*(second.Floor-r.Floor)
	r.Jitter = min(r.Jitter, second.Jitter) // a beat adds to it
	return &r
}

// Package phase measures a tone over its whole time, from its phase and its level in a run of
// Hann frames that overlap by three quarters.
package phase

import (
	"cmp"
	"math"
	"sort"

	"finetone/dsp/internal/moments"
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
	Frames float64 // how many it counts for
}

// Weight is the point's energy, which is how much its phase counts.
func (p Point) Weight() float64 { return p.Power * p.Frames }

// History is what is known of a tone. Nothing changes it once it is made.
type History struct {
	Frame      float64 // seconds
	Start, End float64

	// Points are of the frames that lie wholly within the tone. A long one has them merged,
	// so that there are never more than maxPoints. There are none if Exact is all that is known.
	Points []Point

	Floor float64 // the noise of a line, as a squared amplitude

	// Jitter is the variance of a frame's Turns from noise, times its Power.
	Jitter float64

	// Sway is the RMS of the frequency about its mean, and Swing that of the rate at which
	// the level changes, both in Hz. Noise and beats add to both alike.
	Sway, Swing float64

	Vibrato Vibrato  // as it was before the points became too sparse to show it
	Exact   Estimate // what a fit to the samples themselves gave, if there was one

	guessed float64 // the variance of the cycles that lost samples have taken out
	sought  bool    // Vibrato has been looked for
	most    int     // points, if that is not maxPoints
}

// maxPoints bounds a history's memory. fewPoints still tell a steady tone's scatter to a tenth.
const maxPoints, fewPoints = 512, 96

// New sums up one or more consecutive frames of so many seconds. It does not keep the slice.
func New(points []Point, frame, floor, start, end float64) *History {
	return summed(&History{Frame: frame, Start: start, End: end, Floor: floor}, points)
}

// NewSparse is like [New], but it keeps few points, then and in joins. It is for a tone whose course is of no interest.
func NewSparse(points []Point, frame, floor, start, end float64) *History {
	return summed(&History{Frame: frame, Start: start, End: end, Floor: floor, most: fewPoints}, points)
}

func summed(h *History, points []Point) *History {
	var freqs, bends moments.Mean
	swings := 0.0
	for i, p := range points[1:] {
		before := points[i]
		amp, ampBefore, took := math.Sqrt(p.Power), math.Sqrt(before.Power), p.Time-before.Time
		freqs.Add((p.Turns-before.Turns)/took, amp*ampBefore)
		swing := (amp - ampBefore) / (2 * math.Pi * took)
		swings += swing * swing
	}
	// Frames a whole length apart share no noise, and a slow wander cancels in their second difference.
	for i := 2 * overlap; i < len(points); i++ {
		first, middle, last := points[i-2*overlap], points[i-overlap], points[i]
		bend := last.Turns - 2*middle.Turns + first.Turns
		bends.Add(bend*bend/(1/first.Weight()+4/middle.Weight()+1/last.Weight()), 1)
	}
	h.Jitter = bends.Mean
	const enough = 8 * overlap // second differences to tell the noise by
	if bends.Weight < enough {
		h.Jitter = max(h.Jitter, h.Floor/(8*math.Pi*math.Pi))
	}
	if freqs.Weight > 0 {
		h.Sway, h.Swing = freqs.Deviation(), math.Sqrt(swings/freqs.Weight)
	}
	h.setPoints(points)
	return h
}

// setPoints copies the points, and merges those that are close in time if there are too many.
func (h *History) setPoints(points []Point) {
	first := points[0].Time
	if len(points) > maxPoints && points[len(points)-1].Time-first > maxPoints*vibratoSpacing && !h.sought && h.Sway > h.Swing {
		early := sort.Search(len(points), func(i int) bool { return points[i].Time > first+maxPoints*vibratoSpacing/2 })
		h.Vibrato, h.sought = vibratoOf(thinned(points[:early], maxPoints), h.Frame), true
	}
	h.Points = thinned(points, cmp.Or(h.most, maxPoints))
}

// thinned has a point for each of at most so many equal stretches, of a whole number of steps.
func thinned(points []Point, most int) []Point {
	if len(points) <= most {
		return append([]Point(nil), points...)
	}
	last := len(points) - 1
	step := (points[last].Time - points[0].Time) / float64(last)
	steps := (len(points) + most - 1) / most
	each, few, slot := step*float64(steps), make([]Point, 0, last/steps+1), -1
	for _, p := range points {
		if own := int((p.Time - points[0].Time + step/2) / each); own > slot {
			few, slot = append(few, p), own
		} else {
			few[len(few)-1] = merged(few[len(few)-1], p)
		}
	}
	return few
}

// merged is the mean of two points, the second being later. Time and phase are weighted by energy.
func merged(a, b Point) Point {
	frames, share := a.Frames+b.Frames, b.Weight()/(a.Weight()+b.Weight())
	return Point{
		Time: a.Time + share*(b.Time-a.Time), Turns: a.Turns + share*(b.Turns-a.Turns), Freq: a.Freq + share*(b.Freq-a.Freq),
		Power: (a.Weight() + b.Weight()) / frames, Frames: frames,
	}
}

// Duration is in seconds.
func (h *History) Duration() float64 { return h.End - h.Start }

// Power is the mean squared amplitude of the points.
func (h *History) Power() float64 {
	var power moments.Mean
	for _, p := range h.Points {
		power.Add(p.Power, p.Frames)
	}
	return power.Mean
}

// Modulation is the part of Sway that is neither noise nor a beat.
func (h *History) Modulation() float64 {
	const margin = 1.5
	return math.Sqrt(max(0, h.Sway*h.Sway-margin*h.Swing*h.Swing))
}

// isModulated reports whether the frequency swings by far more than noise or a beat can make it.
func (h *History) isModulated() bool { return h.Sway > 3*h.Swing && len(h.Points) >= 4*overlap }

// nearest is the index of the point at or after a time, or of the last.
func (h *History) nearest(time float64) int {
	return sort.Search(len(h.Points)-1, func(i int) bool { return h.Points[i].Time >= time })
}

// FreqAt is the frequency at a time, or at the end that is nearest to it.
func (h *History) FreqAt(time float64) float64 {
	if len(h.Points) == 0 {
		return h.Exact.Freq
	}
	return h.Points[h.nearest(time)].Freq
}

// Join is the history of a tone of which two parts are known. Where they overlap, the first's points
// stand. If samples were lost between them, so is the count of the cycles there.
func Join(main, other *History, lost bool) *History {
	h := *main
	h.Start, h.End = min(main.Start, other.Start), max(main.End, other.End)
	if len(main.Points) == 0 || len(other.Points) == 0 {
		return &h
	}
	first, last := main.Points[0], main.Points[len(main.Points)-1]
	before := other.Points[:sort.Search(len(other.Points), func(i int) bool { return other.Points[i].Time > first.Time-main.Frame/(2*overlap) })]
	after := other.Points[sort.Search(len(other.Points), func(i int) bool { return other.Points[i].Time > last.Time+main.Frame/(2*overlap) }):]
	if len(before)+len(after) == 0 {
		return &h
	}
	// carryOn adds some of the other's points, counted in the main's cycles and frames.
	carryOn := func(all, points []Point, edge Point, meets int) []Point {
		if len(points) == 0 {
			return all
		}
		next := points[meets]
		cycles := edge.Turns + (edge.Freq+next.Freq)/2*(next.Time-edge.Time) - next.Turns
		if lost {
			h.guessed += overlap * main.Jitter / edge.Power
		} else {
			cycles = math.Round(cycles)
		}
		for _, p := range points {
			p.Turns, p.Frames = p.Turns+cycles, p.Frames*other.Frame/main.Frame
			all = append(all, p)
		}
		return all
	}
	share, scale := other.Duration()/(main.Duration()+other.Duration()), other.Frame/main.Frame
	h.Floor, h.Jitter = h.Floor+share*(other.Floor*scale-h.Floor), h.Jitter+share*(other.Jitter*scale-h.Jitter)
	h.Exact, h.guessed = Estimate{}, h.guessed+other.guessed
	all := carryOn(make([]Point, 0, 2*maxPoints), before, first, len(before)-1) // on the stack
	h.setPoints(carryOn(append(all, main.Points...), after, last, 0))
	return &h
}

package mic

import (
	"context"
	"errors"
	"math"
	"time"
)

// Calibration is a device's clock, measured against the system's monotonic one.
type Calibration struct {
	Device  string
	Rate    float64 // samples per second, as the device states it
	PPM     float64 // how much faster it runs
	SD      float64 // the standard uncertainty of PPM, taking the system's clock as exact
	Seconds float64 // how long it was timed
	Gaps    int     // how often samples were lost meanwhile
}

// errTooBrief is the error of a calibration that had too little unbroken sound for a result.
var errTooBrief = errors.New("too few samples arrived without a gap to time the clock")

// Calibrate opens a device as [Open] does, and times its samples for a duration or until ctx is
// done. If progress is not nil it gets the result so far several times a second, with an
// infinite SD until there is one.
func Calibrate(ctx context.Context, o Options, duration time.Duration, progress func(Calibration)) (Calibration, error) {
	s, err := shared.open(o)
	if err != nil {
		return Calibration{}, err
	}
	defer s.Close() //nolint:errcheck // it cannot fail
	var timed arrivals
	result := func() Calibration {
		c := timed.fit()
		c.Device, c.Rate = s.info.Name, s.info.Rate
		return c
	}
	for ctx.Err() == nil && timed.seconds() < duration.Seconds() {
		c, err := s.wait()
		if err != nil {
			return result(), err
		}
		if len(c.samples) > 0 && timed.add(c.earliest, c.gap != nil) && progress != nil {
			progress(result())
		}
	}
	c := result()
	if math.IsInf(c.SD, 1) {
		return c, errTooBrief
	}
	return c, nil
}

const (
	// keepEvery is the seconds of which only the earliest arrival is kept.
	keepEvery = 0.2

	// clockParts is how many parts a calibration is cut into. With few, each is long enough to
	// hold an arrival that nothing delayed, and to be independent of the next.
	clockParts = 12

	// delayDrift is the seconds by which even the least delay may creep during a calibration, as
	// the system's load changes. That looks like slope, and leaves no scatter to show it.
	delayDrift = 10e-6

	// leastFreedom is the degrees of freedom that Student's t needs to have a variance.
	leastFreedom = 3
)

// arrivals is when a device's samples came, in stretches without a gap.
type arrivals struct {
	stretches         [][]arrival
	first, kept, last float64 // the times of the first, of the start of the one last kept, and of the last
}

func (a *arrivals) seconds() float64 { return a.last - a.first }

// add reports whether it kept one more.
func (a *arrivals) add(next arrival, afterGap bool) bool {
	if a.stretches == nil {
		a.first = next.time
	}
	a.last = next.time
	if a.stretches == nil || afterGap {
		a.stretches = append(a.stretches, nil)
	}
	stretch := &a.stretches[len(a.stretches)-1]
	if len(*stretch) == 0 || next.time-a.kept >= keepEvery {
		*stretch, a.kept = append(*stretch, next), next.time
		return true
	}
	if last := &(*stretch)[len(*stretch)-1]; next.lag < last.lag {
		*last = next
	}
	return false
}

// fit finds the clock's error as minus the slope of lag against time. Delays only add to a lag, so
// the line goes through the earliest arrival of each part. Each stretch has its own intercept.
// The uncertainty is the slope's standard error, widened to the deviation of Student's t, with delayDrift.
func (a *arrivals) fit() Calibration {
	c := Calibration{SD: math.Inf(1), Seconds: a.seconds(), Gaps: max(0, len(a.stretches)-1)}
	slope := 0.0
	for range 3 { // which arrival is earliest depends on the slope
		var tt, tl, ll, freedom float64 // sums of products of time and lag, about each stretch's means
		for _, stretch := range a.stretches {
			points := earliestOfParts(stretch, c.Seconds/clockParts, slope)
			var mean arrival
			for _, p := range points {
				mean.time += p.time / float64(len(points))
				mean.lag += p.lag / float64(len(points))
			}
			for _, p := range points {
				t, l := p.time-mean.time, p.lag-mean.lag
				tt, tl, ll = tt+t*t, tl+t*l, ll+l*l
			}
			freedom += float64(len(points) - 1)
		}
		freedom-- // for the slope
		if freedom < leastFreedom {
			return c
		}
		slope = tl / tt
		scatter := math.Sqrt(max(0, ll-slope*tl) / (freedom - 2) / tt)
		c.PPM, c.SD = -1e6*slope, 1e6*math.Hypot(scatter, delayDrift/c.Seconds)
	}
	return c
}

// earliestOfParts cuts a stretch into equal parts of about so many seconds, and gives the
// arrival of each that lies lowest against a slope.
func earliestOfParts(stretch []arrival, seconds, slope float64) []arrival {
	parts := 1
	if span := stretch[len(stretch)-1].time - stretch[0].time; span > 0 {
		parts = min(max(1, int(math.Round(span/seconds))), len(stretch))
	}
	points := make([]arrival, parts)
	for i := range points {
		part := stretch[i*len(stretch)/parts : (i+1)*len(stretch)/parts]
		points[i] = part[0]
		for _, p := range part {
			if p.lag-points[i].lag < slope*(p.time-points[i].time) {
				points[i] = p
			}
		}
	}
	return points
}

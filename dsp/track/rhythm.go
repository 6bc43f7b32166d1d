package track

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/order"
)

// keepTime puts a sound's times in order, and finds their period. Neighbours are run together if that is
// what makes the rest regular, as the pulses of a cricket's chirp are.
func (s *Sound) keepTime() {
	const mostTries, fewestRuns = 60, 6
	slices.SortFunc(s.Times, func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
	s.Times = runTogether(s.Times, 0)
	if s.Period, s.PeriodSD = periodOf(startsOf(s.Times)); s.Period > 0 {
		return
	}
	var gaps []float64
	for i := 1; i < len(s.Times); i++ {
		gaps = append(gaps, s.Times[i].Start-s.Times[i-1].End)
	}
	slices.Sort(gaps)
	for i := 0; i < len(gaps)+1-fewestRuns; i += 1 + len(gaps)/mostTries {
		runs := runTogether(s.Times, math.Nextafter(gaps[i], math.Inf(1)))
		if period, sd := periodOf(startsOf(runs)); period > 0 && len(runs) >= fewestRuns {
			s.Times, s.Period, s.PeriodSD = runs, period, sd
			return
		}
	}
}

// runTogether joins spans that are less than a gap apart.
func runTogether(spans []Span, gap float64) (runs []Span) {
	for _, s := range spans {
		if last := len(runs) - 1; last >= 0 && s.Start-runs[last].End < gap {
			runs[last].End = max(runs[last].End, s.End)
		} else {
			runs = append(runs, s)
		}
	}
	return runs
}

func startsOf(spans []Span) []float64 {
	starts := make([]float64, len(spans))
	for i, s := range spans {
		starts[i] = s.Start
	}
	return starts
}

// periodOf is the slope of a line through all the times, if they are regular, and otherwise 0. A time that
// is missing leaves its place empty, and one that is far off the line counts for less.
func periodOf(times []float64) (period, sd float64) {
	const fewest, within, most = 3, 0.15, 0.85 // times; of a step; of the steps
	if len(times) < fewest {
		return 0, 0
	}
	steps := make([]float64, len(times)-1)
	for i := range steps {
		steps[i] = times[i+1] - times[i]
	}
	usual, even, beats := order.Median(slices.Clone(steps)), 0.0, make([]float64, len(times))
	for i, step := range steps {
		beats[i+1] = beats[i] + math.Round(step/usual)
		if off := math.Abs(step/usual - 1); off < within {
			even++
		} else if math.Abs(off-1) < within/2 { // one is missing
			even += most - within
		}
	}
	if !(even >= most*float64(len(steps))) {
		return 0, 0
	}
	var line moments.Line
	for i, time := range times {
		line.Add(beats[i], time, 1)
	}
	misses := make([]float64, len(times))
	for range 2 {
		for i, time := range times {
			misses[i] = math.Abs(time - line.At(beats[i]))
		}
		far := 5*order.Median(slices.Clone(misses)) + 1e-9*usual
		line = moments.Line{}
		for i, time := range times {
			line.Add(beats[i], time, 1/(1+misses[i]*misses[i]/(far*far)))
		}
	}
	// Where it drifts, the misses of neighbours are alike, and the steps say more about its doubt.
	var scatter moments.Mean
	for i, step := range steps {
		if beats[i+1] == beats[i]+1 {
			scatter.Add(step, 1)
		}
	}
	variance := line.Left() / max(line.X.Weight-2, 0.5)
	alike := min(max(1, 2*variance/max(math.Pow(scatter.Deviation(), 2), math.SmallestNonzeroFloat64)), line.X.Weight/2)
	return line.Slope(), max(math.Sqrt(variance*alike/line.X.Squares), 1e-12*usual)
}

package ridge

import (
	"math"
	"slices"
)

// This file finds where one sound ends and another begins.

// edge finds the start or the end of a trace from its recent peaks: from the one at an index,
// inward. A frame centred on a sharp edge shows half the amplitude, and the level is full
// half a frame's length from there.
func (t *trace) edge(outermost, inward int) Edge {
	const (
		reach    = 3 * overlap
		distinct = 100.0 // the SNR at which a switch can be told from a fade into noise
	)
	s := t.scale
	var amps [reach]float64
	count, full, snr := min(reach, len(t.recent)), 0.0, 0.0
	for i := range count {
		p := &t.recent[outermost+i*inward]
		amps[i] = math.Sqrt(p.power)
		if amps[i] > full {
			full, snr = amps[i], p.power/p.floor
		}
	}
	frameAt := func(i int) float64 { return float64(t.recent[outermost+i*inward].frame) }
	nearby := slices.Max(amps[:min(count, 3)])
	if inward > 0 && frameAt(0) == 0 && amps[0] > 0.75*nearby {
		return Edge{Time: s.origin}
	}
	if inward < 0 && frameAt(0) == float64(s.next-1) && s.stream.end() < s.next*s.hop()+int64(s.size) && amps[0] > 0.75*nearby {
		return Edge{Time: s.origin + float64(s.stream.end())/s.rate}
	}
	half := slices.IndexFunc(amps[:count], func(amp float64) bool { return amp >= full/2 })
	rises := slices.Max(amps[half:min(half+3, count)]) >= 0.88*full && (half < 3 || amps[half-3] < full/4)
	gradual := Edge{Time: s.centre(frameAt(0) - float64(inward)/2)}
	if snr < distinct || !rises {
		return gradual
	}
	if half > 0 && full/2-amps[half-1] < amps[half]-full/2 {
		half--
	}
	seen := s.centre(frameAt(half) - float64(inward)*(amps[half]/full-0.5)/2*overlap)
	if s.size > longestProbed {
		if amps[0] > 0.9*full {
			return gradual
		}
		return Edge{seen, true}
	}
	tone := probe{s, t.recent[outermost+min(half+2, count-1)*inward].bins, int64(inward)}
	time := tone.likeliestSwitch(s.centre(frameAt(half)))
	if amps[half] < 0.8*full && math.Abs(time-seen) > s.duration()/6 { // louder sounds have misled it
		time = seen
	}
	if !tone.isSwitchedAt(time) {
		return gradual
	}
	return Edge{time, true}
}

const (
	// A tone whose power rises so many times within a frame's length has been struck again:
	// 8 dB. One that falls so many, 14 dB, has stopped, and what is left is its echo.
	struck, stopped = 6.25, 25.0

	// A step in frequency is looked for over a frame's length, and over longStep hops.
	longStep = 4 * overlap
)

// cutIfChanged ends a trace if its latest peaks are another sound, and returns the trace that goes on.
func (s *Scale) cutIfChanged(t *trace) *trace {
	n := len(t.recent)
	if n < 2*overlap+2 {
		return t
	}
	power := func(back int) float64 { return t.recent[max(0, n-1-back)].power }
	loudest := func(from, to int) (most float64) {
		for back := from; back <= to; back++ {
			most = max(most, power(back))
		}
		return most
	}
	if power(0) > struck*power(overlap+1) && power(0) > struck*loudest(overlap+1, 4*overlap) {
		return s.cut(t, n-1, false)
	}
	const before = 3 * overlap
	if n > before+2 && stopped*power(0) < power(before) && stopped*loudest(0, 2*overlap-1) < min(power(before), power(before+2)) {
		rest := s.cut(t, n-2*overlap, false)
		rest.echo = true
		return rest
	}
	if t.changesPace() {
		rest := s.cut(t, n-2, false)
		rest.racing, rest.slope = t.racing, t.slope
		return rest
	}
	for _, span := range [...]int{overlap, longStep} {
		if n > 3*span && t.stepsAt(span) {
			return s.cut(t, n-1-span-span/2, true)
		}
	}
	return t
}

// changesPace reports whether a sweep has just become too fast for the frames, or slow enough.
// The part that they can follow is then kept, though the other is not.
func (t *trace) changesPace() bool {
	const fastest = 4.0 // bins in a frame
	racing := math.Abs(t.last().bins-t.recent[len(t.recent)-1-overlap].bins) > fastest
	if racing == t.racing {
		t.paced++
		return false
	}
	lasted := t.paced
	t.racing, t.paced = racing, 0
	return lasted > 2*overlap && !t.scale.Shortest
}

// stepsAt reports whether the frequency held for span hops, moved in as many, and has held since.
func (t *trace) stepsAt(span int) bool {
	const (
		abrupt = 6.0   // times what it moved before and after
		least  = 0.004 // of the frequency: 7 cents
	)
	at := func(spans int) *peak { return &t.recent[len(t.recent)-1-spans*span] }
	from, to := at(2), at(1)
	step := math.Abs(to.bins - from.bins)
	if step < least*to.bins || step < abrupt*math.Abs(at(0).bins-to.bins) || step < abrupt*math.Abs(from.bins-at(3).bins) {
		return false
	}
	// The phase, which is surer than any one lobe, must say so too.
	advance := func(a, b *peak) float64 { return (b.turns - a.turns) * overlap / float64(b.frame-a.frame) }
	noise := math.Sqrt(from.floor/from.raw + to.floor/to.raw)
	for i := range overlap { // a neighbour that pulls a lobe also misshapes it
		noise += 4 * math.Abs(t.recent[len(t.recent)-1-i].width) / overlap
	}
	return step > abrupt*noise && math.Abs(advance(at(3), from)-from.bins)+math.Abs(advance(to, at(0))-to.bins) < step/abrupt
}

// cut closes a trace before its peak at an index, and returns one of the rest. For a step,
// both get a sharp edge there; otherwise the levels tell where the edges are.
func (s *Scale) cut(t *trace, index int, step bool) *trace {
	const straddling = overlap / 2 // frames that hold both sounds
	rest := s.newTrace()
	rest.recent, rest.bins = append(rest.recent, t.recent[index:]...), t.last().bins
	t.recent = t.recent[:index]
	edge := Edge{s.centre(float64(rest.recent[0].frame)), step}
	switch {
	case step:
		t.end, t.cut, rest.start, rest.started = edge, true, edge, true
	case rest.recent[0].power > t.last().power && len(rest.recent) == 1:
		t.end, t.cut, t.recent = edge, true, t.recent[:index-straddling]
	}
	s.close(t)
	return rest
}

package track

import (
	"math"
	"slices"

	"finetone/dsp/internal/ridge"
)

// This file places the tones that the long averages show among the sounds.

// isOvershadowed reports whether the sounds' shadows lie on a tone of the average for long enough to be it.
func isOvershadowed(l *ridge.Lasting, sounds []*sound) bool {
	const probes, covering = 127, 0.15 // of the time
	covered, amp := 0.0, math.Sqrt(l.Power)/2
	sounds = reaching(sounds, l.Freq, l.Freq, l.Frame, amp)
	for i := 0.5; i < probes && covered <= covering; i++ {
		if shadows(sounds, l.Start+(l.End-l.Start)*i/probes, l.Frame, l.Freq, amp) >= amp {
			covered += 1.0 / probes
		}
	}
	return covered > min(covering, l.Share/2)
}

// placeLasting adds a tone of the average to the sounds, unless they explain it. Those that are
// glimpses of it become a part of it.
func placeLasting(l *ridge.Lasting, sounds []*sound) []*sound {
	const levels = 6.0 // in power, either way
	whole := &sound{lasting: l, start: ridge.Edge{Time: l.Start}, end: ridge.Edge{Time: l.End}}
	var glimpses, others []*sound
	glimpsed := 0.0 // seconds
	for _, s := range sounds {
		if s.lasting != nil && math.Abs(s.lasting.Freq-l.Freq) < 2/l.Frame {
			return sounds
		}
		if len(s.pieces) == 0 {
			continue
		}
		main := s.main()
		alike := main.FreqSD < 1/l.Frame && math.Abs(main.Freq-l.Freq) < 0.25/l.Frame+3*main.FreqSD+2*main.Spread &&
			main.Power < levels*l.Power && l.Power < levels*main.Power
		if alike && main.Decay*main.Duration() < 1 && (!s.start.Sharp || !s.end.Sharp) {
			glimpses, glimpsed = append(glimpses, s), glimpsed+s.end.Time-s.start.Time
		} else {
			others = append(others, s)
		}
	}
	scrap := &piece{
		Ridge:    &ridge.Ridge{Frame: l.Frame, Start: whole.start, End: whole.end, Power: l.Power},
		Estimate: ridge.Estimate{Freq: l.Freq, Wander: math.Inf(1)},
	}
	if glimpsed < (l.End-l.Start)/4 && (scrap.isScrapOf(others) || isOvershadowed(l, others)) {
		return sounds
	}
	if len(glimpses) == 1 && glimpses[0].end.Time-glimpses[0].start.Time > (l.End-l.Start)/2 && (glimpses[0].start.Sharp || glimpses[0].end.Sharp) {
		return sounds
	}
	for _, s := range glimpses {
		whole.absorb(s)
	}
	return append(slices.DeleteFunc(sounds, func(s *sound) bool { return len(s.pieces) == 0 && s.lasting == nil }), whole)
}

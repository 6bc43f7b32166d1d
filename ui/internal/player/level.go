package player

import "finetone/ui/internal/survey"

// leveller brings a capture, whose samples may be of any size and on any offset, to a level fit
// for hearing. Once set, its gain only falls.
type leveller struct {
	offset, reach float64 // reach is 0 until the samples have moved
}

const (
	// levelledAhead is how many samples set the first gain.
	levelledAhead = 1 << 15

	// levelledPeak is where the largest sample comes to, as a share of full scale.
	levelledPeak = 0.25
)

func (l *leveller) learn(samples []float64) {
	r := survey.RangeOf(samples)
	if r.IsEmpty() {
		return
	}
	if l.reach == 0 {
		l.offset = (r.Low + r.High) / 2
	}
	l.reach = max(l.reach, r.High-l.offset, l.offset-r.Low)
}

func (l *leveller) apply(samples []float64) {
	if l.reach == 0 {
		clear(samples)
		return
	}
	for i, s := range samples {
		samples[i] = (s - l.offset) / l.reach * levelledPeak
	}
}

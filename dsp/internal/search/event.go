package search

import (
	"math"
	"slices"
	"sort"

	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/phase"
)

// Kind is the account that was given of an event.
type Kind int

// The kinds.
const (
	Ridge     Kind = iota // a tone, or a comb of them, along one path
	Steady                // tones that do not change throughout a block
	Faint                 // a tone that shows only in the mean of a block's frames
	RingDown              // a damped sine
	Resonance             // a narrow hump of noise
)

// Event is something with a pitch that sounds once.
type Event struct {
	Kind       Kind
	Gain       float64 // nats
	Start, End float64 // seconds; while it is within 30 dB of its loudest
	Path       Path    // of its first partial, as far as it was followed
	Freq, Blur float64 // Hz; where that mostly is, and how roughly the search knows it
	Restless   float64 // the share by which the top of the Body of its range exceeds the bottom
	Width      float64 // Hz, of a resonance
	Frame      float64 // seconds, of the window that it was seen through
	Tones      []Tone

	Brief bool // it is short, and no series, so it may be a click
	Rises bool // it was not there just before

	// Of its start and its end: Open is true where the block cut it off, and Parted where a
	// gap or a change of note did.
	Open, Parted [2]bool

	shares    bool // it has the harmonics of a note, but some belong to other events too
	footprint footprint
}

// Tone is one partial of an event.
type Tone struct {
	*phase.History
	Number int     // in the event's series, or 0
	Freq   float64 // Hz; roughly
	Energy float64 // the squared amplitude, summed over seconds
}

// SetPath also sets what is known of the event from its path.
func (e *Event) SetPath(path Path) {
	low, high := path.Range(Body)
	e.Path, e.Restless = path.Thinned(), high/low-1
}

// Lowered is the event as a series whose first partial is so many times lower.
func (e Event) Lowered(times int) Event {
	e.Freq, e.Blur, e.Path, e.Tones = e.Freq/float64(times), e.Blur/float64(times), slices.Clone(e.Path), slices.Clone(e.Tones)
	for i := range e.Path {
		e.Path[i].Freq /= float64(times)
	}
	for i := range e.Tones {
		e.Tones[i].Number *= times
	}
	return e
}

// Energy is that of all its tones.
func (e *Event) Energy() (sum float64) {
	for _, t := range e.Tones {
		sum += t.Energy
	}
	return sum
}

// IsStill reports whether it is of a kind that lasts throughout, and holds its pitch.
func (k Kind) IsStill() bool { return k == Steady || k == Faint }

// Certain is the gain from which an event is a tone beyond doubt.
const Certain = 10 * EventCost

// IsSeries reports whether it has enough harmonics to be a note by itself.
func (e *Event) IsSeries() bool {
	const fewest = 3
	return e.shares || len(e.Tones) >= fewest && e.Tones[fewest-1].Number > 0
}

// Step is an event at one moment.
type Step struct{ Time, Freq, Amp float64 }

// Path is one or more steps, in order of time.
type Path []Step

// First is the time of the first step.
func (p Path) First() float64 { return p[0].Time }

// Last is the time of the last step.
func (p Path) Last() float64 { return p[len(p)-1].Time }

// At interpolates the path, and holds it beyond its ends.
func (p Path) At(time float64) Step {
	i := sort.Search(len(p)-1, func(i int) bool { return p[i].Time >= time })
	if i == 0 || time >= p[i].Time {
		return p[i]
	}
	a, b := p[i-1], p[i]
	share := (time - a.Time) / (b.Time - a.Time)
	return Step{time, a.Freq + share*(b.Freq-a.Freq), a.Amp + share*(b.Amp-a.Amp)}
}

// Around is the seconds that a step stands for: up to halfway to its neighbours. A lone step has 1.
func (p Path) Around(i int) float64 {
	if len(p) == 1 {
		return 1
	}
	return (p[min(i+1, len(p)-1)].Time - p[max(i-1, 0)].Time) / 2
}

// Loudest is the greatest amplitude.
func (p Path) Loudest() (amp float64) {
	for _, s := range p {
		amp = max(amp, s.Amp)
	}
	return amp
}

// Range is the frequencies between which the path moves while it is loud, less a share at each end.
// Steps within 12 dB of the loudest count alike.
func (p Path) Range(tail float64) (low, high float64) {
	freqs, loud := make([]moments.Weighted, len(p)), p.Loudest()/4
	for i, s := range p {
		amp := min(s.Amp, loud)
		freqs[i] = moments.Weighted{Value: s.Freq, Weight: amp * amp * p.Around(i)}
	}
	return moments.Range(freqs, tail)
}

// speed is the Hz a second by which a path of frames of so many seconds moves.
func (p Path) speed(frame float64) float64 {
	var speed moments.Mean
	for i := apart; i < len(p); i++ {
		speed.Add(math.Abs(p[i].Freq-p[i-apart].Freq)/frame, p[i].Amp*p[i-apart].Amp)
	}
	return speed.Mean
}

// mostSweep is how many bins a tone may cross within a window that still shows it cleanly.
const mostSweep = 0.5

// Body is the share at each end of a path's range that is left out to find where it mostly is.
const Body = 0.2

// usualFreq is the mean frequency, which slides into and out of a note do not pull.
func (p Path) usualFreq() float64 {
	var mean moments.Mean
	low, high := p.Range(Body)
	loud := p.Loudest() / 2
	for _, s := range p {
		amp := min(s.Amp, loud)
		mean.Add(min(max(s.Freq, low), high), amp*amp)
	}
	return mean.Mean
}

// Thinned is the path in a bounded number of steps, about evenly spread.
func (p Path) Thinned() Path {
	const most = 256
	few, gap := make(Path, 0, min(len(p), most+2)), (p.Last()-p.First())/most
	for i, s := range p {
		if i == 0 || i == len(p)-1 || len(p) <= most || math.Floor((s.Time-p.First())/gap) > math.Floor((p[i-1].Time-p.First())/gap) {
			few = append(few, s)
		}
	}
	return few
}

// Click is a brief sound without a pitch.
type Click struct {
	Time       float64 // seconds, of its loudest moment
	Start, End float64 // while it is within 30 dB of that
	Length     float64 // the seconds that its energy would take at that level
	Energy     float64
}

// Train is clicks that belong together.
type Train struct {
	Clicks []Click
	Period float64 // seconds; roughly, and 0 for those that keep no time
}

// KeepsTimeWith reports whether two trains have one period, and so are one sound.
func (t Train) KeepsTimeWith(other Train) bool {
	const alike = 0.05
	return math.Abs(t.Period-other.Period) < alike*t.Period
}

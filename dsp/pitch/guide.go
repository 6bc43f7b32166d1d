package pitch

import (
	"math"
	"slices"
)

// Guide is what the player means to tune. Its zero value is any note.
type Guide struct {
	Strings []float64 // Hz, of the instrument's open strings
	Target  float64   // Hz, of the one note that is being tuned, or 0
}

const (
	// near is how many cents from a string or the target a note is taken to be it.
	near = 120

	// favoured is how many times its score such a note gets. It decides between octaves where the
	// partials that tell them apart are faint, and cannot make up for ones that are absent.
	favoured = 1.35
)

func (g Guide) expects(freq float64) bool {
	isNear := func(goal float64) bool { return math.Abs(Cents(goal, freq)) < near }
	return g.Target > 0 && isNear(g.Target) || slices.ContainsFunc(g.Strings, isNear)
}

func (g Guide) favour(freq float64) float64 {
	if g.expects(freq) {
		return favoured
	}
	return 1
}

func (g Guide) mostFavour() float64 {
	if g.Target > 0 || len(g.Strings) > 0 {
		return favoured
	}
	return 1
}

// MayBeAnother reports whether a reading that is far from its goal, both in Hz, may be an octave
// of the goal, another string, or a harmonic of one. No peg should be turned on such a reading.
func (g Guide) MayBeAnother(freq, goal float64) bool {
	const alike, highest = 50, 4 // cents; harmonic
	if math.Abs(Cents(goal, freq)) < near {
		return false
	}
	return slices.ContainsFunc(append(slices.Clip(g.Strings), goal), func(other float64) bool {
		n := multiple(other, freq, alike)
		return n > 0 && n <= highest || multiple(freq, other, alike) == 2
	})
}

// multiple is the whole number that high is of low, within so many cents, or 0.
func multiple(low, high, cents float64) int {
	n := math.Round(high / low)
	if n < 1 || math.Abs(Cents(n*low, high)) > cents {
		return 0
	}
	return int(n)
}

// nearTarget is the note that was found, unless it is far from the target and a tone of its own is
// near. That is how a drum or a bell is tuned, whose modes are no series.
func (w *window) nearTarget(target float64, found Reading) Reading {
	const reach, faint = 0.1, 0.01 // of the frequency; of the strongest line's power
	if found.Sounds() && math.Abs(Cents(target, found.Freq)) < near {
		return found
	}
	p := w.tallestNear(target, reach*target)
	isPartial := found.count > 2 && multiple(found.Freq, p.freq, sameNote) > 1
	if p.snr < certain || p.power < faint*w.Largest || isPartial || found.count > 2 && found.clarity > 0.9 {
		return found
	}
	r := Of([]Partial{{Number: 1, Freq: p.freq, FreqSD: p.sd, Amp: 2 * math.Sqrt(p.power)}})
	r.clarity = 1
	return r
}

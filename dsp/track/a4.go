package track

import (
	"math"
	"math/cmplx"
)

// centreOfNotes is the A4, within half a semitone of 440 Hz, on which the notes among some sounds centre.
// It is 0 unless they hold most of the energy, and agree better than chance would have them.
//
// Each note is a direction on a circle that is one semitone round. The mean of n random directions
// has a length r with a probability of e^(-n·r²).
func centreOfNotes(sounds []heard) float64 {
	const (
		lowest, highest = 27.0, 4200.0 // Hz
		stray           = 0.03         // semitones by which a well-played note is off
		eachPitch       = 3.0          // how many times one pitch counts at most, since it repeats its own error
		fewestPitches   = 3
		leastLength     = 0.7
		leastEvidence   = 4.5 // nats
	)
	type note struct{ semitones, count, doubt float64 }
	var notes []note
	var sum complex128
	all, inNotes, count, pitches := 0.0, 0.0, 0.0, 0
	for _, h := range sounds {
		all += h.Energy
		if h.Freq < lowest || h.Freq > highest || h.Width > 0 || h.Course != Holds {
			continue
		}
		inNotes, pitches = inNotes+h.Energy, pitches+1
		for _, o := range h.repeats {
			n := note{12 * math.Log2(o.freq/440), min(1, eachPitch/float64(len(h.repeats))), math.Hypot(12/math.Ln2*o.freqSD/o.freq, stray)}
			notes, sum, count = append(notes, n), sum+cmplx.Rect(n.count, 2*math.Pi*n.semitones), count+n.count
		}
	}
	length := cmplx.Abs(sum) / count
	if pitches < fewestPitches || inNotes < all/2 || length < leastLength || count*length*length < leastEvidence {
		return 0
	}
	// Notes that are unsure, or far from the others, count for less.
	centre := cmplx.Phase(sum) / (2 * math.Pi)
	for range 5 {
		shift, weights := 0.0, 0.0
		for _, n := range notes {
			off := math.Remainder(n.semitones-centre, 1)
			weight := n.count / (n.doubt*n.doubt + off*off)
			shift, weights = shift+weight*off, weights+weight
		}
		centre += shift / weights
	}
	return 440 * math.Exp2(math.Remainder(centre, 1)/12)
}

package ridge

import (
	"math"
	"math/cmplx"
)

// longestProbed is the largest size of frame whose edges are worth the work. A tone that only
// longer ones see is too faint or too crowded for it.
const longestProbed = 1024

// probe looks for a tone's start or end in the samples themselves.
type probe struct {
	*Scale
	bins   float64 // the tone's frequency
	inward int64   // +1 at a start, -1 at an end
}

func (p probe) position(time float64) int64 { return int64(math.Round((time - p.origin) * p.rate)) }

func (p probe) holds(position int64) bool {
	return position >= p.stream.First && position < p.stream.end()
}

func (p probe) turn(bins float64) complex128 { return cmplx.Rect(1, 2*math.Pi*bins/float64(p.size)) }

// likeliestSwitch is the moment, about a time in seconds, from which the samples inward
// correlate best with the tone.
func (p probe) likeliestSwitch(near float64) float64 {
	inmost := min(max(p.position(near)+p.inward*int64(p.size), p.stream.First), p.stream.end()-1)
	turn, phasor, sum := p.turn(p.bins), complex(1, 0), complex(0, 0)
	best, most := int64(p.size), 0.0
	for i := int64(0); i < 2*int64(p.size) && p.holds(inmost-p.inward*i); i++ {
		sum, phasor = sum+scale(phasor, p.stream.Samples[inmost-p.inward*i-p.stream.First]), phasor*turn
		if i >= int64(p.size/2) && norm(sum) > most*float64(i+1) {
			best, most = i, norm(sum)/float64(i+1)
		}
	}
	return p.origin + float64(inmost-p.inward*best)/p.rate
}

// isSwitchedAt reports whether the tone is far softer in the frame outside a moment than in that inside.
func (p probe) isSwitchedAt(time float64) bool {
	const softer = 0.45 // in amplitude: 7 dB, so that a string struck again has an edge
	return p.amplitude(p.position(time), -p.inward) < softer*p.amplitude(p.position(time), p.inward)
}

// amplitude is the tone's, but for a factor, in a frame from a position on, forwards or backwards.
// Samples beyond the stream count as 0.
func (p probe) amplitude(from, step int64) float64 {
	turn, windowTurn, phasor, window, sum := p.turn(p.bins), p.turn(1), complex(1, 0), complex(1, 0), complex(0, 0)
	for i := int64(0); i < int64(p.size) && p.holds(from+step*i); i++ {
		sum += scale(phasor, (1-real(window))*p.stream.Samples[from+step*i-p.stream.First])
		phasor, window = phasor*turn, window*windowTurn
	}
	return cmplx.Abs(sum)
}

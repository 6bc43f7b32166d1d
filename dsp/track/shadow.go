package track

import (
	"math"
	"slices"

	"finetone/dsp/internal/ridge"
)

// This file reckons what known sounds leave in a frame at other frequencies and times than their own.

// sideBands is how far, in Hz, the side bands of a vibrato or a tremolo lie from its range.
// Those of a faster one are heard as tones of their own.
const sideBands = 20

// shadow is the most amplitude that the piece gives a frame of some seconds, centred at a time, at a frequency.
func (p *piece) shadow(time, frame, freq float64) float64 {
	from, to := time-frame/2, time+frame/2
	shared := overlap(p.Start.Time-p.Frame/2, p.End.Time+p.Frame/2, from, to)
	if shared <= 0 {
		return 0
	}
	early, earlyPower := p.Over(from, time)
	late, latePower := p.Over(time, to)
	apart := max(math.Abs(freq-(early+late)/2)-math.Abs(late-early), 0)
	share := 1.0
	if apart > 1.5/frame {
		edges := 0.0
		for _, edge := range [...]float64{p.Start.Time, p.End.Time} {
			if edge > from+frame/16 && edge < to-frame/16 {
				edges++
			}
		}
		bins := apart * frame
		share = (edges + 1/(bins*bins-1)) / (math.Pi * bins) // its splatter, and the window's side lobes
		if swing := p.modulation; apart < 2.5*swing+sideBands {
			share += swing / apart
		}
	}
	return math.Sqrt(max(earlyPower, latePower)) * min(share, 2*shared/frame, 1)
}

// reaching is those of the sounds whose shadow may matter in a band of Hz, to frames of some
// seconds that show an amplitude there.
func reaching(sounds []*sound, low, high, frame, amp float64) (near []*sound) {
	for _, s := range sounds {
		if slices.ContainsFunc(s.pieces, func(p *piece) bool { return p.reaches(low, high, frame, amp) }) {
			near = append(near, s)
		}
	}
	return near
}

func (p *piece) reaches(low, high, frame, amp float64) bool {
	const negligible = 0.02
	apart, reach := max(p.low-high, low-p.high, 0), max(p.modulation, 1/frame)/(negligible*amp)
	return apart*apart < reach*reach*p.loudest
}

// shadows is that of some sounds together, or at least enough.
func shadows(sounds []*sound, time, frame, freq, enough float64) (amp float64) {
	for _, s := range sounds {
		if s.start.Time > time+frame || s.end.Time < time-frame {
			continue
		}
		most := 0.0
		for _, p := range s.pieces {
			if p.reaches(freq, freq, frame, enough) {
				most = max(most, p.shadow(time, frame, freq))
			}
		}
		amp += most
		if amp > enough {
			break
		}
	}
	return amp
}

// isExplained reports whether most of a piece's energy is no more than other sounds leave there.
func isExplained(p *piece, probes []ridge.Point, sounds []*sound) bool {
	const margin = 1.4
	own := 0.0
	for _, probe := range probes {
		if amp := math.Sqrt(probe.Power) / margin; shadows(sounds, probe.Time, p.Frame, probe.Freq, amp) < amp {
			own += probe.Power
		} else {
			own -= probe.Power
		}
	}
	return own <= 0
}

package track

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/ridge"
)

// This file joins what a dip in level has cut apart: the null of a beat, or a carrier's keying.

// joinHumps makes one piece of those that follow each other from null to null, if a few tones
// that beat explain them all. The pieces are of one length of frame, and come most energy first.
func joinHumps(pieces []*piece) []*piece {
	humps := slices.DeleteFunc(slices.Clone(pieces), func(p *piece) bool { return !p.isHump() })
	slices.SortFunc(humps, func(a, b *piece) int { return cmp.Compare(a.Start.Time, b.Start.Time) })
	for len(humps) > 1 {
		chain, joined := humps[:1:1], humps[0].Ridge
		humps = slices.DeleteFunc(slices.Clone(humps[1:]), func(next *piece) bool {
			follows := chain[len(chain)-1].isFollowedBy(next) && joined.HasRoomFor(next.Ridge)
			if follows {
				chain, joined = append(chain, next), ridge.Join(joined, next.Ridge)
			}
			return follows
		})
		if len(chain) == 1 {
			continue
		}
		whole := newPiece(joined)
		whole.parts = whole.Parts(whole.Estimate)
		if whole.parts != nil {
			pieces = append(slices.DeleteFunc(pieces, func(p *piece) bool { return slices.Contains(chain, p) }), whole)
			slices.SortStableFunc(pieces, func(a, b *piece) int { return cmp.Compare(b.Energy(), a.Energy()) })
		}
	}
	return pieces
}

// isHump reports whether a piece's level swings more than its frequency, as between the nulls of a beat.
func (p *piece) isHump() bool {
	const plain, strong = 0.03, 1000 // bins; over the noise
	return p.Swing*p.Frame > plain && p.Swing > p.Sway && p.Power > strong*p.Floor
}

func (p *piece) isFollowedBy(next *piece) bool {
	const null = 8 // times less power
	last := p.Points[len(p.Points)-1]
	return math.Abs(next.Start.Time-p.End.Time) < p.Frame/2 && next.Points[0].Time > last.Time && math.Abs(next.Freq-p.Freq) < 0.5/p.Frame &&
		null*min(last.Power, next.Points[0].Power) < min(p.loudest, next.loudest)
}

// isPartOf reports whether the piece is one of the tones that joined humps have already been parted into.
func (p *piece) isPartOf(s *sound) bool {
	return slices.ContainsFunc(s.pieces[0].parts, func(part ridge.Part) bool {
		return math.Abs(part.Freq-p.Freq) < 0.25/p.Frame && p.isConcurrent(s.pieces[0])
	})
}

// keyedParts are the sounds that a piece of longer frames shows to be one carrier, whose level is
// keyed down and up again: its phase holds, and it is still there in the dips. Beeps are silent between them.
func (p *piece) keyedParts(near []*sound) (parts []*sound) {
	const (
		leastDips, wander = 3, 0.02    // cycles
		dipped, gone      = 4.0, 400.0 // times less power
	)
	if p.Wander > wander || len(near) < leastDips || p.Decay*p.Duration() > 1 {
		return nil
	}
	dips, ends := 0, 0
	for _, s := range near {
		own := s.main()
		if own.Frame >= p.Frame || math.Abs(own.Freq-p.Freq) > min(1/p.Frame+3*own.FreqSD, 0.25/own.Frame) ||
			overlap(own.Start.Time, own.End.Time, p.Start.Time, p.End.Time) < -own.Frame {
			continue
		}
		parts = append(parts, s)
		if s.end.Sharp && own.Power > p.Power/dipped {
			ends++
		}
		if slices.ContainsFunc(s.pieces, func(q *piece) bool { return q.Frame < p.Frame && q.holdsBetween(p.Power/gone, p.Power/dipped) }) {
			dips++
		}
	}
	if ends < leastDips || 2*dips < ends {
		return nil
	}
	return parts
}

// holdsBetween reports whether the piece's power anywhere stays level, within two limits, for a frame's length.
func (p *piece) holdsBetween(least, most float64) bool {
	const level = 1.5 // in power
	from := 0
	for i, point := range p.Points {
		first := p.Points[from].Power
		if point.Power < least || point.Power > most || point.Power > level*first || first > level*point.Power {
			from = i
		} else if point.Time-p.Points[from].Time > 0.9*p.Frame && first >= least && first <= most {
			return true
		}
	}
	return false
}

package track

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/ridge"
)

// This file makes one sound of what frames of several sizes saw. It goes from the shortest
// frames to the longest, which may add to a sound or find new ones. What they show that is
// only the known sounds' smear, splatter or side bands is left out.

// reconcile returns the sounds among some ridges and lasting tones.
func reconcile(ridges []*ridge.Ridge, lasting []ridge.Lasting) []*sound {
	slices.SortStableFunc(ridges, func(a, b *ridge.Ridge) int {
		return cmp.Or(cmp.Compare(a.Frame, b.Frame), cmp.Compare(b.Energy(), a.Energy()))
	})
	var sounds []*sound
	for len(ridges) > 0 {
		var pieces []*piece
		for frame := ridges[0].Frame; len(ridges) > 0 && ridges[0].Frame == frame; ridges = ridges[1:] {
			pieces = append(pieces, newPiece(ridges[0]))
		}
		pieces = joinHumps(pieces)
		sounds = slices.DeleteFunc(sounds, func(s *sound) bool { return len(s.pieces) == 0 || s.isResolvedBy(pieces) })
		for _, p := range pieces {
			if s := place(p, sounds, pieces); s != nil {
				sounds = append(sounds, s)
			}
		}
	}
	sounds = slices.DeleteFunc(sounds, func(s *sound) bool { return len(s.pieces) == 0 })
	for _, s := range sounds {
		s.hidden = s.hidden || s.isBlendOf(sounds) || s.isSmearOf(sounds)
	}
	slices.SortStableFunc(lasting, func(a, b ridge.Lasting) int {
		return cmp.Or(cmp.Compare(b.Frame, a.Frame), cmp.Compare(b.Power, a.Power))
	})
	for i := range lasting {
		sounds = placeLasting(&lasting[i], sounds)
	}
	return sounds
}

// overlap is the seconds that two stretches share, or less than 0.
func overlap(start, end, otherStart, otherEnd float64) float64 {
	return min(end, otherEnd) - max(start, otherStart)
}

// probes are a few of a piece's points, evenly spread.
func (p *piece) probes() (probes []ridge.Point) {
	const most = 16
	step := (len(p.Points) + most - 1) / most
	for i := (len(p.Points) - 1) % step / 2; i < len(p.Points); i += step {
		probes = append(probes, p.Points[i])
	}
	return probes
}

// place adds a piece to the sounds that it is, and joins those. If it is a new sound, it returns that.
func place(p *piece, sounds []*sound, peers []*piece) *sound {
	probes := p.probes()
	var same, near []*sound
	for _, s := range sounds {
		if len(s.pieces) == 0 || overlap(s.start.Time, s.end.Time, p.Start.Time-p.Frame/2, p.End.Time+p.Frame/2) < 0 {
			continue
		}
		near = append(near, s)
		if s.isSeenBy(p) {
			same = append(same, s)
		}
	}
	if len(same) > 1 {
		if parts := p.keyedParts(near); parts != nil {
			for _, s := range parts[1:] {
				parts[0].absorb(s)
			}
			parts[0].start.Sharp, parts[0].end.Sharp = false, false
			parts[0].extend(p)
			return nil
		}
	}
	// A sharp edge is where one sound stops or starts, however long frames run them together.
	slices.SortFunc(same, func(a, b *sound) int { return cmp.Compare(a.start.Time, b.start.Time) })
	runs := same[:min(len(same), 1)]
	for _, s := range same[len(runs):] {
		last := runs[len(runs)-1]
		if (last.end.Sharp || s.start.Sharp) && s.start.Time > last.end.Time-s.pieces[0].Frame*2 && s.start.Time > last.start.Time {
			runs = append(runs, s)
		} else {
			last.absorb(s)
		}
	}
	if len(runs) == 1 && !runs[0].isOverrunBy(p) {
		runs[0].extend(p)
		return nil
	}
	if slices.ContainsFunc(near, func(s *sound) bool { return len(s.pieces) > 0 && p.isPartOf(s) }) {
		return nil
	}
	if isExplained(p, probes, near) || p.isSideBand(peers) || p.isScrapOf(near) {
		return nil
	}
	s := soundOf(p)
	s.hidden = p.Echo && p.Decay > 0
	return s
}

// isOverrunBy reports whether a piece goes on beyond one of the sound's sharp edges.
func (s *sound) isOverrunBy(p *piece) bool {
	return s.start.Sharp && p.Start.Time < s.start.Time-p.Frame || s.end.Sharp && p.End.Time > s.end.Time+p.Frame
}

// isSeenBy reports whether a piece of longer frames has the sound's frequency and level, where both are.
func (s *sound) isSeenBy(p *piece) bool {
	const levels = 4.0 // in power, either way
	for _, own := range s.pieces {
		reach := 0.5/p.Frame + own.modulation/2
		from, to := max(own.Start.Time, p.Start.Time), min(own.End.Time, p.End.Time)
		if own.Frame >= p.Frame || from > to || own.low-reach > p.high || own.high+reach < p.low {
			continue
		}
		// A brief or faint piece knows its frequency less well.
		reach += math.Sqrt(own.Floor/own.Power) / own.Frame * min(1, own.Frame/min(p.Frame, own.Duration())) * 3
		const tries = 7
		alike := 0
		for i := range tries {
			t := from + (to-from)*(float64(i)+0.5)/tries
			t = min(max(t, p.Points[0].Time), p.Points[len(p.Points)-1].Time)
			freq, power := p.Over(t-p.Frame/8, t+p.Frame/8)
			ownFreq, ownPower := own.Over(t-p.Frame/3, t+p.Frame/3)
			if math.Abs(freq-ownFreq) < reach && power < levels*ownPower && ownPower < levels*power {
				alike++
			}
		}
		if 2*alike > tries {
			return true
		}
	}
	return false
}

func (p *piece) isConcurrent(other *piece) bool {
	return overlap(p.Start.Time, p.End.Time, other.Start.Time, other.End.Time) > p.Duration()/2
}

// isSideBand reports whether a piece and a like one stand on the two sides of a stronger one.
func (p *piece) isSideBand(peers []*piece) bool {
	const alike = 3.0 // in power
	for _, carrier := range peers {
		if math.Abs(carrier.Freq-p.Freq) > sideBands || carrier.Power < alike*p.Power || !p.isConcurrent(carrier) {
			continue
		}
		for _, twin := range peers {
			if math.Abs(twin.Freq+p.Freq-2*carrier.Freq) < 0.2/p.Frame && twin.Power < alike*p.Power && p.Power < alike*twin.Power && p.isConcurrent(twin) {
				return true
			}
		}
	}
	return false
}

// isSteady reports whether a piece holds its phase and its level for several frames' lengths.
func (p *piece) isSteady() bool {
	const frames, wander, ripple = 3, 0.05, 0.1
	return p.Duration() >= frames*p.Frame && p.Wander < wander && p.Ripple < ripple
}

// isScrapOf reports whether a piece is a passing bump in the skirts of a stronger sound that is not steady.
func (p *piece) isScrapOf(sounds []*sound) bool {
	const stronger, faint, skirts = 2.0, 10.0, 0.015
	if p.isSteady() {
		return false
	}
	for _, s := range sounds {
		for _, other := range s.pieces {
			if other.Frame > p.Frame || other.Wander == 0 && other.Ripple == 0 && other.Modulation() == 0 || !p.isConcurrent(other) {
				continue
			}
			freq, power := other.Over(p.Start.Time, p.End.Time)
			if p.Pure && power > faint*p.Power {
				continue // the other's unrest is the beat between the two
			}
			if math.Abs(freq-p.Freq) < min(max(sideBands, skirts*freq), freq/8)+2.5*other.modulation && power > stronger*p.Power {
				return true
			}
		}
	}
	return false
}

// isResolvedBy reports whether longer frames show the sound to be a few steady tones that beat.
func (s *sound) isResolvedBy(pieces []*piece) bool {
	const most, alone = 4, 0.9
	main, nearlyAll := s.main(), 0.85
	isHump := !s.end.Sharp && main.Duration() < 4*pieces[0].Frame // between two of the beat's nulls, which it lacks
	if isHump {
		nearlyAll = 0.55
	} else if main.Modulation() > 0 {
		return false
	}
	count, sum, strongest := 0, 0.0, 0.0
	for _, p := range pieces {
		if math.Abs(p.Freq-main.Freq) >= 1.5/main.Frame || !main.isConcurrent(p) || !p.isSteady() || count == most || p.isSideBand(pieces) {
			continue
		}
		_, power := p.Over(main.Start.Time, main.End.Time)
		count, sum, strongest = count+1, sum+power, max(strongest, power)
	}
	return count > 1 && sum > nearlyAll*main.Power && strongest < alone*sum && sum < main.Power/nearlyAll
}

// isBlendOf reports whether the sound is a passing moment of longer ones that its frames cannot part.
func (s *sound) isBlendOf(sounds []*sound) bool {
	const passing, longer, lobe, margin = 6, 4, 2, 1.4 // frames; times as long; bins; in amplitude
	p := s.pieces[len(s.pieces)-1]
	if p.Duration() > passing*p.Frame {
		return false
	}
	amp, count := 0.0, 0
	for _, other := range sounds {
		if other.start.Time > p.Start.Time+p.Frame || other.end.Time < p.End.Time-p.Frame || other.end.Time-other.start.Time < longer*p.Duration() {
			continue
		}
		if freq, power := other.main().Over(p.Start.Time, p.End.Time); freq > p.low-lobe/p.Frame && freq < p.high+lobe/p.Frame {
			amp, count = amp+math.Sqrt(power), count+1
		}
	}
	return count > 1 && margin*amp > math.Sqrt(p.Power)
}

// isSmearOf reports whether the sound is a scrap beside the edge of a far louder one, as a
// room or a lossy codec leaves.
func (s *sound) isSmearOf(sounds []*sound) bool {
	const passing, near, lobe, louder = 10, 0.05, 2, 25 // frames; seconds; bins; in power
	p := s.pieces[len(s.pieces)-1]
	return p.Duration() < passing*p.Frame && p.Duration() < near && slices.ContainsFunc(sounds, func(other *sound) bool {
		if overlap(p.Start.Time, p.End.Time, other.start.Time, other.end.Time) < -min(near, other.end.Time-other.start.Time) {
			return false
		}
		freq, power := other.main().Over(p.Start.Time, p.End.Time)
		return math.Abs(freq-p.Freq) < lobe/p.Frame && power > louder*p.Power
	})
}

package track

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/ridge"
)

// piece is a ridge with what it measures.
type piece struct {
	*ridge.Ridge
	ridge.Estimate
	loudest    float64 // its highest squared amplitude
	low, high  float64 // Hz
	modulation float64 // the RMS of its quick swings of frequency, in Hz. A sweep's range is none

	parts []ridge.Part // of humps that were joined
}

func newPiece(r *ridge.Ridge) *piece {
	p := &piece{Ridge: r, Estimate: r.Measure()}
	const widest = 0.06 // a semitone
	p.low, p.high, p.modulation = p.Freq, p.Freq, min(r.Modulation(), widest*p.Freq)
	for _, point := range r.Points {
		p.loudest, p.low, p.high = max(p.loudest, point.Power), min(p.low, point.Freq), max(p.high, point.Freq)
	}
	return p
}

// sound is one sound, as all the ridges that have seen it or a part of it.
type sound struct {
	pieces     []*piece // in order of their frames' length
	start, end ridge.Edge
	lasting    *ridge.Lasting // what the average made of it, if it was there
	hidden     bool           // it is no tone of its own, but still explains what longer frames see
}

func soundOf(p *piece) *sound {
	return &sound{pieces: []*piece{p}, start: p.Start, end: p.End}
}

// absorb makes another sound a part of this one.
func (s *sound) absorb(other *sound) {
	s.pieces = append(s.pieces, other.pieces...)
	slices.SortStableFunc(s.pieces, func(a, b *piece) int { return cmp.Compare(a.Frame, b.Frame) })
	if other.start.Time < s.start.Time {
		s.start = other.start
	}
	if other.end.Time > s.end.Time {
		s.end = other.end
	}
	s.hidden, other.pieces = s.hidden && other.hidden, nil
}

// extend adds a ridge of longer frames. It knows the edges less well, but sees further into the noise.
func (s *sound) extend(p *piece) {
	s.pieces = append(s.pieces, p)
	outer := func(own *ridge.Edge, other ridge.Edge, outward float64) {
		switch beyond := outward * (other.Time - own.Time); {
		case own.Sharp:
		case beyond > p.Frame/2 || beyond > 0 && !other.Sharp && p.Frame < p.Duration()/8:
			*own = other
		case beyond > -p.Frame/2:
			own.Sharp = other.Sharp
		}
	}
	outer(&s.start, p.Start, -1)
	outer(&s.end, p.End, +1)
}

// main is the piece that measures the sound best: the surest of those that have nearly all
// that any has of its energy.
func (s *sound) main() (best *piece) {
	const nearlyAll = 0.85
	most := 0.0
	for _, p := range s.pieces {
		most = max(most, p.Energy())
	}
	for _, p := range s.pieces {
		if p.Energy() >= nearlyAll*most && (best == nil || p.isSurerThan(best)) {
			best = p
		}
	}
	return best
}

// isSurerThan compares a piece with one of shorter frames. Long frames smooth over what a tone
// does, or are too few to see its glide, and are then surer than they should be.
func (p *piece) isSurerThan(shorter *piece) bool {
	const longEnough = 16 // frames' lengths
	isBlind := shorter.Glide != 0 && p.Glide == 0 && len(p.Points) < longEnough
	return p.FreqSD < shorter.FreqSD && !isBlind && (!shorter.Moves || p.Duration() > longEnough*p.Frame)
}

// course is the sound's frequency through all its pieces, each moment taken once.
func (s *sound) course(main *piece) (points []ridge.Point, energy float64) {
	others := slices.SortedStableFunc(slices.Values(s.pieces), func(a, b *piece) int { return cmp.Compare(b.Energy(), a.Energy()) })
	taken := []*piece{}
	for _, p := range append([]*piece{main}, others...) {
		frames := 0.0
		for _, point := range p.Points {
			frames += point.Frames
		}
		for _, point := range p.Points {
			covers := func(other *piece) bool { return point.Time >= other.Start.Time && point.Time <= other.End.Time }
			if !slices.ContainsFunc(taken, covers) {
				point.Frames *= p.Duration() / frames // now seconds
				points, energy = append(points, point), energy+point.Weight()
			}
		}
		taken = append(taken, p)
	}
	slices.SortFunc(points, func(a, b ridge.Point) int { return cmp.Compare(a.Time, b.Time) })
	return points, energy
}

// tones is the sound as one tone, or as those that beat in it.
func (s *sound) tones() []Tone {
	if s.hidden {
		return nil
	}
	whole := Tone{Start: s.start.Time, End: s.end.Time}
	if len(s.pieces) == 0 {
		return []Tone{whole.with(ridge.Estimate{Freq: s.lasting.Freq, FreqSD: s.lasting.FreqSD}, s.lasting.Power)}
	}
	main := s.main()
	if l := s.lasting; l != nil && main.Duration() < (l.End-l.Start)/2 {
		return []Tone{whole.with(ridge.Estimate{Freq: l.Freq, FreqSD: l.FreqSD}, l.Power)}
	}
	if parts := main.Parts(main.Estimate); parts != nil && !s.wouldHaveShown(parts) {
		var tones []Tone
		for _, part := range parts {
			tones = append(tones, whole.with(part.Estimate, part.Power))
		}
		return tones
	}
	points, energy := s.course(main)
	e, power := s.estimate(main, points, energy), main.Power
	if s.lasting == nil {
		power *= energy / (main.Power + main.Floor) / (whole.End - whole.Start)
	}
	tone := whole.with(e, power)
	tone.Vibrato = s.vibrato(main)
	if e.Glide != 0 {
		tone.From, tone.To = ends(points, e)
	}
	return []Tone{tone}
}

// wouldHaveShown reports whether one of two parts is faint, and so far off that the sound's longest frames
// would list it themselves. It may be a neighbour's leakage, which the hop has folded to another frequency.
func (s *sound) wouldHaveShown(parts []ridge.Part) bool {
	const wellApart, faint = 6, 100 // bins; times less power
	frame := s.pieces[len(s.pieces)-1].Frame
	return len(parts) == 2 && math.Abs(parts[0].Freq-parts[1].Freq)*frame > wellApart &&
		faint*min(parts[0].Power, parts[1].Power) < max(parts[0].Power, parts[1].Power)
}

// estimate is the main piece's, unless the others lead far away from it, as a sweep's do.
func (s *sound) estimate(main *piece, points []ridge.Point, energy float64) ridge.Estimate {
	const outside = 0.1      // of the energy
	const leastWander = 0.01 // cycles; less is what a neighbour leaks into a short frame
	e := main.Estimate
	for _, p := range s.pieces { // shorter frames follow quicker swings
		if p.Energy() > main.Energy()/2 && p.Wander > leastWander {
			e.Spread = max(e.Spread, p.Spread)
		}
	}
	var freqs, times ridge.Moments
	covariance := 0.0
	for _, p := range points {
		times.Add(p.Time, p.Weight())
		covariance += p.Weight() * (p.Time - times.Mean) * (p.Freq - freqs.Mean)
		freqs.Add(p.Freq, p.Weight())
	}
	shift := freqs.Mean - e.Freq
	if main.Energy() > (1-outside)*energy || math.Abs(shift) < 3*math.Sqrt(main.Floor/main.Power/float64(len(points)))/main.Frame {
		var own ridge.Moments
		for _, p := range main.Points {
			own.Add(p.Time, p.Weight())
		}
		missed := e.Glide * (times.Mean - own.Mean) // the others move the centre of a glide
		e.Freq, e.FreqSD = e.Freq+missed, math.Hypot(e.FreqSD, missed/4)
		return e
	}
	e.Freq, e.FreqSD, e.Spread = freqs.Mean, math.Hypot(e.FreqSD, shift/2), max(e.Spread, freqs.Deviation())
	if e.Glide != 0 {
		e.Glide = covariance / energy / (times.Deviation() * times.Deviation())
	}
	return e
}

// ends is the frequency at which a gliding tone is first and last heard well.
func ends(points []ridge.Point, e ridge.Estimate) (from, to float64) {
	const heard = 1.0 / 30 // of the most power
	var times ridge.Moments
	loudest := 0.0
	for _, p := range points {
		times.Add(p.Time, p.Weight())
		loudest = max(loudest, p.Power)
	}
	if e.Spread < 0.005*e.Freq { // the lobes' own frequencies are too rough
		reach := e.Glide * math.Sqrt(3) * times.Deviation()
		return e.Freq - reach, e.Freq + reach
	}
	points = slices.DeleteFunc(points, func(p ridge.Point) bool { return p.Power < heard*loudest })
	return points[0].Freq, points[len(points)-1].Freq
}

// leastVibrato is in cents.
const leastVibrato = 0.5

// vibrato is that of the shortest frames that saw most of the sound.
func (s *sound) vibrato(main *piece) Vibrato {
	// A glide's phase ripples as it crosses the lines, by less than this share of its rise in a frame.
	const crossing = 0.25
	for _, p := range s.pieces {
		if p.Energy() < main.Energy()/2 || p.Modulation() == 0 && p.Wander == 0 {
			continue
		}
		v := p.FindVibrato()
		if cents := 1200 / math.Ln2 * v.Depth / p.Freq; cents >= leastVibrato && v.Depth > crossing*math.Abs(p.Glide)*p.Frame {
			return Vibrato{v.Rate, cents}
		}
	}
	return Vibrato{}
}

// with is the tone, which has its times, as an estimate and a mean squared amplitude make it.
func (t Tone) with(e ridge.Estimate, power float64) Tone {
	const decibels = 20 / math.Ln10
	const arithmetic = 1e-15 // of the frequency
	t.Freq, t.FreqSD, t.Spread, t.Amp = e.Freq, max(e.FreqSD, arithmetic*e.Freq), e.Spread, math.Sqrt(power)
	t.Decay, t.DecaySD, t.Glide, t.energy = decibels*e.Decay, decibels*e.DecaySD, e.Glide, power*(t.End-t.Start)
	t.From, t.To = t.Freq, t.Freq
	return t
}

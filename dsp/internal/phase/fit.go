package phase

import (
	"math"

	"finetone/dsp/internal/moments"
)

// Estimate is a tone over its whole time.
type Estimate struct {
	Freq, FreqSD   float64 // Hz; the mean, weighted by power
	Spread         float64 // Hz; the RMS of the frequency about that, without the noise
	Decay, DecaySD float64 // nepers a second; Decay is 0 unless it is clear
	Glide          float64 // Hz a second; likewise

	// Wander is the RMS phase, in cycles, that neither a glide nor noise explains. Ripple is
	// the same for the level, in nepers, beside a fade.
	Wander, Ripple float64

	// Moves is true if the wander is the tone's own, and no neighbour's or echo's doing.
	Moves bool
}

const (
	// clearly is how many standard deviations a glide or a fade must be to be reported.
	clearly = 4.0

	// stretches is into how many parts of equal energy the points are gathered, to tell slow
	// changes from noise.
	stretches = 16

	// coherent is the most wander, in cycles, of a tone that keeps its own time, and only reaches
	// the microphone by a path that changes, which swings its level as much. The line through its
	// phases is then still its frequency.
	coherent = 0.08
)

// curve is a weighted least-squares fit of a polynomial in time, whose terms are orthogonal.
type curve struct {
	points  []Point
	weight  float64
	centre  float64    // of the energy, in seconds
	skew    float64    // the second term is x² - skew·x - norms[0]/weight
	norms   [2]float64 // the terms' weighted sums of squares
	mean    float64
	factors [2]float64
}

func (c *curve) terms(p Point) (first, second float64) {
	x := p.Time - c.centre
	return x, x*x - c.skew*x - c.norms[0]/c.weight
}

func fitCurve(points []Point, value func(Point) float64) curve {
	c := curve{points: points}
	for _, p := range points {
		c.weight, c.centre, c.mean = c.weight+p.Weight(), c.centre+p.Weight()*p.Time, c.mean+p.Weight()*value(p)
	}
	c.centre, c.mean = c.centre/c.weight, c.mean/c.weight
	for _, p := range points {
		x := p.Time - c.centre
		c.norms[0], c.skew, c.factors[0] = c.norms[0]+p.Weight()*x*x, c.skew+p.Weight()*x*x*x, c.factors[0]+p.Weight()*x*(value(p)-c.mean)
	}
	c.skew, c.factors[0] = c.skew/c.norms[0], c.factors[0]/c.norms[0]
	for _, p := range points {
		first, second := c.terms(p)
		c.norms[1] += p.Weight() * second * second
		c.factors[1] += p.Weight() * second * (value(p) - c.mean - c.factors[0]*first)
	}
	if len(points) > 2 {
		c.factors[1] /= c.norms[1]
	} else {
		c.factors[1] = 0
	}
	return c
}

// scatter gathers what the first so many terms leave into stretches, and returns its variance
// for a weight of 1, and its degrees of freedom.
func (c *curve) scatter(value func(Point) float64, terms int) (variance, freedom float64) {
	count := min(stretches, max(len(c.points)/2, 1))
	var sum, weight, passed, squares float64
	for i, p := range c.points {
		first, second := c.terms(p)
		left := value(p) - c.mean - c.factors[0]*first
		if terms > 1 {
			left -= c.factors[1] * second
		}
		sum, weight, passed = sum+p.Weight()*left, weight+p.Weight(), passed+p.Weight()
		if passed >= (freedom+1)*c.weight/float64(count) || i == len(c.points)-1 {
			squares, freedom, sum, weight = squares+sum*sum/weight, freedom+1, 0, 0
		}
	}
	freedom -= float64(terms + 1)
	if freedom < 1 {
		return 0, 0
	}
	return squares / freedom, freedom
}

// exceeds reports whether a scatter is more than chance allows noise of a variance.
func exceeds(variance, freedom, noise float64) bool {
	return freedom > 0 && variance > noise*(1+clearly*math.Sqrt(2/freedom)+clearly/freedom)
}

// fit measures the tone's points.
//
// A line through the phases, weighted by power, reaches the Cramér-Rao bound for a tone that is
// steady or fades. For one that wanders, the frequency is the mean of that from point to point.
func (h *History) fit() Estimate {
	points, origin, noise := h.Points, h.Points[0], h.Jitter*shared
	if h.isModulated() { // quick swings are in the Jitter too, but are no noise
		noise = min(noise, 4*h.Floor/(8*math.Pi*math.Pi)*shared)
	}
	rough := (points[len(points)-1].Turns - origin.Turns) / (points[len(points)-1].Time - origin.Time)
	turns := func(p Point) float64 { return p.Turns - origin.Turns - rough*(p.Time-origin.Time) }
	phase := fitCurve(points, turns)
	e := Estimate{Freq: rough + phase.factors[0], FreqSD: math.Sqrt(noise / phase.norms[0])}
	duration := math.Sqrt(phase.norms[0] / phase.weight) // RMS

	variance, freedom := phase.scatter(turns, 2)
	wanders := exceeds(variance, freedom, noise)
	if !wanders {
		variance = noise
	}
	if bend := phase.factors[1]; bend*bend*phase.norms[1] > clearly*clearly*variance {
		e.Freq, e.Glide = e.Freq-bend*phase.skew, 2*bend
		e.FreqSD, e.Spread = math.Sqrt(noise*(1/phase.norms[0]+phase.skew*phase.skew/phase.norms[1])), math.Abs(e.Glide)*duration
	}
	e.fitLevel(points, 4*math.Pi*math.Pi*h.Jitter*shared)
	if wanders {
		e.Wander = math.Sqrt((variance - noise) * freedom / phase.weight)
		mean, spread := h.meanFreq()
		// The mean rests on the phase at the tone's two ends, which may be anywhere in its swing.
		// Echoes that swing its level turn its phase as well, and part of that looks like a change of frequency.
		swing := math.Hypot(e.Wander, min(e.Ripple/(2*math.Pi), 2*e.Wander))
		e.FreqSD = math.Sqrt(e.FreqSD*e.FreqSD + swing*swing/(6*duration*duration) + (mean-e.Freq)*(mean-e.Freq)/4)
		const plainly, frames = 10, 12 // times the noise; frames' lengths
		inPhaseAlone := e.Ripple < math.Pi*e.Wander && h.Swing < 2*h.Sway && variance > plainly*noise && math.Sqrt(12)*duration > frames*h.Frame
		e.Moves = e.Wander > coherent || inPhaseAlone || h.isModulated()
		if e.Moves {
			e.Freq, e.Spread = mean, max(spread, h.Modulation())
		}
	}
	e.FreqSD = math.Sqrt(e.FreqSD*e.FreqSD + h.guessed/(6*duration*duration))
	return e
}

// fitLevel lays a line through the logarithms of the amplitudes.
func (e *Estimate) fitLevel(points []Point, noise float64) {
	nepers := func(p Point) float64 { return math.Log(p.Power) / 2 }
	level := fitCurve(points, nepers)
	if variance, freedom := level.scatter(nepers, 1); exceeds(variance, freedom, noise) {
		e.Ripple, noise = math.Sqrt((variance-noise)*freedom/level.weight), variance
	}
	e.DecaySD = math.Sqrt(noise / level.norms[0])
	if math.Abs(level.factors[0]) > clearly*e.DecaySD {
		e.Decay = -level.factors[0]
	}
}

// meanFreq is the mean of the frequency from point to point, weighted by power, and its
// spread from stretch to stretch.
func (h *History) meanFreq() (mean, spread float64) {
	var all, slow, part moments.Mean
	points := h.Points
	first, last := points[0], points[len(points)-1]
	all.Add(first.Freq, first.Power*(first.Time-h.Start))
	all.Add(last.Freq, last.Power*(h.End-last.Time))
	each := max(1, len(points)/(4*stretches))
	for i, p := range points[1:] {
		before := points[i]
		freq, weight := (p.Turns-before.Turns)/(p.Time-before.Time), math.Sqrt(p.Power*before.Power)*(p.Time-before.Time)
		all.Add(freq, weight)
		part.Add(freq, weight)
		if (i+1)%each == 0 {
			slow.Add(part.Mean, part.Weight)
			part = moments.Mean{}
		}
	}
	return all.Mean, slow.Deviation()
}

// Measure fits the tone's points, or takes what its samples gave if that is surer.
func (h *History) Measure() Estimate {
	if len(h.Points) == 0 {
		return h.Exact
	}
	// The lobes' own shapes give the frequency of a tone that is too brief for its phase to.
	var lobes moments.Mean
	for _, p := range h.Points {
		lobes.Add(p.Freq, p.Weight())
	}
	e := Estimate{Freq: lobes.Mean, FreqSD: math.Hypot(math.Sqrt(h.Floor/h.Power())/h.Frame, lobes.Deviation())}
	if len(h.Points) > overlap {
		e = h.fit()
	}
	if exact := h.Exact; !e.Moves && exact.FreqSD > 0 && exact.FreqSD < e.FreqSD {
		e.Freq, e.FreqSD, e.Decay, e.Glide = exact.Freq, exact.FreqSD, exact.Decay, exact.Glide
	}
	// A glide's mean is its frequency at the centre of the energy. Noise moves that centre, and so do
	// the tone's two ends, which the frames do not reach.
	moved := math.Sqrt(h.Floor/h.Power()*h.Frame*h.Duration()) / 2
	e.FreqSD = math.Hypot(e.FreqSD, e.Glide*math.Hypot(moved, h.Frame/overlap))
	return e
}

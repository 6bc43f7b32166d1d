package track

import (
	"math"

	"finetone/dsp"
)

// Count is a tone's frequency over all the time that it has held.
type Count struct {
	Freq    float64 // Hz
	FreqSD  float64 // Hz; one standard uncertainty, from noise and from the tone's wandering
	Seconds float64 // from the first sample counted to the last
}

const (
	// A tone has changed when a frame is further from the count than changeDoubts times
	// the frames' usual uncertainty, and changeFreq Hz more, which the mains may wander.
	changeDoubts, changeFreq = 6.0, 0.1

	// slipPhase is the most, in radians, that a frame's phase may be from where the last
	// one's leads. Beyond it, the number of cycles between them is in doubt.
	slipPhase = math.Pi / 2

	// A count must span leastGate frame lengths and leastCounted frames. Sooner it is
	// little better than a frame's reading.
	leastGate, leastCounted = 2.0, 6

	// gateParts is the most parts into which the time is cut, to see whether the phase keeps
	// to its line. At that number, they are joined in pairs.
	gateParts = 16

	// chanceScatter is how many times its expected power noise may scatter the parts about
	// the line. It does more about once in a hundred times.
	chanceScatter = 2.5
)

// Counter measures a tone as a frequency counter does whose gate stays open: by the slope
// of a line through its unwrapped phases. For a steady tone in white noise, the error falls
// as the time to the power 1.5, and is within 1.3 times the Cramér-Rao bound for that time.
type Counter struct {
	frame     float64 // seconds
	noiseTime float64 // seconds: the frame's length over the window's noise bandwidth
	gate
}

// gate is what a Counter knows of the tone since it last changed.
type gate struct {
	open       bool
	start      float64 // seconds; the centre of the first frame with the tone
	base       float64 // Hz; phases are kept less that of this frequency, for precision
	latest     float64 // Hz; the latest peak's
	time, turn float64 // of the latest frame: seconds from start, and unwrapped radians

	frames       int     // counted
	first        float64 // seconds from start of the first of them
	freqs        float64 // Hz, summed over them
	doubts       float64 // Hz, likewise
	noise        float64 // the power of a line's noise, likewise
	all          phaseLine
	parts        [gateParts]phaseLine
	partDuration float64 // seconds
}

// NewCounter returns a Counter for peaks that were measured with the settings.
func NewCounter(s dsp.Settings) *Counter {
	frame := 1 / s.BinWidth()
	return &Counter{frame: frame, noiseTime: frame / s.Window.NoiseBandwidth()}
}

// Reset starts the count again. Call it when the tone is missing, or samples are.
func (c *Counter) Reset() { c.gate = gate{} }

// Add takes the tone's peak in the frame centred at a time in seconds. Frames may overlap,
// and come at uneven steps. The count starts again if the tone has changed or time goes back.
func (c *Counter) Add(centre float64, p dsp.Peak) {
	time := centre - c.start
	switch {
	case c.open && time == c.time && p.Freq == c.latest: // the same frame again
	case c.open && time > c.time && time < c.frame: // the tone may have begun within the frame
		c.time = time
	case !c.open || time <= c.time || !c.count(time, p):
		c.gate = gate{open: true, start: centre, partDuration: c.frame / 2}
	}
	c.latest = p.Freq
}

// count takes a peak if it continues the tone, and reports whether it does.
func (c *Counter) count(time float64, p dsp.Peak) bool {
	freq, step := p.Freq-p.Bias, time-c.time
	if c.frames == 0 {
		c.base, c.first = freq, time
	}
	turn := p.Phase + math.Pi*p.Freq*c.frame - 2*math.Pi*math.Mod(c.base*time, 1)
	if c.frames > 0 {
		doubt := c.doubts / float64(c.frames)
		held, ok := c.Count()
		if !ok {
			held = Count{Freq: c.freqs / float64(c.frames), FreqSD: doubt}
		}
		expected := c.turn + 2*math.Pi*(held.Freq-c.base)*step
		slip := math.Remainder(turn-expected, 2*math.Pi)
		const sure = 3 // standard uncertainties
		if !(math.Abs(freq-held.Freq) < changeDoubts*doubt+changeFreq && max(math.Abs(slip), sure*2*math.Pi*held.FreqSD*step) < slipPhase) {
			return false
		}
		turn = expected + slip
	}
	c.time, c.turn = time, turn
	c.frames++
	c.freqs += freq
	c.doubts += math.Sqrt(max(0, p.FreqSD*p.FreqSD-p.Bias*p.Bias))
	c.noise += p.Amp * p.Amp * math.Pow(10, -p.SNR/10)

	// A frame is worth the time that it adds, so overlap is not counted twice.
	point := phaseLine{weight: p.Amp * p.Amp * min(step, c.noiseTime), time: time, turn: turn}
	c.all.join(point)
	for time-c.first >= gateParts*c.partDuration {
		var parts [gateParts]phaseLine
		for i, part := range c.parts {
			parts[i/2].join(part)
		}
		c.parts, c.partDuration = parts, 2*c.partDuration
	}
	c.parts[int((time-c.first)/c.partDuration)].join(point)
	return true
}

// Count is the reading so far, or false if the tone has not held long enough.
func (c *Counter) Count() (Count, bool) {
	span := c.time - c.first
	if c.frames < leastCounted || span < leastGate*c.frame {
		return Count{}, false
	}
	slope := c.all.products / c.all.squares
	density := c.noise / float64(c.frames) * c.noiseTime / 2 // a phase's variance times its weight

	// What noise does not explain of the parts' scatter is wandering. That need not average
	// out, so it counts as one error of phase over the whole time.
	scatter, freedom := 0.0, -2.0
	for _, part := range c.parts {
		if part.weight > 0 {
			gap := part.turn - c.all.turn - slope*(part.time-c.all.time)
			scatter += part.weight * gap * gap
			freedom++
		}
	}
	wander := max(0, scatter-chanceScatter*freedom*density)
	freq := c.base + slope/(2*math.Pi)
	const rounding = 1e-15 // of the arithmetic, as a share of the frequency
	sd := math.Sqrt((density+wander)/c.all.squares) / (2 * math.Pi)
	return Count{Freq: freq, FreqSD: max(sd, rounding*freq), Seconds: span + c.frame}, true
}

// phaseLine is the running sums of a weighted straight line through phases.
type phaseLine struct {
	weight            float64
	time, turn        float64 // the means, in seconds and radians
	squares, products float64 // of time with itself and with turn, about the means
}

func (l *phaseLine) join(other phaseLine) {
	if other.weight == 0 {
		return
	}
	share := other.weight / (l.weight + other.weight)
	time, turn := other.time-l.time, other.turn-l.turn
	l.squares += other.squares + l.weight*share*time*time
	l.products += other.products + l.weight*share*time*turn
	l.time += share * time
	l.turn += share * turn
	l.weight += other.weight
}

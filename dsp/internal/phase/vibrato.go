package phase

import (
	"math"
	"slices"
	"sync"

	"finetone/dsp/internal/fft"
	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/moments"
)

// Vibrato is a regular swing of frequency. The zero value is none.
type Vibrato struct {
	Rate  float64 // Hz
	Depth float64 // Hz to each side
}

const (
	// vibratoSpacing is the most seconds between points that still shows any vibrato.
	vibratoSpacing = 0.035

	// fastestVibrato is the rate, in Hz, above which side bands are heard as tones of their own.
	fastestVibrato = 20
)

// FindVibrato is the tone's vibrato, if its frequency swings regularly and by more than a beat would make it.
func (h *History) FindVibrato() Vibrato {
	v := h.Vibrato
	if v == (Vibrato{}) {
		v = vibratoOf(h.Points, h.Frame)
	}
	return v
}

// vibratoOf looks for a peak in the spectrum of the frequency from point to point. frame is
// the seconds over which each point's phase was smoothed.
func vibratoOf(points []Point, frame float64) Vibrato {
	const (
		leastCycles = 3.0
		leastShare  = 0.5 // of all the swings that are slower than the fastest
		overLevel   = 3.0 // times the like swing of the level, which noise and beats equal
	)
	if len(points) < 4*overlap {
		return Vibrato{}
	}
	duration := points[len(points)-1].Time - points[0].Time
	spacing := duration / float64(len(points)-1)
	freqs, levels := swings(points, spacing)
	bin := 1 / (spacing * float64(2*(len(freqs)-1)))
	lowest, top := int(math.Ceil(leastCycles/duration/bin)), min(int(fastestVibrato/bin), len(freqs)-2)
	if lowest >= top {
		return Vibrato{}
	}
	line := lowest + slices.Index(freqs[lowest:top], slices.Max(freqs[lowest:top]))
	reach := max(int(1.5/duration/bin), line/7) // a player's rate is not steady
	var band moments.Mean
	all, level := 0.0, 0.0
	for i := 1; i <= top; i++ {
		all += freqs[i]
		if i >= line-reach && i <= line+reach && freqs[i] > 0 {
			band.Add(float64(i)*bin, freqs[i])
			level += levels[i]
		}
	}
	if line == lowest || band.Weight < leastShare*all || band.Weight < overLevel*level || !standsOut(freqs, line, reach) {
		return Vibrato{}
	}
	smoothing := hann.Gain(min(band.Mean*frame, 0.9)) * sinc(band.Mean*spacing)
	if points[0].Frames > 1 {
		smoothing *= sinc(band.Mean * spacing)
	}
	inBand := 1 - 1/(math.Pi*math.Pi*float64(reach)*bin*duration) // the rest is in the skirts of the tone's ends
	return Vibrato{band.Mean, math.Sqrt(2*band.Weight/inBand) / smoothing}
}

// standsOut tells a peak from noise, whose share of the frequency's spectrum rises with the rate.
func standsOut(power []float64, line, reach int) bool {
	const over = 20.0
	var above moments.Mean
	for _, p := range power[min(line+reach+1, len(power)-1):min(line+4*reach+2, len(power))] {
		above.Add(p, 1)
	}
	return power[line] > over*above.Mean
}

func sinc(x float64) float64 { return math.Sin(math.Pi*x) / (math.Pi * x) }

const swingSize = 4 * maxPoints

// swingWork is what swings needs, and is kept since long recordings have thousands of tones.
type swingWork struct {
	fft     *fft.Real
	samples [swingSize]float64
	lines   [swingSize/2 + 1]complex128
}

var swingWorks = sync.Pool{New: func() any { return &swingWork{fft: fft.New(swingSize)} }}

// swings are the spectra of the frequency and of the level's rate of change, both in Hz, about
// their trends. Each sums to the variance, weighted by power.
func swings(points []Point, spacing float64) (freqs, levels []float64) {
	steps := make([]Point, len(points)-1)
	for i, p := range points[1:] {
		before := points[i]
		took := p.Time - before.Time
		steps[i] = Point{
			Time: p.Time - took/2, Freq: (p.Turns - before.Turns) / took, Power: math.Sqrt(p.Power * before.Power), Frames: 1,
			Turns: math.Log(p.Power/before.Power) / (4 * math.Pi * took),
		}
	}
	work := swingWorks.Get().(*swingWork)
	defer swingWorks.Put(work)
	samples, lines := work.samples[:], work.lines[:]
	spectrum := func(value func(Point) float64) []float64 {
		trend := fitCurve(steps, value)
		clear(samples)
		for _, p := range steps {
			left := value(p) - trend.mean - trend.factors[0]*(p.Time-trend.centre)
			samples[int((p.Time-steps[0].Time)/spacing+0.5)] = left * math.Sqrt(p.Power/trend.weight)
		}
		work.fft.Transform(lines, samples)
		power := make([]float64, len(lines))
		for i, z := range lines {
			power[i] = 2 * swingSize * norm(z)
		}
		return power
	}
	return spectrum(func(p Point) float64 { return p.Freq }), spectrum(func(p Point) float64 { return p.Turns })
}

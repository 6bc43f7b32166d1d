package ridge

import (
	"math"

	"finetone/dsp"
)

// This file measures a brief tone on its own samples. Frames cannot reach the bound on it,
// since the few that lie wholly within it miss its ends, where most of the knowledge is.

// Exact is what the fit estimator makes of a brief ridge. The zero value is nothing.
type Exact struct {
	Freq, FreqSD float64 // Hz, at the centre of the energy
	Decay        float64 // nepers a second
	Glide        float64 // Hz a second
}

// maxExact is the most samples that are fitted at once.
const maxExact = 1 << 15

// overhead is the work of a fit beside its transform, in samples.
const overhead = 4096

// wasted is what a crowded fit that brought nothing counts for. Those are slow, and the next is likely the same.
const wasted = 4 * maxExact

// exactFitter keeps the work within about that of the frames, however many brief tones there are.
type exactFitter struct {
	spent    int64 // samples
	from, to int64 // those of reading
	reading  dsp.Reading
}

// fitExactly sets the ridge's Exact, if it is a brief and simple tone whose start is known.
func (s *Scale) fitExactly(r *Ridge) {
	const (
		briefFrames = 50    // frame lengths, beyond which frames lose under a twentieth
		heardFor    = 4     // time constants
		mostWander  = 0.002 // cycles; with more, noise is not what limits the frames
		allowance   = 16 * maxExact
	)
	if !r.Start.Sharp && r.Start.Time != s.origin || r.Echo || s.exact.spent > s.stream.end()/128+allowance {
		return
	}
	e := r.Measure()
	start, end := r.Start.Time, r.End.Time
	if r.Start.Sharp {
		start += r.Frame / 32
	}
	if r.End.Sharp {
		end -= r.Frame / 32
	}
	if e.Decay > 0 {
		end = min(end, start+heardFor/e.Decay)
	}
	from, to := int64(math.Ceil((start-s.origin)*s.rate)), int64((end-s.origin)*s.rate)
	if e.Moves || e.Wander > mostWander || e.Ripple > 2*math.Pi*mostWander || end-start > briefFrames*r.Frame || to-from > maxExact || to-from < dsp.MinSize ||
		from < s.stream.First || to > s.stream.end() || s.stream.isBroken(from, to) {
		return
	}
	s.exact.read(s, from, to)
	length := float64(s.exact.to-s.exact.from) / s.rate
	for _, p := range s.exact.reading.Peaks {
		if math.Abs(p.Freq-e.Freq) < 0.5/length+3*e.FreqSD {
			decay := p.Decay * math.Ln10 / 20
			r.Exact = Exact{p.Freq + p.Glide*length*centreOfEnergy(decay*length), p.FreqSD, decay, p.Glide}
			break
		}
	}
	if len(s.exact.reading.Peaks) > 2 && !(r.Exact.FreqSD > 0 && r.Exact.FreqSD < e.FreqSD/2) {
		s.exact.spent += wasted
	}
}

// read measures the samples, unless it has just measured much the same ones, as for a key's other tone.
func (f *exactFitter) read(s *Scale, from, to int64) {
	if slack := int64(s.size / 16); f.from >= from-slack/2 && f.from <= from+slack && f.to <= to+slack/2 && f.to >= to-slack {
		return
	}
	f.from, f.to, f.spent = from, to, f.spent+to-from+overhead
	settings := dsp.DefaultSettings(s.rate)
	settings.Size, settings.Estimator, settings.Peaks, settings.Threshold = int(to-from), dsp.Fit, 4, math.Inf(-1)
	f.reading.Peaks = f.reading.Peaks[:0]
	if analyzer, err := dsp.NewAnalyzer(settings); err == nil {
		analyzer.Analyze(&f.reading, s.stream.Samples[from-s.stream.First:to-s.stream.First])
	}
}

// centreOfEnergy is where that lies, from -1/2 to 1/2, for a tone that fades by so many nepers.
func centreOfEnergy(fade float64) float64 {
	if math.Abs(fade) < 1e-4 {
		return 0
	}
	return (1/fade - 1/math.Tanh(fade)) / 2
}

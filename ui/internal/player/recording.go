package player

import (
	"errors"
	"io"
	"math"
	"slices"
	"sync"

	"finetone/audio"
)

// MaxRate is the highest rate that can be played. Above it there is all but nothing to hear.
const MaxRate = 1e6

// recording plays a source, at the output's rate.
type recording struct {
	source    audio.Source
	tape      *audio.Tape
	resampler resampler
	loops     bool
	leveller  *leveller // nil for sound, which has a full scale

	// These are in the source's samples.
	position, from, to float64
	step, fade         float64
	end                int64 // where the source has turned out to end
	padded             []float64
}

// keptLoop is the most samples of a loop that stay in memory, so that going round needs no seek.
const keptLoop = 1 << 21

func openRecording(c Cue, rate float64) (voice, error) {
	source, err := c.Open()
	if err != nil {
		return nil, err
	}
	own := source.Info().Rate
	tape, err := audio.NewTape(source, c.Channel)
	if err == nil && own > MaxRate {
		err = errors.New("its rate is far beyond hearing")
	}
	if err != nil {
		return nil, errors.Join(err, source.Close())
	}
	var level *leveller
	if source.Info().Signals != nil {
		level = &leveller{}
	}
	return &recording{
		leveller: level, source: source, tape: tape, resampler: newResampler(own / rate), loops: c.Loop, end: math.MaxInt64,
		position: math.Round(c.At * own), from: math.Round(c.From * own), to: c.To * own, step: own / rate, fade: blockSeconds / 2 * own,
	}, nil
}

func (r *recording) close() { _ = r.source.Close() } // it was only read

func (r *recording) fill(block []float64) error {
	for len(block) > 0 {
		if r.position >= r.to {
			if !r.loops {
				clear(block)
				return nil
			}
			r.position = r.from
		}
		n := int(min(float64(len(block)), math.Ceil((r.to-r.position)/r.step)))
		first := int64(r.position) - r.resampler.reach
		samples, err := r.load(first, int64(r.position+float64(n)*r.step)+r.resampler.reach+1)
		if err != nil {
			return err
		}
		for i := range block[:n] {
			gain := ramp((r.to - r.position) / r.fade)
			if r.loops {
				gain *= ramp((r.position - r.from) / r.fade)
			}
			block[i], r.position = gain*r.resampler.at(samples, r.position-float64(first)), r.position+r.step
		}
		block = block[n:]
	}
	return nil
}

// load is the samples between two positions, with zeros beyond the source's ends.
func (r *recording) load(first, last int64) ([]float64, error) {
	r.padded = slices.Grow(r.padded[:0], int(last-first))[:last-first]
	clear(r.padded)
	from := max(first, 0)
	if from >= r.end {
		return r.padded, nil
	}
	if from < r.tape.Start() || from > r.tape.End() {
		if err := r.tape.MoveTo(from); err != nil {
			return nil, err
		}
	}
	if !r.loops || r.to-r.from > keptLoop {
		r.tape.Forget(from)
	}
	ahead := last
	if r.leveller != nil && r.leveller.reach == 0 {
		ahead += levelledAhead
	}
	if err := r.tape.FillTo(min(ahead, r.end)); errors.Is(err, io.EOF) {
		r.end = r.tape.End()
	} else if err != nil {
		return nil, err
	}
	n := copy(r.padded[from-first:], r.tape.Frame(from, int(min(last, r.end)-from), 0).Samples)
	if r.leveller != nil {
		r.leveller.learn(r.tape.Frame(from, int(min(ahead, r.end)-from), 0).Samples)
		r.leveller.apply(r.padded[from-first:][:n])
	}
	return r.padded, nil
}

// resampler reads between samples, through a windowed sinc that also keeps out what would alias.
type resampler struct {
	reach  int64   // samples to each side; 0 if the rates are the same
	cutoff float64 // as a share of the source's half rate
}

// The kernel spans so many zero crossings to each side, in a table with so many steps for each.
const crossings, kernelSteps = 24, 512

// kernel is under a Blackman window, which keeps aliases 74 dB down.
var kernel = sync.OnceValue(func() []float64 {
	table := make([]float64, crossings*kernelSteps+2)
	table[0] = 1
	for i := 1; i < crossings*kernelSteps; i++ {
		x := math.Pi * float64(i) / kernelSteps
		table[i] = math.Sin(x) / x * (0.42 + 0.5*math.Cos(x/crossings) + 0.08*math.Cos(2*x/crossings))
	}
	return table
})

// newResampler is for taking so many of the source's samples for each of the output's.
func newResampler(step float64) resampler {
	if step == 1 {
		return resampler{}
	}
	cutoff := 0.89 * min(1, 1/step)
	return resampler{int64(crossings / cutoff), cutoff}
}

func (r resampler) at(samples []float64, position float64) (sum float64) {
	centre, table := int64(position), kernel()
	if r.reach == 0 {
		return samples[centre]
	}
	for k := centre - r.reach + 1; k <= centre+r.reach; k++ {
		place := math.Abs(float64(k)-position) * r.cutoff * kernelSteps
		i := int(place)
		sum += samples[k] * (table[i] + (place-float64(i))*(table[i+1]-table[i]))
	}
	return sum * r.cutoff
}

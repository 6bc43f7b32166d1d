package audio

import (
	"math"
	"math/rand/v2"
)

// Tone is a generated sine, with phase 0 at the first sample.
type Tone struct {
	Freq float64 // Hz
	Amp  float64 // full scale is 1

	// The frequency glides to Sway Hz either side of Freq and back every Period seconds,
	// unless either is 0.
	Sway, Period float64

	// The tone fades by Decay dB a second, and its frequency rises by Glide Hz a second. It
	// is silent once that has left the range that the rate carries.
	Decay, Glide float64

	// Every is the seconds after which it starts afresh, as if plucked again, or 0.
	Every float64
}

// sinceStart is the seconds since the tone last started.
func (t Tone) sinceStart(seconds float64) float64 {
	if t.Every > 0 {
		return math.Mod(seconds, t.Every)
	}
	return seconds
}

// FreqAt is the tone's true frequency at a time in seconds.
func (t Tone) FreqAt(seconds float64) float64 {
	return t.freqAfter(t.sinceStart(seconds))
}

// freqAfter is its frequency so many seconds after a start.
func (t Tone) freqAfter(seconds float64) float64 {
	freq := t.Freq + t.Glide*seconds
	if t.Sway*t.Period != 0 {
		freq += t.Sway * math.Sin(2*math.Pi*seconds/t.Period)
	}
	return freq
}

// turns is the tone's phase k samples after a start, in cycles, less a whole number of them.
func (t Tone) turns(k, rate float64) float64 {
	product := t.Freq * k
	turns := (math.Mod(product, rate) + math.FMA(t.Freq, k, -product)) / rate // exact however late
	turns += math.Mod(t.Glide*k*k/(2*rate*rate), 1)
	if t.Sway*t.Period != 0 {
		turns += t.Sway * t.Period / (2 * math.Pi) * (1 - math.Cos(2*math.Pi*k/rate/t.Period))
	}
	return turns
}

// Signal is tones in white noise.
type Signal struct {
	Tones []Tone
	Noise float64 // the noise's RMS value
}

// Demo is a slowly gliding tone that falls between lines, a plucked one, a few others, and noise.
func Demo() Signal {
	return Signal{
		Tones: []Tone{
			{Freq: 440.25, Amp: 0.5, Sway: 3, Period: 240},
			{Freq: 1174.66, Amp: 0.2, Decay: 12, Glide: -0.8, Every: 3},
			{Freq: 123.47, Amp: 0.016},
			{Freq: 3322.4, Amp: 0.004},
			{Freq: 9011.4, Amp: 0.0004},
		},
		Noise: 3e-4,
	}
}

// Generator is an endless, seekable source of a Signal. Its samples are the same on
// every run.
type Generator struct {
	name   string
	signal Signal
	rate   float64
	next   int64

	block   [generatorBlock]float64
	blockAt int64 // the position of block, or Unknown
}

// generatorBlock is how many samples are made at a time, from one seed and one exact
// phase. It is what lets a seek give the very samples that reading does.
const generatorBlock = 256

// NewGenerator returns a one-channel source of s at rate samples per second.
func NewGenerator(name string, s Signal, rate float64) *Generator {
	return &Generator{name: name, signal: s, rate: rate, blockAt: Unknown}
}

// Clone is another generator of the same samples, at their start.
func (g *Generator) Clone() *Generator { return NewGenerator(g.name, g.signal, g.rate) }

// Info implements [Source].
func (g *Generator) Info() Info {
	return Info{Name: g.name, Format: "signal", Rate: g.rate, Channels: 1, Samples: Unknown, Generated: true}
}

// Read implements [Source]. It always fills dst.
func (g *Generator) Read(dst []float64) (int, error) {
	for rest := dst; len(rest) > 0; {
		offset := g.next % generatorBlock
		if at := g.next - offset; at != g.blockAt {
			g.generate(at)
		}
		n := copy(rest, g.block[offset:])
		rest, g.next = rest[n:], g.next+int64(n)
	}
	return len(dst), nil
}

func (g *Generator) generate(at int64) {
	g.blockAt = at
	clear(g.block[:])
	if g.signal.Noise > 0 {
		const spread = 0x9e3779b97f4a7c15 // keeps the seeds of neighbouring blocks unalike
		rng := rand.New(rand.NewPCG(uint64(at)*spread, spread))
		for k := range g.block {
			g.block[k] = g.signal.Noise * rng.NormFloat64()
		}
	}
	for _, t := range g.signal.Tones {
		for rest, from := g.block[:], float64(at); len(rest) > 0; {
			k, n := from, len(rest)
			if every := max(t.Every*g.rate, 1); t.Every > 0 {
				k = math.Mod(from, every)
				n = min(n, int(math.Ceil(every-k)))
			}
			t.addTo(rest[:n], k, g.rate)
			rest, from = rest[n:], from+float64(n)
		}
	}
}

// addTo adds the tone to at most a block of samples, the first of which is k after its start.
func (t Tone) addTo(samples []float64, k, rate float64) {
	// A block is short enough for a sway to be straight within it.
	step := t.freqAfter((k+0.5)/rate) / rate
	bend := (t.freqAfter((k+generatorBlock/2+0.5)/rate)/rate - step) / (generatorBlock / 2)
	if t.Glide != 0 && (step <= 0 || step >= 0.5) {
		return
	}
	const loudest = 1e5 // at which a tone that swells stays
	nepers := t.Decay * math.Ln10 / 20 / rate
	amp := t.Amp * math.Exp(-nepers*k)
	if nepers < 0 && amp >= loudest {
		amp, nepers = loudest, 0
	}
	z, turn, glide := unit(t.turns(k, rate)), unit(step)*complex(math.Exp(-nepers), 0), unit(bend)
	for i := range samples {
		samples[i] += amp * imag(z)
		z, turn = z*turn, turn*glide
	}
}

// unit is e^(j2π·turns).
func unit(turns float64) complex128 {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return complex(cos, sin)
}

// SeekTo implements [Seeker].
func (g *Generator) SeekTo(sample int64) error {
	g.next = max(sample, 0)
	return nil
}

// Close implements [Source].
func (g *Generator) Close() error { return nil }

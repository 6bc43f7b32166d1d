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
}

// FreqAt is the tone's true frequency at a time in seconds.
func (t Tone) FreqAt(seconds float64) float64 {
	if t.Sway*t.Period == 0 {
		return t.Freq
	}
	return t.Freq + t.Sway*math.Sin(2*math.Pi*seconds/t.Period)
}

// turns is the tone's phase at a sample, in cycles, less a whole number of them.
func (t Tone) turns(sample int64, rate float64) float64 {
	k := float64(sample)
	product := t.Freq * k
	turns := (math.Mod(product, rate) + math.FMA(t.Freq, k, -product)) / rate // exact however late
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

// Demo is a slowly gliding tone that falls between lines, a few others, and noise.
func Demo() Signal {
	return Signal{
		Tones: []Tone{
			{Freq: 440.25, Amp: 0.5, Sway: 3, Period: 240},
			{Freq: 1174.66, Amp: 0.05},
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
		// A block is short enough for a glide to be straight within it.
		seconds := func(k float64) float64 { return (float64(at) + k) / g.rate }
		step := t.FreqAt(seconds(0.5)) / g.rate
		bend := (t.FreqAt(seconds(generatorBlock/2+0.5))/g.rate - step) / (generatorBlock / 2)
		z, turn, glide := unit(t.turns(at, g.rate)), unit(step), unit(bend)
		for k := range g.block {
			g.block[k] += t.Amp * imag(z)
			z, turn = z*turn, turn*glide
		}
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

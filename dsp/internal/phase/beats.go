package phase

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp/internal/fft"
	"finetone/dsp/internal/lsq"
)

// This file parts tones that beat within one lobe. Its points, shifted to 0 Hz, are a short
// complex signal, to which steady or fading tones are fitted one more at a time.

// Part is one of the tones that beat in a history.
type Part struct {
	Estimate
	Power float64 // its mean squared amplitude
}

// component is amp·e^(rate·t), for t in units of the tone's duration from its start.
type component struct{ amp, rate complex128 }

// baseband is a history's points as complex numbers.
type baseband struct {
	times   []float64
	weights []float64 // the roots of their frames
	values  []complex128

	problem lsq.Problem
	columns [][]complex128
	left    []complex128
}

// maxParts is the most tones that a history is parted into.
const maxParts = 3

// Parts are the tones that beat in the history, of which e is the estimate, or nil if it is one tone.
func (h *History) Parts(e Estimate) []Part {
	if len(h.Points) < 6*overlap || h.isModulated() {
		return nil
	}
	origin, duration := h.Points[0], h.Points[len(h.Points)-1].Time-h.Points[0].Time
	b, frames := baseband{}, 0.0
	for _, p := range h.Points {
		t := p.Time - origin.Time
		b.times, b.weights = append(b.times, t/duration), append(b.weights, math.Sqrt(p.Frames))
		b.values = append(b.values, cmplx.Rect(math.Sqrt(p.Weight()), 2*math.Pi*(p.Turns-origin.Turns-e.Freq*t)))
		frames += p.Frames
	}
	noise := min(8*math.Pi*math.Pi*h.Jitter, 4*h.Floor) * min(shared, h.Points[0].Frames) * float64(len(h.Points))
	b.left = slices.Clone(b.values)
	var parts []component
	for len(parts) < maxParts {
		parts = append(parts, b.strongestLeft())
		squares, ok := b.settle(parts)
		if !ok || len(parts) == 1 && squares < 2*noise {
			return nil
		}
		if apart := imag(parts[len(parts)-1].rate) / (2 * math.Pi * duration); math.Abs(apart)*h.Frame > 1.5 {
			return nil // it is outside the lobe
		}
		if len(parts) > 1 && b.isConvincing(parts, squares, noise) {
			return b.measure(parts, e.Freq, duration, frames, squares*shared/min(shared, h.Points[0].Frames))
		}
	}
	return nil
}

// strongestLeft is the tallest line in the spectrum of what the components leave.
func (b *baseband) strongestLeft() component {
	const size = 4 * maxPoints
	steps, grid, weight := float64(len(b.times)-1), make([]complex128, size), 0.0
	for i, t := range b.times {
		grid[int(t*steps+0.5)] += scale(b.left[i], b.weights[i])
		weight += b.weights[i] * b.weights[i]
	}
	lines := fft.NewComplex(size).Transform(grid)
	line := slices.Index(lines, slices.MaxFunc(lines, func(x, y complex128) int { return cmp.Compare(norm(x), norm(y)) }))
	return component{scale(lines[line], 1/weight), complex(0, 2*math.Pi*math.Remainder(float64(line), size)/size*steps)}
}

// settle takes Gauss-Newton steps, and returns the squares that the components leave.
func (b *baseband) settle(parts []component) (squares float64, ok bool) {
	const steps, longest = 8, 1.5 // the step of a rate, in radians or nepers over its time
	for len(b.columns) < 4*len(parts) {
		b.columns = append(b.columns, make([]complex128, len(b.times)))
	}
	for range steps {
		copy(b.left, b.values)
		for c, part := range parts {
			for i, t := range b.times {
				unit := scale(cmplx.Exp(scale(part.rate, t)), b.weights[i])
				b.left[i] -= part.amp * unit
				slope := scale(part.amp*unit, t)
				b.columns[4*c][i], b.columns[4*c+1][i], b.columns[4*c+2][i], b.columns[4*c+3][i] = unit, 1i*unit, slope, 1i*slope
			}
		}
		b.problem.SetColumns(b.columns, b.left)
		var change []float64
		if change, squares, ok = b.problem.Solve(); !ok {
			return 0, false
		}
		most := 0.0
		for c := range parts {
			most = max(most, math.Hypot(change[4*c+2], change[4*c+3]))
		}
		share := min(1, longest/most)
		for c := range parts {
			parts[c].amp += scale(complex(change[4*c], change[4*c+1]), share)
			parts[c].rate += scale(complex(change[4*c+2], change[4*c+3]), share)
		}
		if most < 1e-3 {
			break
		}
	}
	return squares, true
}

func (b *baseband) energy(part component) (sum float64) {
	for i, t := range b.times {
		sum += norm(part.amp) * math.Exp(2*real(part.rate)*t) * b.weights[i] * b.weights[i]
	}
	return sum
}

// isConvincing reports whether the components are tones of their own. Either they explain the
// points down to the noise, or they beat more than once and explain nearly all. The side bands of
// a tremolo or a vibrato, which stand on both sides of their tone, are not.
func (b *baseband) isConvincing(parts []component, squares, noise float64) bool {
	const (
		exactly, nearly = 1e-3, 0.05 // of the weakest one's energy
		once, more      = 0.8, 1.2   // beats while it is heard
		faintest        = 1e-4       // of the first one's; a fainter one may be its mirror
		overNoise       = 100.0      // times the noise of one point
	)
	weakest, beats := math.Inf(1), math.Inf(1)
	for i, part := range parts {
		weakest = min(weakest, b.energy(part))
		for _, other := range parts[:i] {
			heard := min(1, 1/max(math.Abs(real(part.rate)), math.Abs(real(other.rate))))
			beats = min(beats, math.Abs(imag(part.rate-other.rate))/(2*math.Pi)*heard)
		}
	}
	if len(parts) == 3 && math.Abs(imag(parts[1].rate+parts[2].rate-2*parts[0].rate)) < math.Pi {
		return false
	}
	explained := squares < 2*noise+exactly*weakest && beats > once || squares < noise+nearly*weakest && beats > more
	return explained && weakest > faintest*b.energy(parts[0]) && weakest > overNoise*shared*noise/float64(len(b.times))
}

func (b *baseband) measure(parts []component, freq, duration, frames, squares float64) []Part {
	variance := squares / float64(b.problem.Freedom())
	measured := make([]Part, len(parts))
	for c, part := range parts {
		e := Estimate{
			Freq:    freq + imag(part.rate)/(2*math.Pi*duration),
			FreqSD:  math.Sqrt(variance*b.problem.Variance(4*c+3)) / (2 * math.Pi * duration),
			DecaySD: math.Sqrt(variance*b.problem.Variance(4*c+2)) / duration,
		}
		if decay := -real(part.rate) / duration; math.Abs(decay) > clearly*e.DecaySD {
			e.Decay = decay
		}
		measured[c] = Part{e, b.energy(part) / frames}
	}
	return measured
}

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scale(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

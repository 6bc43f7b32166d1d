package ridge

import (
	"math"
	"math/cmplx"

	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/vector"
)

// frame is the Hann lines of some samples, and the noise among them.
type frame struct {
	hann.Frame

	valleys  []float64
	logs     []int64   // by block: the sum of its valleys' logarithms, as bits of a float
	smoothed []int64   // by block: its floor's logarithm over the latest frames
	floors   []float64 // by block: the mean power of a line of noise
}

const (
	// The floor comes from the valleys: the least of every valleyLines lines, which even a low
	// note's harmonics leave. In noise their geometric mean is valleyShare of the mean power.
	valleyLines, valleyShare = 8, 0.0755

	blockValleys = 4
	blockLines   = blockValleys * valleyLines

	// lowestLine is the first that may hold a peak. Under it a tone leans on its mirror.
	lowestLine = 3
)

// newFrame looks at the lines under top.
func newFrame(size, top int) *frame {
	top = min(top, size/2)
	blocks := max(1, top/blockLines)
	return &frame{
		Frame: hann.NewFrame(size, top), valleys: make([]float64, top/valleyLines),
		logs: make([]int64, blocks), smoothed: make([]int64, blocks), floors: make([]float64, blocks),
	}
}

func (f *frame) load(samples []float64) {
	f.Load(samples)
	f.Power[0] = f.Power[1]
	f.findFloors()
}

// A positive float's bits are its logarithm to within 0.3 dB, and are ordered as it is.
func logOf(power float64) int64 { return int64(math.Float64bits(power) >> 8) }
func powerOf(log int64) float64 { return math.Float64frombits(uint64(log) << 8) }

// findFloors takes the higher of the floors on a block's two sides, so that noise at the edge
// of a filter's band is no peak. Over time it follows a rise at once, and a fall slowly.
func (f *frame) findFloors() {
	const (
		side    = 2           // blocks
		deepest = 1e-24       // under the tallest line; less is rounding
		leeway  = 1 << 44 / 2 // half an octave: 1.5 dB
	)
	valleys := min(blockValleys, len(f.Power)/valleyLines)
	least := logOf(max(deepest*f.Largest, 1e-250))
	vector.Valleys(f.valleys, f.Power)
	for b := range f.logs {
		sum := int64(0)
		for _, valley := range f.valleys[b*valleys:][:valleys] {
			sum += max(logOf(valley), least)
		}
		f.logs[b] = sum / blockValleys
		if valleys < blockValleys {
			f.logs[b] = sum / int64(valleys)
		}
	}
	last := len(f.logs) - 1
	for b, own := range f.logs {
		below, above := f.logs[max(b-1, 0)]+f.logs[max(b-side, 0)], f.logs[min(b+1, last)]+f.logs[min(b+side, last)]
		now := (own + max(below, above)) / (side + 1)
		const longestFall = 6 * leeway
		f.smoothed[b] = min(f.smoothed[b]+(now-f.smoothed[b])/overlap, now+longestFall)
		if f.smoothed[b] < now-longestFall {
			f.smoothed[b] = now
		}
		f.floors[b] = powerOf(max(f.smoothed[b], now-leeway)) / valleyShare
	}
}

// floor is the mean power of the noise at a line.
func (f *frame) floor(line int) float64 { return f.floors[min(line/blockLines, len(f.floors)-1)] }

// rumble is how far noise that is not white may rise at a line, over the floor of the first
// blocks. Pink noise and a room's rumble rise towards 0 Hz.
func rumble(line int) float64 {
	const reach = 24.0
	rise := max(1, reach/float64(line))
	return rise * math.Sqrt(rise)
}

// holdsPeak reports whether a line has room for a lobe.
func (f *frame) holdsPeak(line int) bool { return line >= lowestLine && line < len(f.Power)-2 }

// peak is a tone in one frame.
type peak struct {
	frame int64   // its number
	bins  float64 // the frequency
	glide float64 // bins in a frame
	fade  float64 // nepers in a frame
	width float64 // how much wider the lobe is than one tone's; a click's is 1/3
	turns float64 // the phase at the frame's centre, in cycles
	slip  float64 // the cycles by which that is not what the frame before foretold
	power float64 // the squared amplitude
	raw   float64 // that of its line
	floor float64 // that of the noise
}

// peakAt reads the three Hann lines at a summit. With r₊ and r₋ its neighbours over minus the
// summit, a tone that fades has the complex offset δ = 2(r₊ - r₋)/(2 + r₊ + r₋), and leaves
// ε = (2 + r₊ + r₋)(4 - δ²)/12 - 1 at 0. A glide makes ε imaginary, and a wider lobe real.
func (f *frame) peakAt(line int) peak {
	const epsilonPerBin = -0.0398 // of a glide
	lobe := f.Lobe(line)
	relative := scale(cmplx.Conj(lobe.Peak), -1/f.Power[line])
	above, below := lobe.Above*relative, lobe.Below*relative
	sum := 2 + above + below
	offset := scale((above-below)*cmplx.Conj(sum), 2/norm(sum))
	epsilon := scale(sum*(4-offset*offset), 1.0/12) - 1
	gain := hann.RoughGain(min(math.Abs(real(offset)), 0.6))
	return peak{
		bins: float64(line) + real(offset), fade: 2 * math.Pi * imag(offset), glide: imag(epsilon) / epsilonPerBin, width: real(epsilon),
		turns: math.Atan2(imag(lobe.Peak), real(lobe.Peak))/(2*math.Pi) + float64(line&1)/2,
		power: 4 * f.Power[line] / (gain * gain), raw: 4 * f.Power[line], floor: 4 * f.floor(line),
	}
}

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func scale(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

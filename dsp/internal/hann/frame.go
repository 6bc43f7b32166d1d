package hann

import (
	"finetone/dsp/internal/fft"
	"finetone/dsp/internal/vector"
)

// Frame is the Hann lines of some samples, in which the tuner and the summary find their peaks.
type Frame struct {
	FFT     *fft.Real
	Lines   []complex128 // unwindowed
	Power   []float64    // of the Hann lines that are looked at, from line 1 on
	Largest float64      // of those powers
}

// NewFrame takes size samples, and looks at the lines under top.
func NewFrame(size, top int) Frame {
	return Frame{FFT: fft.New(size), Lines: make([]complex128, size/2+1), Power: make([]float64, min(top, size/2))}
}

// Load takes the samples' spectrum, without their DC.
func (f *Frame) Load(samples []float64) {
	f.FFT.Transform(f.Lines, samples)
	f.Lines[0] = complex(real(f.Lines[1]), 0) // takes out the Hann-weighted mean
	f.Largest = vector.Power(f.Power[1:], f.Lines, -0.5)
}

// IsSummit reports whether a line is taller than its neighbours.
func (f *Frame) IsSummit(line int) bool {
	return f.Power[line] > f.Power[line-1] && f.Power[line] >= f.Power[line+1]
}

// Lobe is the three Hann lines about one.
func (f *Frame) Lobe(line int) Lobe { return At([5]complex128(f.Lines[line-2:])) }

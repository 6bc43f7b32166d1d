package measure

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/units"
)

// LobeReach is how many lines on each side of a peak its close-up shows, at most.
const LobeReach = 9

// CloseUp is one peak of one frame, with its lines and its curve.
type CloseUp struct {
	Time   float64 // of the frame's centre, in seconds
	Peak   dsp.Peak
	Detail dsp.Detail
}

// isBeatenBy reports whether a peak is a better subject than the close-up has: taller over its misfit.
func (c *CloseUp) isBeatenBy(p dsp.Peak) bool {
	return p.Amp > 0 && (c.Peak.Amp == 0 || p.Amp/p.Misfit > c.Peak.Amp/c.Peak.Misfit)
}

// BestCloseUp finds the frame that measures its strongest peak best. Its Peak is the zero
// value if no frame has one.
func (in *Input) BestCloseUp(ctx context.Context, progress func(Totals)) (best CloseUp, read Totals, err error) {
	l := loop[CloseUp]{Input: in, hop: in.Hop()}
	l.work = func(analyzer *dsp.Analyzer, frames []audio.Frame, c *CloseUp) {
		*c = CloseUp{}
		var f Frame
		for _, frame := range frames {
			in.Analyze(&f, analyzer, frame)
			if peaks := f.Reading.Peaks; !f.Flags.Broken() && len(peaks) > 0 && c.isBeatenBy(peaks[0]) {
				*c = CloseUp{f.Time, peaks[0], analyzer.Inspect(&f.Reading, 0, LobeReach)}
			}
		}
	}
	l.consume = func(_ []audio.Frame, c *CloseUp, read Totals) error {
		if best.isBeatenBy(c.Peak) {
			best = *c
		}
		progress(read)
		return nil
	}
	read, err = l.run(ctx)
	return best, read, err
}

// Lobe is a peak's fitted curves, as levels in dBFS at positions in bins.
type Lobe struct {
	Bins, Sum []float64
	Parts     [][]float64 // each tone's own, if there are several
	Top       float64     // the highest that any of the curves reaches
}

// SampleLobe takes so many points of a detail's curves per bin.
func SampleLobe(d dsp.Detail, perBin int) Lobe {
	own := d.Curves[0]
	reach := LobeReach + 1 + int(math.Abs(own.Glide)/2)
	perBin = max(1, perBin*(LobeReach+1)/reach) // a wide lobe is drawn no wider
	count := 2 * reach * perBin
	l := Lobe{Bins: make([]float64, count), Top: math.Inf(-1)}

	// The points are counted from the tone, so that they meet its summit and its nulls.
	for i := range l.Bins {
		l.Bins[i] = own.Bins - float64(reach) + float64(i)/float64(perBin)
	}
	levels := func(values []complex128) []float64 {
		dbfs := make([]float64, count)
		for i, z := range values {
			dbfs[i] = 2 * units.Decibels(d.Gain*cmplx.Abs(z))
		}
		return dbfs
	}
	sum, values, lines := make([]complex128, count), make([]complex128, count), make([]complex128, 2*reach)
	for _, curve := range d.Curves {
		for first := range perBin {
			curve.Lines(lines, l.Bins[first])
			for k, z := range lines {
				values[first+k*perBin] = z
				sum[first+k*perBin] += z
			}
		}
		l.Parts = append(l.Parts, levels(values))
		l.Top = max(l.Top, slices.Max(l.Parts[len(l.Parts)-1]))
	}
	if len(l.Parts) == 1 {
		l.Sum, l.Parts = l.Parts[0], nil
	} else {
		l.Sum = levels(sum)
	}
	return l
}

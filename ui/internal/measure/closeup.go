package measure

import (
	"context"
	"math"
	"math/cmplx"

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
	l.work = func(w *worker, frames []audio.Frame, c *CloseUp) {
		*c = CloseUp{}
		var f Frame
		for _, frame := range frames {
			in.Analyze(&f, w.analyzer, frame)
			if peaks := f.Reading.Peaks; !f.Flags.Broken() && len(peaks) > 0 && c.isBeatenBy(peaks[0]) {
				*c = CloseUp{f.Time, peaks[0], w.analyzer.Inspect(&f.Reading, 0, LobeReach)}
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
	Top       float64     // the strongest tone's level
}

// SampleLobe takes so many points of a detail's curves per bin.
func SampleLobe(d dsp.Detail, perBin int) Lobe {
	level := func(z complex128) float64 { return 2 * units.Decibels(d.Gain*cmplx.Abs(z)) }
	l := Lobe{Top: math.Inf(-1)}
	for _, c := range d.Curves {
		l.Top = max(l.Top, 2*units.Decibels(c.Amp))
	}
	if len(d.Curves) > 1 {
		l.Parts = make([][]float64, len(d.Curves))
	}
	// The points are counted from the tone, so that they meet its summit and its nulls.
	for step := -(LobeReach + 1) * perBin; step <= (LobeReach+1)*perBin; step++ {
		bins := d.Curves[0].Bins + float64(step)/float64(perBin)
		var sum complex128
		for i, curve := range d.Curves {
			z := curve.Exact(bins)
			sum += z
			if l.Parts != nil {
				l.Parts[i] = append(l.Parts[i], level(z))
			}
		}
		l.Bins, l.Sum = append(l.Bins, bins), append(l.Sum, level(sum))
	}
	return l
}

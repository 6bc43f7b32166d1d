package compare

import (
	"context"
	"fmt"
	"math"

	"finetone/dsp"
)

// Case is what decides the estimators' errors on a steady tone.
type Case struct {
	Window    dsp.Window
	Size, Pad int
	SNR       float64 // dB: the tone's power over all the noise's
}

const (
	// UsualSNR is the dB to study when there is no tone to go by.
	UsualSNR = 40

	// SNRStep is the dB between the cases, so that a tone that wavers a little stays in one.
	SNRStep = 4

	// faintest is the dB over an unwindowed line's noise under which tones begin to be missed.
	faintest = 20

	// cleanest is the highest SNR that is studied, in dB: about that of 24-bit samples.
	cleanest = 140
)

// SNROf is a peak's power over that of white noise as dense as the noise near it, in dB. The
// peak's own SNR is over one windowed line, which holds 2·NoiseBandwidth/N of that noise.
func SNROf(p dsp.Peak, s dsp.Settings) float64 {
	return p.SNR + 10*math.Log10(2*s.Window.NoiseBandwidth()/float64(s.Size))
}

// CaseOf is the case under some settings that is nearest to an SNR in dB.
func CaseOf(s dsp.Settings, snr float64) Case {
	if math.IsNaN(snr) {
		snr = UsualSNR
	}
	lowest := math.Ceil((faintest - 10*math.Log10(float64(s.Size)/2)) / SNRStep)
	steps := int(min(max(math.Round(snr/SNRStep), lowest), cleanest/SNRStep))
	return Case{s.Window, s.Size, s.Pad, float64(steps * SNRStep)}
}

// Offset is how far a peak lies from the line below it towards the next, from 0 to 1.
func Offset(p dsp.Peak, s dsp.Settings) float64 {
	bins := p.Freq / s.BinWidth()
	return bins - math.Floor(bins)
}

// Study is a case's selectivity curve, and each estimator's error as a tone moves from one line to the next.
type Study struct {
	Case
	Selectivity Selectivity
	Offsets     []float64 // bins above a line: the middles of equal parts of the way to the next
	Errors      []Errors  // by dsp.Estimator
	Bound       float64   // bins; the Cramér-Rao bound
}

// Errors are one estimator's RMS errors in bins, or NaN where it found no tone.
type Errors struct {
	At      []float64 // each of the study's offsets
	Overall float64   // of a tone anywhere, as Plan.Run gives it
}

// The trials at each offset, for a first look and for errors that are good to a few percent overall.
const (
	SketchTrials = 3
	FullTrials   = 48
)

const (
	offsets = 24

	// longestFrame is the most samples that are tried. A longer frame is tried as this one with
	// less noise, since noise errs by the product of size and SNR. That overstates the mirror's part.
	longestFrame = 8192
)

// Study tries the estimators on so many tones at each offset. The result depends on nothing else.
func (c Case) Study(ctx context.Context, trials int) (*Study, error) {
	plan := Plan{Estimators: dsp.Estimators(), Size: min(c.Size, longestFrame), Pad: c.Pad, Trials: trials, Seed: 1}
	b, err := plan.newBench(c.Window, c.SNR+10*math.Log10(float64(c.Size)/float64(plan.Size)))
	if err != nil {
		return nil, err
	}
	s := &Study{Case: c, Selectivity: selectivityOf(c.Window), Errors: make([]Errors, len(plan.Estimators)), Bound: Bound(c.Size, c.SNR)}
	results, found := make([]Result, len(s.Errors)), make([]float64, len(s.Errors))
	for part := range offsets {
		err := b.try(ctx, results, func(trial int) float64 {
			line := plan.Size/12 + 1 + b.rng.IntN(plan.Size/3)
			return float64(line) + (float64(part)+(float64(trial)+0.5)/float64(trials))/offsets
		})
		if err != nil {
			return nil, err
		}
		s.Offsets = append(s.Offsets, (float64(part)+0.5)/offsets)
		for by, r := range results {
			s.Errors[by].At = append(s.Errors[by].At, r.RMS)
			if r.Found > 0 {
				s.Errors[by].Overall += float64(r.Found) * r.RMS * r.RMS
				found[by] += float64(r.Found)
			}
		}
	}
	for by := range s.Errors {
		s.Errors[by].Overall = math.Sqrt(s.Errors[by].Overall / found[by])
	}
	return s, nil
}

// Best is the estimator with the least error overall.
func (s *Study) Best() dsp.Estimator {
	best := dsp.Bin
	for _, by := range dsp.Estimators() {
		if s.Errors[by].Overall < s.Errors[best].Overall {
			best = by
		}
	}
	return best
}

// Excess is an estimator's overall error as a multiple of the bound, such as 1.9×.
func (s *Study) Excess(by dsp.Estimator) string {
	switch times := s.Errors[by].Overall / s.Bound; {
	case math.IsNaN(times):
		return "-"
	case times < 9.95:
		return fmt.Sprintf("%.1f×", times)
	case times < 1e4:
		return fmt.Sprintf("%.0f×", times)
	case times < 1e6:
		return fmt.Sprintf("%.0fk×", times/1e3)
	default:
		return fmt.Sprintf("%.0fM×", times/1e6)
	}
}

// CSV has a row for each offset, with every estimator's RMS error and the bound, all in bins.
func (s *Study) CSV() []byte {
	text := []byte("offset,snr_db")
	for _, by := range dsp.Estimators() {
		text = fmt.Appendf(text, ",%v", by)
	}
	text = append(text, ",crb\n"...)
	for i, offset := range s.Offsets {
		text = fmt.Appendf(text, "%.4f,%g", offset, s.SNR)
		for _, e := range s.Errors {
			if text = append(text, ','); !math.IsNaN(e.At[i]) {
				text = fmt.Appendf(text, "%.4g", e.At[i])
			}
		}
		text = fmt.Appendf(text, ",%.4g\n", s.Bound)
	}
	return text
}

// Package compare measures the estimators' errors on tones in white noise, beside the
// least error that is possible.
package compare

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"

	"golang.org/x/sync/errgroup"

	"finetone/dsp"
)

// Plan is what to try. Every estimator and window meets the very same frames.
type Plan struct {
	Estimators []dsp.Estimator
	Windows    []dsp.Window
	SNRs       []float64 // dB: the tone's power over all the noise's
	Size, Pad  int
	Trials     int
	Seed       uint64

	// The tones fade by so many dB in a frame, and glide by so many bins. Their frequency
	// and their SNR are those at its centre.
	Fade, Glide float64
}

// Bound is the least standard deviation, in bins, of any unbiased estimate of the plan's
// tones at an SNR. Unless they are steady it is that for five parameters, from the Fisher
// matrix. There the phase's three (phase, frequency, glide) stand apart from the level's two.
func (p Plan) Bound(snr float64) float64 {
	if p.Fade == 0 && p.Glide == 0 {
		return Bound(p.Size, snr)
	}
	var m [5]float64 // the moments of the tone's power over u, from -1/2 to 1/2
	for k := range p.Size {
		u := float64(k)/float64(p.Size) - 0.5
		for n, term := 0, math.Pow(10, (snr-p.Fade*u)/10); n < len(m); n, term = n+1, term*u {
			m[n] += term
		}
	}
	minor := m[0]*m[4] - m[2]*m[2]
	determinant := m[2]*minor - m[1]*(m[1]*m[4]-m[2]*m[3]) - m[3]*(m[0]*m[3]-m[1]*m[2])
	return math.Sqrt(minor/determinant) / (2 * math.Pi)
}

// Result is how one estimator did under one window at one SNR. Errors are in bins.
type Result struct {
	Estimator dsp.Estimator
	Window    dsp.Window
	SNR       float64

	Found     int // the trials in which the tone was detected, over which the rest is taken
	Bias, RMS float64
	Bound     float64 // the Cramér-Rao bound on RMS
	Coverage  float64 // the share with the truth within twice the stated uncertainty
}

// Bound is the least standard deviation, in bins, of any unbiased estimate of one steady
// tone's frequency from size samples at an SNR of η = A²/(2σ²):
//
//	var(λ) ≥ 12·N / ((2π)²·η·(N² - 1))
func Bound(size int, snr float64) float64 {
	n := float64(size)
	return math.Sqrt(12*n/(math.Pow(10, snr/10)*(n*n-1))) / (2 * math.Pi)
}

// Run returns the results by window, then SNR, then estimator. They depend on the plan
// alone. progress is told the share that is done, from any goroutine.
func (p Plan) Run(ctx context.Context, progress func(float64)) ([]Result, error) {
	cells := len(p.Windows) * len(p.SNRs)
	results := make([]Result, cells*len(p.Estimators))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), max(1, dsp.MaxSize/8/(p.Size*p.Pad)))) // large sizes get fewer, to bound memory
	for cell := range cells {
		group.Go(func() error {
			return p.measure(ctx, results[cell*len(p.Estimators):], p.Windows[cell/len(p.SNRs)], p.SNRs[cell%len(p.SNRs)])
		})
		progress(float64(cell) / float64(cells))
	}
	return results, group.Wait()
}

func (p Plan) measure(ctx context.Context, results []Result, window dsp.Window, snr float64) error {
	analyzers := make([]*dsp.Analyzer, len(p.Estimators))
	for i, by := range p.Estimators {
		s := dsp.DefaultSettings(float64(p.Size)) // so that a bin is 1 Hz
		s.Size, s.Pad, s.Window, s.Estimator, s.Peaks = p.Size, p.Pad, window, by, 1
		var err error
		if analyzers[i], err = dsp.NewAnalyzer(s); err != nil {
			return err
		}
		results[i] = Result{Estimator: by, Window: window, SNR: snr, Bound: p.Bound(snr)}
	}
	rng, frame := rand.New(rand.NewPCG(p.Seed, math.Float64bits(snr))), make([]float64, p.Size)
	var reading dsp.Reading
	for range p.Trials {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		truth := p.generate(frame, rng, snr)
		for i, a := range analyzers {
			a.Analyze(&reading, frame)
			if len(reading.Peaks) > 0 {
				results[i].add(reading.Peaks[0].Freq-truth, reading.Peaks[0].FreqSD)
			}
		}
	}
	for i := range analyzers {
		r := &results[i]
		n := float64(r.Found)
		r.Bias, r.RMS, r.Coverage = r.Bias/n, math.Sqrt(r.RMS/n), r.Coverage/n
	}
	return nil
}

// add keeps sums in the fields, which measure turns into means.
func (r *Result) add(miss, sd float64) {
	r.Found++
	r.Bias += miss
	r.RMS += miss * miss
	if math.Abs(miss) <= 2*sd {
		r.Coverage++
	}
}

// generate fills frame with a tone of any phase, with N/12 < λ < 5N/12, and returns λ.
func (p Plan) generate(frame []float64, rng *rand.Rand, snr float64) float64 {
	const amp = 0.5
	n := float64(len(frame))
	bins, phase, sigma := n/12+n/3*rng.Float64(), 2*math.Pi*rng.Float64(), amp/math.Sqrt2*math.Pow(10, -snr/20)
	for k := range frame {
		u := float64(k)/n - 0.5
		frame[k] = amp*math.Exp(-p.Fade*math.Ln10/20*u)*math.Sin(2*math.Pi*bins*float64(k)/n+math.Pi*p.Glide*u*u+phase) + sigma*rng.NormFloat64()
	}
	return bins
}

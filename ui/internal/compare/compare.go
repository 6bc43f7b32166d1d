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
	b, err := p.newBench(window, snr)
	if err != nil {
		return err
	}
	n := float64(p.Size) // the tones have N/12 < λ < 5N/12
	return b.try(ctx, results, func(int) float64 { return n/12 + n/3*b.rng.Float64() })
}

// bench is the plan's estimators under one window, and the noise of one SNR.
type bench struct {
	Plan
	window    dsp.Window
	snr       float64
	analyzers []*dsp.Analyzer
	rng       *rand.Rand
}

func (p Plan) newBench(window dsp.Window, snr float64) (*bench, error) {
	b := &bench{Plan: p, window: window, snr: snr, rng: rand.New(rand.NewPCG(p.Seed, math.Float64bits(snr)))}
	for _, by := range p.Estimators {
		s := dsp.DefaultSettings(float64(p.Size)) // so that a bin is 1 Hz
		s.Size, s.Pad, s.Window, s.Estimator, s.Peaks = p.Size, p.Pad, window, by, 1
		a, err := dsp.NewAnalyzer(s)
		if err != nil {
			return nil, err
		}
		b.analyzers = append(b.analyzers, a)
	}
	return b, nil
}

// try sets a result for each estimator, from tones at the bins that place gives each trial.
func (b *bench) try(ctx context.Context, results []Result, place func(trial int) float64) error {
	for i, by := range b.Estimators {
		results[i] = Result{Estimator: by, Window: b.window, SNR: b.snr, Bound: b.Bound(b.snr)}
	}
	frame := make([]float64, b.Size)
	var reading dsp.Reading
	for trial := range b.Trials {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		truth := place(trial)
		b.generate(frame, truth)
		for i, a := range b.analyzers {
			a.Analyze(&reading, frame)
			if len(reading.Peaks) > 0 {
				results[i].add(reading.Peaks[0].Freq-truth, reading.Peaks[0].FreqSD)
			}
		}
	}
	for i := range b.analyzers {
		r := &results[i]
		n := float64(r.Found)
		r.Bias, r.RMS, r.Coverage = r.Bias/n, math.Sqrt(r.RMS/n), r.Coverage/n
	}
	return nil
}

// add keeps sums in the fields, which try turns into means.
func (r *Result) add(miss, sd float64) {
	r.Found++
	r.Bias += miss
	r.RMS += miss * miss
	if math.Abs(miss) <= 2*sd {
		r.Coverage++
	}
}

// generate fills frame with a tone of any phase, at so many bins.
func (b *bench) generate(frame []float64, bins float64) {
	const amp = 0.5
	n := float64(len(frame))
	phase, sigma := 2*math.Pi*b.rng.Float64(), amp/math.Sqrt2*math.Pow(10, -b.snr/20)
	for k := range frame {
		u := float64(k)/n - 0.5
		frame[k] = amp*math.Exp(-b.Fade*math.Ln10/20*u)*math.Sin(2*math.Pi*bins*float64(k)/n+math.Pi*b.Glide*u*u+phase) + sigma*b.rng.NormFloat64()
	}
}

package dsp

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// moving is a tone that fades and glides, by nepers and bins in a frame. Its phase is at the centre.
type moving struct {
	sine
	fade, glide float64
}

const neper = 20 / math.Ln10 // dB

// at is the tone as a complex number, whose imaginary part is the sample.
func (m moving) at(u float64) complex128 {
	return cmplx.Rect(m.amp*math.Exp(-m.fade*u), m.phase+2*math.Pi*(m.bins*u+m.glide*u*u/2))
}

func (m moving) addTo(frame []float64) []float64 {
	for k := range frame {
		frame[k] += imag(m.at(float64(k)/float64(len(frame)) - 0.5))
	}
	return frame
}

// bounds are the variances that the Fisher matrix of the five parameters allows, for the
// frequency, the fade and the glide. A few hundred instants stand for all the samples.
func (m moving) bounds(size int, sigma float64) (bins, fade, glide float64) {
	const instants = 200
	slopes := mat.NewDense(2*instants, 5, nil)
	for k := range instants {
		u := (float64(k)+0.5)/instants - 0.5
		size := m.amp * math.Exp(-m.fade*u) * math.Sqrt(float64(size)/instants/2) / sigma
		slopes.SetRow(2*k, []float64{size, 0, 0, -u * size, 0})
		slopes.SetRow(2*k+1, []float64{0, size, 2 * math.Pi * u * size, 0, math.Pi * u * u * size})
	}
	var fisher mat.Dense
	fisher.Mul(slopes.T(), slopes)
	if err := fisher.Inverse(&fisher); err != nil {
		panic(err)
	}
	return fisher.At(2, 2), fisher.At(3, 3), fisher.At(4, 4)
}

// score gathers errors in units of their bounds.
type score struct {
	trials, covered, faded, glided float64
	bins, fade, glide, stated      float64 // sums of squares
}

func (s *score) add(p Peak, truth moving, size int, sigma float64) {
	bins, fade, glide := truth.bounds(size, sigma)
	miss := p.Freq - truth.bins
	s.trials, s.bins, s.stated = s.trials+1, s.bins+miss*miss/bins, s.stated+p.FreqSD*p.FreqSD/bins
	if math.Abs(miss) <= 2*p.FreqSD {
		s.covered++
	}
	if p.Decay != 0 {
		off := p.Decay/neper - truth.fade
		s.faded, s.fade = s.faded+1, s.fade+off*off/fade
	}
	if p.Glide != 0 {
		off := p.Glide - truth.glide
		s.glided, s.glide = s.glided+1, s.glide+off*off/glide
	}
}

// check holds fit's errors to so many times the bound, and any estimator to its stated uncertainty.
func (s *score) check(t *testing.T, what string, by Estimator, most float64) {
	t.Helper()
	bins, fade, glide := math.Sqrt(s.bins/s.trials), math.Sqrt(s.fade/max(s.faded, 1)), math.Sqrt(s.glide/max(s.glided, 1))
	covered, stated := s.covered/s.trials, math.Sqrt(s.stated/s.bins)
	t.Logf("%s, %v: %.2f, %.2f and %.2f times the bounds; %.1f %% covered; stated %.2f times the error; terms kept in %g and %g",
		what, by, bins, fade, glide, 100*covered, stated, s.faded, s.glided)
	if by == Fit && max(bins, fade, glide) > most || covered < 0.9 || stated > 2 {
		t.Errorf("%s, %v: out of bounds", what, by)
	}
}

func TestFadesAndGlidesAreMeasuredAtTheBound(t *testing.T) {
	skipIfShort(t)
	for _, size := range []int{2048, 8192} {
		for _, kind := range []struct {
			name               string
			least, fade, glide float64 // the least is a share of the others
		}{
			{"fades", 0, 30, 0}, {"the steepest fade", 1, 30, 0}, {"glides", 0, 0, 20}, {"both", 0, 30, 20},
			{"both at their most", 1, 30, 20}, {"both gently", 0, 1, 0.1},
		} {
			for _, snr := range []float64{20, 60} {
				t.Run(fmt.Sprintf("%d/%s/%g", size, kind.name, snr), func(t *testing.T) {
					t.Parallel()
					rng, sigma := seeded(uint64(size)+uint64(snr)), sigmaFor(0.5, snr)
					analyzers := map[Estimator]*Analyzer{Fit: analyzer(t, inBins(size, Fit, hannWindow)), Ratio: analyzer(t, inBins(size, Ratio, hannWindow))}
					scores := map[Estimator]*score{Fit: {}, Ratio: {}}
					for trial := range 250 {
						tone := moving{midband(rng, size), kind.fade / neper * between(rng, kind.least, 1), kind.glide * between(rng, kind.least, 1) * float64(1-2*(trial%2))}
						frame := addNoise(rng, tone.addTo(make([]float64, size)), sigma)
						for by, a := range analyzers {
							scores[by].add(onlyPeak(t, a, frame), tone, size, sigma)
						}
					}
					for by, s := range scores {
						s.check(t, kind.name, by, 1.25)
					}
					if s := scores[Fit]; kind.fade > 1 && s.faded < 0.95*s.trials || kind.glide > 1 && s.glided < 0.95*s.trials {
						t.Errorf("too few terms were kept")
					}
				})
			}
		}
	}
}

func TestTenHarmonicsThatFadeAtDifferentRates(t *testing.T) {
	skipIfShort(t)
	for _, c := range []struct {
		size int
		snr  float64
	}{{2048, 20}, {2048, 60}, {8192, 40}} {
		rng, sigma := seeded(41), sigmaFor(0.2, c.snr)
		for _, by := range []Estimator{Fit, Ratio} {
			s := inBins(c.size, by, hannWindow)
			s.Peaks = 10
			a, scores := analyzer(t, s), [10]score{}
			for range 150 {
				spacing, frame := between(rng, 12, 80), make([]float64, c.size)
				var tones [10]moving
				for h := range tones {
					n := float64(h + 1)
					tones[h] = moving{sine{n * spacing, 0.2 / n, between(rng, -3, 3)}, 3 * n / neper * between(rng, 0.5, 1), 0}
					tones[h].addTo(frame)
				}
				peaks := peaksOf(a, addNoise(rng, frame, sigma))
				if len(peaks) != len(tones) {
					t.Fatalf("%+v, %v: %d peaks of %+v", c, by, len(peaks), tones)
				}
				slices.SortFunc(peaks, func(x, y Peak) int { return cmp.Compare(x.Freq, y.Freq) })
				for h, p := range peaks {
					scores[h].add(p, tones[h], c.size, sigma)
				}
			}
			for h := range scores {
				scores[h].check(t, fmt.Sprintf("%+v, harmonic %d", c, h+1), by, 1.5)
			}
		}
	}
}

func TestSteadyTonesHaveNeitherTerm(t *testing.T) {
	rng := seeded(42)
	for _, by := range []Estimator{Fit, Ratio} {
		a, peaks, moved := analyzer(t, inBins(1024, by, hannWindow)), 0, 0
		for trial := range 300 {
			spacing, tones := between(rng, 4, []float64{8, 80}[trial%2]), []sine(nil)
			for n := 1.0; n <= 5; n++ {
				tones = append(tones, sine{n * spacing, 0.3 / n, between(rng, -3, 3)})
			}
			for _, p := range peaksOf(a, addNoise(rng, frameOf(1024, tones...), sigmaFor(0.3, between(rng, 10, 120)))) {
				peaks++
				if p.Decay != 0 || p.Glide != 0 {
					moved++
				}
			}
		}
		if moved > peaks/200 {
			t.Errorf("%v: %d of %d peaks fade or glide", by, moved, peaks)
		}
	}
}

func TestAMovingPeakIsInHertzAndDecibelsAtTheFramesCentre(t *testing.T) {
	const size, rate = 2048, 8000.0
	for _, freq := range []float64{14.3, 1000.7, 3980} { // the outer two lean on their mirrors
		frame := make([]float64, size)
		for k := range frame {
			s := (float64(k) - size/2) / rate
			frame[k] = 0.2 * math.Pow(10, -60*s/20) * math.Sin(2*math.Pi*(freq*(s+size/2/rate)-25*s*s/2)+1)
		}
		s := DefaultSettings(rate)
		s.Size, s.Estimator = size, Fit
		p := onlyPeak(t, analyzer(t, s), frame)
		within(t, "frequency", p.Freq, freq, 1e-6)
		within(t, "amplitude", p.Amp, 0.2, 1e-7)
		within(t, "phase", p.Phase, 1, 1e-6)
		within(t, "decay", p.Decay, 60, 1e-5)
		within(t, "glide", p.Glide, -25, 1e-5)
	}
}

func TestTheCurveOfAMovingToneIsADirectDFT(t *testing.T) {
	const size = 500
	for _, w := range allWindows[:7] {
		c := Curve{Size: size, Window: w, Bins: 20.3, Amp: 0.5, Phase: 0.7, Fade: 2, Glide: -9}
		frame := moving{sine{c.Bins, c.Amp, c.Phase + math.Pi*c.Bins}, c.Fade, c.Glide}.addTo(make([]float64, size))
		lines := make([]complex128, 30)
		c.Lines(lines, 3.25)
		for k, line := range lines {
			within(t, w.String()+"'s error", cmplx.Abs(line-directDFT(frame, w, 3.25+float64(k))), 0, 1e-8)
		}
	}
}

func TestAFastGlideIsOneToneUnderEveryWindow(t *testing.T) {
	const size = 4096
	rng := seeded(43)
	for _, w := range allWindows {
		for _, by := range Estimators() {
			a := analyzer(t, inBins(size, by, w))
			for _, glide := range []float64{12, -20, 45, -150, 500} {
				tone := moving{sine{between(rng, 500, 1500), 0.5, 0}, 0, glide}
				peaks := peaksOf(a, addNoise(rng, tone.addTo(make([]float64, size)), sigmaFor(0.5, between(rng, 20, 80))))
				if len(peaks) != 1 {
					t.Fatalf("%v, %v: %d peaks of %+v", by, w, len(peaks), tone)
				}
				p := peaks[0]
				within(t, fmt.Sprint(by, w, " frequency"), p.Freq, tone.bins, 4*p.FreqSD)
				within(t, fmt.Sprint(by, w, " glide"), p.Glide, glide, 0.1)
			}
		}
	}
}

// Shapes that are neither a fade nor a glide, as functions of the time in frames from -0.5
// to 0.5 that give an amplitude and the cycles gained.
var otherShapes = map[string]func(u, depth float64) (amp, cycles float64){
	"start": func(u, depth float64) (float64, float64) { return math.Floor(u + 1.5 - 0.9*depth), 0 },
	"stop":  func(u, depth float64) (float64, float64) { return math.Floor(1.5 - u - 0.9*depth), 0 },
	"pluck": func(u, depth float64) (float64, float64) { return math.Floor(u+1.5-0.8*depth) * math.Exp(-2*u), 0 },
	"burst": func(u, depth float64) (float64, float64) {
		return math.Floor(u+1.5-0.6*depth) * math.Floor(0.8-u+0.6*depth), 0
	},
	"swell":   func(u, depth float64) (float64, float64) { return 1 - 3*depth*u*u, 0 },
	"bending": func(u, depth float64) (float64, float64) { return 1, (1 + 4*depth) * u * u * u },
}

func TestTheUncertaintyCoversWhatTheCurveCannotFollow(t *testing.T) {
	const size, trials = 2048, 120
	for _, by := range []Estimator{Fit, Ratio} {
		for name, shape := range otherShapes {
			a, rng, covered, found := analyzer(t, inBins(size, by, hannWindow)), seeded(15), 0, 0
			for trial := range trials {
				tone, depth, frame := midband(rng, size), between(rng, 0.05, 1), make([]float64, size)
				for k := range frame {
					u := float64(k)/size - 0.5
					amp, cycles := shape(u, depth)
					frame[k] = 0.3 * amp * math.Sin(2*math.Pi*(tone.bins*u+cycles)+tone.phase)
				}
				peaks := peaksOf(a, addNoise(rng, frame, sigmaFor(0.3, []float64{30, 45, 60, 90}[trial%4])))
				for _, p := range peaks {
					found++
					if math.Abs(p.Freq-tone.bins) <= 2*p.FreqSD {
						covered++
					}
				}
			}
			t.Logf("%v, %s: %d of %d peaks covered", by, name, covered, found)
			if found < trials/2 || covered < found*9/10 {
				t.Errorf("%v, %s: too few", by, name)
			}
		}
	}
}

package dsp

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"
)

// The figures are checked at a rate where a bin is not 1 Hz, so that a mistaken unit shows.
const (
	figureSize = 1024
	figureRate = 48000
	figureBin  = float64(figureRate) / figureSize // Hz
)

func inHertz(by Estimator, w Window) Settings {
	s := inBins(figureSize, by, w)
	s.Rate = figureRate
	return s
}

// windowMeans is the mean of a window's weights and of their squares.
func windowMeans(w Window) (mean, meanSquare float64) {
	for k := range figureSize {
		x := weight(w, k, figureSize)
		mean += x / figureSize
		meanSquare += x * x / figureSize
	}
	return mean, meanSquare
}

// directAmplitude is the windowed line at i, scaled so that a sine there reads its amplitude.
func directAmplitude(frame []float64, w Window, i float64) float64 {
	mean, _ := windowMeans(w)
	return 2 * cmplx.Abs(directDFT(frame, w, i)) / mean
}

func inspectFirst(t *testing.T, s Settings, frame []float64, reach int) Detail {
	t.Helper()
	var r Reading
	a := analyzer(t, s)
	a.Analyze(&r, frame)
	if len(r.Peaks) == 0 {
		t.Fatalf("%+v: no peak", s)
	}
	return a.Inspect(&r, 0, reach)
}

func TestAPeakIsTheToneThatWasMade(t *testing.T) {
	tone := sine{200.3, 0.25, -2}
	for _, by := range []Estimator{Ratio, Fit} {
		p := onlyPeak(t, analyzer(t, inHertz(by, hannWindow)), frameOf(figureSize, tone))
		within(t, "frequency", p.Freq, tone.bins*figureBin, 1e-5)
		within(t, "amplitude", p.Amp, tone.amp, 1e-7)
		within(t, "level", p.DBFS(), -12.0412, 1e-4)
		within(t, "phase", p.Phase, tone.phase, 1e-6)
		within(t, "misfit", p.Misfit, 0, 1e-7)
	}
}

func TestBiasIsTheErrorWithoutNoise(t *testing.T) {
	for _, by := range Estimators() {
		for _, window := range allWindows {
			for _, bins := range []float64{200.3, 200.8} {
				p := onlyPeak(t, analyzer(t, inHertz(by, window)), frameOf(figureSize, sine{bins, 0.5, 1}))
				within(t, fmt.Sprintf("bias of %v, %v", by, window), p.Bias, p.Freq-bins*figureBin, 1e-5)
			}
		}
	}
}

// A windowed line holds A·mean(w)/2 of a tone, and σ²·mean(w²)/N of white noise's power.
func TestSNRIsTheHeightOverTheNoiseOfAWindowedLine(t *testing.T) {
	const amp, trials = 0.5, 60
	for i, window := range allWindows {
		by := Estimators()[i%len(Estimators())]
		a, rng := analyzer(t, inHertz(by, window)), seeded(30)
		mean, meanSquare := windowMeans(window)
		for _, sigma := range []float64{1e-2, 1e-5} {
			got := 0.0
			for range trials {
				frame := addNoise(rng, frameOf(figureSize, sine{between(rng, 100, 400), amp, 1}), sigma)
				got += onlyPeak(t, a, frame).SNR / trials
			}
			height, noise := amp*mean/2, sigma*sigma*meanSquare/figureSize
			within(t, fmt.Sprintf("SNR by %v, %v", by, window), got, 10*math.Log10(height*height/noise), 0.4)
		}
	}
}

func TestFreqSDIsTheScatterInHertz(t *testing.T) {
	for _, by := range []Estimator{Ratio, Fit} {
		a, rng := analyzer(t, inHertz(by, hannWindow)), seeded(31)
		var claimed, actual float64 // sums of squares
		for range 400 {
			tone := midband(rng, figureSize)
			p := onlyPeak(t, a, addNoise(rng, frameOf(figureSize, tone), 1e-3))
			miss := p.Freq - tone.bins*figureBin
			claimed += p.FreqSD * p.FreqSD
			actual += miss * miss
		}
		within(t, by.String()+"'s uncertainty over its scatter", math.Sqrt(claimed/actual), 1, 0.12)
	}
}

func TestMisfitIsWhatTheToneLeavesInFiveHannLines(t *testing.T) {
	const line = 200
	for _, depth := range []float64{0.01, 0.1} {
		frame := frameOf(figureSize, sine{line + 0.2, 0.5, 1})
		for k := range frame { // a swell that is even about the centre, and so no fade
			frame[k] *= 1 + depth*math.Cos(2*math.Pi*1.3*(float64(k)/figureSize-0.5))
		}
		p := onlyPeak(t, analyzer(t, inHertz(Ratio, hannWindow)), frame)
		rest := frameOf(figureSize, sine{p.Freq / figureBin, -p.Amp, p.Phase})
		for k := range rest {
			rest[k] += frame[k]
		}
		squares := 0.0
		for i := line - 2; i <= line+2; i++ {
			gap := directAmplitude(rest, hannWindow, float64(i))
			squares += gap * gap
		}
		want := math.Sqrt(squares/5) / p.Amp

		// It describes the tone, and so depends on neither estimator nor window.
		for _, s := range []Settings{inHertz(Ratio, hannWindow), inHertz(Bin, hannWindow), inHertz(Quadratic, Window{Shape: Gaussian})} {
			within(t, s.Estimator.String()+"'s misfit", onlyPeak(t, analyzer(t, s), frame).Misfit, want, 0.01*want)
		}
	}
}

func TestMeanSquareIncludesTheOffset(t *testing.T) {
	frame := frameOf(figureSize, sine{200, 0.5, 1})
	for k := range frame {
		frame[k] += 0.25
	}
	var r Reading
	analyzer(t, inHertz(Ratio, hannWindow)).Analyze(&r, frame)
	within(t, "mean square", r.MeanSquare, 0.5*0.5/2+0.25*0.25, 1e-12)
	within(t, "the level of a full-scale sine", DBFS(0.5), 0, 1e-12)
	within(t, "the level of a tenth of it", DBFS(0.005), -20, 1e-12)
}

// One analyzer goes through all the settings, so a table left over from the last would show.
func TestTheSpectrumIsADirectDFTAfterEveryChangeOfSettings(t *testing.T) {
	frame := frameOf(figureSize, sine{200.3, 0.5, 1}, sine{207, 0.1, 2})
	a := analyzer(t, DefaultSettings(figureRate))
	for _, pad := range []int{1, 4, 3, 1} {
		for _, window := range allWindows {
			s := inHertz(Ratio, window)
			s.Pad = pad
			if err := a.Configure(s); err != nil {
				t.Fatal(err)
			}
			a.Transform(frame)
			power := a.Spectrum(nil)
			if want := figureSize*pad/2 + 1; len(power) != want {
				t.Fatalf("%d lines at a padding of %d, want %d", len(power), pad, want)
			}
			for i := 198 * pad; i <= 208*pad; i += 2 {
				want := directAmplitude(frame, window, float64(i)/float64(pad))
				within(t, fmt.Sprintf("line %d, %v, padding %d", i, window, pad), math.Sqrt(power[i]), want, 1e-6)
			}
		}
	}
}

func TestADetailsLinesAndCurvesAreThoseOfTheTones(t *testing.T) {
	const reach = 14
	near := []sine{{200.3, 0.5, 1}, {211.6, 0.2, -2}}
	frame := frameOf(figureSize, near[0], near[1], sine{400.1, 0.3, 0})
	for _, window := range allWindows {
		d := inspectFirst(t, inHertz(Ratio, window), frame, reach)
		if d.First != 200-reach || len(d.Lines) != 2*reach+1 || len(d.Curves) != len(near) {
			t.Fatalf("%v: %d lines from %d, and %d curves", window, len(d.Lines), d.First, len(d.Curves))
		}
		for i, got := range d.Lines {
			within(t, window.String()+" line", got, directAmplitude(frame, window, float64(d.First+i)), 1e-6)
		}
		for i, tone := range near {
			c := d.Curves[i]
			within(t, "the curve's place", c.Bins, tone.bins, 1e-3)
			within(t, "the curve's phase", c.Phase, tone.phase, 3e-3)
			for _, at := range []float64{tone.bins, tone.bins + 1.2} {
				want := directAmplitude(frameOf(figureSize, tone), window, at)
				within(t, window.String()+" curve", d.Gain*cmplx.Abs(c.Exact(at)), want, 1e-3)
			}
		}
	}
}

func TestADetailsEstimatesAreEachEstimatorsOwn(t *testing.T) {
	tone := sine{200.3, 0.5, 1}
	frame := frameOf(figureSize, tone)
	level := func(i float64) float64 { return math.Log(directAmplitude(frame, hannWindow, i)) }
	vertex := 200 + (level(199)-level(201))/(2*(level(199)-2*level(200)+level(201)))
	for _, own := range Estimators() {
		d := inspectFirst(t, inHertz(own, hannWindow), frame, 6)
		for by, bins := range map[Estimator]float64{Bin: 200, Quadratic: vertex, Ratio: tone.bins, Fit: tone.bins} {
			within(t, fmt.Sprintf("%v beside %v", by, own), d.Estimates[by].Freq, bins*figureBin, 1e-5)
		}
	}
}

// The mirror of A·sin(θ) is its part -(A/2j)·e^(-jθ).
func TestADetailsMirrorIsTheShareOfTheNegativeFrequency(t *testing.T) {
	const line = 12
	tone := sine{line + 0.3, 0.5, 1}
	frame := frameOf(figureSize, tone)
	for _, window := range []Window{{A: Rect}, {A: Hamming}, hannWindow} {
		var mirror complex128
		for k := range figureSize {
			angle := 2*math.Pi*(tone.bins+line)*float64(k)/figureSize + tone.phase
			mirror += cmplx.Rect(tone.amp/2*weight(window, k, figureSize)/figureSize, -angle)
		}
		want := cmplx.Abs(mirror / directDFT(frame, window, line))
		within(t, window.String()+" mirror", inspectFirst(t, inHertz(Ratio, window), frame, 6).Mirror, want, 1e-3*want)
	}
}

func TestADetailsCurvatureIsPerBinAtAnyPadding(t *testing.T) {
	frame := frameOf(figureSize, sine{200.1, 0.5, 1})
	level := func(i float64) float64 { return 20 * math.Log10(directAmplitude(frame, hannWindow, i)) }
	for _, pad := range []int{1, 2, 4} {
		s := inHertz(Ratio, hannWindow)
		s.Pad = pad
		step := 1 / float64(pad)
		want := (level(200-step) - 2*level(200) + level(200+step)) / (2 * step * step)
		d := inspectFirst(t, s, frame, 6)
		within(t, "curvature", d.HalfCurvature, want, 1e-4)
		within(t, "pure curvature", d.PureHalfCurvature, want, 1e-4)
	}
}

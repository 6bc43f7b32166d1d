package cli

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

type movingFrame struct {
	Time  float64
	Peaks []struct {
		Freq, DBFS, Decay, Glide, Misfit float64
		FreqSD                           float64 `json:"freq_sd"`
		SNR                              float64 `json:"snr_db"`
	}
}

func movingFrames(t *testing.T, args ...string) []movingFrame {
	t.Helper()
	return decodeLines[movingFrame](t, run(append([]string{"analyze", "--track", "--format", "json"}, args...)...).stdout)
}

func TestAGeneratedToneFadesAndGlidesAsAsked(t *testing.T) {
	args := []string{"--signal", "1k@-6:fade=12dB/s:glide=-30:every=2,noise@-100", "--duration", "4", "--estimator", "fit"}
	checked := 0
	for _, f := range movingFrames(t, args...) {
		if since := math.Mod(f.Time, 2); since > 0.09 && since < 1.91 {
			within(t, "frequency", f.Peaks[0].Freq, 1000-30*since, 1e-3)
			within(t, "level", f.Peaks[0].DBFS, -6-12*since, 1e-3)
			within(t, "decay", f.Peaks[0].Decay, 12, 1e-2)
			within(t, "glide", f.Peaks[0].Glide, -30, 1e-2)
			checked++
		}
	}
	if checked < 80 {
		t.Errorf("only %d frames", checked)
	}
	for _, command := range [][]string{{"analyze", "--track"}, {}} {
		if text := run(append(command, args...)...).stdout; !regexp.MustCompile(`(?s)fading 12 dB/s.*falling 30 Hz/s`).MatchString(text) {
			t.Errorf("no words in\n%s", text)
		}
	}
	wantOneLine(t, []string{"analyze", "--signal", "1k:wobble=3"}, 2, "fade=DB")
}

func TestEveryFrameHasASweep(t *testing.T) {
	const growth = 3 * math.Ln10 / 10 // 20 Hz to 20 kHz in 10 s
	path := saveWAV(t, 48000, 16, 10, func(s float64) float64 { return 0.5 * math.Sin(2*math.Pi*20*math.Expm1(growth*s)/growth) })
	for _, by := range []string{"ratio", "fit"} {
		for _, f := range movingFrames(t, "--estimator", by, path) {
			if len(f.Peaks) != 1 {
				t.Fatalf("%s at %g s: %+v", by, f.Time, f.Peaks)
			}
			freq := 20 * math.Exp(growth*f.Time)
			within(t, by+"'s frequency", f.Peaks[0].Freq, freq, min(3*f.Peaks[0].FreqSD, max(3, 0.005*freq)))
			within(t, by+"'s glide", f.Peaks[0].Glide, growth*freq, 0.02*growth*freq)
		}
	}
}

func TestCompareTriesMovingTonesBesideTheirOwnBound(t *testing.T) {
	type row struct {
		CRB   float64
		Ratio float64 `json:"crb_ratio"`
	}
	bound := func(args ...string) row {
		common := strings.Fields("compare --estimator fit --window hann --snr 40 --trials 300 --format json")
		return decodeLines[row](t, run(append(common, args...)...).stdout)[0]
	}
	// About the frame's centre, a glide costs the frequency nothing.
	steady, gliding, both := bound(), bound("--glide", "10"), bound("--glide", "10", "--fade", "30")
	within(t, "a glide's bound", gliding.CRB/steady.CRB, 1, 0.001)
	within(t, "a glide's error", gliding.Ratio, 1, 0.15)
	within(t, "the error with both", both.Ratio, 1, 0.15)
	if both.CRB < 1.2*steady.CRB {
		t.Errorf("the bounds are %g and %g", steady.CRB, both.CRB)
	}
}

func TestTheCurveFitsRecordedGuitars(t *testing.T) {
	if testing.Short() {
		t.Skip("reads every string")
	}
	paths, _ := filepath.Glob(corpus(t, "phones/*.flac"))
	var misfits, doubts []float64
	for _, f := range movingFrames(t, paths...) {
		for _, p := range f.Peaks {
			if p.SNR > 35 {
				misfits, doubts = append(misfits, p.Misfit), append(doubts, p.FreqSD)
			}
		}
	}
	slices.Sort(misfits)
	slices.Sort(doubts)
	misfit, doubt := misfits[len(misfits)/2], doubts[len(doubts)/2]
	t.Logf("%d peaks: median misfit %.2f %%, uncertainty %.3f Hz", len(misfits), 100*misfit, doubt)
	if steadyMisfit, steadyDoubt := 0.0241, 0.180; misfit > steadyMisfit/2 || doubt > steadyDoubt/2 {
		t.Error("that is not half of what a steady curve leaves")
	}
}

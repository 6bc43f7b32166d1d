package cli

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

type distortionJSON struct {
	Distortion *struct {
		SINAD float64 `json:"sinad_db"`
		SFDR  float64 `json:"sfdr_db"`
		ENOB  float64
	}
}

func TestPublishedDistortionFigures(t *testing.T) {
	for name, want := range map[string][2]float64{"pysnr_sine.wav": {57.06, math.NaN()}, "pysnr_alias.wav": {22.54, 23.67}} {
		got := decodeLines[distortionJSON](t, run("analyze", "--distortion", "--format", "json", corpus(t, "tones/synthetic/"+name)).stdout)[0].Distortion
		t.Logf("%s: %+v", name, *got)
		within(t, name+" SINAD", got.SINAD, want[0], 0.2)
		if !math.IsNaN(want[1]) {
			within(t, name+" SFDR", got.SFDR, want[1], 0.2)
		}
	}
}

func TestDistortionInEveryOutput(t *testing.T) {
	// The tone starts late and stops early, which must not count as distortion.
	path := saveWAV(t, 48000, 16, 4, func(s float64) float64 {
		if s < 0.3 || s > 3.6 {
			return 0
		}
		return tone(997, 32767.0/32768)(s)
	})
	got := decodeLines[distortionJSON](t, run("analyze", "--distortion", "--format", "json", path).stdout)[0].Distortion
	within(t, "SINAD", got.SINAD, 98.1, 0.1)
	within(t, "ENOB", got.ENOB, 16, 0.02)
	if silent := decodeLines[distortionJSON](t, run("analyze", "--distortion", "--format", "json", "--signal", "noise").stdout); silent[0].Distortion != nil {
		t.Errorf("noise has a distortion: %+v", silent[0].Distortion)
	}
	for pattern, args := range map[string][]string{
		`SINAD 98\.\d dB`: {"analyze"}, `SINAD 9[78]\.\d dB.*ENOB 1[56]\.`: {"--start", "1"},
		`,end,sinad_db,distortion_snr_db,thd_db,sfdr_db,enob,amp,`: {"analyze", "--format", "csv"},
	} {
		if out := run(append(args, "--distortion", path)...).stdout; !regexp.MustCompile(pattern).MatchString(out) {
			t.Errorf("no %s in\n%s", pattern, out)
		}
	}
}

func TestTheOffsetFromAReference(t *testing.T) {
	signal := []string{"--signal", "3k@-6,1000.025@-20,noise@-120", "--reference", "1kHz"}
	type offsets struct {
		Tones []struct {
			Hz  float64 `json:"offset_hz"`
			PPM float64 `json:"offset_ppm"`
		}
	}
	got := decodeLines[offsets](t, run(append(signal, "analyze", "--format", "json")...).stdout)[0].Tones[1]
	within(t, "Hz", got.Hz, 0.025, 1e-5)
	within(t, "ppm", got.PPM, 25, 0.01)
	for _, command := range [][]string{nil, {"analyze"}, {"analyze", "--track", "--duration", "0.2"}} {
		if out := run(append(command, signal...)...).stdout; !regexp.MustCompile(`\+2(5\.0|4\.9)\d*`).MatchString(out) || !strings.Contains(out, "ppm") {
			t.Errorf("%v:\n%s", command, out)
		}
	}
}

func TestTheViewerDrawsBothTonesOfOneLobe(t *testing.T) {
	screen := run("--signal", "1000@-6,1008@-12,noise@-90", "--estimator", "fit").stdout
	if !regexp.MustCompile(`(?s)this other sum.*100(8\.000|7\.999)`).MatchString(screen) {
		t.Errorf("\n%s", screen)
	}
}

func TestFitInventsNothingInRealNotes(t *testing.T) {
	if testing.Short() {
		t.Skip("reads every note")
	}
	paths, _ := filepath.Glob(corpus(t, "notes/*.wav"))
	fit, ratio := analyze(t, append(paths, "--track", "--estimator", "fit")...), analyze(t, append(paths, "--track", "--peaks", "12")...)
	for i, frame := range fit {
		for _, p := range frame.Peaks {
			const bin = 44100.0 / 8192
			if !slices.ContainsFunc(ratio[i].Peaks, func(r peakJSON) bool { return math.Abs(p.Freq-r.Freq) <= max(bin/2, 2*r.FreqSD) }) {
				t.Errorf("%s at %.2f s: fit has %+v, and ratio %+v", filepath.Base(frame.Input), frame.Time, p, ratio[i].Peaks)
			}
		}
	}
}

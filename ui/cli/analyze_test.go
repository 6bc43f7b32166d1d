package cli

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestTrackGivesEveryWholeFrame(t *testing.T) {
	path := saveWAV(t, 48000, 64, 1, tone(440.25, 0.5))
	lines := analyze(t, "--track", "--start", "250ms", "--duration", "0,5", "--size", "4k", path)
	if want := (24000-4096)/1024 + 1; len(lines) != want {
		t.Fatalf("%d frames, want %d", len(lines), want)
	}
	for i, line := range lines {
		sample := 12000 + 1024*i
		if line.Sample != int64(sample) || len(line.Peaks) != 1 || line.Flags == nil || line.Input != path {
			t.Fatalf("frame %d: %+v", i, line)
		}
		p := line.Peaks[0]
		within(t, "time", line.Time, float64(sample+2048)/48000, 1e-12)
		within(t, "rms_dbfs", *line.RMS, -6.02, 0.02)
		within(t, "freq", p.Freq, 440.25, min(1e-4, 2*p.FreqSD))
		within(t, "amp", p.Amp, 0.5, 1e-6)
		within(t, "phase error", math.Remainder(p.Phase-2*math.Pi*440.25*float64(sample)/48000, 2*math.Pi), 0, 1e-5)
	}
}

func TestSummaryDescribesTheInput(t *testing.T) {
	line := analyze(t, "--window", "Hanning", "--estimator", "Quadratic", "--pad", "4", saveWAV(t, 48000, 64, 2, tone(0, 0), tone(440.25, 0.5)))[0]
	got := fmt.Sprintln(line.Format, line.Rate, line.Channels, string(line.Channel), line.Samples,
		line.Settings.Size, line.Settings.Hop, line.Settings.Window, *line.Settings.A, line.Settings.Pad, line.Settings.Estimator, len(line.Tones))
	if want := "wav 48000 2 2 96000 8192 2048 hann 1 4 quadratic 1\n"; got != want {
		t.Fatalf("got %swant %s", got, want)
	}
	within(t, "rms_dbfs", *line.RMS, -6.0206, 1e-3)
	within(t, "freq", line.Tones[0].Freq, 440.25, 2*line.Tones[0].FreqSD)
	within(t, "start", line.Tones[0].Start, 0, 0)
	within(t, "end", line.Tones[0].End, 2, 0)
}

func TestCSVHasItsColumnsAndARowForNoTone(t *testing.T) {
	for want, args := range map[string][]string{
		"input,sample,time,rms_dbfs,flags,rank,freq,freq_sd,amp,dbfs,phase,snr_db,misfit,decay,glide":                                                                                               {"--track", "--duration", "0.18"},
		"input,rate,channel,rms_dbfs,rank,freq,freq_sd,spread,dbfs,start,end,amp,decay,decay_sd,glide,vibrato_rate,vibrato_cents,harmonic,harmonic_of,unit,centre,sound,noise_dbfs,noise_cutoff,a4": {},
	} {
		for signal, ranks := range map[string]string{"1k@-6,3k@-20,noise@-80": "1 2", "noise": ""} {
			rows, err := csv.NewReader(strings.NewReader(run(append([]string{"analyze", "--format", "csv", "--signal", signal}, args...)...).stdout)).ReadAll()
			if err != nil || strings.Join(rows[0], ",") != want {
				t.Fatalf("%v: %v", err, rows)
			}
			var got []string
			for _, row := range rows[1:] {
				got = append(got, row[slices.Index(strings.Split(want, ","), "rank")])
			}
			if len(got) == 0 || strings.Join(got, " ") != ranks {
				t.Errorf("%s: ranks %q, want %q", signal, got, ranks)
			}
		}
	}
}

func TestTablesPrintOnlyTheDigitsThatAreKnown(t *testing.T) {
	for estimator, want := range map[string]string{"ratio": `440\.2[45]\d{3} +0\.0000\d `, "bin": `439\.5 +0\.8 `} {
		out := run("analyze", "--track", "--duration", "0.18", "--signal", "440.25@-6,noise@-70", "--estimator", estimator).stdout
		if !regexp.MustCompile(want).MatchString(out) {
			t.Errorf("%s: no %s in\n%s", estimator, want, out)
		}
	}
}

func TestOneToneReadsTheSameAtEveryRate(t *testing.T) {
	for _, rate := range []int{400, 8000, 44100, 96000, 384000} {
		got := onlyTone(t, saveWAV(t, rate, 24, 1.5, tone(123.456, 0.25)))
		within(t, fmt.Sprint("freq at ", rate), got.Freq, 123.456, 1e-4)
		within(t, fmt.Sprint("dbfs at ", rate), got.DBFS, -12.0412, 1e-3)
	}
}

func TestStereoReadsTheSameHoweverItIsPanned(t *testing.T) {
	for name, channels := range map[string][]wave{
		"L = R": {tone(997, 0.5), tone(997, 0.5)}, "L = -R": {tone(997, 0.5), tone(997, -0.5)}, "right only": {tone(0, 0), tone(997, 0.5)},
	} {
		got := onlyTone(t, saveWAV(t, 48000, 24, 0.5, channels...))
		within(t, name+" freq", got.Freq, 997, 1e-5)
		within(t, name+" dbfs", got.DBFS, -6.0206, 1e-3)
	}
}

func TestMinus120DecibelsIn24BitsIsMeasuredAndShown(t *testing.T) {
	path := saveWAV(t, 48000, 24, 1, tone(1000.3, 1e-6))
	got := onlyTone(t, path)
	within(t, "freq", got.Freq, 1000.3, 0.01)
	within(t, "dbfs", got.DBFS, -120, 0.2)
	if screen := run(path).stdout; !regexp.MustCompile(`(?s)1000\.3\d* Hz.*-120┤[^\n]*[⠁-⣿]`).MatchString(screen) {
		t.Errorf("the tone is not on the plot:\n%s", screen)
	}
}

func TestSilenceHasNoToneAndNoFalseNumber(t *testing.T) {
	path := saveWAV(t, 8000, 16, 1, tone(0, 0))
	for _, line := range append(analyze(t, path), analyze(t, "--track", path)...) {
		if line.RMS != nil || len(line.Tones)+len(line.Peaks) > 0 {
			t.Errorf("%+v", line)
		}
	}
	for _, args := range [][]string{{path}, {"analyze", path}, {"analyze", "--track", path}, {"analyze", "--format", "csv", path}} {
		if r := run(args...); r.code != 0 || strings.Contains(r.stdout, "NaN") || strings.Contains(r.stdout, "Inf") {
			t.Errorf("%v: %+v", args, r)
		}
	}
}

func TestTheDefaultSizeShrinksToAShortFile(t *testing.T) {
	path := saveWAV(t, 48000, 64, 0.03, tone(2000, 0.5))
	within(t, "freq", onlyTone(t, path).Freq, 2000, 0.01)
	r := run("analyze", "--format", "json", "--size", "4096", path)
	if lines := decodeLines[lineJSON](t, r.stdout); r.code != 0 || len(lines) != 1 || lines[0].Samples != 1440 || !strings.Contains(r.stderr, "too few") {
		t.Errorf("%+v", r)
	}
}

func TestOutputIsTheSameOnOneCore(t *testing.T) {
	args := []string{"analyze", "--track", "--format", "csv", "--demo", "--duration", "8", "--size", "1024"}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := run(args...)
	runtime.GOMAXPROCS(4)
	if four := run(args...); one != four || len(one.stdout) < 1e5 {
		t.Errorf("%d bytes on one core, %d on four", len(one.stdout), len(four.stdout))
	}
}

func TestMainsAgreesWithItsZeroCrossings(t *testing.T) {
	path := corpus(t, "tones/mains/001_ref.wav")
	table, err := os.ReadFile(corpus(t, "tones/mains/001_ref.zerocross.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	frames, worst := analyze(t, "--track", "--size", "400", "--peaks", "1", path), 0.0
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Fields(row)
		start, _ := strconv.ParseFloat(cells[0], 64)
		want, _ := strconv.ParseFloat(cells[2], 64)
		sum, count := 0.0, 0.0
		for _, f := range frames {
			if f.Time >= start && f.Time < start+10 {
				sum, count = sum+f.Peaks[0].Freq, count+1
			}
		}
		summary := analyze(t, "--size", "400", "--start", cells[0], "--duration", "10", path)[0].Tones[0].Freq
		within(t, "the frames' mean from "+cells[0], sum/count, want, 1e-3)
		within(t, "the summary from "+cells[0], summary, want, 1e-3)
		worst = max(worst, math.Abs(sum/count-want), math.Abs(summary-want))
	}
	t.Logf("worst gap: %.2f mHz", 1000*worst)
}

func TestATableOfFramesSaysWhenItsTonesAreAPoorAccount(t *testing.T) {
	for want, sound := range map[string]wave{
		"try --size 256": func(s float64) float64 {
			return tone(500+200*math.Mod(math.Floor(5*s), 7), 0.5)(s) * math.Floor(min(1, 0.13/math.Mod(s, 0.2)))
		},
		"quick changes": func(s float64) float64 { return tone(100, 0.1)(s) + tone(500+300*s, 0.5)(s) },
		"":              tone(440, 0.5),
	} {
		path := saveWAV(t, 8000, 16, 4, sound)
		table := run("analyze", "--estimator", "quadratic", path).stdout
		if !strings.Contains(table, want) || regexp.MustCompile("the(se)? tones").MatchString(table) != (want != "") {
			t.Errorf("want %q in\n%s", want, table)
		}
		if table := run("analyze", path).stdout; strings.Contains(table, "tones hold") {
			t.Errorf("measured whole, the tones should be all of it:\n%s", table)
		}
	}
}

func TestAChannelThatStartsLateIsNamed(t *testing.T) {
	path := saveWAV(t, 8000, 24, 6, hiss(1e-3), hiss(5e-4), during(3, 6, tone(1000, 0.1)))
	for _, args := range [][]string{{"analyze"}, {"analyze", "--track"}, {"plot", "-o", filepath.Join(t.TempDir(), "a.svg")}} {
		if r := run(append(args, path)...); strings.Count(r.stderr, "--channel 3") != 1 {
			t.Errorf("%v: %q", args, r.stderr)
		}
	}
	for _, args := range [][]string{{"--channel", "1", path}, {saveWAV(t, 8000, 24, 6, tone(440, 0.1), during(3, 6, tone(1000, 0.3)))}} {
		if r := run(append([]string{"analyze"}, args...)...); r.stderr != "" {
			t.Errorf("%v: %q", args, r.stderr)
		}
	}
}

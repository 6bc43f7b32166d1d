package cli

import (
	"fmt"
	"math"
	"math/cmplx"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"finetone/ui/internal/picture/picturetest"
)

// drawn plots a view, and reads it back.
func drawn(t *testing.T, view string, args ...string) picturetest.Picture {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out.svg")
	printedText(t, append([]string{"plot", "--view", view, "-o", out}, args...)...)
	return picturetest.Read(t, contentOf(t, out))
}

func dbOfAmp(amp float64) float64 { return 20 * math.Log10(amp) }

func chord(waves ...wave) wave {
	return func(s float64) float64 {
		sum := 0.0
		for _, w := range waves {
			sum += w(s)
		}
		return sum
	}
}

// during is silent but from one time to another.
func during(from, to float64, w wave) wave {
	return func(s float64) float64 {
		if s < from || s >= to {
			return 0
		}
		return w(s)
	}
}

// scanText reads the numbers of a text by a format.
func scanText(t *testing.T, text, format string, values ...any) {
	t.Helper()
	if _, err := fmt.Sscanf(text, format, values...); err != nil {
		t.Fatalf("%q is not like %q: %v", text, format, err)
	}
}

func TestTheSpectrumPictureDrawsTonesAtTheirFrequencyAndLevel(t *testing.T) {
	// Both tones lie on a line of the DFT, so the window takes nothing from their height.
	tones := []picturetest.Point{{X: 500, Y: dbOfAmp(0.5)}, {X: 1250, Y: dbOfAmp(0.01)}}
	path := saveWAV(t, 8000, 24, 1, chord(tone(500, 0.5), tone(1250, 0.01)))
	for flags, want := range map[string]picturetest.Axis{
		"":                                    {Lo: 300, Hi: 2000, Log: true},
		"--linear":                            {Lo: 300, Hi: 1550},
		"--pad 4 --min-freq 20 --max-freq 4k": {Lo: 20, Hi: 4000, Log: true},
		"--linear --min-freq 300 --max-freq 1500": {Lo: 300, Hi: 1500},
	} {
		t.Run(flags, func(t *testing.T) {
			panel := drawn(t, "spectrum", append(strings.Fields(flags), path)...).Panels[0]
			within(t, "the axis's start", panel.X.Lo, want.Lo, 0.2)
			within(t, "the axis's end", panel.X.Hi, want.Hi, 1)
			list := panel.Texts[slices.Index(panel.Texts, "dBFS")+1:]
			if panel.X.Log != want.Log || len(panel.Dots) != 2 || len(list) != 8 {
				t.Fatalf("log axis %v, marks %v, list %q", panel.X.Log, panel.Dots, list)
			}
			for i, want := range tones {
				summit := picturetest.Highest(panel.Trace(), 0.7*want.X, 1.4*want.X)
				within(t, "the summit's Hz", summit.X, want.X, 0.004*want.X)
				within(t, "the summit's dBFS", summit.Y, want.Y, 0.05)
				within(t, "the mark's Hz", panel.Dots[i].X, want.X, 0.3)
				within(t, "the mark's dBFS", panel.Dots[i].Y, want.Y, 0.05)

				var freq, doubt, level float64
				scanText(t, strings.Join(list[4*i:4*i+4], " "), "%f ± %f %f "+strconv.Itoa(i+1)+" steady", &freq, &doubt, &level)
				within(t, "the listed Hz", freq, want.X, 1e-3)
				within(t, "the listed doubt", doubt, 0, 1e-3)
				within(t, "the listed dBFS", level, want.Y, 0.06)
			}
			if between := picturetest.Highest(panel.Trace(), 750, 1100); between.Y > -100 {
				t.Errorf("the trace reaches %+v, where there is no tone", between)
			}
		})
	}
}

func TestTheSpectrumPictureReachesDownToALowTone(t *testing.T) {
	panel := drawn(t, "spectrum", saveWAV(t, 8000, 24, 2, tone(12, 0.5)), "--size", "8000").Panels[0]
	within(t, "the summit's Hz", picturetest.Highest(panel.Trace(), 0, 4000).X, 12, 0.1)
}

func TestTheSpectrumPictureIsTheMeanPowerOfAllFrames(t *testing.T) {
	// Of eight frames that do not overlap, one tone fills six and the other the last two.
	path := saveWAV(t, 8000, 24, 1, chord(during(0, 0.75, tone(400, 0.5)), during(0.75, 1, tone(2000, 0.5))))
	panel := drawn(t, "spectrum", path, "--size", "1000", "--hop", "1000", "--linear").Panels[0]
	for freq, share := range map[float64]float64{400: 0.75, 2000: 0.25} {
		want := 10 * math.Log10(share*0.5*0.5)
		within(t, fmt.Sprint("the trace at ", freq), picturetest.Highest(panel.Trace(), freq-10, freq+10).Y, want, 0.05)
	}
	within(t, "the first tone's mark", picturetest.Highest(panel.Dots, 390, 410).Y, 10*math.Log10(0.75*0.5*0.5), 0.05)
}

// withNaNs is a steady 500 Hz at half scale, but for a stretch of NaN from 0.9 to 1.1 s.
func withNaNs(t *testing.T) string {
	t.Helper()
	return saveWAV(t, 8000, 64, 2, chord(tone(500, 0.5), during(0.9, 1.1, func(float64) float64 { return math.NaN() })))
}

// withGap is the same tone as FLAC, with a block in the middle damaged.
func withGap(t *testing.T) string {
	t.Helper()
	need(t, "sox")
	path := filepath.Join(t.TempDir(), "take.flac")
	if out, err := exec.CommandContext(t.Context(), "sox", saveWAV(t, 8000, 24, 4, tone(500, 0.5)), path).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	content := contentOf(t, path)
	clear(content[len(content)/2:][:40])
	return save(t, "damaged.flac", content)
}

func TestBrokenFramesStayOutOfThePicturesAndTheSummary(t *testing.T) {
	for flag, record := range map[string]func(*testing.T) string{"nonfinite": withNaNs, "gap": withGap} {
		t.Run(flag, func(t *testing.T) {
			path := record(t)
			summary := analyze(t, path)[0]
			if !slices.Equal(summary.Flags, []string{flag}) || len(summary.Tones) == 0 {
				t.Fatalf("%+v", summary)
			}
			for _, got := range summary.Tones {
				within(t, "the summary's Hz", got.Freq, 500, 1e-4)
				within(t, "the summary's dBFS", got.DBFS, dbOfAmp(0.5), 0.001)
			}
			trace := drawn(t, "spectrum", path).Panels[0].Trace()
			within(t, "the summit's dBFS", picturetest.Highest(trace, 490, 510).Y, dbOfAmp(0.5), 0.05)
			if splatter := picturetest.Highest(trace, 600, 4000); splatter.Y > -100 {
				t.Errorf("the edges of the break show at %+v", splatter)
			}
			level := drawn(t, "track", path).Panels[1]
			if len(level.Lines) != 2 {
				t.Errorf("the track is in %d parts, want one on each side of the break", len(level.Lines))
			}
			for _, p := range level.Trace() {
				within(t, "the track's dBFS", p.Y, dbOfAmp(0.5), 0.01)
			}
		})
	}
}

func TestAToneInBrokenFramesAloneIsNotReported(t *testing.T) {
	// From 1 s on every frame holds a NaN, too few to hide the louder tone that starts later.
	sound := chord(tone(500, 0.1), during(1.2, 3, tone(2000, 0.5)))
	path := saveWAV(t, 8000, 64, 3, func(s float64) float64 {
		if s >= 1 && int(math.Round(s*8000))%800 == 0 {
			return math.NaN()
		}
		return sound(s)
	})
	within(t, "the summary's Hz", onlyTone(t, path, "--size", "1024", "--estimator", "quadratic").Freq, 500, 1e-3)
	level := drawn(t, "track", path, "--size", "1024").Panels[1].Trace()
	if len(level) == 0 {
		t.Fatal("the track is empty")
	}
	last := level[len(level)-1]
	within(t, "the track's last time", last.X, 1-512.0/8000, 256.0/8000)
	within(t, "the track's last dBFS", last.Y, -20, 0.01)
}

// hannAmp is the amplitude that a Hann window sees at a frequency, by a direct sum.
func hannAmp(w wave, rate float64, start, size int, freq float64) float64 {
	var sum complex128
	for k := range size {
		weight := 1 - math.Cos(2*math.Pi*float64(k)/float64(size))
		sum += cmplx.Rect(weight*w(float64(start+k)/rate), -2*math.Pi*freq*float64(k)/rate)
	}
	return 2 * cmplx.Abs(sum) / float64(size)
}

func TestTheSelectivityPictureDrawsTheDFTOfTheBestFrame(t *testing.T) {
	// Only the second of three frames holds the tone throughout. A bin is 8 Hz.
	const freq, amp = 1002.7, 0.1
	sound := during(0.05, 0.3, tone(freq, amp))
	picture := drawn(t, "selectivity", saveWAV(t, 8000, 24, 0.375, sound), "--size", "1000", "--hop", "1000")
	var seconds float64
	scanText(t, picture.Title[strings.LastIndex(picture.Title, ":"):], ": selectivity at %f s", &seconds)
	within(t, "the title's time", seconds, 0.1875, 0.001)

	panel := picture.Panels[0]
	stems, curve, estimate := panel.Named("DFT lines"), panel.Named("selectivity curve"), panel.Named("ratio")
	if len(stems) < 9 || len(panel.Dots) != len(stems) || len(curve) == 0 || len(estimate) != 1 {
		t.Fatalf("%d stems, %d dots, %d curves, %d estimates", len(stems), len(panel.Dots), len(curve), len(estimate))
	}
	for i, stem := range stems {
		top := stem.Points[1]
		line := 8 * math.Round(top.X/8)
		want := dbOfAmp(hannAmp(sound, 8000, 1000, 1000, line))
		within(t, "a stem's Hz", top.X, line, 0.02)
		within(t, fmt.Sprint("the stem at ", line), top.Y, want, 0.05)
		within(t, fmt.Sprint("the dot at ", line), panel.Dots[i].Y, want, 0.05)
	}
	var points []picturetest.Point
	for _, line := range curve {
		points = append(points, line.Points...)
	}
	within(t, "the summit's dBFS", picturetest.Highest(points, 0, 4000).Y, dbOfAmp(amp), 0.02)
	for _, p := range points {
		if p.Y > dbOfAmp(amp)-35 {
			within(t, fmt.Sprint("the curve at ", p.X), p.Y, dbOfAmp(hannAmp(sound, 8000, 1000, 1000, p.X)), 0.2)
		}
	}
	within(t, "the estimate's line", estimate[0].Points[0].X, freq, 0.02)
	var named float64
	scanText(t, panel.Legend[len(panel.Legend)-1], "ratio: %f", &named)
	within(t, "the estimate in the legend", named, freq, 1e-4)
}

func TestTheSpectrogramPictureDrawsTonesAtTheirTimeFrequencyAndLevel(t *testing.T) {
	path := saveWAV(t, 8000, 16, 4, chord(during(0, 2, tone(500, 0.5)), during(2.5, 4, tone(1500, 0.01))))
	for _, flags := range []string{"--size 256", "--size 256 --linear --pad 2"} {
		picture := drawn(t, "spectrogram", append(strings.Fields(flags), path, "--start", "1")...)
		within(t, "the first second", picture.Panels[0].X.Lo, 1, 0.001)
		within(t, "the last second", picture.Panels[0].X.Hi, 4, 0.001)
		for seconds, want := range map[float64]picturetest.Point{
			1.002: {X: 500, Y: dbOfAmp(0.5)}, 1.98: {X: 500, Y: dbOfAmp(0.5)}, 2.52: {X: 1500, Y: -40}, 3.998: {X: 1500, Y: -40},
		} {
			summit := picturetest.Highest(picture.Slice(seconds), 0, 4000)
			within(t, fmt.Sprint(flags, ": Hz at ", seconds), summit.X, want.X, 0.02*want.X)
			within(t, fmt.Sprint(flags, ": dBFS at ", seconds), summit.Y, want.Y, 1)
		}
		for _, seconds := range []float64{2.02, 2.48} {
			if summit := picturetest.Highest(picture.Slice(seconds), 0, 4000); !(summit.Y < -90) {
				t.Errorf("%s: the silence at %g s shows %+v", flags, seconds, summit)
			}
		}
	}
}

func TestTheTrackPictureFollowsAGlideAndAFade(t *testing.T) {
	freqAt := func(s float64) float64 { return 1000 + s }
	levelAt := func(s float64) float64 { return -20 - 2*s }
	glide := func(s float64) float64 { return math.Pow(10, levelAt(s)/20) * math.Sin(2*math.Pi*(1000*s+s*s/2)) }
	// The reference chooses the glide over a stronger tone.
	path := saveWAV(t, 8000, 24, 5, chord(glide, tone(3000, 0.5)))
	panels := drawn(t, "track", path, "--start", "1", "--size", "800", "--hop", "400", "--reference", "1000").Panels
	if len(panels) != 2 || !slices.Contains(panels[0].Texts, "Frequency (Hz)") || !slices.Contains(panels[1].Texts, "Level (dBFS)") {
		t.Fatalf("%+v", panels)
	}
	const frames = 79 // centred every 0.05 s from 1.05 to 4.95 s
	for i, truth := range []func(float64) float64{freqAt, levelAt} {
		trace := panels[i].Trace()
		if len(trace) != frames {
			t.Fatalf("panel %d has %d points, want %d", i+1, len(trace), frames)
		}
		for n, p := range trace {
			seconds := 1.05 + 0.05*float64(n)
			within(t, "a point's time", p.X, seconds, 0.001)
			within(t, fmt.Sprintf("panel %d at %.2f s", i+1, seconds), p.Y, truth(seconds), 0.01)
		}
	}
	var mean, ppm, spread, low, high float64
	scanText(t, strings.Join(panels[0].Legend, " "), "mean %f Hz (%f ppm), spread %f Hz, range %f to %f Hz", &mean, &ppm, &spread, &low, &high)
	within(t, "the mean", mean, freqAt(3), 0.051)
	within(t, "the mean's line", panels[0].Named("mean")[0].Points[0].Y, freqAt(3), 0.01)
	within(t, "ppm", ppm, 3000, 10)
	within(t, "the spread", spread, 0.05*frames/math.Sqrt(12), 0.06)
	within(t, "the lowest", low, freqAt(1.05), 0.06)
	within(t, "the highest", high, freqAt(4.95), 0.06)
}

func TestTheComparePictureDrawsTheErrorsThatArePrinted(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out.svg")
	rows := printedRows(t, "json", "compare", "--window", "hann,rect", "--snr", "60,20,40", "--size", "128", "--trials", "30", "-o", out)
	panels := picturetest.Read(t, contentOf(t, out)).Panels
	if len(panels) != 2 || len(rows) != 2*3*4 {
		t.Fatalf("%d panels, %d rows", len(panels), len(rows))
	}
	for i, window := range []struct{ name, title string }{{"hann", "a = 1.00 Hann"}, {"rect", "a = 0.00 rectangular"}} {
		panel := panels[i]
		bound := panel.Named("bound")
		if !slices.Contains(panel.Texts, window.title) || len(bound) != 1 {
			t.Fatalf("panel %d has %d bounds, and says %q", i+1, len(bound), panel.Texts)
		}
		for _, p := range bound[0].Points {
			within(t, "the bound over the formula", p.Y/cramerRao(128, p.X), 1, 0.005)
		}
		for _, row := range rows {
			if row["window"] != window.name {
				continue
			}
			lines, snr := panel.Named(row["estimator"]), row.number(t, "snr_db")
			if len(lines) != 1 || !slices.IsSortedFunc(lines[0].Points, func(a, b picturetest.Point) int { return int(a.X - b.X) }) {
				t.Fatalf("%s, %s: %+v", window.name, row["estimator"], lines)
			}
			got := picturetest.Highest(lines[0].Points, snr-0.05, snr+0.05).Y
			within(t, fmt.Sprint("drawn over printed for ", row), got/row.number(t, "rms"), 1, 0.005)
		}
	}
}

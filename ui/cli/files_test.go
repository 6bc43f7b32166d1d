package cli

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestABadFileAmongManyIsReportedAndTheRestGoOn(t *testing.T) {
	first, last := saveWAV(t, 8000, 16, 1, tone(500, 0.5)), saveWAV(t, 8000, 16, 1, tone(700, 0.5))
	r := run("analyze", "--format", "json", first, "missing.wav", last)
	lines := decodeLines[lineJSON](t, r.stdout)
	if r.code != 1 || len(lines) != 2 || lines[1].Input != last || !strings.Contains(r.stderr, "missing.wav") {
		t.Errorf("%+v", r)
	}
	if out := run("analyze", "--format", "csv", first, last).stdout; strings.Count(out, "freq_sd") != 1 {
		t.Errorf("not one header:\n%s", out)
	}
}

func TestPipesWithAndWithoutAHeader(t *testing.T) {
	content := wavBytes(8000, 16, 1, tone(0, 0), tone(441.37, 0.5))
	for _, r := range []result{
		runOn(bytes.NewReader(content), "analyze", "--format", "json", "--start", "0.25", "-"),
		runOn(bytes.NewReader(content[44:]), "analyze", "--format", "json", "--start", "0.25", "--raw", "s16le", "--rate", "8k", "--channels", "2", "-"),
	} {
		line := decodeLines[lineJSON](t, r.stdout)[0]
		if r.code != 0 || r.stderr != "" || line.Samples != 6000 || line.Input != "-" {
			t.Fatalf("%+v", r)
		}
		within(t, "freq", line.Tones[0].Freq, 441.37, 1e-4)
	}
	if screen := runOn(bytes.NewReader(content), "-").stdout; !strings.Contains(screen, "stdin") || !strings.Contains(screen, "441.3") {
		t.Errorf("the viewer shows\n%s", screen)
	}
	wantOneLine(t, []string{"analyze", "--raw", "s16le", "-"}, 2, "--rate")
	wantOneLine(t, []string{"analyze", "--raw", "s17", "--rate", "8k", "-"}, 2, "--raw")
}

func TestFaultsInTheSamplesAreFlagged(t *testing.T) {
	hole := func(s float64) float64 {
		if s == 0.5 {
			return math.NaN()
		}
		return tone(440, 0.5)(s)
	}
	for want, path := range map[string]string{
		"clipped": saveWAV(t, 8000, 16, 1, tone(440, 2)), "nonfinite": saveWAV(t, 8000, 64, 1, hole), "": saveWAV(t, 8000, 64, 1, tone(440, 2)),
	} {
		var flags []string
		for _, line := range analyze(t, "--track", path) {
			flags = append(flags, line.Flags...)
		}
		if got := strings.Join(slices.Compact(flags), " "); got != want {
			t.Errorf("flags %q, want %q", got, want)
		}
	}
	within(t, "a tone with a NaN in it", onlyTone(t, saveWAV(t, 8000, 64, 1, hole)).Freq, 440, 1e-5)
	within(t, "floats at +6 dBFS", onlyTone(t, saveWAV(t, 8000, 64, 1, tone(440, 2))).DBFS, 6.0206, 1e-3)
}

func TestDialledDigitsReadAsTheirPairs(t *testing.T) {
	tones := analyze(t, corpus(t, "tones/dtmf/long_dtmf_tones.mp3"))[0].Tones
	tones = slices.DeleteFunc(tones, func(p peakJSON) bool { return p.DBFS < -20 })
	slices.SortFunc(tones, func(a, b peakJSON) int { return cmp.Compare(a.Start, b.Start) })
	near := func(freq float64) func(float64) bool {
		return func(nominal float64) bool { return math.Abs(freq/nominal-1) < 0.005 }
	}
	dialled := ""
	for pair := range slices.Chunk(tones, 2) {
		low, high := pair[0], pair[len(pair)-1]
		row := slices.IndexFunc([]float64{697, 770, 852, 941}, near(min(low.Freq, high.Freq)))
		column := slices.IndexFunc([]float64{1209, 1336, 1477}, near(max(low.Freq, high.Freq)))
		if row < 0 || column < 0 || math.Abs(low.Start-high.Start) > 0.05 || math.Abs(low.End-high.End) > 0.05 || low.End-low.Start < 0.04 {
			t.Fatalf("after %q, %+v is no pair", dialled, pair)
		}
		dialled += string("123456789*0#"[3*row+column])
	}
	if dialled != "123456789#0*1" || tones[0].Start > 3 || tones[0].End < 5.4 {
		t.Errorf("dialled %q, beginning with %+v", dialled, tones[0])
	}
}

func plotTo(t *testing.T, name string, args ...string) []byte {
	t.Helper()
	out := filepath.Join(t.TempDir(), name)
	if r := run(append([]string{"plot", "-o", out}, args...)...); r != (result{}) {
		t.Fatalf("%v: %+v", args, r)
	}
	content, err := os.ReadFile(out)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// svgText is the text of a well-formed SVG, and the names of its elements.
func svgText(t *testing.T, content []byte) (text string, elements []string) {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(content)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text, elements
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			text += string(token)
		case xml.StartElement:
			elements = append(elements, token.Name.Local)
		}
	}
}

func TestPlotDrawsEveryViewWithItsAxes(t *testing.T) {
	path := saveWAV(t, 8000, 24, 3, tone(441.37, 0.5))
	for view, words := range map[string][]string{
		"spectrum": {"441.370", "Level (dBFS)"}, "selectivity": {"441.370", "DFT lines"},
		"spectrogram": {"Time (s)", "Level (dBFS)"}, "track": {"mean 441.3", "Time (s)"},
	} {
		text, _ := svgText(t, plotTo(t, "out.svg", path, "--view", view))
		for _, want := range append(words, "Frequency (Hz)", "take.wav") {
			if !strings.Contains(text, want) {
				t.Errorf("%s: no %q in %q", view, want, text)
			}
		}
	}
}

func TestTheSpectrogramShowsAToneWhenAndWhereItSounds(t *testing.T) {
	late := func(s float64) float64 { return tone(3000, 0.5)(s) * math.Floor(s/2) }
	picture, err := png.Decode(bytes.NewReader(plotTo(t, "out.PNG", saveWAV(t, 8000, 24, 4, late), "--view", "spectrogram", "--linear")))
	if err != nil {
		t.Fatal(err)
	}
	// The plot spans rows 123 to 815, so 3 kHz of 4 lies on row 296.
	brightest := func(x int) (row int, level uint32) {
		for y := 140; y < 790; y++ {
			if r, g, _, _ := picture.At(x, y).RGBA(); r+g > level {
				row, level = y, r+g
			}
		}
		return row, level
	}
	_, before := brightest(400)
	if row, after := brightest(1100); before > 0x1000 || after < 0x1c000 || row < 286 || row > 306 {
		t.Errorf("brightness %x before the tone, and %x on row %d during it", before, after, row)
	}
}

func TestPlotNeverHarmsAFile(t *testing.T) {
	content := wavBytes(8000, 16, 1, tone(440, 0.5))
	input := save(t, "really-sound.png", content)
	folder := filepath.Dir(input)
	link, old := filepath.Join(folder, "link.svg"), filepath.Join(folder, "old.png")
	if err := errors.Join(os.Symlink(input, link), os.WriteFile(old, []byte("old"), 0o600), os.Mkdir(filepath.Join(folder, "taken.png"), 0o700)); err != nil {
		t.Fatal(err)
	}
	wantOneLine(t, []string{"plot", input, "-o", input}, 2, "the input itself")
	wantOneLine(t, []string{"plot", input, "-o", link}, 2, "the input itself")
	wantOneLine(t, []string{"plot", input, "-o", "out.jpg"}, 2, ".png, .svg or .csv")
	wantOneLine(t, []string{"plot", input}, 2, "-o")
	wantOneLine(t, []string{"plot", input, "-o", filepath.Join(folder, "no", "out.png")}, 1, "cannot write")
	wantOneLine(t, []string{"plot", input, "-o", filepath.Join(folder, "taken.png")}, 1, "cannot write")
	wantOneLine(t, []string{"plot", "--signal", "noise", "--view", "track", "-o", old}, 1, "no tone")
	entries, _ := os.ReadDir(folder)
	sound, _ := os.ReadFile(input)
	if kept, _ := os.ReadFile(old); len(entries) != 4 || !bytes.Equal(sound, content) || string(kept) != "old" {
		t.Errorf("the folder has changed: %v", entries)
	}
}

func TestNamesStayText(t *testing.T) {
	const name = "=1+1 \x1b[2J\u009b\a <script>&\",\n.wav"
	t.Chdir(filepath.Dir(save(t, name, wavBytes(8000, 16, 1, tone(440, 0.5))[:9000])))
	for _, args := range [][]string{
		{name}, {"analyze", name}, {"analyze", "--track", name}, {"analyze", name + "x"},
		{"analyze", "--format", "json", name}, {"analyze", "--format", "csv", name},
	} {
		if r := run(args...); strings.ContainsAny(r.stdout+r.stderr, "\x1b\u009b\a") || !strings.Contains(r.stdout+r.stderr, "=1+1") {
			t.Errorf("%q: %q", args, r.stdout+r.stderr)
		}
	}
	if got := analyze(t, name)[0].Input; got != name {
		t.Errorf("JSON has %q", got)
	}
	rows, err := csv.NewReader(strings.NewReader(run("analyze", "--format", "csv", name).stdout)).ReadAll()
	if err != nil || !strings.HasPrefix(rows[1][0], "'=1+1") {
		t.Errorf("CSV has %q: %v", rows, err)
	}
	run("plot", name, "-o", "out.svg")
	content, _ := os.ReadFile("out.svg")
	if text, elements := svgText(t, content); slices.Contains(elements, "script") || !strings.Contains(text, "<script>&") {
		t.Errorf("SVG has %q", text)
	}
}

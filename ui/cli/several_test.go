package cli

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"finetone/ui"
)

// plotted is what a call of plot, which must succeed, writes to a file with an ending.
func plotted(t *testing.T, ending string, args ...string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out."+ending)
	if r := run(append([]string{"plot", "-o", out}, args...)...); r.code != 0 {
		t.Fatalf("%v: %+v", args, r)
	}
	return string(contentOf(t, out))
}

func cellsOf(t *testing.T, text string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows: %v", len(rows), err)
	}
	return rows
}

func cellValue(cell string) float64 {
	if value, err := strconv.ParseFloat(cell, 64); err == nil {
		return value
	}
	return math.Inf(-1)
}

// voltsCapture is 2 V peak at 53.1 Hz in the first of two columns.
func voltsCapture(t *testing.T) string {
	t.Helper()
	text := []byte("Time (ms),CH1 (V),CH2 (V)\n")
	for k := range 2000 {
		text = fmt.Appendf(text, "%d,%.4f,0\n", k, tone(53.1, 2)(float64(k)/1000))
	}
	return save(t, "scope.csv", text)
}

func TestSeveralInputsArePlottedTogetherWhateverTheirRates(t *testing.T) {
	low, high := saveWAV(t, 8000, 16, 1, tone(500, 0.5)), saveWAV(t, 32000, 16, 1, tone(6000, 0.05))
	for _, view := range []string{"spectrum", "track", "wave"} {
		if svg := plotted(t, "svg", low, high, "--view", view); !strings.Contains(svg, low) || !strings.Contains(svg, high) {
			t.Errorf("%s: the legend lacks an input", view)
		}
	}
	rows := cellsOf(t, plotted(t, "csv", low, high))
	for path, want := range map[string][2]float64{low: {500, -6.02}, high: {6000, -26.02}} {
		freq, dbfs := 0.0, math.Inf(-1)
		for _, row := range rows {
			if row[0] == path && cellValue(row[2]) > dbfs {
				freq, dbfs = cellValue(row[1]), cellValue(row[2])
			}
		}
		within(t, "freq", freq, want[0], 1e-6)
		within(t, "dbfs", dbfs, want[1], 0.02)
	}
}

func TestEachViewsNumbersAreWrittenAsCSV(t *testing.T) {
	path := saveWAV(t, 8000, 16, 0.3, tone(500, 0.5))
	for view, want := range map[string]string{
		"spectrum": "input,freq,dbfs", "selectivity": "input,kind,freq,dbfs", "spectrogram": "input,time,freq,dbfs",
		"track": "input,time,freq,freq_sd,dbfs", "wave": "input,time,low,high",
	} {
		if got := strings.Join(cellsOf(t, plotted(t, "csv", path, "--view", view))[0], ","); got != want {
			t.Errorf("%s: %s", view, got)
		}
	}
}

func TestARefusedPlotLeavesTheOldOutput(t *testing.T) {
	path, scope, out := saveWAV(t, 8000, 16, 0.5, tone(500, 0.5)), voltsCapture(t), save(t, "out.csv", []byte("old"))
	wantOneLine(t, []string{"plot", path, scope, "-o", out}, 2, "cannot share an axis")
	wantOneLine(t, []string{"plot", path, path, "--view", "spectrogram", "-o", out}, 2, "draws one input")
	wantOneLine(t, []string{"plot", path, "absent.wav", "-o", out}, 1, "absent.wav")
	wantOneLine(t, []string{"plot", path, out, "-o", out}, 2, "the input itself")
	wantOneLine(t, []string{"plot", path, "--range", "0", "-o", out}, 2, "--range")
	wantOneLine(t, []string{"plot", path, "--channel", "all", "-o", out}, 2, "for analyze")
	wantOneLine(t, []string{path, "--channel", "all"}, 2, "for analyze")
	if got := string(contentOf(t, out)); got != "old" {
		t.Errorf("it became %q", got)
	}
}

func TestAPlotFitsTheSoundUnlessFlagsSayOtherwise(t *testing.T) {
	path := saveWAV(t, 48000, 16, 1, tone(6000, 0.5))
	ends := func(args ...string) (low, high float64) {
		rows := cellsOf(t, plotted(t, "csv", append(args, path)...))
		return cellValue(rows[1][1]), cellValue(rows[len(rows)-1][1])
	}
	if low, high := ends(); low < 2000 || low > 5500 || high < 6500 {
		t.Errorf("fitted from %g to %g Hz", low, high)
	}
	low, high := ends("--min-freq", "100", "--max-freq", "23k")
	within(t, "--min-freq", low, 100, 6)
	within(t, "--max-freq", high, 23000, 6)
	for flags, want := range map[string]string{"": "1024 samples", "--size 4096": "4096 samples", "--range 200": ">-200<"} {
		if !strings.Contains(plotted(t, "svg", append(strings.Fields(flags), path, "--view", "spectrogram")...), want) {
			t.Errorf("%q: no %q", flags, want)
		}
	}
}

func TestChannelAllGivesEachChannelInTurn(t *testing.T) {
	freqs := []float64{440, 660, 990}
	sound := wavBytes(8000, 16, 1, tone(freqs[0], 0.1), tone(freqs[1], 0.5), tone(freqs[2], 0.2))
	for _, path := range []string{save(t, "three.wav", sound), "-"} {
		r := runOn(bytes.NewBuffer(sound), "analyze", "--channel", "all", "--format", "json", path)
		lines := decodeLines[lineJSON](t, r.stdout)
		if r.code != 0 || len(lines) != len(freqs) {
			t.Fatalf("%s: %+v", path, r)
		}
		for i, line := range lines {
			within(t, "channel", cellValue(string(line.Channel)), float64(i+1), 0)
			within(t, "freq", line.Tones[0].Freq, freqs[i], 0.01)
		}
		rows := cellsOf(t, runOn(bytes.NewBuffer(sound), "analyze", "--channel", "all", "--track", "--peaks", "1", "--format", "csv", path).stdout)
		freq, last := slices.Index(rows[0], "freq"), len(rows[0])-1
		if rows[0][last] != "channel" || rows[len(rows)-1][last] != "3" {
			t.Fatalf("%s: %v ... %v", path, rows[0], rows[len(rows)-1])
		}
		for _, row := range rows[1:] {
			within(t, "a frame's freq", cellValue(row[freq]), freqs[int(cellValue(row[last]))-1], 0.01)
		}
	}
}

func TestAFolderGivesItsRecordingsAndTheFirstReadableOpens(t *testing.T) {
	folder, sound := t.TempDir(), wavBytes(8000, 16, 0.5, tone(440, 0.5))
	a, c := &app{options: defaultOptions()}, ui.Config{}
	a.given = func(string) bool { return false }
	if err := a.chooseFiles(&c, []string{folder}, true); err == nil {
		t.Error("an empty folder was taken")
	}
	for name, content := range map[string][]byte{"c.WAV": sound, "b.wav": sound, "a.wav": nil, "cover.png": sound, ".hidden.wav": sound} {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := a.chooseFiles(&c, []string{folder}, true); err != nil || len(c.Files) != 3 || c.Folder != folder || !c.Rest {
		t.Fatalf("%v, %+v", err, c)
	}
	input, err := c.Open()
	if err != nil || filepath.Base(input.Source.Info().Name) != "b.wav" || input.Source.Close() != nil {
		t.Errorf("%v, %+v", err, input)
	}
	a.given = func(flag string) bool { return flag == "start" }
	if err := a.chooseFiles(&c, c.Files, true); err != nil || c.Rest {
		t.Errorf("it rests in spite of --start: %v", err)
	}
}

func TestVoltsAreNamedAsPeakOrRMS(t *testing.T) {
	path := voltsCapture(t)
	for _, c := range []struct {
		text string
		want []string
	}{
		{run("analyze", path).stdout, []string{"peak", "2.00 V", "dBV RMS", " 3.0 "}},
		{run("analyze", "--track", path).stdout, []string{"peak", "2.00 V", "dBV RMS", " 3.01"}},
		{plotted(t, "svg", path), []string{"RMS level (dBV)", ">3.0<"}},
		{run(path).stdout, []string{"2.00 V peak", "ch 1 of 2"}},
	} {
		for _, want := range c.want {
			if !strings.Contains(c.text, want) {
				t.Errorf("no %q in\n%.3000s", want, c.text)
			}
		}
	}
	within(t, "dbfs", onlyTone(t, path).DBFS, 6.02, 0.01)
}

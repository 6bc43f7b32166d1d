package file

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"finetone/audio"
)

// folderOf writes files, by name, into a new folder.
func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestEitherFileOfASigMFPairOpensIt(t *testing.T) {
	low, high := complexTone(500, -0.2, 0.5, 0), complexTone(500, 0.3, 0.25, 1)
	var both []float64
	for m := range 500 {
		both = append(both, low[2*m], low[2*m+1], high[2*m], high[2*m+1])
	}
	folder := folderOf(t, map[string]string{
		"a.sigmf-meta": `{"global":{"core:datatype":"ci16_le","core:sample_rate":1e6,"core:num_channels":2.0},"captures":[{"core:frequency":915e6}]}`,
		"a.sigmf-data": string(packed("cs16", both)),
		"r.sigmf-meta": `{"global":{"core:datatype":"ri16_be","core:sample_rate":8,"core:dataset":"r.dat"},"captures":[]}`,
		"r.dat":        "\x40\x00\xe0\x00",
	})
	var want []float64
	second := realTone(500, 0.3, 0.25, 1)
	for k, x := range realTone(500, -0.2, 0.5, 0) {
		want = append(want, x, second[k])
	}
	for _, name := range []string{"a.sigmf-meta", "a.sigmf-data"} {
		got := readAll(Open(filepath.Join(folder, name)))
		if gap := worstGap(got.values, want); gap > 1e-4 || got.said() != "is read as I/Q: ci16_le, 1 MS/s, centre 915 MHz from its metadata" {
			t.Errorf("%s: off by %g: %s", name, gap, got.said())
		}
	}
	if got := readAll(Open(filepath.Join(folder, "r.sigmf-meta"))); got.IQ || got.Rate != 8 || !slices.Equal(got.values, []float64{0.5, -0.25}) {
		t.Errorf("real samples: %+v", got)
	}
}

// brokenMeta loses 500 samples after 1200, and changes its centre after 2200 of the file's.
const brokenMeta = `{"global":{"core:datatype":"cf32_le","core:sample_rate":1000,"core:offset":100,"core:trailing_bytes":5},"captures":[
{"core:sample_start":100,"core:header_bytes":3,"core:frequency":5000,"core:global_index":7000},
{"core:sample_start":1300,"core:header_bytes":7,"core:global_index":8700},
{"core:sample_start":2300,"core:frequency":6000}]}`

func TestSigMFCapturesKeepTheirTimes(t *testing.T) {
	sent := packed("cf32", complexTone(3500, 0.07, 1, 0))
	path := filepath.Join(folderOf(t, map[string]string{
		"a.sigmf-meta": brokenMeta,
		"a.sigmf-data": "abc" + string(sent[:8*1200]) + "defghij" + string(sent[8*1700:]) + "klmno",
	}), "a.sigmf-meta")
	src, err := Open(path)
	if got := flagsOf(t, src, err); !slices.Equal(got, []audio.Flags{0, 0, audio.Gap, audio.Gap, 0}) {
		t.Errorf("flags %v", got)
	}
	got, want := readAll(Open(path)), realTone(2700, 0.07, 1, 0)
	if worstGap(got.values[:2300], want[:2300]) > 1e-4 || worstGap(got.values[3500:], want[3500:]) > 1e-4 || got.gaps != 1000 ||
		!strings.Contains(got.said(), "2 centres in turn, of which number 1") || !strings.Contains(got.said(), "lost samples") {
		t.Errorf("%d samples, %d lost: %s", got.length(), got.gaps, got.said())
	}
	for _, to := range []int{3001, 0, 5399, 2400, 3900} {
		err := src.(audio.Seeker).SeekTo(int64(to))
		if rest := readSome(src, math.MaxInt); err != nil || worstGap(rest.values, got.values[to:]) > 1e-12 || rest.gaps != int64(max(0, min(1000, 3400-to))) {
			t.Errorf("from %d: %d samples, %d lost: %v", to, rest.length(), rest.gaps, err)
		}
	}
	if err := src.Close(); err != nil {
		t.Error(err)
	}
	second := readAll(Options{Stream: 2}.Open(path))
	if second.Centre != 6000 || worstGap(second.values, realTone(800, 0.07, 1, 2*math.Pi*0.07*2700)) > 1e-4 {
		t.Errorf("the second tuning: %d samples about %g Hz: %s", second.length(), second.Centre, second.said())
	}
}

func TestFaultySigMFIsRefused(t *testing.T) {
	outside := filepath.Join(folderOf(t, map[string]string{"other": "0123"}), "other")
	with := func(global, rest string) string {
		return `{"global":{"core:datatype":"cu8","core:sample_rate":8` + global + `}` + rest + `}`
	}
	for _, c := range [][2]string{
		{with(`,"core:dataset":"`+filepath.ToSlash(outside)+`"`, ""), "bare name"},
		{with(`,"core:dataset":"../001/other"`, ""), "bare name"},
		{with(`,"core:dataset":"link"`, ""), "escapes"},
		{with(`,"core:dataset":"."`, ""), "not a plain file"},
		{with(`,"core:metadata_only":true`, ""), "without samples"},
		{with(`,"core:num_channels":1e9`, ""), "channels"},
		{with(`,"core:trailing_bytes":-1`, ""), "no count"},
		{with(`,"core:trailing_bytes":99`, ""), "no samples"},
		{with(`,"core:datatype":"cf16"`, ""), "datatype"},
		{with(`,"core:sample_rate":null`, ""), "--rate"},
		{with("", `,"captures":[{"core:sample_start":2},{"core:sample_start":1}]`), "out of order"},
		{with("", `,"captures":[`+strings.Repeat("{},", maxCaptures)+`{}]`), "over 65536 captures"},
		{with("", strings.Repeat(" ", maxMetadata)), "over 16 MiB"},
	} {
		folder := folderOf(t, map[string]string{"a.sigmf-meta": c[0], "a.sigmf-data": "01234567"})
		if err := os.Symlink(outside, filepath.Join(folder, "link")); err != nil {
			t.Skip(err)
		}
		if got := readAll(Open(filepath.Join(folder, "a.sigmf-meta"))); got.err == nil || !strings.Contains(got.said(), c[1]) {
			t.Errorf("%.150s: %q, want %q", c[0], got.said(), c[1])
		}
	}
}

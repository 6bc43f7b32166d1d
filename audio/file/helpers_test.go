package file

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"finetone/audio"
)

// decoded is all that a source gave.
type decoded struct {
	audio.Info
	values   []float64 // interleaved
	warnings []string
	gaps     int64 // samples that stand in for lost ones
	err      error
}

func (d decoded) length() int { return len(d.values) / max(d.Channels, 1) }

// said is the warnings and the error.
func (d decoded) said() string {
	if d.err != nil {
		return strings.Join(append(d.warnings, d.err.Error()), "; ")
	}
	return strings.Join(d.warnings, "; ")
}

// readSome reads until the end, or at least limit values.
func readSome(src audio.Source, limit int) (d decoded) {
	d.Info = src.Info()
	buffer := make([]float64, 333*d.Channels)
	for len(d.values) < limit {
		n, err := src.Read(buffer)
		d.values = append(d.values, buffer[:n*d.Channels]...)
		if w, ok := errors.AsType[*audio.Warning](err); ok {
			d.warnings, d.gaps = append(d.warnings, w.Text), d.gaps+w.Filled
		} else if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			d.err = err
			break
		}
	}
	return d
}

func readAll(src audio.Source, err error) decoded {
	if err != nil {
		return decoded{err: err}
	}
	d := readSome(src, math.MaxInt)
	d.err = errors.Join(d.err, src.Close())
	return d
}

// inMemory opens bytes as a file, with the built-in decoders alone.
func inMemory(content []byte) (audio.Source, error) {
	return newSource(newSeekable(bytes.NewReader(content), int64(len(content))), "file", io.NopCloser(nil), recognise)
}

func throughPipe(content []byte) (audio.Source, error) {
	return newSource(newStream(bytes.NewBuffer(content)), "-", io.NopCloser(nil), recognise)
}

func sample(name string) string { return filepath.Join("..", "..", "testdata", name) }

func contentOf(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func needFFmpeg(t testing.TB) {
	t.Helper()
	if _, err := exec.LookPath("ffmpeg"); err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

func runFFmpeg(t testing.TB, args ...string) []byte {
	t.Helper()
	needFFmpeg(t)
	out, err := exec.Command("ffmpeg", append([]string{"-v", "quiet", "-nostdin"}, args...)...).Output()
	if err != nil {
		t.Fatalf("ffmpeg %v: %v", args, err)
	}
	return out
}

// byFFmpeg is a file's samples as ffmpeg reads them.
func byFFmpeg(t *testing.T, path string) []float64 {
	t.Helper()
	out := runFFmpeg(t, "-i", path, "-f", "f64le", "-")
	values := make([]float64, len(out)/8)
	if _, err := binary.Decode(out, binary.LittleEndian, values); err != nil {
		t.Fatal(err)
	}
	return values
}

// worstGap is the largest difference between two runs of values, or +Inf if their lengths differ.
func worstGap(got, want []float64) (worst float64) {
	if len(got) != len(want) {
		return math.Inf(1)
	}
	for i := range got {
		if got[i] != want[i] && (!math.IsNaN(got[i]) || !math.IsNaN(want[i])) {
			worst = max(worst, math.Abs(got[i]-want[i]))
		}
	}
	return worst
}

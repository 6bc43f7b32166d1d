package cli

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// result is what a run of the command line gave.
type result struct {
	code           int
	stdout, stderr string
}

func run(args ...string) result { return runOn(strings.NewReader(""), args...) }

func runOn(stdin io.Reader, args ...string) result {
	var stdout, stderr bytes.Buffer
	code := Run(args, stdin, &stdout, &stderr)
	return result{code, stdout.String(), stderr.String()}
}

// The JSON output as a user's program would declare it.
type (
	peakJSON struct {
		Freq, Amp, DBFS, Phase, Misfit float64
		Spread, Start, End             float64
		FreqSD                         float64 `json:"freq_sd"`
		SNR                            float64 `json:"snr_db"`
	}
	lineJSON struct {
		Input, Format   string
		Sample, Samples int64
		Time, Rate      float64
		Channels        int
		Channel         json.RawMessage
		RMS             *float64 `json:"rms_dbfs"`
		Flags           []string
		Peaks, Tones    []peakJSON
		Settings        struct {
			Size, Hop, Pad    int
			Window, Estimator string
			A                 *float64
		}
	}
)

func decodeLines[T any](t *testing.T, text string) (lines []T) {
	t.Helper()
	for row := range strings.Lines(text) {
		var line T
		if err := json.Unmarshal([]byte(row), &line); err != nil {
			t.Fatalf("%v in %q", err, row)
		}
		lines = append(lines, line)
	}
	return lines
}

// analyze runs a call that must succeed, and returns its lines of JSON.
func analyze(t *testing.T, args ...string) []lineJSON {
	t.Helper()
	r := run(append([]string{"analyze", "--format", "json"}, args...)...)
	if r.code != 0 {
		t.Fatalf("%v: exit %d: %s", args, r.code, r.stderr)
	}
	return decodeLines[lineJSON](t, r.stdout)
}

func onlyTone(t *testing.T, args ...string) peakJSON {
	t.Helper()
	tones := analyze(t, args...)[0].Tones
	if len(tones) != 1 {
		t.Fatalf("%v: want one tone, got %+v", args, tones)
	}
	return tones[0]
}

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}

// wave is a channel's value at a time in seconds.
type wave func(seconds float64) float64

func tone(freq, amp float64) wave {
	return func(s float64) float64 { return amp * math.Sin(2*math.Pi*freq*s) }
}

// wavBytes is a WAV file of integers of so many bits, or of doubles for 64.
func wavBytes(rate, bits int, seconds float64, channels ...wave) []byte {
	samples, block, tag := int(math.Round(seconds*float64(rate))), len(channels)*bits/8, 1+2*(bits/64)
	le := binary.LittleEndian
	b := append(le.AppendUint32([]byte("RIFF"), uint32(36+samples*block)), "WAVEfmt \x10\x00\x00\x00"...)
	b = le.AppendUint16(le.AppendUint16(b, uint16(tag)), uint16(len(channels)))
	b = le.AppendUint32(le.AppendUint32(b, uint32(rate)), uint32(rate*block))
	b = le.AppendUint16(le.AppendUint16(b, uint16(block)), uint16(bits))
	b = le.AppendUint32(append(b, "data"...), uint32(samples*block))
	full := math.Ldexp(1, bits-1)
	for k := range samples {
		for _, channel := range channels {
			value := channel(float64(k) / float64(rate))
			word := math.Float64bits(value)
			if bits < 64 {
				word = uint64(int64(min(max(math.Round(value*full), -full), full-1)))
			}
			b = le.AppendUint64(b, word)[:len(b)+bits/8]
		}
	}
	return b
}

func save(t testing.TB, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func saveWAV(t testing.TB, rate, bits int, seconds float64, channels ...wave) string {
	t.Helper()
	return save(t, "take.wav", wavBytes(rate, bits, seconds, channels...))
}

// corpus is a path in the folder of public recordings, without which the test is skipped.
func corpus(t *testing.T, path string) string {
	t.Helper()
	root := os.Getenv("FINETONE_CORPUS")
	if root == "" {
		t.Skip("FINETONE_CORPUS is not set")
	}
	return filepath.Join(root, path)
}

// missing skips a test for want of something, except in CI, where that is a failure.
func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(what + " is missing")
	}
	t.Skip(what + " is missing")
}

func need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			missing(t, program)
		}
	}
}

func contentOf(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

package file

import (
	"crypto/md5"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// faults is what must be said of the public files that are broken or unusual.
var faults = map[string]string{
	"early-eof.wav":                "cut short",
	"early-eof-no-data.wav":        "ends before its audio",
	"incomplete-chunk.wav":         "ends inside its header",
	"inconsistent.wav":             "inconsistent",
	"changing_bitdepth.flac":       "changes its format",
	"ssnd-vs-sampleframes.aiff":    "counts 4411 samples",
	"24bit-4byte-48kHz-stereo.wav": "low bytes",
}

func TestPublicFormatSamples(t *testing.T) {
	root := os.Getenv("FINETONE_CORPUS")
	if root == "" {
		t.Skip("FINETONE_CORPUS is not set")
	}
	paths, err := filepath.Glob(filepath.Join(root, "formats", "*", "*"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no files: %v", err)
	}
	needFFmpeg(t)
	for _, path := range slices.DeleteFunc(paths, func(p string) bool { return filepath.Ext(p) == ".json" }) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			got, fault := readAll(Open(path)), ""
			for suffix, words := range faults {
				if strings.HasSuffix(path, suffix) {
					fault = words
				}
			}
			if !strings.Contains(got.said(), fault) || fault == "" && got.said() != "" {
				t.Fatalf("said %q, want %q", got.said(), fault)
			}
			if got.err == nil {
				checkSamples(t, path, got)
			}
		})
	}
}

func checkSamples(t *testing.T, path string, got decoded) {
	name, tolerance := filepath.Base(path), 0.0
	var want []float64
	switch {
	case strings.Contains(path, "toisto"):
		checkAgainstJSON(t, strings.TrimSuffix(path, filepath.Ext(path))+".json", got)
		return
	case strings.HasPrefix(name, "subset-"):
		checkAgainstMD5(t, contentOf(t, path), got)
		return
	case strings.Contains(name, "24bit-4byte"): // which ffmpeg takes for floats; these are its writer's values
		want = []float64{-96.0 / (1 << 23), 23052.0 / (1 << 23), 8388607.0 / (1 << 23), -8360672.0 / (1 << 23)}
	case strings.Contains(name, "-be-"): // which ffmpeg reads with the bytes swapped; each has a twin
		twin := strings.Replace(path, "-be-", "-le-", 1)
		want = byFFmpeg(t, twin)
	case strings.Contains(name, "float-be"):
		want, tolerance = byFFmpeg(t, strings.Replace(path, "float-be", "float-le", 1)), 1e-7 // the twins were rounded apart
	case strings.Contains(name, "3ch-5S-") && !strings.Contains(name, "24bit"): // too wide for ffmpeg: a ramp from -1 to 1
		want, tolerance = []float64{-1, -1, 0, -0.5, -0.5, 0, 0, 0, 0, 0.5, 0.5, 0, 1, 1, 0}, 1e-9
	case strings.HasSuffix(name, ".mp3"):
		want, tolerance = byFFmpeg(t, path), 1e-5
	default:
		want = byFFmpeg(t, path)
	}
	if gap := worstGap(got.values, want); gap > tolerance {
		t.Errorf("%d values off by %g, want %d", len(got.values), gap, len(want))
	}
}

func checkAgainstMD5(t *testing.T, content []byte, got decoded) {
	bits := int(binary.BigEndian.Uint16(content[20:])>>4&31) + 1
	var packed []byte
	for _, v := range got.values {
		packed = binary.LittleEndian.AppendUint32(packed, uint32(int32(math.Ldexp(v, bits-1))))[:len(packed)+(bits+7)/8]
	}
	if sum := md5.Sum(packed); !slices.Equal(sum[:], content[26:42]) {
		t.Errorf("the MD5 of %d samples differs", got.length())
	}
}

// looseNumber is a JSON number, or a string such as "nan".
type looseNumber float64

func (n *looseNumber) UnmarshalJSON(text []byte) error {
	value, err := strconv.ParseFloat(strings.Trim(string(text), `"`), 64)
	*n = looseNumber(value)
	return err
}

func checkAgainstJSON(t *testing.T, path string, got decoded) {
	var want struct {
		SampleRate, Tolerance                   float64
		Channels, SampleSize, SamplesPerChannel int
		Codec                                   string
		StartSamples, EndSamples                [][]looseNumber
	}
	if err := json.Unmarshal(contentOf(t, path), &want); err != nil {
		t.Fatal(err)
	}
	if have, need := fmt.Sprintf("%.6g %d %d", got.Rate, got.Channels, got.length()),
		fmt.Sprintf("%.6g %d %d", want.SampleRate, want.Channels, want.SamplesPerChannel); have != need {
		t.Fatalf("rate, channels and length are %s, want %s", have, need)
	}
	full, middle := math.Ldexp(1, (want.SampleSize+7)/8*8-1), 0.0
	switch want.Codec {
	case "pcm_bef":
		full, want.Tolerance = 1, 1e-6
	case "pcm_beu":
		middle = full
	case "pcm_bei", "pcm_lei":
	default:
		full = 1 << 15
	}
	for ch := range want.Channels {
		for first, values := range map[int][]looseNumber{0: want.StartSamples[ch], got.length() - len(want.EndSamples[ch]): want.EndSamples[ch]} {
			for k, v := range values {
				have := got.values[(first+k)*got.Channels+ch]*full + middle
				if !(worstGap([]float64{have}, []float64{float64(v)}) <= want.Tolerance) {
					t.Fatalf("sample %d of channel %d is %g, want %g", first+k, ch+1, have, v)
				}
			}
		}
	}
}

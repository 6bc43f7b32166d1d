package file

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"finetone/audio"
)

// noiseBytes is seeded, and so the same each time.
func noiseBytes(n int) string {
	b := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(b)
	return string(b)
}

// stereoWAV is the opening and the format of 16-bit stereo.
const stereoWAV = "RIFF\x00\x00\x00\x00WAVEfmt \x10\x00\x00\x00\x01\x00\x02\x00\xe1\x2e\x00\x00\x84\xbb\x00\x00\x04\x00\x10\x00"

func valuesOf(s16le string) (values []float64) {
	for pair := range slices.Chunk([]byte(s16le), 2) {
		values = append(values, float64(int16(binary.LittleEndian.Uint16(pair)))/32768)
	}
	return values
}

func asFileAndPipe(content string) []decoded {
	return []decoded{readAll(inMemory([]byte(content))), readAll(throughPipe([]byte(content)))}
}

func TestEveryDataChunkIsRead(t *testing.T) {
	sound := noiseBytes(300 * 2048)
	want := valuesOf(sound)
	for _, size := range []int{2048, 1001, 7} { // a KiwiSDR's; odd ones that split samples, and more than maxChunks
		var content strings.Builder
		content.WriteString(stereoWAV)
		for part := range slices.Chunk([]byte(sound), size) {
			content.WriteString(riffChunk("kiwi", "0123456789") + riffChunk("data", string(part)) + "\x00"[:len(part)%2])
		}
		for _, got := range asFileAndPipe(content.String()) {
			if worstGap(got.values, want) != 0 || got.said() != "" {
				t.Fatalf("chunks of %d: %d of %d values: %s", size, len(got.values), len(want), got.said())
			}
		}
		src, err := inMemory([]byte(content.String()))
		if err != nil || src.Info().Samples != 300*512 {
			t.Fatal(src.Info(), err)
		}
		for _, to := range []int{100000, 512, 300 * 512, 511, 0, 300*512 - 1, 16384} {
			err := src.(audio.Seeker).SeekTo(int64(to))
			if got := readSome(src, math.MaxInt); err != nil || worstGap(got.values, want[2*to:]) != 0 || got.said() != "" {
				t.Errorf("chunks of %d, from %d: %d values: %s, %v", size, to, len(got.values), got.said(), err)
			}
		}
	}
}

func TestWhatFollowsTheAudioIsToldOf(t *testing.T) {
	wav, much := stereoWAV+riffChunk("data", noiseBytes(4000)), strings.Repeat("\x01\x02\x83", 100000)
	aiff, flac, mp3 := string(contentOf(t, sample("s24.aiff"))), string(contentOf(t, sample("s16.flac"))), string(contentOf(t, sample("stereo.mp3")))
	for name, c := range map[string]struct{ first, rest, want string }{
		"stray bytes":            {wav, much, "bytes after its audio"},
		"behind a chunk":         {wav, riffChunk("LIST", "INFO") + much, "bytes after its audio"},
		"behind a tag":           {wav, "TAG" + much, "bytes after its audio"},
		"in an unknown chunk":    {wav, riffChunk("more", much), "300000 bytes after its audio"},
		"long silence":           {wav, strings.Repeat("\x00", 100000), "bytes after its audio"},
		"another format":         {wav, strings.Replace(wav[12:], "\xe1\x2e", "\x40\x1f", 1), "changes its format after 1000 samples"},
		"a last chunk cut short": {wav, "data\x00\x08\x00\x00", "holds 1000 of the 1512"},
		"after AIFF":             {aiff, much, "bytes after its audio"},
		"a second sound chunk":   {aiff, "SSND\x00\x00\x00\x0e" + much[:14], "second sound chunk"},
		"after FLAC":             {flac, much, "bytes after its audio"},
		"after MP3":              {mp3, much, "bytes after its audio"},
		"a cover picture":        {wav, riffChunk("id3 ", much), ""},
		"notes":                  {wav, riffChunk("LIST", much[:3000]), ""},
	} {
		want := readAll(inMemory([]byte(c.first)))
		for _, got := range asFileAndPipe(c.first + c.rest) {
			if worstGap(got.values, want.values) != 0 || !strings.Contains(got.said(), c.want) || len(got.warnings) != min(1, len(c.want)) {
				t.Errorf("%s: %d of %d samples: %q", name, got.length(), want.length(), got.said())
			}
		}
	}
}

func TestRF64GoesByItsLongSize(t *testing.T) {
	sound := noiseBytes(4000)
	sizes, _ := binary.Append(nil, binary.LittleEndian, []uint32{0, 0, 4000, 0, 1000, 0, 0})
	for _, short := range []string{"\xff\xff\xff\xff", "\xff\xff\xff\x00", "\x00\x01\x00\x00", "\x00\x00\x00\x00"} {
		content := "RF64\xff\xff\xff\xffWAVE" + riffChunk("ds64", string(sizes)) + stereoWAV[12:] + "data" + short + sound + riffChunk("LIST", "INFO")
		for _, got := range asFileAndPipe(content) {
			if worstGap(got.values, valuesOf(sound)) != 0 || got.said() != "" {
				t.Errorf("%q: %d samples: %s", short, got.length(), got.said())
			}
		}
	}
}

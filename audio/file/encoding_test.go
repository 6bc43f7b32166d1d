package file

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestEveryG711CodeIsWhatFFmpegMakesOfIt(t *testing.T) {
	codes := make([]byte, 256)
	for i := range codes {
		codes[i] = byte(i)
	}
	for _, law := range []string{"alaw", "mulaw"} {
		raw, path := filepath.Join(t.TempDir(), "codes"), filepath.Join(t.TempDir(), "codes.wav")
		if err := os.WriteFile(raw, codes, 0o600); err != nil {
			t.Fatal(err)
		}
		runFFmpeg(t, "-f", law, "-ar", "8000", "-i", raw, "-c:a", "copy", path)
		got, want := readAll(Open(path)), byFFmpeg(t, path)
		if gap := worstGap(got.values, want); gap != 0 || got.Ceiling != slices.Max(want) {
			t.Errorf("%s: off by %g, with a ceiling of %g for %g: %s", law, gap, got.Ceiling, slices.Max(want), got.said())
		}
	}
}

// Were the ceiling any higher, no sample would reach it and clipping would go unseen.
func TestTheCeilingIsTheLargestInteger(t *testing.T) {
	const of8, of16, of24 = 127.0 / 128, 32767.0 / 32768, 8388607.0 / 8388608
	for name, want := range map[string]float64{
		"u8.wav": of8, "s8.aiff": of8,
		"s16.wav": of16, "sowt.aifc": of16, "s16.flac": of16,
		"s24-extensible.wav": of24, "s24.aiff": of24, "s24.flac": of24,
	} {
		if d := readAll(Open(sample(name))); d.Ceiling != want {
			t.Errorf("%s: ceiling %v, want %v: %s", name, d.Ceiling, want, d.said())
		}
	}
}

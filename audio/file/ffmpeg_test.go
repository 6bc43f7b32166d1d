package file

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"finetone/audio"
)

// The sound is noise that comes and goes, so that codecs switch blocks and substitute noise.
// A seek to a whole second leaves them no time to settle but the run-up.
func TestAFarSeekThroughFFmpegGivesWhatReadingDoes(t *testing.T) {
	const seconds = exactSeconds + 6
	args := []string{"-f", "lavfi", "-i", fmt.Sprintf("aevalsrc=0.3*sin(99*t*t)+0.3*(random(0)-0.5)*gt(mod(t\\,0.7)\\,0.4):s=8000:d=%d", seconds)}
	paths := map[string]string{}
	for _, way := range []string{
		"wav adpcm_ima_wav", "wav adpcm_ms", "wav adpcm_yamaha", "wav g726", "wav g722 -ar 16000", "aiff adpcm_ima_qt",
		"au pcm_s16be", "au pcm_mulaw", "caf pcm_s24le", "caf alac", "caf adpcm_ima_qt", "mov pcm_s16le", "m4a alac", "m4a aac -aac_coder fast -ar 16000 -b:a 24k",
		"ogg libvorbis", "ogg flac", "opus libopus -compression_level 0 -b:a 64k", "opus libopus -compression_level 0 -b:a 10k",
		"mka libvorbis", "mka flac", "wma wmav2 -b:a 32k", "wv wavpack -sample_fmt s16p", "mp2 mp2 -ar 16000 -b:a 32k", "ac3 ac3 -ar 32000",
	} {
		fields := strings.Fields(way)
		paths[way] = filepath.Join(t.TempDir(), "far."+fields[0])
		args = slices.Concat(args, []string{"-c:a"}, fields[1:], []string{paths[way]})
	}
	runFFmpeg(t, args...)
	for way, path := range paths {
		t.Run(way, func(t *testing.T) {
			t.Parallel()
			src, err := Open(path)
			if err != nil {
				t.Fatal(err)
			}
			defer src.Close() //nolint:errcheck // it was only read
			all := readSome(src, math.MaxInt)
			to := (seconds - 2) * int(all.Rate)
			if err := src.(audio.Seeker).SeekTo(int64(to)); err != nil {
				t.Fatal(err)
			}
			got, tolerance := readSome(src, math.MaxInt), 0.0
			if strings.HasSuffix(way, "-b:a 10k") { // the predictor of Opus's speech mode keeps its rounding
				tolerance = 1e-4
			}
			if gap := worstGap(got.values, all.values[to:]); gap > tolerance || got.said() != "" {
				t.Errorf("%d samples off by %g, want %d: %s", got.length(), gap, all.length()-to, got.said())
			}
		})
	}
}

func TestBareSamplesAreNotLeftToAGuess(t *testing.T) {
	needFFmpeg(t)
	// Floats of about a hundredth end in the byte that begins a frame of AMR.
	rng, floats := rand.New(rand.NewPCG(1, 2)), []byte{}
	for range 50000 {
		floats = binary.LittleEndian.AppendUint32(floats, math.Float32bits(float32(128+rng.IntN(128))/16384))
	}
	for name, content := range map[string][]byte{
		"take.fc32": floats, "take.wav": floats, "take": floats, "take.mp3": floats, "take.sw": []byte(noiseBytes(50000)),
		"starts-as-aac": slices.Concat([]byte("\xff\xf1\x00\x3c"), floats),
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		for _, got := range []decoded{readAll(Open(path)), readAll(Decode(bytes.NewReader(content), "-"))} {
			if got.err == nil || got.length() > 0 || !strings.Contains(got.said(), "--raw") {
				t.Errorf("%s: %d samples of %s: %q", name, got.length(), got.Format, got.said())
			}
		}
	}
}

func TestShortStreamsWithoutAHeaderAreNoGuess(t *testing.T) {
	for _, format := range []string{"ac3", "adts", "mp2", "mpegts", "mpeg"} {
		content := runFFmpeg(t, "-f", "lavfi", "-i", "sine=d=0.15:r=48000", "-f", format, "-")
		if got := readAll(Decode(bytes.NewReader(content), "-")); got.length() < 4800 || got.said() != "" {
			t.Errorf("%s: %d samples: %s", format, got.length(), got.said())
		}
	}
}

func TestEachAudioStreamCanBeRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "two.mkv")
	runFFmpeg(t, "-f", "lavfi", "-i", "color=s=16x16:d=1", "-i", sample("s16.flac"), "-i", sample("s24.flac"),
		"-map", "0", "-map", "1", "-map", "2", "-c:v", "ffv1", "-c:a", "copy", "-metadata:s:a:1", "language=eng", path)
	for stream, name := range []string{"s16.flac", "s16.flac", "s24.flac"} {
		want := readAll(Open(sample(name)))
		for _, got := range []decoded{readAll((Options{Stream: stream}).Open(path)), readAll((Options{Stream: stream}).Decode(bytes.NewReader(contentOf(t, path)), "-"))} {
			if worstGap(got.values, want.values) != 0 || strings.Contains(got.said(), "--stream") != (stream == 0) {
				t.Errorf("stream %d: %d samples, want %d: %q", stream, got.length(), want.length(), got.said())
			}
		}
	}
	for path, streams := range map[string]int{path: 2, sample("s16.wav"): 1} {
		_, err := (Options{Stream: 3}).Open(path)
		if got, ok := errors.AsType[*StreamError](err); !ok || *got != (StreamError{3, streams}) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

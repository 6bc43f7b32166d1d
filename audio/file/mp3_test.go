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

// encodeMP3s writes bursts of noise over tones, alike enough in both channels for mid and
// side, in every way given as "RATE CHANNELS OPTIONS".
func encodeMP3s(t *testing.T, ways ...string) map[string]string {
	const burst = "0.5*(random(0)-0.5)*gt(mod(t\\,0.3)\\,0.25)"
	args := []string{"-f", "lavfi", "-i", "aevalsrc=" + burst + "+0.1*sin(3000*t)|0.8*" + burst + "+0.1*sin(3000*t)+0.02*sin(9000*t*t):d=2:s=48000"}
	paths := map[string]string{}
	for _, way := range ways {
		fields := strings.Fields(way)
		paths[way] = filepath.Join(t.TempDir(), "bursts.mp3")
		args = slices.Concat(args, []string{"-ar", fields[0], "-ac", fields[1]}, fields[2:], []string{paths[way]})
	}
	runFFmpeg(t, args...)
	return paths
}

// At 24 kHz, ffmpeg puts the edge of a band near 6.9 kHz two lines from where LAME does,
// so those cases stay under it.
func TestMP3AgreesWithFFmpegAndSeeksExactly(t *testing.T) {
	for way, path := range encodeMP3s(t,
		"44100 2 -b:a 128k", "44100 2 -b:a 320k -joint_stereo 0", "44100 1 -b:a 64k -write_xing 0", "44100 2 -b:a 96k -reservoir 0",
		"48000 1 -b:a 320k", "48000 2 -b:a 32k", "32000 2 -q:a 7", "32000 2 -b:a 320k",
		"24000 2 -b:a 64k -cutoff 6000", "24000 2 -b:a 8k", "22050 2 -b:a 64k", "22050 2 -b:a 160k", "22050 1 -q:a 4", "16000 1 -b:a 24k",
		"12000 2 -b:a 32k", "11025 2 -q:a 2", "8000 1 -b:a 8k", "8000 2 -b:a 64k",
	) {
		t.Run(way, func(t *testing.T) {
			t.Parallel()
			src, err := inMemory(contentOf(t, path))
			if err != nil {
				t.Fatal(err)
			}
			got, want := readSome(src, math.MaxInt), byFFmpeg(t, path)
			if gap := worstGap(got.values, want); gap > 1e-5 || got.said() != "" {
				t.Fatalf("%d values off by %g, want %d: %s", len(got.values), gap, len(want), got.said())
			}
			for to := got.length() - 1500; to > 0; to -= 499 {
				if err := src.(audio.Seeker).SeekTo(int64(to)); err != nil {
					t.Fatal(err)
				}
				part := readSome(src, 700)
				if gap := worstGap(part.values, got.values[to*got.Channels:][:len(part.values)]); gap != 0 || part.said() != "" {
					t.Fatalf("from %d: off by %g: %s", to, gap, part.said())
				}
			}
		})
	}
}

func TestAnMP3ThatChangesItsChannelsKeepsTheFirstCount(t *testing.T) {
	const one, two = "44100 1 -write_xing 0", "44100 2 -write_xing 0"
	paths := encodeMP3s(t, one, two)
	mono, stereo := byFFmpeg(t, paths[one]), byFFmpeg(t, paths[two])
	var doubled, mixed []float64
	for i, v := range mono {
		doubled, mixed = append(doubled, v, v), append(mixed, (stereo[2*i]+stereo[2*i+1])/2)
	}
	for order, want := range map[[2]string][]float64{{one, two}: mixed, {two, one}: doubled} {
		got := readAll(inMemory(slices.Concat(contentOf(t, paths[order[0]]), contentOf(t, paths[order[1]]))))
		const joint = 4000 // values that the first file rings into
		if gap := worstGap(got.values[len(want)+joint:], want[joint:]); gap > 1e-5 {
			t.Errorf("%v: off by %g", order, gap)
		}
	}
}

func TestAnMP3FrameThatCannotBeRightIsToldOfAndSparesTheRest(t *testing.T) {
	const way, frameSize = "48000 2 -b:a 128k -write_xing 0 -id3v2_version 0", 384
	path := encodeMP3s(t, way)[way]
	content, want := contentOf(t, path), byFFmpeg(t, path)
	copy(content[40*frameSize+8:], "\xff\xff") // more pairs than a granule has lines
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	got := readAll(Open(path))
	if len(got.values) != len(want) || got.gaps != 1152 || !strings.Contains(got.said(), "damaged at 1.0 s") {
		t.Fatalf("%d of %d values, %d lost: %s", len(got.values), len(want), got.gaps, got.said())
	}
	clear(got.values[40*2304 : 42*2304])
	clear(want[40*2304 : 42*2304])
	if gap := worstGap(got.values, want); gap > 1e-5 {
		t.Errorf("off by %g", gap)
	}
}

package file

import (
	"fmt"
	"path/filepath"
	"testing"

	"finetone/audio"
)

// AAC and Opus decode wrongly for a moment after a jump, as each block leans on those before.
// A seek to a whole second leaves them no time to settle but the run-up.
func TestAFarSeekThroughFFmpegLetsTheCodecSettle(t *testing.T) {
	for name, codec := range map[string]string{"far.m4a": "aac", "far.opus": "libopus"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const second = exactSeconds + 4
			path := filepath.Join(t.TempDir(), name)
			// Silence is quick to encode, so the tone starts only shortly before the seek's target.
			runFFmpeg(t, "-f", "lavfi", "-i", "sine=997:r=8000:d=5", "-af", fmt.Sprintf("adelay=%d", 1000*exactSeconds),
				"-c:a", codec, "-compression_level", "0", path)
			src, err := Open(path)
			if err != nil {
				t.Fatal(err)
			}
			to := second * int64(src.Info().Rate)
			got := readAll(src, src.(audio.Seeker).SeekTo(to))
			want := byFFmpeg(t, path)[to:]
			if gap := worstGap(got.values, want); gap > 1e-4 || got.said() != "" {
				t.Errorf("%d samples off by %g, want %d: %s", got.length(), gap, len(want), got.said())
			}
		})
	}
}

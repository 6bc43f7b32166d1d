package cli

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestStreamPicksAnAudioTrack(t *testing.T) {
	t.Parallel()
	need(t, "ffmpeg")
	first, second := saveWAV(t, 8000, 16, 1, tone(440, 0.5)), saveWAV(t, 16000, 16, 1, tone(1000, 0.5))
	path := filepath.Join(t.TempDir(), "two.mkv")
	if out, err := exec.Command("ffmpeg", "-i", first, "-i", second, "-map", "0", "-map", "1", "-c:a", "flac", path).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	within(t, "the first", onlyTone(t, "--peaks", "1", "--threshold", "-60", "--stream", "1", path).Freq, 440, 0.01)
	within(t, "the second", onlyTone(t, "--peaks", "1", "--threshold", "-60", "--stream", "2", path).Freq, 1000, 0.01)
	for _, command := range [][]string{{path}, {"analyze", path}, {"plot", path, "-o", filepath.Join(t.TempDir(), "a.svg")}} {
		if r := run(command...); r.code != 0 || !strings.Contains(r.stdout+r.stderr, "--stream") {
			t.Errorf("%q: no warning in %+v", command, r)
		}
		if r := run(append(command, "--stream", "2")...); r.code != 0 || strings.Contains(r.stdout+r.stderr, "--stream") {
			t.Errorf("%q with --stream: %+v", command, r)
		}
		wantOneLine(t, append(command, "--stream", "3"), 2, "it has 2 audio streams")
	}
	wantOneLine(t, []string{"analyze", "--stream", "2", first}, 2, "it has 1 audio stream")
	wantOneLine(t, []string{"analyze", "--stream", "0", path}, 2, "--stream")
	wantOneLine(t, []string{"analyze", "--stream", "1", "--demo"}, 2, "--stream")
	wantOneLine(t, []string{"analyze", "--stream", "1", "--raw", "u8", "--rate", "8k", first}, 2, "--stream")
}

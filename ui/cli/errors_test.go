package cli

import (
	"strings"
	"testing"
)

func wantOneLine(t *testing.T, args []string, code int, words string) {
	t.Helper()
	r := run(args...)
	if r.code != code || r.stdout != "" || strings.Count(r.stderr, "\n") != 1 || !strings.Contains(r.stderr, words) {
		t.Errorf("%q: got %+v, want exit %d and one line with %q", args, r, code, words)
	}
}

func TestABadFileGetsOneLineAndExit1(t *testing.T) {
	for path, words := range map[string]string{
		"no-such.wav":             "no-such.wav: no such file",
		t.TempDir():               "is a folder",
		save(t, "empty.wav", nil): "empty.wav: is empty",
		save(t, "notes.wav", []byte(strings.Repeat("not a sound\n", 99))): "notes.wav: is not a sound file",
		save(t, "cut.wav", wavBytes(8000, 16, 1, tone(1, 1))[:23]):        "cut.wav: ends inside its header (23 bytes)",
	} {
		wantOneLine(t, []string{path}, 1, words)
		wantOneLine(t, []string{"analyze", path}, 1, words)
	}
}

func TestAWrongCallGetsOneLineAndExit2(t *testing.T) {
	path := saveWAV(t, 8000, 16, 0.5, tone(440, 0.5))
	for flags, words := range map[string]string{
		"--nonsense":                    "--nonsense",
		"--size 8":                      "--size",
		"--size 1,024":                  "ambiguous",
		"--size 4194304 --pad 2":        "--pad",
		"--hop 0":                       "--hop",
		"-a 1.5":                        "-a",
		"-a NaN":                        "-a",
		"-a 0.5 --window gaussian":      "two windows",
		"--window kaiser":               "blackman-harris",
		"--estimator best":              "--estimator",
		"--peaks 0":                     "--peaks",
		"--threshold NaN":               "--threshold",
		"--max-freq 0":                  "--max-freq",
		"--min-freq NaN":                "--min-freq",
		"--min-freq -5":                 "--min-freq",
		"--min-freq 500 --max-freq 500": "--min-freq",
		"--min-freq 900 --max-freq 100": "--min-freq",
		"--min-freq 5k --max-freq 6k":   "--min-freq",
		"--duration 0":                  "--duration",
		"--start soon":                  "--start",
		"--channel 2":                   "--channel",
		"--demo":                        "two inputs",
		"--rate 44100":                  "--rate",
	} {
		wantOneLine(t, append(strings.Fields(flags), path), 2, words)
		wantOneLine(t, append(strings.Fields("analyze "+flags), path), 2, words)
	}
	for call, words := range map[string]string{
		"analyze --signal 30k":      "--signal",
		"analyze --signal 440@loud": "--signal",
		"analyze --signal 1,000":    "--signal",
		"analyze --demo --format x": "--format",
		"analize a.wav":             "no command",
		"devices extra":             "extra",
	} {
		wantOneLine(t, strings.Fields(call), 2, words)
	}
}

func TestWithoutATerminalTheViewerPrintsOnePlainScreen(t *testing.T) {
	r := run("--demo")
	lines := strings.Split(strings.TrimSuffix(r.stdout, "\n"), "\n")
	if r.code != 0 || len(lines) != 30 || strings.Contains(r.stdout, "\x1b") || r.stderr != "" {
		t.Fatalf("%d lines: %+v", len(lines), r)
	}
	for _, want := range []string{"440.2", "Selectivity curve", "quadratic", "true", "offset", "misfit", "mirror", "curvature", "a = 1.00 Hann"} {
		if !strings.Contains(r.stdout, want) {
			t.Errorf("no %q in\n%s", want, r.stdout)
		}
	}
}

package cli

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

type pitchJSON struct {
	Input string
	Time  float64
	RMS   float64 `json:"rms_dbfs"`
	Pitch *struct {
		Freq, Cents           float64
		Note, Written, String string
		Partials              []struct{ Number int }
	}
}

func pitches(t *testing.T, args ...string) []pitchJSON {
	t.Helper()
	return decodeLines[pitchJSON](t, run(append([]string{"analyze", "--format", "json"}, args...)...).stdout)
}

func TestTheSummaryNamesTheNoteInTheTuningAskedFor(t *testing.T) {
	signal := []string{"--signal", "466.16376@-30,932.32752@-10,1398.49128@-12"}
	if p := pitches(t, signal...)[0].Pitch; p.Note != "A#4" || p.Partials != nil {
		t.Errorf("got %+v", p)
	}
	p := pitches(t, append(signal, "--a4", "442Hz", "--temperament", "Just", "--tonic", "A", "--flats", "--transpose", "Eb", "--instrument", "violin")...)[0].Pitch
	if p.Note != "A#4" || p.Written != "G5" || p.String != "A4" || len(p.Partials) != 3 {
		t.Errorf("got %+v", p)
	}
	within(t, "freq", p.Freq, 466.16376, 1e-5)
	within(t, "cents", p.Cents, -7.8514-11.7313, 1e-3)
	if p := pitches(t, "--signal", "noise")[0].Pitch; p != nil {
		t.Errorf("noise is %+v", p)
	}
	for flags, words := range map[string]string{"--a4 44": "--a4", "--instrument kazoo": "ukulele", "--instrument E,A": "octave", "--temperament hot": "vallotti"} {
		wantOneLine(t, strings.Fields("analyze --demo "+flags), 2, words)
	}
}

func TestPitchIsAddedToFramesOnlyWhenAskedFor(t *testing.T) {
	track := []string{"analyze", "--track", "--demo", "--duration", "0.2", "--format"}
	for pattern, args := range map[string][]string{
		`"pitch":{"freq":440\.25\d+,"note":"A4","cents":1\.0`: {"json", "--pitch"},
		`,misfit,pitch_freq,note,cents,`:                      {"csv", "--pitch"},
		`pitch A4 \+1\.0\d cents`:                             {"table", "--pitch"},
	} {
		re := regexp.MustCompile(pattern)
		if out := run(append(track, args...)...).stdout; !re.MatchString(out) || strings.Contains(run(append(track, args[0])...).stdout, "pitch") {
			t.Errorf("no %s in\n%s", pattern, out)
		}
	}
}

func TestPitchNeverLooksAhead(t *testing.T) {
	melody := func(s float64) float64 { return tone(110*float64(1+int(s)), 0.5)(s) }
	path := saveWAV(t, 44100, 16, 3, melody)
	args := []string{"analyze", "--track", "--pitch", "--format", "json", path}
	whole, part := run(args...).stdout, run(append(args, "--duration", "1.9")...).stdout
	if !strings.HasPrefix(whole, part) || !strings.Contains(part, `"A3"`) {
		t.Error("later samples changed earlier readings")
	}
}

// The onset is where a frame first comes within 30 dB of the loudest.
func TestRealNotes(t *testing.T) {
	if testing.Short() {
		t.Skip("reads every note")
	}
	paths, _ := filepath.Glob(corpus(t, "notes/*.wav"))
	right, wrong := 0.0, 0.0
	for _, path := range paths {
		_, want, _ := strings.Cut(strings.TrimSuffix(filepath.Base(path), ".wav"), "_")
		frames, loudest := pitches(t, "--track", "--pitch", path), -999.0
		for _, f := range frames {
			loudest = max(loudest, f.RMS)
		}
		frames = slices.DeleteFunc(frames, func(f pitchJSON) bool { return f.RMS < loudest-30 })
		onset := frames[0].Time - 4096.0/44100
		frames = slices.DeleteFunc(frames, func(f pitchJSON) bool { return f.Time < onset+0.3 || f.Time > onset+1.5 })
		for _, f := range frames {
			switch share := 1 / float64(len(frames)*len(paths)); {
			case f.Pitch == nil:
			case f.Pitch.Note == strings.Replace(want, "s", "#", 1):
				right += share
			default:
				wrong += share
			}
		}
	}
	t.Logf("%d files: right in %.2f %%, wrong in %.2f %%", len(paths), 100*right, 100*wrong)
	if right < 0.98 || wrong > 0.005 {
		t.Error("too few right, or too many wrong")
	}
}

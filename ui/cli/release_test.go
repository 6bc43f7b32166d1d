//go:build linux

package cli

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

// TestRelease holds the command line to that of the released program, which .ci/release
// builds and names in FINETONE_RELEASE.
func TestRelease(t *testing.T) {
	path := os.Getenv("FINETONE_RELEASE")
	if path == "" {
		t.Skip("FINETONE_RELEASE is not set; .ci/release runs this test")
	}
	// ALSA's null device gives devices a row to print, and is the only device to be found.
	t.Setenv("ALSA_CONFIG_PATH", save(t, "alsa.conf", []byte("pcm.default { type null }\n")))
	t.Setenv("JACK_DEFAULT_SERVER", "finetone-test-none")
	env := []string{"ALSA_CONFIG_PATH=" + os.Getenv("ALSA_CONFIG_PATH"), "JACK_DEFAULT_SERVER=" + os.Getenv("JACK_DEFAULT_SERVER")}
	v := versions{released: program{path: path, env: env}, current: program{env: env}}
	t.Run("flags", v.checkFlags)
	t.Run("exit codes", v.checkExitCodes)
	t.Run("JSON", v.checkJSON)
	t.Run("CSV", v.checkCSV)
}

type versions struct{ released, current program }

// program is a build of finetone.
type program struct {
	path string // empty for this tree's
	env  []string
}

// run splits call at spaces, and runs it in an empty folder.
func (p program) run(t *testing.T, call string) result {
	t.Helper()
	cmd := binaryCommand(t, p.env, strings.Fields(call)...)
	if p.path != "" {
		cmd.Path = p.path
	}
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := cmd.Run()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return result{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// output is what a call prints, which must succeed and print something.
func (p program) output(t *testing.T, call string) string {
	t.Helper()
	r := p.run(t, call)
	if r.code != 0 || r.stdout == "" {
		t.Fatalf("%s %s: exit %d with %d bytes: %s", p.path, call, r.code, len(r.stdout), r.stderr)
	}
	return r.stdout
}

// completions is what a shell would offer for the last word of call.
func (p program) completions(t *testing.T, call string) []string {
	t.Helper()
	words := strings.Fields(p.output(t, "__completeNoDesc "+call))
	return words[:len(words)-1] // the last is a directive to the shell
}

// releasedValues are the values that completion does not offer: limits, units and other
// names. Spaces separate them. Each is required wherever the release accepts it.
var releasedValues = map[string]string{
	"--a":           "0 1 0.85 0,85 .5 0,0.5,1",
	"-a":            "0 1 0.85",
	"--a4":          "300 600 442Hz 415,3",
	"--channel":     "1 1024 auto mix left right l r",
	"--channels":    "1 1024",
	"--device":      "0 default usb",
	"--duration":    "1e-9 1e9 1.5s 250ms 1:30",
	"--estimator":   "bin quadratic ratio fit parabolic Ratio bin,fit",
	"--format":      "jsonl ndjson text CSV",
	"--hop":         "1 4k 2147483647",
	"--instrument":  "five-string-bass 5-string-bass bass-5 guitar-drop-d uke D2,A2,D3,G3,A3,D4",
	"--max-freq":    "0.001 4k 1e12",
	"--min-freq":    "0 20Hz 1e9",
	"--output":      "a.png a.svg A.PNG",
	"-o":            "a.png a.svg",
	"--pad":         "1 16 4x",
	"--peaks":       "1 256",
	"--rate":        "0.001 1e9 44.1k 48kHz",
	"--raw":         "u8 s8 s16le s16be u16le s24le s24be s32le s32be s64le f32le f32be f64le f64be alaw mulaw ulaw S16_LE S24_3LE S24_LE pcm_s16le float32 s16 mu-law",
	"--reference":   "0.001 50Hz 1k 1e12",
	"--seed":        "0 2147483647",
	"--signal":      "440 440.25@-6,1k@-40dB,noise@-90 white 1@-400 1@100",
	"--size":        "16 32 400 4k 4194304",
	"--snr":         "-60 200 0,20dB,40",
	"--start":       "0 1e9 1.5s 2sec 250ms 1m30s 2min 1h 1hr 1:30 1:02:03",
	"--temperament": "12-tet et just-intonation pure quarter-comma quarter-comma-meantone werckmeister-III werckmeister3 valotti",
	"--threshold":   "-400 100 -60dB -60dBFS −60",
	"--tonic":       "C f# Bb Bb3",
	"--transpose":   "Bb Eb F 0 24 -24",
	"--trials":      "1 5k 2147483647",
	"--window":      "rect hamming hann blackman-harris gaussian rectangular rectangle boxcar none hanning bh gauss Blackman_Harris hann,rect",
}

// checkFlags asks the release for its commands, flags and choices, and tries each on this
// tree. After --help a flag is parsed and nothing is run, so the help's layout plays no part.
func (v versions) checkFlags(t *testing.T) {
	for _, command := range []string{"", "analyze", "plot", "compare", "devices", "completion bash"} {
		flags := v.released.completions(t, command+" -")
		if !slices.Contains(flags, "--help") {
			t.Fatalf("%q: the release's flags were not read: %q", command, flags)
		}
		for _, flag := range flags {
			uses := []string{flag, flag + "=true"}
			values := v.released.completions(t, command+" "+flag+"=")
			for _, value := range append(values, strings.Fields(releasedValues[flag])...) {
				uses = append(uses, flag+"="+value)
			}
			for _, use := range uses {
				call := command + " --help " + use
				now := run(strings.Fields(call)...)
				if now.code != 0 && v.released.run(t, call).code == 0 {
					t.Errorf("finetone %s %s is no longer accepted: %s", command, use, strings.TrimSpace(now.stderr))
				}
			}
		}
	}
}

// checkExitCodes has no call that is wrong only for passing a limit, since limits may be raised.
func (v versions) checkExitCodes(t *testing.T) {
	sound := wavBytes(8000, 16, 0.5, tone(440, 0.5))
	files := strings.NewReplacer(
		"TONE", save(t, "tone.wav", sound),
		"SHORT", save(t, "short.wav", sound[:50]),
		"CUT", save(t, "cut.wav", sound[:23]),
		"SILENCE", saveWAV(t, 8000, 16, 0.5, tone(440, 0)),
	)
	for code, calls := range [][]string{
		0: {
			"--help", "--version", "help analyze", "--demo", "TONE", "devices", "compare --trials 2 --snr 40",
			"completion bash", "completion zsh", "completion fish", "completion powershell",
			"analyze TONE TONE", "analyse TONE", "analyze --track TONE", "analyze SHORT", "analyze SILENCE",
			"analyze --start 9 TONE", "analyze --raw s16le --rate 8k --channels 2 TONE",
			"analyze --size 16 --pad 16 --peaks 256 TONE", "analyze -a 1 --window hann TONE", "plot TONE -o a.svg",
		},
		1: {
			"absent.wav", "CUT", "--device kazoo", "analyze absent.wav", "analyze CUT", "analyze .", "analyze -",
			"analyze absent.wav TONE", "analyze --channel 2 TONE absent.wav", "analyze --device kazoo",
			"plot absent.wav -o a.svg", "plot TONE -o absent/a.svg", "plot SILENCE --view track -o a.svg",
			"compare --trials 2 --snr 40 -o absent/a.svg",
		},
		2: {
			"--nonsense", "--demo TONE", "analyze --nonsense", "analyze --size", "analyze --size 0 TONE",
			"analyze --format nonsense TONE", "analyze --channel 2 TONE", "analyze --raw s16le TONE",
			"analyze --min-freq 900 --max-freq 100 TONE", "analyze -a 0.5 --window gaussian TONE",
			"plot TONE", "plot TONE -o a.nonsense", "compare --trials 0", "devices extra",
		},
	} {
		for _, call := range calls {
			was, now := v.released.run(t, files.Replace(call)), v.current.run(t, files.Replace(call))
			if was.code != code || now.code != code {
				t.Errorf("finetone %s: want exit %d; the release gives %d, and this tree %d: %s", call, code, was.code, now.code, now.stderr)
			}
		}
	}
}

// releasedReports is a call for each kind of report, under every combination of the options
// that add fields. The signal has a note and harmonics, so that no object is null.
func releasedReports() []string {
	const input = " --signal 220@-6,440@-20,660@-30,noise@-90 --rate 4k --size 512 --duration 0.25"
	calls := []string{"analyze" + input, "analyze --track" + input}
	for _, option := range []string{"--pitch", "--flats", "--transpose Bb", "--instrument guitar", "--distortion", "--reference 220"} {
		for _, call := range slices.Clone(calls) {
			calls = append(calls, call+" "+option)
		}
	}
	return append(calls,
		"analyze --signal noise --pitch --distortion", "analyze --track --signal noise --duration 0.25 --pitch --distortion",
		"analyze --signal 440@6 --window gaussian --channel mix", "compare --trials 5 --snr 40", "devices")
}

// checkJSON stops at the first call that breaks, since most others would repeat it.
func (v versions) checkJSON(t *testing.T) {
	for _, call := range releasedReports() {
		call += " --format json"
		was, now := jsonTypes(t, v.released.output(t, call)), jsonTypes(t, v.current.output(t, call))
		for _, field := range slices.Sorted(maps.Keys(was)) {
			types, present := now[field]
			if !present {
				t.Errorf("%s is gone", field)
			} else if len(was[field]) > 0 && !slices.Equal(types, was[field]) {
				t.Errorf("%s was %v, and is %v", field, was[field], types)
			}
		}
		if t.Failed() {
			t.Fatal("in finetone " + call)
		}
	}
}

// jsonTypes maps each field's path, such as .tones[].freq, to its types in sorted order.
// Null is no type: any field has it for want of a value.
func jsonTypes(t *testing.T, text string) map[string][]string {
	t.Helper()
	types := map[string][]string{}
	var visit func(path string, value any)
	visit = func(path string, value any) {
		known := types[path]
		if value != nil {
			known = append(known, fmt.Sprintf("%T", value))
			slices.Sort(known)
		}
		types[path] = slices.Compact(known)
		switch value := value.(type) {
		case map[string]any:
			for name, field := range value {
				visit(path+"."+name, field)
			}
		case []any:
			for _, item := range value {
				visit(path+"[]", item)
			}
		}
	}
	for _, line := range decodeLines[any](t, text) {
		visit("", line)
	}
	return types
}

func (v versions) checkCSV(t *testing.T) {
	for _, call := range releasedReports() {
		call += " --format csv"
		was, now := csvHeader(t, v.released.output(t, call)), csvHeader(t, v.current.output(t, call))
		if len(now) < len(was) || !slices.Equal(now[:len(was)], was) {
			t.Fatalf("finetone %s: new columns may only follow the released ones\nwas %v\nnow %v", call, was, now)
		}
	}
}

// csvHeader also requires every row to be as long as the header.
func csvHeader(t *testing.T, text string) []string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(rows) == 0 {
		t.Fatalf("%v in %q", err, text)
	}
	return rows[0]
}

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

// TestRelease holds the command line to that of a released program. .ci/release builds each,
// and names it in FINETONE_RELEASE and its commit in FINETONE_RELEASE_COMMIT.
func TestRelease(t *testing.T) {
	path, commit := os.Getenv("FINETONE_RELEASE"), os.Getenv("FINETONE_RELEASE_COMMIT")
	if path == "" {
		t.Skip("FINETONE_RELEASE is not set; .ci/release runs this test")
	}
	index := slices.IndexFunc(releases, func(r release) bool { return r.commit == commit })
	if index < 0 {
		t.Fatalf("FINETONE_RELEASE_COMMIT is %q, which is not in releases; list there what it added", commit)
	}
	// The simulated card is the only device to be found: a row for devices, and a clock for calibrate.
	env := append(mockCard(t, "ppm 50"), "JACK_DEFAULT_SERVER=finetone-test-none")
	for _, setting := range env {
		name, value, _ := strings.Cut(setting, "=")
		t.Setenv(name, value)
	}
	v := versions{
		released: program{path: path, env: env},
		current:  program{env: env},
		promised: releases[:index+1],
		files:    releaseFiles(t),
	}
	t.Run("flags", v.checkFlags)
	t.Run("exit codes", v.checkExitCodes)
	t.Run("JSON", v.checkJSON)
	t.Run("CSV", v.checkCSV)
}

type versions struct {
	released, current program
	promised          []release         // the released program's own, and those before it
	files             *strings.Replacer // puts paths for the names in capitals in a call
}

// release is what a released commit added to the command line.
type release struct {
	commit   string
	commands []string

	// values are those that completion does not offer, for each flag: limits, units and other
	// names. Spaces separate them. Each is required wherever the release accepts it.
	values map[string]string

	// exits are calls, by their exit code. None is wrong only for passing a limit, since limits may be raised.
	exits [3][]string

	// reports are calls whose JSON and CSV are compared. Each field has a value in at least one.
	reports []string
}

// releases are in order, the oldest first.
var releases = []release{
	{"e70ca81", []string{"", "analyze", "plot", "compare", "devices", "completion bash"}, firstValues, firstExits, firstReports()},
	{"c1b9e45", []string{"calibrate"}, secondValues, secondExits, secondReports()},
}

// releaseFiles writes the inputs that the calls name.
func releaseFiles(t *testing.T) *strings.Replacer {
	t.Helper()
	sound := wavBytes(8000, 16, 0.5, chord(tone(440, 0.5), tone(880, 0.02))) // with a harmonic that is no mere rounding
	scope := []byte("Time (ms),CH1 (V),CH2 (A)\n")
	for k := range 2000 {
		seconds := float64(k) / 1000
		scope = fmt.Appendf(scope, "%d,%.3f,%.3f\n", k, tone(53.1, 5)(seconds), tone(71.3, 2)(seconds))
	}
	pairs := cu8Tone(4000, -0.1234)
	sigMF := save(t, "radio.sigmf-meta", []byte(`{
		"global": {"core:datatype": "cu8", "core:sample_rate": 250000, "core:version": "1.2.0"},
		"captures": [{"core:sample_start": 0, "core:frequency": 1e8}, {"core:sample_start": 2000, "core:frequency": 2e8}],
		"annotations": []}`))
	if err := os.WriteFile(strings.TrimSuffix(sigMF, "meta")+"data", pairs, 0o600); err != nil {
		t.Fatal(err)
	}
	return strings.NewReplacer(
		"TONE", save(t, "tone.wav", sound),
		"SHORT", save(t, "short.wav", sound[:50]),
		"CUT", save(t, "cut.wav", sound[:23]),
		"SILENCE", saveWAV(t, 8000, 16, 0.5, tone(440, 0)),
		"STEREO", saveWAV(t, 8000, 16, 0.5, tone(440, 0.5), tone(660, 0.5)),
		"VIBRATO", saveWAV(t, 8000, 16, 3, series(3, wavering(220, 0.015, 5.5))),
		"STRINGS", saveWAV(t, 8000, 16, 3, chord(series(6, wavering(110, 0, 1)), series(6, wavering(146.83, 0, 1)), series(6, wavering(196, 0, 1)))),
		"SCOPE", save(t, "scope.csv", scope),
		"RADIO", save(t, "g001_433.92M_250k.cu8", pairs),
		"PAIRS", save(t, "pairs", pairs),
		"SIGMF", sigMF,
	)
}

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

// checkFlags asks the release for its commands, flags and choices, and tries each on this
// tree. After --help a flag is parsed and nothing is run, so the help's layout plays no part.
func (v versions) checkFlags(t *testing.T) {
	var commands []string
	unoffered := map[string][]string{}
	for _, r := range v.promised {
		commands = append(commands, r.commands...)
		for flag, values := range r.values {
			unoffered[flag] = append(unoffered[flag], strings.Fields(values)...)
		}
	}
	for _, command := range commands {
		flags := v.released.completions(t, command+" -")
		if !slices.Contains(flags, "--help") {
			t.Fatalf("%q: the release's flags were not read: %q", command, flags)
		}
		if slices.Contains(flags, "--centre") {
			flags = append(flags, "--center") // which is hidden
		}
		for _, flag := range flags {
			uses := []string{flag, flag + "=true"}
			values := v.released.completions(t, command+" "+flag+"=")
			for _, value := range append(values, unoffered[flag]...) {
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

func (v versions) checkExitCodes(t *testing.T) {
	for _, r := range v.promised {
		for code, calls := range r.exits {
			for _, call := range calls {
				was, now := v.released.run(t, v.files.Replace(call)), v.current.run(t, v.files.Replace(call))
				if was.code != code || now.code != code {
					t.Errorf("finetone %s: want exit %d; the release gives %d, and this tree %d: %s", call, code, was.code, now.code, now.stderr)
				}
			}
		}
	}
}

// reports is every promised report's call, in a format.
func (v versions) reports(format string) (calls []string) {
	for _, r := range v.promised {
		for _, call := range r.reports {
			calls = append(calls, v.files.Replace(call)+" --format "+format)
		}
	}
	return calls
}

// checkJSON stops at the first call that breaks, since most others would repeat it.
func (v versions) checkJSON(t *testing.T) {
	for _, call := range v.reports("json") {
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
	for _, call := range v.reports("csv") {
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

// What e70ca81 had.

var firstValues = map[string]string{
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

var firstExits = [3][]string{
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
}

// firstReports is a call for each kind of report, under every combination of the options
// that add fields. The signal has a note and harmonics, so that no object is null.
func firstReports() []string {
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

// What c1b9e45 added.

var secondValues = map[string]string{
	"--center":     "0 -1.5k 433.92M",
	"--centre":     "0 -1.5k 433.92M 1GHz -1e15 1e15",
	"--channel":    "CH1 Temperature",
	"--clock":      "0 23.4 -12,5 +50ppm -100000 100000",
	"--duration":   "2 5:00",
	"--fade":       "-120 120 20dB",
	"--glide":      "0 -5 2.5",
	"--instrument": "seven-string 7-string seven-strings guitar-7 eb e-flat half-step half-down contrabass upright-bass banjo5 E2-2c,A2",
	"--iq":         "false",
	"--max-freq":   "-1k 0 1GHz 1THz",
	"--min-freq":   "-1k 50mHz 2.4M",
	"--rate":       "1e12 2.4M 1GHz",
	"--raw":        "cu8 cs8 cs16 cf32 cf64 ci8 ci16_le cf32_le cs16be",
	"--reference":  "-1k 433.92MHz",
	"--signal":     "1k@-40:fade=12:glide=3 440:decay=9dB/s 440:glide=-3Hz/s 440:fade=12:every=2s",
	"--stream":     "1 2147483647",
	"--target":     "A0 C8 E2 Bb3 f#4",
	"--threshold":  "-60dBV",
	"--tolerance":  "0.1 50 2c 2cents 2¢",
}

var secondExits = [3][]string{
	0: {
		"help calibrate", "calibrate --device default --rate 48k --duration 2", "analyze --flutter TONE", "analyze --clock 23.4 TONE",
		"analyze --stream 1 TONE", "analyze --target A4 --tolerance 2 TONE", "analyze --estimator quadratic --phase complex TONE",
		"analyze --channel CH2 SCOPE", "analyze --rate 2k SCOPE", "analyze --raw cu8 RADIO", "analyze --iq=false STEREO",
		"analyze --iq --center -1.5k STEREO", "analyze --min-freq 433.8M --max-freq 434M RADIO",
		"plot TONE --view wave -o a.svg", "plot SCOPE -o a.svg", "plot RADIO -o a.png",
	},
	1: {"calibrate --device kazoo", "analyze --centre 1k STEREO", "analyze --iq TONE"},
	2: {
		"calibrate extra", "calibrate --clock 5", "analyze --clock fast TONE", "analyze --demo --clock 5", "analyze --demo --iq",
		"analyze --demo --stream 1", "analyze --stream 3 SIGMF", "analyze --raw cu8 -", "analyze --channel kazoo SCOPE", "analyze --channel mix SCOPE",
		"analyze --target E TONE", "analyze --signal noise:fade=3", "--graphics nonsense", "--background nonsense",
	},
}

// secondReports tries each new kind of input, summed up and frame by frame, and each new
// option beside the older ones, whose columns it must stay clear of.
func secondReports() []string {
	const all = " --pitch --flats --transpose Bb --instrument guitar --distortion --reference 220"
	calls := []string{"calibrate --duration 2", "compare --trials 5 --snr 40 --fade 20 --glide 5"}
	for _, option := range []string{"", "--pitch", "--instrument guitar", "--target A3", "--distortion", "--reference 220", all} {
		calls = append(calls, "analyze --flutter VIBRATO "+option)
	}
	for _, input := range []string{
		"VIBRATO" + all, "VIBRATO --target A3", "STRINGS --instrument guitar",
		"TONE --clock 23.4", "TONE --estimator quadratic --phase complex",
		"--signal 440:fade=12:glide=30,noise@-90 --rate 4k --duration 1",
		"SCOPE", "SCOPE --channel CH2 --distortion --reference 71",
		"RADIO", "RADIO --reference 433.9M", "PAIRS --raw cu8 --rate 250k --centre 100M", "STEREO --iq", "SIGMF --stream 2",
	} {
		calls = append(calls, "analyze "+input, "analyze --track "+input)
	}
	return append(calls, "analyze --flutter SILENCE")
}

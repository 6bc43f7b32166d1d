//go:build linux

package cli

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

// reads441 matches a readout that rounds to 441.37 Hz.
const reads441 = `441\.(37|3[67]\d+) Hz`

func TestLiveToneKeysAndQuit(t *testing.T) {
	t.Parallel()
	term := openViewer(t, startSound(t, toneFile(t, 441.37)).env())
	term.await(`mic: default`)
	term.await(`441\.370\d* Hz`)
	term.press("a")
	term.await(`a = 0\.95`)
	term.press("aaaa")
	term.await(`a = 0\.75`)
	term.await(`▸ ratio`)
	term.press("E")
	term.await(`▸ quadratic`)
	term.press("e")
	term.await(`▸ ratio`)
	term.await(reads441)
	term.quit()
	if sent := term.written(); strings.Contains(sent, "ALSA lib") || strings.Contains(sent, "jack") {
		t.Errorf("the audio libraries wrote to the screen: %q", sent)
	}
}

func TestAnalyzeAndListADevice(t *testing.T) {
	t.Parallel()
	env := startSound(t, toneFile(t, 441.37)).env()
	out, err := binaryCommand(t, env, "analyze", "--device", "default", "--start", "1", "--format", "json").CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	line := decodeLines[lineJSON](t, string(out))[0]
	within(t, "seconds", float64(line.Samples)/line.Rate, 1, 0)
	within(t, "freq", line.Tones[0].Freq, 441.37, 1e-3)

	if out, err = binaryCommand(t, env, "devices").CombinedOutput(); err != nil || !strings.Contains(string(out), "default  (default)") {
		t.Errorf("%v: %s", err, out)
	}
}

// noDevices is an environment in which ALSA has no configuration at all.
func noDevices(t *testing.T) []string {
	t.Helper()
	return []string{"ALSA_CONFIG_PATH=" + save(t, "alsa.conf", nil)}
}

func TestWithoutAMicrophoneOnlyTheBareViewerShowsTheDemo(t *testing.T) {
	t.Parallel()
	term := openViewer(t, noDevices(t))
	term.await(`No microphone, so this is the demo`)
	term.await(`true +440\.`)
	term.quit()
	for _, args := range [][]string{{"--device", "default"}, {"analyze"}, {"analyze", "--device", "0"}} {
		cmd := binaryCommand(t, noDevices(t), args...)
		if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 1 || strings.Count(string(out), "\n") != 1 {
			t.Errorf("%v: exit %d: %s", args, cmd.ProcessState.ExitCode(), out)
		}
	}
}

func TestAFilePlaysSeeksAndPauses(t *testing.T) {
	t.Parallel()
	step := func(s float64) float64 { return tone(500+float64(int(s/100))*250, 0.5)(s) }
	term := openViewer(t, nil, "--start", "0", saveWAV(t, 8000, 24, 200, step))
	term.await(`0:01\.\d\d / 3:20\.00`)
	term.await(`500\.0+ Hz`)
	term.press("\x1b[F") // end
	term.await(`750\.0+ Hz`)
	term.press("\x1b[H") // home
	term.await(`paused`)
	term.await(`500\.0+ Hz`)
	term.press("\x1b[C") // right
	term.await(`0:10\.\d\d /`)
	term.quit()
}

func TestARealGuitarShowsItsNoteInTheTuner(t *testing.T) {
	t.Parallel()
	note := contentOf(t, corpus(t, "notes/guitar-acoustic_E2.wav"))
	again := slices.Concat(note[:44], bytes.Repeat(note[44:], 20))
	copy(again[40:], "\xff\xff\xff\x7f")
	term := openViewer(t, startSound(t, save(t, "plucks.wav", again)).env())
	term.await(`mic: default`)
	term.press("2")
	term.await(`E2 [-+]\d+(\.\d+)? ¢`)
	term.quit()
}

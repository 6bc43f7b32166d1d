//go:build linux

package cli

import (
	"bufio"
	"bytes"
	"io"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"unicode"
)

func TestSwitchUnplugReplugResizeAndQuit(t *testing.T) {
	t.Parallel()
	sound := startSound(t, toneFile(t, 441.37), toneFile(t, 1234.5))
	term := openViewer(t, sound.env())
	term.await(reads441)
	term.press("d")
	term.await(`(?s)default +\(in use\).*input1|input1.*default +\(in use\)`)
	if strings.Index(term.text(), "input1") < strings.Index(term.text(), "(in use)") {
		term.press("\x1b[A\r")
	} else {
		term.press("\x1b[B\r")
	}
	term.await(`mic: input1`)
	term.await(`1234\.[45]\d* Hz`)

	sound.unplug()
	term.await(`device was lost`)
	term.awaitNo(`1234\.`)
	sound.plugIn()
	term.await(`1234\.[45]\d* Hz`)

	for _, size := range [][2]int{{200, 50}, {3, 1}, {40, 12}, {30, 6}} {
		term.resize(size[0], size[1])
	}
	term.await(`1234\.[45]\d* Hz`)
	term.resize(160, 45)
	term.await(`Selectivity curve`)
	term.quit()
	if strings.Contains(term.written(), "ALSA lib") {
		t.Error("ALSA wrote to the screen")
	}
}

func TestAStalledSoundServerIsLostAndQStillQuits(t *testing.T) {
	t.Parallel()
	sound := startSound(t, toneFile(t, 441.37))
	term := openViewer(t, sound.env())
	term.await(reads441)
	term.check(sound.processes[0].Process.Signal(syscall.SIGSTOP))
	term.await(`device was lost`)
	term.quit()

	term = openViewer(t, sound.env()) // now PortAudio hangs as it starts
	term.await(`opening the input`)
	term.quit()
}

func TestHeadlessCaptureKeepsItsRowsAndExits1(t *testing.T) {
	t.Parallel()
	sound := startSound(t, toneFile(t, 441.37))
	cmd := binaryCommand(t, sound.env(), "analyze", "--track", "--device", "default", "--format", "json")
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal(err)
	}
	rows := bufio.NewReader(stdout)
	first, _ := rows.ReadString('\n')
	sound.unplug()
	rest, _ := io.ReadAll(rows)
	if cmd.Wait() == nil || cmd.ProcessState.ExitCode() != 1 || len(decodeLines[lineJSON](t, first+string(rest))) == 0 ||
		!strings.HasSuffix(stderr.String(), "\n") || !strings.Contains(stderr.String(), "device was lost") || strings.Contains(stderr.String(), "ALSA lib") {
		t.Errorf("exit %d: %q", cmd.ProcessState.ExitCode(), stderr.String())
	}
}

func TestAnUnknownDeviceListsTheOthersAndTheErrorStays(t *testing.T) {
	t.Parallel()
	term := openViewer(t, startSound(t, toneFile(t, 441.37)).env(), "--device", "kazoo")
	term.awaitExit(1)
	term.await(`no input matches "kazoo"; the inputs are 0 "default"`)
}

func TestAFileNeverStartsPortAudio(t *testing.T) {
	t.Parallel()
	needMicrophone(t)
	// ALSA would wait for ever to read this configuration.
	config := t.TempDir() + "/alsa.conf"
	if err := syscall.Mkfifo(config, 0o600); err != nil {
		t.Fatal(err)
	}
	term := openViewer(t, []string{"ALSA_CONFIG_PATH=" + config}, saveWAV(t, 8000, 16, 1, tone(441.37, 0.5)))
	term.await(reads441)
	term.quit()
}

func TestSignalsRestoreTheTerminal(t *testing.T) {
	t.Parallel()
	for _, end := range []func(*terminal){
		func(term *terminal) { term.check(term.cmd.Process.Signal(syscall.SIGTERM)) },
		func(term *terminal) { term.check(term.cmd.Process.Signal(syscall.SIGINT)) },
		func(term *terminal) { term.press("\x03") },
		func(term *terminal) { // with no shell to stop for
			term.press("\x1a")
			term.await(`press enter to resume`)
			term.awaitRestored()
			term.press("\n")
			term.await(`Selectivity`)
			term.press("q")
		},
	} {
		term := openViewer(t, nil, "--demo")
		term.await(`Selectivity`)
		end(term)
		term.awaitExit(0)
	}
}

func TestCtrlZUnderAShell(t *testing.T) {
	t.Parallel()
	need(t, "bash")
	viewer := binaryCommand(t, nil)
	shell := exec.CommandContext(t.Context(), "bash", "-mc", `"$0" --demo; echo shell again; read -r; fg`, viewer.Path)
	shell.Env = viewer.Env
	term := onTerminal(t, shell)
	term.await(`Selectivity`)
	term.press("\x1a")
	term.await(`shell again`)
	term.awaitRestored()
	term.press("\n")
	term.await(`Selectivity`)
	term.until("the mouse", func() bool { return strings.Count(term.written(), "?1002h") == 2 })
	term.quit()
}

func TestTheEnvironmentChoosesTheLook(t *testing.T) {
	t.Parallel()
	isASCII := func(s string) bool {
		return !strings.ContainsFunc(s, func(c rune) bool { return c > unicode.MaxASCII })
	}
	for setting, holds := range map[string]func(string) bool{
		"NO_COLOR=1":     func(s string) bool { return !strings.Contains(s, "38;") && !isASCII(s) },
		"TERM=xterm":     func(s string) bool { return !strings.Contains(s, "38;") && strings.Contains(s, "\x1b[96m") },
		"TERM=linux":     func(s string) bool { return isASCII(s) && !strings.Contains(s, "\x1b]") },
		"LC_ALL=C":       isASCII,
		"COLORFGBG=0;15": func(s string) bool { return strings.Contains(s, "38;5;16m") },
	} {
		term := openViewer(t, []string{setting}, "--demo")
		term.await(`Selectivity`)
		term.quit()
		if !holds(term.written()) {
			t.Errorf("%s: %q", setting, term.written()[:2000])
		}
	}
}

func TestALightTerminalThatAnswersGetsDarkInk(t *testing.T) {
	t.Parallel()
	term := openViewer(t, []string{"COLORTERM=truecolor"}, "--demo")
	term.until("the question", func() bool { return strings.Contains(term.written(), "\x1b]11;?") })
	term.press("\x1b]11;rgb:ffff/ffff/eeee\x1b\\")
	term.until("black ink", func() bool { return strings.Contains(term.written(), "38;2;0;0;0m") })
	term.await(`\[Spectrum\]`) // the answer's letters were not taken for keys
	term.await(`▸ ratio`)
	term.quit()
}

func TestCommandsAskTheTerminalNothing(t *testing.T) {
	t.Parallel()
	term := openViewer(t, nil, "analyze", "--demo")
	term.await(`the rest is noise`)
	term.awaitExit(0)
	if strings.Contains(term.written(), "\x1b]") || strings.Contains(term.written(), "\x1b[6n") {
		t.Errorf("%q", term.written())
	}
}

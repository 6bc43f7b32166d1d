//go:build linux

package cli

import (
	"bufio"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// cardTone is what the card in testdata hears, in Hz.
const cardTone = 440.25

// mockCard is an environment whose only input is that card, with settings such as "ppm 50".
func mockCard(t *testing.T, settings string) []string {
	t.Helper()
	need(t, "cc")
	needMicrophone(t)
	if _, err := os.Stat("/usr/include/alsa/pcm_external.h"); err != nil {
		missing(t, "libasound2-dev")
	}
	plugIn := t.TempDir() + "/card.so"
	if out, err := exec.Command("cc", "-shared", "-fPIC", "-DPIC", "-o", plugIn, "testdata/card.c", "-lasound", "-lm").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	config := fmt.Sprintf("pcm_type.card.lib %q\npcm.default { type card %s }\n", plugIn, settings)
	return []string{"ALSA_CONFIG_PATH=" + save(t, "alsa.conf", []byte(config))}
}

// capture sums up a second of a device, and also returns the warnings.
func capture(t *testing.T, env []string, args ...string) (lineJSON, string) {
	t.Helper()
	cmd := binaryCommand(t, env, append([]string{"analyze", "--start", "0.3", "--threshold", "-70", "--format", "json"}, args...)...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v: %s", args, err, &stderr)
	}
	return decodeLines[lineJSON](t, string(out))[0], stderr.String()
}

// hearsOnly allows a tone to come in pieces, as it does if a busy machine starves the server.
func hearsOnly(t *testing.T, line lineJSON, rate float64, channels int, freq, amp float64) {
	t.Helper()
	if line.Rate != rate || line.Channels != channels || len(line.Tones) == 0 {
		t.Fatalf("want %g Hz and %d channels: %+v", rate, channels, line)
	}
	within(t, "amp", line.Tones[0].Amp, amp, amp/100)
	for _, tone := range line.Tones {
		within(t, "freq", tone.Freq, freq, 0.01)
	}
}

func TestEachChannelOfAPipeWireSourceComesAlone(t *testing.T) {
	p := startPipeWire(t, 48000, tone(300, 0.3), tone(500, 0.3), tone(700, 0.3), tone(900, 0.3))
	for channel, freq := range map[string]float64{"1": 300, "4": 900} {
		line, _ := capture(t, p.env(), "--channel", channel)
		hearsOnly(t, line, 48000, 4, freq, 0.3)
	}
	line, _ := capture(t, p.jackEnv(), "--device", "mic", "--channel", "2")
	hearsOnly(t, line, 48000, 4, 500, 0.3)
	if out, err := binaryCommand(t, p.env(), "devices").Output(); err != nil || !strings.Contains(string(out), "4  48 kHz  ALSA    default") {
		t.Errorf("%v: %s", err, out)
	}
}

func TestAMonoPipeWireSourceKeepsItsRate(t *testing.T) {
	line, _ := capture(t, startPipeWire(t, 96000, tone(30000, 0.5)).env())
	hearsOnly(t, line, 96000, 1, 30000, 0.5)
}

func TestAServerIsAskedFor48kHzWhereItsRateIsNotKnown(t *testing.T) {
	t.Parallel()
	sound := startSoundAt(t, 48000, saveWAV(t, 48000, 16, 30, tone(23000, 0.5)))
	line, _ := capture(t, append(sound.env(), "PATH=")) // without pactl
	hearsOnly(t, line, 48000, 2, 23000, 0.5)
}

func TestAServerResamplesOnlyOnRequestAndWithAWarning(t *testing.T) {
	t.Parallel()
	env := startSound(t, toneFile(t, 441.37)).env()
	line, warnings := capture(t, env)
	hearsOnly(t, line, 44100, 2, 441.37, 0.5)
	if strings.Contains(warnings, "resampled") {
		t.Error(warnings)
	}
	if _, warnings = capture(t, env, "--rate", "16k"); !strings.Contains(warnings, "resampled by the sound server from 44100 Hz to 16000 Hz") {
		t.Errorf("warned %q", warnings)
	}
}

// trackThroughAStop tracks a device, and a little way in stops a process for a while: the
// server if there is one, or else finetone.
func trackThroughAStop(t *testing.T, env []string, server *os.Process, stop time.Duration, args ...string) (frames []lineJSON) {
	t.Helper()
	seconds := fmt.Sprint(stop.Seconds() + 3.5)
	cmd := binaryCommand(t, env, append([]string{"analyze", "--track", "--duration", seconds, "--format", "json"}, args...)...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal(err)
	}
	if server == nil {
		server = cmd.Process
	}
	for rows := bufio.NewScanner(stdout); rows.Scan(); {
		frames = append(frames, decodeLines[lineJSON](t, rows.Text())...)
		if len(frames) == 10 {
			_ = server.Signal(syscall.SIGSTOP) // if it has gone, Wait says so
			time.Sleep(stop)
			_ = server.Signal(syscall.SIGCONT)
		}
	}
	if err := cmd.Wait(); err != nil {
		t.Fatalf("%v: %s", err, &stderr)
	}
	return frames
}

func hasGap(frame lineJSON) bool { return slices.Contains(frame.Flags, "gap") }

func TestAStoppedProcessHasAGapAndKeepsTime(t *testing.T) {
	t.Parallel()
	// The source glides, so its frequency tells how much time has passed at least. More has if
	// a busy machine held up the server, but never more than the whole run took.
	const from, glide = 1000, 20
	clock := func(s float64) float64 { return 0.5 * math.Sin(2*math.Pi*(from+glide*s/2)*s) }
	p := startPipeWire(t, 48000, clock)
	for device, env := range map[string][]string{"default": p.env(), "mic": p.jackEnv()} {
		began := time.Now()
		frames := trackThroughAStop(t, env, nil, 2*time.Second, "--device", device)
		took := time.Since(began).Seconds()
		if !slices.ContainsFunc(frames, hasGap) {
			t.Errorf("%s: no gap", device)
		}
		frames = slices.DeleteFunc(frames[5:], hasGap)
		first, last := frames[0], frames[len(frames)-1]
		played := (last.Peaks[0].Freq - first.Peaks[0].Freq) / glide
		if last.Time-first.Time < played-0.1 || last.Time > took || played < 2 {
			t.Errorf("%s: frames from %g to %g s, with %g s played in a run of %g s", device, first.Time, last.Time, played, took)
		}
	}
}

func TestACardGoesOnAfterAnOverrun(t *testing.T) {
	for _, settings := range []string{"mmap 0", "mmap 1"} {
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			frames := trackThroughAStop(t, mockCard(t, settings), nil, 1500*time.Millisecond)
			whole := slices.DeleteFunc(slices.Clone(frames), hasGap)
			if lost := float64(len(frames)-len(whole)) * (frames[1].Time - frames[0].Time); lost < 1.5 || whole[len(whole)-1].Time < 4 {
				t.Errorf("%g s were flagged, and the last whole frame is at %g s", lost, whole[len(whole)-1].Time)
			}
			for _, frame := range whole {
				within(t, "freq", frame.Peaks[0].Freq, cardTone, 1e-3)
			}
		})
	}
}

func TestAServerThatIsOnlyLateLeavesNoGap(t *testing.T) {
	t.Parallel()
	sound := startSound(t, toneFile(t, 441.37))
	if frames := trackThroughAStop(t, sound.env(), sound.processes[0].Process, time.Second); slices.ContainsFunc(frames, hasGap) {
		t.Error("a gap was flagged")
	}
}

func TestCalibrateFindsACardsClockAndItsFlagCorrectsIt(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes 30 s")
	}
	env := mockCard(t, "ppm -73")
	var out strings.Builder
	cmd := binaryCommand(t, env, "calibrate", "--duration", "30", "--format", "json")
	cmd.Stdout = &out
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Parallel() // only now, so that it runs while the other tests do
	if err := cmd.Wait(); err != nil {
		t.Fatal(err)
	}
	c := decodeLines[struct {
		PPM, Seconds float64
		SD           float64 `json:"ppm_sd"`
	}](t, out.String())[0]
	t.Logf("%+v", c)
	within(t, "ppm", c.PPM, -73, 5)
	within(t, "ppm, by its own uncertainty", c.PPM, -73, 5*c.SD)
	within(t, "seconds", c.Seconds, 30, 1)
	line, _ := capture(t, env, "--clock", fmt.Sprint(c.PPM))
	within(t, "freq", line.Tones[0].Freq, cardTone, 5e-6*cardTone)
}

func TestAnInterruptedCalibrationPrintsItsResultSoFar(t *testing.T) {
	t.Parallel()
	term := openViewer(t, mockCard(t, "ppm 2000"), "calibrate")
	term.await(`[5-9] %  \+\d+\S* ± \S+ ppm`)
	term.check(term.cmd.Process.Signal(syscall.SIGINT))
	term.awaitExit(0)
	term.await(`(?s)--clock \d.*synchronised`)
	ppm, _ := strconv.ParseFloat(regexp.MustCompile(`--clock (\S+)`).FindStringSubmatch(term.text())[1], 64)
	within(t, "ppm", ppm, 2000, 500)
}

func TestTheViewerCorrectsADeviceAndAFilesScanAndSaysSo(t *testing.T) {
	t.Parallel()
	term := openViewer(t, mockCard(t, "ppm 250"), "--clock", "250")
	term.await(`48 kHz  ch 1  clock \+250 ppm`)
	term.await(`440\.(2500|2499)\d* Hz`)
	term.quit()

	term = openViewer(t, nil, "--clock", "10000", "--view", "track", saveWAV(t, 8000, 16, 101, tone(500, 0.5)))
	term.await(`/ 1:40\.00`)
	term.await(`mean +505\.0`)
	term.quit()
}

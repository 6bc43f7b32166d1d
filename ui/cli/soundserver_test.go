//go:build linux

package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// soundServer is a private PulseAudio server whose inputs play files in real time.
// PortAudio reaches it through ALSA's plug-in, as on a desktop.
type soundServer struct {
	t         testing.TB
	dir       string
	rate      int
	inputs    []string // the files, the default input's first
	processes []*exec.Cmd
}

func needMicrophone(t testing.TB) {
	t.Helper()
	if out, _ := binaryCommand(t, nil, "devices").CombinedOutput(); strings.Contains(string(out), "this build has no microphone") {
		missing(t, "PortAudio")
	}
}

// startSound offers each file as a device: "default", then "input1" and so on.
func startSound(t testing.TB, files ...string) *soundServer {
	t.Helper()
	return startSoundAt(t, 44100, files...)
}

// socketDir is a folder whose path is short enough for a socket.
func socketDir(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "sound") //nolint:usetesting // t.TempDir's path is too long
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := os.RemoveAll(dir); err != nil {
			t.Error(err)
		}
	})
	return dir
}

func startSoundAt(t testing.TB, rate int, files ...string) *soundServer {
	t.Helper()
	need(t, "pulseaudio", "paplay", "pactl")
	needMicrophone(t)
	dir := socketDir(t)
	s := &soundServer{t: t, dir: dir, rate: rate, inputs: files}
	t.Cleanup(s.unplug)
	config := ""
	for i := range files {
		name := fmt.Sprint("input", i)
		if i == 0 {
			name = "default"
		}
		config += fmt.Sprintf("pcm.%s { type asym; capture.pcm { type pulse; device sink%d.monitor } playback.pcm { type pulse; device sink%[2]d } }\n", name, i)
	}
	if err := os.WriteFile(filepath.Join(dir, "alsa.conf"), []byte(config), 0o600); err != nil {
		t.Fatal(err)
	}
	s.plugIn()
	return s
}

// env points a program at this server and at no other device.
func (s *soundServer) env() []string {
	return []string{"PULSE_SERVER=unix:" + s.dir + "/socket", "ALSA_CONFIG_PATH=" + s.dir + "/alsa.conf"}
}

func (s *soundServer) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Env = append(s.env(), "HOME="+s.dir, "XDG_RUNTIME_DIR="+s.dir)
	return cmd
}

func (s *soundServer) spawn(program string, args ...string) {
	cmd := s.command(program, args...)
	if err := cmd.Start(); err != nil {
		s.t.Fatal(err)
	}
	s.processes = append(s.processes, cmd)
}

func (s *soundServer) plugIn() {
	args := []string{"-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm"}
	for i := range s.inputs {
		args = append(args, "-L", fmt.Sprintf("module-null-sink sink_name=sink%d rate=%d format=float32le norewinds=1", i, s.rate))
	}
	s.spawn("pulseaudio", append(args, "-L", "module-native-protocol-unix auth-anonymous=1 socket="+s.dir+"/socket")...)
	if !eventually(func() bool { return s.command("pactl", "info").Run() == nil }) {
		s.t.Fatal("PulseAudio did not start")
	}
	for i, file := range s.inputs {
		s.spawn("paplay", "--latency-msec=200", fmt.Sprint("--device=sink", i), file)
	}
}

func (s *soundServer) unplug() {
	for _, cmd := range s.processes {
		_ = cmd.Process.Kill() // it may have ended already
		_ = cmd.Wait()         // with the error of being killed
	}
	s.processes = nil
}

// toneFile is long enough for any test to end first.
func toneFile(t testing.TB, freq float64) string {
	t.Helper()
	return saveWAV(t, 44100, 16, 60, tone(freq, 0.5))
}

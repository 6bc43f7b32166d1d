//go:build linux

package cli

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

// These benchmarks time the built binary beside its peers. make bench runs them.

// sawtoothFile has sox write minutes of a 48 kHz 16-bit mono sawtooth.
func sawtoothFile(b *testing.B, minutes int) string {
	b.Helper()
	need(b, "sox")
	path := filepath.Join(b.TempDir(), "saw.wav")
	if out, err := exec.Command("sox", "-R", "-n", "-r", "48000", "-b", "16", path, "synth", fmt.Sprint(60*minutes), "sawtooth", "220", "vol", "0.5").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	return path
}

// timeCommand reports the median of some runs: seconds by the clock and of CPU, and the
// most memory. It returns the first.
func timeCommand(b *testing.B, runs int, command func() *exec.Cmd) float64 {
	var clock, cpu []float64
	for range runs {
		cmd, began := command(), time.Now()
		if err := cmd.Run(); err != nil {
			b.Fatal(err)
		}
		clock = append(clock, time.Since(began).Seconds())
		cpu = append(cpu, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	}
	slices.Sort(clock)
	slices.Sort(cpu)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(clock[runs/2], "s")
	b.ReportMetric(cpu[runs/2], "CPU-s")
	return clock[runs/2]
}

func BenchmarkTrackBesideAubio(b *testing.B) {
	need(b, "aubiopitch")
	path, peer := sawtoothFile(b, 10), 0.0
	b.Run("aubiopitch", func(b *testing.B) {
		peer = timeCommand(b, 5, func() *exec.Cmd { return exec.Command("aubiopitch", "-B", "4096", "-H", "1024", "-i", path) })
	})
	for _, extra := range []string{"--track", "--pitch"} {
		b.Run("finetone"+extra, func(b *testing.B) {
			args := append(strings.Fields("analyze --track --size 4096 --hop 1024 --peaks 1 --format csv"), extra, path)
			b.ReportMetric(peer/timeCommand(b, 5, func() *exec.Cmd { return binaryCommand(b, nil, args...) }), "x-as-fast")
		})
	}
}

// statusField is a number from a process's status, such as VmHWM in kB.
func statusField(pid int, name string) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(status), "\n"+name+":")
	value, _ := strconv.ParseFloat(append(strings.Fields(rest), "0")[0], 64)
	return value
}

func BenchmarkSummaryByLength(b *testing.B) {
	for _, minutes := range []int{6, 60} {
		b.Run(fmt.Sprint(minutes, "min"), func(b *testing.B) {
			path := sawtoothFile(b, minutes)
			timeCommand(b, 3, func() *exec.Cmd { return binaryCommand(b, nil, "analyze", path) })

			// A child's rusage starts from its parent's size, so its own peak is watched instead.
			cmd, most := binaryCommand(b, nil, "analyze", path), 0.0
			if err := cmd.Start(); err != nil {
				b.Fatal(err)
			}
			for peak := 1.0; peak > 0; peak = statusField(cmd.Process.Pid, "VmHWM") {
				most = max(most, peak)
				time.Sleep(5 * time.Millisecond)
			}
			if err := cmd.Wait(); err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(most/1024, "peak-MB")
		})
	}
}

func BenchmarkAnHourOnScreen(b *testing.B) {
	cmd, began := binaryCommand(b, nil, sawtoothFile(b, 60)), time.Now()
	term := onTerminal(b, cmd)
	term.await(`(220\.0|219\.9)\d* Hz`)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(time.Since(began).Seconds(), "s")
	term.quit()
}

// cpuSeconds is what all of a process's threads have used.
func cpuSeconds(pid int) (sum float64) {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", pid))
	for _, thread := range threads {
		stat, _ := os.ReadFile(thread)
		nanoseconds, _ := strconv.ParseFloat(append(strings.Fields(string(stat)), "0")[0], 64)
		sum += nanoseconds / 1e9
	}
	return sum
}

// startUnseen runs a program on a 160x45 terminal that nobody reads, and returns its keyboard.
func startUnseen(b *testing.B, cmd *exec.Cmd) *os.File {
	screen, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: 160, Rows: 45})
	if err != nil {
		b.Fatal(err)
	}
	go func() { _, _ = io.Copy(io.Discard, screen) }() // ends when the terminal closes
	b.Cleanup(func() { _, _, _ = cmd.Process.Signal(syscall.SIGTERM), cmd.Wait(), screen.Close() })
	return screen
}

// BenchmarkLiveBesideCava measures the two programs over the same seconds of the same
// sound, so that whatever else the machine does weighs on both.
func BenchmarkLiveBesideCava(b *testing.B) {
	need(b, "cava")
	rng := rand.New(rand.NewPCG(1, 2))
	sound := startSound(b, saveWAV(b, 44100, 16, 120, func(s float64) (sum float64) {
		for n := 1.0; n <= 8; n++ {
			sum += 0.2 / n * math.Sin(2*math.Pi*220.3*n*s) * (1.1 + math.Sin(n*s))
		}
		return sum + 0.003*rng.NormFloat64()
	}))
	env := append(sound.env(), "COLORTERM=truecolor")
	cava := exec.Command("cava", "-p", save(b, "config", []byte("[general]\nframerate = 30\n[input]\nmethod = pulse\nsource = sink0.monitor\n")))
	viewer := binaryCommand(b, env)
	cava.Env = viewer.Env
	startUnseen(b, cava)
	keyboard := startUnseen(b, viewer)
	time.Sleep(20 * time.Second) // until the history fills the screen
	for _, c := range [][2]string{{"spectrum", "1"}, {"tuner", "2"}, {"spectrogram", "3"}, {"track", "4"}, {"paused", " "}} {
		b.Run(c[0], func(b *testing.B) {
			if _, err := keyboard.WriteString(c[1]); err != nil {
				b.Fatal(err)
			}
			time.Sleep(time.Second)
			const seconds = 10
			ours, peers := -cpuSeconds(viewer.Process.Pid), -cpuSeconds(cava.Process.Pid)
			time.Sleep(seconds * time.Second)
			ours, peers = ours+cpuSeconds(viewer.Process.Pid), peers+cpuSeconds(cava.Process.Pid)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(100*ours/seconds, "%-of-a-core")
			b.ReportMetric(100*peers/seconds, "cava-%")
			b.ReportMetric(ours/peers, "x-cava")
		})
	}
}

// BenchmarkRadioPipe sums up cu8 at 2.4 MS/s from a pipe.
func BenchmarkRadioPipe(b *testing.B) {
	second, rng := cu8Tone(2_400_000, 296_161.0/2_400_000), rand.New(rand.NewPCG(1, 2))
	for k := range second {
		second[k] += byte(rng.IntN(9) - 4)
	}
	for _, seconds := range []int{10, 600} {
		b.Run(fmt.Sprint(seconds, "s"), func(b *testing.B) {
			parts := make([]io.Reader, seconds)
			for k := range parts {
				parts[k] = bytes.NewReader(second)
			}
			cmd, most := binaryCommand(b, nil, strings.Fields("analyze --raw cu8 --rate 2.4M --centre 100M -")...), 0.0
			cmd.Stdin = io.MultiReader(parts...)
			began := time.Now()
			if err := cmd.Start(); err != nil {
				b.Fatal(err)
			}
			for peak := 1.0; peak > 0; peak = statusField(cmd.Process.Pid, "VmHWM") {
				most = max(most, peak)
				time.Sleep(5 * time.Millisecond)
			}
			if err := cmd.Wait(); err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(seconds)/time.Since(began).Seconds(), "x-real-time")
			b.ReportMetric(most/1024, "peak-MB")
			if most > 128*1024 {
				b.Errorf("%.0f MB is over 128", most/1024)
			}
		})
	}
}

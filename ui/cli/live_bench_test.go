//go:build linux

package cli

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

// These benchmarks run the viewer. make bench runs them.

func BenchmarkAnHourOnScreen(b *testing.B) {
	cmd, began := binaryCommand(b, nil, sawtoothFile(b, 60)), time.Now()
	term := onTerminal(b, cmd)
	term.await(`(220\.0|219\.9)\d* Hz`)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(time.Since(began).Seconds(), "s")
	began = time.Now()
	term.press("5")
	term.await(`[sS]umming up`)
	term.press("?")
	term.await(`estimator`)
	b.ReportMetric(time.Since(began).Seconds(), "two-keys-s")
	term.press("?")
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
	screen, err := pty.StartWithAttrs(cmd, &pty.Winsize{Cols: 160, Rows: 45}, &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 1})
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

// BenchmarkRadioInTheViewer plays a pipe of cu8 at 2.4 MS/s, for ten seconds in each view.
func BenchmarkRadioInTheViewer(b *testing.B) {
	pipe := &counting{Reader: radio(600)}
	cmd := binaryCommand(b, nil, strings.Fields(radioFlags)...)
	cmd.Stdin = pipe
	keyboard := startUnseen(b, cmd)
	for _, c := range [][2]string{{"spectrum", "1"}, {"spectrogram", "3"}, {"track", "4"}, {"wave", "6"}, {"tones", "5"}} {
		b.Run(c[0], func(b *testing.B) {
			if _, err := keyboard.WriteString(c[1]); err != nil {
				b.Fatal(err)
			}
			time.Sleep(time.Second)
			const seconds = 10
			before := pipe.bytes.Load()
			time.Sleep(seconds * time.Second)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(pipe.bytes.Load()-before)/(2*radioRate*seconds), "x-real-time")
			b.ReportMetric(peakMegabytes(cmd.Process.Pid), "peak-MB")
		})
	}
}

type counting struct {
	io.Reader
	bytes atomic.Int64
}

func (c *counting) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.bytes.Add(int64(n))
	return n, err
}

//go:build linux

package cli

import (
	"bufio"
	"bytes"
	"errors"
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
	"testing"
	"time"
)

// These benchmarks time the built binary on files and pipes, beside its peers. make bench runs them.

// written has a program write a file, whose path stands for OUT in its arguments.
func written(b *testing.B, name, command string) string {
	b.Helper()
	path := filepath.Join(b.TempDir(), name)
	if out, err := peer(b, strings.Replace(command, "OUT", path, 1))().CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	return path
}

func sawtoothFile(b *testing.B, minutes int) string {
	return written(b, "saw.wav", fmt.Sprintf("sox -R -n -r 48000 -b 16 OUT synth %d sawtooth 220 vol 0.5", 60*minutes))
}

// command makes a process anew for each run.
type command func() *exec.Cmd

func peer(b *testing.B, line string) command {
	words := strings.Fields(line)
	need(b, words[0])
	return func() *exec.Cmd { return exec.Command(words[0], words[1:]...) }
}

func ours(b *testing.B, line string) command {
	return func() *exec.Cmd { return binaryCommand(b, nil, strings.Fields(line)...) }
}

// race runs two commands by turns, and reports the medians of their seconds.
func race(b *testing.B, first, second command) {
	const runs = 5
	var clock, cpu [2][]float64
	for range runs {
		for i, command := range []command{first, second} {
			cmd, began := command(), time.Now()
			if err := cmd.Run(); err != nil {
				b.Fatal(cmd, err)
			}
			clock[i] = append(clock[i], time.Since(began).Seconds())
			cpu[i] = append(cpu[i], (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
		}
	}
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[runs/2] }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(clock[0]), "s")
	b.ReportMetric(median(cpu[0]), "CPU-s")
	b.ReportMetric(median(clock[1]), "peer-s")
	b.ReportMetric(median(clock[0])/median(clock[1]), "x-peer")
}

func BenchmarkBesidePeers(b *testing.B) {
	saw := sawtoothFile(b, 10)
	const noiseAndSaw = "sox -R -n -r 44100 -b 16 -c 2 OUT synth 300 pinknoise sawtooth %d vol 0.5"
	stereo := written(b, "stereo.wav", fmt.Sprintf(noiseAndSaw, 110))
	// This sawtooth's aliases are a thousand tones under four bins apart, which is the fit's worst case.
	crowded := written(b, "crowded.wav", fmt.Sprintf(noiseAndSaw, 220))
	crowdedAubio := peer(b, "aubiopitch -B 8192 -H 2048 -i "+crowded)
	mp3 := written(b, "stereo.mp3", "ffmpeg -v error -i "+stereo+" OUT")
	picture := filepath.Join(b.TempDir(), "picture.png")
	const track, quick = "analyze --track --format csv ", "--size 4096 --hop 1024 --peaks 1 "
	aubio, quickAubio := peer(b, "aubiopitch -B 8192 -H 2048 -i "+stereo), peer(b, "aubiopitch -B 4096 -H 1024 -i "+saw)
	for _, c := range []struct {
		name, args string
		peer       command
	}{
		{"mp3", track + "--peaks 1 " + mp3, peer(b, "ffmpeg -v error -i "+mp3+" -f null -")},
		{"fit", track + "--estimator fit " + stereo, aubio},
		{"summary", "analyze " + stereo, aubio},
		{"fit-crowded", track + "--estimator fit " + crowded, crowdedAubio},
		{"summary-crowded", "analyze " + crowded, crowdedAubio},
		{"size-44100", track + "--size 44100 --hop 2048 " + stereo, ours(b, track+"--size 32768 --hop 2048 "+stereo)},
		{"spectrogram", "plot --view spectrogram -o " + picture + " " + stereo, peer(b, "sox "+stereo+" -n spectrogram -o "+picture)},
		{"track", track + quick + saw, quickAubio},
		{"pitch", track + quick + "--pitch " + saw, quickAubio},
	} {
		b.Run(c.name, func(b *testing.B) { race(b, ours(b, c.args), c.peer) })
	}
}

// peakMegabytes is the most memory that a process has had so far, or 0 once it has ended.
func peakMegabytes(pid int) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(status), "\nVmHWM:")
	kilobytes, _ := strconv.ParseFloat(append(strings.Fields(rest), "0")[0], 64)
	return kilobytes / 1024
}

// weigh runs a command, and reports its time and its memory. A child's rusage starts from its
// parent's size, so its own peak is watched instead.
func weigh(b *testing.B, cmd *exec.Cmd) {
	began, most := time.Now(), 0.0
	if err := cmd.Start(); err != nil {
		b.Fatal(err)
	}
	for peak := 1.0; peak > 0; peak = peakMegabytes(cmd.Process.Pid) {
		most = max(most, peak)
		time.Sleep(5 * time.Millisecond)
	}
	if err := cmd.Wait(); err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(time.Since(began).Seconds(), "s")
	b.ReportMetric(most, "peak-MB")
}

func BenchmarkSummaryByLength(b *testing.B) {
	for _, minutes := range []int{6, 60} {
		b.Run(fmt.Sprint(minutes, "min"), func(b *testing.B) { weigh(b, binaryCommand(b, nil, "analyze", sawtoothFile(b, minutes))) })
	}
}

func BenchmarkTenMillionRows(b *testing.B) {
	path := filepath.Join(b.TempDir(), "long.csv")
	f, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	w := bufio.NewWriter(f)
	_, _ = w.WriteString("Time (us),CH1 (mV)\n") // Flush reports a failure
	for k := range 10_000_000 {
		_, _ = fmt.Fprintf(w, "%d,%d\n", 10*k, int(3000*math.Sin(0.0777*float64(k))))
	}
	if err := errors.Join(w.Flush(), f.Close()); err != nil {
		b.Fatal(err)
	}
	weigh(b, binaryCommand(b, nil, "analyze", path))
}

const radioRate, radioFlags = 2_400_000, "--raw cu8 --rate 2.4M --centre 100M -"

// radio is so many seconds of a carrier in noise.
func radio(seconds int) io.Reader {
	second, rng := cu8Tone(radioRate, 296_161.0/radioRate), rand.New(rand.NewPCG(1, 2))
	for k := range second {
		second[k] += byte(rng.IntN(9) - 4)
	}
	parts := make([]io.Reader, seconds)
	for k := range parts {
		parts[k] = bytes.NewReader(second)
	}
	return io.MultiReader(parts...)
}

func BenchmarkRadioSummary(b *testing.B) {
	for _, seconds := range []int{10, 600} {
		b.Run(fmt.Sprint(seconds, "s"), func(b *testing.B) {
			cmd := ours(b, "analyze "+radioFlags)()
			cmd.Stdin = radio(seconds)
			weigh(b, cmd)
		})
	}
}

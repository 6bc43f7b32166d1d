//go:build linux

package cli

import (
	"encoding/binary"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"sync"
	"testing"
	"time"
)

// ear records what a sound server's default output plays.
type ear struct {
	mutex   sync.Mutex
	samples []float64
}

const earRate = 48000

func (s *soundServer) listen() *ear {
	cmd := s.command("parec", "-d", "sink0.monitor", "--format=float32le", "--channels=1", "--rate=48000", "--latency-msec=10")
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		s.t.Fatal(err)
	}
	s.processes = append(s.processes, cmd)
	e := &ear{}
	go func() {
		var block [4 * 240]byte
		for {
			if _, err := io.ReadFull(out, block[:]); err != nil {
				return
			}
			e.mutex.Lock()
			for word := range slices.Chunk(block[:], 4) {
				e.samples = append(e.samples, float64(math.Float32frombits(binary.LittleEndian.Uint32(word))))
			}
			e.mutex.Unlock()
		}
	}()
	return e
}

// pitch is the frequency of the last 20 ms by its zero crossings, or 0 for silence.
func (e *ear) pitch() float64 {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	latest := e.samples[max(0, len(e.samples)-earRate/50):]
	var crossings []float64
	for k := 1; k < len(latest); k++ {
		if latest[k-1] < 0 && latest[k] >= 0 {
			crossings = append(crossings, float64(k)-latest[k]/(latest[k]-latest[k-1]))
		}
	}
	if len(crossings) < 3 {
		return 0
	}
	return earRate * float64(len(crossings)-1) / (crossings[len(crossings)-1] - crossings[0])
}

var shownTime = regexp.MustCompile(`0:(\d\d\.\d\d) /`)

func TestWhatIsHeardIsInStepWithTheScreen(t *testing.T) {
	need(t, "parec")
	server := startSoundAt(t, 48000, saveWAV(t, 8000, 16, 30, tone(0, 0)))
	heard := server.listen()

	// The frequency tells the time: 500 Hz, and 100 more each second.
	term := openViewer(t, server.env(), "--start", "0", saveWAV(t, 11025, 16, 40, func(s float64) float64 { return tone(500+50*s, 0.5)(s) }))
	term.await(`0:00\.[3-9]`)
	if freq := heard.pitch(); freq != 0 {
		t.Fatalf("%g Hz before it was asked for", freq)
	}
	inStep := func(what string, from float64) {
		term.until(what, func() bool { return heard.pitch() > 500+100*from })
		var gaps []float64
		term.until(what, func() bool { // a server that is kept waiting falls silent for a while, which tells no time
			time.Sleep(30 * time.Millisecond)
			if shown, freq := shownTime.FindStringSubmatch(term.text()), heard.pitch(); shown != nil && freq > 0 {
				gaps = append(gaps, (freq-500)/100+0.01-numberIn(shown[1]))
			}
			return len(gaps) == 15
		})
		within(t, what+": the sound's lead in seconds", medianOf(gaps), 0, 0.1)
		t.Logf("%s: the sound leads by %.3f s", what, medianOf(gaps))
	}
	term.press("h")
	inStep("playing", 0.3)
	term.press("\x1b[C\x1b[C\x1b[C")
	inStep("after a seek", 6.5)
	term.press(" ")
	term.until("silence", func() bool { return heard.pitch() == 0 })
	term.press(" ")
	inStep("after a pause", 6.5)
	term.quit()
}

func TestTheTunerSoundsItsTarget(t *testing.T) {
	t.Parallel()
	need(t, "parec")
	server := startSoundAt(t, 48000, saveWAV(t, 8000, 16, 30, tone(0, 0)))
	heard := server.listen()
	term := openViewer(t, server.env(), "--target", "A4")
	term.await(`play a note`)
	term.press("h")
	term.await(`sounding A4`)
	term.until("A4", func() bool { return math.Abs(heard.pitch()-440) < 0.5 })
	time.Sleep(1500 * time.Millisecond) // the microphone hears it too
	if text := term.text(); !regexp.MustCompile(`play a note`).MatchString(text) {
		t.Errorf("the tuner took its own note:\n%s", text)
	}
	term.quit()
}

func TestALiveBeepIsSavedAndMeasured(t *testing.T) {
	t.Parallel()
	server := startSound(t, saveWAV(t, 44100, 16, 30, func(s float64) float64 { return during(0.5, 0.8, tone(1234.5, 0.4))(math.Mod(s, 1.2)) }))
	folder, cmd := t.TempDir(), binaryCommand(t, server.env(), "--view", "tones")
	cmd.Dir = folder
	term := onTerminal(t, cmd)
	term.await(`1234\.[45].* [3-9] times`)
	term.press(" y")
	term.await(`saved .* as finetone`)
	term.quit()
	names, _ := filepath.Glob(filepath.Join(folder, "*"))
	if len(names) != 1 {
		t.Fatalf("the folder has %v", names)
	}
	var freqs, durations []float64 // a server that is kept waiting may break one beep
	for _, beep := range analyze(t, names[0])[0].Tones[:3] {
		freqs, durations = append(freqs, beep.Freq), append(durations, beep.End-beep.Start)
	}
	within(t, "the beep", medianOf(freqs), 1234.5, 0.05)
	within(t, "its duration", medianOf(durations), 0.3, 0.01)
}

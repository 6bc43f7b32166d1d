package file

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"finetone/audio"
)

// ffmpeg is a decoder that reads what an ffmpeg process makes of a file or a pipe:
// the first audio stream, as doubles at its own rate.
type ffmpeg struct {
	warnings
	path  string    // absolute, of a file
	pipe  io.Reader // or else the input's bytes from the start
	info  audio.Info
	jumps bool // the container's timestamps are exact to the sample

	mu       sync.Mutex // guards run, since Close may come during a Read
	run      *ffmpegRun
	position int64 // of the run's next sample
	skipTo   int64
}

// ffmpegRun is one process, from one starting point.
type ffmpegRun struct {
	cmd     *exec.Cmd
	samples decoder
	log     ffmpegLog
	stop    func() error // kills the process if need be, and says how it ended
	over    bool
}

func openFFmpeg(path string, pipe io.Reader) (*ffmpeg, error) {
	f := &ffmpeg{pipe: pipe}
	var err error
	if pipe == nil {
		if f.path, err = filepath.Abs(path); err != nil {
			return nil, err
		}
	}
	if err := f.start(0); err != nil {
		return nil, err
	}
	log := &f.run.log
	<-log.described
	f.info = f.run.samples.Info()
	f.info.Format, _, _ = strings.Cut(strings.Replace(log.container, "mov,", "mp4,", 1), ",")
	f.jumps = slices.Contains([]string{"ogg", "mp4", "au", "caf", "wav", "aiff"}, f.info.Format)
	if log.seconds > 0 && pipe == nil {
		// Rounded up, so that the estimate cuts nothing off.
		f.info.Samples = int64(math.Ceil((log.seconds + 0.01) * f.info.Rate))
	}
	return f, nil
}

// start begins a run so many whole seconds into the input.
func (f *ffmpeg) start(second int64) error {
	// The protocol is named, so no file name is an option or a URL; and it is the only
	// one allowed, so no playlist reaches the network.
	args := []string{"-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info"}
	if second > 0 {
		args = append(args, "-ss", strconv.FormatInt(second, 10))
	}
	if f.pipe == nil {
		args = append(args, "-protocol_whitelist", "file", "-i", "file:"+f.path)
	} else {
		args = append(args, "-protocol_whitelist", "pipe", "-i", "pipe:0")
	}
	run, err := startFFmpeg(append(args, "-map", "0:a:0", "-map_metadata", "-1", "-c:a", "pcm_f64le", "-f", "wav", "pipe:1"), f.pipe)
	if err != nil {
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.run, f.position = run, second*int64(f.info.Rate)
	return nil
}

func startFFmpeg(args []string, pipe io.Reader) (*ffmpegRun, error) {
	run := &ffmpegRun{cmd: exec.Command("ffmpeg", args...), log: ffmpegLog{described: make(chan struct{}), done: make(chan struct{})}}
	stdin, err1 := run.cmd.StdinPipe()
	stdout, err2 := run.cmd.StdoutPipe()
	stderr, err3 := run.cmd.StderrPipe()
	if err := errors.Join(err1, err2, err3, run.cmd.Start()); err != nil {
		return nil, err
	}
	go run.log.read(stderr)
	if pipe != nil {
		go func() {
			_, _ = io.Copy(stdin, pipe) // fails when ffmpeg has gone, which Read reports
			_ = stdin.Close()
		}()
	}
	run.stop = sync.OnceValue(run.cmd.Wait)
	var err error
	if run.samples, err = openWAV(newStream(stdout)); err != nil {
		run.kill()
		<-run.log.done
		return nil, errors.New(run.log.complaint())
	}
	return run, nil
}

func (run *ffmpegRun) kill() {
	_ = run.cmd.Process.Kill() // it may have ended already
	<-run.log.done
	_ = run.stop() // with the error of being killed
}

func (f *ffmpeg) Info() audio.Info { return f.info }

func (f *ffmpeg) Read(dst []float64) (int, error) {
	for {
		if w := f.nextWarning(); w != nil {
			return 0, w
		}
		if f.run.over {
			return 0, io.EOF
		}
		room, skipping := dst, f.position < f.skipTo
		if skipping {
			room = dst[:min(int64(len(dst)), (f.skipTo-f.position)*int64(f.info.Channels))]
		}
		n, err := f.run.samples.Read(room)
		f.position += int64(n)
		if errors.Is(err, io.EOF) {
			err = f.finish()
		}
		if err != nil || n > 0 && !skipping {
			return n, err
		}
	}
}

// finish passes on what ffmpeg complained of.
func (f *ffmpeg) finish() error {
	run := f.run
	run.over = true
	<-run.log.done
	seconds := float64(f.position) / f.info.Rate
	switch err := run.stop(); {
	case err != nil:
		return fmt.Errorf("ffmpeg gave up at %.2f s: %s", seconds, run.log.complaint())
	case run.log.firstError != "":
		f.warn("is damaged, so parts may be missing or out of time; ffmpeg says: %s", run.log.firstError)
	case f.position > f.skipTo && !run.log.guessed && seconds < 0.9*run.log.seconds-0.5:
		f.warn("has sound for %.2f s of the %.2f s that its header promises", seconds, run.log.seconds)
	}
	return nil
}

// exactSeconds is how far into any file a seek is made by decoding from the start,
// which is exact whatever the container.
const exactSeconds = 60

func (f *ffmpeg) SeekTo(sample int64) error {
	f.skipTo = max(sample, 0)
	const runUp = 2 // seconds, for the codec to settle
	second := f.skipTo / int64(f.info.Rate)
	if second -= runUp; !f.jumps || second < exactSeconds {
		second = 0
	}
	if f.skipTo >= f.position && f.position >= (second-exactSeconds/10)*int64(f.info.Rate) {
		return nil // reading on gets there sooner
	}
	f.run.kill()
	return f.start(second)
}

func (f *ffmpeg) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.run.kill()
	return nil
}

// ffmpegLog is what matters of ffmpeg's standard error.
type ffmpegLog struct {
	described chan struct{} // closed once the three fields below are final
	container string
	seconds   float64
	guessed   bool // seconds comes from the bit rate

	done       chan struct{} // closed once firstError is
	firstError string
}

var (
	logInput    = regexp.MustCompile(`^\[info\] Input #0, ([\w,]+), from`)
	logDuration = regexp.MustCompile(`^\[info\] {3}Duration: (\d+):(\d+):([\d.]+)`)
	logError    = regexp.MustCompile(`^(?:\[[^\]]* @ [^\]]*\] )*\[(?:error|fatal)\] (?:(?:file|pipe):.*: )?(.*)`)
)

func (l *ffmpegLog) read(stderr io.Reader) {
	defer close(l.done)
	describe := sync.OnceFunc(func() { close(l.described) })
	defer describe()
	describing := true
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		line := lines.Text()
		if match := logError.FindStringSubmatch(line); match != nil && l.firstError == "" {
			l.firstError = match[1]
		}
		if describing = describing && !strings.Contains(line, "] Output #0"); !describing {
			describe()
		} else if match := logInput.FindStringSubmatch(line); match != nil {
			l.container = match[1]
		} else if match := logDuration.FindStringSubmatch(line); match != nil && l.seconds == 0 {
			for _, field := range match[1:] {
				value, _ := strconv.ParseFloat(field, 64) // 0 if it is none
				l.seconds = 60*l.seconds + value
			}
		} else {
			l.guessed = l.guessed || strings.Contains(line, "Estimating duration")
		}
	}
	describe()
	_, _ = io.Copy(io.Discard, stderr) // after a line too long to scan, so that ffmpeg never blocks
}

func (l *ffmpegLog) complaint() string {
	switch {
	case strings.Contains(l.firstError, "matches no streams"):
		return "it has no sound in it"
	case l.firstError == "":
		return "it gave no reason"
	}
	return l.firstError
}

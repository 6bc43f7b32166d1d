package file

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"

	"finetone/audio"
)

// ffmpeg is a decoder that reads what an ffmpeg process makes of a file or a pipe:
// one audio stream, as doubles at its own rate.
type ffmpeg struct {
	warnings
	path   string    // absolute, of a file
	pipe   io.Reader // or else the input's bytes from the start
	stream int       // among those of audio, from 0
	info   audio.Info
	jumps  bool // ffmpeg's own seek gives the samples that reading on would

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

// exactJumps are the containers and codecs in which ffmpeg's own seek is exact: the one
// counts samples, and the other forgets its past. Elsewhere it goes by a byte rate or by
// rounded times, or the decoder carries state from the start, as AAC's noise and ADPCM's steps do.
// Opus's speech mode alone keeps a trace, under -90 dBFS.
var exactJumps = regexp.MustCompile(`^((au|caf|mp4) pcm_\w+|(caf|mp4) alac|ogg (flac|opus|vorbis))$`)

// openFFmpeg opens a stream as [Options] counts them. signed is the format that the
// first bytes tell, or "".
func openFFmpeg(path string, pipe io.Reader, stream int, signed string) (*ffmpeg, error) {
	f := &ffmpeg{pipe: pipe, stream: max(stream, 1) - 1}
	var err error
	if pipe == nil {
		if f.path, err = filepath.Abs(path); err != nil {
			return nil, err
		}
	}
	f.run, err = f.launch(0, "debug") // the level at which it tells its score
	if f.run == nil {
		return nil, err
	}
	log := &f.run.log
	<-log.described
	if count := len(log.streams); count > 0 && isWeakGuess(log.container, log.score, signed) {
		err = weakGuess(log.container)
	} else if count > 0 && stream > count {
		err = &StreamError{Stream: stream, Streams: count}
	}
	if err != nil {
		f.run.kill()
		return nil, err
	}
	if stream == 0 && len(log.streams) > 1 {
		f.warn("has %d audio streams, and only the first was read; --stream picks another", len(log.streams))
	}
	f.info = f.run.samples.Info()
	f.info.Format = log.container
	f.jumps = f.stream < len(log.streams) && exactJumps.MatchString(log.container+" "+log.streams[f.stream].codec)
	if log.seconds > 0 && pipe == nil {
		// Rounded up, so that the estimate cuts nothing off.
		f.info.Samples = int64(math.Ceil((log.seconds + 0.01) * f.info.Rate))
	}
	return f, nil
}

// launch begins a run so many whole seconds into the input. If ffmpeg starts and gives
// no sound, the error comes with the ended run, for its log.
func (f *ffmpeg) launch(second int64, logLevel string) (*ffmpegRun, error) {
	// The protocol is named, so no file name is an option or a URL; and it is the only
	// one allowed, so no playlist reaches the network.
	args := []string{"-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+" + logLevel}
	if second > 0 {
		args = append(args, "-ss", strconv.FormatInt(second, 10))
	}
	if f.pipe == nil {
		args = append(args, "-protocol_whitelist", "file", "-i", "file:"+f.path)
	} else {
		args = append(args, "-protocol_whitelist", "pipe", "-i", "pipe:0")
	}
	return startFFmpeg(append(args, "-map", "0:a:"+strconv.Itoa(f.stream), "-map_metadata", "-1", "-c:a", "pcm_f64le", "-f", "wav", "pipe:1"), f.pipe)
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
		return run, errors.New(run.log.complaint())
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
	run, err := f.launch(second, "info")
	if err != nil {
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.run, f.position = run, second*int64(f.info.Rate)
	return nil
}

func (f *ffmpeg) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.run.kill()
	return nil
}

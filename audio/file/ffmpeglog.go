package file

import (
	"bufio"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// ffmpegLog is what matters of ffmpeg's standard error.
type ffmpegLog struct {
	described chan struct{} // closed once the fields below are final
	container string
	score     int            // how sure ffmpeg is of the container, from 1 to 100; 0 if it did not say
	streams   []ffmpegStream // of audio
	seconds   float64
	guessed   bool // seconds comes from the bit rate

	done       chan struct{} // closed once firstError is
	firstError string
}

// ffmpegStream is an audio stream of the input.
type ffmpegStream struct {
	index int // among the streams of every kind
	codec string
}

var (
	logScore    = regexp.MustCompile(`^\[[^\]]*\] \[\w+\] Format \S+ (?:probed with size=\d+ and score=|detected only with low score of )(\d+)`)
	logStream   = regexp.MustCompile(`^\[info\] {3,5}Stream #0:(\d+)[^:]*: Audio: (\w+)`)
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
		if l.firstError == "" && !strings.Contains(line, "[debug] ") {
			if match := logError.FindStringSubmatch(line); match != nil {
				l.firstError = match[1]
			}
		}
		describing = describing && !strings.Contains(line, "] Output #0")
		if describing {
			l.readDescription(line)
		} else {
			describe()
		}
	}
	describe()
	_, _ = io.Copy(io.Discard, stderr) // after a line too long to scan, so that ffmpeg never blocks
}

func (l *ffmpegLog) readDescription(line string) {
	if match := logInput.FindStringSubmatch(line); match != nil {
		l.container, _, _ = strings.Cut(strings.Replace(match[1], "mov,", "mp4,", 1), ",")
	} else if match := logScore.FindStringSubmatch(line); match != nil && l.score == 0 {
		l.score, _ = strconv.Atoi(match[1]) // the pattern admits only numbers
	} else if match := logStream.FindStringSubmatch(line); match != nil {
		index, _ := strconv.Atoi(match[1])
		// A broadcast lists a stream under each of its programmes.
		if stream := (ffmpegStream{index, match[2]}); !slices.Contains(l.streams, stream) {
			l.streams = append(l.streams, stream)
			slices.SortFunc(l.streams, func(a, b ffmpegStream) int { return a.index - b.index })
		}
	} else if match := logDuration.FindStringSubmatch(line); match != nil && l.seconds == 0 {
		for _, field := range match[1:] {
			value, _ := strconv.ParseFloat(field, 64) // 0 if it is none
			l.seconds = 60*l.seconds + value
		}
	} else {
		l.guessed = l.guessed || strings.Contains(line, "Estimating duration")
	}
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

package file

import (
	"fmt"
	"regexp"
)

// Given bytes without a signature, ffmpeg takes the format that scores best, however
// poorly. Bare samples then come out as minutes of another codec's noise.

// weakGuess is the error for that: ffmpeg's name of the format.
type weakGuess string

func (w weakGuess) Error() string {
	return fmt.Sprintf("is not a sound file that finetone knows, and ffmpeg only guesses at %s; --raw reads bare samples", string(w))
}

// sureScore is the least that is no guess. ffmpeg gives it for a telling file name, and
// more for a signature or a long run of sound frames.
const sureScore = 50

// bareSamples are ffmpeg's formats for samples without a header, whose rate it makes up.
var bareSamples = regexp.MustCompile(`^([suf]\d+([lb]e)?|alaw|mulaw)$`)

// agreeing is the name in [foreign] of the formats that score little when they are short.
var agreeing = map[string]string{
	"aac": "AAC", "ac3": "AC-3", "eac3": "AC-3", "flac": "FLAC without its header",
	"mp3": "MPEG layer I or II", "mpeg": "MPEG video", "mpegts": "MPEG video",
}

// isWeakGuess judges ffmpeg's choice of a container. signed is the format that the first
// bytes tell, or "".
func isWeakGuess(container string, score int, signed string) bool {
	if signed != "" && agreeing[container] == signed {
		return false
	}
	return score > 0 && score < sureScore || bareSamples.MatchString(container)
}

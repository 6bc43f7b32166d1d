package file

import (
	"errors"
	"fmt"
	"os/exec"
)

// formats are the built-in ones that have a signature.
var formats = []struct {
	matches func(head []byte) bool
	open    func(in *input) (decoder, error)
}{
	{isWAV, openWAV},
	{isAIFF, openAIFF},
	{isFLAC, openFLAC},
}

// foreign are formats known by name only, so that a user without ffmpeg can be told.
var foreign = []struct {
	name       string
	offset     int
	signatures []string
}{
	{"Ogg (Vorbis or Opus)", 0, []string{"OggS"}},
	{"MP4 or M4A", 4, []string{"ftyp", "moov", "mdat"}},
	{"Matroska or WebM", 0, []string{"\x1a\x45\xdf\xa3"}},
	{"Sun AU", 0, []string{".snd", "dns."}},
	{"Core Audio (CAF)", 0, []string{"caff"}},
	{"AVI", 8, []string{"AVI "}},
	{"Windows Media", 0, []string{"\x30\x26\xb2\x75"}},
	{"WavPack", 0, []string{"wvpk"}},
	{"Monkey's Audio", 0, []string{"MAC "}},
	{"AMR", 0, []string{"#!AMR"}},
	{"Flash video", 0, []string{"FLV\x01"}},
	{"MPEG video", 0, []string{"\x00\x00\x01\xba", "\x47\x40"}},
	{"AC-3", 0, []string{"\x0b\x77"}},
	{"AAC", 0, []string{"\xff\xf1", "\xff\xf9"}},
	{"FLAC without its header", 0, []string{"\xff\xf8"}},
	{"MPEG layer I or II", 0, []string{"\xff\xfc", "\xff\xfd", "\xff\xf4", "\xff\xf5", "\xff\xfe"}},
}

// unsupported is the error for what may be sound, but has no built-in decoder.
type unsupported struct {
	what   string // "" if it is not known at all
	faulty bool   // the user should hear of it even if ffmpeg copes
}

func (u *unsupported) Error() string {
	if u.what == "" {
		return "is not a sound file that finetone knows"
	}
	return "is " + u.what
}

// recognise opens the input with the built-in decoder for its format.
func recognise(in *input) (decoder, error) {
	head, err := in.head()
	for err == nil && hasAt(head, 0, "ID3") && skipTag(in) {
		if head = in.peek(headSize); len(head) == 0 {
			return nil, errors.New("has an ID3 tag and no sound after it; is the copy complete?")
		}
	}
	if err != nil {
		return nil, err
	}
	for _, format := range formats {
		if format.matches(head) {
			return format.open(in)
		}
	}
	if len(head) < 12 && hasAt(head, 0, "RIFF", "RIFX", "RF64", "FORM") {
		_, err := in.next(12)
		return nil, headerError(in, err)
	}
	for _, format := range foreign {
		if hasAt(head, format.offset, format.signatures...) {
			return nil, &unsupported{what: format.name}
		}
	}
	if ahead, found := findMP3(in); found {
		if err := in.moveTo(in.position + int64(ahead)); err != nil {
			return nil, err
		}
		return openMP3(in)
	}
	return nil, &unsupported{}
}

// decodeAny is recognise, and ffmpeg for what that cannot read.
func decodeAny(in *input, o Options) (decoder, error) {
	stream := o.Stream
	if stream < 0 {
		return nil, fmt.Errorf("has no audio stream %d; they count from 1", stream)
	}
	d, err := textOrSound(in, o.Rate)
	u, ok := errors.AsType[*unsupported](err)
	if err == nil && stream > 1 { // the built-in formats hold one
		return nil, &StreamError{Stream: stream, Streams: 1}
	}
	if !ok {
		in.forgetStart()
		return d, err
	}
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		if u.what == "" {
			return nil, fmt.Errorf("%w; ffmpeg, if installed, reads more formats, and --raw reads bare samples", u)
		}
		return nil, fmt.Errorf("%w, which ffmpeg would read; install it and try again", u)
	}
	pipe, err := in.fromStart()
	if err != nil {
		return nil, fmt.Errorf("%w, and %w", u, err)
	}
	f, err := openFFmpeg(in.path, pipe, stream, u.what)
	_, noStream := errors.AsType[*StreamError](err)
	_, weak := errors.AsType[weakGuess](err)
	switch {
	case noStream || weak:
		return nil, err
	case err != nil && u.what == "":
		return nil, fmt.Errorf("%w, or that ffmpeg does; --raw reads bare samples", u)
	case err != nil:
		return nil, fmt.Errorf("%w, and ffmpeg cannot read it: %w", u, err)
	case u.faulty:
		f.warn("%v; read through ffmpeg", u)
	}
	return f, nil
}

// hasAt reports whether one of the texts stands in b at an offset.
func hasAt(b []byte, offset int, texts ...string) bool {
	for _, text := range texts {
		if len(b) >= offset+len(text) && string(b[offset:offset+len(text)]) == text {
			return true
		}
	}
	return false
}

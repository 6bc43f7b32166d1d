package file

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"finetone/audio"
)

// Raw describes samples that have no header.
type Raw struct {
	// Encoding is s, u or f for signed, unsigned or float, the bits, and le or be, as
	// in "s16le" and "f32be"; or "alaw" or "mulaw". Without le or be it is le.
	// With a c before it, as in "cu8" and "cf32", each sample is a pair of I and Q.
	Encoding string
	Rate     float64
	Channels int
}

var rawName = regexp.MustCompile(`^(s|u|f|float)(8|16|24|32|64)_?(le|be)?$`)

// CheckEncoding says what is wrong with a name for [Raw.Encoding], if anything.
func CheckEncoding(name string) error {
	_, err := Raw{Encoding: cmp.Or(componentOf(name), name)}.encoding()
	return err
}

var complexName = regexp.MustCompile(`^(?:c([siuf])|([suf])c)(8|16|32|64)_?(le|be)?$`)

// IsComplex reports whether a name for [Raw.Encoding] is one of I/Q.
func IsComplex(name string) bool { return componentOf(name) != "" }

// componentOf is the encoding of I and of Q in a complex one, and "" for any other.
func componentOf(name string) string {
	parts := complexName.FindStringSubmatch(strings.ToLower(name))
	if parts == nil {
		return ""
	}
	return strings.Replace(parts[1]+parts[2], "i", "s", 1) + parts[3] + parts[4]
}

// openAny is open, also for a complex encoding.
func (r Raw) openAny(in *input) (decoder, error) {
	if !IsComplex(r.Encoding) {
		return r.open(in)
	}
	return Options{Rate: r.Rate, Channels: r.Channels}.openBareIQ(in, parseRadioName(in.name), r.Encoding, "--raw")
}

func (r Raw) encoding() (encoding, error) {
	name := strings.TrimPrefix(strings.ToLower(r.Encoding), "pcm_")
	switch strings.NewReplacer("-", "", "_", "").Replace(name) {
	case "alaw":
		return encoding{kind: aLaw, width: 1}, nil
	case "mulaw", "ulaw", "µlaw":
		return encoding{kind: muLaw, width: 1}, nil
	case "s243le": // ALSA's name for three bytes
		return encoding{width: 3}, nil
	}
	if name == "s24_le" || name == "s24_be" { // and for three bytes in four
		return encoding{width: 4, bits: 24, lowBits: true, bigEndian: name == "s24_be"}, nil
	}
	if parts := rawName.FindStringSubmatch(name); parts != nil {
		bits, _ := strconv.Atoi(parts[2]) // the pattern admits only numbers
		e := encoding{kind: map[byte]sampleKind{'s': signed, 'u': unsigned, 'f': float}[name[0]], width: bits / 8, bigEndian: parts[3] == "be"}
		if e.kind != float || bits >= 32 {
			return e, nil
		}
	}
	return encoding{}, fmt.Errorf("%q is no encoding; expected one such as u8, s16le, s24le, s32be, f32le, f64le, alaw or mulaw, or for I/Q cu8, cs8, cs16 or cf32", r.Encoding)
}

func (r Raw) open(in *input) (decoder, error) {
	e, err := r.encoding()
	if err != nil {
		return nil, err
	}
	if r.Rate == 0 || r.Channels == 0 {
		return nil, errors.New("has no header, so it needs its rate and its number of channels")
	}
	in.forgetStart()
	head, err := in.head()
	if err != nil {
		return nil, err
	}
	p, err := newPCM(in, nil, piece{size: audio.Unknown}, audio.Info{Format: "raw", Rate: r.Rate, Channels: r.Channels}, e)
	if err != nil {
		return nil, err
	}
	if isWAV(head) || isAIFF(head) || isFLAC(head) {
		p.warn("has a header, which is being read as samples; leave out --raw to use it")
	}
	if in.seekable() && in.size%p.stride != 0 {
		p.warn("ends in the middle of a sample; are the encoding and the channels right?")
	}
	return p, nil
}

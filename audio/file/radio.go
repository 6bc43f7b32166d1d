package file

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"finetone/audio"
)

// This file decides whether an input is I/Q, and settles its format, rate and centre:
// from the options first, then from its metadata, then from its name.

// claim is a value in Hz, or nil, and where it comes from.
type claim struct {
	value *float64
	from  string
}

const fromName = "its name"

// settle is the first claim that has a value.
func settle(claims ...claim) claim {
	for _, c := range claims {
		if c.value != nil {
			return c
		}
	}
	return claim{}
}

func (o Options) rateClaim() claim {
	if o.Rate == 0 {
		return claim{}
	}
	return claim{&o.Rate, "--rate"}
}

func (o Options) saysIQ() bool    { return o.IQ != nil && *o.IQ }
func (o Options) saysNotIQ() bool { return o.IQ != nil && !*o.IQ }

var errCentreWithoutIQ = errors.New("is not known to be I/Q, which --centre is for; add --iq, or --raw with cu8, cs8, cs16 or cf32")

// openAny opens I/Q, and leaves the rest to open.
func (o Options) openAny(in *input) (decoder, error) {
	if o.Centre != nil && !(math.Abs(*o.Centre) <= MaxCentre) {
		return nil, fmt.Errorf("cannot have a centre of %g Hz; %g is the most", *o.Centre, MaxCentre)
	}
	name := parseRadioName(in.name)
	switch {
	case o.isSigMF(in):
		return o.openSigMF(in, name)
	case IsComplex(o.Encoding):
		return o.openBareIQ(in, name, o.Encoding, "--raw")
	case o.Encoding != "" && o.saysIQ():
		if o.Channels%2 != 0 {
			return nil, fmt.Errorf("cannot be I and Q in %d channels", o.Channels)
		}
		o.Channels /= 2
		return o.openBareIQ(in, name, o.Encoding, "--raw")
	case o.Encoding == "" && !o.saysNotIQ() && (name.sure || name.encoding != "" && o.saysIQ()) && !hasSignature(in):
		return o.openBareIQ(in, name, name.encoding, fromName)
	}
	d, err := o.open(in)
	if err != nil {
		return nil, err
	}
	z, err := o.asIQ(d, name)
	if err != nil {
		_ = closeDecoder(d) // it was only read
	}
	return z, err
}

func hasSignature(in *input) bool {
	head := in.peek(headSize)
	return isWAV(head) || isAIFF(head) || isFLAC(head)
}

func (o Options) openBareIQ(in *input, name radioName, format, formatFrom string) (decoder, error) {
	if o.Stream > 1 {
		return nil, &StreamError{Stream: o.Stream, Streams: 1}
	}
	rate := settle(o.rateClaim(), claim{name.rate, fromName})
	if rate.value == nil && formatFrom != fromName {
		return nil, errors.New("is bare I/Q, and its name does not tell its rate; give --rate")
	} else if rate.value == nil {
		return nil, fmt.Errorf("is bare I/Q, and its name does not tell its rate; give --rate, and --raw if it is not %s", format)
	}
	raw := Raw{cmp.Or(componentOf(format), format), *rate.value, 2 * max(1, o.Channels)}
	e, err := raw.encoding()
	if err != nil {
		return nil, err
	}
	if formatFrom == fromName && e == (encoding{kind: float, width: 4}) && !areFloats(in.peek(4096)) {
		return nil, errors.New("does not hold the floats that its name suggests; give --raw with cu8, cs8 or cs16")
	}
	pairs, err := raw.open(in)
	if err != nil {
		return nil, err
	}
	centre := settle(claim{o.Centre, "--centre"}, claim{name.centre, fromName})
	return announced(pairs, scaleOf(e), format, formatFrom, rate, centre), nil
}

// areFloats tells 32-bit floats from integers, most of which would be absurd as floats.
func areFloats(b []byte) bool {
	absurd := 0
	for k := 0; k+4 <= len(b); k += 4 {
		size := math.Abs(float64(math.Float32frombits(binary.LittleEndian.Uint32(b[k:]))))
		if size != 0 && !(size > 1e-25 && size < 1e12) {
			absurd++
		}
	}
	return absurd <= len(b)/4/3
}

// asIQ takes two channels as I and Q if the options, the chunks or the name say so.
func (o Options) asIQ(d decoder, name radioName) (decoder, error) {
	info := d.Info()
	scale := iqScale{gain: 1, ceiling: info.Ceiling}
	var told radioChunks
	if p, ok := d.(*pcm); ok {
		scale.ceiling = scaleOf(p.encoding).ceiling
		if p.chunks != nil {
			told = p.chunks.radio
		}
	}
	from := ""
	switch {
	case o.saysIQ() && info.Channels != 2:
		return nil, fmt.Errorf("cannot be I and Q, which --iq takes from 2 channels: it has %d", info.Channels)
	case o.saysIQ():
		from = "--iq"
	case o.saysNotIQ() || info.Channels != 2 || name.audible:
	case told.id != "":
		from = "its " + told.id + " chunk"
	case name.baseband && (info.Format == "wav" || info.Format == "flac"):
		from = fromName
	}
	if from == "" && o.Centre != nil {
		return nil, errCentreWithoutIQ
	} else if from == "" {
		return d, nil
	}
	rate := settle(o.rateClaim(), claim{told.stamps.rate(), "its GPS stamps"}, claim{&info.Rate, "its header"})
	info.Rate = *rate.value
	if err := checkShape(info); err != nil {
		return nil, err
	}
	centre := settle(claim{o.Centre, "--centre"}, claim{told.centre, "its " + told.id + " chunk"}, claim{name.centre, fromName})
	z := announced(d, scale, "two channels", from, rate, centre)
	if told.stamps.jumps > 0 {
		z.warn("has jumps in its GPS stamps (%d), where samples may have been lost", told.stamps.jumps)
	}
	return z, nil
}

// announced is newIQ, with a warning of what was taken from where, unless the user gave it all.
func announced(pairs decoder, scale iqScale, format, formatFrom string, rate, centre claim) *iq {
	z := newIQ(pairs, scale, *rate.value, *cmp.Or(centre.value, new(0.0)))
	type fact struct{ text, from string }
	facts := []fact{{format, formatFrom}, {withPrefix(*rate.value, "S/s"), rate.from}, {"centre " + withPrefix(z.info.Centre, "Hz"), centre.from}}
	if !slices.ContainsFunc(facts, func(f fact) bool { return !strings.HasPrefix(f.from, "--") }) {
		return z
	}
	var parts []string
	for k, f := range facts {
		switch {
		case f.from == "":
			f.text += " without --centre"
		case k+1 == len(facts) || facts[k+1].from != f.from:
			f.text += " from " + f.from
		}
		parts = append(parts, f.text)
	}
	z.queue = append(z.queue, &audio.Warning{Text: "is read as I/Q: " + strings.Join(parts, ", "), Harmless: true})
	return z
}

func withPrefix(value float64, unit string) string {
	prefixes := []string{"", "k", "M", "G"}
	for len(prefixes) > 1 && math.Abs(value) >= 1000 {
		value, prefixes = value/1000, prefixes[1:]
	}
	return strconv.FormatFloat(value, 'g', 10, 64) + " " + prefixes[0] + unit
}

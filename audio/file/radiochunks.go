package file

import (
	"bytes"
	"encoding/binary"
	"math"
	"regexp"
)

// radioChunks is what receivers' own chunks in a WAV file have told.
type radioChunks struct {
	id     string // of such a chunk; "" if there is none
	centre *float64
	stamps gpsStamps
}

// xmlCentre is in the kind of auxi chunk that holds text.
var xmlCentre = regexp.MustCompile(`RadioCenterFreq="(\d+)"`)

// note looks at a chunk, at whose start the input stands, without consuming it. So many
// samples come before it, at the header's rate.
func (r *radioChunks) note(in *input, ch chunk, samples int64, rate float64) {
	if ch.id != "auxi" && ch.id != "rcvr" && ch.id != "kiwi" {
		return
	}
	body := in.peek(int(min(ch.size, lookAhead)))
	word := func(at int) uint32 { return binary.LittleEndian.Uint32(body[at:]) }
	var centre float64
	switch {
	case ch.id == "kiwi" && len(body) == 10:
		r.stamps.add(samples, int64(word(2))*1e9+int64(word(6)), rate)
	case ch.id == "auxi" && hasAt(body, 0, "<", "\xff\xfe<"):
		if found := xmlCentre.FindSubmatch(bytes.ReplaceAll(body, []byte{0}, nil)); found != nil {
			r.centre = prefixed(string(found[1]), "")
		}
	case ch.id == "auxi" && len(body) >= 36: // after the times of its start and its end
		centre = float64(word(32))
	case ch.id == "rcvr" && len(body) >= 4:
		centre = float64(word(0))
	default:
		return
	}
	r.id = ch.id
	if centre > 0 { // writers that do not know it leave 0
		r.centre = &centre
	}
}

// gpsStamps finds the true rate from the times that a KiwiSDR puts before each block. The
// first one or two are stale, and they start again every week, so only those steps count
// that roughly agree with the header.
type gpsStamps struct {
	lastSample, lastTime int64 // the time in nanoseconds
	samples, nanoseconds int64 // over the steps that count
	jumps                int   // steps that do not, after the first that does
}

// stampTolerance is well over a crystal's error and the rounding of the header's rate.
const stampTolerance = 500e-6

func (g *gpsStamps) add(sample, time int64, rate float64) {
	const week = 7 * 24 * 3600 * 1e9
	samples, nanoseconds := sample-g.lastSample, (time-g.lastTime+week)%week
	g.lastSample, g.lastTime = sample, time
	switch {
	case samples > 0 && math.Abs(float64(nanoseconds)*1e-9*rate/float64(samples)-1) < stampTolerance:
		g.samples += samples
		g.nanoseconds += nanoseconds
	case g.samples > 0:
		g.jumps++
	}
}

// rate is nil unless the stamps span enough for their jitter, some 0.1 µs, not to matter.
func (g *gpsStamps) rate() *float64 {
	const leastSpan = 0.2e9 // ns
	if g.nanoseconds < leastSpan {
		return nil
	}
	return new(1e9 * float64(g.samples) / float64(g.nanoseconds))
}

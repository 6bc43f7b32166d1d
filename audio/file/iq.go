package file

import (
	"errors"
	"io"
	"math"
	"slices"

	"finetone/audio"
)

// iq turns complex samples z = I + jQ into real ones at twice the rate:
//
//	x[n] = Re(z(n/2)·e^(jπn/2)), so x[2m] = (-1)^m·I(m) and x[2m+1] = -(-1)^m·Q(m+½)
//
// Only Q has to be interpolated. That is done from both sides, so nothing is delayed.
type iq struct {
	warnings
	pairs decoder // two channels for each of ours
	info  audio.Info
	scale iqScale

	lanes    []lane
	base     int64 // the complex sample that the lanes begin with; negative where predicted
	begun    bool  // the lanes have what comes before the first sample to give
	end      error // why pairs gives no more; the lanes then have what comes after its last
	position int64 // of the next real sample
	faults   []fault

	block, between []float64 // scratch
}

// lane is one complex channel's recent samples.
type lane struct{ i, q []float64 }

// fault is a gap or an overload, waiting for the real sample at which it lies.
type fault struct {
	at int64
	audio.Warning
}

// iqScale is how decoded values become I and Q.
type iqScale struct {
	offset, gain float64
	ceiling      float64 // the largest decoded value; 0 where nothing is cut off
}

// scaleOf is for bare samples and SigMF. A converter's unsigned codes have their zero
// between the middle two, as at 127.5.
func scaleOf(e encoding) iqScale {
	switch e.kind {
	case float:
		return iqScale{gain: 1}
	case unsigned:
		halfStep := math.Ldexp(1, -e.usedBits())
		return iqScale{offset: halfStep, gain: 1 / (1 - halfStep), ceiling: e.ceiling()}
	default:
		return iqScale{gain: 1, ceiling: e.ceiling()}
	}
}

// iqBlock is how many values are decoded at once: few enough to stay in the cache.
const iqBlock = 1 << 13

func newIQ(pairs decoder, scale iqScale, rate, centre float64) *iq {
	info := pairs.Info()
	z := &iq{pairs: pairs, scale: scale, lanes: make([]lane, info.Channels/2), block: make([]float64, iqBlock)}
	info.Channels, info.Rate, info.Ceiling = len(z.lanes), 2*rate, 0
	info.IQ, info.Centre = true, centre
	if info.Samples != audio.Unknown {
		info.Samples *= 2
	}
	if info.Signals != nil {
		info.Signals = &[]audio.Column{{Unit: info.Column(1).Unit}}
	}
	z.info = info
	return z
}

func (z *iq) Info() audio.Info { return z.info }

// taken is the complex sample after the lanes' last.
func (z *iq) taken() int64 { return z.base + int64(len(z.lanes[0].q)) }

func (z *iq) Read(dst []float64) (int, error) {
	for {
		if w := z.nextWarning(); w != nil {
			return 0, w
		}
		if w := z.nextFault(); w != nil {
			return 0, w
		}
		ready := 2 * (z.taken() - reach)
		if len(z.faults) > 0 {
			ready = min(ready, z.faults[0].at)
		}
		if z.begun && z.position < ready {
			n := int(min(int64(len(dst)/len(z.lanes)), ready-z.position))
			z.give(dst, n)
			return n, nil
		}
		if z.end != nil {
			return 0, z.end
		}
		z.fill()
	}
}

// nextFault is the part of a fault that lies from here on, if one has been reached.
func (z *iq) nextFault() *audio.Warning {
	for len(z.faults) > 0 && z.faults[0].at <= z.position {
		f := z.faults[0]
		z.faults = z.faults[1:]
		past := z.position - f.at
		f.Filled, f.Clipped = max(0, f.Filled-past), max(0, f.Clipped-past)
		if past == 0 || f.Filled > 0 || f.Clipped > 0 {
			return &f.Warning
		}
	}
	return nil
}

// give writes the next n real samples of every lane.
func (z *iq) give(dst []float64, n int) {
	first := z.position / 2
	count, at := int((z.position+int64(n)+1)/2-first), int(first-z.base)
	z.between = slices.Grow(z.between[:0], count)[:count]
	channels, phase := len(z.lanes), int(z.position%4)
	for c, l := range z.lanes {
		halfway(z.between, l.q[at+1-reach:at+count+reach])
		parts, signs := [2][]float64{l.i[at:], z.between}, [4]float64{1, -1, -1, 1}
		for k := range n {
			dst[k*channels+c] = signs[(k+phase)&3] * parts[(k+phase)&1][(k+phase&1)>>1]
		}
	}
	z.position += int64(n)
}

// fill reads the pairs once.
func (z *iq) fill() {
	z.forget()
	n, err := z.pairs.Read(z.block)
	if w, ok := errors.AsType[*audio.Warning](err); ok {
		if w.Gap {
			z.faults = append(z.faults, fault{2 * z.taken(), audio.Warning{Text: w.Text, Gap: true, Filled: 2 * w.Filled}})
		} else {
			z.queue = append(z.queue, w)
		}
		return
	}
	z.take(z.block[:n*2*len(z.lanes)])
	z.end = err
	begins := !z.begun && (z.end != nil || z.taken() >= predictSpan)
	if begins {
		z.begun, z.base = true, -reach
	}
	for c := range z.lanes {
		l := &z.lanes[c]
		var before, after []float64
		if begins {
			before = predictBefore(l.q)
		}
		if z.end != nil {
			after = predictAfter(l.q)
		}
		if before != nil || after != nil {
			l.i, l.q = slices.Concat(make([]float64, len(before)), l.i), slices.Concat(before, l.q, after)
		}
	}
}

// forget drops what neither interpolation nor a prediction at the end will need.
func (z *iq) forget() {
	old := min(z.position/2, z.taken()) - predictSpan - z.base
	if !z.begun || old <= 0 {
		return
	}
	for c := range z.lanes {
		l := &z.lanes[c]
		l.i, l.q = l.i[:copy(l.i, l.i[old:])], l.q[:copy(l.q, l.q[old:])]
	}
	z.base += old
}

// take appends decoded values to the lanes.
func (z *iq) take(values []float64) {
	const hugest = 1e100 // past which squares overflow
	stride, offset, gain := 2*len(z.lanes), z.scale.offset, z.scale.gain
	z.findClipping(values)
	for c := range z.lanes {
		is, qs := z.lanes[c].i, z.lanes[c].q
		for k := 2 * c; k+1 < len(values); k += stride {
			i, q := (values[k]+offset)*gain, (values[k+1]+offset)*gain
			if !(math.Abs(q) < hugest) { // in I it is flagged as well, and spoils no neighbour
				i, q = math.NaN(), 0
			}
			is, qs = append(is, i), append(qs, q)
		}
		z.lanes[c] = lane{is, qs}
	}
}

// clipGrain is how many complex samples are flagged together. It is under reach, so that
// none of them has been given yet.
const clipGrain = 32

// findClipping notes where I or Q is at its limit and the sample lies outside the unit
// circle. A tone at full scale touches the limits too, but stays on the circle.
func (z *iq) findClipping(values []float64) {
	ceiling := z.scale.ceiling
	if ceiling == 0 {
		return
	}
	const roundingSteps = 2
	circle := 1 + roundingSteps*(1-ceiling)
	for k := 0; k+1 < len(values); k += 2 {
		i, q := values[k], values[k+1]
		if i*i+q*q <= circle*circle || max(math.Abs(i), math.Abs(q)) < ceiling {
			continue
		}
		at := 2 * ((z.taken() + int64(k/2/len(z.lanes))) / clipGrain * clipGrain)
		if n := len(z.faults); n > 0 && !z.faults[n-1].Gap && z.faults[n-1].at+z.faults[n-1].Clipped >= at {
			z.faults[n-1].Clipped = at + 2*clipGrain - z.faults[n-1].at
		} else {
			z.faults = append(z.faults, fault{at, audio.Warning{Clipped: 2 * clipGrain}})
		}
	}
}

// SeekTo starts early enough that every sample, and a prediction at the end, comes out
// as it does on reading through.
func (z *iq) SeekTo(sample int64) error {
	const farthest = 1 << 60 // past any end, and safe to add to
	z.position = min(max(sample, 0), farthest)
	z.base = max(0, z.position/2-predictSpan)
	z.begun, z.end, z.faults = z.base > 0, nil, nil
	for c, l := range z.lanes {
		z.lanes[c] = lane{l.i[:0], l.q[:0]}
	}
	return z.pairs.SeekTo(z.base)
}

func (z *iq) Close() error { return closeDecoder(z.pairs) }

// closeDecoder lets go of a process or a second file, if the decoder has one.
func closeDecoder(d decoder) error {
	if closer, ok := d.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

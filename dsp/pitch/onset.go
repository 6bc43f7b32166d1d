package pitch

import "slices"

// This file tells what has just begun from what was sounding already.

// background is the most power that each line of the usual window has lately had.
type background struct {
	bin   float64 // Hz
	power []float64
}

// risen is how many times its background a line must be to be fresh: 5 dB.
const risen = 3.0

// mask appends a window's lines to dst, with 0 for those that are not fresh.
func (b *background) mask(dst []float64, w *window) []float64 {
	scale := w.bin / b.bin
	for i, p := range w.Power {
		if line := int(float64(i)*scale + 0.5); line < len(b.power) && p < risen*b.power[line] {
			p = 0
		}
		dst = append(dst, p)
	}
	return dst
}

// at is its power at a frequency.
func (b *background) at(freq float64) float64 {
	if line := int(freq/b.bin + 0.5); line >= 0 && line < len(b.power) {
		return b.power[line]
	}
	return 0
}

// struck counts the partials of a note that stand far out of the background.
func (b *background) struck(r *Reading) (count int) {
	const far = 10
	for _, p := range r.Partials() {
		if p.Amp*p.Amp/4 > far*b.at(p.Freq) {
			count++
		}
	}
	return count
}

// isNew reports whether it had little of a note's power.
func (b *background) isNew(r *Reading) bool {
	const little = 0.25
	had := 0.0
	for _, p := range r.Partials() {
		had += min(4*b.at(p.Freq), p.Amp*p.Amp) * emphasis(p.Freq)
	}
	return had < little*r.loudness()
}

// onsets watches the usual window, step by step.
type onsets struct {
	past   [steps][]float64 // its last spectra; the oldest shares no samples with the next
	count  int
	lately background // up to that oldest
	before background // as lately was at the latest onset
	share  float64    // of the last step's loudness that was fresh
}

const (
	// highestOnset is the frequency, in Hz, up to which onsets are looked for.
	highestOnset = 4000

	// lingers is the share of the background that is left after a step. It is slow enough that a
	// partial is not fresh when it returns from the null of a beat.
	lingers = 0.8

	// struckShare is the share of the loudness that must be fresh.
	struckShare = 0.12
)

// next takes the window's next step, and reports whether a sound has just begun.
func (o *onsets) next(w *window) bool {
	power := w.Power[:min(len(w.Power), int(highestOnset/w.bin))]
	slot := &o.past[o.count%steps]
	if o.count < steps {
		o.lately = background{w.bin, slices.Grow(o.lately.power[:0], len(power))[:len(power)]}
		clear(o.lately.power)
	}
	old := o.past[0] // until there is an older one
	if o.count >= steps {
		old = *slot
	}
	if o.count == 0 {
		old = power
	}
	fresh, all := 0.0, 0.0
	for i := 1; i < len(power)-1; i++ {
		most := larger(larger(old[i-1], old[i]), larger(old[i+1], lingers*o.lately.power[i]))
		loudness := power[i] * w.emphases[i]
		o.lately.power[i], all = most, all+loudness
		if power[i] > 2*risen*most {
			fresh += loudness
		}
	}
	*slot, o.count = append((*slot)[:0], power...), o.count+1
	began := fresh > struckShare*all && o.share <= struckShare
	o.share = fresh / all
	if began {
		o.before = background{w.bin, append(o.before.power[:0], o.lately.power...)}
	}
	return began
}

// larger is max without its care for NaN, which is slow.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

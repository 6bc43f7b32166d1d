package pitch

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/hann"
)

// This file measures a note that is known, which takes far less than finding one.

// evidenced is a reading with the sum of its partials' SNRs.
type evidenced struct {
	Reading
	evidence float64
	time     float64 // of its window's middle, in seconds
}

// follow measures the partials of a note that is within a share, the reach, of where it was.
func (w *window) follow(note *Reading, reach float64) evidenced {
	return w.followFirst(maxPartials, note, reach)
}

func (w *window) followFirst(partials int, note *Reading, reach float64) (r evidenced) {
	const (
		mostMissing = 8    // in a row
		faintest    = 1e-5 // of the strongest one's power
	)
	var found [maxPartials]peak
	scale, weight, missing, loudest, plain := 1.0, 0.0, 0, 0.0, 0
	for n := 1; n <= partials && missing < mostMissing; n++ {
		expected := note.partialFreq(n)
		p := w.tallestNear(scale*expected, min(max(reach*expected, w.bin), note.Freq/4))
		missing++
		if p.snr <= overFloor {
			continue
		}
		found[n-1], loudest, r.evidence = p, max(loudest, p.power), r.evidence+p.snr-overFloor
		if p.snr > trusted { // it tells where the next are
			own := 1 / (p.variance() + wander*wander*loudest/p.power/100)
			missing, weight, plain = 0, weight+own, plain+1
			scale, reach = scale+own/weight*(p.freq/expected-scale), min(reach, gate*wander+gate*math.Sqrt(1/weight))
		}
	}
	for i, p := range found {
		if p.power > faintest*loudest && (p.snr > trusted || plain < 2 && p.snr > 2*overFloor) {
			r.partials[r.count] = Partial{Number: i + 1, Freq: p.freq, FreqSD: p.sd, Amp: 2 * math.Sqrt(p.power)}
			r.count++
		}
	}
	if r.count == 0 {
		return evidenced{}
	}
	r.settle()
	r.time = w.centre
	return r
}

// settle is refine, but keeps the pitch in step with the loudest partial. It may not be if high
// ones, such as a fret's buzz, were given wrong numbers, or if a few modes only pass for a series.
func (r *Reading) settle() {
	const (
		few, low            = 4, 6  // partials
		withFew, withOthers = 5, 15 // cents
	)
	loudest := slices.MaxFunc(r.Partials(), func(a, b Partial) int { return cmp.Compare(a.Amp, b.Amp) })
	miss := func() float64 { return math.Abs(Cents(r.partialFreq(loudest.Number), loudest.Freq)) }
	r.refine()
	switch {
	case r.count <= few && loudest.Number == 1 && miss() > withFew:
		r.Freq, r.FreqSD, r.Inharmonicity = loudest.Freq, loudest.FreqSD, 0
	case r.count > low && miss() > withOthers:
		r.count = low
		r.refine()
	}
}

// tallestNear is the tallest peak within so many Hz of a frequency, or the zero value.
func (w *window) tallestNear(freq, reach float64) peak {
	best := 0
	for i := max(2, int((freq-reach)/w.bin+0.5)); i <= min(int((freq+reach)/w.bin+0.5), len(w.Power)-2); i++ {
		if w.IsSummit(i) && (best == 0 || w.Power[i] > w.Power[best]) {
			best = i
		}
	}
	if best == 0 {
		return peak{}
	}
	if p := w.measure(best); math.Abs(p.freq-freq) <= reach {
		return p
	}
	return peak{}
}

// remains is the share of a note's power that the window has at its partials. Those that it has
// in common with another pitch, if that is not 0, are left out.
func (w *window) remains(note *Reading, other float64) float64 {
	had, has, all := 0.0, 0.0, 0.0
	for _, p := range note.Partials() {
		line := int(p.Freq/w.bin + 0.5)
		all += p.Amp * p.Amp
		if line >= len(w.Power) || other > 0 && p.Freq > other/2 && math.Abs(math.Remainder(p.Freq, other)) < 1.5*w.bin {
			continue
		}
		gain := hann.RoughGain(p.Freq/w.bin - float64(line))
		had, has = had+p.Amp*p.Amp, has+min(4*w.Power[line]/(gain*gain), 2*p.Amp*p.Amp)
	}
	if !(had > all/10) { // they have faded, as a string's may, and tell nothing
		return 1
	}
	return has / had
}

// loudness is the note's power as the ear roughly weighs it.
func (r *Reading) loudness() (sum float64) {
	for _, p := range r.Partials() {
		sum += p.Amp * p.Amp * emphasis(p.Freq)
	}
	return sum
}

// moveTo shifts the note and its partials to a frequency.
func (r *Reading) moveTo(freq float64) {
	for i := range r.Partials() {
		r.partials[i].Freq *= freq / r.Freq
	}
	r.Freq = freq
}

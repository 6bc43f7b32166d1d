package pitch

import (
	"math"

	"finetone/dsp/internal/order"
)

// line is a weighted straight-line fit of y = (f/n)² against x = n², in which the
// intercept is F² and the slope F²·B.
type line struct {
	w, x, y, xx, xy, yy float64
	surer               float64 // how many times closer to it the points lie than their weights say, if that is known
}

func (l *line) add(x, y, weight float64) {
	l.w += weight
	dx, dy := x-l.x, y-l.y
	l.x, l.y = l.x+dx*(weight/l.w), l.y+dy*(weight/l.w)
	l.xx, l.xy = l.xx+weight*dx*(x-l.x), l.xy+weight*dx*(y-l.y)
	l.yy += weight * dy * (y - l.y)
}

// evident is how many standard deviations a stiffness must be to count. Wind and bowed
// notes have none, and fitting one anyway would only add noise to their pitch.
const evident = 3.0

// slope is 0 unless it is evident.
func (l line) slope() float64 {
	if l.xy*max(l.surer, 1) <= evident*math.Sqrt(l.xx) {
		return 0
	}
	return l.xy / l.xx
}

func (l line) at(x float64) float64 { return l.y + l.slope()*(x-l.x) }

// trusted is the SNR, 16 dB, that noise does not reach even in one of a series' many places.
const trusted = 40.0

// collect lists the members of a series that can be trusted, or all if none can.
func (r *Reading) collect(s *series, w *window) {
	for _, least := range [...]float64{trusted, 0} {
		for n, member := range s.members {
			if member > 0 && r.count < len(r.partials) && w.peaks[member-1].snr > least {
				p := w.recentre(w.peaks[member-1], s.Guess)
				r.partials[r.count] = Partial{Number: n, Freq: p.freq, FreqSD: p.sd, Amp: 2 * math.Sqrt(p.power)}
				r.count++
			}
		}
		if r.count > 0 {
			return
		}
	}
}

// connected is the partials without a last one that stands far above the rest. Some
// stiffness would fit that one wherever it lay, so it may as well be no partial at all,
// like a tuning fork's or a bar's second mode.
func (r *Reading) connected() []Partial {
	p, last := r.Partials(), r.count-1
	if last > 0 && p[last].Number > 2*p[last-1].Number+1 {
		return p[:last]
	}
	return p
}

// refine sets the reading's pitch and stiffness from its partials.
func (r *Reading) refine() {
	fit := fitSeries(r.connected(), line.at)
	first, variance := fit.at(1), 1/fit.w
	if fit.slope() > 0 {
		variance += (1 - fit.x) * (1 - fit.x) / fit.xx
	}
	r.Freq, r.Inharmonicity = math.Sqrt(first), fit.slope()/fit.at(0)
	r.FreqSD = math.Sqrt(variance) / (2 * r.Freq)
}

// pitchWith is the pitch that the partials imply if the stiffness is known to be b.
func (r Reading) pitchWith(b float64) float64 {
	partials := r.connected()
	for i, p := range partials {
		partials[i].Freq /= math.Sqrt((1 + b*float64(p.Number*p.Number)) / (1 + b))
	}
	return math.Sqrt(fitSeries(partials, func(l line, _ float64) float64 { return l.y }).y)
}

// fitSeries lays a line through some partials, and judges each by its distance from at.
//
// Each counts by its certainty. A real instrument's stray from the formula by more than
// that, so their common scatter is estimated too. Faint partials stray more, and
// outliers count less.
func fitSeries(partials []Partial, at func(fit line, x float64) float64) (fit line) {
	var misses, shares [maxPartials]float64 // of each y: squared, and as a share of it
	scatter, loudest := 0.0, 0.0
	for _, p := range partials {
		loudest = max(loudest, p.Amp)
	}
	for round := range 4 {
		next := line{}
		for i, p := range partials {
			x, y := p.point()
			variance := 4*y*y*p.FreqSD*p.FreqSD/(p.Freq*p.Freq) + scatter*y*y*loudest/p.Amp
			if round > 0 {
				variance += max(0, misses[i]-4*variance)
			}
			next.add(x, y, 1/variance)
		}
		fit = next
		// A fade widens every partial's uncertainty but moves none, and must not hide a stiffness.
		if freedom := float64(len(partials) - 2); freedom >= 2 {
			const caution, rounding = 2, 1e-12
			fit.surer = math.Sqrt(freedom/max(fit.yy-fit.xy*fit.xy/fit.xx, rounding*fit.yy)) / caution
		}
		if len(partials) < 3 {
			break
		}
		for i, p := range partials {
			x, y := p.point()
			miss := y - at(fit, x)
			misses[i] = miss * miss
			shares[i] = max(0, misses[i]/(y*y)-4*p.FreqSD*p.FreqSD/(p.Freq*p.Freq)) * p.Amp / loudest
		}
		if scatter = 2 * order.Median(shares[:len(partials)]); scatter == 0 && round > 0 {
			break
		}
	}
	return fit
}

func (p Partial) point() (x, y float64) {
	n := float64(p.Number)
	return n * n, p.Freq * p.Freq / (n * n)
}

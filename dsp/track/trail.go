package track

import (
	"maps"
	"math"
	"slices"

	"finetone/dsp"
)

// point is a tone in the frame centred at a time.
type point struct {
	time float64
	dsp.Peak
	distortion dsp.Distortion
}

// trail is a tone that is being followed. Its first and last frames may hold only a
// part of it, so they are kept to be judged at the end; the rest are summed at once.
type trail struct {
	scale
	firstFrame, lastFrame, count int

	over bool // it has ended, or another trail has taken its place

	// ends is the first overlap+1 points, and then as many of the last.
	ends   []point
	body   sums
	energy float64
	snr    float64 // summed, in dB
}

func (tr *trail) add(p point, frame int) {
	tr.lastFrame = frame
	tr.count++
	tr.energy += p.Amp * p.Amp
	tr.snr += p.SNR
	if first := tr.overlap + 1; len(tr.ends) == 2*first {
		tr.body.add(tr.ends[first], tr.bin)
		tr.ends = slices.Delete(tr.ends, first, first+1)
	}
	tr.ends = append(tr.ends, p)
}

func (tr *trail) last() *point { return &tr.ends[len(tr.ends)-1] }

// leap is the change of amplitude within a frame's length, 30 dB, that is one sound
// ending or another starting, though the frequency is the same: a tone and its echo, say.
const leap = 32.0

func (tr *trail) isBrokenBy(p dsp.Peak) bool {
	return slices.ContainsFunc(tr.ends[max(0, len(tr.ends)-tr.overlap):], func(q point) bool {
		return p.Amp > leap*q.Amp || q.Amp > leap*p.Amp
	})
}

// handOver ends the trail in favour of next, which is about to get p. If p is the louder,
// the latest frames that are its onset go with it.
func (tr *trail) handOver(next *trail, p dsp.Peak) {
	tr.over = true
	kept := len(tr.ends)
	for kept > 1 && p.Amp > tr.ends[kept-1].Amp && p.Amp < leap/4*tr.ends[kept-1].Amp && len(tr.ends)-kept < tr.overlap {
		kept--
	}
	for _, q := range tr.ends[kept:] {
		next.add(q, tr.lastFrame)
		tr.count, tr.energy, tr.snr = tr.count-1, tr.energy-q.Amp*q.Amp, tr.snr-q.SNR
	}
	tr.ends = tr.ends[:kept]
}

func (tr *trail) meanSNR() float64 { return tr.snr / float64(tr.count) }

// wholeFrame is how many times the usual uncertainty a frame at either end may have,
// and still be taken to lie wholly within the tone.
const wholeFrame = 3.0

// tone sums the trail up. from and to are the recording's ends; to is NaN if the
// tone stopped before it.
func (tr *trail) tone(from, to float64) Tone {
	ends := slices.Clone(tr.ends)
	usual := math.Inf(1)
	for _, p := range ends {
		usual = min(usual, p.doubt())
	}
	all := tr.body
	all.distortion = maps.Clone(all.distortion)
	if all.count > 0 {
		usual = max(usual, math.Exp(all.logDoubt/float64(all.count)))
	}
	for _, p := range ends {
		if p.doubt() <= wholeFrame*usual {
			all.add(p, tr.bin)
		}
	}

	// Under a window, frames half a frame apart are as good as independent.
	independent := min(float64(all.count), 1+2*float64(all.count-1)/float64(tr.overlap))
	scatter, bias := all.squares/all.weight, all.bias/all.weight
	t := Tone{
		Freq:   all.mean,
		FreqSD: math.Sqrt(max(all.variance/all.weight, scatter)/independent + bias*bias),
		Spread: math.Sqrt(scatter),
		Amp:    math.Sqrt(all.power / float64(all.count)),

		Distortion: all.distortion.steady(),
		energy:     tr.energy,
	}
	if tr.firstFrame > 1 {
		from = math.NaN()
	}
	t.Start = edge(ends[:min(len(ends), tr.overlap+1)], from, -tr.duration)
	slices.Reverse(ends)
	t.End = max(t.Start, edge(ends[:min(len(ends), tr.overlap+1)], to, tr.duration))
	return t
}

// edge finds when a tone starts or stops from its outermost frames, outermost first.
// A frame centred on that moment shows half the amplitude, and about there the share
// changes by 2 for each frame length. outward is that length, negative at the start.
// bound is the recording's own end if the tone is in the frame there, or else NaN.
func edge(points []point, bound, outward float64) float64 {
	full := 0.0
	for _, p := range points {
		full = max(full, p.Amp)
	}
	if !math.IsNaN(bound) && points[0].Amp > 0.75*full {
		return bound
	}
	i := slices.IndexFunc(points, func(p point) bool { return p.Amp >= full/2 })
	if i > 0 && full/2-points[i-1].Amp < points[i].Amp-full/2 {
		i--
	}
	half := points[i]
	return half.time + outward*(half.Amp/full-0.5)/2
}

// doubt is the point's uncertainty in Hz without the estimator's bias, which would
// not average out.
func (p point) doubt() float64 {
	return max(math.Sqrt(max(0, p.FreqSD*p.FreqSD-p.Bias*p.Bias)), 1e-7*p.FreqSD)
}

// goodEnough is the doubt, in bins, under which frames count alike. Weighting purely
// by certainty would pull a drifting tone's mean towards where it held still.
const goodEnough = 0.05

// sums are running weighted sums over frames, with Welford's update for the mean.
type sums struct {
	count                                 int
	weight, mean, squares, variance, bias float64
	power, logDoubt                       float64 // unweighted
	distortion                            distortions
}

func (s *sums) add(p point, bin float64) {
	doubt := p.doubt()
	weight := 1 / (1 + doubt*doubt/(goodEnough*goodEnough*bin*bin))
	s.count++
	s.weight += weight
	step := p.Freq - s.mean
	s.mean += step * (weight / s.weight)
	s.squares += weight * step * (p.Freq - s.mean)
	s.variance += weight * doubt * doubt
	s.bias += weight * p.Bias
	s.distortion.add(p)
	s.power += p.Amp * p.Amp
	s.logDoubt += math.Log(doubt)
}

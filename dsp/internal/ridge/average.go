package ridge

import (
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/order"
)

// This file finds tones that only a long average shows: those too faint for any one frame, and
// those that louder sounds keep hiding.

// average sums every second frame's lines, each weighted by the inverse of its floor. A line
// never counts as more than so many times its floor, so that a loud moment says no more than
// a quiet one.
type average struct {
	eras    [maxEras][]float32 // by line: the weighted power over each part of the time
	counts  [maxEras]float64   // their frames
	each    int64              // how many frames an era spans
	weights []float64
	before  []complex64 // the last frame's weighted lines
	advance []complex64 // the sum of each frame's times the conjugate of the one before
	last    int64
}

const (
	maxEras  = 8
	mostSaid = 16.0
)

func newAverage(lines int) *average {
	return &average{each: 2, last: math.MinInt32, weights: make([]float64, lines), before: make([]complex64, lines), advance: make([]complex64, lines)}
}

func (a *average) add(f *frame, number int64) {
	for number >= maxEras*a.each {
		a.halveEras()
	}
	era := number / a.each
	if a.eras[era] == nil {
		a.eras[era] = make([]float32, len(a.weights))
	}
	if number != a.last+2 {
		clear(a.before)
	}
	a.counts[era], a.last = a.counts[era]+1, number
	sums := a.eras[era]
	for b, floor := range f.floors {
		if floor < 1e-200 { // silence
			continue
		}
		from, to := max(1, b*blockLines), (b+1)*blockLines
		if b == len(f.floors)-1 {
			to = len(sums)
		}
		usual, usualRoot := 1/floor, 1/math.Sqrt(floor)
		lines, before, advance, weights := f.Lines[from-1:to+1], a.before[from:to], a.advance[from:to], a.weights[from:to]
		sums, most := sums[from:to], mostSaid*floor
		for i, power := range f.Power[from:to] {
			weight, root := usual, usualRoot
			if power > most {
				weight = mostSaid / power
				root = math.Sqrt(weight)
			}
			three := (*[3]complex128)(lines[i:])
			z, old := scale(three[1]-scale(three[0]+three[2], 0.5), root), before[i]
			re, im := float32(real(z)), float32(imag(z))
			advance[i] = complex(real(advance[i])+re*real(old)+im*imag(old), imag(advance[i])+im*real(old)-re*imag(old))
			before[i] = complex(re, im)
			sums[i] += float32(power * weight)
			weights[i] += weight
		}
	}
}

func (a *average) halveEras() {
	for i := range maxEras / 2 {
		first, second := a.eras[2*i], a.eras[2*i+1]
		if first == nil {
			first, second = second, nil
		}
		for line, sum := range second {
			first[line] += sum
		}
		a.eras[i], a.counts[i] = first, a.counts[2*i]+a.counts[2*i+1]
	}
	clear(a.eras[maxEras/2:])
	clear(a.counts[maxEras/2:])
	a.each *= 2
}

// Lasting is a tone that shows in the average.
type Lasting struct {
	Freq, FreqSD float64 // Hz
	Power        float64 // the squared amplitude
	Start, End   float64 // seconds
	Frame        float64 // seconds

	// Share is the least share of the time for which something must sound there to show as this does.
	Share float64
}

// Lasting lists the tones that stand out of the average for most of the time, after the last Feed.
func (s *Scale) Lasting() (tones []Lasting) {
	const leastFrames = 4
	a := s.mean
	if a == nil {
		return nil
	}
	frames, total := 0.0, make([]float64, len(a.weights))
	for era, sums := range a.eras {
		frames += a.counts[era]
		for line, sum := range sums {
			total[line] += float64(sum)
		}
	}
	if frames < leastFrames {
		return nil
	}
	least, usual := byChance(frames), order.Median(slices.Clone(total))
	level := func(line int) float64 { return total[line] / a.weights[line] } // has a summit where total is flat
	for line := lowestLine; line < len(total)-2; line++ {
		if total[line] < usual || level(line) <= level(line-1) || level(line) < level(line+1) {
			continue
		}
		noise := noiseAbout(total, line)
		if !(total[line] > least*noise && noise > 0) {
			continue
		}
		if tone, ok := s.lastingAt(line, total[line], noise, frames); ok {
			tones = append(tones, tone)
		}
	}
	return tones
}

// byChance is how many times its mean the sum of so many frames of noise is, in one line of
// some thousand million. It is Wilson and Hilferty's quantile of the gamma distribution.
func byChance(frames float64) float64 {
	const (
		deviations  = 6.0
		independent = 0.8 // of the frames, which overlap and whose floors vary
		least       = 1.2 // however many there are, since a spectrum has ripples of its own
	)
	v := 1 / (9 * independent * frames)
	return max(math.Pow(1-v+deviations*math.Sqrt(v), 3), least)
}

// noiseAbout is the higher of the medians on a line's two sides, or under the lowest lines the highest line.
func noiseAbout(total []float64, line int) float64 {
	const lobe, reach = 3, 24
	above := order.Median(slices.Clone(total[min(line+lobe, len(total)):min(line+lobe+reach, len(total))]))
	if line < reach {
		return max(above*rumble(line), total[max(1, line-lobe)])
	}
	return max(above, order.Median(slices.Clone(total[max(1, line-lobe-reach):line-lobe+1])))
}

func (s *Scale) lastingAt(line int, sum, noise, frames float64) (Lasting, bool) {
	const (
		overlapping   = 1.0 / 6 // the correlation of noise in frames half a length apart
		leastDoubt    = 0.01    // bins
		leastCoherent = 0.5
	)
	a, snr := s.mean, sum/noise-1
	first, last, shown, eras := maxEras, 0, 0.0, 0
	for era, sums := range a.eras {
		if sums == nil {
			continue
		}
		eras = era + 1
		if float64(sums[line])/a.counts[era] > noise/frames*(1+snr/4) {
			first, last, shown = min(first, era), era, shown+a.counts[era]
		}
	}
	// In half a frame a tone on the line turns by half a cycle for each bin.
	advance := scale(complex128(a.advance[line]), float64(1-2*(line&1))) - complex(overlapping*noise, 0)
	offset := cmplx.Phase(advance) / math.Pi
	if shown < frames/2 || math.Abs(offset) > 0.75 || cmplx.Abs(advance) < leastCoherent*(sum-noise) {
		return Lasting{}, false
	}
	gain, duration := hann.Gain(offset), s.duration()
	tone := Lasting{
		Freq:   (float64(line) + offset) / duration,
		FreqSD: math.Hypot(math.Sqrt((1/(snr*snr)+2/(snr*frames))/frames)/math.Pi, leastDoubt) / duration,
		Power:  4 * (sum - noise) / a.weights[line] / (gain * gain) * frames / shown,
		Start:  s.origin, End: s.origin + float64(s.stream.end())/s.rate, Frame: duration, Share: snr / mostSaid,
	}
	// One era may miss a faint tone by chance.
	if first > 1 {
		tone.Start = s.centre(float64(int64(first) * a.each))
	}
	if last < eras-2 {
		tone.End = s.centre(float64(int64(last+1) * a.each))
	}
	return tone, true
}

package search

import (
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/lsq"
	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/phase"
	"finetone/dsp/internal/vector"
)

// This file is the account of a damped sine about a level of its own. It is fitted in time, so it needs
// few cycles, and it pays for no frames.

// damped is amp·e^(rate·i) + level + settling·|e^(rate·i)|, fitted to means of the samples.
type damped struct {
	points  []float64
	left    []float64
	amp     complex128
	rate    complex128 // nepers and radians a point
	problem lsq.Problem
}

// ringDown fits one from the greatest swing near a seed. It must leave little but noise.
func (sc *scene) ringDown(at seed) *Event {
	const (
		mostCycles     = 100 // in the seed's window; more are measured as well by frames
		pointsPerCycle = 16
		mostLeft       = 0.1 // of its energy
		leastQ         = 1.5
		leastCycles    = 2 // in which it is heard, if that is only a moment
		heardFor       = 3 // time constants
	)
	s, freq := at.scale, at.freq()
	if at.bin > mostCycles || !at.isSudden() || !at.isAlone() {
		return nil
	}
	each := max(1, int(sc.Rate/freq/pointsPerCycle))
	step, window := float64(each)/sc.Rate, s.size/each
	from := max(0, at.frame*s.size/4-s.size/2)
	points := moments.Means(sc.Samples[from:min(from+5*s.size, len(sc.Samples))], each)
	swing := greatestSwing(points[:min(window, len(points))], max(int(0.5/freq/step), 1))
	d := damped{rate: complex(-3/float64(window), 2*math.Pi*freq*step)}
	if !d.settle(points[swing:], window) {
		return nil
	}
	decay, freq := -real(d.rate)/step, imag(d.rate)/(2*math.Pi*step)
	lasted := float64(len(d.points)) * step
	isClick := heardFor/decay < Together*sc.Pace() && heardFor*freq < leastCycles*decay
	if isClick || math.Pi*freq < leastQ*decay || freq*step > 0.5 || decay*lasted < 1 {
		return nil
	}
	start := sc.Start + float64(from+swing*each)/sc.Rate
	gain, left, noise := sc.weigh(&d, step, start)
	amp := cmplx.Abs(d.amp) * float64(each) * math.Sin(math.Pi*freq/sc.Rate) / math.Sin(math.Pi*freq*step) // a mean lessens a tone
	energy := amp * amp * -math.Expm1(-2*decay*lasted) / (2 * decay)
	// It comes out of quiet, so what goes before it is left too, as far as that is more than comes after.
	var before moments.Mean
	for _, y := range points[max(swing-len(d.points)/2, 0):max(swing-min(int(1/freq/step), len(d.points)/2), 0)] {
		before.Add(y, 1)
	}
	left += 2 * step * max(0, before.Squares-2*before.Weight*vector.Dot(d.left, d.left)/float64(len(d.left)))
	if left > mostLeft*energy || !s.shows(start, freq, amp, decay) {
		return nil
	}
	end := min(start+heardFor/decay, sc.end())
	exact := phase.Estimate{
		Freq: freq, FreqSD: math.Sqrt(noise*d.problem.Variance(4)) / (2 * math.Pi * step),
		Decay: decay, DecaySD: math.Sqrt(noise*d.problem.Variance(5)) / step,
	}
	e := &Event{
		Kind: RingDown, Gain: gain, Start: start, End: end, Freq: freq, Blur: decay / (8 * math.Pi), Frame: 1 / freq,
		Tones: []Tone{{History: &phase.History{Frame: 1 / freq, Start: start, End: end, Exact: exact}, Freq: freq, Energy: energy}},
		Brief: end-start < NoteTime*sc.Pace(), Rises: true, Open: [2]bool{start < sc.Start+1/freq, end == sc.end()},
	}
	for i := range 2*heardFor + 1 {
		since := (end - start) * float64(i) / (2 * heardFor)
		e.Path = append(e.Path, Step{start + since, freq, amp * math.Exp(-decay*since)})
	}
	e.footprint = s.allNew(s.frameAt(start-s.frame/2), s.frameAt(start+2*heardFor/decay), freq, decay)
	return e
}

// shows reports whether a damped sine is in the spectrogram. One that is not is a higher tone's alias in the means.
func (s *spectrogram) shows(start, freq, amp, decay float64) bool {
	frame := s.frameAt(start + min(1/decay, s.frame/2))
	return s.amp(frame, s.binOf(freq)) > amp/(1+decay*s.frame)/Gap
}

// isSudden reports whether a seed's bin is quieter at most other times.
func (at seed) isSudden() bool {
	s, level := at.scale, at.scale.level(at.frame, at.bin)
	return level.Over(s.background(at.frame, at.bin)) > seedHeight && (s.frames < fewCycles || level.Over(s.median[at.bin]) > margin/2)
}

// isAlone reports whether a seed's lobe holds much of what its frame has over the background, from its
// own frequency up. Below that there may be a step's.
func (at seed) isAlone() bool {
	const much = 0.5
	s, own, all := at.scale, 0.0, 0.0
	for bin, level := range s.row(s.levels, at.frame)[max(at.bin-lowestBin, 0):] {
		extra := max(0, level.Power()-s.usual[max(at.bin-lowestBin, 0)+bin].Raised(margin).Power())
		if all += extra; bin <= 2*lowestBin+at.bin/fewCycles {
			own += extra
		}
	}
	return own > much*all
}

// greatestSwing is the point from which the change over half a cycle is greatest.
func greatestSwing(points []float64, halfCycle int) (at int) {
	most := 0.0
	for i := 0; i+halfCycle+1 < len(points); i++ {
		if swing := math.Abs(points[i+halfCycle] + points[i+halfCycle+1] - points[i] - points[i+1]); swing > most {
			at, most = i, swing
		}
	}
	return at
}

// settle takes Gauss-Newton steps, on as many of the points as the sine lasts for, and at least a window.
func (d *damped) settle(points []float64, window int) bool {
	const steps, timeConstants, fewest = 12, 5, 12
	for range steps {
		length := min(max(timeConstants/-real(d.rate), 5*math.Pi/imag(d.rate), float64(window)), float64(4*window))
		d.points = points[:min(int(length), len(points))]
		unknowns, ok := d.solve(4)
		if !ok || len(d.points) < fewest {
			return false
		}
		d.amp = complex(unknowns[0], -unknowns[1])
		if unknowns, ok = d.solve(6); !ok {
			return false
		}
		move := complex(unknowns[5], unknowns[4])
		size := cmplx.Abs(move)
		d.rate += scaled(move, min(1, (-real(d.rate)/2+1/float64(window))/size))
		if d.rate = complex(-math.Abs(real(d.rate)), math.Abs(imag(d.rate))); size < -1e-3*real(d.rate) {
			d.leave(unknowns)
			return true
		}
	}
	return false
}

// solve finds the linear unknowns, and with 6 also the steps in frequency and in decay.
func (d *damped) solve(count int) (unknowns []float64, ok bool) {
	d.problem.Reset(count)
	z, turn, size, fall := complex(1, 0), cmplx.Exp(d.rate), 1.0, math.Exp(real(d.rate))
	for i, y := range d.points {
		slope := scaled(d.amp*z, float64(i))
		row := [...]float64{real(z), imag(z), 1, size, -imag(slope), real(slope)}
		d.problem.Add(row[:count], y)
		z, size = z*turn, size*fall
	}
	unknowns, _, ok = d.problem.Solve()
	return unknowns, ok
}

func (d *damped) leave(unknowns []float64) {
	d.amp, d.left = complex(unknowns[0], -unknowns[1]), slices.Clone(d.points)
	z, turn, size, fall := d.amp, cmplx.Exp(d.rate), unknowns[3], math.Exp(real(d.rate))
	for i := range d.left {
		d.left[i] -= real(z) + unknowns[2] + size
		z, size = z*turn, size*fall
	}
}

// weigh compares the spectrum of the points with that of what the sine leaves of them. It returns the
// nats gained, the energy that is left above the background, and the variance of white noise as high as
// what is left about the sine's frequency.
func (sc *scene) weigh(d *damped, step, start float64) (gain, left, noise float64) {
	const distinct, parameters = 4, 6 // times the background
	l, count := sc.lenses.of(paddedSize(len(d.points))), float64(len(d.points))
	spectrum := func(points []float64) []float64 {
		var mean moments.Mean
		padded, power := make([]float64, l.size), make([]float64, l.size/2)
		for _, y := range points {
			mean.Add(y, 1)
		}
		for i, y := range points {
			padded[i] = y - mean.Mean
		}
		l.load(padded)
		for bin := range power {
			power[bin] = norm(l.lines[bin]) * float64(l.size*l.size) / count
		}
		return power
	}
	before, after, s := spectrum(d.points), spectrum(d.left), sc.finestBackground(imag(d.rate)/(2*math.Pi*step))
	var near moments.Mean
	for bin := 1; bin < len(after); bin++ {
		angle := 2 * math.Pi * float64(bin) / float64(l.size)
		background := s.squared(s.background(s.frameAt(start), max(s.binOf(angle/(2*math.Pi*step)), lowestBin))) * s.frame / step / (4 * hann.NoiseGain)
		gain += math.Log((before[bin]+background)/(after[bin]+background)) * count / float64(l.size)
		left += max(0, after[bin]-distinct*background) * 4 * step * count / float64(l.size)
		if apart := math.Abs(angle - imag(d.rate)); apart < max(-4*real(d.rate), 32*math.Pi/count) {
			near.Add(after[bin], 1)
		}
	}
	return gain - parameters*frameCost - 2*math.Log(float64(len(sc.Samples))), left, near.Mean * near.Weight / max(near.Weight-3, 1)
}

// finestBackground is the spectrogram with the longest window that has enough frames to know its own.
func (sc *scene) finestBackground(freq float64) *spectrogram {
	finest := sc.scales[0]
	for _, s := range sc.scales {
		if s.frames >= enoughFrames && s.binOf(freq) < s.bins/4 {
			finest = s
		}
	}
	return finest
}

// allNew is a footprint of whatever stands over the background, in a run of frames, within the skirts of
// a sine that starts abruptly.
func (s *spectrogram) allNew(first, last int, freq, decay float64) footprint {
	const distinct = 2.0 // nats
	count := min(s.binOf(3*freq+decay), s.bins-1)/2 + 1
	f := footprint{scale: s, first: first, count: count}
	for frame := first; frame <= last; frame++ {
		for bin := 0; bin < 2*count; bin += 2 {
			l := lobe{freq: float32(float64(bin) / s.frame)}
			if s.level(frame, bin).Over(s.background(frame, bin)) > distinct {
				l.amp = float32(s.amp(frame, bin))
			}
			f.lobes = append(f.lobes, l)
		}
	}
	return f
}

package search

import (
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp"
	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/phase"
	"finetone/dsp/internal/series"
)

// This file goes back to the samples for the phase of each tone of a ridge, while they are at hand.

// measure gives each tone of a ridge its history and its energy. The other accounts have fitted theirs.
func (sc *scene) measure(e *Event) {
	if e.Kind != Ridge {
		return
	}
	l := sc.lenses.of(sc.measuringSize(e))
	frame, hop := float64(l.size)/sc.Rate, l.size/4
	tones := make([]follower, len(e.Tones))
	first, last := len(sc.Samples), 0
	start, end := e.held()
	for k := range tones {
		t := &tones[k]
		*t = sc.followerOf(e, k)
		t.floor *= e.Frame / frame
		t.frameWithin(sc, l.size, max(t.start, start), min(t.end, end))
		first, last = min(first, t.first), max(last, t.last)
	}
	for from := first; from <= last; from += hop {
		l.load(sc.Samples[from:])
		time := sc.Start + float64(from+l.size/2)/sc.Rate
		pitch := e.Path.At(time).Freq
		for k := range tones {
			if t := &tones[k]; from >= t.first && from <= t.last {
				t.read(l, time, frame, pitch*e.footprint.ratio[k])
			}
		}
	}
	for k, t := range tones {
		h := phase.New(t.points, frame, t.floor, t.start, t.end)
		// The frames that lie within it give its level, and those of the spectrogram what comes at its ends.
		within := max(h.Power()-t.floor, h.Power()/Gap) * float64(len(t.points)) * frame / 4
		e.Tones[k].History, e.Tones[k].Energy = h, max(within, t.energy)
	}
	sc.fitExactly(e)
	e.SetPath(e.Path)
}

// held is the time of a note without the slides by which it was reached and left, which are not its pitch.
func (e *Event) held() (start, end float64) {
	start, end = math.Inf(-1), math.Inf(1)
	low, high := e.Path.Range(Body)
	slack := max(high-low, NoteStep/3*e.Freq)
	for i, s := range e.Path {
		if high > low*(1+2*NoteStep) || s.Freq > low-slack && s.Freq < high+slack {
			continue
		}
		if i < len(e.Path)/3 && !e.Open[0] {
			start = s.Time
		} else if i >= len(e.Path)*2/3 && !e.Open[1] {
			end = min(end, s.Time)
		}
	}
	return start, end
}

// measuringSize is the event's own window, or a shorter one if few frames of that lie within it, or if
// its highest tone sweeps across the bins within one.
func (sc *scene) measuringSize(e *Event) int {
	const fewestFrames, leastSpacing = 2.5, 4 // lengths; bins
	speed := e.Path.speed(e.Frame)
	size, top := e.footprint.scale.size, e.footprint.ratio[len(e.Tones)-1]
	for frame := e.Frame; size >= 2*FewestSamples && e.Freq*frame/2 > leastSpacing && frame > e.Frame/3; frame /= 2 {
		if e.End-e.Start < fewestFrames*frame || speed*top*frame*frame > mostSweep {
			size /= 2
		}
	}
	return size
}

// follower reads one tone from frame to frame.
type follower struct {
	start, end    float64 // seconds
	floor, energy float64
	first, last   int // the samples at which its first and last frames begin
	points        []phase.Point
}

// followerOf finds when one of an event's tones sounds: from the first frame in which it pays to the last.
func (sc *scene) followerOf(e *Event, k int) (t follower) {
	const deepest = 3e4 // under its loudest amplitude
	f := e.footprint
	s, path := f.scale, make(Path, len(e.Path))
	from, to, gain, lowest, start, most := 0, len(path), 0.0, 0.0, 0, 0.0
	var noise moments.Mean
	for i, step := range e.Path {
		l := f.lobes[i*f.count+k]
		path[i] = Step{step.Time, float64(l.freq), float64(l.amp)}
		bin := s.binOf(path[i].Freq)
		if gain += max(s.height(f.first+i, bin), 0) - series.ToothCost/2; gain < lowest {
			lowest, start = gain, i+1
		} else if gain-lowest > most {
			from, to, most = start, i+1, gain-lowest
		}
	}
	for i := from; i < to; i++ {
		bin := s.binOf(path[i].Freq)
		noise.Add(math.Log(s.squared(s.level(f.first+i, bin)))-s.height(f.first+i, bin), 1)
	}
	t.floor = math.Exp(noise.Mean)
	from, to = max(from-overhang, 0), min(to+overhang, len(path))
	for i := from; i < to; i++ {
		bin := s.binOf(path[i].Freq)
		for _, level := range s.row(s.levels, f.first+i)[max(bin-1, 0):min(bin+2, s.bins)] {
			t.energy += s.squared(level) * s.step / hann.NoiseGain
		}
	}
	t.start, t.end = sc.edges(path[from:to], s.frame, 0, deepest)
	if _, end := sc.edges(path[from:to], s.frame, 0, Gap); path.At(end-2*s.frame).Amp < 2*path.At(end-s.frame).Amp && path.At(end-s.frame).Amp > 2*Gap*path.At(end+s.frame).Amp {
		t.end = end // it was held and then switched off, and the rest is an echo
	}
	t.energy = max(t.energy-2*t.floor*float64(to-from)*s.step, t.energy/Gap)
	return t
}

// frameWithin finds the frames of a size that lie between two times, or else the one nearest to its middle.
func (t *follower) frameWithin(sc *scene, size int, start, end float64) {
	hop := float64(size / 4)
	const slack = 0.08 // hops; the window is all but 0 there
	first, last := math.Ceil((start-sc.Start)*sc.Rate/hop-slack), math.Floor((end-sc.Start)*sc.Rate/hop+slack)-4
	if first > last {
		first = math.Round((first + last) / 2)
		last = first
	}
	latest := (len(sc.Samples) - size) / (size / 4)
	t.first, t.last = min(max(int(first), 0), latest)*(size/4), min(max(int(last), 0), latest)*(size/4)
}

// read takes the tone from a frame, near where the path expects it, and unwraps its phase. A faint
// tone's lobe says little, and the path is then trusted instead.
func (t *follower) read(l *lens, time, frame, expected float64) {
	const trusted = 30.0 // the SNR at which the lobe and the path count alike
	bin := l.nearest(expected * frame)
	lobe := l.lobe(bin)
	if taller := max(norm(lobe.Below), norm(lobe.Above)); taller > max(norm(lobe.Peak), trusted*t.floor) {
		bin = l.nearest(float64(bin) + math.Copysign(1, norm(lobe.Above)-norm(lobe.Below)))
		lobe = l.lobe(bin)
	}
	power := 4 * norm(lobe.Peak)
	trust := power / (power + trusted*t.floor)
	place := expected*frame + trust*(float64(bin)+lobe.Offset()-expected*frame)
	gain := hann.RoughGain(min(math.Abs(place-float64(bin)), 0.75))
	p := phase.Point{
		Time: time, Turns: cmplx.Phase(l.centred(bin)) / (2 * math.Pi), Freq: place / frame,
		Power: max(power/(gain*gain), t.floor/trusted/trusted), Frames: 1,
	}
	if n := len(t.points); n > 0 {
		before := t.points[n-1]
		p.Turns += math.Round(before.Turns + (before.Freq+p.Freq)/2*(time-before.Time) - p.Turns)
	}
	t.points = append(t.points, p)
}

// fitExactly gives the fit estimator the samples of a brief, plain event. Frames cannot reach the bound on
// it, since the few that lie wholly within it miss its ends, where most of the knowledge is.
func (sc *scene) fitExactly(e *Event) {
	const (
		briefFrames = 50      // lengths, beyond which frames lose under a twentieth
		longest     = 1 << 15 // samples
		overhead    = 1 << 12 // the work of a fit beside its transform, in samples
		allowance   = 1 << 17 // samples in a block
		mostWander  = 0.002   // cycles; with more, noise is not what limits the frames
	)
	main := slices.MaxFunc(e.Tones, func(a, b Tone) int { return int(math.Copysign(1, a.Energy-b.Energy)) })
	from, to := int(math.Ceil((e.Start+e.Frame/32-sc.Start)*sc.Rate)), int((e.End-e.Frame/32-sc.Start)*sc.Rate)
	if e.End-e.Start > briefFrames*e.Frame || to-from > longest || to-from < dsp.MinSize || sc.exact > allowance {
		return
	}
	if rough := main.Measure(); rough.Moves || rough.Wander > mostWander || rough.Ripple > 2*math.Pi*mostWander {
		return
	}
	settings := dsp.DefaultSettings(sc.Rate)
	settings.Size, settings.Estimator, settings.Peaks, settings.Threshold = smoothSize(to-from), dsp.Fit, 4, math.Inf(-1)
	analyzer, err := dsp.NewAnalyzer(settings)
	if err != nil {
		return
	}
	var reading dsp.Reading
	analyzer.Analyze(&reading, sc.Samples[from:][:settings.Size])
	sc.exact += (settings.Size + overhead) * max(len(reading.Peaks)-1, 1)
	length := float64(settings.Size) / sc.Rate
	for _, t := range e.Tones {
		rough := t.Measure()
		for _, p := range reading.Peaks {
			if math.Abs(p.Freq-rough.Freq) < 0.5/length+3*rough.FreqSD && t.Duration() > length/2 {
				decay := p.Decay * math.Ln10 / 20
				t.Exact = phase.Estimate{Freq: p.Freq + p.Glide*length*centreOfEnergy(decay*length), FreqSD: p.FreqSD, Decay: decay, Glide: p.Glide}
				break
			}
		}
	}
}

// smoothSize is the greatest even size up to n that has no factor above 7, and so is quick to transform.
func smoothSize(n int) int {
	for n &^= 1; ; n -= 2 {
		rest := n
		for _, factor := range [...]int{2, 3, 5, 7} {
			for rest%factor == 0 {
				rest /= factor
			}
		}
		if rest == 1 {
			return n
		}
	}
}

// centreOfEnergy is where that lies, from -1/2 to 1/2, for a tone that fades by so many nepers.
func centreOfEnergy(fade float64) float64 {
	if math.Abs(fade) < 1e-4 {
		return 0
	}
	return (1/fade - 1/math.Tanh(fade)) / 2
}

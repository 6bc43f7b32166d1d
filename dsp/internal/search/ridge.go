package search

import (
	"math"
	"slices"

	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/series"
)

// This file is the account of a tone, or a comb of tones, that follows one path.

// ridge is a summit from frame to frame.
type ridge struct {
	scale *spectrogram
	first int   // frame
	bins  []int // from that frame on
}

// follow is the ridge through a cell, each way as far as it pays, between two frames.
func (s *spectrogram) follow(frame, bin, first, last int) ridge {
	before := s.climb(frame, bin, first, -1)
	slices.Reverse(before)
	return ridge{s, frame - len(before), slices.Concat(before, []int{bin}, s.climb(frame, bin, last, +1))}
}

// climb goes uphill by up to two bins a frame. A frame costs it a nat less than it costs to start, and
// earns nothing if it is known. It gives up once it has lost what two events would pay.
func (s *spectrogram) climb(frame, bin, last, way int) []int {
	var bins []int
	gain, most, kept := 0.0, 0.0, 0
	for frame != last && gain > most-2*EventCost {
		frame += way
		levels, was := s.row(s.levels, frame), bin
		for range 2 {
			if below, here, above := levels[bin-1], levels[bin], levels[bin+1]; above > max(here, below) {
				bin = min(bin+1, s.bins-2)
			} else if below > here {
				bin = max(bin-1, lowestBin)
			}
		}
		bins = append(bins, bin)
		if levels[bin].Over(s.known[frame*s.bins+bin]) > margin/3 {
			gain += max(s.height(frame, bin), 0)
		}
		// A bin is a large step for a low tone, which may as well have come upon another.
		jump := float64(bin-was) * fewCycles / float64(was)
		if gain -= frameCost - 1 + jump*jump; gain > most {
			most, kept = gain, len(bins)
		}
	}
	return bins[:kept]
}

// gain counts half of each frame, since they overlap.
func (r ridge) gain() (nats float64) {
	for i, bin := range r.bins {
		nats += (r.scale.height(r.first+i, bin) - frameCost) / 2
	}
	return nats
}

// path is in Hz, of the ridge itself.
func (r ridge) path() Path {
	path := make(Path, len(r.bins))
	for i, bin := range r.bins {
		frame := r.first + i
		path[i] = Step{r.scale.time(frame), r.scale.place(frame, bin) / r.scale.frame, r.scale.amp(frame, bin)}
	}
	return path
}

// isRough reports whether a path strays from a smooth one as that of a band of noise does: by about a bin
// between frames that share little.
func isRough(path Path, frame float64) bool {
	const roughest, farthest = 0.6, 2 // bins
	var bend moments.Mean
	for i := 2; i < len(path)-2; i++ {
		bend.Add(min(math.Abs(path[i-2].Freq-2*path[i].Freq+path[i+2].Freq)*frame, farthest), path[i].Amp)
	}
	return bend.Mean > roughest
}

// flutter is the nats that each frame pays for a level that jumps about, as it does where a window is too
// short to part two tones.
func flutter(path Path) float64 {
	var bend moments.Mean
	for i := 2; i < len(path)-2; i++ {
		bend.Add(2*math.Abs(math.Log(path[i-2].Amp*path[i+2].Amp/(path[i].Amp*path[i].Amp))), path[i].Amp)
	}
	return math.Log1p(bend.Mean * bend.Mean)
}

// ridge follows a seed to its ends in the window that suits it, and keeps the note that holds the seed.
func (sc *scene) ridge(at seed) *Event {
	v := sc.bestView(at)
	if v.gain <= 0 {
		return nil
	}
	s := v.scale
	r := s.follow(v.frame, v.bin, 0, s.frames-1)
	from, to, parted := sc.oneEvent(r, r.pathOf(v.comb), v.frame-r.first)
	r.first, r.bins = r.first+from, r.bins[from:to]
	c := sc.combOf(r, r.path())
	e := &Event{Kind: Ridge, Gain: r.gain(), Frame: s.frame, Parted: parted, shares: len(c.teeth) > 1 && c.filled > highestLowest/2}
	path := r.pathOf(c)
	for _, t := range c.teeth {
		if t.number != c.anchor {
			e.Gain += max(0, r.toothGain(path, t.ratio))
		}
	}
	rises := r.rises(path, c)
	r, path = r.withSkirts(path, c, parted)
	e.Path, e.Freq = path, path.usualFreq()
	e.Blur, e.Open = doubtOf(seedHeight)/s.frame/float64(c.anchor), [2]bool{r.first < overhang, r.first+len(path) > s.frames-overhang}
	e.Start, e.End = sc.edges(path, s.frame, Together*sc.Pace(), audible)
	for _, t := range c.teeth {
		e.Tones = append(e.Tones, Tone{Number: t.number * min(len(c.teeth)-1, 1), Freq: e.Freq * t.ratio})
	}
	e.footprint, e.Rises = r.footprint(path, c), rises
	for i, time := range [...]float64{e.Start, e.End} {
		if inside := path.At(time + s.frame*(0.5-float64(i))); !e.Open[i] {
			e.footprint.edges = append(e.footprint.edges, Step{time, inside.Freq * float64(c.anchor), inside.Amp})
		}
	}
	if !sc.isTone(e, r, c) {
		return nil
	}
	if c.teeth[0].number > highestLowest {
		e.unnumber(float64(c.anchor))
	}
	return e
}

// highestLowest is the highest partial that a note may begin with. Tones that are evenly spaced far above
// that, such as a stiff string's last, do not say where their first would be.
const highestLowest = 6

// unnumber makes an event's tones no series, and its path that of one of them.
func (e *Event) unnumber(number float64) {
	e.Freq, e.shares = e.Freq*number, false
	for i := range e.Path {
		e.Path[i].Freq *= number
	}
	for i := range e.footprint.ratio {
		e.footprint.ratio[i] /= number
	}
	for i := range e.Tones {
		e.Tones[i].Number = 0
	}
}

// pathOf is that of a comb's first partial, with the amplitude of all its teeth.
func (r ridge) pathOf(c comb) Path {
	path := r.path()
	for i := range path {
		path[i] = r.scale.stepOf(r.first+i, path[i].Freq/float64(c.anchor), c)
	}
	return path
}

func (s *spectrogram) stepOf(frame int, freq float64, c comb) Step {
	power := 0.0
	for _, t := range c.teeth {
		power += s.squared(s.level(frame, s.binOf(freq*t.ratio)))
	}
	return Step{s.time(frame), freq, math.Sqrt(power)}
}

// withSkirts adds the frames in which the tone dies away at each end that was not cut. They do not pay, since
// a switch splatters and raises their floor, but they tell when it came.
func (r ridge) withSkirts(path Path, c comb, parted [2]bool) (ridge, Path) {
	const falling = 0.9
	for n := 0; n < overhang && !parted[0] && r.first > 0; n++ {
		if step := r.scale.stepOf(r.first-1, path[0].Freq, c); step.Amp < falling*path[0].Amp {
			r.first, r.bins, path = r.first-1, slices.Concat(r.bins[:1], r.bins), slices.Concat(Path{step}, path)
		}
	}
	for n := 0; n < overhang && !parted[1] && r.first+len(path) < r.scale.frames; n++ {
		last := len(path) - 1
		if step := r.scale.stepOf(r.first+len(path), path[last].Freq, c); step.Amp < falling*path[last].Amp {
			r.bins, path = append(r.bins[:last+1:last+1], r.bins[last]), append(path, step)
		}
	}
	return r, path
}

// overhang is how many frames at each end of a block reach beyond it.
const overhang = 3

func (r ridge) toothGain(path Path, ratio float64) (nats float64) {
	for i, step := range path {
		nats += (r.scale.height(r.first+i, r.scale.binOf(step.Freq*ratio)) - series.ToothCost) / 2
	}
	return nats
}

// rises reports whether the teeth, where they are loudest, stand well over what was there before the ridge.
func (r ridge) rises(path Path, c comb) bool {
	const before = 8 // frames
	if r.first < overhang {
		return true
	}
	s, loudest := r.scale, path.Loudest()
	top := slices.IndexFunc(path, func(step Step) bool { return step.Amp == loudest })
	var rise moments.Mean
	for _, t := range c.teeth {
		var old moments.Mean
		bin := s.binOf(path[top].Freq * t.ratio)
		for frame := max(r.first-before, 0); frame < r.first; frame++ {
			old.Add(s.level(frame, bin).Power(), 1)
		}
		rise.Add(math.Log(s.level(r.first+top, bin).Power()/old.Mean), 1)
	}
	return rise.Mean > math.Log(Gap)
}

// footprint has the comb's teeth first. A series also explains its other multiples, which may be
// too faint to list or may come and go.
func (r ridge) footprint(path Path, c comb) footprint {
	s, f := r.scale, footprint{scale: r.scale, first: r.first}
	for _, t := range c.teeth {
		f.ratio = append(f.ratio, t.ratio)
	}
	if len(c.teeth) > 3 {
		_, highest := path.Range(Body)
		last, next := c.teeth[len(c.teeth)-1], 0
		for number := 1; number < 2*last.number; number++ {
			if c.teeth[next].number == number {
				next = min(next+1, len(c.teeth)-1)
			} else if ratio := float64(number) * c.teeth[next].ratio / float64(c.teeth[next].number); s.covers(ratio * highest) {
				f.ratio = append(f.ratio, ratio)
			}
		}
	}
	f.count, f.lobes = len(f.ratio), make([]lobe, 0, len(f.ratio)*len(path))
	for i, step := range path {
		levels := s.row(s.levels, r.first+i)
		for _, ratio := range f.ratio {
			bin := min(max(s.binOf(step.Freq*ratio), 1), s.bins-2)
			f.lobes = append(f.lobes, lobe{float32(step.Freq * ratio), float32(math.Sqrt(s.squared(slices.Max(levels[bin-1 : bin+2]))))})
		}
	}
	return f
}

// isTone tells a ridge from the summit of a click or of a band of noise, and sets Brief.
func (sc *scene) isTone(e *Event, r ridge, c comb) bool {
	const fewestCycles, held, pure = 4, 0.7, 0.6
	squares, fourths := 0.0, 0.0
	for _, step := range e.Path {
		squares, fourths = squares+step.Amp*step.Amp, fourths+step.Amp*step.Amp*step.Amp*step.Amp
	}
	lasts := squares * squares / fourths * r.scale.step
	isHeld := e.Gain > 5*EventCost && lasts > held*(e.End-e.Start)
	e.Brief = !c.isSeries() && e.End-e.Start < NoteTime*sc.Pace() && !isHeld
	if !c.isSeries() && len(e.Path) > 24 && isRough(e.Path, r.scale.frame*float64(c.anchor)) {
		return false
	}
	return lasts*e.Freq*float64(c.anchor) >= fewestCycles && (!e.Brief || e.footprint.share() > pure)
}

// share is how much of what is new in its frames the footprint holds.
func (f footprint) share() float64 {
	const distinct, reach = 2.0, 2.5 // nats over the usual noise; bins
	s, own, all := f.scale, 0.0, 0.0
	for i := range f.frames() {
		lobes, next := f.lobes[i*f.count:][:f.count], f.lobes[min(i+1, f.frames()-1)*f.count:]
		for bin, level := range s.row(s.levels, f.first+i) {
			extra := level.Power() - s.usual[bin].Raised(distinct).Power()
			if extra <= 0 || s.isExplained(f.first+i, bin) {
				continue
			}
			all += extra
			for k, l := range lobes {
				if math.Abs(float64(bin)-float64(l.freq)*s.frame) < reach+math.Abs(float64(next[k].freq-l.freq))*s.frame {
					own += extra
					break
				}
			}
		}
	}
	return own / all
}

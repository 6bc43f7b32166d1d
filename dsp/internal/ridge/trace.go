package ridge

import (
	"math"
	"slices"
)

// trace is a ridge that is being followed. Its latest peaks are kept as they are, since it
// may yet be cut or end among them. Older ones are summed up.
type trace struct {
	scale  *Scale
	recent []peak
	summed int   // how many of recent have been
	unseen int64 // the broken frames since the last peak

	lost, guessed float64 // the cycles that breaks have taken out, and their variance

	bins, slope float64 // where the tone was last thought to be, and its bins per hop

	start, end Edge
	started    bool // start is known
	cut        bool // end is known
	echo       bool

	racing bool // it has been moving too fast for its frames
	paced  int  // for so many peaks, or has not been

	series  Series
	vibrato Vibrato
	sums
}

// sums are over the frames that lie wholly within the tone.
type sums struct {
	frames, power, floor float64
	width, slip          float64 // squares, weighted by power

	weight, freq, sway float64 // Welford's, of the frequency from frame to frame, in bins
	swing              float64

	jitter, jitters float64
}

// keptPeaks is how many of the latest peaks are not summed up yet, at least.
const keptPeaks = 3*longStep + 1

func (t *trace) last() *peak { return &t.recent[len(t.recent)-1] }

func (t *trace) expectedAt(frame int64) float64 {
	return t.bins + t.slope*float64(min(frame-t.last().frame, 2))
}

// loudestLately is the peak with most power within a frame's length of the last.
func (t *trace) loudestLately() (loudest *peak) {
	loudest = t.last()
	for i := max(0, len(t.recent)-overlap-1); i < len(t.recent); i++ {
		if t.recent[i].power > loudest.power {
			loudest = &t.recent[i]
		}
	}
	return loudest
}

// silence is the fall in power within a frame's length, 25 dB, that means that a tone has
// stopped. At the null of a beat at most one frame is that far down.
const silence = 300.0

func (t *trace) hasFallenTo(power float64) bool {
	return power*silence < t.recent[max(0, len(t.recent)-overlap)].power
}

// patience is how many frames without a peak end the trace. A faint tone may be sounding still.
func (t *trace) patience() int64 {
	if p := t.loudestLately(); p.raw > silence*p.floor || len(t.recent) < overlap {
		return 2
	}
	return 2 * overlap
}

// add takes the next peak, and unwraps its phase.
func (t *trace) add(p peak) {
	const (
		steepest = 3.0  // nepers in a frame, beyond which the lobe's shape is not to be trusted
		plain    = 30.0 // the SNR from which it gives the frequency better than the past does
	)
	if len(t.recent) == 0 {
		t.bins, t.recent = p.bins, append(t.recent, p)
		return
	}
	before, bins := t.last(), t.expectedAt(p.frame)
	hops := float64(p.frame - before.frame)
	if math.Abs(p.fade) < steepest || p.power > 2*before.power {
		bins += (p.bins - bins) * p.raw / (p.raw + plain*p.floor)
	}
	foretold := before.turns + (t.bins+bins)/2*hops/overlap
	if t.unseen > 0 { // how long the break lasted is not known
		t.lost, t.guessed = foretold-p.turns, t.guessed+hops*hops/(overlap*overlap)*p.floor/p.raw
	}
	p.slip = p.turns + t.lost - foretold
	p.slip -= math.RoundToEven(p.slip)
	p.turns = foretold + p.slip
	t.slope = 0
	if p.raw > 10*plain*p.floor && math.Abs(p.fade) < steepest {
		t.slope = (bins - t.bins) / hops
	}
	t.bins, t.unseen, t.recent = bins, 0, append(t.recent, p)
	if len(t.recent) >= 2*keptPeaks+2*overlap {
		t.sumUp(len(t.recent) - keptPeaks)
		t.recent = slices.Delete(t.recent, 0, t.summed-2*overlap)
		t.summed = 2 * overlap
	}
}

// sumUp takes the recent peaks before an index, leaving out those whose frames reach past an edge.
func (t *trace) sumUp(to int) {
	s := t.scale
	if !t.started {
		t.start, t.started = t.edge(0, +1), true
	}
	const slack = 0.48 // of a frame: the window is all but 0 beyond
	for ; t.summed < to; t.summed++ {
		p := &t.recent[t.summed]
		time := s.centre(float64(p.frame))
		if t.start.Sharp && time-slack*s.duration() < t.start.Time || t.end.Sharp && time+slack*s.duration() > t.end.Time {
			continue
		}
		if t.series.isFull() && t.series.Points[1].Time-t.series.Points[0].Time < vibratoSpacing && t.sway > t.swing {
			t.vibrato = vibratoOf(t.series.Points, s.duration())
		}
		t.series.Add(Point{Time: time, Turns: p.turns, Freq: p.bins / s.duration(), Power: p.power, Frames: 1})
		t.sums.add(t.recent[:t.summed+1])
	}
}

// add takes the last of some peaks.
func (s *sums) add(peaks []peak) {
	i := len(peaks) - 1
	p := &peaks[i]
	s.frames, s.power, s.floor, s.width = s.frames+1, s.power+p.power, s.floor+p.floor, s.width+p.power*p.width*p.width
	if s.frames < 2 {
		return
	}
	before := &peaks[i-1]
	amp, ampBefore, hops := math.Sqrt(p.power), math.Sqrt(before.power), float64(p.frame-before.frame)
	weight, bins := amp*ampBefore, (p.turns-before.turns)*overlap/hops
	s.slip += weight * p.slip * p.slip
	s.weight += weight
	step := bins - s.freq
	s.freq += step * weight / s.weight
	s.sway += weight * step * (bins - s.freq)
	swing := (amp - ampBefore) * overlap / (2 * math.Pi * hops)
	s.swing += swing * swing

	// Frames a whole length apart share no noise, and a slow wander cancels in their second difference.
	if s.frames > 2*overlap && peaks[i-2*overlap].frame == p.frame-2*overlap {
		first, middle := &peaks[i-2*overlap], &peaks[i-overlap]
		bend := p.turns - 2*middle.turns + first.turns
		s.jitter += bend * bend / (1/p.raw + 4/middle.raw + 1/first.raw)
		s.jitters++
	}
}

// What a trace needs to be a tone.
const (
	// leastSNR is the least mean power over the noise. A fainter tone is left to longer frames.
	leastSNR = 20.0

	// leastEvidence is the least sum of its frames' SNRs, which noise does not reach.
	leastEvidence = 280.0

	// The most RMS width and slip, in cycles, beside what noise gives. Beyond them the frame
	// holds more than one tone, or one that changes too fast for it.
	mostWidth, mostSlip = 0.06, 0.04

	// mostRestless is the most, in bins, that both frequency and level may swing. A narrow band
	// of noise swings so.
	mostRestless = 0.08
)

// showsPromise reports whether the recent peaks, if they are all, might make a tone. Most traces
// do not, and are spared the search for their edges.
func (t *trace) showsPromise() bool {
	evidence, narrow := 0.0, 0
	for i := range t.recent {
		p := &t.recent[i]
		if p.width*p.width < 2*mostWidth*mostWidth+p.floor/p.power/3 {
			evidence, narrow = evidence+p.power/p.floor, narrow+1
		}
	}
	return evidence > leastEvidence/2 && narrow > len(t.recent)/3
}

// finish returns nil if the trace is no tone.
func (t *trace) finish() *Ridge {
	s := t.scale
	isWhole := !t.started && t.recent[0].frame == 0 && t.last().frame == s.next-1 && s.stream.end() < (s.next+overlap)*s.hop()
	if !isWhole && !t.started && (len(t.recent) <= overlap || !t.showsPromise()) {
		return nil
	}
	if !t.cut {
		t.end = t.edge(len(t.recent)-1, -1)
	}
	t.sumUp(len(t.recent))
	if t.frames == 0 || t.frames < 2 && !isWhole {
		return nil
	}
	snr := t.power / t.floor
	noise, width, slip := 1/snr, t.width/t.power, t.slip/max(t.weight, math.SmallestNonzeroFloat64)
	clearance := snr / rumble(int(t.bins+0.5))
	if clearance < leastSNR || clearance*t.frames < leastEvidence || width > mostWidth*mostWidth+noise/6 || slip > mostSlip*mostSlip+noise/30 {
		return nil
	}
	r := &Ridge{
		Frame: s.duration(), Start: t.start, End: t.end, Echo: t.echo, Points: slices.Clone(t.series.Points),
		Power: (t.power - t.floor) / t.frames, Floor: t.floor / t.frames, Vibrato: t.vibrato, guessed: t.guessed,
	}
	const pureWidth = 0.01
	r.Pure = max(width, noise) < pureWidth*pureWidth
	r.End.Time = max(r.End.Time, r.Start.Time+r.Frame/overlap)
	if t.weight > 0 {
		r.Sway, r.Swing = math.Sqrt(t.sway/t.weight)/r.Frame, math.Sqrt(t.swing/t.weight)/r.Frame
	}
	if min(r.Sway, r.Swing)*r.Frame > mostRestless+0.35*math.Sqrt(noise) {
		return nil
	}
	const enough = 8 * overlap // second differences to tell the noise by
	r.Jitter = t.jitter / max(t.jitters, 1)
	if t.jitters < enough {
		r.Jitter = max(r.Jitter, r.Floor/(8*math.Pi*math.Pi))
	}
	return r
}

package search

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/floor"
	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/order"
	"finetone/dsp/internal/vector"
)

// This file is the account of clicks: sudden rises, over any band, of what no lasting pitch explains.

// envelope is how much a spectrogram rises in each frame, and how well that repeats.
type envelope struct {
	bands  []float32
	rises  []float64
	lag    float64 // frames
	repeat float64 // its autocorrelation there, or 0 if that is no better than chance
}

const (
	// The lags that one window is tried at, in frames.
	leastLag, mostLag = 8, 400

	// leastRepeat is the autocorrelation that a train needs, however long it is.
	leastRepeat = 0.22

	// nearly is the share of the best autocorrelation that a shorter lag or window needs, to be preferred.
	nearly = 0.6

	mostTrains = 3

	// apart is how many frames apart two are whose windows share no samples.
	apart = 4
)

// clicks finds the trains, the most regular first, and then the loud clicks that are in none. A brief pitch
// may be a click, so only the other events count as known.
func (sc *scene) clicks(events []Event) (trains []Train) {
	isShort := func(s *spectrogram) bool {
		return s.frames > enoughFrames && (s.frame <= NoteTime*sc.Pace() || s == sc.scales[0])
	}
	eachOf(sc.scales, func(s *spectrogram) {
		if s.clicks.repeat = 0; !isShort(s) {
			return
		}
		if slices.ContainsFunc(events, func(e Event) bool { return e.Brief }) {
			clear(s.known)
			for _, e := range events {
				if !e.Brief {
					s.learn(e.footprint)
				}
			}
		}
		s.findRises()
		s.clicks.findRepeat()
	})
	scales := slices.DeleteFunc(slices.Clone(sc.scales), func(s *spectrogram) bool { return !isShort(s) })
	if len(scales) == 0 {
		return nil
	}
	for range mostTrains {
		best := slices.MaxFunc(scales, func(a, b *spectrogram) int { return cmp.Compare(a.clicks.repeat, b.clicks.repeat) }).clicks.repeat
		if best == 0 {
			break
		}
		// Of the windows that will do, that with the shortest period has every click, and the shortest times them best.
		var chosen *spectrogram
		for _, s := range scales {
			if s.clicks.repeat > nearly*best && (chosen == nil || s.clicks.lag*s.step < nearly*chosen.clicks.lag*chosen.step) {
				chosen = s
			}
		}
		train := sc.train(chosen)
		if !sc.keepsTime(train) {
			break
		}
		if !slices.ContainsFunc(trains, train.KeepsTimeWith) {
			trains = append(trains, train)
		}
		for _, s := range scales {
			s.forget(train)
			s.clicks.findRepeat()
		}
	}
	moment := slices.MinFunc(scales, func(a, b *spectrogram) int {
		return cmp.Compare(math.Abs(math.Log(2*a.frame/Together/sc.Pace())), math.Abs(math.Log(2*b.frame/Together/sc.Pace())))
	})
	if loose := moment.bursts(); len(loose) > 0 {
		trains = append(trains, Train{Clicks: loose})
	}
	return trains
}

// keepsTime reports whether a train has more than three clicks, and one on most of its beats.
func (sc *scene) keepsTime(t Train) bool {
	const most = 0.7
	if len(t.Clicks) <= 3 {
		return false
	}
	span := t.Clicks[len(t.Clicks)-1].Time - t.Clicks[0].Time
	return span > NoteTime*sc.Pace() && float64(len(t.Clicks)-1)*t.Period > most*span
}

// findRises sums the nats over the usual noise in bands of half an octave, each in units of its own
// restlessness, and keeps the rises of that sum.
func (s *spectrogram) findRises() {
	const octaves, ofNoise, calmest = 5, 0.22 * floor.Nat, 0.05 // ofNoise is the mean of a cell of it
	edges := []int{1}
	for i := 2 * octaves; i >= 0; i-- {
		edges = append(edges, max(1, int(float64(s.bins)*math.Exp2(-float64(i)/2))))
	}
	edges = slices.Compact(edges)
	c, count := &s.clicks, len(edges)-1
	c.bands, c.rises = resized(c.bands, count*s.frames), resized(c.rises, s.frames)
	masked, allowed, sums := int32(math.Round(ofNoise)), int32(math.Round(margin*floor.Nat)), make([]int32, s.bins)
	splatter := allowed - int32(floor.Nat*math.Log(100*float64(s.size))) // over the loudest that is known
	for i := range s.frames {
		known := s.row(s.known, i)
		vector.ExcessSums(sums, s.row(s.levels, i), s.usual, known, allowed, int32(vector.Highest(known))+splatter, masked)
		for band := range count {
			from, to := edges[band], edges[band+1]
			c.bands[band*s.frames+i] = float32(sums[to-1]-sums[from-1]) / float32(floor.Nat*(to-from))
		}
	}
	clear(c.rises)
	some := make([]float64, min(s.frames-apart, 501))
	for band := range slices.Chunk(c.bands, s.frames) {
		for i := range some {
			at := i * (s.frames - apart) / len(some)
			some[i] = math.Abs(float64(band[at+apart] - band[at]))
		}
		weight := 1 / (order.Median(some) + calmest)
		for i := apart; i < s.frames; i++ {
			c.rises[i] += weight * float64(band[i]-band[i-apart])
		}
	}
	for i, rise := range c.rises {
		c.rises[i] = max(rise, 0)
	}
}

// findRepeat looks for the shortest lag at which the rises repeat nearly as well as at any.
func (c *envelope) findRepeat() {
	const deviations = 5
	n := len(c.rises)
	swings := make([]float64, n)
	for from := 0; from < n; from += mostLag {
		part, mean := c.rises[from:min(from+mostLag, n)], 0.0
		for _, rise := range part {
			mean += rise / float64(len(part))
		}
		for i, rise := range part {
			swings[from+i] = rise - mean
		}
	}
	same := make([]float64, min(n/3, mostLag))
	for lag := range same {
		same[lag] = vector.Dot(swings[lag:], swings)
	}
	heights := make([]float64, len(same))
	for lag := leastLag; lag < len(same)-1; lag++ {
		if same[lag] > same[lag-1] && same[lag] >= same[lag+1] && same[lag] > nearly*leastRepeat*same[0] {
			heights[lag] = (same[lag] - max(0, order.Median(slices.Clone(same[lag/2:min(lag+lag/2, len(same))])))) / same[0]
		}
	}
	if c.repeat = slices.Max(heights); !(c.repeat >= max(deviations/math.Sqrt(float64(n)/3), leastRepeat)) {
		c.repeat = 0
		return
	}
	lag := slices.IndexFunc(heights, func(height float64) bool { return height > nearly*c.repeat })
	c.lag = float64(lag) + vertex(same[lag-1], same[lag], same[lag+1])
}

// beats are the frames of the chain of rises, about a lag apart, that earns most. A rise earns no more
// than a usual beat does, so that a louder click nearby does not draw the chain off its time.
func (c *envelope) beats() (frames []int) {
	const loosest, stiffness = 0.25, 20.0 // of the lag; the cost of a step that is off by all of it, squared
	n := len(c.rises)
	var summits []float64
	for part := range slices.Chunk(c.rises, int(c.lag)) {
		summits = append(summits, slices.Max(part))
	}
	var beat moments.Mean
	for _, rise := range summits {
		beat.Add(rise, rise*rise)
	}
	usual := max(order.Median(summits), beat.Mean/4)
	earned, before := make([]float64, n), make([]int, n)
	for i, rise := range c.rises {
		earned[i], before[i] = math.Inf(-1), -1
		if i < int(c.lag*(1+loosest)) {
			earned[i] = 0
		}
		for from := max(i-int(c.lag*(1+loosest)), 0); from <= i-int(c.lag*(1-loosest)); from++ {
			off := float64(i-from)/c.lag - 1
			if total := earned[from] - stiffness*off*off; total > earned[i] {
				earned[i], before[i] = total, from
			}
		}
		earned[i] += rise / (rise + usual) * 2
	}
	tail := earned[max(n-int(c.lag), 0):]
	for i := n - len(tail) + slices.Index(tail, slices.Max(tail)); i >= 0; i = before[i] {
		if c.rises[i] > 0.3*usual {
			frames = append(frames, i)
		}
	}
	slices.Reverse(frames)
	return frames
}

// newPower is the squared amplitude of a frame that is neither known nor noise.
func (s *spectrogram) newPower(frame int) (power float64) {
	const distinct = 1.5 // nats
	levels, known := s.row(s.levels, frame), s.row(s.known, frame)
	for bin := 1; bin < len(levels); bin++ {
		if noise := s.background(frame, bin).Raised(distinct); levels[bin] > noise {
			power += max(0, levels[bin].Power()-known[bin].Raised(margin).Power()-noise.Power())
		}
	}
	return power * s.unit / 1.5
}

// train times each beat by the centre of its loudest moment.
func (sc *scene) train(s *spectrogram) Train {
	const faintest = 0.01 // of the loudest click's energy
	t, loudest := Train{Period: s.clicks.lag * s.step}, 0.0
	reach := max(min(int(s.clicks.lag/2), int(2*Together*sc.Pace()/s.step)), apart)
	for _, beat := range s.clicks.beats() {
		first := max(beat-apart/2, 0)
		powers := make([]float64, min(reach+apart/2, s.frames-first))
		for i := range powers {
			powers[i] = s.newPower(first + i)
		}
		c := s.clickOf(first, powers)
		t.Clicks, loudest = append(t.Clicks, c), max(loudest, c.Energy)
	}
	t.Clicks = slices.DeleteFunc(t.Clicks, func(c Click) bool { return c.Energy <= faintest*loudest })
	return t
}

// clickOf sums up the new power of a run of frames.
func (s *spectrogram) clickOf(first int, powers []float64) (c Click) {
	var centre moments.Mean
	loudest := slices.Max(powers)
	top := slices.Index(powers, loudest)
	for i, power := range powers {
		if c.Energy += power * s.step; max(i-top, top-i) <= apart/2 {
			centre.Add(float64(i-top), power)
		}
	}
	from, to := top, top
	for from > 0 && powers[from-1] > loudest/audible/audible {
		from--
	}
	for to < len(powers)-1 && powers[to+1] > loudest/audible/audible {
		to++
	}
	c.Start, c.End = max(s.time(first+from)-s.step/2, s.start), s.time(min(first+to+1, s.frames-1))
	c.Time, c.Length = s.time(first+top)+centre.Mean*s.step, c.Energy/max(loudest, math.SmallestNonzeroFloat64)
	return c
}

// forget makes a train's clicks known, and levels their rises.
func (s *spectrogram) forget(t Train) {
	usual := order.Median(slices.Clone(s.clicks.rises))
	for _, c := range t.Clicks {
		reach := min(2*c.Length, t.Period/2)
		for frame := s.frameAt(c.Time - reach - s.frame/2); frame <= s.frameAt(c.Time+reach+s.frame); frame++ {
			s.clicks.rises[frame] = usual
			copy(s.row(s.known, frame), s.row(s.levels, frame))
		}
	}
}

// bursts are the runs of frames whose new power is more than all the usual noise.
func (s *spectrogram) bursts() (clicks []Click) {
	noise := 0.0
	for _, level := range s.usual[1:] {
		noise += s.squared(level) / 1.5
	}
	var powers []float64
	for frame := range s.frames + 1 {
		if frame < s.frames {
			if power := s.newPower(frame); power > noise && (len(powers) == 0 || power > slices.Max(powers)/audible/audible) {
				powers = append(powers, power)
				continue
			}
		}
		if len(powers) > 0 {
			clicks, powers = append(clicks, s.clickOf(frame-len(powers), powers)), powers[:0]
		}
	}
	return clicks
}

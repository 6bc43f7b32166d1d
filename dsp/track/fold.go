package track

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/search"
)

// This file folds what repeats into one sound, and leaves out what is too slight to be one.

// repeats are the occurrences of one sound, the one with most energy first.
type repeats []*occurrence

func (r repeats) energy() (sum float64) {
	for _, o := range r {
		sum += o.energy
	}
	return sum
}

func (r repeats) gain() (sum float64) {
	for _, o := range r {
		sum += o.gain
	}
	return sum
}

// byProduct is the share of a sound's energy under which another may be its echo or its by-product.
const byProduct = 0.01

// fold puts each occurrence with the loudest that it is like. The echoes are those too faint to count as a repeat.
func (l listener) fold(all []*occurrence) (sounds []repeats, echoes repeats) {
	for _, o := range slices.SortedStableFunc(slices.Values(all), func(a, b *occurrence) int { return cmp.Compare(b.energy, a.energy) }) {
		switch i := slices.IndexFunc(sounds, func(r repeats) bool { return l.isAgain(o, r[0]) }); {
		case i < 0:
			sounds = append(sounds, repeats{o})
		case o.power > byProduct*sounds[i][0].power:
			sounds[i] = append(sounds[i], o)
		default:
			echoes = append(echoes, o)
		}
	}
	return withVoices(sounds), echoes
}

// telling is the share of the most energy from which an occurrence tells of its sound's range.
const telling = 0.1

// withVoices makes one sound of what glides about in one range, as a voice or a bird does. If that is more
// than a few glides, the pitches that it holds on the way are part of it too.
func withVoices(sounds []repeats) []repeats {
	const few = 3
	for i := 0; i < len(sounds); i++ {
		for grew := sounds[i][0].drifts; grew; {
			low, high, glides, energy := math.Inf(1), 0.0, 0, 0.0
			for _, o := range sounds[i] {
				if o.drifts && o.energy > telling*sounds[i][0].energy {
					low, high = min(low, o.low), max(high, o.high)
				}
				if o.drifts {
					glides, energy = glides+1, energy+o.energy
				}
			}
			isWithin := func(r repeats) bool {
				return r[0].freq < high*(1+search.NoteStep) && r[0].freq > low*(1-search.NoteStep) && !r[0].still && r[0].width == 0
			}
			held := 0.0
			for _, r := range sounds {
				if isWithin(r) && !r[0].drifts {
					held += r.energy()
				}
			}
			other := slices.IndexFunc(sounds, func(r repeats) bool {
				return r[0] != sounds[i][0] && isWithin(r) && (r[0].drifts || glides >= few && energy > held/2)
			})
			if grew = other >= 0; grew {
				sounds[i] = slices.Concat(sounds[i], sounds[other])
				if sounds = slices.Delete(sounds, other, other+1); other < i {
					i--
				}
			}
		}
	}
	return sounds
}

// isAgain reports whether two occurrences have most of their energy at the same pitches.
func (l listener) isAgain(a, b *occurrence) bool {
	const most = 0.7
	if (a.width > 0) != (b.width > 0) || a.still != b.still {
		return false
	}
	reach := func(freq float64) float64 {
		if l.shifted || a.kind.IsStill() || b.kind.IsStill() {
			return a.blur + b.blur
		}
		return max(most*search.NoteStep*freq+min(a.blur, a.freqSD)+min(b.blur, b.freqSD), most*min(a.body, b.body))
	}
	isWithin := func(a, b *occurrence) bool {
		shared, all := 0.0, 0.0
		for _, own := range a.modes {
			if all += own.share; slices.ContainsFunc(b.modes, func(m mode) bool { return math.Abs(m.freq-own.freq) < reach(m.freq) }) {
				shared += own.share
			}
		}
		return shared > most*all
	}
	return isWithin(a, b) && isWithin(b, a)
}

// withoutSlight parts the sounds from what nobody would count beside them: whatever has a small share of
// the loudest's energy. But a steady tone drowns nothing that moves, and is itself heard beside anything if
// it is certain. A faint line is heard only then.
func withoutSlight(all []heard, seconds float64) (sounds []heard, slight repeats) {
	const doubtful, small, besideStill, least = 0.03, byProduct / 2, 1e-4, 1e-6
	loudest, moving, still := 0.0, 0.0, 0.0
	for _, h := range all {
		once := 2 * h.Energy / float64(len(h.Times))
		if h.Freq > 0 {
			once = h.repeats[0].energy
		}
		if loudest = max(loudest, 2*h.Energy); h.Freq == 0 || !h.repeats[0].still {
			moving = max(moving, once)
		} else {
			still = max(still, 2*h.Energy)
		}
	}
	for _, h := range all {
		needed := max(small*moving, least*loudest)
		if h.Freq > 0 {
			switch o := h.repeats[0]; {
			case o.End-o.Start > seconds/2 && o.gain > search.Certain && o.body < search.NoteStep*o.freq:
				needed = max(least*loudest, besideStill*still)
			case o.kind == search.Faint:
				needed = math.Inf(1)
			case h.gain() < search.Certain || o.still:
				needed = doubtful * loudest
			}
		}
		if 2*h.Energy > needed {
			sounds = append(sounds, h)
		} else {
			slight = append(slight, h.repeats...)
		}
	}
	return sounds, slight
}

// sound sums the occurrences up, but for their tones.
func (r repeats) sound() (s Sound) {
	var freq, power, sd moments.Mean
	var lows, highs []moments.Weighted
	squares, total := 0.0, r.energy()
	for _, o := range r {
		share := o.energy / total
		own := o.modeNear(r[0].freq)
		freq.Add(own, share)
		power.Add(o.power, share)
		sd.Add(o.freqSD, share)
		squares += share * share
		if s.Times = append(s.Times, o.Span); o.energy > telling*r[0].energy {
			lows, highs = append(lows, moments.Weighted{Value: o.low + own - o.freq, Weight: 1}), append(highs, moments.Weighted{Value: o.high + own - o.freq, Weight: 1})
		}
	}
	// An echo turns the phase of every repeat alike, by too little to be seen in one. So they are no surer together.
	s.Freq, s.FreqSD = freq.Mean, sd.Mean
	if len(r) > 1 {
		s.FreqSD = max(s.FreqSD, freq.Deviation()*math.Sqrt(squares*float64(len(r))/float64(len(r)-1)))
	}
	s.Low, s.High = s.Freq, s.Freq
	if low, _ := moments.Range(lows, 0.25); r[0].low < r[0].high {
		_, high := moments.Range(highs, 0.25)
		s.Low, s.High = min(low, s.Freq), max(high, s.Freq)
	}
	s.Width, s.Amp, s.Energy = r[0].width, math.Sqrt(power.Mean), total/2
	s.Course = r[0].course
	if slices.ContainsFunc(r, func(o *occurrence) bool {
		return o.energy > telling*r[0].energy && o.course != s.Course && o.course != Holds
	}) && s.Course != Holds {
		s.Course = RisesAndFalls
	}
	s.keepTime()
	s.Loudest = r[0].Span
	return s
}

func (o *occurrence) modeNear(freq float64) float64 {
	return slices.MinFunc(o.modes, func(a, b mode) int { return cmp.Compare(math.Abs(a.freq-freq), math.Abs(b.freq-freq)) }).freq
}

// clicksOf is the sound of clicks, which are in order of time.
func clicksOf(clicks []search.Click) (s Sound) {
	var power moments.Mean
	for _, c := range clicks {
		s.Times = append(s.Times, Span{c.Start, c.End})
		power.Add(c.Energy/c.Length, c.Energy)
	}
	loudest := slices.MaxFunc(clicks, func(a, b search.Click) int { return cmp.Compare(a.Energy, b.Energy) })
	s.Amp, s.Energy, s.Loudest = math.Sqrt(power.Mean), power.Weight/2, Span{loudest.Start, loudest.End}
	centres := make([]float64, len(clicks))
	for i, c := range clicks {
		centres[i] = c.Time
	}
	s.Period, s.PeriodSD = periodOf(centres)
	return s
}

func energyOf(clicks []search.Click) (sum float64) {
	for _, c := range clicks {
		sum += c.Energy
	}
	return sum
}

// between is those of some clicks that lie in a stretch of time.
func between(clicks []search.Click, from, to float64) []search.Click {
	first := sort.Search(len(clicks), func(i int) bool { return clicks[i].Time >= from })
	return clicks[first:max(first, sort.Search(len(clicks), func(i int) bool { return clicks[i].Time > to }))]
}

// settleTrain decides between a train and the pitches that sound on its beats. The train is only their
// onsets if one pitch accounts for it, or if lasting ones outweigh it; and it is their cycles if it is as quick
// as a pitch. Otherwise it is a sound, and they are the ringing of its clicks.
func settleTrain(t search.Train, sounds []repeats) (rest []repeats, isSound bool) {
	const nearlyAll, muchOf = 0.9, 0.75
	total, lasting := energyOf(t.Clicks), 0.0
	isOnBeat := func(o *occurrence) bool {
		return o.End-o.Start < 2*t.Period && len(between(t.Clicks, o.Start-t.Period/3, o.End+t.Period/6)) > 0
	}
	for _, r := range sounds {
		covered, own := 0.0, 0.0
		for _, o := range r {
			if cycles := math.Round(1 / (o.freq * t.Period)); cycles >= 1 && cycles <= 2 && o.End-o.Start > 2*t.Period &&
				cycles*o.low*t.Period < 1.1 && cycles*o.high*t.Period > 0.9 {
				return sounds, false
			}
			if o.kind.IsStill() || o.kind == search.Resonance {
				continue
			}
			covered += energyOf(between(t.Clicks, o.Start-t.Period/2, max(o.Start+t.Period/2, o.End)))
			if o.brief || isOnBeat(o) {
				own += o.energy
			}
			if !o.brief && isOnBeat(o) {
				lasting += o.energy
			} else if !o.brief && o.body > 0.002*o.freq && len(between(t.Clicks, o.Start, o.End)) > 0 {
				lasting += byProduct * o.energy
			}
		}
		if covered > nearlyAll*total && own > muchOf*total || lasting > total {
			return sounds, false
		}
	}
	for _, r := range sounds {
		if r = slices.DeleteFunc(slices.Clone(r), isOnBeat); len(r) > 0 {
			rest = append(rest, r)
		}
	}
	return rest, true
}

// withHarmonics gives what repeats steadily, a train or a series, the steady sounds that are multiples of its
// rate. Each is evidence by how unlikely it is to lie so near one by chance, and the others speak against it.
func withHarmonics(all []heard) []heard {
	const deviations, loosest = 3, 0.1 // of the rate
	isStill := func(h heard) bool { return h.Freq > 0 && h.Width == 0 && h.repeats[0].still }
	for i := 0; i < len(all); i++ {
		rate, doubt := all[i].Freq, all[i].FreqSD/all[i].Freq
		if all[i].Period > 0 {
			rate, doubt = 1/all[i].Period, all[i].PeriodSD/all[i].Period
		} else if !isStill(all[i]) {
			continue
		}
		base, evidence := all[i], 0.0
		var rest []heard
		at := 0
		for j, h := range all {
			cycles := h.Freq / rate
			within := min(deviations*cycles*math.Hypot(doubt, h.FreqSD/h.Freq)+loosest/100, loosest)
			switch {
			case j == i:
				at = len(rest)
			case !isStill(h) || cycles < 1.5 && all[i].Period == 0 || cycles < 0.5 || all[i].Energy < byProduct*h.Energy:
			case all[i].Freq > 0 && all[i].Period > 0 && h.Energy > byProduct*byProduct*all[i].Energy:
			case math.Abs(math.Remainder(cycles, 1)) < within:
				if base.Freq == 0 || base.Period == 0 { // beside a pitch that repeats, they are only its switching
					base.repeats, base.Energy = slices.Concat(base.repeats, h.repeats), base.Energy+h.Energy
				}
				evidence -= math.Log(2 * within)
				continue
			default:
				evidence--
			}
			rest = append(rest, h)
		}
		if evidence > search.EventCost {
			base.Amp *= math.Sqrt(base.Energy / all[i].Energy)
			all, i, rest[at] = rest, at, base
		}
	}
	return all
}

// settleLoose decides between clicks that keep no time and brief pitches. A click within a louder tone is
// its onset. A brief pitch that has less energy than all the clicks and doubtful pitches is one of them.
func (l listener) settleLoose(clicks []search.Click, sounds []repeats) (loose []search.Click, rest []repeats) {
	loose = slices.Clone(clicks)
	doubtful := 0.0
	isDoubtful := func(r repeats) bool { return r[0].brief && r[0].gain < 5*search.EventCost }
	for _, r := range sounds {
		for _, o := range r {
			if o.kind.IsStill() || o.kind == search.Resonance {
				continue
			}
			near := between(loose, o.Start-(o.End-o.Start)/4, o.End)
			for i := range near {
				if near[i].Energy < 2*o.energy {
					near[i].Energy = 0
				}
			}
		}
		if isDoubtful(r) {
			doubtful += r.energy()
		}
	}
	rivals := energyOf(loose) + doubtful
	for _, r := range sounds {
		if own := r.energy(); !r[0].brief || own > rivals || isDoubtful(r) && 2*own > rivals {
			rest = append(rest, r)
			continue
		}
		for _, o := range r {
			loose = append(loose, search.Click{Time: o.Start + o.energy/o.power/2, Start: o.Start, End: o.End, Length: o.energy / o.power, Energy: o.energy})
		}
	}
	loudest := 0.0
	for _, c := range loose {
		loudest = max(loudest, c.Energy)
	}
	loose = slices.DeleteFunc(loose, func(c search.Click) bool { return c.Energy <= byProduct*loudest })
	slices.SortFunc(loose, func(a, b search.Click) int { return cmp.Compare(a.Time, b.Time) })
	// Those that follow each other closely are one.
	var parted []search.Click
	for _, c := range loose {
		if last := len(parted) - 1; last >= 0 && c.Time-parted[last].Time < search.NoteTime*l.pace/2 {
			one := &parted[last]
			one.End, one.Length, one.Energy = max(one.End, c.End), one.Length+c.Length, one.Energy+c.Energy
		} else {
			parted = append(parted, c)
		}
	}
	return parted, rest
}

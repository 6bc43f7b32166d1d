package track

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/phase"
	"finetone/dsp/internal/search"
	"finetone/dsp/internal/series"
)

// occurrence is one time that something with a pitch sounds, once it has been measured.
type occurrence struct {
	Span
	kind         search.Kind
	course       Course
	freq, freqSD float64 // Hz
	low, high    float64
	body         float64 // Hz; the width of the range in which it mostly is
	blur, width  float64
	energy       float64 // squared amplitude times seconds
	power        float64 // the squared amplitude while it is loud
	gain         float64

	brief, drifts, certain, still bool

	modes []mode // its strongest pitches, by which it is known again
	tones []Tone // the numbered ones first
}

// mode is a pitch with its share of an occurrence's energy.
type mode struct{ freq, share float64 }

func occurrenceOf(e *search.Event) *occurrence {
	o := &occurrence{
		Span: Span{e.Start, e.End}, kind: e.Kind, blur: e.Blur, width: e.Width, energy: e.Energy(), gain: e.Gain,
		brief: e.Brief, certain: isCertain(e), drifts: drifts(e), still: isStill(e),
	}
	main, isMain := strongestTone(e), 0
	for _, t := range e.Tones {
		estimate := t.Measure()
		if t == main {
			isMain = len(o.tones)
		}
		o.tones = append(o.tones, tonesOf(t, estimate)...)
	}
	o.freq, o.freqSD = o.tones[isMain].Freq, o.tones[isMain].FreqSD
	if main.Number > 0 {
		o.freq, o.freqSD = firstPartial(o.tones)
	}
	if main.Number > 0 && o.drifts { // each partial has the mean of the times when it is loud
		var mean moments.Mean
		for i, step := range e.Path {
			mean.Add(step.Freq, step.Amp*step.Amp*e.Path.Around(i))
		}
		o.freq, o.freqSD = mean.Mean, math.Hypot(o.freqSD, (mean.Mean-o.freq)/2)
	}
	o.low, o.high, o.course = o.freq, o.freq, courseOf(e)
	if o.tones[isMain].Spread > 0 || o.drifts {
		tail := search.Body / 2 // a note's ends are often its neighbours'
		if o.drifts {
			tail = 0.01
		}
		low, high := e.Path.Range(tail)
		o.low, o.high = min(low, o.freq), max(high, o.freq)
	}
	o.body, o.power, o.modes = e.Restless*o.freq, o.energy/loudFor(e), o.findModes()
	if e.Kind == search.Resonance { // it is no tone
		o.tones = slices.Delete(o.tones, isMain, isMain+1)
	}
	return o
}

// loudFor is the seconds that an event's energy would take at the level at which most of it comes.
func loudFor(e *search.Event) float64 {
	var power moments.Mean
	for i, step := range e.Path {
		power.Add(step.Amp*step.Amp, step.Amp*step.Amp*e.Path.Around(i))
	}
	return min(power.Weight/power.Mean, e.End-e.Start)
}

// drifts reports whether an event's pitch is on the move, and not a note, with or without vibrato.
func drifts(e *search.Event) bool {
	var line moments.Line
	low, high := e.Path.Range(search.Body)
	for _, step := range e.Path {
		line.Add(step.Time, math.Log(min(max(step.Freq, low), high)), step.Amp*step.Amp)
	}
	return len(e.Path) > 4 && (glides(e) || math.Abs(line.Slope())*(e.End-e.Start) > 1.5*search.NoteStep)
}

// courseOf says that an event rises or falls if it goes one way for most of its moving.
func courseOf(e *search.Event) Course {
	const looks, most = 16, 0.7
	if !drifts(e) {
		return Holds
	}
	up, down, step := 0.0, 0.0, (e.End-e.Start)/(looks+1)
	for i := 1.0; i < looks; i++ {
		change := e.Path.At(e.Start+(i+1)*step).Freq - e.Path.At(e.Start+i*step).Freq
		up, down = up+max(change, 0), down+max(-change, 0)
	}
	switch {
	case up > most*(up+down):
		return Rises
	case down > most*(up+down):
		return Falls
	}
	return RisesAndFalls
}

// firstPartial is that tone's own frequency, so that no sound gets two values; or where the series puts
// it, if it is missing or far less sure than that.
func firstPartial(tones []Tone) (freq, sd float64) {
	const sureEnough, stray = 3e-4, 1e-5 // of the frequency
	numbered := slices.DeleteFunc(slices.Clone(tones), func(t Tone) bool { return t.Harmonic == 0 })
	loudest := slices.MaxFunc(numbered, func(a, b Tone) int { return cmp.Compare(a.energy, b.energy) })
	// A faint partial may be something else, however sure it is.
	variance := func(t Tone) float64 { return t.FreqSD*t.FreqSD/(t.Freq*t.Freq) + stray*stray*loudest.energy/t.energy }
	guess := loudest.Freq / float64(loudest.Harmonic)
	places := series.NewString(guess, series.UsualStiffness(guess))
	for _, t := range numbered {
		places.Learn(float64(t.Harmonic), t.Freq, variance(t))
	}
	var scatter moments.Mean
	for _, t := range numbered {
		expected, _ := places.Expect(float64(t.Harmonic))
		miss := t.Freq/expected - 1
		scatter.Add(miss*miss, 1/variance(t))
	}
	freq, doubt := places.Expect(1)
	sd = freq * math.Sqrt(max(doubt, 1/scatter.Weight*float64(len(numbered)))+scatter.Mean)
	if first := numbered[0]; first.Harmonic == 1 && first.FreqSD < max(3*sd, sureEnough*freq) && math.Abs(first.Freq-freq) < 3*sd+search.NoteStep/6*freq {
		return first.Freq, first.FreqSD
	}
	return freq, sd
}

// findModes takes a series as one pitch, its first partial's.
func (o *occurrence) findModes() []mode {
	const least = 0.1 // of the energy
	modes := []mode{{o.freq, 0}}
	for _, t := range o.tones {
		if share := t.energy / o.energy; t.Harmonic > 0 || t.Freq == o.freq {
			modes[0].share += share
		} else if share > least {
			modes = append(modes, mode{t.Freq, share})
		}
	}
	return modes
}

// tonesOf is a partial as one tone, or as those that beat in it, the strongest first.
func tonesOf(partial search.Tone, e phase.Estimate) (tones []Tone) {
	whole := Tone{Start: partial.Start, End: partial.End, Harmonic: partial.Number}
	if partial.Number == 0 {
		parts, all := partial.Parts(e), 0.0
		for _, part := range parts {
			all += part.Power
		}
		for _, part := range parts {
			tones = append(tones, whole.with(part.Estimate, part.Power*max(1, partial.Energy/partial.Duration()/all)))
		}
	}
	if tones != nil {
		return strongest(tones)
	}
	t := whole.with(e, partial.Energy/partial.Duration())
	t.Vibrato = vibratoOf(partial.History, e)
	if e.Glide != 0 && len(partial.Points) > 0 {
		t.From, t.To = ends(partial.Points, e)
	}
	if (t.From-t.Freq)*(t.To-t.Freq) > 0 { // it went out and came back
		t.Glide, t.From, t.To = 0, t.Freq, t.Freq
	}
	return []Tone{t}
}

// ends is the frequency at which a gliding tone is first and last heard well.
func ends(points []phase.Point, e phase.Estimate) (from, to float64) {
	const heard = 1.0 / 30 // of the most power
	var times moments.Mean
	loudest := 0.0
	for _, p := range points {
		times.Add(p.Time, p.Weight())
		loudest = max(loudest, p.Power)
	}
	if e.Spread < 0.005*e.Freq { // the lobes' own frequencies are too rough
		reach := e.Glide * math.Sqrt(3) * times.Deviation()
		return e.Freq - reach, e.Freq + reach
	}
	points = slices.DeleteFunc(slices.Clone(points), func(p phase.Point) bool { return p.Power < heard*loudest })
	// The frames stop half a length short of each end.
	beyond := func(outer, inner phase.Point) float64 { return outer.Freq + (outer.Freq-inner.Freq)/2 }
	inner := min(4, len(points)-1)
	return beyond(points[0], points[inner]), beyond(points[len(points)-1], points[len(points)-1-inner])
}

func vibratoOf(h *phase.History, e phase.Estimate) Vibrato {
	// A glide's phase ripples as it crosses the lines, by less than this share of its rise in a frame.
	const crossing, leastCents = 0.25, 0.5
	if h.Modulation() == 0 && e.Wander == 0 {
		return Vibrato{}
	}
	v := h.FindVibrato()
	if cents := 1200 / math.Ln2 * v.Depth / e.Freq; cents >= leastCents && v.Depth > crossing*math.Abs(e.Glide)*h.Frame {
		return Vibrato{v.Rate, cents}
	}
	return Vibrato{}
}

// with is the tone, which has its times, as an estimate and a mean squared amplitude make it.
func (t Tone) with(e phase.Estimate, power float64) Tone {
	const decibels = 20 / math.Ln10
	const arithmetic = 1e-15        // of the frequency
	const leastFade, even = 1, 0.15 // nepers in all; and about the line
	t.Freq, t.FreqSD, t.Spread, t.Amp = e.Freq, max(e.FreqSD, arithmetic*e.Freq), e.Spread, math.Sqrt(power)
	t.Decay, t.DecaySD, t.Glide, t.energy = decibels*e.Decay, decibels*e.DecaySD, e.Glide, power*(t.End-t.Start)
	t.From, t.To = t.Freq, t.Freq
	t.RingsDown = e.Decay*(t.End-t.Start) > leastFade && e.Ripple < even && !e.Moves
	return t
}

package pitch

import (
	"math"

	"finetone/dsp/internal/hann"
)

// This file measures the Tuner's note, and carries it forward to the latest sample.

// measure is the note in hand as of now, in seconds. It lets go of one that has stopped.
func (t *Tuner) measure(past []float64, end int64, p period, now float64) Reading {
	h, short := &t.held, t.detector.windows[brief]
	isPeriodic := p.strength > periodic && math.Abs(Cents(p.freq, h.Freq)) < sameNote
	if isPeriodic {
		h.now.add(short.centre, p.freq, 0)
	} else if short.remains(&h.Reading, 0) < gone*gone {
		return h.linger(now, patience/3) // it has stopped, or is in the null of a beat
	}
	swing, swings := h.now.since(now - courseSeconds - 1/short.bin).vibrato()
	if swings || now < h.moved+settling {
		if r := t.measureBriefly(short, isPeriodic, now); r.Sounds() {
			if swings {
				r.swingWith(swing, short, now)
			}
			return r
		}
	}
	return t.measureSteadily(past, end, now)
}

// measureBriefly reads a note that moves, from the brief window alone.
func (t *Tuner) measureBriefly(short *window, isPeriodic bool, now float64) Reading {
	const leastDoubt = 1.0 // cents, for what the pitch has done since the window's middle
	h := &t.held
	r := short.follow(h.expected(), sway).Reading
	if isPeriodic && !(math.Abs(Cents(h.Freq, r.Freq)) < sameNote) { // its partials are too smeared or too close
		r = h.Reading
		r.FreqSD = r.Freq * moving / 2 * math.Ln2 / 1200
	}
	if !r.Sounds() || !(math.Abs(Cents(h.Freq, r.Freq)) < sameNote) {
		return Reading{}
	}
	h.Reading, h.seen, h.slow = r, now, h.slow[:0]
	slope := 0.0
	if n := len(h.now); n > 1 {
		slope = (h.now[n-1].cents - h.now[n-2].cents) / (h.now[n-1].time - h.now[n-2].time)
	}
	r.shift(0, math.Hypot(slope*(now-short.centre), leastDoubt))
	return r
}

// shift moves a reading by so many cents, which are in doubt by so many.
func (r *Reading) shift(cents, doubt float64) {
	r.moveTo(r.Freq * math.Exp2(cents/1200))
	r.FreqSD = math.Hypot(r.FreqSD, r.Freq*doubt*math.Ln2/1200)
}

// swingWith gives a reading of the brief window its vibrato, and takes it to where that is now.
func (r *Reading) swingWith(s swing, short *window, now float64) {
	smoothing := hann.Gain(s.rate * correlatedSpan / short.bin)
	r.Vibrato = Vibrato{Rate: s.rate, Cents: math.Hypot(s.cos, s.sin) / smoothing, Centre: math.Exp2(s.centre / 1200)}
	r.shift((s.at(now)-s.centre)/smoothing+s.centre-s.at(short.centre), 0)
}

// correlatedSpan is the share of its window over which a period is the mean, as a Hann window's length.
const correlatedSpan = 0.76

// measureSteadily reads a note from the shortest window that parts its partials well, and carries
// that forward by its glide. One that holds quite still is read from longer windows.
func (t *Tuner) measureSteadily(past []float64, end int64, now float64) Reading {
	const glideSpan = 1.3 // of the window's length
	d, h := t.detector, &t.held
	own := usual
	for own < longest && h.Freq < crowded*d.rate/float64(sizeOf(own, d.rate)) && t.fits(own+1, past, end, now) {
		own++
	}
	best, isNew := t.follow(own, maxPartials, past, end)
	for ; !best.Sounds() && own < longest && t.fits(own+1, past, end, now); own++ { // it is too faint for that
		best, isNew = t.follow(own+1, maxPartials, past, end)
	}
	if !best.Sounds() {
		return h.linger(now, patience)
	}
	if isNew {
		h.Reading, h.seen = best.Reading, now
		h.learnStiffness(best.Inharmonicity)
		variance := best.sdCents() * best.sdCents()
		if now > max(h.since, h.moved)+settling {
			variance = h.template.steady(&h.Reading)
		}
		h.slow.add(best.time, h.Freq, math.Sqrt(variance))
		h.slope, h.slopeSD = h.slow.glide(glideSpan / d.windows[own].bin)
		h.calm.add(h.slow[len(h.slow)-1], h.slope)
	}
	r, lag := h.Reading, now-best.time
	if isNew {
		t.lookForTurn(own-1, past, end)
	}
	if h.turn.cents == 0 && h.slow.isStill() {
		return t.measureAtLength(r, own, past, end, now)
	}
	r.shift(h.calm.cents-Cents(1, r.Freq)+h.slope*lag+h.turn.cents, math.Hypot(h.slopeSD*lag, h.turn.doubt))
	return r
}

// turn is how far a window half as long, and so more recent, departs from a note's course.
type turn struct {
	cents, doubt float64 // as far as that is more than chance
	variance     float64 // of the departures so far
	count        float64
}

// lookForTurn notices a peg that starts or stops turning, before the note's own window can.
func (t *Tuner) lookForTurn(window int, past []float64, end int64) {
	const (
		least, memory = 4, 12 // departures to know their scatter by
		evident       = 2.2   // standard deviations
		leastTurn     = 3 * negligible
		fewPartials   = 10  // do for a note so clean that they show the least turn
		most          = 4.0 // cents; more is no peg, and is left to the brief window
		ahead         = 1.5 // for what the pitch has done since that window's middle
	)
	h := &t.held
	h.turn.cents, h.turn.doubt = 0, 0
	chance, partials := evident*evident*h.turn.variance, maxPartials
	if h.turn.count >= memory && chance < leastTurn*leastTurn {
		partials = fewPartials
	}
	r, _ := t.follow(window, partials, past, end)
	if !r.Sounds() {
		return
	}
	// So short a window may not show the string's stiffness, and would then read it sharp.
	apart := Cents(1, r.pitchWith(h.stiffness)) - h.calm.cents - h.slope*(r.time-h.calm.time)
	if h.turn.count >= least && apart*apart > chance && math.Abs(apart) > leastTurn && math.Abs(apart) < most {
		h.turn.cents, h.turn.doubt = ahead*apart*(1-chance/(apart*apart)), ahead*math.Abs(apart)
	}
	if h.turn.count >= least {
		apart = min(math.Abs(apart), math.Sqrt(chance))
	}
	h.turn.count++
	h.turn.variance += (apart*apart - h.turn.variance) / min(h.turn.count, memory)
}

// fits reports whether a window is mostly within the time since the note began or moved, or anything was struck.
func (t *Tuner) fits(window int, past []float64, end int64, now float64) bool {
	d := t.detector
	return now-max(t.held.since, t.held.moved, t.struck) > 0.55*float64(sizeOf(window, d.rate))/d.rate && d.samplesFor(window, past, end) != nil
}

// audible is the evidence that keeps a note.
const audible = 12.0

// follow is the note in hand as a window has it, if at all, and whether the window has moved on.
func (t *Tuner) follow(window, partials int, past []float64, end int64) (r evidenced, isNew bool) {
	const reach = 0.012 // of the frequency: 20 cents
	h, w := &t.held, t.detector.spectrum(window, past, end)
	if w == nil {
		return evidenced{}, false
	}
	known := &h.windowed[window]
	if isNew = known.time != w.centre; isNew {
		*known = w.followFirst(partials, h.expected(), reach)
		if known.evidence < audible || !(math.Abs(Cents(h.Freq, known.Freq)) < sameNote) {
			*known = evidenced{time: w.centre}
		}
	}
	return *known, isNew
}

// measureAtLength improves a still note's reading by longer windows than its own, while they agree with it.
// A note so clean that they cannot change what is shown goes straight to the longest, which
// then moves on by its whole length.
func (t *Tuner) measureAtLength(r Reading, own int, past []float64, end int64, now float64) Reading {
	const agree = 3.0 // standard deviations
	first, rate := own+1, t.detector.rate
	isClean := agree*r.sdCents() < negligible && t.fits(longest, past, end, now)
	if isClean {
		first = max(first, longest)
	}
	for at := first; at <= longest && r.sdCents() >= exact && t.fits(at, past, end, now); at++ {
		longer := &t.held.windowed[at]
		if !isClean || now-longer.time >= 1.5*float64(sizeOf(at, rate))/rate {
			t.follow(at, maxPartials, past, end)
		}
		if apart := Cents(r.Freq, longer.Freq); !(math.Abs(apart) < max(agree*r.sdCents(), negligible)) || longer.FreqSD > r.FreqSD {
			break
		}
		r = longer.Reading
	}
	return r
}

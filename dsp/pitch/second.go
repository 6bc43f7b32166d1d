package pitch

import (
	"math"

	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/order"
)

// This file hears a second note beside the one in hand, at the intervals that are tuned by their beat.

// pair is what the longest window last showed of two notes.
type pair struct {
	Second
	own  float64 // Hz; the note in hand, where the two were parted by their partials
	time float64 // of that window's middle
}

const (
	// leastSecond is the least power of a partial of the second note, as a share of the first's beside it.
	leastSecond = 0.05

	// fewestShown is how many partials must agree on it.
	fewestShown = 3

	comparedPartials = 12
)

// hearSecond adds a second note to the reading. While there is none, it looks only once in each window's length.
func (t *Tuner) hearSecond(past []float64, end int64, now float64) {
	h, length := &t.held, float64(sizeOf(longest, t.detector.rate))/t.detector.rate
	if !t.reading.Sounds() || t.reading.Vibrato.Rate > 0 || now < max(h.since, t.struck)+length {
		h.pair = pair{}
		return
	}
	if h.pair.Freq > 0 || now > h.pair.time+1.5*length {
		if w := t.detector.spectrum(longest, past, end); w != nil && w.centre != h.pair.time {
			h.pair = w.pairOf(h.expected())
		}
	}
	if h.pair.own > 0 {
		t.reading.moveTo(h.pair.own)
	}
	t.reading.Second = h.pair.Second
}

func (w *window) pairOf(note *Reading) pair {
	var found pair
	for _, interval := range [...][2]int{{3, 2}, {4, 3}, {2, 3}, {3, 4}} {
		if found.Freq == 0 {
			found = w.otherSeries(note, interval[0], interval[1])
		}
	}
	if found.Freq == 0 {
		found = w.splitPartials(note)
	}
	found.time = w.centre
	return found
}

// splitPartials finds a unison, in which each partial is two that lie apart in step with its number; or an
// octave, in which only the even ones are. A vibrato's side bands, and a string's two planes, are not so spaced.
func (w *window) splitPartials(note *Reading) pair {
	const widest, alike = 0.02, 0.15 // of the frequency; Hz
	var gaps, sorted, sums, leads [comparedPartials]float64
	var numbers [comparedPartials]int
	count := 0
	for n := 1; n <= comparedPartials; n++ {
		place := note.partialFreq(n)
		if first, second := w.twoNear(place, min(widest*place, note.Freq/4)); second.snr > trusted && second.power > leastSecond*first.power {
			scale := note.Freq / place
			gaps[count], sums[count], numbers[count] = math.Abs(second.freq-first.freq)*scale, (first.freq+second.freq)*scale, n
			leads[count] = math.Copysign(math.Log(first.power/second.power), first.freq-second.freq)
			count++
		}
	}
	if count < fewestShown {
		return pair{}
	}
	sorted = gaps
	usual, lead := order.Median(sorted[:count]), 0.0
	var gap, sum moments.Mean
	agreeing, common := 0, 0 // the greatest divisor of their numbers
	for i, n := range numbers[:count] {
		if math.Abs(gaps[i]-usual) < min(alike, usual/10) {
			gap.Add(gaps[i], float64(n))
			sum.Add(sums[i], math.Pow(float64(n), -4)) // the higher ones rest on a stiffness that the pair has confused
			agreeing, lead = agreeing+1, lead+leads[i]
			for rest := n; rest > 0; {
				common, rest = rest, common%rest
			}
		}
	}
	// An octave has only half the partials to show it by. Two planes of one string part only in the high ones.
	if agreeing < max(fewestShown+2-common, count*3/4) || numbers[0] > comparedPartials/2 || common > 2 {
		return pair{}
	}
	if odd := w.pitchBeside(note, 2); common == 2 && odd.Weight > 0 { // the note's odd partials say which of the two it is
		other := odd.Mean + math.Copysign(gap.Mean, sum.Mean/2-odd.Mean)
		return pair{Second: Second{other * note.partialFreq(2) / note.Freq, 2 * gap.Mean}, own: odd.Mean}
	} else if common == 2 {
		return pair{}
	}
	apart := math.Copysign(gap.Mean, lead)
	return pair{Second: Second{(sum.Mean - apart) / 2, gap.Mean}, own: (sum.Mean + apart) / 2}
}

// twoNear is the two tallest peaks within so many Hz of a frequency, the taller first.
func (w *window) twoNear(freq, reach float64) (first, second peak) {
	for i := max(2, int((freq-reach)/w.bin)); i <= min(int((freq+reach)/w.bin)+1, len(w.Power)-2); i++ {
		if !w.IsSummit(i) || w.Power[i] < second.power/2 {
			continue
		}
		if p := w.measure(i); p.power > first.power {
			first, second = p, first
		} else if p.power > second.power {
			second = p
		}
	}
	return first, second
}

// pitchBeside is the pitch that a note's low partials imply, weighted by their power, but for the multiples of one.
func (w *window) pitchBeside(note *Reading, shared int) (pitch moments.Mean) {
	const reach, partials = 0.02, 5
	for n := 1; n <= partials; n++ {
		place := note.partialFreq(n)
		if p := w.tallestNear(place, max(reach*place, w.bin)); n%shared != 0 && p.snr > trusted {
			pitch.Add(p.freq*note.Freq/place, p.power)
		}
	}
	return pitch
}

// otherSeries finds a note whose partial number theirs lies near the given note's partial number ours. It must
// have partials of its own, from its first up, that agree on its pitch.
func (w *window) otherSeries(note *Reading, ours, theirs int) pair {
	const agree = 0.002 // of the frequency
	own := w.pitchBeside(note, ours)
	other := Reading{Freq: note.Freq * float64(ours) / float64(theirs), Inharmonicity: note.Inharmonicity}
	pitch := w.pitchBeside(&other, theirs)
	if own.Weight == 0 || pitch.Weight < leastSecond*own.Weight || pitch.Deviation() > agree*pitch.Mean {
		return pair{}
	}
	other.Freq = pitch.Mean
	for n, shown := 1, 0; shown < fewestShown; n++ {
		if n%theirs == 0 {
			continue
		}
		place := other.partialFreq(n)
		if p := w.tallestNear(place, max(agree*place, w.bin/2)); p.snr < trusted || p.power < pitch.Weight*leastSecond*leastSecond {
			return pair{}
		}
		shown++
	}
	beat := note.partialFreq(ours)*own.Mean/note.Freq - other.partialFreq(theirs)
	return pair{Second: Second{other.Freq, math.Abs(beat)}}
}

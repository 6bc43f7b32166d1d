package pitch

import (
	"cmp"
	"math"
	"slices"
)

// This file hears all of an instrument's strings at once, in a window of about a second.

// strummed is the strings as they were last heard.
type strummed struct {
	freqs []float64 // by string; 0 if it is not heard
	given []float64 // the same, with the note in hand for its own string

	window *window
	padded []float64
	moved  int64 // how often the window has
	teeth  teeth
}

// chord is how many strings make one.
const chord = 3

func (s *strummed) forget() {
	clear(s.freqs)
	s.moved = 0
}

// Strings is the frequency of each of the guide's strings as of the last reading, or 0 for one
// that is not heard. It is valid until the next.
func (t *Tuner) Strings() []float64 { return t.strum.given }

func (t *Tuner) hearStrings(past []float64, end int64) {
	d, s := t.detector, &t.strum
	goals := d.guide.Strings
	if len(goals) == 0 {
		return
	}
	size := sizeOf(longest, d.rate) * 3 / 2
	if s.window == nil {
		s.window, s.freqs = newWindow(size, d.rate), make([]float64, len(goals))
	}
	if moved := end / int64(sizeOf(longest, d.rate)/steps); moved != s.moved {
		// Until there is enough for the window, it has silence before.
		s.padded = append(append(s.padded[:0], make([]float64, max(0, size-len(past)))...), past[max(0, len(past)-size):]...)
		s.window.load(s.padded)
		s.hear(goals, d.spectrum(long, past, end))
		s.moved = moved
	}
	s.given = append(s.given[:0], s.freqs...)
	if !t.reading.Sounds() {
		return
	}
	freq := t.reading.Centre()
	own, isChord := nearestTo(goals, freq), s.count() >= chord
	switch isString := math.Abs(Cents(goals[own], freq)) < combReach; {
	case isString && !isChord:
		s.given[own] = freq
	case isChord && (!isString || s.freqs[own] == 0): // it is only what the strings have in common
		t.reading = Reading{}
	}
}

func (s *strummed) count() (heard int) {
	for _, freq := range s.freqs {
		if freq > 0 {
			heard++
		}
	}
	return heard
}

func nearestTo(goals []float64, freq float64) int {
	return slices.Index(goals, slices.MinFunc(goals, func(a, b float64) int {
		return cmp.Compare(math.Abs(Cents(a, freq)), math.Abs(Cents(b, freq)))
	}))
}

// hear lays a comb for each string, from the lowest up. recent is a shorter window, or nil.
func (s *strummed) hear(goals []float64, recent *window) {
	const (
		// A string is heard if it has so much of the best one's merit; or less, but is loud.
		plain, faint, loud = 0.36, 0.24, 0.03
		beside             = 0.55

		// leastMerit is what the best one needs. Noise and a single tone give less.
		leastMerit = 0.12
	)
	s.teeth.find(s.window)
	order := make([]int, len(goals))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(goals[a], goals[b]) })
	combs, merit, power := make([]comb, len(goals)), 0.0, 0.0
	for _, i := range order {
		c := &combs[i]
		*c = newComb(goals[i], goals)
		c.slide(&s.teeth)
		c.take(&s.teeth)
		merit, power = max(merit, c.merit), max(power, c.power)
	}
	for i := range combs {
		c := &combs[i]
		isHeard := c.isThere() && merit > leastMerit && (c.merit > plain*merit || c.merit > faint*merit && c.power > loud*power)
		s.freqs[i] = 0
		if isHeard && (recent == nil || recent.remains(&c.Reading, 0) > gone*gone) {
			s.freqs[i] = c.pitch(&s.teeth, recent)
		}
	}
	// Outside a chord, a comb of less merit is likely one string's partials, or its echo in another.
	for i, isChord := 0, s.count() > chord; i < len(combs) && !isChord; i++ {
		if combs[i].merit < beside*merit {
			s.freqs[i] = 0
		}
	}
}

package pitch

import (
	"math"
	"slices"
)

// Follower corrects a Detector's readings by what came before them. Its zero value is
// ready for use.
//
// A string's fundamental can die before its second harmonic. What is left then sounds
// an octave higher, and only the past shows that no new note was played.
type Follower struct {
	note   Reading  // the last one given
	recent []moment // of that note, over the last memory seconds
	proven bool     // the note's own fundamental has been plain
	held   int      // the partial that stands in for the note, or 0
}

// moment is how a note sounded at a time.
type moment struct {
	time float64
	amps [highestHeir + 1]float64 // by partial
}

const (
	// highestHeir is the highest partial that can outlive those under it.
	highestHeir = 3

	// memory is how many seconds a change of note takes to pass through the usual window.
	memory = 0.2

	// A fundamental is plain above this share of its heir's amplitude. One that was still
	// plain a moment before it went was stopped, and did not fade.
	plain = 0.35

	// struck is the rise in amplitude, 3 dB, that tells a new note from one that rings on.
	struck = 1.4

	// sameNote is how many cents a reading can move and be the note before.
	sameNote = 40.0
)

// Next takes the reading at a time in seconds, later than the last, and returns the note.
func (f *Follower) Next(time float64, r Reading) Reading {
	if n := len(f.recent); n > 0 && (time < f.recent[n-1].time || time > f.recent[n-1].time+2*memory) {
		f.forget()
	}
	if !r.Sounds() {
		return r
	}
	f.held = f.heirOf(&r)
	if f.held > 0 {
		r.becomePartial(f.held, &f.note)
	} else if !f.note.Sounds() || math.Abs(Cents(f.note.Freq, r.Freq)) > sameNote {
		f.forget()
	}
	f.remember(time, &r)
	return r
}

func (f *Follower) forget() { *f = Follower{recent: f.recent[:0]} }

func (f *Follower) remember(time float64, r *Reading) {
	now := moment{time: time}
	for _, p := range r.Partials() {
		if p.Number <= highestHeir {
			now.amps[p.Number] = p.Amp
		}
	}
	f.proven = f.proven || len(f.recent) > 0 && now.amps[1] > plain*max(now.amps[2], now.amps[3])
	for len(f.recent) > 1 && f.recent[1].time <= time-memory {
		f.recent = slices.Delete(f.recent, 0, 1)
	}
	f.note, f.recent = *r, append(f.recent, now)
}

// heirOf is the partial of the note before that r is, if that note has only faded to it.
func (f *Follower) heirOf(r *Reading) int {
	if !f.proven || r.partials[0].Number != 1 {
		return 0
	}
	number := int(math.Round(r.Freq / f.note.Freq))
	if number < 2 || number > highestHeir || math.Abs(Cents(f.note.partialFreq(number), r.Freq)) > sameNote {
		return 0
	}
	then := f.recent[0].amps
	wasFading := then[1] < plain*then[number] || fadesEvenly(f.recent, number)
	if r.partials[0].Amp > struck*then[number] || f.held != number && !wasFading {
		return 0
	}
	return number
}

// fadesEvenly reports whether the fundamental has lost about as many dB against a
// partial in the first half of the moments as in the second, as a ringing string's does.
// One that is stopped loses nothing, and then everything.
func fadesEvenly(moments []moment, number int) bool {
	level := func(i int) float64 { return math.Log(moments[i].amps[1] / moments[i].amps[number]) }
	last := len(moments) - 1
	early, late := level(0)-level(last/2), level(last/2)-level(last)
	return early > 0 && late < 2.5*early
}

// partialFreq is where the series puts a partial.
func (r *Reading) partialFreq(number int) float64 {
	n := float64(number)
	return n * r.Freq * math.Sqrt((1+r.Inharmonicity*n*n)/(1+r.Inharmonicity))
}

// becomePartial renumbers the reading as partial number of the note before.
func (r *Reading) becomePartial(number int, before *Reading) {
	scale := before.Freq / before.partialFreq(number)
	r.Freq, r.FreqSD, r.Inharmonicity = r.Freq*scale, r.FreqSD*scale, before.Inharmonicity
	for i := range r.Partials() {
		r.partials[i].Number *= number
	}
}

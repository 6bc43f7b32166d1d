package pitch

import "math"

// held is the note in hand. The zero value is none.
type held struct {
	Reading                // its latest measurement
	since          float64 // when it was found, in seconds
	moved          float64 // when the brief window last showed it moving
	seen           float64 // when it was last measured
	clear          bool    // it has been plain, or was plucked
	rings          bool    // it has also held still, and is kept however faint it gets
	slow, now      course  // by its own window, and by the brief one
	slope, slopeSD float64 // its glide, in cents a second
	windowed       [numWindows]evidenced
	template       template
	turn           turn
	stiffness      float64 // B, over many readings
	calm           calm
	pair           pair
}

// hasMoved checks a period against the note's partials in the brief
// window. The period alone is misled by noise, by other strings and by a string's stiffness.
func (h *held) hasMoved(short *window, p period) bool {
	if !h.rings && math.Abs(Cents(h.Freq, p.freq)) > sameNote {
		r := short.follow(&Reading{Freq: p.freq}, sway)
		return p.isOf(&r.Reading)
	}
	r := short.follow(h.expected(), 2*sway)
	return p.isOf(&r.Reading) && h.Freq > 1.3*resolved*short.bin && math.Abs(Cents(h.Freq, r.Freq)) > max(moving, 4*r.sdCents()) &&
		math.Abs(Cents(p.freq, r.Freq)) < moving
}

// isAheadOf reports whether the brief window is following the note to where the longer ones, which
// have another pitch, cannot be yet. A period may still be that of a note's higher partials.
func (h *held) isAheadOf(freq float64, p period, now float64) bool {
	isSung := h.Sounds() && p.strength > periodic && math.Abs(Cents(p.freq, h.Freq)) < moving && now < h.moved+settling
	return isSung && (multiple(freq, h.Freq, sameNote) < 2 || h.since < h.moved)
}

// confirm takes what a search has found of the note.
func (h *held) confirm(found *Reading) {
	const plain, pure, leastPartials = 0.8, 0.95, 3 // clarity
	h.learnStiffness(found.Inharmonicity)
	h.clear = h.clear || found.clarity > pure || found.clarity > plain && found.count >= leastPartials || found.isFull()
}

// isAtRest reports whether the note rings, and holds quite still.
func (h *held) isAtRest() bool { return h.Sounds() && h.rings && h.turn.cents == 0 && h.slow.isStill() }

// expected is where to look for the note's partials.
func (h *held) expected() *Reading { return &Reading{Freq: h.Freq, Inharmonicity: h.stiffness} }

// learnStiffness takes a reading's B. A 0 says little, since it may only have lacked the high
// partials, which would then never be looked for in their places again.
func (h *held) learnStiffness(b float64) {
	share := 0.5
	if b == 0 {
		share = 0.03
	}
	h.stiffness += share * (b - h.stiffness)
}

// linger is the note as it was last seen, for as long as it may be hidden only for a moment.
func (h *held) linger(now, seconds float64) Reading {
	if now > h.seen+seconds {
		h.Reading = Reading{}
		return Reading{}
	}
	r := h.Reading
	r.shift(0, moving*(now-h.seen))
	return r
}

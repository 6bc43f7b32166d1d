package engine

import (
	"math"

	"finetone/dsp"
	"finetone/dsp/track"
)

// selection is the tone that the readout shows: the strongest, until the user
// chooses one.
type selection struct {
	freq   float64 // Hz
	glide  float64 // Hz a second
	chosen bool
	seen   float64 // the time at which the tone was last there
	found  bool    // it has been there since it was chosen
}

const (
	// rival is how many times the selected tone's amplitude the strongest must have to
	// take over. Without it the readout would flicker between two alike.
	rival = 1.4

	// maxAbsence is how many seconds a chosen tone may be missing before it is given up.
	maxAbsence = 3.0
)

// follow returns the index of the selected tone among peaks, or -1 if there are none.
func (s *selection) follow(peaks []dsp.Peak, bin, time float64) int {
	next, sure := track.Next(peaks, dsp.Peak{Freq: s.freq, Glide: s.glide}, time-s.seen, bin)
	if sure && (s.chosen || peaks[0].Amp < rival*peaks[next].Amp) {
		s.freq, s.glide, s.seen, s.found = peaks[next].Freq, peaks[next].Glide, time, true
		return next
	}
	s.chosen = s.chosen && s.found && math.Abs(time-s.seen) < maxAbsence
	if len(peaks) == 0 {
		return -1
	}
	if !s.chosen {
		s.freq, s.glide, s.seen = peaks[0].Freq, peaks[0].Glide, time
		return 0
	}
	return max(next, 0) // a vibrato may have swung it there
}

// step chooses the next peak or the one before, going round.
func (s *selection) step(peaks []dsp.Peak, bin, time float64, direction int) {
	if len(peaks) > 0 {
		selected, _ := track.Next(peaks, dsp.Peak{Freq: s.freq}, 0, bin)
		next := (max(selected, 0) + direction + len(peaks)) % len(peaks)
		*s = selection{freq: peaks[next].Freq, glide: peaks[next].Glide, chosen: true, seen: time, found: true}
	}
}

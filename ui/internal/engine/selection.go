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
	nearest := track.Nearest(peaks, s.freq, bin)
	if nearest >= 0 && (s.chosen || peaks[0].Amp < rival*peaks[nearest].Amp) {
		s.freq, s.seen, s.found = peaks[nearest].Freq, time, true
		return nearest
	}
	s.chosen = s.chosen && s.found && math.Abs(time-s.seen) < maxAbsence
	if len(peaks) == 0 {
		return -1
	}
	if !s.chosen {
		s.freq = peaks[0].Freq
	}
	return 0
}

// step chooses the next peak or the one before, going round.
func (s *selection) step(peaks []dsp.Peak, bin float64, direction int) {
	if len(peaks) > 0 {
		next := (max(track.Nearest(peaks, s.freq, bin), 0) + direction + len(peaks)) % len(peaks)
		*s = selection{freq: peaks[next].Freq, chosen: true}
	}
}

package pitch

import (
	"math"

	"finetone/dsp/internal/hann"
)

// sway is how far a wide vibrato takes a partial, as a share of its frequency: 60 cents.
const sway = 0.035

// band is the first and last line that belong to a partial, in a series of a spacing.
func (w *window) band(freq, spacing, reach float64) (from, to int) {
	reach = min(max(1.6*w.bin, reach*freq), spacing/3)
	return max(1, int(math.Ceil((freq-reach)/w.bin))), min(int((freq+reach)/w.bin), len(w.Power)-1)
}

// recentre moves a partial that vibrato has spread over many lines to their centre of
// power, which is its mean frequency. Its tallest line lies at one end of the swing.
func (w *window) recentre(p peak, spacing float64) peak {
	const spread = 1.3 // times the peak's own power
	noise := p.power / p.snr
	var sum, first, second float64 // moments about the peak
	from, to := w.band(p.freq, spacing, 1.6*sway)
	for i := from; i <= to && to-from > 4; i++ {
		if power := w.Power[i]; power > overFloor*noise && power > p.power/100 {
			apart := float64(i)*w.bin - p.freq
			sum, first, second = sum+power, first+power*apart, second+power*apart*apart
		}
	}
	if sum < spread*hann.NoiseGain*p.power {
		return p
	}
	shift := first / sum
	return peak{freq: p.freq + shift, sd: math.Sqrt(max(0, second/sum-shift*shift)) / 3, power: sum / hann.NoiseGain, snr: p.snr}
}

// holds reports whether a note from a longer window is still sounding in this one.
func (w *window) holds(r *Reading) bool { return w.shareOf(r) > leastClarity/2 }

// shareOf is the share of the window's loudness that lies at a note's partials.
func (w *window) shareOf(r *Reading) float64 {
	sum, next := 0.0, 1
	for _, p := range r.Partials() {
		from, to := w.band(p.Freq, r.Freq, min(max(cluster/2, 4*p.FreqSD/p.Freq), sway))
		lobe := 0.0
		for next = max(next, from); next <= to; next++ {
			lobe += w.fresh[next]
		}
		sum += lobe * emphasis(p.Freq)
	}
	// A bright note has more partials than a reading holds, so it is judged up to its last.
	step := len(w.steps) - 1
	for r.count > maxPartials/2 && step > 0 && w.steps[step-1].freq > r.partials[r.count-1].Freq {
		step--
	}
	return sum / w.steps[step].loudness
}

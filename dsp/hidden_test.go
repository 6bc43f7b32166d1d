package dsp

import (
	"math"
	"testing"
)

// When level and pitch waver together, one side band can outgrow the other and look like a
// second tone. While it is slow and slight, that is too little evidence for one.
func TestAToneThatWaversSlightlyIsNotSplit(t *testing.T) {
	const size, trials = 512, 100
	a := analyzer(t, inBins(size, Fit, hannWindow))
	for _, c := range []struct {
		cycles float64 // of the wavering, in a frame
		depth  float64 // as a share of the amplitude, and in radians
		snr    float64 // dB
	}{{0.7, 0.01, 45}, {0.5, 0.03, 45}, {1, 0.003, 45}, {1.5, 0.01, 32}} {
		rng, split := seeded(31), 0
		for range trials {
			tone := midband(rng, size)
			levelStart, pitchStart := between(rng, -3, 3), between(rng, -3, 3)
			frame := make([]float64, size)
			for k := range frame {
				angle := 2 * math.Pi * float64(k) / size
				amp := tone.amp * (1 + c.depth*math.Sin(c.cycles*angle+levelStart))
				frame[k] = amp * math.Sin(tone.bins*angle+tone.phase+c.depth*math.Sin(c.cycles*angle+pitchStart))
			}
			if len(peaksOf(a, addNoise(rng, frame, sigmaFor(tone.amp, c.snr)))) != 1 {
				split++
			}
		}
		if split > trials/50 {
			t.Errorf("%+v: not one tone in %d of %d frames", c, split, trials)
		}
	}
}

// Caution about wavering tones must not cost a second tone that is really there.
func TestAFaintToneInTheLobeOfAStrongOneIsFound(t *testing.T) {
	const size, trials = 512, 100
	a, rng, found := analyzer(t, inBins(size, Fit, hannWindow)), seeded(32), 0
	for range trials {
		strong := midband(rng, size)
		faint := sine{strong.bins + 1.5, strong.amp / 50, between(rng, -3, 3)}
		peaks := peaksOf(a, addNoise(rng, frameOf(size, strong, faint), sigmaFor(strong.amp, 45)))
		if len(peaks) == 2 && math.Abs(peaks[1].Freq-faint.bins) < 0.1 {
			found++
		}
	}
	if found < trials*9/10 {
		t.Errorf("found in %d of %d frames", found, trials)
	}
}

package pitch

import "math"

// This file finds the period of the brief window, which follows a voice where longer ones smear
// it. The method is Boersma's (1993): the autocorrelation of the windowed samples, which is the
// transform of their power, over the window's own.

// period is a pitch, and how well the sound repeats at it: 1 is exactly.
type period struct{ freq, strength float64 }

// isOf reports whether a period is that of a note with these partials. With few it must be all
// but exact, since two of a drum's modes that beat have a period that is neither's.
func (p period) isOf(r *Reading) bool {
	const exactly = 0.98
	return r.count > 2 || r.count > 0 && p.strength > exactly
}

// correlator has the room for that work.
type correlator struct {
	power  []float64
	lines  []complex128
	values []float64 // by lag
	taper  []float64 // the inverse of the window's own correlation
}

const (
	// highestCorrelated is in Hz. Partials above it make peaks too narrow for whole lags to find.
	highestCorrelated = 4500

	// leastPeriods must fit in the window.
	leastPeriods = 3.2

	// asStrong is how nearly as strong as the best a shorter period must be to be preferred.
	asStrong = 0.94
)

func (c *correlator) find(w *window) period {
	size := 2 * (len(w.Lines) - 1)
	if c.power == nil {
		c.power, c.lines = make([]float64, size), make([]complex128, len(w.Lines))
		for lag := range int(float64(size) / leastPeriods) {
			c.taper = append(c.taper, 3/(2+math.Cos(2*math.Pi*float64(lag)/float64(size))))
		}
		c.values = make([]float64, len(c.taper))
	}
	for i := 2; i < min(len(w.Power), int(highestCorrelated/w.bin)); i++ {
		c.power[i] = w.Power[i] * math.Sqrt(w.emphases[i])
	}
	w.FFT.Transform(c.lines, c.power)
	scale, first, best := 1/real(c.lines[0]), 0, 0.0
	for lag, taper := range c.taper {
		value := real(c.lines[lag]) * scale * taper
		c.values[lag] = value
		if first == 0 && value < 0 {
			first = lag
		} else if first > 0 && value > best {
			best = value
		}
	}
	for lag := max(first, 1); lag < len(c.values)-1 && best > 0; lag++ {
		before, value, after := c.values[lag-1], c.values[lag], c.values[lag+1]
		if value <= before || value < after {
			continue
		}
		offset := (before - after) / (2 * (before - 2*value + after))
		if height := value - (before-after)*offset/4; height > asStrong*min(best, 1) {
			return period{w.bin * float64(size) / (float64(lag) + offset), height}
		}
	}
	return period{}
}

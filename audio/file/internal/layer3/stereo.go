package layer3

import (
	"math"
	"slices"
)

// undoJointStereo turns two coded channels into left and right.
func undoJointStereo(h Header, left, right *granule) {
	used := max(left.used, right.used)
	left.used, right.used = used, used
	if !h.intensity() {
		undoMidSide(left.lines[:used], right.lines[:used])
		return
	}
	// Above the right channel's last line in each window, the left holds the sound of
	// both, and the right's scale factors say where it stands between them.
	var sounds [whole + 1]bool
	for i, b := range slices.Backward(right.bands) {
		l, r := left.lines[b.from:b.to], right.lines[b.from:b.to]
		if slices.ContainsFunc(r, func(line float64) bool { return line != 0 }) {
			sounds[b.window], sounds[whole] = true, true
		}
		// The top band has no factor of its own, and takes that of the one below.
		if windows := right.windows(); i >= len(right.bands)-windows {
			i -= windows
		}
		if !sounds[b.window] && right.factors[i] < right.noIntensity[i] {
			toLeft, toRight := pan(h, int(right.factors[i]), right.compress&1)
			for k, both := range l {
				l[k], r[k] = both*toLeft, both*toRight
			}
		} else if h.midSide() {
			undoMidSide(l, r)
		}
	}
}

// windows is how many the top band has.
func (s *sideInfo) windows() int {
	if s.shape == long {
		return 1
	}
	return 3
}

func undoMidSide(mid, side []float64) {
	side = side[:len(mid)]
	for k, m := range mid {
		s := side[k]
		mid[k], side[k] = (m+s)*(1/math.Sqrt2), (m-s)*(1/math.Sqrt2)
	}
}

// pan is the gains of an intensity position. At the low rates, coarse doubles its steps.
func pan(h Header, position, coarse int) (left, right float64) {
	if h.version() == mpeg1 {
		sin, cos := math.Sincos(float64(position) * math.Pi / 12)
		return sin / (sin + cos), cos / (sin + cos)
	}
	lesser := gains[-((position+1)/2)<<coarse-leastStep]
	if position%2 == 1 {
		return lesser, 1
	}
	return 1, lesser
}

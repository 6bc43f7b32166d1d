// Package hann reads one tone from the five unwindowed lines about its peak, under the
// Hann window, where everything has a closed form.
package hann

import (
	"math"
	"math/cmplx"
)

// NoiseGain is the factor by which the window, as the taper {1, -1/2}, multiplies the
// noise power of a line.
const NoiseGain = 1.5

// MaxRatio bounds a neighbour over the peak line where it is the taller of the two, as
// it can be at the ends of the spectrum or beside another tone.
const MaxRatio = 1.5

// Lobe is three windowed lines.
type Lobe struct{ Below, Peak, Above complex128 }

// At windows the lines on either side of the middle one of five.
func At(s [5]complex128) Lobe {
	line := func(a, b, c complex128) complex128 {
		return complex(real(b)-(real(a)+real(c))/2, imag(b)-(imag(a)+imag(c))/2)
	}
	return Lobe{line(s[0], s[1], s[2]), line(s[1], s[2], s[3]), line(s[2], s[3], s[4])}
}

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// Offset is the ratio estimator: the tone's distance in bins from the middle line is
// (2r-1)/(1+r) towards the larger neighbour, which is r times as high.
func (l Lobe) Offset() float64 {
	side, neighbour := -1.0, norm(l.Below)
	if above := norm(l.Above); above > neighbour {
		side, neighbour = 1, above
	}
	if neighbour == 0 {
		return 0
	}
	r := min(math.Sqrt(neighbour/norm(l.Peak)), MaxRatio)
	return side * max((2*r-1)/(1+r), -0.5)
}

// Gain is the height of a line offset bins from a tone, over that of a line on it.
func Gain(offset float64) float64 {
	if offset == 0 {
		return 1
	}
	return math.Sin(math.Pi*offset) / (math.Pi * offset * (1 - offset*offset))
}

// RoughGain is Gain to within 2e-4, without the sine.
func RoughGain(offset float64) float64 {
	t := offset * offset
	return 1 + t*(-0.644934+t*(0.166808+t*-0.0225))
}

// Variance is that of Offset, in bins², for a tone whose power on a line would be 1 in
// noise of power 1 per unwindowed line. For lines of height x and y the offset is
// (2y-x)/(x+y), and the noise in neighbouring lines has a correlation of 2/3.
func Variance(offset float64) float64 {
	t := math.Abs(offset)
	x := RoughGain(t)
	y := x * (1 + t) / (2 - t)
	sum := (x + y) * (x + y)
	return 9 * NoiseGain / 2 * (x*x + y*y - 4*x*y/3) / (sum * sum)
}

// ShapeError is how far the lines are from those of one steady tone, over the middle
// one's height.
func (l Lobe) ShapeError() float64 {
	power := norm(l.Peak)
	if power == 0 {
		return math.Inf(1)
	}
	relative := cmplx.Conj(complex(-real(l.Peak)/power, -imag(l.Peak)/power))
	lesser, greater := l.Below*relative, l.Above*relative
	if real(lesser) > real(greater) {
		lesser, greater = greater, lesser
	}
	r := min(max(real(greater), 0.25), MaxRatio)
	t := (2*r - 1) / (1 + r)
	return math.Sqrt(norm(greater-complex(r, 0)) + norm(lesser-complex((1-t)/(2+t), 0)))
}

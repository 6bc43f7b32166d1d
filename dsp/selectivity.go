package dsp

import (
	"math"
	"math/cmplx"
	"sync"

	"finetone/dsp/internal/chirp"
)

// Curve is the selectivity curve of one tone: the value that the tone gives a line,
// as a function of that line's position i in bins. Positions may be fractional.
type Curve struct {
	Size   int // N
	Window Window
	Bins   float64 // λ
	Amp    float64 // A
	Phase  float64 // φ, radians

	// With u from -1/2 to 1/2 across the frame, the tone's amplitude is A·e^(-Fade·u) and its
	// frequency λ + Glide·u. Approx and Factors are the paper's, and know only steady tones.
	Fade, Glide float64 // nepers and bins in a frame
}

// Exact is the windowed line at i, mirror included: equations [4] and [19].
//
//	S_i = (A/2j)·[e^(jφ)·D_a(λ-i) - e^(-jφ)·D_a(-λ-i)]
func (c Curve) Exact(i float64) complex128 {
	var line [1]complex128
	c.Lines(line[:], i)
	return line[0]
}

// Lines sets dst[k] to Exact(first + k). For a tone that is not steady that is far quicker.
func (c Curve) Lines(dst []complex128, first float64) {
	clear(dst)
	c.addImage(dst, c.phasor(), c.Bins-first, c.Glide)
	c.addImage(dst, cmplx.Conj(c.phasor()), -c.Bins-first, -c.Glide)
}

// Mirror is the part of Exact that comes from the tone's image at -λ.
func (c Curve) Mirror(i float64) complex128 {
	var line [1]complex128
	c.addImage(line[:], cmplx.Conj(c.phasor()), -c.Bins-i, -c.Glide)
	return line[0]
}

// chirps holds [chirp.Tone]s, whose tables are costly to make.
var chirps sync.Pool

// addImage adds the windowed lines of a complex tone that lies some bins above the first of them.
func (c Curve) addImage(dst []complex128, phasor complex128, bins, glide float64) {
	t := c.Window.taper()
	if c.Fade == 0 && glide == 0 {
		for k := range dst {
			dst[k] += phasor * t.response(bins-float64(k), c.Size)
		}
		return
	}
	tone, ok := chirps.Get().(*chirp.Tone)
	if !ok || tone.Size() != c.Size {
		tone = chirp.New(c.Size)
	}
	defer chirps.Put(tone)
	whole, taps := math.Round(bins), len(t)-1
	lines := [chirp.Moments][]complex128{make([]complex128, len(dst)+2*taps)}
	tone.Load(chirp.Shape{Offset: bins - whole, Fade: c.Fade, Glide: glide}, 1)
	tone.Fill(&lines, -int(whole)-taps)
	phasor *= cmplx.Rect(1, math.Pi*(bins-whole)) // from the frame's start to its centre
	for k := range dst {
		for m := -taps; m <= taps; m++ {
			dst[k] += phasor * scale(lines[0][k+taps+m], t[max(m, -m)])
		}
	}
}

// Approx is the paper's approximation, without the mirror and for large N. For the
// raised cosine it is equation [20]:
//
//	S_i ≈ -A·e^(jφ)·(e^(j2πΔ) - 1)·((1-a)Δ² - 1) / (4π(1+a)·Δ·(Δ² - 1))
func (c Curve) Approx(i float64) complex128 {
	t := c.Window.taper()
	var sum complex128
	for m := 1 - len(t); m < len(t); m++ {
		sum += complex(t[max(m, -m)], 0) * mainShape(c.Bins-i+float64(m))
	}
	return c.phasor() * sum
}

// Factors separates the unwindowed line at i into the main shape [14], the
// periodicity that sampling causes [15] and the mirror [16], whatever the Window:
//
//	S_i = (A/2)·e^(jφ)·shape·periodicity·mirror
func (c Curve) Factors(i int) (shape, periodicity, mirror complex128) {
	n := float64(c.Size)
	delta := offLine(c.Bins - float64(i))
	x := math.Pi * delta
	periodicity = complex(2*x/n, 0) / chord(2*x/n)
	mirror = 1 + cmplx.Rect(1, -2*c.Phase-2*x)*chord(2*x/n)/chord(-2*x/n-4*math.Pi*float64(i)/n)
	return mainShape(delta), periodicity, mirror
}

// phasor is (A/2j)·e^(jφ).
func (c Curve) phasor() complex128 {
	return cmplx.Rect(c.Amp/2, c.Phase-math.Pi/2)
}

// mainShape is e^(jx)·sin(x)/x for x = πΔ.
func mainShape(delta float64) complex128 {
	x := math.Pi * offLine(delta)
	return cmplx.Rect(math.Sin(x)/x, x)
}

// chord is e^(jθ) - 1, without the cancellation at small θ.
func chord(theta float64) complex128 {
	return cmplx.Rect(2*math.Sin(theta/2), (theta+math.Pi)/2)
}

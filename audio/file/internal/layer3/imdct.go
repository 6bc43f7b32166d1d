package layer3

import "math"

// subbandSamples is a granule by time, then subband.
type subbandSamples [slots][subbands]float64

// overlap is the second half of each subband's last block, to add to the next.
type overlap [subbands][slots]float64

// transform turns the lines into subband samples, and spoils them.
func (g *granule) transform(out *subbandSamples, last *overlap) {
	const lowSubbands = 2 // that lowLong speaks of
	used, longOnes := g.used, subbands
	if g.shape != long {
		used, longOnes = g.interleaveWindows(), 0
	}
	if g.shape == mixed {
		longOnes = lowSubbands
	}
	active := min((used+len(aliasing)+slots-1)/slots, subbands)
	g.cancelAliases(min(active, longOnes))
	for band := range active {
		lines := (*[slots]float64)(g.lines[band*slots:])
		switch {
		case band >= longOnes:
			shortIMDCT(out, band, lines, &last[band])
		case g.lowLong && band < lowSubbands:
			longIMDCT(out, band, lines, &last[band], &longWindows[normalBlock][band%2])
		default:
			longIMDCT(out, band, lines, &last[band], &longWindows[g.block][band%2])
		}
	}
	for band := active; band < subbands; band++ {
		for t, sample := range &last[band] {
			out[t][band] = sample
		}
	}
	clear(last[active:])
}

// interleaveWindows orders the short bands' lines by frequency, then window. It returns
// the line from which all are 0.
func (g *granule) interleaveWindows() (used int) {
	coded := g.lines
	for _, b := range g.bands {
		width, first := b.to-b.from, b.from
		if b.window == whole {
			used = b.to
			continue
		}
		first -= b.window * width
		if first >= g.used {
			break
		}
		for k, line := range coded[b.from:b.to] {
			g.lines[first+3*k+b.window] = line
		}
		used = first + 3*width
	}
	return used
}

// aliasing is the rotations between lines that mirror each other at a subband's edge.
var aliasing = func() (a [8]struct{ cos, sin float64 }) {
	for i, tan := range [...]float64{-0.6, -0.535, -0.33, -0.185, -0.095, -0.041, -0.0142, -0.0037} {
		a[i].sin, a[i].cos = math.Sincos(math.Atan(tan))
	}
	return a
}()

// cancelAliases works on the edges between the lowest so many subbands.
func (g *granule) cancelAliases(count int) {
	for band := 1; band < count; band++ {
		around := (*[16]float64)(g.lines[band*slots-8:])
		for i := range 8 {
			below, above, turn := around[7-i], around[8+i], aliasing[i]
			around[7-i], around[8+i] = below*turn.cos-above*turn.sin, above*turn.cos+below*turn.sin
		}
	}
}

// longWindow is a long block's window at sample i of 36.
func longWindow(block blockType, i int) float64 {
	if block == stopBlock {
		block, i = startBlock, 35-i
	}
	switch {
	case block == normalBlock || i < 18:
		return math.Sin(math.Pi / 36 * (float64(i) + 0.5))
	case i < 24:
		return 1
	case i < 30:
		return math.Sin(math.Pi / 12 * (float64(i-18) + 0.5))
	}
	return 0
}

// mirror is -1 for the odd samples of odd subbands, whose spectrum is upside down.
func mirror(band, i int) float64 { return float64(1 - 2*(band&i&1)) }

// secant is 1 / (2 cos(π(2k+1) / 2n)), which each halving of a cosine transform leaves to multiply by.
func secant(k, n int) float64 { return 0.5 / math.Cos(math.Pi*float64(2*k+1)/float64(2*n)) }

// longWindows are by block type and the subband's parity. They include mirror, and the
// signs and secants that longIMDCT leaves out.
var longWindows = func() (w [4][2][2 * slots]float64) {
	for _, block := range []blockType{normalBlock, startBlock, stopBlock} {
		for parity := range 2 {
			for n := range 9 {
				high, low := secant(17-n, 36), secant(n, 36)
				for i, factor := range map[int]float64{8 - n: high, 9 + n: -high, 26 - n: -low, 27 + n: -low} {
					w[block][parity][i] = factor * longWindow(block, i) * mirror(parity, i)
				}
			}
		}
	}
	return w
}()

var secants18 = func() (s [9]float64) {
	for n := range s {
		s[n] = secant(n, 18)
	}
	return s
}()

// longIMDCT windows and overlaps y[i] = Σ x[k] cos(π/72 (2i+19)(2k+1)), for i below 36.
// That is a DCT-IV of 18 points, unfolded. Sums of neighbours make it a DCT-III, whose
// even and odd terms are two of 9 points.
func longIMDCT(out *subbandSamples, band int, x, last *[slots]float64, window *[2 * slots]float64) {
	var even, odd [9]float64
	var below, pairBelow float64
	for m := range 9 {
		pair := x[2*m] + x[2*m+1]
		even[m], odd[m] = x[2*m]+below, pair+pairBelow
		below, pairBelow = x[2*m+1], pair
	}
	dct9(&even)
	dct9(&odd)
	band &= subbands - 1 // spares the checks of its range
	for n := range 9 {
		o := odd[n] * secants18[n]
		low, high := even[n]+o, even[n]-o
		out[8-n][band] = last[8-n] + high*window[8-n]
		out[9+n][band] = last[9+n] + high*window[9+n]
		last[8-n], last[9+n] = low*window[26-n], low*window[27+n]
	}
}

// dct9 replaces a by Σ a[m] cos(π/18 (2n+1) m).
func dct9(a *[9]float64) {
	const ( // of so many degrees; cos10 = cos50 + cos70, and cos20 = cos40 + cos80
		cos10, cos20, cos30 = 0.984807753012208, 0.9396926207859084, 0.8660254037844387
		cos40, cos50        = 0.766044443118978, 0.6427876096865394
		cos70, cos80        = 0.3420201433256688, 0.17364817766693041
	)
	p, q, r := (a[2]+a[4])*cos20, (a[2]+a[8])*cos40, (a[4]-a[8])*cos80
	base, outer, inner := a[0]+a[6]*0.5, a[0]-a[6], a[2]-a[4]-a[8]
	e0, e1, e2, e3 := base+p-r, outer+inner*0.5, base+q-p, base+r-q
	a[4] = outer - inner

	p, q, r = (a[1]+a[5])*cos10, (a[1]+a[7])*cos50, (a[5]-a[7])*cos70
	base = a[3] * cos30
	o0, o1, o2, o3 := p-r+base, (a[1]-a[5]-a[7])*cos30, q-r-base, p-q-base
	a[0], a[8] = e0+o0, e0-o0
	a[1], a[7] = e1+o1, e1-o1
	a[2], a[6] = e2+o2, e2-o2
	a[3], a[5] = e3+o3, e3-o3
}

// shortBasis is cos(π/24 (2i+7)(2k+1)) under a short block's window.
var shortBasis = func() (b [12][6]float64) {
	for i := range b {
		for k := range b[i] {
			b[i][k] = math.Sin(math.Pi/12*(float64(i)+0.5)) * math.Cos(math.Pi/24*float64((2*i+7)*(2*k+1)))
		}
	}
	return b
}()

// shortIMDCT is longIMDCT for three interleaved windows of 6 lines.
func shortIMDCT(out *subbandSamples, band int, x, last *[slots]float64) {
	var y [2 * slots]float64
	for w := range 3 {
		x0, x1, x2, x3, x4, x5 := x[w], x[w+3], x[w+6], x[w+9], x[w+12], x[w+15]
		for i := range shortBasis {
			b := &shortBasis[i]
			y[6+6*w+i] += x0*b[0] + x1*b[1] + x2*b[2] + x3*b[3] + x4*b[4] + x5*b[5]
		}
	}
	for t := range slots {
		sign := mirror(band, t)
		out[t][band], last[t] = last[t]+sign*y[t], sign*y[slots+t]
	}
}

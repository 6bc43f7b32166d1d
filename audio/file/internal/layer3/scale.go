package layer3

import "math"

// readScaleFactors is for MPEG-1, where a frame's second granule may reuse those of its first.
func (g *granule) readScaleFactors(r *bitReader, first *granule) {
	low := [16]int{0, 0, 0, 0, 3, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4}[g.compress]
	high := [16]int{0, 1, 2, 3, 0, 1, 2, 3, 1, 2, 3, 1, 2, 3, 2, 3}[g.compress]
	widths := [4]int{low, low, high, high}
	i := 0
	for group, count := range [...][4]int{long: {6, 5, 5, 5}, short: {9, 9, 9, 9}, mixed: {8, 9, 9, 9}}[g.shape] {
		reused := g.shape == long && g.reuse&(8>>group) != 0
		for end := i + count; i < end; i++ {
			if reused {
				g.factors[i] = first.factors[i]
			} else {
				g.factors[i] = uint8(r.read(widths[group]))
			}
			g.noIntensity[i] = 7
		}
	}
	clear(g.factors[i:])
}

// lowRateGroups is how many scale factors have each of four widths, by scheme and shape.
var lowRateGroups = [6][3][4]int{
	{{6, 5, 5, 5}, {9, 9, 9, 9}, {6, 9, 9, 9}},
	{{6, 5, 7, 3}, {9, 9, 12, 6}, {6, 9, 12, 6}},
	{{11, 10}, {18, 18}, {15, 18}},
	{{7, 7, 7}, {12, 12, 12}, {6, 15, 12}},
	{{6, 6, 6, 3}, {12, 9, 9, 6}, {6, 12, 9, 6}},
	{{8, 8, 5}, {15, 12, 9}, {6, 18, 9}},
}

// lowRateWidths unpacks compress, whose digits in a mixed radix are the widths in bits.
// The right channel of intensity stereo has schemes of its own.
func lowRateWidths(compress int, intensity bool) (scheme int, widths [4]int) {
	switch half := compress / 2; {
	case intensity && half < 180:
		return 3, [4]int{half / 36, half / 6 % 6, half % 6}
	case intensity && half < 244:
		half -= 180
		return 4, [4]int{half / 16, half / 4 % 4, half % 4}
	case intensity:
		half -= 244
		return 5, [4]int{half / 3, half % 3}
	case compress < 400:
		return 0, [4]int{compress / 80, compress / 16 % 5, compress / 4 % 4, compress % 4}
	case compress < 500:
		compress -= 400
		return 1, [4]int{compress / 20, compress / 4 % 5, compress % 4}
	}
	compress -= 500
	return 2, [4]int{compress / 3, compress % 3}
}

// readLowRateScaleFactors is for MPEG-2 and 2.5.
func (g *granule) readLowRateScaleFactors(r *bitReader, intensity bool) {
	scheme, widths := lowRateWidths(g.compress, intensity)
	g.emphasis = scheme == 2
	i := 0
	for group, count := range lowRateGroups[scheme][g.shape] {
		for end := i + count; i < end; i++ {
			g.factors[i] = uint8(r.read(widths[group]))
			g.noIntensity[i] = uint8(max(1, 1<<widths[group]-1))
		}
	}
	clear(g.factors[i:])
}

// emphasis is what a granule may have added to the scale factors of its long bands.
var emphasis = [maxBands]int{11: 1, 1, 1, 1, 2, 2, 3, 3, 3, 2}

// leastStep is below any that the fields of a frame can add up to.
const leastStep = -448

// gains is 2^(step/4), from leastStep up.
var gains = func() (g [512]float64) {
	for i := range g {
		g[i] = math.Exp2(float64(i+leastStep) / 4)
	}
	return g
}()

// scale gives each band its gain.
func (g *granule) scale() {
	for i, b := range g.bands {
		if b.from >= g.used {
			break
		}
		factor := int(g.factors[i])
		if g.emphasis && b.window == whole {
			factor += emphasis[i]
		}
		gain := gains[g.gain+g.windowGain[b.window]-factor<<(1+g.coarse)-leastStep]
		lines := g.lines[b.from:b.to]
		for k := 1; k < len(lines); k += 2 { // every band's width is even
			lines[k-1] *= gain
			lines[k] *= gain
		}
	}
}

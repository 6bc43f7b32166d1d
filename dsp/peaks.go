package dsp

import (
	"cmp"
	"iter"
	"math"
	"math/cmplx"
	"slices"

	"finetone/dsp/internal/hann"
	"finetone/dsp/internal/order"
	"finetone/dsp/internal/vector"
)

const (
	// floorBlock is how many lines share one median of the noise floor.
	floorBlock = 32

	// overFloor is how far a tone's power stands above the mean noise: 14 dB. Noise
	// alone gets there in about one line of a thousand million.
	overFloor = 25.0

	// leakReach is how many lines away a stronger peak is still asked whether it
	// explains a weaker one. Farther side lobes are part of the floor.
	leakReach = 32

	// overLeakage is how far a tone's height stands above a neighbour's side lobes.
	overLeakage = 2.0

	// deepest is the least power, relative to the frame's, that is not rounding error.
	deepest = 1e-26

	// tierDepth is the range of power that one pass over the lines collects. Most
	// frames need only their strongest peaks, which spares sorting the noise.
	tierDepth = 1e-3

	// crowdedTier is the number of summits beyond which a tier is mostly noise, and
	// judging them all is quicker than sorting them first.
	crowdedTier = 128
)

// verdict is what is known of whether a line is a tone's peak.
type verdict uint8

const (
	unjudged verdict = iota
	isTone
	notTone
)

// detector finds the lines at which tones peak. It works on unpadded lines, so
// padding cannot show it side lobes, and it judges a line only when asked to.
type detector struct {
	*residual
	taper   taper
	scallop float64                // the least height of a unit tone's tallest line
	leakage [leakReach + 1]float64 // the most height, so many lines from a tallest line of 1

	power    []float64
	largest  float64
	verdicts []verdict
	medians  []float64 // of each block's power; negative until needed
	tier     []int
	heights  []float64 // minus the power of the tier's summits
	crowd    []int
	humps    []int
	glides   []span // the humps of the fast glides
}

func newDetector(r *residual) *detector {
	n := r.top + 1
	return &detector{residual: r, power: make([]float64, n), verdicts: make([]verdict, n), medians: make([]float64, max(1, n/floorBlock))}
}

// setWindow takes a taper with unit gain.
func (d *detector) setWindow(t taper) {
	d.taper = t
	d.scallop = cmplx.Abs(t.response(0.5, d.size))
	// Side lobes begin where the curve changes sign. A summit within the main lobe
	// can only be another tone.
	const steps = 4 // per bin
	clear(d.leakage[:])
	inMainLobe := true
	for step := 1; step <= steps*leakReach; step++ {
		x := min(float64(step)/steps, float64(d.top)-0.5)
		z := t.response(x, d.size)
		inMainLobe = inMainLobe && real(z*cmplx.Rect(1, -math.Pi*x)) > 0
		for m := (step + steps/2 - 1) / steps; !inMainLobe && m <= (step+steps/2)/steps; m++ {
			d.leakage[m] = max(d.leakage[m], cmplx.Abs(z)/d.scallop)
		}
	}
}

func (d *detector) reset() {
	d.largest = d.spectrum.power(d.power, d.taper)
	clear(d.verdicts)
	d.glides, d.curves = d.glides[:0], d.curves[:0]
	for b := range d.medians {
		d.medians[b] = -1
	}
}

// summits yields the local maxima of power within s that may be tones, strongest first,
// down to what least says, which may rise meanwhile. A tone needs two lines on each side.
// The first tier is about deep enough for so many harmonics.
func (d *detector) summits(s span, count int, least func() float64) iter.Seq[int] {
	return func(yield func(int) bool) {
		s, faintest := span{min(max(2, s.lo), d.top), min(d.top-2, s.hi)}, d.faintest()
		depth := max(0.25/float64(count*count), tierDepth)
		for ceiling := d.largest; ceiling >= max(least(), faintest) && !math.IsInf(ceiling, 0); ceiling, depth = ceiling*depth, tierDepth {
			d.collect(s, max(ceiling*depth, least(), faintest), ceiling)
			for _, line := range d.tier {
				if d.power[line] < least() || !yield(line) {
					return
				}
			}
		}
	}
}

func (d *detector) faintest() float64 { return max(deepest*d.meanSquare, math.SmallestNonzeroFloat64) }

// collect fills tier with the summits in s whose power is over floor, up to ceiling.
func (d *detector) collect(s span, floor, ceiling float64) {
	d.tier = d.appendSummits(d.tier[:0], s, floor, ceiling)
	d.findGlides()
	if len(d.tier) > crowdedTier {
		d.tier = slices.DeleteFunc(d.tier, func(line int) bool { return !d.isTone(line) })
	}
	d.strongestFirst(d.tier)
}

func (d *detector) appendSummits(dst []int, s span, floor, ceiling float64) []int {
	for i := s.lo; i <= s.hi; i++ {
		if !(d.power[i] > floor) {
			i += vector.Above(d.power[i:s.hi+1], floor) - 1
		} else if d.power[i] <= ceiling && d.isSummit(i) {
			dst = append(dst, i)
		}
	}
	return dst
}

func (d *detector) isSummit(i int) bool {
	return d.power[i] > d.power[i-1] && d.power[i] >= d.power[i+1]
}

func (d *detector) strongestFirst(lines []int) {
	slices.SortFunc(lines, func(a, b int) int { return cmp.Or(cmp.Compare(d.power[b], d.power[a]), a-b) })
}

// isTone tells a tone's summit from those of noise and side lobes. It may use the residual.
func (d *detector) isTone(line int) bool {
	if d.verdicts[line] == unjudged {
		d.verdicts[line] = notTone
		isRipple := d.isUnderGlide(line) && d.shapeError(line) > wellShaped
		if !isRipple && d.standsOut(line) && !d.isLeakage(line) {
			d.verdicts[line] = isTone
		}
	}
	return d.verdicts[line] == isTone
}

// strongestTones appends up to so many tones with more than the least power. It judges only as
// many summits as that takes.
func (d *detector) strongestTones(dst []int, count int, least float64) []int {
	d.tier, d.heights = d.appendSummits(d.tier[:0], span{2, d.top - 2}, max(least, d.faintest()), math.Inf(1)), d.heights[:0]
	for _, line := range d.tier {
		d.heights = append(d.heights, -d.power[line])
	}
	for judged, ceiling := 0, math.Inf(1); len(dst) < count && judged < len(d.tier); {
		judged = min(len(d.tier), judged+max(count-len(dst), judged/2))
		floor := -order.Nth(d.heights, judged-1)
		for _, line := range d.tier {
			if p := d.power[line]; p >= floor && p < ceiling && d.isTone(line) {
				dst = append(dst, line)
			}
		}
		ceiling = floor
	}
	d.strongestFirst(dst)
	return dst[:min(len(dst), count)]
}

// tonesWithin appends the tones in s.
func (d *detector) tonesWithin(dst []int, s span) []int {
	for i := max(2, s.lo); i <= min(d.top-2, s.hi); i++ {
		if d.isSummit(i) && d.isTone(i) {
			dst = append(dst, i)
		}
	}
	return dst
}

// standsOut reports whether a summit is more than noise. It must clear the highest
// floor near it, so that noise at the edge of a filter's band does not pass. Failing
// that, one that looks promising gets a closer and costlier look.
func (d *detector) standsOut(line int) bool {
	lowest, highest := d.floors(line)
	if d.power[line] > overFloor*highest {
		return true
	}
	return (d.power[line] > overCrowd*lowest || d.shapeError(line) < wellShaped) && d.standsInCrowd(line)
}

// floors is the least and the most mean noise power of the three blocks about a line.
func (d *detector) floors(line int) (lowest, highest float64) {
	block := min(line/floorBlock, len(d.medians)-1)
	lowest = math.Inf(1)
	for b := max(0, block-1); b <= min(block+1, len(d.medians)-1); b++ {
		if d.medians[b] < 0 {
			lines := d.power[b*floorBlock:]
			if b < len(d.medians)-1 {
				lines = lines[:floorBlock]
			}
			d.scratch = append(d.scratch[:0], lines...)
			d.medians[b] = order.Median(d.scratch)
		}
		lowest, highest = min(lowest, d.medians[b]), max(highest, d.medians[b])
	}
	// Pink noise and rumble rise towards 0 Hz, under the first block's middle.
	rise := max(1, 0.6*floorBlock/float64(line))
	return lowest / math.Ln2, highest / math.Ln2 * rise * math.Sqrt(rise)
}

const (
	// wellShaped is the most shapeError of a lobe that looks like a steady tone's.
	wellShaped = 0.08

	// splatter times a tone's shapeError, over the distance in lines, bounds the
	// ripples that its starting or stopping within the frame spreads about it.
	splatter = 4.0
)

// isLeakage reports whether a stronger peak nearby explains a summit.
func (d *detector) isLeakage(line int) bool {
	power := d.power[line]
	for i := max(1, line-leakReach); i <= min(d.top-1, line+leakReach); i++ {
		if d.power[i] <= power || !d.isSummit(i) {
			continue
		}
		distance := max(i-line, line-i)
		relative := math.Sqrt(power / d.power[i])
		if relative < overLeakage*d.leakage[distance] {
			return true
		}
		if relative < min(splatter*d.shapeError(i), 1)/float64(distance) && d.shapeError(line) > wellShaped {
			return true
		}
	}
	return false
}

// shapeError is how far the three Hann lines at a summit are from those of one steady
// tone, over the middle one's height.
func (d *detector) shapeError(line int) float64 {
	return hann.At([5]complex128(d.guarded[maxTaps+line-2:])).ShapeError()
}

const (
	crowdReach = 12 // lines on each side that standsInCrowd looks at

	// overCrowd is how far a tone's power stands above what is left when every summit
	// near it is taken out. That also takes out much noise, hence 33 dB and not 14.
	overCrowd = 2000.0
)

// standsInCrowd recognises a tone whose neighbours leave no floor to be seen, as a
// low note's harmonics do, or its own lobe in a very short frame: the summits' curves
// together explain the lines.
func (d *detector) standsInCrowd(line int) bool {
	d.crowd = d.crowd[:0]
	for i := max(2, line-leakReach); i <= min(d.top-2, line+leakReach); i++ {
		if d.isSummit(i) && (max(i-line, line-i) <= crowdReach || d.power[i] > overFloor*d.power[line]) {
			d.crowd = append(d.crowd, i)
		}
	}
	d.strongestFirst(d.crowd)
	d.peel(d.crowd, d.around(line, leakReach+3))
	index := slices.Index(d.crowd, line)
	d.polish(index)
	tone := d.tones[index]
	return tone.power() > overCrowd*max(hann.NoiseGain*d.noise(tone, crowdReach), d.lobeGap(tone))
}

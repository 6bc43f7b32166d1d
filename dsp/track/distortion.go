package track

import (
	"maps"
	"math"
	"slices"

	"finetone/dsp"
)

// distortions sums a tone's distortion by how doubtful each frame is, in octaves. The
// skirts of a fade or a click would outweigh all else, so only steady frames are to count.
type distortions map[int]distortionSum

type distortionSum struct {
	frames int
	dsp.Distortion
}

func (d *distortions) add(p point) {
	if p.distortion.Signal == 0 {
		return
	}
	if *d == nil {
		*d = distortions{}
	}
	octave := math.Ilogb(p.doubt())
	(*d)[octave] = distortionSum{(*d)[octave].frames + 1, (*d)[octave].Plus(p.distortion)}
}

// steady sums the surest quarter of the frames, and all up to four times as doubtful.
func (d distortions) steady() (sum dsp.Distortion) {
	const spare = 2 // octaves
	total, taken, last := 0, 0, math.MaxInt
	for _, s := range d {
		total += s.frames
	}
	for _, octave := range slices.Sorted(maps.Keys(d)) {
		if octave > last {
			break
		}
		sum, taken = sum.Plus(d[octave].Distortion), taken+d[octave].frames
		if 4*taken >= total {
			last = min(last, octave+spare)
		}
	}
	return sum
}

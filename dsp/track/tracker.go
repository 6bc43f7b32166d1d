package track

import (
	"math"
	"slices"

	"finetone/dsp"
)

const (
	// maxOverlap is the most frames that are used per frame length. More add nothing.
	maxOverlap = 16

	// maxStep is how far, in bins, a tone may move from one frame to the next and
	// still be the same tone. Two tones as close as this share a lobe.
	maxStep = 1.5

	// faint is the SNR, in dB, under which a tone may drop out of a few frames
	// without having stopped.
	faint = 25.0

	// distinct is the SNR, ten times the noise's amplitude, from which even a tone
	// shorter than a frame is believed.
	distinct = 20.0
)

// Tracker gathers the readings of consecutive frames into lasting tones.
type Tracker struct {
	scale
	peaks int // the most that a reading holds
	every int // only one frame in so many is used
	from  float64

	offered, frames int
	open            []*trail
	closed          []Tone
}

// scale is the frames' geometry.
type scale struct {
	bin      float64 // Hz
	duration float64 // seconds
	overlap  int     // how many of the frames used cover each sample
}

// NewTracker returns a Tracker for frames hop samples apart, of a recording that is read
// from the time from, in seconds. A hop under 1 is a quarter of the size.
func NewTracker(s dsp.Settings, hop int, from float64) *Tracker {
	if hop < 1 {
		hop = max(1, s.Size/4)
	}
	every := max(1, s.Size/maxOverlap/hop)
	overlap := (s.Size + every*hop - 1) / (every * hop)
	return &Tracker{scale: scale{s.BinWidth(), 1 / s.BinWidth(), overlap}, peaks: s.Peaks, every: every, from: from}
}

// Add takes the reading of the frame centred at a time in seconds. A frame whose
// samples are broken should be left out: its tones then carry on across it.
func (t *Tracker) Add(centre float64, r *dsp.Reading) {
	t.offered++
	if (t.offered-1)%t.every != 0 {
		return
	}
	t.frames++
	distortion := r.Distortion // the first peak's
	for _, p := range r.Peaks {
		tr := t.nearest(p)
		if tr == nil || tr.isBrokenBy(p) {
			old := tr
			tr = &trail{scale: t.scale, firstFrame: t.frames}
			t.open = append(t.open, tr)
			if old != nil {
				old.handOver(tr, p)
			}
		}
		tr.add(point{centre, p, distortion}, t.frames)
		distortion = dsp.Distortion{}
	}
	for _, tr := range t.open {
		if tr.over = tr.over || t.frames-tr.lastFrame > t.patience(tr, r); tr.over && t.lasted(tr) {
			t.closed = append(t.closed, tr.tone(t.from, math.NaN()))
		}
	}
	t.open = slices.DeleteFunc(t.open, func(tr *trail) bool { return tr.over })
	if len(t.closed) >= 2*MaxTones {
		t.closed = strongest(t.closed)
	}
}

// nearest is the open trail that a peak continues, if any.
func (t *Tracker) nearest(p dsp.Peak) (best *trail) {
	distance := maxStep * t.bin
	for _, tr := range t.open {
		if tr.over || tr.lastFrame == t.frames {
			continue
		}
		if d := math.Abs(tr.last().Freq - p.Freq); d <= distance {
			best, distance = tr, d
		}
	}
	return best
}

// patience is how many frames a tone may be missing from. One that is faint, or that
// stronger ones have crowded out of the reading, may well be sounding still.
func (t *Tracker) patience(tr *trail, r *dsp.Reading) int {
	crowdedOut := len(r.Peaks) == t.peaks && r.Peaks[t.peaks-1].Amp > tr.last().Amp/2
	if tr.meanSNR() < faint || crowdedOut && tr.count > t.overlap {
		return 2 * t.overlap
	}
	return 0
}

// lasted tells a tone from the chance peaks of noise, of a click or of another tone's
// onset. Those show only in frames that share their samples, and stand barely clear of
// the floor or within the other tone's widened lobe.
func (t *Tracker) lasted(tr *trail) bool {
	if tr.count >= min(max(t.overlap, 2), t.frames) {
		return true
	}
	const lobe = 4 // bins
	return tr.count >= 2 && tr.meanSNR() >= distinct && !slices.ContainsFunc(t.open, func(other *trail) bool {
		return other.energy > tr.energy && math.Abs(other.last().Freq-tr.last().Freq) < lobe*t.bin
	})
}

// Tones lists the lasting tones so far, most energy first, for a recording that was
// read up to the time to.
func (t *Tracker) Tones(to float64) []Tone {
	tones := slices.Clone(t.closed)
	for _, tr := range t.open {
		switch {
		case !t.lasted(tr):
		case tr.lastFrame == t.frames:
			tones = append(tones, tr.tone(t.from, to))
		default:
			tones = append(tones, tr.tone(t.from, math.NaN()))
		}
	}
	return strongest(tones)
}

package search

import (
	"math"

	"finetone/dsp/internal/floor"
)

// This file keeps what is known. An event is not subtracted, since no model of a real sound is good
// enough for that. It is added to the noise instead, in every spectrogram.

// footprint is an event as the spectrogram that it was found in shows it.
type footprint struct {
	scale *spectrogram
	first int       // frame
	count int       // of its lobes in each frame
	lobes []lobe    // by frame
	ratio []float64 // of each listed tone to the first partial
	edges []Step    // its strongest tone, where that starts and ends
}

// lobe is a tone in one frame.
type lobe struct{ freq, amp float32 }

func (f footprint) frames() int { return len(f.lobes) / max(f.count, 1) }

func (s *spectrogram) isExplained(frame, bin int) bool {
	return s.level(frame, bin).Over(s.known[frame*s.bins+bin]) < margin
}

func (s *spectrogram) knownAmp(frame, bin int) float64 {
	return math.Sqrt(s.squared(s.known[frame*s.bins+bin]))
}

func (sc *scene) learn(f footprint) {
	for _, s := range sc.scales {
		s.learn(f)
	}
}

// learn raises what is known to what the footprint would look like through this window.
func (s *spectrogram) learn(f footprint) {
	own, row := f.scale, s.power
	if f.count == 0 {
		return
	}
	// It goes by the frames of the longer of the two windows.
	longer := own
	if s.frame > own.frame {
		longer = s
	}
	blur := (longer.frame - own.frame) / 2
	first, last := longer.frameAt(own.time(f.first)-blur), longer.frameAt(own.time(f.first+f.frames()-1)+blur)
	clear(row)
	var weights []float64
	for i := first; i <= last; i++ {
		time := longer.time(i)
		from, to := max(own.frameAt(time-blur), f.first), min(own.frameAt(time+blur), f.first+f.frames()-1)
		weights = weights[:0]
		for j := from; j <= to; j++ {
			x := 2 * (own.time(j) - time) / longer.frame
			weights = append(weights, (1-x*x)*(1-x*x)*2*own.step/longer.frame)
		}
		if longer == own {
			weights[0] = 1
		}
		low, high := s.bins, 0
		for k := range f.count {
			amp, least, most := 0.0, math.Inf(1), 0.0
			for j, weight := range weights {
				l := f.lobes[(from+j-f.first)*f.count+k]
				if l.amp > 0 {
					amp, least, most = amp+weight*float64(l.amp), min(least, float64(l.freq)), max(most, float64(l.freq))
				}
			}
			if amp > 0 && s != longer {
				// Its own window smears a tone that moves. A shorter one shows it taller, and elsewhere too.
				for _, j := range [...]int{max(from-2, f.first), min(from+2, f.first+f.frames()-1)} {
					freq := float64(f.lobes[(j-f.first)*f.count+k].freq)
					least, most = min(least, freq), max(most, freq)
				}
				amp *= 1 + (most-least)*own.frame/4
			}
			if amp > 0 {
				a, b := s.spread(row, amp, least, most, min(own.frame, s.frame))
				low, high = min(low, a), max(high, b)
			}
		}
		for _, edge := range f.edges {
			if x := 2 * (edge.Time - time) / longer.frame; x*x < 1 && s == longer {
				low, high = 0, s.bins
				s.splatter(row, edge.Amp*(1-x*x)*(1-x*x), edge.Freq)
			}
		}
		s.raise(row, low, high, max(ceil(i*longer.size-longer.size/2, s.size), 0), min(ceil(i*longer.size+longer.size/2, s.size), s.frames))
	}
}

func ceil(a, b int) int { return int(math.Ceil(float64(a) / float64(b))) }

// spread adds to a row of amplitudes a tone that moves between two frequencies, under the lobe of a
// window of so many seconds. It returns the bins that it touched.
func (s *spectrogram) spread(row []float64, amp, least, most, frame float64) (from, to int) {
	const reach = 3.0 // bins of that window
	from, to = max(int(math.Ceil((least-reach/frame)*s.frame)), 0), min(int((most+reach/frame)*s.frame)+1, s.bins)
	amp /= math.Sqrt(1 + (most-least)*frame/reach)
	for bin := from; bin < to; bin++ {
		freq := float64(bin) / s.frame
		x := max(least-freq, freq-most, 0) * frame / reach
		shape := (1 - x*x) * (1 - x*x)
		row[bin] += amp * shape * shape
	}
	return from, to
}

// skirt is the share of a switched tone's amplitude that lies so many bins away.
var skirt = func() (shares [mostBins]float64) {
	for apart := range shares {
		shares[apart] = 1 / (math.Pi * float64(max(apart, lowestBin)))
	}
	return shares
}()

// splatter adds to a row of amplitudes the skirts of a tone that is switched in the middle of the frame.
func (s *spectrogram) splatter(row []float64, amp, freq float64) {
	for bin, centre := 0, s.binOf(freq); bin < len(row); bin++ {
		row[bin] += amp * skirt[max(bin-centre, centre-bin)]
	}
}

// raise adds some bins of a row of amplitudes to what is known in a run of frames, and clears them.
func (s *spectrogram) raise(row []float64, low, high, from, to int) {
	for bin := low; bin < high; bin++ {
		if row[bin] == 0 {
			continue
		}
		was, now := floor.Level(0), floor.LevelOf(row[bin]*row[bin]/s.unit)
		for cell := from*s.bins + bin; cell < to*s.bins; cell += s.bins {
			if s.known[cell] != was {
				was = s.known[cell]
				amp := row[bin] + math.Sqrt(s.squared(was))
				now = floor.LevelOf(amp * amp / s.unit)
			}
			s.known[cell] = now
		}
		row[bin] = 0
	}
}

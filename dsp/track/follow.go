package track

import (
	"math"

	"finetone/dsp"
	"finetone/dsp/internal/order"
)

// Frame is the peaks of the frame centred at a time in seconds.
type Frame struct {
	Time  float64
	Peaks []dsp.Peak
}

// sameShare is how far a tone may move between frames, as a share of its frequency,
// where that is more than maxStep: a quarter of a semitone.
const sameShare = 0.015

// Nearest is the index of the peak that continues a tone last seen at freq, or -1.
// bin is the width of a bin; both are in Hz.
func Nearest(peaks []dsp.Peak, freq, bin float64) int {
	nearest, distance := -1, max(maxStep*bin, sameShare*freq)
	for i, p := range peaks {
		if d := math.Abs(p.Freq - freq); d <= distance {
			nearest, distance = i, d
		}
	}
	return nearest
}

// Path is one tone through frames. Where the tone is absent, its values are NaN.
type Path struct {
	Time, Freq, FreqSD, DBFS []float64 // seconds, Hz, Hz, dBFS

	Count                   int     // of frames that have the tone
	Mean, Spread, Low, High float64 // Hz, over those
}

// doubtful is how many times the median uncertainty marks a frame in which the tone
// starts, stops or is disturbed. Such frames would hide a drift of millihertz.
const doubtful = 10

// plainGlide is the uncertainty, as a share of how far a tone glides in the frame, under
// which a frame is kept all the same. A sweep is less certain where it is faster.
const plainGlide = 0.01

// Follow traces the tone that is at freq at a time, forwards and backwards through
// frames in order of time. bin is the width of a bin in Hz.
func Follow(frames []Frame, time, freq, bin float64) Path {
	return FollowClosely(frames, nil, time, freq, bin)
}

// FollowClosely is Follow, but where the tone keeps moving too much for the frames, it is
// read from brief: the short frames that a [Magnifier] made of them, in order of time.
func FollowClosely(frames, brief []Frame, time, freq, bin float64) Path {
	all := walk(frames, time, freq, bin)
	lookCloser(all, brief, 1/bin)
	var doubts []float64
	for _, s := range all {
		if s.brief != nil {
			doubts = append(doubts, s.brief[0].reading().FreqSD)
		} else if s.sure {
			doubts = append(doubts, s.reading().FreqSD)
		}
	}
	limit := doubtful * order.Median(doubts)
	var path Path
	for _, s := range all {
		for _, b := range s.brief {
			path.add(b.time, b.reading())
		}
		p := s.reading()
		moved := math.Abs(p.Glide) / bin // Hz, within the frame
		switch {
		case s.brief != nil:
		case s.sure && (p.FreqSD <= limit || moved > bin && p.FreqSD < plainGlide*moved):
			path.add(s.time, p)
		default:
			path.add(s.time, dsp.Peak{Freq: math.NaN(), FreqSD: math.NaN(), Amp: math.NaN()})
		}
	}
	path.sumUp()
	return path
}

// reading is the peak, by its best curve if it glides: an estimator that takes it for
// steady would read its level low.
func (s sighting) reading() dsp.Peak {
	if s.peak.Glide != 0 {
		return s.peak.Best()
	}
	return s.peak
}

func (p *Path) add(time float64, peak dsp.Peak) {
	p.Time, p.DBFS = append(p.Time, time), append(p.DBFS, peak.DBFS())
	p.Freq, p.FreqSD = append(p.Freq, peak.Freq), append(p.FreqSD, peak.FreqSD)
}

// sumUp weights each point by the time that it stands for, since short frames lie closer
// together than long ones.
func (p *Path) sumUp() {
	p.Low, p.High = math.Inf(1), math.Inf(-1)
	total, squares := 0.0, 0.0
	for i, f := range p.Freq {
		if math.IsNaN(f) {
			continue
		}
		before, after := max(i-1, 0), min(i+1, len(p.Time)-1)
		weight := 1.0
		if p.Time[after] > p.Time[before] {
			weight = (p.Time[after] - p.Time[before]) / float64(after-before)
		}
		p.Count++
		total += weight
		step := f - p.Mean
		p.Mean += step * (weight / total)
		squares += weight * step * (f - p.Mean)
		p.Low, p.High = min(p.Low, f), max(p.High, f)
	}
	if total > 0 {
		p.Spread = math.Sqrt(squares / total)
	}
}

// Strongest finds the tone with most energy in frames, and a time at which it sounds.
// The frequency is 0 if there is no tone.
func Strongest(frames []Frame, bin float64) (time, freq float64) {
	energy := map[int]float64{}
	for _, f := range frames {
		for _, p := range f.Peaks {
			energy[int(p.Freq/bin)] += p.Amp * p.Amp
		}
	}
	most := 0.0
	for _, f := range frames {
		for _, p := range f.Peaks {
			line := int(p.Freq / bin)
			if score := (energy[line-1] + energy[line] + energy[line+1]) * p.Amp; score > most {
				most, time, freq = score, f.Time, p.Freq
			}
		}
	}
	return time, freq
}

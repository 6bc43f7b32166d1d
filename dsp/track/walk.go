package track

import (
	"math"
	"slices"
	"sort"

	"finetone/dsp"
)

// glideSlack is the share of a glide's step by which a tone may miss where it leads.
const glideSlack = 0.1

// Next is the index of the peak that continues a tone whose peak was last so many seconds
// before, or -1. It looks where the tone was, and where its glide has taken it. bin is the
// width of a bin in Hz.
//
// Failing that, it takes a peak that the frame fits poorly, within a vibrato of the tone.
// sure is then false: that may as well be another tone's onset.
func Next(peaks []dsp.Peak, last dsp.Peak, seconds, bin float64) (index int, sure bool) {
	index = Nearest(peaks, last.Freq, bin)
	if last.Glide != 0 {
		distance := math.Inf(1)
		if index >= 0 {
			distance = math.Abs(peaks[index].Freq - last.Freq)
		}
		for i, p := range peaks {
			moved := (last.Glide + p.Glide) / 2 * seconds
			d := math.Abs(p.Freq - last.Freq - moved)
			alike := p.Glide*last.Glide > 0 && math.Abs(moved) < max(p.Freq, last.Freq)/2
			if alike && d < distance && d <= max(maxStep*bin, sameShare*p.Freq, glideSlack*math.Abs(moved)) {
				index, distance = i, d
			}
		}
	}
	if index >= 0 {
		return index, true
	}
	return nearestSwung(peaks, last.Freq), false
}

// sighting is a tone in the frame centred at a time.
type sighting struct {
	time        float64
	peak        dsp.Peak
	found, sure bool // see Next
	rivalled    bool // it is missing, and a well-fitted tone is within a vibrato of where it was

	brief []sighting // in short frames, if they fit the tone better
}

// walker goes with a tone from frame to frame. While the tone is silent, faint peaks
// may lead it astray, so it also keeps looking where the tone was last plain.
type walker struct {
	last, plain sighting
	bin         float64 // Hz
	loudest     float64
}

func (w *walker) next(f Frame) sighting {
	const plainShare = 0.1 // of the loudest amplitude so far
	s := sighting{time: f.Time}
	for _, from := range [...]*sighting{&w.last, &w.plain} {
		i, sure := Next(f.Peaks, from.peak, f.Time-from.time, w.bin)
		if i >= 0 && (!s.found || sure && !s.sure || sure == s.sure && f.Peaks[i].Amp > s.peak.Amp) {
			s.peak, s.found, s.sure = f.Peaks[i], true, sure
		}
	}
	if !s.found {
		_, s.rivalled = peakNear(f.Peaks, w.last.peak.Freq)
	}
	if s.sure {
		w.last, w.loudest = s, max(w.loudest, s.peak.Amp)
		if s.peak.Amp >= plainShare*w.loudest {
			w.plain = s
		}
	}
	return s
}

// walk finds the tone that is at freq at a time in each of frames.
func walk(frames []Frame, time, freq, bin float64) []sighting {
	seed := firstFrom(frames, time)
	origin := sighting{time: time, peak: dsp.Peak{Freq: freq}}
	if near := min(seed, len(frames)-1); near >= 0 { // its glide is that of a peak that passes there
		for _, p := range slices.Backward(frames[near].Peaks) {
			if math.Abs(p.Freq+p.Glide*(time-frames[near].Time)-freq) <= max(maxStep*bin, sameShare*freq) {
				origin.peak.Glide = p.Glide
			}
		}
	}
	all := make([]sighting, len(frames))
	for step, i := range map[int]int{+1: seed, -1: seed - 1} {
		for w := (walker{last: origin, plain: origin, bin: bin}); i >= 0 && i < len(frames); i += step {
			all[i] = w.next(frames[i])
		}
	}
	return all
}

// firstFrom is the index of the first frame at or after a time.
func firstFrom(frames []Frame, time float64) int {
	return sort.Search(len(frames), func(i int) bool { return frames[i].Time >= time })
}

const (
	// lastingMisfit is how many frame lengths a tone must fit poorly on end to be read from
	// short frames. An onset or a click spoils one length, and short frames there would
	// only hide a slow drift.
	lastingMisfit = 1.5

	// misfitLull is how many frame lengths the same vibrato may then seem to fit, or be missing.
	misfitLull = 3.0

	// nullShare is the share of a long frame's amplitude under which a short one lies where
	// the tone and an echo cancel. The frequency leaps there, and is no property of the tone.
	nullShare = 0.5
)

// lookCloser gives the sightings their tone in the short frames, where it keeps fitting
// poorly. frame is a long frame's length in seconds.
func lookCloser(all []sighting, brief []Frame, frame float64) {
	var poor []int
	closer := make([][]sighting, len(all))
	guide := sighting{time: math.Inf(-1)} // the latest that fits poorly
	for i, s := range all {
		if s.found && !fitsWithin(s.peak, poorFit) {
			guide = s
		}
		if s.time-guide.time > misfitLull*frame || !s.found && s.rivalled {
			continue
		}
		closer[i] = briefly(guide, briefAt(all, i, brief, frame))
		if closer[i] != nil && (!s.found || guide.time == s.time) { // a vibrato may smear it out of sight
			poor = append(poor, i)
		}
	}
	for len(poor) > 0 {
		n, unbroken, lasting := 1, poor[0], false
		for ; n < len(poor); n++ {
			adjacent := poor[n] == poor[n-1]+1
			if !adjacent && all[poor[n]].time-all[poor[n-1]].time > misfitLull*frame {
				break
			}
			if !adjacent {
				unbroken = poor[n]
			}
			lasting = lasting || all[poor[n]].time-all[unbroken].time >= lastingMisfit*frame
		}
		for i := poor[0]; lasting && i <= poor[n-1]; i++ {
			all[i].brief = closer[i]
		}
		poor = poor[n:]
	}
}

// briefAt is the short frames within the frame of sighting i, and nearer to it than to its neighbours.
func briefAt(all []sighting, i int, brief []Frame, frame float64) []Frame {
	from, to := all[i].time-frame/2, all[i].time+frame/2
	if i > 0 {
		from = max(from, (all[i-1].time+all[i].time)/2)
	}
	if i+1 < len(all) {
		to = min(to, (all[i].time+all[i+1].time)/2)
	}
	return brief[firstFrom(brief, from):firstFrom(brief, to)]
}

// briefly is a long frame's tone in those short frames that fit it better.
func briefly(long sighting, brief []Frame) (all []sighting) {
	for _, f := range brief {
		p, found := peakNear(f.Peaks, long.peak.Freq)
		if found && p.Amp > nullShare*long.peak.Amp && (p.Misfit < long.peak.Misfit || fitsWithin(p, poorFit)) {
			all = append(all, sighting{time: f.Time, peak: p, found: true, sure: true})
		}
	}
	return all
}

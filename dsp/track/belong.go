package track

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/moments"
	"finetone/dsp/internal/search"
)

// This file joins the events that belong together: the pieces of one tone, the modes of one stroke, a
// note and its echo. One score decides. It is the log odds, in nats, that an event is part of a louder
// one, and is the sum of what their pitches, their times and their levels say.

// What each cue says at most, in nats.
const (
	samePitch  = 6.0  // two sounds seldom meet at one frequency
	otherPitch = -1.0 // many sounds have modes in no series
	ownSeries  = -3.0 // more, if it is a whole series off the other's teeth
	unlikeKind = -5.0 // one never changes, and the other does

	sameOnset = 2.5
	noOnset   = -0.5 // it came out of the other
	ownOnset  = -2.0
	abutting  = -4.0 // it begins where the other ends, at the same level
)

// listener is how the events of one recording are heard.
type listener struct {
	pace    float64 // see search.Block
	shifted bool
}

// looseness is the share by which two pitches that are the same differ, as a standard deviation.
func (l listener) looseness(a, b *search.Event) float64 {
	const ofNotes, ofMachines = search.NoteStep / 5, 2e-5
	blur := (a.Blur/a.Freq + b.Blur/b.Freq) / 2
	if l.shifted || a.Kind.IsStill() || b.Kind.IsStill() {
		return ofMachines + blur
	}
	return ofNotes + blur
}

// kinship is how an event stands to a louder one.
type kinship struct {
	pitch, time, level float64
	multiple           float64 // of the other's pitch that it is, or 0
}

func (k kinship) odds() float64 { return k.pitch + k.time + k.level }

func (l listener) kinship(e, host *search.Event) (k kinship) {
	var touches bool
	if k.time, touches = l.timeCue(e, host); math.IsInf(k.time, -1) {
		return k
	}
	k.pitch = otherPitch
	if e.IsSeries() {
		k.pitch += ownSeries
	}
	if touches {
		if cue, multiple := l.pitchCue(e, host); cue > k.pitch {
			if k.pitch = cue; cue > 0 {
				k.multiple = multiple
			}
		}
	}
	if isStill(e) != isStill(host) && k.multiple != 1 {
		k.pitch += unlikeKind
	}
	// What a sound makes beside its tones is faint, and does not outlast it.
	if !e.Open[0] || !e.Open[1] {
		k.level = max(0, math.Log(energyWithin(host, e.Start-l.echo(), e.End)/e.Energy())/2-0.5)
	}
	return k
}

// echo is for how many seconds a room gives a sound back.
func (l listener) echo() float64 { return 0.6 * l.pace }

// timeCue also says whether the two touch, so that their pitches can be compared.
func (l listener) timeCue(e, host *search.Event) (cue float64, touches bool) {
	slack := max(min(search.Together*l.pace, max(e.End-e.Start, host.End-host.Start)/2), min(e.Frame, host.Frame)/2)
	from, to := extent(host)
	if meetAtSeam := e.Open[0] && host.Open[1] || e.Open[1] && host.Open[0]; !meetAtSeam &&
		(e.Path.Last()+e.Frame+host.Frame < from-slack || e.Path.First() > to+l.echo()+e.Frame+host.Frame) {
		return math.Inf(-1), false
	}
	cue, touches = math.Inf(-1), shareWithin(e.Path, from-slack, to+slack/2) > 0.5
	if shareWithin(e.Path, host.Start-slack-e.Frame/2, max(to, host.End+l.echo())) > 0.9 || touches {
		if cue = noOnset; e.Rises && !e.Open[0] {
			cue = ownOnset
		}
	}
	if late := (e.Start - host.Start) / slack; late*late < 2 && isStruck(host) && !e.Kind.IsStill() {
		cue, touches = max(cue, sameOnset-late*late), true
	}
	if !touches && (runsInto(e, host) || runsInto(host, e)) {
		return max(cue, abutting), true
	}
	return cue, touches
}

// extent is the time from the first of an event's tones to the last.
func extent(e *search.Event) (from, to float64) {
	from, to = min(e.Path.First(), e.Start), max(e.Path.Last(), e.End)
	for _, t := range e.Tones {
		to = max(to, t.End)
	}
	return from, to
}

// isStruck reports whether an event has an onset. The start of the samples is one only for what then dies away.
func isStruck(e *search.Event) bool {
	const early = 0.35 // of its time, within which half its energy has then come
	return !e.Open[0] || e.Brief || shareWithin(e.Path, e.Path.First(), e.Start+early*(e.Path.Last()-e.Start)) > 0.5 && !e.Kind.IsStill()
}

// runsInto reports whether one event is still sounding, uncut, when a second takes over.
func runsInto(first, second *search.Event) bool {
	const alike = 3 // in amplitude
	if second.Path.First() < first.Path.First() || second.Path.Last() < first.Path.Last() {
		return false
	}
	if first.Open[1] && second.Open[0] {
		return true
	}
	// A path's last frame or so only sees the event from afar. A glide that outruns its window seems to fade.
	end, start := max(first.End, first.Path.Last()-first.Frame), min(second.Start, second.Path.First()+second.Frame)
	level := min(first.Path.At(end-first.Frame/2).Amp, second.Path.At(start+second.Frame/2).Amp)
	return start-end < max(first.Frame, second.Frame)/2 && !first.Parted[1] && !second.Parted[0] &&
		(alike*level > min(first.Path.Loudest(), second.Path.Loudest()) || glides(first) && glides(second))
}

func shareWithin(path search.Path, from, to float64) float64 {
	var within moments.Mean
	for i, step := range path {
		// Each step stands for the time up to halfway to its neighbours.
		a, b := (path[max(i-1, 0)].Time+step.Time)/2, (path[min(i+1, len(path)-1)].Time+step.Time)/2
		if a == b {
			return max(0, math.Copysign(1, min(a-from, to-a)))
		}
		within.Add(max(0, min(b, to)-max(a, from))/(b-a), step.Amp*step.Amp*(b-a))
	}
	return within.Mean
}

func energyWithin(e *search.Event, from, to float64) float64 {
	return e.Energy() * shareWithin(e.Path, from, to)
}

// pitchCue compares two events where they are together, or else where they meet.
func (l listener) pitchCue(e, host *search.Event) (cue, multiple float64) {
	const looks = 9
	loose := l.looseness(e, host)
	from, to := max(e.Path.First(), host.Path.First()), min(e.Path.Last(), host.Path.Last())
	overlaps := to-from >= min(e.Path.Last()-e.Path.First(), host.Path.Last()-host.Path.First())/2 || e.Open[0] && host.Open[1] || e.Open[1] && host.Open[0]
	var ratios moments.Mean
	for i := range looks {
		time := from + (to-from)*(float64(i)+0.5)/looks
		own, other := e.Path.At(time), host.Path.At(time)
		ratios.Add(math.Log(own.Freq/other.Freq), own.Amp*other.Amp)
	}
	ratio, unsure := math.Exp(ratios.Mean), ratios.Deviation()/2
	if glides(host) || glides(e) {
		// Where one ends, its path is held, and falls behind by what it would have moved in a frame or so.
		for _, piece := range [...]*search.Event{e, host} {
			loose += math.Abs(math.Log(piece.Path.At((from+to)/2+2*piece.Frame).Freq/piece.Path.At((from+to)/2-2*piece.Frame).Freq)) / 2
		}
	} else if mean := e.Freq / host.Freq; !overlaps || math.Abs(math.Remainder(mean, 1)) < math.Abs(math.Remainder(ratio, 1))+unsure {
		ratio, unsure = mean, 0
	}
	near := func(best, miss, loose float64) float64 { return best - miss*miss/(loose*loose)/2 }
	cue, multiple = near(samePitch, math.Abs(ratio-1)+unsure, loose), 1
	mayBeLower := (e.IsSeries() && e.Gain > search.Certain || e.Kind == search.Steady) && e.Energy() > byProduct*byProduct*host.Energy()
	if lower := min(ratio, 1/ratio); !l.shifted && lower < 2.0/3 && (ratio > 1 || mayBeLower) {
		// The narrower a tooth is, the less likely a tone is to lie on it by chance.
		number := math.Round(1 / lower)
		tooth := min(loose*number, search.NoteStep)
		cue, multiple = near(min(otherPitch-math.Log(math.Sqrt(2*math.Pi)*tooth), samePitch), math.Abs(1/lower-number)+unsure*number, tooth), number
		if ratio < 1 {
			multiple = 1 / number
		}
		if e.IsSeries() == host.IsSeries() { // two notes are often a twelfth or two octaves apart, and so are two modes
			cue -= math.Log(number) * 2
		}
	}
	if own := strongestTone(e); !e.IsSeries() && cue < samePitch/2 {
		if i := sameTone(host.Tones, own); i >= 0 {
			return samePitch, 0
		}
	}
	return cue, multiple
}

// glides reports whether an event's pitch moves by more than a vibrato does.
func glides(e *search.Event) bool { return e.Restless > 4*search.NoteStep }

// isStill reports whether an event lasts throughout, and holds its pitch as a machine does.
func isStill(e *search.Event) bool {
	return e.Kind.IsStill() || e.Open[0] && e.Open[1] && e.Restless < search.NoteStep/10 && !isStruck(e)
}

func strongestTone(e *search.Event) search.Tone {
	return slices.MaxFunc(e.Tones, func(a, b search.Tone) int { return cmp.Compare(a.Energy, b.Energy) })
}

// sameTone is the index of the tone that is not to be told from another where the two meet, or -1.
func sameTone(tones []search.Tone, t search.Tone) int {
	return slices.IndexFunc(tones, func(other search.Tone) bool {
		from, to := max(t.Start, other.Start), min(t.End, other.End)
		at, frame := (from+to)/2, max(t.Frame, other.Frame)
		resolution := 0.5/max(frame, min(to-from, 2*frame)) + 2*min(t.Sway, other.Sway) + t.Exact.FreqSD + other.Exact.FreqSD
		if to-from < min(t.Duration(), other.Duration())/2 { // neither has been told from the other
			resolution = max(resolution, min(0.25/min(t.Frame, other.Frame), search.NoteStep/5*t.Freq))
		}
		return from-to < frame && (math.Abs(t.FreqAt(at)-other.FreqAt(at)) < resolution || math.Abs(t.Freq-other.Freq) < resolution)
	})
}

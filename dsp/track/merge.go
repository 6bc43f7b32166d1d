package track

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/phase"
	"finetone/dsp/internal/search"
	"finetone/dsp/internal/series"
)

// This file makes one event of those that belong together.

// join gives each event to the louder one that it is likeliest to be part of. The events that come back
// are new, and those that it is given stay as they were. lost says that samples are missing between some of them.
func (l listener) join(events []search.Event, lost bool) (joined, slight []search.Event) {
	// A brief pitch may be only the attack of a softer tone that lasts.
	weight := func(e search.Event) float64 {
		if e.Brief {
			return e.Energy() / 10
		}
		return e.Energy()
	}
	events = slices.SortedStableFunc(slices.Values(events), func(a, b search.Event) int { return cmp.Compare(weight(b), weight(a)) })
	for _, e := range events {
		for {
			best, host := kinship{}, -1
			for i := range joined {
				lesser, greater := &e, &joined[i]
				if weight(e) > weight(joined[i]) {
					lesser, greater = greater, lesser
				}
				if k := l.kinship(lesser, greater); k.odds() > best.odds() {
					best, host = k, i
				}
			}
			if host < 0 {
				joined = append(joined, e)
				break
			}
			lesser, greater := e, joined[host]
			if weight(e) > weight(greater) {
				lesser, greater = greater, lesser
			}
			if best.pitch+best.time <= 0 { // it is only faint beside the other
				if joined[host] = greater; isCertain(&lesser) && lesser.Rises && !glides(&greater) {
					slight = append(slight, lesser)
				}
				break
			}
			if best.multiple == 0 && isScrap(&lesser, &greater) {
				joined[host] = greater
				break
			}
			e = merged(greater, lesser, best.multiple, lost)
			if best.multiple != 1 { // what has grown longer may now reach another
				joined[host] = e
				break
			}
			joined = slices.Delete(joined, host, host+1)
		}
	}
	if !l.shifted {
		joined = l.withLowerPitches(joined)
	}
	return joined, slight
}

// withLowerPitches lays a comb again through each series, over the lone tones that sound with it. It may have been
// every second or third partial of a note whose others are less true, as those of an organ's ranks are.
func (l listener) withLowerPitches(events []search.Event) []search.Event {
	const highest, decisive, loose = 3, 6, search.NoteStep / 5
	for i := 0; i < len(events); i++ {
		host := events[i]
		if host.Tones == nil || !host.IsSeries() || host.Kind != search.Ridge || glides(&host) {
			continue
		}
		type member struct {
			series.Peak
			event int // or -1 for the host's own
		}
		memberAt := func(freq float64, event int) member {
			return member{series.Peak{Freq: freq, Doubt: loose * freq, Worth: samePitch}, event}
		}
		members := []member{memberAt(host.Freq, -1)}
		for _, t := range host.Tones {
			if t.Number > 1 && t.Number <= decisive {
				members = append(members, memberAt(t.Freq, -1))
			}
		}
		for j := range events {
			if e := &events[j]; e.Tones != nil && !e.IsSeries() && e.Freq < (decisive+1)*host.Freq && e.Energy() > byProduct/10*host.Energy() && min(e.End, host.End)-max(e.Start, host.Start) > (1-search.Body)*(max(e.End, host.End)-min(e.Start, host.Start)) {
				members = append(members, memberAt(e.Freq, j))
			}
		}
		slices.SortFunc(members, func(a, b member) int { return cmp.Compare(a.Freq, b.Freq) })
		peaks := make([]series.Peak, len(members))
		for j, m := range members {
			peaks[j] = m.Peak
		}
		comb := series.Through(peaks, slices.Index(members, memberAt(host.Freq, -1)), series.Limits{Highest: highest})
		teeth := slices.DeleteFunc(comb.Teeth, func(t series.Tooth) bool { return members[t.Peak].event < 0 })
		if comb.Anchor == 1 || len(teeth) < highest {
			continue
		}
		host = host.Lowered(comb.Anchor)
		for _, t := range teeth {
			host, events[members[t.Peak].event].Tones = merged(host, events[members[t.Peak].event], float64(t.Number), false), nil
		}
		events[i] = host
	}
	return slices.DeleteFunc(events, func(e search.Event) bool { return e.Tones == nil })
}

// isCertain reports whether an event is a tone beyond doubt, and no scrap of noise.
func isCertain(e *search.Event) bool { return e.Kind.IsStill() || e.Gain > search.Certain && !e.Brief }

// isScrap reports whether a part of an event is too doubtful and too brief beside it to be one of its tones.
func isScrap(part, host *search.Event) bool {
	return part.Brief && part.Gain < search.Certain && 2*(part.End-part.Start) < host.End-host.Start
}

// merged is a host with a part whose pitch is some multiple of its own, or none.
func merged(host, part search.Event, multiple float64, lost bool) search.Event {
	if multiple > 0 && multiple < 1 {
		host, part, multiple = part, host, 1/multiple
	}
	isSeries := host.IsSeries()
	host.Tones = slices.Clone(host.Tones)
	if multiple == 1 && len(part.Tones) > 1 && part.Tones[1].Number > 0 || multiple > 1 && isExact(&host, &part, multiple) {
		host.Tones[0].Number, isSeries = max(host.Tones[0].Number, 1), true
	}
	for _, t := range part.Tones {
		if t.Number > 0 || t == part.Tones[0] {
			t.Number = max(t.Number, 1) * int(math.Round(multiple))
		}
		if !isSeries && multiple != 1 {
			t.Number = 0
		}
		same := slices.IndexFunc(host.Tones, func(own search.Tone) bool { return t.Number > 0 && own.Number == t.Number })
		if same < 0 && multiple == 1 && t.Number == 1 && host.Tones[0].Number == 0 && !sideBySide(host.Tones[0], t) {
			same = 0
		} else if same < 0 {
			same = sameTone(host.Tones, t)
		}
		switch {
		case same >= 0:
			host.Tones[same] = joinedTone(host.Tones[same], t, lost)
		case isSeries:
			host.Tones = append(host.Tones, t)
		default:
			t.Number = 0
			host.Tones = append(host.Tones, t)
		}
	}
	// The numbered ones come first.
	slices.SortStableFunc(host.Tones, func(a, b search.Tone) int { return cmp.Compare(uint(a.Number-1), uint(b.Number-1)) })
	if multiple == 1 {
		lengthen(&host, &part)
	}
	return host
}

// isExact reports whether a lone tone is so near a low multiple of another that they make a series.
func isExact(host, part *search.Event, multiple float64) bool {
	const highest, within = 3, 1e-3
	return (multiple <= highest || host.Kind == search.Steady) && math.Abs(part.Freq/multiple/host.Freq-1) < within
}

// sideBySide reports whether two tones of nearly one pitch sound together and can be told apart.
func sideBySide(a, b search.Tone) bool {
	together := min(a.End, b.End) - max(a.Start, b.Start)
	return together > max(a.Duration(), b.Duration())/2 && sameTone([]search.Tone{a}, b) < 0
}

// joinedTone counts each moment's energy once.
func joinedTone(main, other search.Tone, lost bool) search.Tone {
	if other.Energy > main.Energy {
		main, other = search.Tone{History: other.History, Number: main.Number, Freq: other.Freq, Energy: other.Energy}, main
	}
	twice := max(0, min(main.End, other.End)-max(main.Start, other.Start))
	main.Energy += other.Energy * (1 - twice/other.Duration())
	if lost { // it went on where the samples are missing
		main.Energy *= (max(main.End, other.End) - min(main.Start, other.Start)) / (main.Duration() + other.Duration() - twice)
	}
	if slack := main.Frame / 2; other.Start < main.Start-slack || other.End > main.End+slack { // or it is only what the main one left
		main.History = phase.Join(main.History, other.History, lost)
	}
	return main
}

// lengthen carries a host's path on through another piece of itself.
func lengthen(host, piece *search.Event) {
	first, last := host.Path.First(), host.Path.Last()
	before := slices.DeleteFunc(slices.Clone(piece.Path), func(s search.Step) bool { return s.Time >= first })
	after := slices.DeleteFunc(slices.Clone(piece.Path), func(s search.Step) bool { return s.Time <= last })
	if len(before) > 0 {
		host.Open[0], host.Parted[0], host.Rises = piece.Open[0], piece.Parted[0] || host.Parted[0], piece.Rises
	}
	if len(after) > 0 {
		host.Open[1], host.Parted[1] = piece.Open[1], piece.Parted[1] || host.Parted[1]
	}
	if piece.Path.Loudest() > host.Path.Loudest()/10 {
		host.Start, host.End = min(host.Start, piece.Start), max(host.End, piece.End)
	}
	if piece.Kind == search.Ridge && len(before)+len(after) > len(piece.Path)/2 && host.Kind != search.Resonance {
		host.Kind = search.Ridge
	}
	host.SetPath(slices.Concat(before, host.Path, after))
	host.Gain, host.Brief = host.Gain+piece.Gain, host.Brief && piece.Brief
}

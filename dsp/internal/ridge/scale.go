package ridge

import (
	"cmp"
	"math"
	"slices"

	"finetone/dsp/internal/vector"
)

// Stream is the latest samples of a recording.
type Stream struct {
	Samples []float64
	First   int64   // the position of Samples[0], counted from the recording's start
	Broken  []Break // in order
}

// Break is a stretch of positions that is no record of the sound. It may be empty.
type Break struct{ From, To int64 }

func (s *Stream) end() int64 { return s.First + int64(len(s.Samples)) }

func (s *Stream) isBroken(from, to int64) bool {
	return slices.ContainsFunc(s.Broken, func(b Break) bool { return b.From < to && b.To > from })
}

// Scale finds the ridges of frames of one size.
type Scale struct {
	Shortest bool // no shorter frames follow what is too fast for these

	size, top int
	averages  bool
	rate      float64
	origin    float64 // the time of position 0, in seconds
	frame     *frame
	mean      *average // nil at a size too short to need one
	exact     exactFitter

	stream *Stream
	next   int64 // the number of the next frame
	spoilt int64 // how many frames in a row, up to that one, were broken

	open, spare []*trace
	taken       []int64 // by line: 1 + the last frame in which a trace had it
	summits     []int
	closed      []*Ridge
}

const (
	// A peak starts a trace at overFloorAtBirth times the noise, and continues one at overFloor.
	overFloorAtBirth, overFloor = 16.0, 4.0

	// widestAtBirth keeps clicks and tones that run together from starting traces.
	widestAtBirth = 0.22

	// maxOpen is the most traces at once, which bounds time and memory. The strongest are kept.
	maxOpen = 64
)

// NewScale prepares frames of a size, a power of two from 32, for a recording whose first sample
// is at the time origin. It looks at the lines under top. With average set it also finds
// tones that only a long average shows.
func NewScale(size, top int, rate, origin float64, average bool) *Scale {
	return &Scale{size: size, top: top, averages: average, rate: rate, origin: origin}
}

// prepare waits for the first frame, since a short recording has no use for the long ones' memory.
func (s *Scale) prepare() {
	s.frame = newFrame(s.size, s.top)
	s.taken = make([]int64, len(s.frame.Power))
	if s.averages {
		s.mean = newAverage(len(s.frame.Power))
	}
}

func (s *Scale) hop() int64 { return int64(s.size / overlap) }

// duration is a frame's, in seconds.
func (s *Scale) duration() float64 { return float64(s.size) / s.rate }

// centre is the time of a frame, whose number may be fractional.
func (s *Scale) centre(frame float64) float64 { return s.origin + (frame/overlap+0.5)*s.duration() }

// Feed measures the frames that the stream has completed. The stream must still hold the
// start of the first of them.
func (s *Scale) Feed(stream *Stream) {
	s.stream = stream
	for ; s.next*s.hop()+int64(s.size) <= stream.end(); s.next++ {
		start := s.next * s.hop()
		if stream.isBroken(start, start+int64(s.size)) {
			s.spoilt++
			continue
		}
		if s.frame == nil {
			s.prepare()
		}
		s.frame.load(stream.Samples[start-stream.First:][:s.size])
		s.continueTraces()
		s.startTraces()
		if s.mean != nil && s.next%2 == 0 {
			s.mean.add(s.frame, s.next)
		}
		s.spoilt = 0
	}
}

// Finish ends the ridges that are still open, after the last Feed.
func (s *Scale) Finish() {
	for _, t := range s.open {
		s.close(t)
	}
	s.open = nil
}

// Take returns the ridges that have ended since it was last called.
func (s *Scale) Take() []*Ridge {
	closed := s.closed
	s.closed = nil
	return closed
}

// continueTraces gives each trace its peak in this frame, the strongest first.
func (s *Scale) continueTraces() {
	if s.next%overlap == 0 {
		slices.SortStableFunc(s.open, func(a, b *trace) int { return cmp.Compare(b.last().power, a.last().power) })
	}
	kept := s.open[:0]
	for _, t := range s.open {
		t.unseen += s.spoilt
		if p, line, ok := s.peakFor(t); ok {
			s.taken[line] = s.next + 1
			t.add(p)
			t = s.cutIfChanged(t)
		} else if s.next-t.last().frame-t.unseen >= t.patience() {
			s.close(t)
			continue
		}
		kept = append(kept, t)
	}
	s.open = kept
}

// peakFor finds the summit where a trace is expected.
func (s *Scale) peakFor(t *trace) (p peak, line int, ok bool) {
	f, expected := s.frame, t.expectedAt(s.next)
	line = int(expected + 0.5)
	if !f.holdsPeak(line) {
		return p, 0, false
	}
	if f.Power[line+1] > f.Power[line] && f.Power[line+1] >= f.Power[line-1] {
		line++
	} else if f.Power[line-1] > f.Power[line] {
		line--
	}
	if !f.holdsPeak(line) || s.taken[line] > s.next || !f.IsSummit(line) || f.Power[line] < overFloor*f.floor(line) {
		return p, 0, false
	}
	p = f.peakAt(line)
	p.frame = s.next
	return p, line, math.Abs(p.bins-expected) < 1 && !t.hasFallenTo(p.power)
}

func (s *Scale) startTraces() {
	f := s.frame
	least := 0.0
	if len(s.open) >= maxOpen { // only a clearly stronger peak takes another's place
		least = s.open[s.weakest()].last().raw
	}
	s.summits = s.summits[:0]
	for b, floor := range f.floors {
		from, to := max(b*blockLines, lowestLine), (b+1)*blockLines
		if b == len(f.floors)-1 {
			to = len(f.Power) - 2
		}
		limit := max(overFloorAtBirth*floor, least)
		for line := from + vector.Above(f.Power[from:to], limit); line < to; line++ {
			if p := f.Power[line]; p > limit && s.taken[line] <= s.next && f.IsSummit(line) && p > limit*rumble(line) {
				s.summits = append(s.summits, line)
			}
		}
	}
	slices.SortFunc(s.summits, func(a, b int) int { return cmp.Or(cmp.Compare(f.Power[b], f.Power[a]), a-b) })
	for _, line := range s.summits {
		p := f.peakAt(line)
		if math.Abs(p.width) < widestAtBirth && math.Abs(p.bins-float64(line)) < 1 && !s.start(p) {
			break
		}
	}
}

// start begins a trace, and reports whether there was room for it.
func (s *Scale) start(p peak) bool {
	if len(s.open) >= maxOpen {
		weakest := s.weakest()
		if p.raw < 4*s.open[weakest].last().raw {
			return false
		}
		s.close(s.open[weakest])
		s.open = slices.Delete(s.open, weakest, weakest+1)
	}
	p.frame = s.next
	t := s.newTrace()
	t.add(p)
	s.open = append(s.open, t)
	return true
}

func (s *Scale) weakest() (index int) {
	for i, t := range s.open {
		if t.last().raw < s.open[index].last().raw {
			index = i
		}
	}
	return index
}

func (s *Scale) newTrace() *trace {
	t := &trace{}
	if n := len(s.spare); n > 0 {
		t, s.spare = s.spare[n-1], s.spare[:n-1]
	}
	*t = trace{scale: s, recent: t.recent[:0], series: Series{Points: t.series.Points[:0]}}
	return t
}

// close ends a trace, and keeps its ridge if it is a tone.
func (s *Scale) close(t *trace) {
	if r := t.finish(); r != nil {
		s.fitExactly(r)
		s.closed = append(s.closed, r)
	}
	s.spare = append(s.spare, t)
}

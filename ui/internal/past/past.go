// Package past keeps the latest samples of a source that cannot go back.
package past

import (
	"io"
	"iter"
	"sort"

	"finetone/audio"
	"finetone/ui/internal/survey"
)

const (
	// Seconds is how far back the past reaches.
	Seconds = 60

	// MaxSamples bounds its memory to 24 MB, which is the whole time at rates up to 100 kHz.
	MaxSamples = 6_000_000

	// Above radioRate, in Hz, frames are large and leave it only radioSamples.
	radioRate, radioSamples = 1e6, 2_500_000
)

// Past is the latest stretch of one channel. Its zero value is empty. A copy keeps the samples
// that it had, and can be used in another goroutine.
type Past struct{ pieces []piece }

// piece is the samples that came at once. It is never changed.
type piece struct {
	first   int64
	samples []float32 // which is exact for up to 24 bits
	offset  float64   // is added to them; 0 unless it dwarfs their swing
	broken  bool
	extent  survey.Range
}

func (p piece) end() int64 { return p.first + int64(len(p.samples)) }

// Start is the position of the first sample kept.
func (p *Past) Start() int64 {
	if len(p.pieces) == 0 {
		return 0
	}
	return p.pieces[0].first
}

// End is the position after the last.
func (p *Past) End() int64 {
	if len(p.pieces) == 0 {
		return 0
	}
	return p.pieces[len(p.pieces)-1].end()
}

// CatchUp takes a tape's samples up to a position. If they do not follow on those that it has, it starts afresh.
func (p *Past) CatchUp(tape *audio.Tape, from, to int64, rate float64) {
	from = max(from, tape.Start())
	if len(p.pieces) > 0 && p.End() >= from && p.End() <= to {
		from = p.End()
	} else {
		p.pieces = nil
	}
	const longest = 4096 // so that a fault spoils little
	for ; from < to; from += longest {
		before := min(1, from-tape.Start()) // a gap may lie just before the first sample
		frame := tape.Frame(from-before, int(min(longest, to-from)+before), 0)
		next := piece{first: from, samples: make([]float32, len(frame.Samples)-int(before)), broken: frame.Flags.Broken()}
		next.extent = survey.RangeOf(frame.Samples[before:])
		if r := next.extent; r.Reach() > 2*(r.High-r.Low) {
			next.offset = r.Low
		}
		for i, s := range frame.Samples[before:] {
			next.samples[i] = float32(s - next.offset)
		}
		p.pieces = append(p.pieces, next)
	}
	// Only the front moves and the end grows, so copies stay whole. The pieces before the front
	// are freed when the slice next grows, which is why it is kept tight.
	kept := int64(min(Seconds*rate, MaxSamples))
	if rate > radioRate {
		kept = radioSamples
	}
	for len(p.pieces) > 1 && p.pieces[1].first <= to-kept {
		p.pieces = p.pieces[1:]
	}
	if cap(p.pieces) > len(p.pieces)+len(p.pieces)/8+16 {
		p.pieces = append(make([]piece, 0, len(p.pieces)+len(p.pieces)/8+16), p.pieces...)
	}
}

// index is that of the piece that holds a position, or the next.
func (p *Past) index(position int64) int {
	return sort.Search(len(p.pieces), func(i int) bool { return p.pieces[i].end() > position })
}

// Since yields the samples from a position on, and whether they are broken. Those that are no longer
// kept come as broken zeros. A slice holds only until the next.
func (p *Past) Since(position int64) iter.Seq2[[]float64, bool] {
	return func(yield func([]float64, bool) bool) {
		lost := make([]float64, min(max(p.Start()-position, 0), 1<<16))
		for ; position < p.Start(); position = min(position+int64(len(lost)), p.Start()) {
			if !yield(lost[:min(int64(len(lost)), p.Start()-position)], true) {
				return
			}
		}
		var samples []float64
		for _, piece := range p.pieces[p.index(position):] {
			samples = samples[:0]
			for _, x := range piece.samples[max(position-piece.first, 0):] {
				samples = append(samples, float64(x)+piece.offset)
			}
			if !yield(samples, piece.broken) {
				return
			}
		}
	}
}

// Envelope is that of the last so many samples, in about so many ranges. They lie on a fixed
// grid, so that a picture of it scrolls and does not shimmer.
func (p *Past) Envelope(samples int64, ranges int, rate float64) *survey.Envelope {
	each := max(1, samples/int64(ranges))
	first := max(p.Start(), p.End()-samples) / each * each
	e := &survey.Envelope{From: float64(first) / rate, Step: float64(each) / rate, Done: 1}
	for from := first; from < p.End(); from += each {
		all := survey.Empty
		for _, piece := range p.pieces[p.index(from):min(p.index(from+each-1)+1, len(p.pieces))] {
			start, end := max(from, piece.first), min(from+each, piece.end())
			if end-start == int64(len(piece.samples)) {
				all = all.Join(piece.extent)
			} else if end > start {
				r := survey.RangeOf(piece.samples[start-piece.first : end-piece.first])
				all = all.Join(survey.Range{Low: r.Low + piece.offset, High: r.High + piece.offset})
			}
		}
		e.Ranges = append(e.Ranges, all)
	}
	return e
}

// Source is the samples that are kept now, as a recording of one channel in which they have
// their old positions. info is that of the source that they came from.
func (p *Past) Source(info audio.Info) audio.Source {
	info.Channels, info.Samples, info.Live, info.Generated = 1, p.End(), false, false
	return &source{past: *p, info: info, position: p.Start(), warned: -1}
}

type source struct {
	past     Past
	info     audio.Info
	position int64
	warned   int64 // the position at which a gap was last told of
}

func (s *source) Info() audio.Info { return s.info }
func (s *source) Close() error     { return nil }

func (s *source) SeekTo(sample int64) error {
	s.position, s.warned = sample, -1
	return nil
}

func (s *source) Read(dst []float64) (int, error) {
	i := s.past.index(s.position)
	if i == len(s.past.pieces) {
		return 0, io.EOF
	}
	p := s.past.pieces[i]
	if s.position < p.first { // it is no longer kept
		n := int(min(int64(len(dst)), p.first-s.position))
		clear(dst[:n])
		s.position += int64(n)
		return n, nil
	}
	if p.broken && s.warned < p.first {
		s.warned = s.position
		return 0, &audio.Warning{Gap: true, Filled: p.end() - s.position}
	}
	samples := p.samples[s.position-p.first:]
	n := min(len(dst), len(samples))
	for k := range n {
		dst[k] = float64(samples[k]) + p.offset
	}
	s.position += int64(n)
	return n, nil
}

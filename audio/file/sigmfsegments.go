package file

import (
	"cmp"
	"errors"
	"io"
	"os"
	"sort"

	"finetone/audio"
)

// segment is one of a SigMF recording's captures.
type segment struct {
	at      int64 // the first sample that it gives
	silence int64 // samples that stand in for lost ones, before its own
	start   int64 // the byte at which its own begin
	samples int64
	broken  bool // it does not carry on from the last
}

func (s segment) end() int64 { return s.at + s.silence + s.samples }

// segments reads the captures as one run.
type segments struct {
	warnings
	in       *input
	owned    *os.File // nil if the source closes the input
	info     audio.Info
	encoding encoding
	list     []segment
	centre   *float64 // Hz; nil if it is not stated

	position int64
	current  int  // in list
	samples  *pcm // of the current segment; nil until it is entered
}

// maxFilled is the most silence, in samples, that stands in for lost ones, unless the
// recording is longer. It keeps a small file from claiming an endless one.
const maxFilled = 1 << 24

// newSegments reads one of the tunings, from 1: the captures that follow each other at one centre.
func newSegments(meta sigmfMeta, in *input, info audio.Info, e encoding, tuning int) (*segments, error) {
	if err := checkShape(info); err != nil {
		return nil, err
	}
	s := &segments{in: in, info: info, encoding: e}
	if err := s.layOut(meta); err != nil {
		return nil, err
	}
	captures, err := s.keepTuning(meta.Captures, tuning)
	if err != nil {
		return nil, err
	}
	s.markBreaks(captures)
	s.info.Ceiling, s.info.Samples = e.ceiling(), s.list[len(s.list)-1].end()
	return s, nil
}

func (s *segments) stride() int64 { return int64(s.encoding.width * s.info.Channels) }

// layOut finds each capture's bytes. Samples before the first capture count as its own.
func (s *segments) layOut(meta sigmfMeta) error {
	captures, stride := meta.Captures, s.stride()
	size, at, total := s.in.size-int64(meta.Global.TrailingBytes), int64(0), int64(0)
	var first sigmfCount
	if captures[0].Start >= meta.Global.Offset { // else the writer counted from 0 all the same
		first = meta.Global.Offset
	}
	for k, c := range captures {
		at += int64(c.HeaderBytes)
		samples, isLast := max(0, size-at)/stride, k+1 == len(captures)
		switch {
		case isLast && at > size, !isLast && int64(captures[k+1].Start-first) > samples:
			s.warn("is cut short: its samples end in capture %d of %d", k+1, len(captures))
			isLast = true
		case isLast && (size-at)%stride != 0:
			s.warn("ends in the middle of a sample; is the copy complete?")
		case !isLast && captures[k+1].Start < c.Start:
			return errors.New("has faulty SigMF metadata: its captures are out of order")
		case !isLast:
			samples, first = int64(captures[k+1].Start-first), captures[k+1].Start
		}
		s.list = append(s.list, segment{start: at, samples: samples})
		at, total = at+samples*stride, total+samples
		if isLast {
			break
		}
	}
	if total == 0 {
		return errors.New("has no samples; is the copy complete?")
	}
	return nil
}

// keepTuning drops the segments of the other tunings, whose frequencies would be misread, and returns the captures of this one.
func (s *segments) keepTuning(captures []sigmfCapture, wanted int) (kept []sigmfCapture, err error) {
	var list []segment
	var centre *float64
	tunings := 1
	for k, c := range captures[:len(s.list)] {
		if c.Centre != nil && centre != nil && *c.Centre != *centre {
			tunings++
		}
		centre = cmp.Or(c.Centre, centre)
		if tunings == wanted {
			list, kept, s.centre = append(list, s.list[k]), append(kept, c), centre
		}
	}
	if wanted > tunings {
		return nil, &StreamError{Stream: wanted, Streams: tunings}
	}
	if tunings > 1 {
		s.warn("was recorded at %d centres in turn, of which number %d is read; --stream picks another", tunings, wanted)
	}
	s.list = list
	return kept, nil
}

// markBreaks places the segments in time, and warns of lost samples.
func (s *segments) markBreaks(captures []sigmfCapture) {
	var at, shift int64 // shift is the receiver's count less the file's
	var losses int
	room, unfilled := max(maxFilled, s.in.size/s.stride()), false
	for k := range s.list {
		seg, c := &s.list[k], captures[k]
		if c.GlobalIndex != nil {
			lost := int64(*c.GlobalIndex-c.Start) - shift
			shift += lost
			seg.broken = k > 0 && lost != 0
			if seg.broken && lost > 0 && lost <= room {
				seg.silence, room = lost, room-lost
			}
		}
		if seg.broken {
			losses++
			unfilled = unfilled || seg.silence == 0
		}
		seg.at = at
		at = seg.end()
	}
	if unfilled {
		s.warn("has lost samples before %d of its captures; not all could be filled in, so later times are off", losses)
	} else if losses > 0 {
		s.warn("has lost samples before %d of its captures; silence stands in for them", losses)
	}
}

func (s *segments) Info() audio.Info { return s.info }

func (s *segments) Read(dst []float64) (int, error) {
	for {
		if w := s.nextWarning(); w != nil {
			return 0, w
		}
		if s.current == len(s.list) {
			return 0, io.EOF
		}
		seg := s.list[s.current]
		switch silence := seg.at + seg.silence - s.position; {
		case s.samples == nil:
			if err := s.enter(seg); err != nil {
				return 0, err
			}
		case s.position == seg.end():
			s.current, s.samples = s.current+1, nil
		case silence > 0:
			n := int(min(silence, int64(len(dst)/s.info.Channels)))
			clear(dst[:n*s.info.Channels])
			s.position += int64(n)
			return n, nil
		default:
			n, err := s.samples.Read(dst)
			s.position += int64(n)
			return n, err
		}
	}
}

// enter readies a segment to be read from the position on.
func (s *segments) enter(seg segment) error {
	samples, err := newPCM(s.in, nil, piece{start: seg.start, size: seg.samples * s.stride()}, s.info, s.encoding)
	if err != nil {
		return err
	}
	s.samples = samples
	silence := seg.at + seg.silence - s.position
	if seg.broken && (s.position == seg.at || silence > 0) {
		s.warnGap(silence, "")
	}
	return samples.SeekTo(-silence)
}

func (s *segments) SeekTo(sample int64) error {
	s.position, s.samples = max(sample, 0), nil
	s.current = sort.Search(len(s.list), func(k int) bool { return s.list[k].end() > s.position })
	return nil
}

func (s *segments) Close() error {
	if s.owned == nil {
		return nil
	}
	return s.owned.Close()
}

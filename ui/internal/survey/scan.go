package survey

import (
	"cmp"
	"math"

	"finetone/dsp"
	"finetone/dsp/track"
)

// maxFrames is the most frames that a scan keeps for the track.
const maxFrames = 4096

// Scan surveys a recording from start to end. Every frame enters the columns, so that
// nothing brief is missed; an even choice of them enters the track.
type Scan struct {
	// Hop is how far apart, in samples, the frames given to Add should be.
	Hop int

	// Floating says that the samples may be of any size, and on any offset.
	Floating bool

	// Untracked spares the work of the track, where only the columns are wanted.
	Untracked bool

	analyzer  *dsp.Analyzer
	magnifier *track.Magnifier
	settings  dsp.Settings
	from, to  int64 // samples; to is math.MaxInt64 if it is not known

	most      int // columns
	perColumn int // frames
	perTrack  int // only one frame in so many enters the track
	added     int
	reached   int64

	power, held   []float64
	inColumn      int // frames in held
	columnFrom    float64
	columns       []Column
	frames, brief []track.Frame
}

// NewScan surveys the samples from from up to to, in about as many columns as asked for.
// A hop of 0 leaves that to the scan.
func NewScan(s dsp.Settings, hop int, from, to int64, columns int) (*Scan, error) {
	analyzer, err := dsp.NewAnalyzer(s)
	scan := &Scan{
		Hop: cmp.Or(hop, s.Size/4), analyzer: analyzer, magnifier: track.NewMagnifier(s), settings: s, from: from, to: to, reached: from,
		most: 2 * columns, perColumn: 1, perTrack: 1, columnFrom: float64(from) / s.Rate,
	}
	if to != math.MaxInt64 {
		// Windows half a frame apart still cover every sample; closer than a 64th shows nothing new.
		span := max(0, to-from-int64(s.Size))
		scan.Hop = cmp.Or(hop, int(min(max(span/int64(columns), int64(s.Size/64), 1), int64(s.Size/2))))
		count := int(span/int64(scan.Hop)) + 1
		scan.perColumn, scan.perTrack = max(1, count/columns), count/maxFrames+1
	}
	return scan, err
}

// Add takes the next frame, which is centred on a time in seconds. A broken one stays out of the track.
func (s *Scan) Add(time float64, samples []float64, broken bool) {
	if s.added%s.perTrack == 0 && !s.Untracked {
		var r dsp.Reading
		s.analyzer.Analyze(&r, samples)
		if broken {
			r.Peaks = nil
		}
		frame := track.Frame{Time: time, Peaks: r.Peaks}
		s.frames = append(s.frames, frame)
		s.brief = s.magnifier.Magnify(s.brief, frame, samples, float64(s.perTrack*s.Hop)/s.settings.Rate)
	} else {
		s.analyzer.Transform(samples)
	}
	s.added++
	s.reached = int64(math.Round(time*s.settings.Rate + float64(len(samples))/2))
	s.power = s.analyzer.Spectrum(s.power[:0])
	s.held = raise(s.held, s.power)
	s.inColumn++
	if s.inColumn == s.perColumn {
		s.closeColumn(time + float64(s.Hop)/2/s.settings.Rate)
	}
	s.thin()
}

func (s *Scan) closeColumn(to float64) {
	s.columns = append(s.columns, condense(s.columnFrom, to, s.held, s.settings.BinWidth()/float64(s.settings.Pad), s.Floating))
	s.columnFrom, s.held, s.inColumn = to, s.held[:0], 0
}

// thin halves what has grown too long, as it does when the length was not known.
func (s *Scan) thin() {
	if len(s.columns) >= s.most {
		var columns []Column
		for i := 0; i+1 < len(s.columns); i += 2 {
			columns = append(columns, joined(s.columns[i], s.columns[i+1]))
		}
		s.columns, s.perColumn = columns, 2*s.perColumn
	}
	if len(s.frames) > maxFrames {
		var frames []track.Frame
		for i := 0; i < len(s.frames); i += 2 {
			frames = append(frames, s.frames[i])
		}
		s.frames, s.perTrack = frames, 2*s.perTrack
		s.brief = nearest(s.brief, frames)
	}
}

// nearest keeps, of short frames, the first from each of frames' times on.
func nearest(brief, frames []track.Frame) (kept []track.Frame) {
	for _, b := range brief {
		if len(frames) > 0 && b.Time >= frames[0].Time {
			kept = append(kept, b)
		}
		for len(frames) > 0 && b.Time >= frames[0].Time {
			frames = frames[1:]
		}
	}
	return kept
}

// SoFar is the survey of the frames added up to now.
func (s *Scan) SoFar() *Survey {
	return newSurvey(s.columns, s.frames, s.brief, min(float64(s.reached-s.from)/float64(s.to-s.from), 0.99), s.Floating)
}

// Finish is the whole survey. The last column reaches to the last sample.
func (s *Scan) Finish() *Survey {
	end := float64(s.reached) / s.settings.Rate
	if s.inColumn > 0 {
		s.closeColumn(end)
	} else if n := len(s.columns); n > 0 {
		last := s.columns[n-1]
		last.To = end
		s.columns = append(s.columns[:n-1:n-1], last) // a copy: earlier surveys share the old one
	}
	return newSurvey(s.columns, s.frames, s.brief, 1, s.Floating)
}

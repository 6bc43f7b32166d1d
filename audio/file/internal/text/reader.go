package text

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sort"

	"finetone/audio"
)

// Reader gives a capture's samples, as an [audio.Source] does.
type Reader struct {
	survey *Survey
	file   io.ReaderAt // nil while a pipe is being read
	rows   *rows
	notes  []string

	row    int64  // the next to read
	begun  mark   // the first that was
	window []node // the rows around next
	spare  [][]float64
	ended  bool
	next   int64   // the sample to give
	told   float64 // the position of the row after the last gap that was reported

	runStart  node // the first row since a gap
	saidDrift bool
}

// node is a row at its position on the grid.
type node struct {
	position, stamp float64
	values          []float64
	afterGap        bool
}

func newReader(s *Survey, rows *rows) *Reader {
	return &Reader{survey: s, rows: rows, notes: s.notes, begun: s.marks[0]}
}

// Info describes the capture.
func (r *Reader) Info() audio.Info {
	info := r.survey.info
	if r.file == nil {
		info.Samples = audio.Unknown
	}
	return info
}

// SeekTo moves within a file.
func (r *Reader) SeekTo(sample int64) error {
	if r.file == nil {
		return errors.New("cannot go back in a pipe")
	}
	marks := r.survey.marks
	sample = min(max(sample, 0), r.survey.info.Samples)
	after := sort.Search(len(marks), func(i int) bool { return marks[i].sample > float64(sample) })
	r.moveTo(marks[max(0, after-2)]) // one more, for the rows that interpolation looks back on
	r.next = sample
	return nil
}

func (r *Reader) moveTo(m mark) {
	r.rows = r.survey.table.rowsFrom(from(r.file, m.at.offset), m.at)
	r.row, r.begun, r.window, r.ended, r.told = m.row, m, nil, false, 0
}

// Read waits for one sample at most.
func (r *Reader) Read(dst []float64) (n int, err error) {
	if len(r.notes) > 0 {
		note := r.notes[0]
		r.notes = r.notes[1:]
		return 0, &audio.Warning{Text: note}
	}
	channels := r.survey.info.Channels
	for ; len(dst) >= channels; dst = dst[channels:] {
		r.rows.lines.impatient = r.file == nil && n > 0
		err = r.sample(dst[:channels], n == 0)
		if err != nil {
			break
		}
		n++
		r.next++
	}
	if n > 0 {
		return n, nil // what stopped it comes again
	}
	return 0, err
}

// sample gives the next one, or a gap's warning before it. That counts as given if mayWarn.
func (r *Reader) sample(dst []float64, mayWarn bool) error {
	if r.file != nil && r.next >= r.survey.info.Samples {
		return io.EOF
	}
	x := float64(r.next)
	at, err := r.surround(x)
	if err != nil {
		return err
	}
	if at == len(r.window) { // past the last row
		if at == 0 || x > r.window[at-1].position+0.5 {
			return io.EOF
		}
		at--
	}
	right := &r.window[at]
	if right.afterGap && right.position > r.told && x <= right.position {
		if mayWarn {
			r.told = right.position
		}
		return r.gapBefore(right)
	}
	switch {
	case right.position == x:
		copy(dst, right.values)
	case right.afterGap && x < right.position && at > 0:
		copy(dst, r.window[at-1].values) // not 0, which would be a step under an offset
	default:
		interpolate(dst, r.window, at, x)
	}
	return nil
}

func (r *Reader) gapBefore(n *node) *audio.Warning {
	w := &audio.Warning{Gap: true, Filled: int64(math.Ceil(n.position)) - r.next}
	if r.file == nil { // a file's are summed up at its start
		w.Text = "has gaps between its rows; frames that span one are left out"
	}
	return w
}

// surround reads the rows that a position needs, and returns the index of the first that is not before it.
func (r *Reader) surround(x float64) (at int, err error) {
	side := 1
	if r.survey.grid.resampled {
		side = reach
	}
	for {
		for at < len(r.window) && r.window[at].position < x {
			at++
		}
		if at > side {
			for _, n := range r.window[:at-side] {
				r.spare = append(r.spare, n.values)
			}
			r.window, at = slices.Delete(r.window, 0, at-side), side
		}
		if r.ended || len(r.window)-at >= side {
			return at, nil
		}
		if err := r.readRow(); errors.Is(err, io.EOF) {
			r.ended = true
		} else if err != nil {
			return 0, err
		}
	}
}

// readRow adds a row to the window, unless another has its place.
func (r *Reader) readRow() error {
	if r.file != nil && r.row >= r.survey.rows {
		return io.EOF
	}
	if err := r.rows.next(); err != nil {
		return err
	}
	r.row++
	g, n := r.survey.grid, node{position: r.begun.sample, stamp: r.rows.stamp}
	if len(r.window) == 0 {
		r.runStart = n
	} else {
		last := r.window[len(r.window)-1]
		n.position, n.afterGap = g.after(last.position, last.stamp, n.stamp)
		n.afterGap = n.afterGap || g.step == 0 && r.rows.skipped > 0 // no stamps tell what the text stood for
		if r.file == nil && g.step > 0 {
			r.follow(&n, last)
		}
		if n.position <= last.position {
			return nil
		}
	}
	if last := len(r.spare) - 1; last >= 0 {
		n.values, r.spare = r.spare[last], r.spare[:last]
	}
	n.values = append(n.values[:0], r.rows.values...)
	r.window = append(r.window, n)
	return nil
}

// follow holds a pipe's row to the grid, which only its first rows were surveyed for.
func (r *Reader) follow(n *node, last node) {
	g := &r.survey.grid                                               // a pipe's survey is its own
	if n.stamp < last.stamp || n.position-last.position > maxFilled { // the logger was restarted
		n.position, n.afterGap = math.Floor(last.position)+1, true
		g.origin = n.stamp - n.position*g.step
	}
	if n.afterGap {
		r.runStart = *n
	}
	samples, stamped := n.position-r.runStart.position, (n.stamp-r.runStart.stamp)/g.step
	if !r.saidDrift && math.Abs(stamped-samples) > g.gap/g.step {
		r.saidDrift = true
		r.notes = []string{fmt.Sprintf("has time stamps that now give %.8g Hz, where its first rows gave %.8g Hz; --rate sets the rate",
			r.survey.info.Rate*samples/stamped, r.survey.info.Rate)}
	}
}

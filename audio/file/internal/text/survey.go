package text

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"finetone/audio"
)

// Survey is what reading a whole capture has shown. It does not change, so readers can share it.
type Survey struct {
	table *table
	info  audio.Info
	grid  grid
	rows  int64
	marks []mark
	notes []string
}

// mark is a row that reading can begin at.
type mark struct {
	at     place
	row    int64
	sample float64 // its position on the grid
	stamp  float64
}

// markRows is the rows between marks, and so about the most that a seek reads.
const markRows = 2048

// backwards is the error for a stamp that is before the last.
type backwards int64

func (line backwards) Error() string {
	return fmt.Sprintf("goes back in time in line %d; sort its rows, or give --rate to take them as they stand", int64(line))
}

// Scan reads a capture through.
func Scan(file io.ReaderAt, o Options) (*Survey, error) {
	shape, err := findShape(file)
	if err != nil {
		return nil, err
	}
	s, err := scanAs(file, shape, o, true)
	if _, wentBack := errors.AsType[backwards](err); wentBack && s.table.guessed {
		return scanAs(file, shape, o, false)
	}
	return s, err
}

func scanAs(file io.ReaderAt, shape *shape, o Options, mayGuess bool) (*Survey, error) {
	statements := shape.statements()
	inHeader, doubt := shape.headerRate(statements)
	stated := cmp.Or(o.Rate, inHeader, nameRate(o.Name))
	t, err := shape.assign(statements, stated > 0, mayGuess)
	if err != nil {
		return nil, err
	}
	s := &Survey{table: t, notes: t.notes}
	timed := o.Rate == 0 && t.time >= 0 && t.seconds > 0
	switch {
	case !timed && stated == 0 && t.time >= 0:
		return s, errors.New("does not say in what unit its times are; give --rate, or head their column such as time (ms)")
	case !timed && stated == 0:
		return s, errors.New("has no time column and states no sample rate; give it with --rate")
	}
	c := newCensus(len(t.signals))
	if err := s.count(file, c, timed); err != nil {
		return s, err
	}
	s.info = audio.Info{Format: "text", Rate: stated, Channels: len(t.signals), Samples: s.rows}
	if timed {
		if err := s.findGrid(file, c); err != nil {
			return s, err
		}
	}
	if !timed && o.Rate == 0 {
		s.noteDoubt("its header's interval", doubt)
	}
	if c.isLogic && timed && (c.repeats == 0 || s.grid.resampled || s.info.Samples != s.rows) {
		return s, errors.New("lists the edges of digital signals, not samples; export it with a row for each sample")
	}
	s.info.Rate = decimal(fmt.Sprintf("%.12g", s.info.Rate)) // or 1 GS/s comes out a hair more
	s.label(c)
	return s, nil
}

// census is what the rows hold.
type census struct {
	stamps
	fractional []bool    // by signal
	spreads    []spread  // likewise
	last       []float64 // the row before
	isLogic    bool      // all values are 0 or 1
	repeats    int64     // rows that are as the one before
}

// spread is a running sum of squares about the mean.
type spread struct{ count, mean, squares float64 }

func (s *spread) add(v float64) {
	if !math.IsInf(v, 0) {
		off := v - s.mean
		s.count++
		s.mean += off / s.count
		s.squares += off * (v - s.mean)
	}
}

func newCensus(signals int) *census {
	return &census{
		fractional: make([]bool, signals), spreads: make([]spread, signals),
		last: slices.Repeat([]float64{math.NaN()}, signals), isLogic: true,
	}
}

func (c *census) addValues(values []float64) {
	repeats := true
	for i, v := range values {
		if math.IsNaN(v) {
			continue
		}
		repeats = repeats && v == c.last[i]
		c.spreads[i].add(v)
		c.fractional[i] = c.fractional[i] || v != math.Trunc(v)
		c.isLogic = c.isLogic && (v == 0 || v == 1)
		c.last[i] = v
	}
	if repeats {
		c.repeats++
	}
}

// count is the first pass. It ends where time starts again.
func (s *Survey) count(file io.ReaderAt, c *census, timed bool) error {
	t, saidText, counted := s.table, false, 0.0
	r := t.rowsFrom(from(file, t.start.offset), t.start)
	for ; ; s.rows++ {
		if err := r.next(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if s.rows > 0 && r.stamp < c.latest && (timed || t.guessed) {
			if !timed || !c.startsAgain(r.stamp) {
				return backwards(r.lines.began.line())
			}
			s.note("starts again in time in line %d; only its first run is read", r.lines.began.line())
			break
		}
		if r.skipped > 0 && !saidText {
			s.note("has text among its rows, first in line %d, which is left out", r.skipped)
			saidText = true
		}
		if t.counter >= 0 && !timed && !math.IsNaN(counted) {
			counted = s.checkCount(r, counted)
		}
		if s.rows%markRows == 0 {
			s.marks = append(s.marks, mark{r.lines.began, s.rows, float64(s.rows), r.stamp})
		}
		if t.time >= 0 {
			c.digits.note(r.cells[t.time], t.grouping)
			c.add(r.stamp)
		}
		c.addValues(r.values)
	}
	if s.rows < 2 {
		return errors.New("has fewer than two rows of samples")
	}
	return nil
}

// checkCount returns a row's own number, or NaN once it has told of one that is out of turn.
func (s *Survey) checkCount(r *rows, before float64) float64 {
	count, ok := r.number(cellAt(r.cells, r.counter))
	if ok && s.rows > 0 && count > before+1 {
		s.note("skips from row %.0f to %.0f in line %d; if samples were lost there, readings across it are off", before, count, r.lines.began.line())
		return math.NaN()
	}
	return count
}

func (s *Survey) note(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

// noteDoubt tells of the share by which the rate may be off, unless a crystal is no better.
func (s *Survey) noteDoubt(origin string, doubt float64) {
	const crystal = 50e-6
	if doubt > crystal {
		s.note("tells its rate only to %.0f ppm, by %s; frequencies may be that far off, beyond their ±, unless --rate gives it", 1e6*doubt, origin)
	}
}

// label gives every signal a unit. Of those in the unit of the first that is not constant, it picks the one that varies most.
func (s *Survey) label(c *census) {
	labels := slices.Clone(s.table.labels)
	for i := range labels {
		switch {
		case s.table.sound:
			labels[i] = audio.Column{}
		case labels[i].Unit != "":
		case c.fractional[i]:
			labels[i].Unit = "units"
		default:
			labels[i].Unit = "codes"
		}
	}
	main := 0
	for i, own := range c.spreads {
		if most := c.spreads[main].squares; own.squares > most && (most == 0 || labels[i].Unit == labels[main].Unit) {
			main = i
		}
	}
	s.info.Signals, s.info.Main = &labels, audio.Channel(main+1)
}

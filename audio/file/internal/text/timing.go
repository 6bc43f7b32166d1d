package text

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// jitter is how many samples a stamp may lie from the line, beyond its rounding, and be even.
const jitter = 0.02

// fit is a least-squares line through stamps against their row, with one slope for all runs.
type fit struct {
	n, mean float64 // of the current run
	xx, xy  float64
}

func (f *fit) add(y float64) {
	dx := (f.n + 1) / 2 // this row, less the mean of those before
	f.n++
	f.mean += (y - f.mean) / f.n
	f.xx, f.xy = f.xx+dx*(f.n-1)/2, f.xy+dx*(y-f.mean)
}

func (f *fit) newRun()        { f.n, f.mean = 0, 0 }
func (f *fit) slope() float64 { return f.xy / f.xx }

// stamps sums up a time column in bounded memory. Times are in the column's unit.
type stamps struct {
	line              fit // less first
	digits            digits
	first, latest     float64
	shortest, longest float64 // steps
	equal             int64   // steps of 0
	kept              []keptStamp
	every             int64 // rows between those kept
}

type keptStamp struct{ row, since, step float64 }

// mostKept stamps show any bend in the line, and the steps' spread.
const mostKept = 1 << 15

func (s *stamps) add(stamp float64) {
	row, step := int64(s.line.n), stamp-s.latest
	if row == 0 {
		s.first, s.shortest, s.every = stamp, math.Inf(1), 1
	} else {
		s.shortest, s.longest = min(s.shortest, step), max(s.longest, step)
		if step == 0 {
			s.equal++
		}
		if row%s.every == 0 {
			s.kept = append(s.kept, keptStamp{float64(row), stamp - s.first, step})
		}
	}
	if len(s.kept) == mostKept {
		s.every *= 3 // odd, so that steps which alternate are both kept
		s.kept = slices.DeleteFunc(s.kept, func(k keptStamp) bool { return int64(k.row)%s.every != 0 })
	}
	s.latest = stamp
	s.line.add(stamp - s.first)
}

// startsAgain reports whether a stamp is back at the first.
func (s *stamps) startsAgain(stamp float64) bool {
	const shortestRun = 8
	return s.line.n >= shortestRun && math.Abs(stamp-s.first) <= s.longest
}

// origin is where the line has the first row, less the first stamp.
func (s *stamps) origin() float64 { return s.line.mean - s.line.slope()*(s.line.n-1)/2 }

// stray is the farthest that a stamp is known to lie from the line.
func (s *stamps) stray() float64 {
	step, origin := s.line.slope(), s.origin()
	worst := max(math.Abs(origin), (s.longest-step)/2, (step-s.shortest)/2)
	for _, k := range s.kept {
		worst = max(worst, math.Abs(k.since-origin-k.row*step))
	}
	return worst
}

// gapOver is the step above which rows are missing. A simulator's steps vary at will, and have no gaps.
func (s *stamps) gapOver(quantum float64) float64 {
	steps := make([]float64, len(s.kept))
	for i, k := range s.kept {
		steps[i] = k.step
	}
	slices.Sort(steps)
	low, median, high := steps[len(steps)/10], steps[len(steps)/2], steps[(len(steps)-1)*9/10]
	switch {
	case median > 0 && high-low <= 0.1*median:
		return 1.5 * median
	case high-low <= 1.01*quantum:
		return 1.5*high + quantum
	case high <= 4*low:
		return 3 * high
	}
	return math.Inf(1)
}

// grid is how rows become samples. Its zero value takes them as they stand.
type grid struct {
	origin, step float64 // the stamp of sample 0, and between samples
	gap          float64 // the step above which rows are missing
	resampled    bool    // rows lie where their stamps say; if not, each is the next sample
}

// after is the position of a row, in samples, given that of the row before.
func (g grid) after(sample, before, stamp float64) (position float64, isGap bool) {
	isGap = g.gap > 0 && stamp-before > g.gap
	switch {
	case g.resampled:
		return (stamp - g.origin) / g.step, isGap
	case isGap:
		return sample + max(1, math.Round((stamp-before)/g.step)), true
	}
	return sample + 1, false
}

// findGrid settles the rate and the length. Only uneven stamps need more passes.
func (s *Survey) findGrid(file io.ReaderAt, c *census) error {
	step, stated := c.line.slope(), s.info.Rate
	if !(step > 0) || math.IsInf(step, 0) {
		if stated > 0 {
			return nil
		}
		return errors.New("has times that do not advance; give its rate with --rate")
	}
	quantum := c.digits.quantum(max(math.Abs(c.first), math.Abs(c.latest)))
	stray, rounding := c.stray(), 0.75*quantum // half a step, and the line's own error
	s.grid = grid{origin: c.first, step: step, gap: 1.5*max(step, c.longest) + quantum}
	switch {
	case stray <= rounding+jitter*step && c.longest <= (1+2*jitter)*step+quantum:
		s.grid.gap = max(1.5*step, step+1.5*quantum)
		// Stamps that all lie on the line tell the rate exactly, however few their digits.
		if stated > 0 && math.Abs(1/stated/s.table.seconds-step)*c.line.n <= min(quantum, 4*stray) {
			return nil // the header agrees, and may have more digits
		}
		s.noteDoubt("its coarse time stamps", stray/math.Sqrt(c.line.xx)/step)
	case 4*c.equal > s.rows && math.IsInf(c.gapOver(quantum), 1):
		s.note("has many rows to one time stamp; they are taken as evenly spaced")
	case stray < step/2 && c.longest < 1.5*step:
		s.grid.origin, s.grid.resampled = c.first+c.origin(), true
	default:
		if err := s.gridWithGaps(file, c, quantum); err != nil {
			return err
		}
	}
	s.info.Rate = 1 / (s.grid.step * s.table.seconds)
	if s.grid.resampled {
		s.note("has uneven time stamps, %.3g to %.3g s apart; resampled at %.6g Hz", c.shortest*s.table.seconds, c.longest*s.table.seconds, s.info.Rate)
		for i := range s.marks {
			s.marks[i].sample, _ = s.grid.after(0, 0, s.marks[i].stamp)
		}
	}
	const disagrees = 0.01 // more than a header's rounding
	if stated > 0 && math.Abs(s.info.Rate/stated-1) > disagrees {
		s.note("states a rate of %.6g Hz, but its time stamps give %.6g Hz, which is taken; --rate overrides both", stated, s.info.Rate)
	}
	return nil
}

// eachStep gives visit every row's stamp, and that of the row before.
func (s *Survey) eachStep(file io.ReaderAt, visit func(row int64, before, stamp float64)) error {
	r, before := s.table.rowsFrom(from(file, s.table.start.offset), s.table.start), s.marks[0].stamp
	for row := range s.rows {
		if err := r.next(); err != nil {
			return fmt.Errorf("changed while it was read: %w", err)
		}
		visit(row, before, r.stamp)
		before = r.stamp
	}
	return nil
}

// gridWithGaps keeps rows that are even between their gaps as they are, and resamples others.
func (s *Survey) gridWithGaps(file io.ReaderAt, c *census, quantum float64) error {
	g := grid{origin: c.first, gap: c.gapOver(quantum)}
	gaps, lost, even := 0.0, 0.0, false
	if c.longest > g.gap {
		var runs fit
		err := s.eachStep(file, func(_ int64, before, stamp float64) {
			if stamp-before > g.gap {
				gaps, lost = gaps+1, lost+stamp-before
				runs.newRun()
			}
			runs.add(stamp - c.first)
		})
		if err != nil {
			return err
		}
		g.step = runs.slope()
		if even, err = s.countOff(file, g, quantum); err != nil {
			return err
		}
	}
	length := float64(s.info.Samples)
	if !even {
		span := c.latest - c.first
		g.step, g.resampled = (span-lost)/(c.line.n-1-gaps), true
		length = math.Floor(span/g.step+1e-6) + 1
	}
	if !(g.step > 0 && (c.latest-c.first)/g.step <= maxFilled+16*c.line.n) {
		return errors.New("has gaps in time far longer than its samples; split it, or give --rate to take its rows as they stand")
	}
	if gaps > 0 {
		s.note("has gaps in time: %.0f, of %.3g s in all; frames that span one are left out", gaps, (lost-gaps*g.step)*s.table.seconds)
	}
	s.grid, s.info.Samples = g, int64(length)
	return nil
}

// countOff places the rows one to a sample, and reports whether their stamps agree with that.
func (s *Survey) countOff(file io.ReaderAt, g grid, quantum float64) (even bool, err error) {
	position, runSample, runStamp, worst := -1.0, 0.0, g.origin, 0.0
	err = s.eachStep(file, func(row int64, before, stamp float64) {
		var isGap bool
		position, isGap = g.after(position, before, stamp)
		if isGap {
			runSample, runStamp = position, stamp
		}
		worst = max(worst, math.Abs(stamp-runStamp-(position-runSample)*g.step))
		if row%markRows == 0 {
			s.marks[row/markRows].sample = position
		}
	})
	s.info.Samples = int64(position) + 1
	return worst <= 1.5*quantum+2*jitter*g.step, err
}

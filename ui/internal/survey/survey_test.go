package survey

import (
	"math"
	"slices"
	"testing"

	"finetone/dsp"
)

// halfStep, in dB, is the most that coding may change a level.
const halfStep = 0.375 + 0.03

// summit is the frequency and level of the highest line of some columns.
func summit(columns []Column) (freq, dbfs float64) {
	dbfs = math.Inf(-1)
	for _, c := range columns {
		highest := slices.Max(c.Levels)
		if DBFS(highest) > dbfs {
			freq, dbfs = float64(slices.Index(c.Levels, highest))*c.Spacing, DBFS(highest)
		}
	}
	return freq, dbfs
}

func TestAColumnKeepsALinesFrequencyAndLevel(t *testing.T) {
	for _, lines := range []int{513, 1<<16 + 1} { // the second is pooled
		for level := -170.0; level < 10; level += 7.3 {
			power := make([]float64, lines)
			power[301] = math.Pow(10, level/10)
			column := newColumn(0, 1, power, 2)
			freq, dbfs := summit([]Column{column})
			if math.Abs(freq-602) > column.Spacing/2 || math.Abs(dbfs-level) > halfStep {
				t.Errorf("%d lines: %.1f dBFS at 602 Hz became %.2f at %g", lines, level, dbfs, freq)
			}
		}
	}
}

func TestTheColoursSpanFromTheFloorToTheLoudest(t *testing.T) {
	for _, c := range []struct{ floor, loudest, bottom, top float64 }{{-95, -14, -95, -10}, {-170, -3, -90, 0}, {-45, -24, -60, -20}} {
		power := slices.Repeat([]float64{math.Pow(10, c.floor/10)}, 100)
		power[7] = math.Pow(10, c.loudest/10)
		silence := newColumn(1, 2, make([]float64, 100), 1)
		bottom, top := newSurvey([]Column{newColumn(0, 1, power, 1), silence}, nil, nil, 1, false).Range()
		if bottom != c.bottom || top != c.top {
			t.Errorf("%+v: got %g to %g", c, bottom, top)
		}
	}
}

func TestAScanKeepsABriefToneInItsPlaceHoweverItThins(t *testing.T) {
	const rate, size, from, to, columns = 1000, 64, 2000, 22000, 16
	settings := dsp.DefaultSettings(rate)
	settings.Size = size
	for _, end := range []int64{to, math.MaxInt64} {
		for _, burst := range []float64{3.1, 4.2, 11.7, 21.3} { // seconds; each lasts 0.1
			scan, err := NewScan(settings, 0, from, end, columns)
			if err != nil {
				t.Fatal(err)
			}
			samples := make([]float64, size)
			for start := from; start+size <= to; start += scan.Hop {
				clear(samples)
				for k := range samples {
					seconds := float64(start+k) / rate
					if seconds >= burst && seconds < burst+0.1 {
						samples[k] = 0.1 * math.Sin(2*math.Pi*250*seconds)
					}
				}
				scan.Add(float64(start+size/2)/rate, samples, false)
			}
			s := scan.Finish()
			if freq, dbfs := summit(s.Between(burst, burst+0.1)); freq != 250 || math.Abs(dbfs+20) > halfStep {
				t.Errorf("to %d: the burst at %g s reads %g dBFS at %g Hz", end, burst, dbfs, freq)
			}
			reached := 2.0
			for _, c := range s.Columns {
				apart := c.To < burst-0.05 || c.From > burst+0.15
				if c.From != reached || apart && slices.Max(c.Levels) > 0 {
					t.Errorf("to %d, burst at %g s: after %g s comes %+v", end, burst, reached, c)
				}
				reached = c.To
			}
			if math.Abs(reached-22) > 0.032 || len(s.Columns) < columns || len(s.Columns) > 2*columns {
				t.Errorf("to %d: %d columns reach %g s", end, len(s.Columns), reached)
			}
		}
	}
}

func TestARollingSurveyKeepsTheLatestEightySeconds(t *testing.T) {
	var rolling Rolling
	for frame := range 2000 { // two in each column, up to 100 s
		power := make([]float64, 10)
		if frame == 1000 {
			power[3] = 0.01
		}
		rolling.Add(0.025+0.05*float64(frame), power, 5, nil)
	}
	s := rolling.Survey()
	if math.Abs(s.Columns[0].From-20) > 0.11 || math.Abs(s.Frames[0].Time-20) > 0.06 {
		t.Errorf("the columns start at %g s, and the frames at %g", s.Columns[0].From, s.Frames[0].Time)
	}
	if freq, dbfs := summit(s.Between(50.01, 50.09)); freq != 15 || math.Abs(dbfs+20) > halfStep {
		t.Errorf("the line at 50 s reads %g dBFS at %g Hz", dbfs, freq)
	}
	if frames := s.FramesBetween(50, 51); len(frames) != 20 {
		t.Errorf("a second has %d frames, want 20", len(frames))
	}
	rolling.Add(1, make([]float64, 10), 5, nil)
	if s := rolling.Survey(); len(s.Frames) != 1 || len(s.Columns) != 0 {
		t.Errorf("going back in time leaves %d frames and %d columns", len(s.Frames), len(s.Columns))
	}
}

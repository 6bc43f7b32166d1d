package survey

import (
	"math"
	"slices"
)

// This file finds the frequencies and the levels that a picture of a survey should span.

// The lines of a column are gathered in bands of about a quarter of an octave.
const bandsPerOctave, bandCount = 4, 48

// bandEdges are the first line of each band. The two lowest lines, which hold any offset, are in none.
var bandEdges = func() (edges [bandCount + 1]int) {
	for i := range edges {
		edges[i] = max(2+i, int(math.Round(maxLevels*math.Exp2(float64(i-bandCount)/bandsPerOctave))))
	}
	return edges
}()

// In dB. A band stands out if it is near the loudest, or is still within sight and rises over what is usual there.
const (
	nearLoudest = 25
	withinSight = 60
	overNoise   = 20 // the highest of very many lines of noise is some 14 dB over their mean level

	// The colours span at least so much, lest noise look like something, and at most so much, lest all look alike.
	leastDepth, mostDepth = 40, 90
)

// fit is what a picture spans.
type fit struct {
	low, high   float64 // Hz
	bottom, top float64 // dBFS
}

// Range is the levels, in dBFS, that a spectrogram's colours span: from what is usual around the Band to the loudest.
func (s *Survey) Range() (bottom, top float64) {
	s.fitting.Do(s.fit)
	return s.fitted.bottom, s.fitted.top
}

// Band is the Hz that hold what stands out, or 0, 0 if nothing does.
func (s *Survey) Band() (low, high float64) {
	s.fitting.Do(s.fit)
	return s.fitted.low, s.fitted.high
}

// band is the codes in one of the column's bands; none if that is above its highest line.
func (c *Column) band(i int) []uint8 {
	return c.Levels[min(bandEdges[i], len(c.Levels)):min(bandEdges[i+1], len(c.Levels))]
}

func (c *Column) findTops() {
	for i := range c.tops {
		if codes := c.band(i); len(codes) > 0 {
			c.tops[i] = slices.Max(codes)
		}
	}
}

// profile is each band's highest level and its usual one, in dBFS, over the sounding columns that
// have the latest one's lines.
func (s *Survey) profile() (highest, usual []float64) {
	latest, count := &s.Columns[len(s.Columns)-1], 0
	bands, _ := slices.BinarySearch(bandEdges[:bandCount], len(latest.Levels))
	tops, sums := slices.Repeat([]int{math.MinInt}, bands), make([]int, bands)
	for k := range s.Columns {
		c := &s.Columns[k]
		if c.loudest == 0 || c.Spacing != latest.Spacing || len(c.Levels) != len(latest.Levels) {
			continue
		}
		count++
		for i := range bands {
			codes := c.band(i)
			tops[i], sums[i] = max(tops[i], int(c.tops[i])+c.shift), sums[i]+int(codes[len(codes)/2])+c.shift
		}
	}
	for i := 0; i < bands && count > 0; i++ {
		highest, usual = append(highest, Column{shift: tops[i]}.Level(0)), append(usual, Column{shift: sums[i] / count}.Level(0))
	}
	return highest, usual
}

func (s *Survey) fit() {
	const step = 5 // dB; round ends keep still while a survey grows
	top, noise := step*math.Ceil(s.Loudest/step), s.Floor
	if !s.floating {
		top = max(top, DBFS(0)+mostDepth) // silence is to be dark
	}
	if len(s.Columns) > 0 {
		highest, usual := s.profile()
		around := func(first, last int) []float64 { return usual[max(first-1, 0):min(last+2, len(usual))] }
		first, last := len(highest), -1
		for i, level := range highest {
			rises := level >= s.Loudest-withinSight && level >= slices.Min(around(i, i))+overNoise
			if level >= s.Floor+overNoise && (rises || level >= s.Loudest-nearLoudest) {
				first, last = min(first, i), i
			}
		}
		if last >= 0 {
			c := &s.Columns[len(s.Columns)-1]
			s.fitted.low, s.fitted.high = float64(bandEdges[first]-1)*c.Spacing, float64(min(bandEdges[last+1], len(c.Levels)-1))*c.Spacing
			levels := slices.Sorted(slices.Values(around(first-1, last+1)))
			noise = max(noise, levels[len(levels)/3])
		}
	}
	s.fitted.bottom, s.fitted.top = min(max(step*math.Round(noise/step), top-mostDepth), top-leastDepth), top
}

// BandOf is the Band of one spectrum of squared amplitudes, spacing Hz apart. floating is as for a [Scan].
func BandOf(power []float64, spacing float64, floating bool) (low, high float64) {
	return newSurvey([]Column{condense(0, 1, slices.Clone(power), spacing, floating)}, nil, nil, 1, floating).Band()
}

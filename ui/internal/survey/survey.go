// Package survey condenses many frames into what the spectrogram and the track show,
// in bounded memory.
package survey

import (
	"math"
	"slices"
	"sort"
	"sync"

	"finetone/dsp/track"
)

// Survey is a stretch of sound. It is never changed once made, and may be shared.
type Survey struct {
	Columns []Column      // in order of time
	Frames  []track.Frame // in order of time
	Brief   []track.Frame // shorter frames where those do not fit a tone, likewise
	Done    float64       // the share of a scan that is done

	Floor, Loudest float64 // dBFS: the usual level of the lines, and the highest

	floating bool // its levels have no full scale to be near

	fitting sync.Once
	fitted  fit
}

// Column is the highest level of each line over a stretch of time.
type Column struct {
	From, To float64 // seconds
	Spacing  float64 // Hz between levels
	Levels   []uint8 // see Level

	floor, loudest uint8
	tops           [bandCount]uint8 // the highest code in each band
	shift          int              // steps that are added to every code
}

// Level is the level that one of the column's codes stands for.
func (c Column) Level(code uint8) float64 { return DBFS(code) + codeStep*float64(c.shift) }

// A level's code counts steps of codeStep dB up to topLevel dBFS.
const codeStep, topLevel = 0.75, 12

// DBFS is the level that a code stands for.
func DBFS(code uint8) float64 { return topLevel - codeStep*float64(math.MaxUint8-code) }

// codeOf takes the logarithm from the float's own exponent and a parabola through its
// mantissa. That is within 0.03 dB, and several times as fast as math.Log10.
func codeOf(power float64) uint8 {
	bits := math.Float64bits(power)
	mantissa := float64(bits&(1<<52-1)) * 0x1p-52
	octaves := float64(int(bits>>52)-1023) + mantissa + 0.346*mantissa*(1-mantissa)
	const decibels = 10 * math.Ln2 / math.Ln10
	return uint8(min(max(int(octaves*(decibels/codeStep)+(math.MaxUint8-topLevel/codeStep+0.5)), 0), math.MaxUint8))
}

// maxLevels is the most lines that a column keeps; beyond it, neighbours are pooled.
const maxLevels = 1<<14 + 1

// newColumn condenses squared amplitudes that are spacing Hz apart.
func newColumn(from, to float64, power []float64, spacing float64) Column {
	pool := (len(power) + maxLevels - 1) / maxLevels
	c := Column{From: from, To: to, Spacing: spacing * float64(pool), Levels: make([]uint8, (len(power)-1)/pool+1)}
	var counts [math.MaxUint8 + 1]int
	for i := range c.Levels {
		highest := power[i*pool]
		if pool > 1 {
			highest = slices.Max(power[max(0, i*pool-pool/2):min(len(power), i*pool+pool/2+1)])
		}
		code := codeOf(highest)
		c.Levels[i], c.loudest = code, max(c.loudest, code)
		counts[code]++
	}
	for below := counts[0]; below < len(c.Levels)/2; below += counts[c.floor] {
		c.floor++
	}
	c.findTops()
	return c
}

// condense is newColumn. Floating levels may be of any size, so their codes count from the loudest
// line, and leave out the offset. It changes power.
func condense(from, to float64, power []float64, spacing float64, floating bool) Column {
	if !floating {
		return newColumn(from, to, power, spacing)
	}
	const least = 1e-60 // as a power; silence has no level
	power[0] = power[1]
	shift := math.Ceil(10 * math.Log10(min(slices.Max(power)+least, math.MaxFloat64)) / codeStep)
	gain := math.Pow(10, -shift*codeStep/10)
	for i := range power {
		power[i] *= gain
	}
	c := newColumn(from, to, power, spacing)
	c.shift = int(shift)
	return c
}

// joined is two consecutive columns as one.
func joined(a, b Column) Column {
	from, to := a.From, b.To
	if b.shift > a.shift {
		a, b = b, a
	}
	recoded := func(code uint8) uint8 { return uint8(max(int(code)+b.shift-a.shift, 0)) }
	a.From, a.To, a.Levels = from, to, slices.Clone(a.Levels)
	a.floor, a.loudest = max(a.floor, recoded(b.floor)), max(a.loudest, recoded(b.loudest))
	for i, level := range b.Levels {
		a.Levels[i] = max(a.Levels[i], recoded(level))
	}
	a.findTops()
	return a
}

func newSurvey(columns []Column, frames, brief []track.Frame, done float64, floating bool) *Survey {
	s := &Survey{Columns: slices.Clip(columns), Frames: slices.Clip(frames), Brief: slices.Clip(brief), Done: done, floating: floating}
	s.Loudest = DBFS(0)
	sum, sounding := 0, 0
	for _, c := range columns {
		if c.loudest == 0 {
			continue
		}
		if level := c.Level(c.loudest); sounding == 0 || level > s.Loudest {
			s.Loudest = level
		}
		sum, sounding = sum+int(c.floor)+c.shift, sounding+1
	}
	s.Floor = Column{shift: sum / max(sounding, 1)}.Level(0)
	return s
}

// Between is the columns that overlap a stretch of seconds.
func (s *Survey) Between(from, to float64) []Column {
	first := sort.Search(len(s.Columns), func(i int) bool { return s.Columns[i].To > from })
	last := sort.Search(len(s.Columns), func(i int) bool { return s.Columns[i].From >= to })
	return s.Columns[first:max(first, last)]
}

// FramesBetween is the frames within a stretch of seconds.
func (s *Survey) FramesBetween(from, to float64) []track.Frame {
	first := sort.Search(len(s.Frames), func(i int) bool { return s.Frames[i].Time >= from })
	last := sort.Search(len(s.Frames), func(i int) bool { return s.Frames[i].Time > to })
	return s.Frames[first:max(first, last)]
}

// raise lifts each of held to at least the same line of power, and returns it.
func raise(held, power []float64) []float64 {
	if len(held) != len(power) {
		return append(held[:0], power...)
	}
	for i, p := range power {
		if p > held[i] {
			held[i] = p
		}
	}
	return held
}

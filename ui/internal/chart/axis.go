package chart

import (
	"math"
	"strconv"
	"strings"

	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
)

// Axis is a range of values along one side of a plot. A Log axis needs Lo above 0.
type Axis struct {
	Lo, Hi float64
	Log    bool
	Unit   string

	// Origin is added to the values where they are labelled, and ticks are round with it.
	Origin float64

	// Steps are the round steps within a decade. Nil is 1, 2 and 5.
	Steps []float64

	// Label prints a tick's value, given the step between ticks. Nil prints a plain number.
	Label func(value, step float64) string
}

// LevelAxis is an axis of levels, with ticks that are round in decibels.
func LevelAxis(lo, hi float64, unit string) Axis {
	return Axis{Lo: lo, Hi: hi, Unit: unit, Steps: []float64{1, 2, 4, 6}}
}

// valueAxis is an axis for samples within a range. It is about 0, unless they lie to one
// side of that, and moves in steps, so that it keeps still while they change a little.
func valueAxis(r survey.Range) Axis {
	if r.IsEmpty() || r.Reach() == 0 {
		return Axis{Lo: -1, Hi: 1}
	}
	steps := Axis{Steps: []float64{1, 1.5, 2, 3, 5, 7}}
	if swing := r.High - r.Low; swing > 0 && (r.Low > -swing/8 || r.High < swing/8) {
		step := Axis{}.roundAbove(swing / 8)
		return Axis{Lo: step * math.Floor(r.Low/step), Hi: step * math.Ceil(r.High/step)}
	}
	reach := steps.roundAbove(r.Reach())
	return Axis{Lo: -reach, Hi: reach}
}

// ValueAxisIn is valueAxis, with a capture's unit on each tick.
func ValueAxisIn(scale units.Scale, r survey.Range) Axis {
	x := valueAxis(r)
	if scale.Unit != "" {
		x.Label = scale.Reading
	}
	return x
}

// Sample is a function's values at so many places along the axis.
func (x Axis) Sample(count int, f func(float64) float64) (places, values []float64) {
	for i := range count {
		place := x.Value((float64(i) + 0.5) / float64(count))
		places, values = append(places, place), append(values, f(place))
	}
	return places, values
}

// Share is how far along the axis a value lies: 0 at Lo and 1 at Hi.
func (x Axis) Share(value float64) float64 {
	if x.Log {
		return math.Log(value/x.Lo) / math.Log(x.Hi/x.Lo)
	}
	return (value - x.Lo) / (x.Hi - x.Lo)
}

// Value is the inverse of Share.
func (x Axis) Value(share float64) float64 {
	if x.Log {
		return x.Lo * math.Pow(x.Hi/x.Lo, share)
	}
	return x.Lo + share*(x.Hi-x.Lo)
}

// Holds reports whether a value is on the axis.
func (x Axis) Holds(value float64) bool { return value >= x.Lo && value <= x.Hi }

// Window is the part of the axis that is a share of its length and as nearly centred
// on a value as it can be.
func (x Axis) Window(about, share float64) Axis {
	if share >= 1 {
		return x
	}
	lo := min(max(x.Share(min(max(about, x.Lo), x.Hi))-share/2, 0), 1-share)
	x.Lo, x.Hi = x.Value(lo), x.Value(lo+share)
	return x
}

// Anchored is the centre that a zoom by factor must have for a value to stay where it is.
func (x Axis) Anchored(value, factor float64) float64 {
	share := x.Share(value)
	return x.Value(share + (0.5-share)/factor)
}

// Tick is a round value on an axis.
type Tick struct {
	Value float64
	Label string
}

// Ticks is the densest set of round values that fit an axis length cells long, when
// a label needs room(label) cells.
func (x Axis) Ticks(length int, room func(label string) float64) []Tick {
	if origin := x.Origin; origin != 0 {
		x.Lo, x.Hi, x.Origin = x.Lo+origin, x.Hi+origin, 0
		ticks := x.Ticks(length, room)
		for i := range ticks {
			ticks[i].Value -= origin
		}
		return ticks
	}
	fits := func(ticks []Tick) bool {
		for i := 1; i < len(ticks); i++ {
			apart := (x.Share(ticks[i].Value) - x.Share(ticks[i-1].Value)) * float64(length)
			if apart < (room(ticks[i].Label)+room(ticks[i-1].Label))/2 {
				return false
			}
		}
		return true
	}
	// An axis too short for its values' precision has no round values to offer.
	if span := x.Hi - x.Lo; length < 1 || !(span > 1e-13*max(math.Abs(x.Lo), math.Abs(x.Hi), 1e-200)) || math.IsInf(span, 0) {
		return nil
	}
	if x.Log && x.Hi > 8*x.Lo {
		for _, multiples := range [][]float64{{1, 2, 3, 5, 7}, {1, 2, 5}, {1, 3}, {1}} {
			if ticks := x.decadeTicks(multiples); fits(ticks) {
				return ticks
			}
		}
	}
	for step := x.roundAbove((x.Hi - x.Lo) / float64(length) * room("0")); ; step = x.roundAbove(1.01 * step) {
		if ticks := x.evenTicks(step); fits(ticks) {
			return ticks
		}
	}
}

// roundAbove is the least round step that is not under v.
func (x Axis) roundAbove(v float64) float64 {
	if x.Steps == nil {
		x.Steps = []float64{1, 2, 5}
	}
	decade := math.Pow10(int(math.Floor(math.Log10(v))))
	for _, multiple := range x.Steps {
		if multiple*decade >= v {
			return multiple * decade
		}
	}
	return 10 * decade
}

func (x Axis) decadeTicks(multiples []float64) (ticks []Tick) {
	for exponent := int(math.Floor(math.Log10(x.Lo))); math.Pow10(exponent) <= x.Hi; exponent++ {
		for _, multiple := range multiples {
			if v := multiple * math.Pow10(exponent); x.Holds(v) {
				ticks = append(ticks, x.tick(v, math.Pow10(exponent)))
			}
		}
	}
	return ticks
}

func (x Axis) evenTicks(step float64) (ticks []Tick) {
	for n := math.Ceil(x.Lo/step - 1e-9); n <= x.Hi/step+1e-9; n++ {
		ticks = append(ticks, x.tick(n*step, step))
	}
	return ticks
}

func (x Axis) tick(value, step float64) Tick {
	if x.Label == nil {
		return Tick{value, NumberLabel(value, step)}
	}
	return Tick{value, x.Label(value, step)}
}

// NumberLabel prints a tick with the decimals that its step needs.
func NumberLabel(value, step float64) string { return units.Fixed(value, units.Decimals(step, 12)) }

// freqLabel prints a tick in Hz, with M or G, and with k for thousands where the steps are coarse.
func freqLabel(value, step float64) string {
	prefixed := func(unit float64, prefix string) string {
		return strings.TrimSuffix(strings.TrimRight(units.Fixed(value/unit, 1+units.Decimals(step/unit, 13)), "0"), ".") + prefix
	}
	switch size := math.Abs(value); {
	case size >= 1e9:
		return prefixed(1e9, "G")
	case size >= 1e6:
		return prefixed(1e6, "M")
	case size >= 1000 && step >= 500:
		return strconv.FormatFloat(math.Round(value)/1000, 'f', -1, 64) + "k"
	}
	return NumberLabel(value, step)
}

// TimeLabel prints a tick in seconds as an input's clock does.
func TimeLabel(scale units.Scale) func(value, step float64) string {
	return func(value, step float64) string { return scale.Clock(value, scale.Time.Decimals(step)) }
}

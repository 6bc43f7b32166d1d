package picturetest

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Axis is a scale, as its tick labels tell it.
type Axis struct {
	Lo, Hi float64 // the values at the two ends of its line
	Log    bool

	ticks []tick
}

// tick is a labelled value, and its place on the page in points.
type tick struct{ value, place float64 }

// tickSlack is how far, in points, a tick may lie from its scale. SVG has five digits,
// so places are rounded to 0.01.
const tickSlack = 0.05

// addTick takes a label such as -60, 1e-03 or 1.5k.
func (a *Axis) addTick(label string, place float64) error {
	value, err := strconv.ParseFloat(strings.Replace(label, "k", "e3", 1), 64)
	if err != nil {
		return fmt.Errorf("the tick label %q is not a number", label)
	}
	a.ticks = append(a.ticks, tick{value, place})
	return nil
}

// settle finds the scale that all the ticks lie on, given the places of the axis's ends.
// Two ticks are taken for a linear one.
func (a *Axis) settle(from, to float64) error {
	if len(a.ticks) < 2 {
		return fmt.Errorf("an axis has %d tick labels, too few to read it by", len(a.ticks))
	}
	for _, log := range []bool{false, true} {
		a.Log = log
		if a.fitsTicks() {
			a.Lo, a.Hi = a.value(from), a.value(to)
			return nil
		}
	}
	return fmt.Errorf("the ticks %v lie on neither a linear nor a log scale", a.ticks)
}

func (a *Axis) fitsTicks() bool {
	for _, t := range a.ticks {
		if !(math.Abs(a.place(t.value)-t.place) <= tickSlack) {
			return false
		}
	}
	return true
}

// value is what a place on the page stands for.
func (a *Axis) value(place float64) float64 {
	first, last := a.ticks[0], a.ticks[len(a.ticks)-1]
	share := (place - first.place) / (last.place - first.place)
	if a.Log {
		return first.value * math.Pow(last.value/first.value, share)
	}
	return first.value + share*(last.value-first.value)
}

// place is the inverse of value.
func (a *Axis) place(value float64) float64 {
	first, last := a.ticks[0], a.ticks[len(a.ticks)-1]
	share := (value - first.value) / (last.value - first.value)
	if a.Log {
		share = math.Log(value/first.value) / math.Log(last.value/first.value)
	}
	return first.place + share*(last.place-first.place)
}

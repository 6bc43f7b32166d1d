package view

import (
	"math"

	"finetone/dsp/track"
	"finetone/ui/internal/chart"
)

// Outline is where the chosen sound lies in time and frequency. Its zero value is no sound.
type Outline struct {
	Times     []track.Span
	Low, High float64 // Hz
}

// Box is a part of a plot, in shares of its width from the left and of its height from the top.
type Box struct{ Left, Right, Top, Bottom float64 }

// Boxes is a box for each of the times that are on show. Those less than a share of the width apart are one.
func (o Outline) Boxes(time, freq chart.Axis, apart float64) (boxes []Box) {
	if o.High < freq.Lo || o.Low > freq.Hi {
		return nil
	}
	top, bottom := 1-freq.Share(math.Min(o.High, freq.Hi)), 1-freq.Share(math.Max(o.Low, freq.Lo))
	for _, t := range o.Times {
		left, right := time.Share(t.Start), time.Share(t.End)
		switch last := len(boxes) - 1; {
		case right < 0 || left > 1:
		case last >= 0 && left-boxes[last].Right < apart:
			boxes[last].Right = min(right, 1)
		default:
			boxes = append(boxes, Box{max(left, 0), min(right, 1), top, bottom})
		}
	}
	return boxes
}

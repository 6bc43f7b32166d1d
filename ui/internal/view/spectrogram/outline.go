package spectrogram

import (
	"finetone/ui/internal/chart"
	"finetone/ui/internal/graphics"
	"finetone/ui/internal/view"
)

// This file outlines the sound that is chosen in Tones, and what is marked. The lines lie just outside, so that they hide nothing.

// outlines is the boxes on a plot whose columns start at a time, with room for lines so many cells wide.
func (v *spectrogram) outlines(plot chart.Plot, line float64) []view.Box {
	start, cell := v.columnTimes(plot)
	time, apart := chart.Axis{Lo: start, Hi: start + cell*float64(plot.W)}, 3*line/float64(max(plot.W, 1))
	return append(v.ctx.Outline.Boxes(time, plot.YAxis, apart), v.ctx.Stretch.Box().Boxes(time, plot.YAxis, apart)...)
}

// around is the steps just before and after a stretch of shares, among so many.
func around(from, to float64, margin, count int) (first, last int) {
	return max(int(from*float64(count))-margin, 0), min(int(to*float64(count))+margin, count-1)
}

func drawOutline(area chart.Area, box view.Box) {
	left, right := around(box.Left, box.Right, 1, area.W)
	top, bottom := around(box.Top, box.Bottom, 1, area.H)
	for x := left + 1; x < right; x++ {
		area.Overlay(x, top, '─', chart.Good)
		area.Overlay(x, bottom, '─', chart.Good)
	}
	for y := top; y <= bottom; y++ {
		sides := []rune("││")
		switch y {
		case top:
			sides = []rune("╭╮")
		case bottom:
			sides = []rune("╰╯")
		}
		area.Overlay(left, y, sides[0], chart.Good)
		area.Overlay(right, y, sides[1], chart.Good)
	}
}

func paintOutline(b *graphics.Bitmap, box view.Box) {
	weight := lineWeight(b)
	left, right := around(box.Left, box.Right, 3*weight, b.W)
	top, bottom := around(box.Top, box.Bottom, 5*weight, b.H)
	for x := left; x <= right; x++ {
		for y := top; y <= bottom; y++ {
			if min(x-left, right-x, y-top, bottom-y) < weight {
				b.Column(x)[y] = indexOf(b, chart.Good)
			}
		}
	}
}

package view

import "finetone/ui/internal/chart"

// Line is the cursor or the marker, for a view that draws them in a picture.
type Line struct {
	Value float64 // on the ruler's axis
	Ink   chart.Ink
}

// LevelLines is what DrawLevel would draw on a plot, and takes its place.
func (r Ruler) LevelLines(plot chart.Plot) (lines []Line) {
	r.steps = plot.H
	if r.marker != nil {
		lines = append(lines, Line{r.valueOf(*r.marker), chart.Good})
	}
	if r.on {
		lines = append(lines, Line{*r.place, chart.Accent})
	}
	return lines
}

package chart

import (
	"math"
	"unicode"

	"finetone/ui/internal/survey"

	"github.com/NimbleMarkets/ntcharts/canvas"
	"github.com/NimbleMarkets/ntcharts/canvas/graph"
	"github.com/NimbleMarkets/ntcharts/canvas/runes"
)

// Plot is an area with a value on each axis for every cell.
type Plot struct {
	Area
	XAxis, YAxis Axis
}

// tallPlot is the height from which the labels get a row under the axis, and not on it.
const tallPlot = 12

// NewPlot draws axes with round ticks along the left and the bottom of an area, and
// returns what they enclose. The left labels get at least gutter columns.
func NewPlot(a Area, x, y Axis, gutter int) Plot {
	below := a.CutBottom(1)
	labels, margin := below, " "
	if a.H >= tallPlot {
		below, margin = a.CutBottom(1), ""
	}
	rowsApart := 1.5 + float64(a.H)/20
	yTicks := y.Ticks(a.H, func(string) float64 { return rowsApart })
	for _, t := range yTicks {
		gutter = max(gutter, a.Width(Dim.Say(t.Label)))
	}
	left := a.CutLeft(gutter + 1)
	p := Plot{a, x, y}

	left.Sub(gutter, 0, 1, left.H).Fill(runes.LineVertical, Faint)
	for _, t := range yTicks {
		left.WriteRight(gutter, p.Row(t.Value), Dim.Say(t.Label))
		left.Set(gutter, p.Row(t.Value), runes.LineVerticalLeft, Faint)
	}
	below.Sub(gutter, 0, below.W, 1).Fill(runes.LineHorizontal, Faint)
	below.Set(gutter, 0, runes.LineUpRight, Faint)
	gap := 2.5 + float64(a.W)/70
	for _, t := range x.Ticks(a.W, func(label string) float64 { return float64(len(label)) + gap }) {
		column := gutter + 1 + p.Column(t.Value)
		below.Set(column, 0, runes.LineHorizontalDown, Faint)
		labels.Sub(gutter, 0, labels.W, 1).WriteCentred(column-gutter, 0, Dim.Say(margin+t.Label+margin))
		for _, across := range yTicks {
			if !a.screen.theme.ASCII { // where a dot of the grid would look like one of data
				p.Set(p.Column(t.Value), p.Row(across.Value), '·', Faint)
			}
		}
	}
	labels.WriteRight(gutter-1, 0, Dim.Say(x.Unit))
	if y.Unit != "" {
		p.WriteRight(p.W, 0, Dim.Say(" "+y.Unit))
	}
	return p
}

// step is which of count steps a share falls in. A share of 1 is in the last; one that
// is off the scale or NaN gives -1 or count.
func step(share float64, count int) int {
	const slack = 1e-9
	switch {
	case !(share >= -slack):
		return -1
	case share > 1+slack:
		return count
	}
	return max(0, min(int(share*float64(count)), count-1))
}

// Column is the column that holds a value of the x axis; -1 or W if none does.
func (p Plot) Column(value float64) int { return step(p.XAxis.Share(value), p.W) }

// Row is the row that holds a value of the y axis; -1 or H if none does.
func (p Plot) Row(value float64) int { return p.H - 1 - step(p.YAxis.Share(value), p.H) }

// XAt is the value at the middle of a column.
func (p Plot) XAt(column int) float64 {
	return p.XAxis.Value((float64(column) + 0.5) / float64(max(p.W, 1)))
}

// YAt is the value at the middle of a row.
func (p Plot) YAt(row int) float64 {
	return p.YAxis.Value(1 - (float64(row)+0.5)/float64(max(p.H, 1)))
}

// Braille has two columns and four rows of dots in a cell.
const (
	DotsAcross = 2
	dotsDown   = 4
)

// dot is a point's place among the dots. A point off the plot is put just outside,
// since ntcharts would walk all the way to it.
func (p Plot) dot(x, y float64) canvas.Point {
	return canvas.Point{X: step(p.XAxis.Share(x), DotsAcross*p.W), Y: p.dotRow(y)}
}

func (p Plot) dotRow(y float64) int { return dotsDown*p.H - 1 - step(p.YAxis.Share(y), dotsDown*p.H) }

// Layer is braille dots over a plot, to be painted in one ink.
type Layer struct {
	plot Plot
	grid *graph.BrailleGrid
}

// Layer returns an empty layer.
func (p Plot) Layer() Layer { return Layer{p, graph.NewBrailleGrid(p.W, p.H, 0, 1, 0, 1)} }

// Line joins points, whose x must rise. A NaN in y breaks the line.
func (l Layer) Line(x, y []float64) Layer {
	var from canvas.Point
	for i := range x {
		if math.IsNaN(y[i]) {
			continue
		}
		to := l.plot.dot(x[i], y[i])
		switch {
		case i == 0 || math.IsNaN(y[i-1]):
			l.grid.Set(to)
		case to.X-from.X <= 1:
			middle := (from.Y + to.Y) / 2
			l.column(from.X, from.Y, middle)
			l.column(to.X, middle+sign(to.Y-middle), to.Y)
		default:
			for _, dot := range graph.GetLinePoints(from, to) {
				l.grid.Set(dot)
			}
		}
		from = to
	}
	return l
}

// Bars draws a bar for each column of dots, over the range that it is given for the column's
// two edges. Neighbours are joined.
func (l Layer) Bars(between func(from, to float64) survey.Range) Layer {
	columns, before := DotsAcross*l.plot.W, survey.Empty
	for x := range columns {
		own := between(l.plot.XAxis.Value(float64(x)/float64(columns)), l.plot.XAxis.Value(float64(x+1)/float64(columns)))
		bar := own
		if !before.IsEmpty() {
			bar = survey.Range{Low: min(own.Low, before.High), High: max(own.High, before.Low)}
		}
		if !own.IsEmpty() {
			l.column(x, l.plot.dotRow(bar.Low), l.plot.dotRow(bar.High))
		}
		before = own
	}
	return l
}

func sign(n int) int { return min(max(n, -1), 1) }

func (l Layer) column(x, y0, y1 int) {
	for y := min(y0, y1); y <= max(y0, y1); y++ {
		l.grid.Set(canvas.Point{X: x, Y: y})
	}
}

// Paint adds the layer's dots to those on the plot. A cell has one ink: the last.
func (l Layer) Paint(ink Ink) {
	for y, row := range l.grid.BraillePatterns() {
		for x, r := range row {
			if r != runes.BrailleBlockOffset {
				l.plot.addDots(x, y, r, ink)
			}
		}
	}
}

func (p Plot) addDots(x, y int, dots rune, ink Ink) {
	if old := p.at(x, y); old != nil {
		p.Set(x, y, runes.CombineBraillePatterns(old.r, dots), ink)
	}
}

// The dots of a cell's left and right column, from each row down to the bottom.
var dotsFrom = [DotsAcross][dotsDown]rune{{0x47, 0x46, 0x44, 0x40}, {0xb8, 0xb0, 0xa0, 0x80}}

// Stem draws dots from the bottom up to a point.
func (p Plot) Stem(x, y float64, ink Ink) {
	top := p.dot(x, y)
	for dot := max(top.Y, 0); top.X >= 0 && top.X < DotsAcross*p.W && dot < dotsDown*p.H; dot += dotsDown - dot%dotsDown {
		p.addDots(top.X/DotsAcross, dot/dotsDown, runes.BrailleBlockOffset|dotsFrom[top.X%DotsAcross][dot%dotsDown], ink)
	}
}

// Skyline draws one value for each column of dots as a bright outline over a dim body,
// both shaded by height.
func (p Plot) Skyline(values []float64) {
	tops := make([]int, DotsAcross*p.W)
	for x := range tops {
		tops[x] = max(p.dotRow(values[x]), 0)
	}
	for column := range p.W {
		x := DotsAcross * column
		// The outline reaches down to where the lowest neighbour stands.
		outline := max(tops[max(x-1, 0)], tops[x], tops[x+1], tops[min(x+2, len(tops)-1)]) - 1
		first := min(tops[x], tops[x+1]) / dotsDown
		for row := first; row < p.H; row++ {
			dots := rune(runes.BrailleBlockOffset)
			for side, top := range tops[x : x+DotsAcross] {
				if from := top - row*dotsDown; from < dotsDown {
					dots |= dotsFrom[side][max(from, 0)]
				}
			}
			kind := fill
			if row == first || row < outline/dotsDown {
				kind = trace
			}
			p.Set(column, row, dots, shade(kind, 1-(float64(row)+0.5)/float64(p.H)))
		}
	}
}

// Underline thickens the x axis under a column, where that has no label.
func (p Plot) Underline(column int, ink Ink) {
	axis := Area{p.screen, p.X, p.Y + p.H, p.W, min(1, len(p.screen.cells)/max(p.screen.width, 1)-p.Y-p.H)}
	if c := axis.at(column, 0); c != nil && c.r > unicode.MaxASCII {
		axis.Set(column, 0, '━', ink)
	} else if c != nil {
		c.fore = ink
	}
}

// Guide draws a line down the blank cells of the column at x.
func (p Plot) Guide(x float64, r rune, ink Ink) {
	for row := range p.H {
		if c := p.at(p.Column(x), row); c != nil && (c.r == ' ' || c.r == '·') {
			*c = cell{r: r, fore: ink}
		}
	}
}

// Label writes a short phrase about a cell, or as little above it as keeps it apart
// from other text. Where there is no such place it is left out.
func (p Plot) Label(column, row int, text Phrase) {
	width := p.Width(text)
	left := max(0, min(column-width/2, p.W-width))
	for y := row; y >= max(0, row-2); y-- {
		free := true
		for x := left - 1; x <= left+width; x++ {
			c := p.at(x, y)
			free = free && (c == nil || c.r == ' ' || c.r > unicode.MaxASCII)
		}
		if free {
			p.Write(left, y, text)
			return
		}
	}
}

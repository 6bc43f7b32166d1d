// Package picturetest reads an SVG figure back as a person would: whatever is drawn is
// measured against the figure's own tick labels, and named by its own legend.
// It imports nothing of the code that draws.
package picturetest

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
)

// Picture is a figure that has been read back.
type Picture struct {
	Title, Subtitle string
	Panels          []Panel // in the order drawn; a colour scale is a panel too
}

// Panel is a pair of axes and what is drawn on them.
type Panel struct {
	X, Y   Axis
	Lines  []Line   // without the grid, the axes and the legend's samples
	Dots   []Point  // their centres
	Legend []string // the entries' texts; a panel without a legend shares the first panel's
	Texts  []string // all but the tick labels and the legend, in the order drawn

	pens     []string // of the legend's entries
	image    image.Image
	from, to Point // the image's lower left and upper right corners on the page
}

// Point is a place in a panel, in the units of its axes.
type Point struct{ X, Y float64 }

// Line is an unbroken stroke.
type Line struct {
	Points []Point
	Dashed bool

	pen string
}

// Named is the lines drawn with the pen of the first legend entry that starts with prefix.
func (p Panel) Named(prefix string) []Line {
	entry := slices.IndexFunc(p.Legend, func(text string) bool { return strings.HasPrefix(text, prefix) })
	if entry < 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(p.Lines), func(l Line) bool { return l.pen != p.pens[entry] })
}

// Trace is the points of all the solid lines, in the order drawn.
func (p Panel) Trace() []Point {
	var points []Point
	for _, line := range p.Lines {
		if !line.Dashed {
			points = append(points, line.Points...)
		}
	}
	return points
}

// Highest is the highest of the points whose X is from lo to hi, or NaNs if there is none.
func Highest(points []Point, lo, hi float64) Point {
	best := Point{math.NaN(), math.NaN()}
	for _, p := range points {
		if p.X >= lo && p.X <= hi && (math.IsNaN(best.Y) || p.Y > best.Y) {
			best = p
		}
	}
	return best
}

// Slice is a spectrogram's levels at one time, read from its colours by its colour scale.
// There is a point for each row of pixels, with the frequency as X and the level as Y.
// It is nil if the picture is no spectrogram, or does not reach that time.
func (p Picture) Slice(seconds float64) []Point {
	if len(p.Panels) != 2 || p.Panels[0].image == nil || p.Panels[1].image == nil {
		return nil
	}
	heat, scale := p.Panels[0], p.Panels[1]
	share := (heat.X.place(seconds) - heat.from.X) / (heat.to.X - heat.from.X)
	if !(share >= 0 && share < 1) {
		return nil
	}
	column := int(share * float64(heat.image.Bounds().Dx()))
	var points []Point
	for row := heat.image.Bounds().Dy() - 1; row >= 0; row-- {
		points = append(points, Point{heat.rowValue(row), scale.valueOf(heat.image.At(column, row))})
	}
	return points
}

// rowValue is the Y of the middle of a row of pixels, counted from the top.
func (p Panel) rowValue(row int) float64 {
	share := (float64(row) + 0.5) / float64(p.image.Bounds().Dy())
	return p.Y.value(p.to.Y - share*(p.to.Y-p.from.Y))
}

// valueOf is the Y at which a colour scale comes nearest to a colour.
func (p Panel) valueOf(c color.Color) float64 {
	nearest, least := 0, math.Inf(1)
	r, g, b, _ := c.RGBA()
	for row := range p.image.Bounds().Dy() {
		rowR, rowG, rowB, _ := p.image.At(0, row).RGBA()
		distance := math.Abs(float64(r)-float64(rowR)) + math.Abs(float64(g)-float64(rowG)) + math.Abs(float64(b)-float64(rowB))
		if distance < least {
			nearest, least = row, distance
		}
	}
	return p.rowValue(nearest)
}

// Package picture draws the views as PNG or SVG figures with labelled axes.
package picture

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/units"
)

// Figure is a picture that is ready to be written.
type Figure struct {
	Title, Subtitle string
	draw            func(draw.Canvas)
	spanning        func(decibels float64) Figure // nil without an axis of levels
}

// Spanning is the figure with its levels reaching so many decibels down from the top. 0 leaves them fitted.
func (f Figure) Spanning(decibels float64) Figure {
	if decibels > 0 && f.spanning != nil {
		f.draw = f.spanning(decibels).draw
	}
	return f
}

// withLevels builds a figure on an axis of levels, which [Figure.Spanning] replaces with one that ends at top.
func withLevels(scale units.Scale, levels chart.Axis, top float64, build func(levels chart.Axis) Figure) Figure {
	levels.Origin = scale.LevelShift()
	f := build(levels)
	f.spanning = func(decibels float64) Figure {
		levels.Lo, levels.Hi = top-decibels, top
		return build(levels)
	}
	return f
}

// Format is a kind of picture file.
type Format int

// The formats.
const (
	PNG Format = iota
	SVG
)

// FormatOf is the format that a file's name asks for.
func FormatOf(path string) (Format, error) {
	format, ok := map[string]Format{".png": PNG, ".svg": SVG}[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return 0, fmt.Errorf("%s must end in .png or .svg", path)
	}
	return format, nil
}

// A figure is 1600 by 900 pixels as a PNG.
const (
	width, height = 10 * vg.Inch, 5.625 * vg.Inch
	dpi           = 160
	margin        = vg.Length(14)
)

var (
	inkColour   = color.RGBA{0x1c, 0x22, 0x2e, 0xff}
	dimColour   = color.RGBA{0x5c, 0x65, 0x75, 0xff}
	gridColour  = color.RGBA{0xe1, 0xe5, 0xec, 0xff}
	traceColour = color.RGBA{0x16, 0x6a, 0xb5, 0xff}
	markColour  = color.RGBA{0xd0, 0x5f, 0x00, 0xff}
	curveColour = color.RGBA{0x7b, 0x3f, 0xc4, 0xff}
	otherColour = color.RGBA{0x00, 0x87, 0x4a, 0xff}
)

func style(size vg.Length, colour color.Color) text.Style {
	return text.Style{Color: colour, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler}
}

// Encode writes the figure.
func (f Figure) Encode(w io.Writer, format Format) error {
	var canvas vg.CanvasWriterTo = vgsvg.New(width, height)
	if format == PNG {
		canvas = newPNGCanvas()
	}
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, margin, -margin, margin/2, -margin)
	c.FillText(style(13, inkColour), vg.Point{X: c.Min.X, Y: c.Max.Y - 12}, units.Printable(f.Title))
	c.FillText(style(9, dimColour), vg.Point{X: c.Min.X, Y: c.Max.Y - 26}, units.Printable(f.Subtitle))
	f.draw(draw.Crop(c, 0, 0, 0, -38))
	_, err := canvas.WriteTo(w)
	return err
}

// newPlot is a gridded plot of the items, with the same round ticks as the viewer's.
func newPlot(x, y chart.Axis, xTitle, yTitle string, items ...plot.Plotter) *plot.Plot {
	p := plot.New()
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = gridColour, gridColour
	p.Add(append([]plot.Plotter{grid}, items...)...)
	setAxis(&p.X, x, xTitle, 130, func(label string) float64 { return float64(len(label)) + 4 })
	setAxis(&p.Y, y, yTitle, 24, func(string) float64 { return 2 })
	p.Legend.TextStyle, p.Legend.Top, p.Legend.XOffs, p.Legend.YOffs, p.Legend.Padding = style(9, inkColour), true, -6, -4, 4
	return p
}

// setAxis reckons the room for ticks in characters, of which the axis has about length.
func setAxis(a *plot.Axis, from chart.Axis, title string, length int, room func(string) float64) {
	var ticks plot.ConstantTicks
	for _, t := range from.Ticks(length, room) {
		ticks = append(ticks, plot.Tick{Value: t.Value, Label: t.Label})
	}
	a.Min, a.Max, a.Scale, a.Tick.Marker, a.Padding = from.Lo, from.Hi, normalizer{from}, ticks, 0
	a.Label.Text, a.Color, a.Tick.Color, a.Tick.Length = title, dimColour, dimColour, 4
	a.Label.TextStyle.Font, a.Tick.Label.Font = style(10, nil).Font, style(9, nil).Font
	a.Label.TextStyle.Color, a.Tick.Label.Color, a.Label.Padding = inkColour, dimColour, 4
}

type normalizer struct{ chart.Axis }

func (n normalizer) Normalize(_, _, value float64) float64 { return n.Share(value) }

// drawing is a plotter made of a function, which is given where a pair of values lies.
type drawing func(c draw.Canvas, at func(x, y float64) vg.Point)

func (d drawing) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	d(c, func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} })
}

// pen is a kind of line, which can stand in a legend.
type pen draw.LineStyle

func (p pen) Thumbnail(c *draw.Canvas) {
	c.StrokeLine2(draw.LineStyle(p), c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
}

// line joins points. A NaN in y breaks it, and a point alone between two becomes a dot.
func (p pen) line(x, y []float64) drawing {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		var run []vg.Point
		for i := range len(x) + 1 {
			if i < len(x) && !math.IsNaN(y[i]) {
				run = append(run, at(x[i], y[i]))
				continue
			}
			if len(run) == 1 {
				p.dot(c, run[0], 1.2*p.Width)
			}
			c.StrokeLines(draw.LineStyle(p), c.ClipLinesXY(run)...)
			run = nil
		}
	}
}

func (p pen) dot(c draw.Canvas, at vg.Point, radius vg.Length) {
	c.DrawGlyph(draw.GlyphStyle{Color: p.Color, Radius: radius, Shape: draw.CircleGlyph{}}, at)
}

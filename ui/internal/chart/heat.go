package chart

import (
	"fmt"
	"image/color"
	"math"
	"sync"

	"github.com/muesli/termenv"
	"gonum.org/v1/plot/palette/moreland"

	"finetone/ui/internal/survey"
)

// heatSteps is how many colours a spectrogram has on a terminal.
const heatSteps = 32

// HeatColour is the colour map at a share from 0 to 1: Moreland's extended black
// body, whose lightness rises evenly, so that it also reads in grey.
func HeatColour(share float64) color.RGBA {
	colours := heatColours()
	return colours[int(min(max(share, 0), 1)*float64(len(colours)-1)+0.5)]
}

var heatColours = sync.OnceValue(func() (colours [256]color.RGBA) {
	for i, c := range moreland.ExtendedBlackBody().Palette(len(colours)).Colors() {
		r, g, b, _ := c.RGBA()
		colours[i] = color.RGBA{uint8(r >> 8), uint8(g >> 8), uint8(b >> 8), 0xff}
	}
	return colours
})

func heatTint(step int) tint {
	c := HeatColour(float64(step) / (heatSteps - 1))
	hex := fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
	return tint{dark: hex, light: hex}
}

// HeatRows is how many values Heat shows in a cell: two as coloured half blocks, or one
// as a shade where there are too few colours.
func (a Area) HeatRows() int {
	if t := a.screen.theme; t.profile <= termenv.ANSI256 && !t.ASCII {
		return 2
	}
	return 1
}

// Heat paints a column with HeatRows levels for each cell, from the bottom up. The
// colours span a linear axis.
func (a Area) Heat(x int, levels []float64, colours Axis) {
	if x < 0 || x >= a.W {
		return
	}
	ramp, halves, perLevel := blockRamp, a.HeatRows() == 2, 1/(colours.Hi-colours.Lo)
	if a.screen.theme.ASCII {
		ramp = asciiRamp
	}
	index := func(level float64, count int) int {
		if level <= colours.Lo {
			return 0
		}
		return min(int((level-colours.Lo)*perLevel*float64(count-1)+0.5), count-1)
	}
	for up := range a.H {
		var c cell
		if !halves {
			c = cell{r: ramp[index(levels[up], len(ramp))], fore: trace + Ink(index(levels[up], shades))}
		} else if c = (cell{'▀', heat + Ink(index(levels[2*up+1], heatSteps)), heat + Ink(index(levels[2*up], heatSteps))}); c.fore == c.back {
			c.r = ' '
		}
		a.screen.put((a.Y+a.H-1-up)*a.screen.width+a.X+x, c)
	}
}

var blockRamp, asciiRamp = []rune("  ·░▒▓█"), []rune("  .:-+*#@")

// Overlay puts a character on a cell and keeps its background.
func (a Area) Overlay(x, y int, r rune, ink Ink) {
	if old := a.at(x, y); old != nil {
		a.put(x, y, cell{r, ink, old.back})
	}
}

// Raster brings a survey's columns to the rows of a frequency axis. It remembers them,
// since from one frame to the next nearly all are the same. Its zero value is ready.
type Raster struct {
	rows  int
	axis  Axis
	pools map[float64]Pool
	known map[*uint8][]float64
	drawn int // columns, since Use
}

// Use begins a picture with an axis and a number of rows. What is remembered keeps its
// columns in memory, so it is dropped once half of it has scrolled away.
func (r *Raster) Use(axis Axis, rows int) {
	if axis.Lo != r.axis.Lo || axis.Hi != r.axis.Hi || axis.Log != r.axis.Log || rows != r.rows || len(r.known) > 2*r.drawn {
		*r = Raster{rows: rows, axis: axis, pools: map[float64]Pool{}, known: map[*uint8][]float64{}}
	}
	r.drawn = 0
}

// Levels sets dst to the highest level, in dBFS, that the columns have in each row from
// the bottom up.
func (r *Raster) Levels(dst []float64, columns []survey.Column) []float64 {
	dst, r.drawn = dst[:0], r.drawn+len(columns)
	for range r.rows {
		dst = append(dst, math.Inf(-1))
	}
	for _, c := range columns {
		levels, ok := r.known[&c.Levels[0]]
		if !ok {
			if _, ok := r.pools[c.Spacing]; !ok {
				r.pools[c.Spacing] = NewPool(r.axis, r.rows, c.Spacing)
			}
			levels = Pooled(make([]float64, 0, r.rows), r.pools[c.Spacing], c.Levels, c.Level)
			r.known[&c.Levels[0]] = levels
		}
		for row, level := range levels {
			if level > dst[row] {
				dst[row] = level
			}
		}
	}
	return dst
}

package spectrogram

import (
	"image/color"
	"math"
	"slices"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/graphics"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/view"
)

// lineInks follow the shades of heat in the palette.
var lineInks = []chart.Ink{chart.Accent, chart.Good}

// drawPixels stands in for the blocks, the cursor and the playhead. It returns the levels that its colours span.
func (v *spectrogram) drawPixels(plot chart.Plot) chart.Axis {
	s, lines := v.ctx.Now(), v.cursor.LevelLines(plot)
	colours, time, freq := v.heatLevels(), plot.XAxis, plot.YAxis
	start, cell := v.columnTimes(plot)
	outlines := v.outlines(plot, 0.5)
	plot.SetPicture(func(b *graphics.Bitmap) {
		v.shader.begin(b, freq, colours)
		pixel := cell / float64(b.Cell.X) // seconds
		for x := range b.W {
			// The margin keeps rounding from giving a pixel other columns once it has scrolled.
			from, margin := start+float64(x)*pixel, pixel/1000
			v.shader.fill(b.Column(x), columnsBetween(s, from+margin, from+pixel-margin))
		}
		for _, box := range outlines {
			paintOutline(b, box)
		}
		for _, line := range lines {
			paintLevel(b, freq, line)
		}
		if s.File && time.Holds(s.Time) {
			paintPlayhead(b, time.Share(s.Time))
		}
	})
	return colours
}

func shadesOf(b *graphics.Bitmap) int { return b.Colours - len(lineInks) }

func indexOf(b *graphics.Bitmap, ink chart.Ink) uint8 {
	return uint8(shadesOf(b) + slices.Index(lineInks, ink))
}

// lineWeight is that of the font's own lines, in pixels.
func lineWeight(b *graphics.Bitmap) int { return max(b.Cell.X/8, 1) }

// lineAt is the pixels, among so many, of a line at a share of them.
func lineAt(b *graphics.Bitmap, share float64, pixels int) (from, to int) {
	weight := lineWeight(b)
	from = min(max(int(share*float64(pixels))-weight/2, 0), pixels-weight)
	return from, from + weight
}

// paintLevel draws a dash in each cell, so that a tone under it still shows.
func paintLevel(b *graphics.Bitmap, freq chart.Axis, line view.Line) {
	if !freq.Holds(line.Value) {
		return
	}
	top, bottom := lineAt(b, 1-freq.Share(line.Value), b.H)
	for x := range b.W {
		for y := top; y < bottom && x%b.Cell.X <= b.Cell.X/2; y++ {
			b.Column(x)[y] = indexOf(b, line.Ink)
		}
	}
}

func paintPlayhead(b *graphics.Bitmap, share float64) {
	left, right := lineAt(b, share, b.W)
	for x := left; x < right; x++ {
		for y := range b.H {
			b.Column(x)[y] = indexOf(b, chart.Accent)
		}
	}
}

// shader turns a survey's columns into columns of pixels. It remembers those of the last
// picture, since nearly all come again in the next. Only the goroutine that paints uses it.
type shader struct {
	scale         shaderScale
	palette       []color.RGBA
	pools         map[float64]chart.Pool // by spacing
	known, before map[columnRun][]uint8
	levels        []float64
}

// shaderScale is all that a column of pixels depends on, but for the sound.
type shaderScale struct {
	rows, shades int
	lo, hi       float64 // Hz
	log          bool
	bottom, top  float64 // dBFS
}

// columnRun tells consecutive columns by their first and last levels, which never change.
type columnRun struct{ first, last *uint8 }

func (s *shader) begin(b *graphics.Bitmap, freq, colours chart.Axis) {
	scale := shaderScale{b.H, shadesOf(b), freq.Lo, freq.Hi, freq.Log, colours.Lo, colours.Hi}
	if scale != s.scale {
		*s = shader{scale: scale, pools: map[float64]chart.Pool{}, known: map[columnRun][]uint8{}, before: map[columnRun][]uint8{}}
		for shade := range scale.shades {
			s.palette = append(s.palette, chart.HeatColour(float64(shade)/float64(scale.shades-1)))
		}
		for _, ink := range lineInks {
			s.palette = append(s.palette, ink.OnDark())
		}
	}
	s.known, s.before = s.before, s.known
	clear(s.known)
	b.Palette = s.palette
}

// fill gives each pixel the shade of the highest level that the columns have in its row.
func (s *shader) fill(pixels []uint8, columns []survey.Column) {
	if len(columns) == 0 {
		clear(pixels)
		return
	}
	run := columnRun{&columns[0].Levels[0], &columns[len(columns)-1].Levels[0]}
	shades := s.known[run]
	if shades == nil {
		shades = s.before[run]
	}
	if shades == nil {
		shades = s.shade(columns)
	}
	s.known[run] = shades
	copy(pixels, shades)
}

func (s *shader) shade(columns []survey.Column) []uint8 {
	scale := s.scale
	shades, brightest := make([]uint8, scale.rows), float64(scale.shades-1)
	perLevel := brightest / (scale.top - scale.bottom)
	for _, c := range columns {
		if _, ok := s.pools[c.Spacing]; !ok {
			s.pools[c.Spacing] = chart.NewPool(chart.Axis{Lo: scale.lo, Hi: scale.hi, Log: scale.log}, scale.rows, c.Spacing)
		}
		s.levels = chart.Pooled(s.levels[:0], s.pools[c.Spacing], c.Levels, c.Level)
		for up, level := range s.levels {
			if y := scale.rows - 1 - up; level > scale.bottom {
				shades[y] = max(shades[y], uint8(math.Min((level-scale.bottom)*perLevel+0.5, brightest)))
			}
		}
	}
	return shades
}

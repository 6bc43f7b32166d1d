package picture

import (
	"image"
	"image/color"
	"runtime"
	"sync"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
)

// Spectrogram draws a survey over a stretch of time, beside its colour scale.
func Spectrogram(scale units.Scale, time, freq chart.Axis, s *survey.Survey) Figure {
	bottom, top := s.Range()
	return withLevels(scale, chart.LevelAxis(bottom, top, ""), top, func(levels chart.Axis) Figure {
		return heatFigure(scale, time, freq, levels, s)
	})
}

func heatFigure(scale units.Scale, time, freq, levels chart.Axis, s *survey.Survey) Figure {
	const scaleWidth = 62
	shown, timeTitle := inTimeUnits(scale, time)
	main := newPlot(shown, freq, timeTitle, freqTitle, painted(func(dst *image.RGBA) { paintHeat(dst, time, freq, levels, s) }))
	bar := newPlot(shown, levels, timeTitle, levelTitle(scale), painted(paintScale))
	bar.X.Tick.Marker = plot.ConstantTicks{{Value: shown.Value(0.5), Label: " "}} // as high as the other's, unseen
	bar.X.Label.Text, bar.X.Color, bar.X.Tick.Color = " ", color.Transparent, color.Transparent
	return Figure{draw: func(c draw.Canvas) {
		main.Draw(draw.Crop(c, 0, -scaleWidth-margin, 0, 0))
		bar.Draw(draw.Crop(c, c.Size().X-scaleWidth, 0, 0, 0))
	}}
}

// painted covers a plot with pixels of a PNG's own size, so that none is resampled.
func painted(paint func(*image.RGBA)) drawing {
	return func(c draw.Canvas, _ func(x, y float64) vg.Point) {
		dots := func(length vg.Length) int { return int(length.Dots(dpi) + 0.5) }
		picture := image.NewRGBA(image.Rect(0, 0, max(1, dots(c.Size().X)), max(1, dots(c.Size().Y))))
		paint(picture)
		c.DrawImage(c.Rectangle, picture)
	}
}

// paintHeat gives each core a strip of the picture.
func paintHeat(dst *image.RGBA, time, freq, levels chart.Axis, s *survey.Survey) {
	width, rows, strips := dst.Rect.Dx(), dst.Rect.Dy(), runtime.GOMAXPROCS(0)
	var painters sync.WaitGroup
	for strip := range strips {
		painters.Go(func() {
			var raster chart.Raster
			var column []float64
			raster.Use(freq, rows)
			for x := strip * width / strips; x < (strip+1)*width/strips; x++ {
				column = raster.Levels(column, s.Between(time.Value(float64(x)/float64(width)), time.Value(float64(x+1)/float64(width))))
				for row, level := range column {
					dst.SetRGBA(x, rows-1-row, chart.HeatColour((level-levels.Lo)/(levels.Hi-levels.Lo)))
				}
			}
		})
	}
	painters.Wait()
}

func paintScale(dst *image.RGBA) {
	for y := range dst.Rect.Dy() {
		for x := range dst.Rect.Dx() {
			dst.SetRGBA(x, y, chart.HeatColour(1-(float64(y)+0.5)/float64(dst.Rect.Dy())))
		}
	}
}

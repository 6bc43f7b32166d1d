package chart

import (
	"image"
	"image/color"

	"github.com/charmbracelet/x/ansi"

	"finetone/ui/internal/graphics"
)

// pictured marks a cell that is left to the screen's picture. The text steps over it.
const pictured rune = -2

// HasPixels reports whether SetPicture may be used.
func (a Area) HasPixels() bool { return a.screen.Pixels && a.W > 0 && a.H > 0 }

// SetPicture gives the area to a picture at the terminal's own resolution. A screen has one,
// clear of its last row and column. Whatever is drawn there afterwards covers it.
// paint is called later, in another goroutine.
func (a Area) SetPicture(paint func(*graphics.Bitmap)) {
	a.Fill(pictured, Plain)
	a.screen.picture = graphics.Picture{Cells: image.Rect(a.X, a.Y, a.X+a.W, a.Y+a.H), Paint: paint}
}

// Picture is the one that has been set since Reset, or the zero value.
func (s *Screen) Picture() graphics.Picture {
	p := s.picture
	for y := p.Cells.Min.Y; y < p.Cells.Max.Y; y++ {
		for x := p.Cells.Min.X; x < p.Cells.Max.X; x++ {
			if s.cells[y*s.width+x].r != pictured {
				p.Covered = append(p.Covered, image.Pt(x, y))
			}
		}
	}
	return p
}

// OnDark is the ink's colour on a dark ground, such as a spectrogram.
func (ink Ink) OnDark() color.RGBA {
	return color.RGBAModel.Convert(ansi.XParseColor(tints[ink].dark)).(color.RGBA)
}

// Package graphics shows a picture among a terminal's text, as sixels or by kitty's protocol.
//
// A [Probe] finds out what the terminal can do. A [Display] stands between Bubble Tea and the
// terminal: the text steps over the picture's cells, and the display fills them.
package graphics

import (
	"image"
	"image/color"
)

// Protocol is a way to send pixels.
type Protocol int

// The protocols.
const (
	None Protocol = iota
	Sixel
	Kitty
)

// Abilities is what a terminal can draw. Its zero value is text alone.
type Abilities struct {
	Protocol Protocol
	Cell     image.Point // pixels
	Colours  int         // the most that a picture should have
	Largest  image.Point // the most pixels in one image, or zero if there is no limit
}

// Picture is what a view offers for some cells of the screen.
type Picture struct {
	Cells   image.Rectangle
	Covered []image.Point // those of the cells that text has taken since

	// Paint sets the palette and every pixel. It is called later, from one other goroutine.
	Paint func(*Bitmap)
}

// Bitmap is a picture's pixels. They are kept by column, which is how a picture of time
// is made, and how it changes.
type Bitmap struct {
	W, H    int
	Cell    image.Point // pixels
	Colours int         // the most that Palette may have
	Palette []color.RGBA

	pixels []uint8
}

// Column is the palette's indices at x, from the top down.
func (b *Bitmap) Column(x int) []uint8 { return b.pixels[x*b.H:][:b.H] }

// strip is cells one above another: the least that is sent or taken away.
type strip struct{ x, y, rows int }

// strips cuts the cells that are not covered into strips of at most tallest rows, from left to right.
func (p Picture) strips(tallest int) (strips []strip) {
	covered := map[image.Point]bool{}
	for _, cell := range p.Covered {
		covered[cell] = true
	}
	for x := p.Cells.Min.X; x < p.Cells.Max.X; x++ {
		for y := p.Cells.Min.Y; y < p.Cells.Max.Y; {
			s := strip{x: x, y: y}
			for y+s.rows < p.Cells.Max.Y && s.rows < tallest && !covered[image.Pt(x, y+s.rows)] {
				s.rows++
			}
			if s.rows > 0 {
				strips = append(strips, s)
			}
			y += max(s.rows, 1)
		}
	}
	return strips
}

// pixelsOf is where a strip lies in the picture's bitmap.
func (p Picture) pixelsOf(s strip, cell image.Point) image.Rectangle {
	x, y := s.x-p.Cells.Min.X, s.y-p.Cells.Min.Y
	return image.Rect(x*cell.X, y*cell.Y, (x+1)*cell.X, (y+s.rows)*cell.Y)
}

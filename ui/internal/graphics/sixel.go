package graphics

import (
	"fmt"
	"image"
	"strconv"
)

// A sixel is six pixels, one above another, as a character from '?' on.
const sixelRows, noSixel = 6, '?'

// appendSixels appends part of a bitmap as an image at the cursor. The rows that fill up
// its last band are left transparent.
func appendSixels(out []byte, b *Bitmap, part image.Rectangle) []byte {
	out = fmt.Appendf(out, "\x1bP0;1q\"1;1;%d;%d", part.Dx(), part.Dy())
	var used [256]bool
	for x := part.Min.X; x < part.Max.X; x++ {
		for _, colour := range b.Column(x)[part.Min.Y:part.Max.Y] {
			used[colour] = true
		}
	}
	percent := func(v uint8) int { return (100*int(v) + 127) / 255 }
	for i, c := range b.Palette {
		if used[i] {
			out = fmt.Appendf(out, "#%d;2;%d;%d;%d", i, percent(c.R), percent(c.G), percent(c.B))
		}
	}
	passes := make([]pass, len(b.Palette))
	for top := part.Min.Y; top < part.Max.Y; top += sixelRows {
		if top > part.Min.Y {
			out[len(out)-1] = '-' // for the last pass's return: on to the next band
		}
		fillPasses(passes, b, image.Rect(part.Min.X, top, part.Max.X, min(top+sixelRows, part.Max.Y)))
		for colour := range passes {
			if p := &passes[colour]; p.end > 0 {
				out = strconv.AppendInt(append(out, '#'), int64(colour), 10)
				out = append(appendRun(append(out, p.text...), p.bits, p.run), '$')
				*p = pass{text: p.text[:0]}
			}
		}
	}
	return append(out[:len(out)-1], "\x1b\\"...)
}

// pass is one colour's sixels along a band. The last run of equal ones is not yet in text.
type pass struct {
	text     []byte
	bits     uint8
	run, end int // pixels
}

func (p *pass) add(x, width int, bits uint8) {
	if x > p.end || bits != p.bits {
		p.text = appendRun(appendRun(p.text, p.bits, p.run), 0, x-p.end)
		p.bits, p.run = bits, 0
	}
	p.run, p.end = p.run+width, x+width
}

func fillPasses(passes []pass, b *Bitmap, band image.Rectangle) {
	at := func(x int) []uint8 { return b.Column(band.Min.X + x)[band.Min.Y:band.Max.Y] }
	var bits [256]uint8
	for x := 0; x < band.Dx(); {
		pixels, width := at(x), 1
		for x+width < band.Dx() && string(at(x+width)) == string(pixels) {
			width++
		}
		for row, colour := range pixels {
			bits[colour] |= 1 << row
		}
		for _, colour := range pixels {
			if bits[colour] != 0 {
				passes[colour].add(x, width, bits[colour])
				bits[colour] = 0
			}
		}
		x += width
	}
}

func appendRun(out []byte, bits uint8, count int) []byte {
	if count > len("!4?") {
		return append(strconv.AppendInt(append(out, '!'), int64(count), 10), noSixel+bits)
	}
	for range count {
		out = append(out, noSixel+bits)
	}
	return out
}

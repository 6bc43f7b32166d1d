//go:build unix

package main

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"strings"
	"unicode/utf8"

	"codeberg.org/go-fonts/liberation/liberationmonobold"
	"codeberg.org/go-fonts/liberation/liberationmonoregular"
	"git.sr.ht/~sbinet/gg"
	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/vt"
	"golang.org/x/image/font"
)

// A cell, the margin and the type, in pixels.
const cellW, cellH, margin, typeSize, baseline = 12.0, 24.0, 16.0, 20.0, 18.0

var paper, plainInk color.Color = color.RGBA{0x10, 0x13, 0x1a, 0xff}, color.RGBA{0xd4, 0xd8, 0xe0, 0xff}

func paint(screen *vt.Emulator, path string) error {
	regular, err1 := gg.LoadFontFaceFromBytes(liberationmonoregular.TTF, typeSize)
	bold, err2 := gg.LoadFontFaceFromBytes(liberationmonobold.TTF, typeSize)
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	c := gg.NewContext(screen.Width()*cellW+2*margin, screen.Height()*cellH+2*margin)
	c.SetColor(paper)
	c.Clear()
	for row := range screen.Height() {
		for column := range screen.Width() {
			cell, face := screen.CellAt(column, row), regular
			if cell.Style.Attrs&uv.AttrBold != 0 {
				face = bold
			}
			c.Identity()
			c.Translate(margin+float64(column)*cellW, margin+float64(row)*cellH)
			if err := paintCell(c, cell, face); err != nil {
				return err
			}
		}
	}
	return c.SavePNG(path)
}

func paintCell(c *gg.Context, cell *uv.Cell, face font.Face) error {
	if cell.Style.Bg != nil {
		c.SetColor(cell.Style.Bg)
		c.DrawRectangle(0, 0, cellW, cellH)
		c.Fill()
	}
	c.SetColor(cmp.Or(cell.Style.Fg, plainInk))
	r, _ := utf8.DecodeRuneInString(cell.Content + " ")
	if outline(c, r) {
		c.Fill()
		return nil
	}
	if _, ok := face.GlyphAdvance(r); !ok {
		return fmt.Errorf("the font has no %q; give it an outline", r)
	}
	c.SetFontFace(face)
	c.DrawString(string(r), 0, baseline)
	return nil
}

// arms are the rules, by which way each reaches from the middle: left, right, up, down.
var arms = map[rune]string{
	'─': "lr", '│': "ud", '└': "ur", '┤': "lud", '┬': "lrd", '┴': "lru", '┼': "lrud", '╌': "r", '┊': "d",
}

// outline traces the characters that must fill their cell exactly or that the font lacks,
// and reports whether r is one.
func outline(c *gg.Context, r rune) bool {
	switch {
	case r >= '⠀' && r <= '⣿':
		for bit, at := range [8][2]float64{{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 1}, {1, 2}, {0, 3}, {1, 3}} {
			if r>>bit&1 != 0 {
				c.DrawCircle((at[0]+0.5)*cellW/2, (at[1]+0.5)*cellH/4, cellW/5)
			}
		}
	case r == '▀':
		c.DrawRectangle(0, 0, cellW, cellH/2)
	case r >= '▁' && r <= '█':
		height := cellH * float64(r-'▁'+1) / 8
		c.DrawRectangle(0, cellH-height, cellW, height)
	case r >= '▉' && r <= '▏':
		c.DrawRectangle(0, 0, cellW*float64('▏'-r+1)/8, cellH)
	case r == '▐':
		c.DrawRectangle(cellW/2, 0, cellW/2, cellH)
	case r == '━':
		c.DrawRectangle(0, cellH/2-1, cellW, 3)
	case r == '╸':
		c.DrawRectangle(0, cellH/2-1, cellW/2, 3)
	case r == '╺':
		c.DrawRectangle(cellW/2, cellH/2-1, cellW/2, 3)
	case r == '▸':
		c.DrawRegularPolygon(3, cellW/2, cellH/2, cellW/2.5, gg.Radians(90))
	case arms[r] != "":
		for arm, box := range map[string][4]float64{
			"l": {0, cellH / 2, cellW/2 + 1, 1}, "r": {cellW / 2, cellH / 2, cellW / 2, 1},
			"u": {cellW / 2, 0, 1, cellH/2 + 1}, "d": {cellW / 2, cellH / 2, 1, cellH / 2},
		} {
			if strings.Contains(arms[r], arm) {
				c.DrawRectangle(box[0], box[1], box[2], box[3])
			}
		}
	default:
		return false
	}
	return true
}

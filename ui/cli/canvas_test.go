//go:build linux

package cli

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"image/png"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// This file replays a program's output as a terminal with graphics would show it.

const cellWidth, cellHeight = 8, 17 // the height is no multiple of a sixel's six

// canvas is the images on a screen. Text and erasing end the sixels in their cells. Nothing but
// its own command ends one of kitty's images, and leaving the alternate screen ends neither.
type canvas struct {
	t      testing.TB
	read   int // bytes
	cursor image.Point

	sixels     map[image.Point]placed // by cell
	stored     map[string]image.Image // by number
	placements map[[2]string]placed   // by the image's number and its own
	keys       map[string]string      // of the image that is arriving
	payload    string

	sent int // pixels
}

type placed struct {
	image.Image
	cell image.Point // of its top left corner
}

func (p placed) cells() image.Rectangle {
	size := p.Bounds().Size()
	return image.Rect(0, 0, (size.X+cellWidth-1)/cellWidth, (size.Y+cellHeight-1)/cellHeight).Add(p.cell)
}

func newCanvas(t testing.TB) *canvas {
	return &canvas{t: t, sixels: map[image.Point]placed{}, stored: map[string]image.Image{}, placements: map[[2]string]placed{}}
}

func number(text string) int {
	n, _ := strconv.Atoi(text) // one that is left out is 0
	return n
}

var controlSequence = regexp.MustCompile(`^\x1b\[\??(\d*);?(\d*)[\d;]*([@-~])`)

// replay takes all the output so far, and acts on what is new and complete.
func (c *canvas) replay(output string) {
	for c.read < len(output) {
		rest := output[c.read:]
		switch {
		case rest[0] != '\x1b':
			c.print(rest[0])
			c.read++
		case strings.HasPrefix(rest, "\x1b["):
			parts := controlSequence.FindStringSubmatch(rest[:min(len(rest), 64)])
			if parts == nil {
				return
			}
			c.control(parts[3], number(parts[1]), number(parts[2]))
			c.read += len(parts[0])
		default:
			command, _, complete := strings.Cut(rest[1:], "\x1b\\")
			if !complete {
				return
			}
			c.command(command)
			c.read += len(command) + 3
		}
	}
}

func (c *canvas) print(b byte) {
	switch {
	case b == '\r':
		c.cursor.X = 0
	case b == '\n':
		c.cursor.Y++
	case b&0xc0 != 0x80: // a character's first byte
		c.erase(1)
		c.cursor.X++
	}
}

func (c *canvas) erase(cells int) {
	for x := range cells {
		delete(c.sixels, c.cursor.Add(image.Pt(x, 0)))
	}
}

func (c *canvas) control(final string, first, second int) {
	switch final {
	case "H":
		c.cursor = image.Pt(max(second, 1)-1, max(first, 1)-1)
	case "C":
		c.cursor.X += first
	case "X":
		c.erase(first)
	case "K":
		c.erase(200)
	case "J":
		clear(c.sixels)
	}
}

func (c *canvas) command(text string) {
	switch {
	case strings.Contains(text, "\x1b"):
		c.t.Fatalf("a command is cut short by another: %.80q", text)
	case text[0] == 'P':
		p := placed{decodeSixels(text), c.cursor}
		c.sent += p.Bounds().Dx() * p.Bounds().Dy()
		eachCell(p.cells(), func(cell image.Point) { c.sixels[cell] = p })
	case strings.HasPrefix(text, "_G"):
		c.kitty(text[2:])
	case text[0] != ']':
		c.t.Fatalf("an unknown command: %.80q", text)
	}
}

func eachCell(r image.Rectangle, do func(image.Point)) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			do(image.Pt(x, y))
		}
	}
}

func (c *canvas) kitty(text string) {
	control, payload, _ := strings.Cut(text, ";")
	keys := map[string]string{}
	for pair := range strings.SplitSeq(control, ",") {
		name, value, _ := strings.Cut(pair, "=")
		keys[name] = value
	}
	if keys["a"] != "" {
		c.keys, c.payload = keys, ""
	}
	c.payload += payload
	if keys["m"] == "1" {
		return
	}
	id, place := c.keys["i"], [2]string{c.keys["i"], c.keys["p"]}
	switch c.keys["a"] {
	case "T":
		file, _ := base64.StdEncoding.DecodeString(c.payload) // if it fails, so will the next
		img, err := png.Decode(bytes.NewReader(file))
		if err != nil {
			c.t.Fatal(err)
		}
		c.stored[id], c.placements[place] = img, placed{img, c.cursor}
		c.sent += img.Bounds().Dx() * img.Bounds().Dy()
	case "p":
		if c.stored[id] == nil {
			c.t.Fatalf("image %s is placed, but the terminal does not have it", id)
		}
		c.placements[place] = placed{c.stored[id], c.cursor}
	case "d":
		delete(c.placements, place)
		for other := range c.placements {
			if other[0] == id {
				return
			}
		}
		if c.keys["d"] == "I" {
			delete(c.stored, id)
		}
	}
}

var sixelToken = regexp.MustCompile(`"1;1;(\d+);(\d+)|#(\d+)(?:;2;(\d+);(\d+);(\d+))?|(?:!(\d+))?([?-~])|[$-]`)

func decodeSixels(text string) image.Image {
	var img *image.RGBA
	var pen string
	var at image.Point
	palette := map[string]color.RGBA{}
	level := func(percent string) uint8 { return uint8(number(percent) * 255 / 100) }
	_, text, _ = strings.Cut(text, "q")
	for _, token := range sixelToken.FindAllStringSubmatch(text, -1) {
		switch token[0][0] {
		case '"':
			img = image.NewRGBA(image.Rect(0, 0, number(token[1]), number(token[2])))
		case '#':
			pen = token[3]
			if token[4] != "" {
				palette[pen] = color.RGBA{level(token[4]), level(token[5]), level(token[6]), 0xff}
			}
		case '$':
			at.X = 0
		case '-':
			at = image.Pt(0, at.Y+6)
		default:
			for range max(number(token[7]), 1) {
				for row := range 6 {
					if (token[8][0]-'?')>>row&1 == 1 {
						img.SetRGBA(at.X, at.Y+row, palette[pen])
					}
				}
				at.X++
			}
		}
	}
	return img
}

// pictured is the image in each cell that has one.
type pictured map[image.Point]placed

func (c *canvas) pictured() pictured {
	all := pictured{}
	for cell, p := range c.sixels {
		all[cell] = p
	}
	for _, p := range c.placements {
		eachCell(p.cells(), func(cell image.Point) { all[cell] = p })
	}
	return all
}

// bounds is the least rectangle of cells that holds them all.
func (all pictured) bounds() (r image.Rectangle) {
	for cell := range all {
		r = r.Union(image.Rectangle{cell, cell.Add(image.Pt(1, 1))})
	}
	return r
}

// at is a pixel of the screen, in a cell that has an image.
func (all pictured) at(x, y int) color.RGBA {
	p := all[image.Pt(x/cellWidth, y/cellHeight)]
	return color.RGBAModel.Convert(p.At(x-p.cell.X*cellWidth, y-p.cell.Y*cellHeight)).(color.RGBA)
}

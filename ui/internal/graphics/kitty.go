package graphics

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
)

// A kitty terminal keeps each strip as an image, numbered by its content. So a picture that
// scrolls by whole cells is placed again, and only what is new in it is sent.

// kittyChunk is the most base64 that one command may carry.
const kittyChunk = 4096

// placement numbers a strip's place, from 1.
func (s strip) placement() int { return s.y<<16 + s.x + 1 }

// placing is the keys that fit an image to a strip at the cursor, with no answer and no move of the cursor.
func (s strip) placing(c content) string {
	return fmt.Sprintf("i=%d,p=%d,c=1,r=%d,C=1,q=2", c, s.placement(), s.rows)
}

func appendKittyPlacement(out []byte, s strip, c content) []byte {
	return fmt.Appendf(out, "\x1b_Ga=p,%s\x1b\\", s.placing(c))
}

// appendKittyRemoval also frees the image, if no other strip shows it.
func appendKittyRemoval(out []byte, s strip, c content) []byte {
	return fmt.Appendf(out, "\x1b_Ga=d,d=I,i=%d,p=%d,q=2\x1b\\", c, s.placement())
}

// kittyEncoder keeps the compressor's tables, which are far larger than a strip.
type kittyEncoder struct{ buffer *png.EncoderBuffer }

func (k *kittyEncoder) Get() *png.EncoderBuffer  { return k.buffer }
func (k *kittyEncoder) Put(b *png.EncoderBuffer) { k.buffer = b }

// appendImage sends part of a bitmap, and places it on a strip at the cursor.
func (k *kittyEncoder) appendImage(out []byte, s strip, c content, b *Bitmap, part image.Rectangle) []byte {
	img := image.NewPaletted(image.Rectangle{Max: part.Size()}, make(color.Palette, len(b.Palette)))
	for i, colour := range b.Palette {
		img.Palette[i] = colour
	}
	for x := range part.Dx() {
		for y, colour := range b.Column(part.Min.X + x)[part.Min.Y:part.Max.Y] {
			img.Pix[y*img.Stride+x] = colour
		}
	}
	var file bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: k}
	_ = encoder.Encode(&file, img) // it has pixels and a palette, and memory takes any write

	keys := "a=T,f=100," + s.placing(c)
	for rest := base64.StdEncoding.EncodeToString(file.Bytes()); rest != ""; keys = "q=2" {
		chunk := rest[:min(len(rest), kittyChunk)]
		rest = rest[len(chunk):]
		out = fmt.Appendf(out, "\x1b_G%s,m=%d;%s\x1b\\", keys, min(len(rest), 1), chunk)
	}
	return out
}

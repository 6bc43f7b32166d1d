package picture

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// pngCanvas is gonum's, without the resampling of images and the hard compression that were most of a spectrogram's time.
type pngCanvas struct{ *vgimg.Canvas }

func newPNGCanvas() pngCanvas {
	return pngCanvas{vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))}
}

// DrawImage takes one that has the size of its place.
func (c pngCanvas) DrawImage(place vg.Rectangle, picture image.Image) {
	corner := image.Pt(int(place.Min.X.Dots(dpi)+0.5), int((height-place.Max.Y).Dots(dpi)+0.5))
	draw.Draw(c.Image(), picture.Bounds().Add(corner), picture, image.Point{}, draw.Src)
}

func (c pngCanvas) WriteTo(w io.Writer) (int64, error) {
	var encoded bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, c.Image()); err != nil {
		return 0, err
	}
	return encoded.WriteTo(w)
}

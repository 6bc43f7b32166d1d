package graphics

import (
	"hash/maphash"
	"maps"
	"slices"
	"time"
)

const (
	// bytesPerSecond bounds a picture that keeps changing, as live sixels do: they cannot be
	// scrolled, only sent again. It then moves in fewer, larger steps.
	bytesPerSecond = 400_000

	// burst is how long's worth of bytes may go at once, so that a few keys are answered without delay.
	burst = 4 * time.Second

	// widestSixels is the most pixels across one image. Text gets its turn between images.
	widestSixels = 640
)

// content stands for a strip's pixels. It is never 0.
type content uint32

// painter is what Run keeps from one picture to the next.
type painter struct {
	bitmap Bitmap
	hash   maphash.Hash
	kitty  kittyEncoder
	out    []byte
}

// Run paints the latest picture whenever there is one, and sends what has changed, until Close.
func (d *Display) Run() {
	var p painter
	var paidUntil time.Time // when the bytes so far will have been within the bound
	for {
		select {
		case <-d.done:
			return
		case <-d.wake:
		}
		sent := d.paint(&p)
		if now := time.Now(); paidUntil.Before(now) {
			paidUntil = now
		}
		paidUntil = paidUntil.Add(time.Duration(sent) * time.Second / bytesPerSecond)
		if wait := time.Until(paidUntil) - burst; wait > 0 {
			select {
			case <-time.After(wait):
			case <-d.bare:
				paidUntil = time.Now().Add(burst)
			}
		}
	}
}

// paint returns how many bytes it sent.
func (d *Display) paint(p *painter) (sent int) {
	s := d.latest()
	d.mu.Lock()
	ready, shown := s.serial == d.current.serial, maps.Clone(d.shown)
	d.mu.Unlock()
	if !ready || len(s.strips) == 0 {
		return 0
	}
	contents := p.render(s)
	changed := slices.DeleteFunc(slices.Clone(s.strips), func(at strip) bool { return shown[at] == contents[at] })
	widest := len(changed)
	if s.can.Protocol == Sixel {
		widest = widestSixels / s.can.Cell.X
		if s.can.Largest.X > 0 {
			widest = min(widest, s.can.Largest.X/s.can.Cell.X)
		}
	}
	for _, block := range blocks(changed, widest) {
		if s.can.Protocol == Sixel {
			p.encodeSixels(s, block)
		} else {
			p.encodeKitty(s, block, contents, shown)
		}
		if !d.send(p.out, s.serial, block, contents) {
			break
		}
		sent += len(p.out)
	}
	return sent
}

// send writes a block, unless the layout has changed while it was encoded.
func (d *Display) send(encoded []byte, serial int, block []strip, contents map[strip]content) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.current.serial != serial {
		return false
	}
	for _, at := range block {
		d.shown[at] = contents[at]
	}
	_, err := d.file.Write(encoded)
	return err == nil
}

// render paints the bitmap, and returns what each strip holds.
func (p *painter) render(s scene) map[strip]content {
	b := &p.bitmap
	b.W, b.H, b.Cell, b.Colours = s.picture.Cells.Dx()*s.can.Cell.X, s.picture.Cells.Dy()*s.can.Cell.Y, s.can.Cell, s.can.Colours
	b.pixels = slices.Grow(b.pixels[:0], b.W*b.H)[:b.W*b.H]
	s.picture.Paint(b)

	var palette []byte
	for _, c := range b.Palette {
		palette = append(palette, c.R, c.G, c.B)
	}
	contents := make(map[strip]content, len(s.strips))
	for _, at := range s.strips {
		p.hash.Reset()
		_, _ = p.hash.Write(palette) // a hash takes any write
		part := s.picture.pixelsOf(at, b.Cell)
		for x := part.Min.X; x < part.Max.X; x++ {
			_, _ = p.hash.Write(b.Column(x)[part.Min.Y:part.Max.Y])
		}
		contents[at] = max(content(p.hash.Sum64()>>33), 1) // some terminals read a signed number
	}
	return contents
}

func (p *painter) encodeSixels(s scene, block []strip) {
	first, last := block[0], block[len(block)-1]
	part := s.picture.pixelsOf(first, s.can.Cell).Union(s.picture.pixelsOf(last, s.can.Cell))
	p.out = appendSixels(appendMove(p.out[:0], first.x, first.y), &p.bitmap, part)
}

// encodeKitty keeps shown up to date as it goes, since that tells which images the terminal has.
func (p *painter) encodeKitty(s scene, block []strip, contents, shown map[strip]content) {
	uses := map[content]int{}
	for _, c := range shown {
		uses[c]++
	}
	p.out = p.out[:0]
	for _, at := range block {
		c := contents[at]
		p.out = appendMove(p.out, at.x, at.y)
		if uses[c] > 0 {
			p.out = appendKittyPlacement(p.out, at, c)
		} else {
			p.out = p.kitty.appendImage(p.out, at, c, &p.bitmap, s.picture.pixelsOf(at, s.can.Cell))
		}
		if old, replaced := shown[at]; replaced {
			p.out = appendKittyRemoval(p.out, at, old)
			uses[old]--
		}
		shown[at] = c
		uses[c]++
	}
}

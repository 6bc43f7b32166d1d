package graphics

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/charmbracelet/x/ansi"
)

// Display is a terminal for Bubble Tea to write to, which also shows a picture.
//
// Bubble Tea writes a frame some time after it is made, or never. So every line of one carries
// the serial number of its layout, which Write takes out again. A picture is only drawn while
// the text on the terminal has left room for it, and is taken away in the write that ends that.
type Display struct {
	file *os.File
	wake chan struct{} // there may be something to paint
	bare chan struct{} // strips have been cleared, and should not stay so
	done chan struct{}

	offerMu sync.Mutex // is never held while writing, so that Offer does not wait for the terminal
	offered scene

	mu      sync.Mutex // for writing, and what follows
	current layout     // of the text on the terminal
	shown   map[strip]content
}

// layout is where a picture's strips are. It is never changed once made.
type layout struct {
	serial int // 0 before there is any
	resets int // how often the whole screen has been in doubt
	can    Abilities
	strips []strip
}

type scene struct {
	layout
	picture Picture
}

// NewDisplay shows text alone until it is Reset.
func NewDisplay(terminal *os.File) *Display {
	return &Display{
		file: terminal, shown: map[strip]content{},
		wake: make(chan struct{}, 1), bare: make(chan struct{}, 1), done: make(chan struct{}),
	}
}

// Fd is the terminal's, by which Bubble Tea finds its size.
func (d *Display) Fd() uintptr { return d.file.Fd() }

func (d *Display) Read(p []byte) (int, error) { return d.file.Read(p) }

// Close ends Run, and leaves the terminal open.
func (d *Display) Close() error {
	close(d.done)
	return nil
}

// Reset has the next frame drawn on a clean screen, as it must be after a change of size.
func (d *Display) Reset(can Abilities) {
	d.offerMu.Lock()
	defer d.offerMu.Unlock()
	d.offered = scene{layout: layout{serial: d.offered.serial + 1, resets: d.offered.resets + 1, can: can}}
}

// Resend has every sixel sent again. Kitty's images are never lost.
func (d *Display) Resend() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.current.can.Protocol == Sixel {
		clear(d.shown)
		signal(d.wake)
	}
}

// The mark of a layout is its serial between these. To Bubble Tea it has no width.
const markStart, markEnd = "\x1b_layout ", "\x1b\\"

// Offer takes the picture of a frame, which may be the zero value, and returns the frame for Bubble Tea.
func (d *Display) Offer(frame string, p Picture) string {
	d.offerMu.Lock()
	defer d.offerMu.Unlock()
	s := &d.offered
	if s.serial == 0 {
		return frame
	}
	if p.Cells != s.picture.Cells || !slices.Equal(p.Covered, s.picture.Covered) {
		tallest := p.Cells.Dy()
		if s.can.Largest.Y > 0 {
			tallest = max(s.can.Largest.Y/s.can.Cell.Y, 1)
		}
		s.serial, s.strips = s.serial+1, p.strips(tallest)
	}
	s.picture = p
	if len(s.strips) > 0 {
		signal(d.wake)
	}
	mark := markStart + strconv.Itoa(s.serial) + markEnd
	return mark + strings.ReplaceAll(frame, "\n", "\n"+mark)
}

func (d *Display) latest() scene {
	d.offerMu.Lock()
	defer d.offerMu.Unlock()
	return d.offered
}

func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// Write takes a whole frame or a whole command, as Bubble Tea gives them.
func (d *Display) Write(p []byte) (int, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	text := p
	if _, rest, marked := bytes.Cut(p, []byte(markStart)); marked {
		number, _, _ := bytes.Cut(rest, []byte(markEnd))
		text = bytes.ReplaceAll(p, []byte(markStart+string(number)+markEnd), nil)
		serial, _ := strconv.Atoi(string(number)) // Offer wrote it
		if serial != d.current.serial {
			text = append(d.changeLayout(d.layoutNumbered(serial)), text...)
		}
	} else if string(p) == ansi.ResetModeAltScreenSaveCursor { // to suspend, or to end
		text = append(d.changeLayout(d.empty(0)), text...)
	}
	if _, err := d.file.Write(text); err != nil {
		return 0, err
	}
	return len(p), nil
}

func (d *Display) empty(serial int) layout {
	return layout{serial: serial, resets: d.current.resets, can: d.current.can}
}

// layoutNumbered gives no picture to a frame that is already out of date.
func (d *Display) layoutNumbered(serial int) layout {
	if s := d.latest(); s.serial == serial {
		return s.layout
	}
	return d.empty(serial)
}

// changeLayout returns what takes away the strips that end, and the text under those that begin.
// All the text is about to be written again, since the mark on every line has changed.
func (d *Display) changeLayout(next layout) (out []byte) {
	reset := next.resets != d.current.resets
	for s, c := range d.shown {
		if reset || !slices.Contains(next.strips, s) {
			if d.current.can.Protocol == Kitty {
				out = appendKittyRemoval(out, s, c)
			}
			delete(d.shown, s)
		}
	}
	if reset {
		out = append(out, ansi.EraseEntireScreen...)
	} else {
		out = appendErasure(out, without(d.current.strips, next.strips))
		out = appendErasure(out, without(next.strips, d.current.strips))
	}
	d.current = next
	signal(d.bare)
	signal(d.wake)
	return out
}

func without(strips, others []strip) []strip {
	return slices.DeleteFunc(slices.Clone(strips), func(s strip) bool { return slices.Contains(others, s) })
}

// appendErasure blanks the cells of strips, which ends any sixels in them too.
func appendErasure(out []byte, strips []strip) []byte {
	for _, block := range blocks(strips, len(strips)) {
		for row := range block[0].rows {
			out = fmt.Appendf(appendMove(out, block[0].x, block[0].y+row), "\x1b[%dX", len(block))
		}
	}
	return out
}

func appendMove(out []byte, x, y int) []byte { return fmt.Appendf(out, "\x1b[%d;%dH", y+1, x+1) }

// blocks joins strips that stand side by side into rectangles, at most widest cells across.
func blocks(strips []strip, widest int) (all [][]strip) {
	awaiting := map[strip]int{} // the block that a strip would continue
	for _, s := range strips {
		i, continues := awaiting[s]
		if !continues || len(all[i]) >= widest {
			i, all = len(all), append(all, nil)
		}
		all[i] = append(all[i], s)
		awaiting[strip{s.x + 1, s.y, s.rows}] = i
	}
	return all
}

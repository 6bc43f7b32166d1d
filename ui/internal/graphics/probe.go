package graphics

import (
	"cmp"
	"image"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

const (
	kittyQuery = "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\"
	kittyYes   = "\x1b_Gi=31;OK\x1b\\"
	sixelQuery = "\x1b[?1;1;0S\x1b[?2;1;0S" // how many colours, and how large an image
	sizeQuery  = "\x1b[16t\x1b[14t"         // the pixels of a cell, and of all the cells

	// Every terminal reports its attributes, and answers in order: after this no more is to come.
	lastQuery = "\x1b[c"
)

const (
	// Each colour of a sixel image is another pass over its rows, so it gets fewer.
	sixelColours, kittyColours = 36, 128

	fewestColours = 16  // with fewer, blocks show levels better
	largestCell   = 256 // pixels either way; more is a wrong answer
)

// usualCell is the VT340's, for a protocol that is forced on a terminal that tells no size.
var usualCell = image.Pt(10, 20)

// Window is a terminal's size as the system knows it. Pixels is often zero.
type Window struct{ Cells, Pixels image.Point }

// Probe asks a terminal what it can draw. Several goroutines may use it.
type Probe struct {
	Forced    Protocol // is used whatever the answers, unless it is None
	SkipKitty bool     // for a terminal that would print that question

	mu                     sync.Mutex
	asked, answered        int // rounds of questions
	window                 Window
	kitty, sixel           bool
	registers              int
	cell, textArea, widest image.Point
}

// Ask begins a round of questions, and returns them for the caller to write.
func (p *Probe) Ask(w Window) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.asked, p.window = p.asked+1, w
	if p.SkipKitty || p.Forced != None || p.kitty {
		return sixelQuery + sizeQuery + lastQuery
	}
	return kittyQuery + sixelQuery + sizeQuery + lastQuery
}

// Awaited reports whether the terminal owes an answer, as it does from the start.
func (p *Probe) Awaited() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.answered < max(p.asked, 1)
}

var numberedReply = regexp.MustCompile(`^\x1b\[\??([\d;]+)([cSt])$`)

// Understand takes any of the terminal's replies, and reports whether it ends a round.
func (p *Probe) Understand(reply string) (last bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.kitty = p.kitty || reply == kittyYes
	parts := numberedReply.FindStringSubmatch(reply)
	if parts == nil {
		return false
	}
	var n []int
	for field := range strings.SplitSeq(parts[1], ";") {
		number, _ := strconv.Atoi(field) // an empty one is 0
		n = append(n, number)
	}
	switch final := parts[2]; {
	case final == "c":
		const hasSixel = 4
		p.sixel, p.answered = slices.Contains(n[1:], hasSixel), min(p.answered+1, p.asked)
		return true
	case final == "t" && len(n) == 3 && n[0] == 6:
		p.cell = image.Pt(n[2], n[1])
	case final == "t" && len(n) == 3 && n[0] == 4:
		p.textArea = image.Pt(n[2], n[1])
	case final == "S" && len(n) == 3 && n[0] == 1 && n[1] == 0:
		p.registers = n[2]
	case final == "S" && len(n) == 4 && n[0] == 2 && n[1] == 0 && n[2] > 0 && n[3] > 0:
		p.widest = image.Pt(n[2], n[3])
	}
	return false
}

// Abilities is what the answers so far come to.
func (p *Probe) Abilities() Abilities {
	p.mu.Lock()
	defer p.mu.Unlock()
	cell := cmp.Or(perCell(p.cell, image.Pt(1, 1)), perCell(p.textArea, p.window.Cells), perCell(p.window.Pixels, p.window.Cells))
	colours := min(cmp.Or(p.registers, sixelColours), sixelColours)
	switch {
	case p.Forced == None && cell == image.Point{}:
	case p.Forced == Kitty || p.Forced == None && p.kitty:
		return Abilities{Protocol: Kitty, Cell: cmp.Or(cell, usualCell), Colours: kittyColours}
	case p.Forced == Sixel || p.sixel && colours >= fewestColours:
		return Abilities{Protocol: Sixel, Cell: cmp.Or(cell, usualCell), Colours: max(colours, fewestColours), Largest: p.widest}
	}
	return Abilities{}
}

// perCell is the size of a cell, or zero if the figures give none that can be believed.
func perCell(pixels, cells image.Point) image.Point {
	if cells.X <= 0 || cells.Y <= 0 {
		return image.Point{}
	}
	cell := image.Pt(pixels.X/cells.X, pixels.Y/cells.Y)
	if !cell.In(image.Rect(2, 2, largestCell, largestCell)) {
		return image.Point{}
	}
	return cell
}

package chart

import (
	"strings"

	"github.com/NimbleMarkets/ntcharts/canvas/runes"
	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/norm"
)

// Area is a rectangle of a screen. Positions within it count from its top left corner.
type Area struct {
	screen     *Screen
	X, Y, W, H int
}

// Sub is a part of the area, clipped to it.
func (a Area) Sub(x, y, w, h int) Area {
	left, top := min(max(x, 0), a.W), min(max(y, 0), a.H)
	return Area{a.screen, a.X + left, a.Y + top, max(0, min(x+w, a.W)-left), max(0, min(y+h, a.H)-top)}
}

// Inset is the area less a margin on each side.
func (a Area) Inset(x, y int) Area { return a.Sub(x, y, a.W-2*x, a.H-2*y) }

// CutTop removes rows from the top and returns them.
func (a *Area) CutTop(rows int) (cut Area) {
	cut, *a = a.Sub(0, 0, a.W, rows), a.Sub(0, rows, a.W, a.H)
	return cut
}

// CutBottom removes rows from the bottom and returns them.
func (a *Area) CutBottom(rows int) (cut Area) {
	cut, *a = a.Sub(0, a.H-rows, a.W, rows), a.Sub(0, 0, a.W, a.H-rows)
	return cut
}

// CutLeft removes columns from the left and returns them.
func (a *Area) CutLeft(columns int) (cut Area) {
	cut, *a = a.Sub(0, 0, columns, a.H), a.Sub(columns, 0, a.W, a.H)
	return cut
}

// CutRight removes columns from the right and returns them.
func (a *Area) CutRight(columns int) (cut Area) {
	cut, *a = a.Sub(a.W-columns, 0, columns, a.H), a.Sub(0, 0, a.W-columns, a.H)
	return cut
}

// Holds reports whether a cell of the whole screen lies in the area.
func (a Area) Holds(x, y int) bool { return x >= a.X && x < a.X+a.W && y >= a.Y && y < a.Y+a.H }

// at is the cell at a position, or nil outside the area.
func (a Area) at(x, y int) *cell {
	if x < 0 || x >= a.W || y < 0 || y >= a.H {
		return nil
	}
	return &a.screen.cells[(a.Y+y)*a.screen.width+a.X+x]
}

// Set puts a character one cell wide at a position.
func (a Area) Set(x, y int, r rune, ink Ink) { a.put(x, y, cell{r: r, fore: ink}) }

func (a Area) put(x, y int, c cell) {
	if x >= 0 && x < a.W && y >= 0 && y < a.H {
		a.screen.put((a.Y+y)*a.screen.width+a.X+x, c)
	}
}

// Fill covers the area with a character.
func (a Area) Fill(r rune, ink Ink) {
	for y := range a.H {
		start := (a.Y+y)*a.screen.width + a.X
		for i := start; i < start+a.W; i++ {
			a.screen.put(i, cell{r: r, fore: ink})
		}
	}
}

// Span is text in one ink.
type Span struct {
	Text string
	Ink  Ink
}

// Phrase is spans that belong together.
type Phrase []Span

// Say is a phrase of one span in this ink.
func (ink Ink) Say(text string) Phrase { return Phrase{{text, ink}} }

// Then is the phrase with more text after it.
func (p Phrase) Then(ink Ink, text string) Phrase { return append(p[:len(p):len(p)], Span{text, ink}) }

// spelled is text as this screen can show it.
func (a Area) spelled(text string) string {
	if a.screen.theme.ASCII {
		return asciiSpelling.Replace(text)
	}
	return norm.NFC.String(text) // a cell has no room for a combining mark
}

func (a Area) runeWidth(r rune) int {
	switch {
	case r < ' ' || r >= 0x7f && r < 0xa0:
		return 0
	case r < 0xad || r >= '─' && r <= '▟' || a.screen.theme.ASCII: // rules and blocks are the commonest
		return 1
	}
	return ansi.StringWidth(string(r))
}

// Width is how many cells a phrase takes.
func (a Area) Width(p Phrase) (width int) {
	for _, span := range p {
		for _, r := range a.spelled(span.Text) {
			width += a.runeWidth(r)
		}
	}
	return width
}

// Write puts a phrase at a position, and returns the column after it.
func (a Area) Write(x, y int, p Phrase) int {
	for _, span := range p {
		for _, r := range a.spelled(span.Text) {
			width := a.runeWidth(r)
			if width > 0 && x >= 0 && x+width <= a.W {
				a.Set(x+width-1, y, ' ', Plain)
				a.Set(x, y, r, span.Ink)
				if second := a.at(x+1, y); width == 2 && second != nil {
					*second = cell{r: covered, fore: span.Ink}
				}
			}
			x += width
		}
	}
	return x
}

// WriteRight puts a phrase so that it ends before column x.
func (a Area) WriteRight(x, y int, p Phrase) { a.Write(x-a.Width(p), y, p) }

// WriteCentred puts a phrase about column x, moved as needed to stay within the area.
func (a Area) WriteCentred(x, y int, p Phrase) {
	width := a.Width(p)
	a.Write(max(0, min(x-width/2, a.W-width)), y, p)
}

// Fitting joins as many of the phrases as fit whole in width, in their order.
func (a Area) Fitting(width int, separator Span, phrases ...Phrase) (joined Phrase) {
	for _, p := range phrases {
		if len(p) == 0 {
			continue
		}
		if len(joined) > 0 {
			p = append(Phrase{separator}, p...)
		}
		if need := a.Width(p); need <= width {
			joined, width = append(joined, p...), width-need
		}
	}
	return joined
}

// Flow writes phrases gap apart from the top left, wrapping between them, and returns
// the rows used. Those that find no room are left out.
func (a Area) Flow(gap int, phrases ...Phrase) (rows int) {
	x, y := 0, 0
	for _, p := range phrases {
		width := a.Width(p)
		if x > 0 && x+width > a.W && width <= a.W && y+1 < a.H {
			x, y = 0, y+1
		}
		if width > 0 && x+width <= a.W {
			x, rows = a.Write(x, y, p)+gap, y+1
		}
	}
	return rows
}

// Wrap breaks text into lines that fit the area.
func (a Area) Wrap(text string) []string {
	return strings.Split(ansi.Wrap(a.spelled(text), max(a.W, 1), ""), "\n")
}

// Shorten cuts text to at most width cells, marking the cut.
func (a Area) Shorten(text string, width int) string {
	return ansi.Truncate(a.spelled(text), max(width, 0), a.spelled("…"))
}

// Titled draws a rule with a title along the top, and returns the area under it.
func (a Area) Titled(title Phrase) Area {
	rule := a.CutTop(1)
	rule.Fill(runes.LineHorizontal, Faint)
	rule.Write(1, 0, append(Plain.Say(" "), title...).Then(Plain, " "))
	return a
}

// Box clears the area, frames it under a title, and returns the inside.
func (a Area) Box(title Phrase) Area {
	a.Fill(' ', Plain)
	a.Sub(0, 0, 1, a.H).Fill(runes.LineVertical, Faint)
	a.Sub(a.W-1, 0, 1, a.H).Fill(runes.LineVertical, Faint)
	a.Sub(0, a.H-1, a.W, 1).Fill(runes.LineHorizontal, Faint)
	a.Inset(1, 0).Titled(title)
	a.Set(0, 0, runes.ArcDownRight, Faint)
	a.Set(a.W-1, 0, runes.ArcDownLeft, Faint)
	a.Set(0, a.H-1, runes.ArcUpRight, Faint)
	a.Set(a.W-1, a.H-1, runes.ArcUpLeft, Faint)
	return a.Inset(2, 1)
}

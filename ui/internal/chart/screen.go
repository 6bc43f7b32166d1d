// Package chart draws text, axes and plots into a grid of cells, with ntcharts'
// braille. Everything is clipped to its area, so no size can overflow the terminal.
package chart

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/muesli/termenv"

	"finetone/ui/internal/graphics"
)

type cell struct {
	r          rune
	fore, back Ink
}

// covered marks the cell under the right half of a wide character.
const covered rune = -1

var blank = cell{r: ' '}

func (c cell) isBlank() bool { return c.r == ' ' && c.back == Plain }

// Screen is a grid of cells. Its zero value is ready for Reset.
type Screen struct {
	Pixels bool // the terminal can show a picture

	picture graphics.Picture
	theme   *Theme
	width   int
	cells   []cell
	text    []byte
}

// Reset blanks the screen at a size, and returns all of it.
func (s *Screen) Reset(width, height int, theme *Theme) Area {
	width, height = max(width, 0), max(height, 0)
	s.theme, s.width, s.picture = theme, width, graphics.Picture{}
	s.cells = slices.Grow(s.cells[:0], width*height)[:width*height]
	for i := range s.cells {
		s.cells[i] = blank
	}
	return Area{s, 0, 0, width, height}
}

func (s *Screen) put(i int, c cell) {
	// Half of a wide character cannot stay.
	if s.cells[i].r == covered {
		s.cells[i-1] = blank
	} else if i+1 < len(s.cells) && s.cells[i+1].r == covered {
		s.cells[i+1] = blank
	}
	s.cells[i] = c
}

// String is the screen as lines of text, with an escape only where the ink changes.
func (s *Screen) String() string {
	s.text = s.text[:0]
	for start := 0; start < len(s.cells); start += s.width {
		if start > 0 {
			s.text = append(s.text, '\n')
		}
		row := s.cells[start : start+s.width]
		for len(row) > 0 && row[len(row)-1].isBlank() {
			row = row[:len(row)-1]
		}
		// Bubble Tea erases the rest of a row that it counts as short, and in a full one that is its last cell.
		s.text = s.theme.appendRow(s.text, row, s.theme.profile != termenv.Ascii && len(row) < s.width)
	}
	return string(s.text)
}

// longBlank is the run of blanks from which erasing them and moving past is cheaper than
// spaces: Bubble Tea measures every character of a changed row, twice.
const longBlank = 6

func (t *Theme) appendRow(text []byte, row []cell, skipBlanks bool) []byte {
	fore, back := Plain, Plain
	for i := 0; i < len(row); i++ {
		c := row[i]
		if c.fore != fore && c.r != ' ' && c.r != pictured {
			if t.bold[c.fore] && !t.bold[fore] {
				text = append(text, "\x1b[1m"...)
			} else if t.bold[fore] && !t.bold[c.fore] {
				text = append(text, "\x1b[22m"...)
			}
			if t.fore[c.fore] != t.fore[fore] {
				text = append(text, t.fore[c.fore]...)
			}
			fore = c.fore
		}
		if c.back != back {
			text, back = append(text, t.back[c.back]...), c.back
		}
		blanks := 0
		for skipBlanks && row[i+blanks].isBlank() { // a row never ends in one
			blanks++
		}
		switch {
		case blanks >= longBlank:
			for _, final := range []byte("XC") { // erase characters; cursor forward
				text = append(strconv.AppendInt(append(text, "\x1b["...), int64(blanks), 10), final)
			}
			i += blanks - 1
		case c.r == pictured:
			first := i
			for i+1 < len(row) && row[i+1].r == pictured {
				i++
			}
			text = append(strconv.AppendInt(append(text, "\x1b["...), int64(i+1-first), 10), 'C')
		case c.r == covered:
		case c.r < utf8.RuneSelf:
			text = append(text, byte(c.r))
		case t.ASCII:
			text = append(text, asciiFor(c.r))
		default:
			text = utf8.AppendRune(text, c.r)
		}
	}
	if (fore != Plain || back != Plain) && t.fore[Plain] != "" {
		text = append(text, "\x1b[0m"...)
	}
	return text
}

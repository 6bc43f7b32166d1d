package chart

import "strings"

// Font is large characters made of half blocks, each of which is a square pixel.
type Font struct {
	glyphs map[rune][]string
	scale  int
}

// fonts lists the fonts from the largest to the smallest.
var fonts = []Font{{fine, 4}, {fine, 3}, {fine, 2}, {fine, 1}, {coarse, 1}}

// sheet cuts rows of pixels into glyphs at the spaces.
func sheet(characters string, rows ...string) map[rune][]string {
	glyphs := map[rune][]string{}
	for _, row := range rows {
		for i, pixels := range strings.Fields(row) {
			glyphs[rune(characters[i])] = append(glyphs[rune(characters[i])], pixels)
		}
	}
	return glyphs
}

var coarse = sheet("0123456789.-ABCDEFG#b+HLMRSaeilos",
	"### .#. ### ### #.# ### ### ### ### ### . ... .#. ##. .## ##. ### ### .## .#.#. #.. ... #.# #.. #...# ##. .## ... .#. # # ... .##",
	"#.# ##. ..# ..# #.# #.. #.. ..# #.# #.# . ... #.# #.# #.. #.# #.. #.. #.. ##### #.. .#. #.# #.. ##.## #.# #.. .## #.# . # .#. #..",
	"#.# .#. ### .## ### ### ### ..# ### ### . ### ### ##. #.. #.# ##. ##. #.# .#.#. ### ### ### #.. #.#.# ##. .#. #.# ### # # #.# .#.",
	"#.# .#. #.. ..# ..# ..# #.# ..# #.# ..# . ... #.# #.# #.. #.# #.. #.. #.# ##### #.# .#. #.# #.. #...# #.# ..# #.# #.. # # #.# ..#",
	"### ### ### ### ..# ### ### ..# ### ### # ... #.# ##. .## ##. ### #.. .## .#.#. ##. ... #.# ### #...# #.# ##. .## .## # # .#. ##.",
)

var fine = sheet("0123456789.-ABCDEFG#b+HLMRSaeilos",
	".###. ..#.. .###. .###. ...#. ##### .###. ##### .###. .###. . ..... .###. ####. .###. ####. ##### ##### .###. .#.#. #... ..... #...# #.... #...# ####. .#### .... .... # # .... ....",
	"#...# .##.. #...# #...# ..##. #.... #.... ....# #...# #...# . ..... #...# #...# #...# #...# #.... #.... #...# .#.#. #... ..#.. #...# #.... ##.## #...# #.... .... .... . # .... ....",
	"#...# ..#.. ....# ....# .#.#. ####. #.... ...#. #...# #...# . ..... #...# #...# #.... #...# #.... #.... #.... ##### #.#. ..#.. #...# #.... #.#.# #...# #.... ###. .##. # # .##. .###",
	"#...# ..#.. ...#. ..##. #..#. ....# ####. ..#.. .###. .#### . ##### ##### ####. #.... #...# ####. ####. #.### .#.#. ##.# ##### ##### #.... #.#.# ####. .###. ...# #..# # # #..# #...",
	"#...# ..#.. ..#.. ....# ##### ....# #...# ..#.. #...# ....# . ..... #...# #...# #.... #...# #.... #.... #...# ##### #..# ..#.. #...# #.... #...# #.#.. ....# .### #### # # #..# .##.",
	"#...# ..#.. .#... #...# ...#. #...# #...# ..#.. #...# ....# . ..... #...# #...# #...# #...# #.... #.... #...# .#.#. #.#. ..#.. #...# #.... #...# #..#. ....# #..# #... # # #..# ...#",
	".###. .###. ##### .###. ...#. .###. .###. ..#.. .###. .###. # ..... #...# ####. .###. ####. ##### #.... .###. .#.#. ##.. ..... #...# ##### #...# #...# ####. .### .### # # .##. ###.",
)

// Rows is the font's height in cells.
func (f Font) Rows() int { return (len(f.glyphs['0'])*f.scale + 1) / 2 }

// Width is how many cells text takes.
func (f Font) Width(text string) (width int) {
	for _, r := range text {
		if glyph := f.glyphs[r]; glyph != nil {
			width += (len(glyph[0]) + 1) * f.scale
		}
	}
	return max(0, width-f.scale)
}

// LargestFont is the largest in which text fits the area. ASCII has no half blocks,
// so there only fonts of whole cells will do.
func (a Area) LargestFont(text string) (Font, bool) {
	for _, f := range fonts {
		if f.Rows() <= a.H && f.Width(text) <= a.W && (!a.screen.theme.ASCII || f.scale%2 == 0) {
			return f, true
		}
	}
	return Font{}, false
}

// WriteBig puts text in a font at a position, and returns the column after it.
func (a Area) WriteBig(x, y int, f Font, text string, ink Ink) int {
	for _, r := range text {
		glyph := f.glyphs[r]
		if glyph == nil {
			continue
		}
		spare := 2*f.Rows() - len(glyph)*f.scale // a half row, left at the top
		lit := func(column, pixel int) int {
			if pixel -= spare; pixel >= 0 && glyph[pixel/f.scale][column/f.scale] == '#' {
				return 1
			}
			return 0
		}
		for row := range f.Rows() {
			for column := range len(glyph[0]) * f.scale {
				a.Set(x+column, y+row, [...]rune{' ', '▀', '▄', '█'}[lit(column, 2*row)+2*lit(column, 2*row+1)], ink)
			}
		}
		x += (len(glyph[0]) + 1) * f.scale
	}
	return x - f.scale
}

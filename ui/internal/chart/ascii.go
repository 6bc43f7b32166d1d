package chart

import (
	"math/bits"
	"strings"

	"github.com/NimbleMarkets/ntcharts/canvas/runes"
)

// asciiSpelling is for the signs that take more than one ASCII character.
var asciiSpelling = strings.NewReplacer("±", "+/-", "…", "...", "Δ", "d", "←", "left", "→", "right", "↑", "up", "↓", "down")

var asciiLookalikes = func() map[rune]byte {
	m := map[rune]byte{}
	for ascii, others := range map[byte]string{
		'-': "─╌", '=': "━╸╺▬▅▆", '|': "│┃┊╎", '+': "┤├┬┴┼└┘┌┐╭╮╯╰", '#': "█▓▮■▌▐▇", '_': "▁▂", '"': "▀", ',': "▄▃", ':': "▒",
		'.': "·░▯", '>': "▸▶", '<': "◂◀", 'v': "▼▾", '^': "▲▴", 'o': "●", '*': "✓◆", 'c': "¢", '2': "²", 'x': "×", 'u': "µ", '~': "♪", 't': "τ",
	} {
		for _, r := range others {
			m[r] = ascii
		}
	}
	return m
}()

// asciiFor is the ASCII character that stands in for another.
func asciiFor(r rune) byte {
	if ascii, ok := asciiLookalikes[r]; ok {
		return ascii
	}
	if !runes.IsBraillePattern(r) {
		return '?'
	}
	const upperDots, lowerDots = 0x1b, 0xe4
	dots := uint8(r - runes.BrailleBlockOffset)
	switch {
	case dots == 0:
		return ' '
	case dots&upperDots == 0:
		return '.'
	case dots&lowerDots == 0:
		return '\''
	case bits.OnesCount8(dots) >= 7:
		return '#'
	case dots&0x09 != 0 && dots&0xc0 != 0: // from the top row to the bottom one
		return '|'
	default:
		return ':'
	}
}

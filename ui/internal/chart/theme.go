package chart

import (
	"image/color"
	"io"
	"strconv"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"
)

// Ink is a colour by its role. A Theme says what it looks like.
type Ink uint8

// The inks.
const (
	Plain  Ink = iota // the terminal's own colour
	Strong            // what the eye should find first
	Dim               // labels and units
	Faint             // rules and grids
	Accent
	Chosen // the selected peak
	Curve
	Good
	Warn
	Bad
	trace                    // the first of shades inks for a spectrum's outline, by height
	fill    = trace + shades // and for the area under it
	heat    = fill + shades  // the first of heatSteps inks for a spectrogram
	numInks = heat + heatSteps
)

const shades = 6

func shade(first Ink, height float64) Ink {
	return first + Ink(min(max(height*shades, 0), shades-1))
}

// tint is an ink's colour on a dark and on a light background, and among 16 colours.
type tint struct {
	dark, light         string
	darkANSI, lightANSI string // "" is the terminal's own colour
	bold                bool
}

var tints = [numInks]tint{
	Strong: {"#ffffff", "#000000", "", "", true},
	Dim:    {"#8b95a7", "#5c6575", "7", "8", false},
	Faint:  {"#4a5263", "#a9b0bd", "8", "8", false},
	Accent: {"#5fd7ff", "#006c9c", "14", "4", true},
	Chosen: {"#ffc95c", "#a85b00", "11", "1", true},
	Curve:  {"#c792ff", "#7b3fc4", "13", "5", false},
	Good:   {"#5ff0a0", "#007a3d", "10", "2", true},
	Warn:   {"#ffa05c", "#b04a00", "3", "5", false},
	Bad:    {"#ff6b7a", "#c4162e", "9", "1", true},

	trace: {"#4f86e8", "#4a78d0", "6", "4", false},
	{"#3fa2f2", "#2f74c4", "6", "4", false},
	{"#36bdf2", "#1670ae", "6", "4", false},
	{"#44d5e6", "#006e92", "14", "4", false},
	{"#6de8d2", "#006c74", "14", "4", false},
	{"#a5f5c8", "#006858", "14", "4", false},

	fill: {"#263d70", "#b9caee", "4", "6", false},
	{"#234f82", "#a3c4e8", "4", "6", false},
	{"#1f628c", "#8cbede", "4", "6", false},
	{"#24748c", "#76b8cf", "6", "6", false},
	{"#338584", "#62b0b8", "6", "6", false},
	{"#4b9480", "#52a89c", "6", "6", false},
}

// Theme is the inks' escape sequences for one terminal. Lip Gloss renders each once,
// here, because styling every cell through it takes longer than a frame may.
type Theme struct {
	ASCII bool // draw with ASCII alone

	profile termenv.Profile
	fore    [numInks]string
	back    [numInks]string
	bold    [numInks]bool
}

// NewTheme adapts the inks to a terminal's colours and background.
func NewTheme(profile termenv.Profile, dark, ascii bool) *Theme {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(profile)
	renderer.SetHasDarkBackground(dark)
	t := &Theme{ASCII: ascii, profile: profile}
	if profile == termenv.Ascii {
		return t
	}
	opening := func(style lipgloss.Style, otherwise string) string {
		if escape, _, _ := strings.Cut(style.Render(" "), " "); escape != "" {
			return escape
		}
		return otherwise
	}
	for ink, c := range tints {
		if Ink(ink) >= heat {
			c = heatTint(ink - int(heat))
		}
		colour := lipgloss.CompleteAdaptiveColor{
			Dark:  lipgloss.CompleteColor{TrueColor: c.dark, ANSI256: among256(c.dark), ANSI: c.darkANSI},
			Light: lipgloss.CompleteColor{TrueColor: c.light, ANSI256: among256(c.light), ANSI: c.lightANSI},
		}
		t.fore[ink] = opening(renderer.NewStyle().Foreground(colour), "\x1b[39m")
		t.back[ink] = opening(renderer.NewStyle().Background(colour), "\x1b[49m")
		t.bold[ink] = c.bold
	}
	return t
}

// among256 is the number of the nearest of the 256 colours. The libraries' own choices
// turn some strong colours black or grey.
func among256(hex string) string {
	if hex == "" {
		return ""
	}
	const firstFixed = 16 // those below are the user's to set
	colour, nearest := ansi.XParseColor(hex), firstFixed
	for number := firstFixed; number < 256; number++ {
		if distance(colour, ansi.IndexedColor(number)) < distance(colour, ansi.IndexedColor(nearest)) {
			nearest = number
		}
	}
	return strconv.Itoa(nearest)
}

// distance is the squared difference of two colours, with green counting most, as it does to the eye.
func distance(a, b color.Color) int {
	r1, g1, b1, _ := a.RGBA()
	r2, g2, b2, _ := b.RGBA()
	red, green, blue := int(r1>>8)-int(r2>>8), int(g1>>8)-int(g2>>8), int(b1>>8)-int(b2>>8)
	return 3*red*red + 4*green*green + 2*blue*blue
}

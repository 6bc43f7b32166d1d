package chart

import (
	"fmt"
	"image/color"
	"math"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"finetone/ui/internal/survey"
)

func TestARasterLetsGoOfColumnsThatScrolledAway(t *testing.T) {
	var r Raster
	var shown []survey.Column
	for i := range 1000 {
		shown = append(shown[max(0, len(shown)-19):], survey.Column{Spacing: 1, Levels: []uint8{0, uint8(i), 0}})
		r.Use(Axis{Hi: 2}, 1)
		for _, c := range shown {
			if got, want := r.Levels(nil, []survey.Column{c})[0], survey.DBFS(c.Levels[1]); got != want {
				t.Fatalf("%g dBFS, want %g", got, want)
			}
		}
		if len(r.known) > 3*len(shown) {
			t.Fatalf("%d columns are kept for the %d on show", len(r.known), len(shown))
		}
	}
}

func TestTheColourMapKeepsItsColoursAmong256(t *testing.T) {
	theme := NewTheme(termenv.ANSI256, true, false)
	for step := range heatSteps {
		var number ansi.IndexedColor
		if _, err := fmt.Sscanf(theme.back[heat+Ink(step)], "\x1b[48;5;%dm", &number); err != nil {
			t.Fatal(err)
		}
		// The cube's widest step is from 0 to 95.
		got, want := color.RGBAModel.Convert(number).(color.RGBA), HeatColour(float64(step)/(heatSteps-1))
		for _, pair := range [][2]uint8{{got.R, want.R}, {got.G, want.G}, {got.B, want.B}} {
			if math.Abs(float64(pair[0])-float64(pair[1])) > 48 {
				t.Errorf("step %d is %v, not %v", step, got, want)
			}
		}
	}
}

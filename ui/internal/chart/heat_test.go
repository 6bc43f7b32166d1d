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

func TestTheColourMapKeepsItsLightnessAmong256Colours(t *testing.T) {
	lightness := func(c color.Color) float64 { return float64(color.GrayModel.Convert(c).(color.Gray).Y) }
	theme := NewTheme(termenv.ANSI256, true, false)
	for step := range heatSteps {
		var number ansi.IndexedColor
		if _, err := fmt.Sscanf(theme.back[heat+Ink(step)], "\x1b[48;5;%dm", &number); err != nil {
			t.Fatal(err)
		}
		if got, want := lightness(number), lightness(HeatColour(float64(step)/(heatSteps-1))); math.Abs(got-want) > 30 {
			t.Errorf("step %d is colour %d, of lightness %g and not %g", step, number, got, want)
		}
	}
}

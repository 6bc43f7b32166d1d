package chart

import (
	"testing"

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

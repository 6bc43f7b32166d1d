package tuner

import (
	"math"
	"strings"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/units"
)

// drawNeedle draws the scale along the bottom, and the needle over it.
func drawNeedle(area chart.Area, v verdict) {
	area = area.Sub(0, 0, area.W-1+area.W%2, area.H) // an odd width has a middle
	labels, scale := area.CutBottom(1), area.CutBottom(1)
	column := func(cents float64) int {
		return int(math.Round((min(max(cents/needleCents, -1), 1) + 1) / 2 * float64(scale.W-1)))
	}
	scale.Fill('─', chart.Faint)
	for cents := -needleCents; cents <= needleCents; cents += 5 {
		x := column(float64(cents))
		if scale.W >= 100 || cents%10 == 0 {
			scale.Set(x, 0, '┬', chart.Faint)
		}
		if label := units.Signed(float64(cents), 0); cents%10 == 0 && scale.W >= 60 || cents%25 == 0 && scale.W < 60 {
			labels.WriteCentred(x, 0, chart.Dim.Say(strings.TrimSuffix(label, "+0")))
		}
	}
	labels.Set(column(0), 0, '0', chart.Strong)
	scale.Set(column(0), 0, '┼', chart.Strong)
	if !v.hasCents() {
		return
	}
	x := column(v.Cents)
	scale.Sub(min(x, column(0)), 0, max(x-column(0), column(0)-x)+1, 1).Fill('━', v.ink)
	scale.Set(x, 0, '█', v.ink)
	area.Sub(x, 0, 1, area.H).Fill('█', v.ink)
	if v.inTune { // the needle closes into a block, which shows without colour
		area.Sub(column(0)-2, 0, 5, area.H).Fill('█', v.ink)
		scale.Sub(column(0)-2, 0, 5, 1).Fill('█', v.ink)
	}
}

// drawStrobe draws bands that drift right when the note is sharp and left when flat.
// A second row turns ten times as fast, to show hundredths of a cent.
func (t *tuner) drawStrobe(area chart.Area, v verdict) {
	const period, cellsPerCentSecond = 12.0, 2.0
	labels := area.CutLeft(7)
	labels.Write(0, 0, chart.Dim.Say("strobe"))
	labels.Write(3, 1, chart.Dim.Say("×10"))
	area.CutRight(7)
	for y := range area.H {
		speed, ink := math.Pow10(y), v.ink
		if v.Reading != nil && speed*math.Abs(v.Cents) > needleCents && y > 0 {
			ink = chart.Faint // too fast for the frame rate to show its direction
		}
		lit := func(x float64) int {
			phase := (x - speed*cellsPerCentSecond*t.drift) / period
			return min(int(2*(phase-math.Floor(phase))), 1)
		}
		for x := range area.W {
			area.Set(x, y, [...]rune{'·', '▌', '▐', '█'}[lit(float64(x))+2*lit(float64(x)+0.5)], ink)
		}
	}
}

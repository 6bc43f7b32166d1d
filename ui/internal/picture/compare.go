package picture

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"finetone/ui/internal/chart"
	"finetone/ui/internal/compare"
	"finetone/ui/internal/report"
)

// Comparison draws each estimator's RMS error against SNR over the bound, in a panel
// for each window.
func Comparison(plan compare.Plan, results []compare.Result) Figure {
	x := chart.LevelAxis(slices.Min(plan.SNRs)-4, slices.Max(plan.SNRs)+4, "")
	y := chart.Axis{Lo: plan.Bound(x.Hi), Hi: max(1, plan.Bound(x.Lo)*10), Log: true}
	y.Label = func(value, _ float64) string { return fmt.Sprintf("%.0e", value) }
	limit := pen{Color: inkColour, Width: 0.8, Dashes: []vg.Length{3, 2}}

	var panels []*plot.Plot
	for w, window := range plan.Windows {
		items := []plot.Plotter{limit.line([]float64{x.Lo, x.Hi}, []float64{plan.Bound(x.Lo), y.Lo})}
		for _, by := range plan.Estimators {
			var snrs, errors []float64
			for _, r := range results {
				if r.Window == window && r.Estimator == by {
					snrs, errors = append(snrs, r.SNR), append(errors, r.RMS)
				}
			}
			items = append(items, pen{Color: estimatorColours[by], Width: 1.3}.line(snrs, errors))
		}
		panel := newPlot(x, y, "SNR (dB)", "", items...)
		setAxis(&panel.X, x, "SNR (dB)", 110/len(plan.Windows), func(string) float64 { return 4 })
		panel.Title.Text, panel.Title.TextStyle.Font = report.WindowName(window), style(10, nil).Font
		if w == 0 {
			panel.Y.Label.Text, panel.Legend.Top, panel.Legend.Left, panel.Legend.XOffs, panel.Legend.YOffs = "RMS error (bins)", false, true, 4, 4
			for _, by := range plan.Estimators {
				panel.Legend.Add(by.String(), pen{Color: estimatorColours[by], Width: 1.3})
			}
			panel.Legend.Add("bound", limit)
		}
		panels = append(panels, panel)
	}
	return Figure{Title: "Frequency error beside the Cramér-Rao bound", Subtitle: report.PlanName(plan), draw: func(c draw.Canvas) {
		const titleWidth = 16 // which only the first panel has
		each := (c.Size().X - titleWidth) / vg.Length(len(panels))
		for i, panel := range panels {
			left := vg.Length(i)*each + titleWidth*vg.Length(min(i, 1))
			panel.Draw(draw.Crop(c, left, -each*vg.Length(len(panels)-1-i)-6, 0, 0))
		}
	}}
}

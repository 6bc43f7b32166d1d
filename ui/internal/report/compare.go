package report

import (
	"fmt"
	"strconv"

	"finetone/ui/internal/compare"
	"finetone/ui/internal/units"
)

// Comparison appends the results of a plan.
func Comparison(dst []byte, f Format, plan compare.Plan, results []compare.Result) []byte {
	if f != Table {
		return records(dst, f, results, func(r *record, c compare.Result) {
			r.word("estimator", c.Estimator.String())
			r.window(c.Window)
			r.integer("size", int64(plan.Size))
			r.integer("pad", int64(plan.Pad))
			r.number("snr_db", c.SNR)
			r.integer("trials", int64(plan.Trials))
			r.integer("found", int64(c.Found))
			r.number("bias", c.Bias)
			r.number("rms", c.RMS)
			r.number("crb", c.Bound)
			r.number("crb_ratio", c.RMS/c.Bound)
			r.number("coverage", c.Coverage)
			r.number("fade_db", plan.Fade)
			r.number("glide_bins", plan.Glide)
		})
	}
	dst = fmt.Appendf(dst, "Frequency error in bins, beside the Cramér-Rao bound\n%s\n\n", PlanName(plan))
	t := table{columns: []column{
		{"window", left}, {"SNR dB", right}, {"estimator", left}, {"bias", right}, {"RMS", right}, {"bound", right}, {"RMS/bound", point},
		{"within 2 sd", right}, {"found", right},
	}}
	for _, c := range results {
		bias, rms, covered := "-", "-", "-"
		if c.Found > 0 {
			bias, rms, covered = fmt.Sprintf("%+.1e", c.Bias), fmt.Sprintf("%.2e", c.RMS), units.Fixed(100*c.Coverage, 1)+" %"
		}
		t.add(WindowName(c.Window), units.Rough(c.SNR), c.Estimator.String(), bias, rms, fmt.Sprintf("%.2e", c.Bound),
			units.Fixed(c.RMS/c.Bound, units.Decimals(c.RMS/c.Bound/100, 2)), covered, strconv.Itoa(c.Found))
	}
	return t.appendTo(dst)
}

// PlanName describes a plan in a line.
func PlanName(plan compare.Plan) string {
	name := "one tone in white noise"
	if plan.Fade != 0 {
		name += fmt.Sprintf(", fading %g dB", plan.Fade)
	}
	if plan.Glide != 0 {
		name += fmt.Sprintf(", gliding %g bins", plan.Glide)
	}
	return fmt.Sprintf("%s, %d samples, pad %d, %d trials, seed %d", name, plan.Size, plan.Pad, plan.Trials, plan.Seed)
}

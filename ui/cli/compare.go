package cli

import (
	"errors"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"finetone/dsp"
	"finetone/ui/internal/compare"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

func (a *app) compareCommand() *cobra.Command {
	plan := compare.Plan{Estimators: dsp.Estimators(), Windows: namedWindows, SNRs: []float64{0, 20, 40, 60, 80}, Size: 1024, Pad: 1, Trials: 1000}
	seed, output := 1, ""
	var values []float64 // of a
	c := &cobra.Command{
		Use:   "compare",
		Short: "Set the estimators' errors beside the theoretical limit",
		Long: `Measure random tones in white noise with each estimator and window, and print the bias
and RMS error in bins beside the Cramér-Rao bound, which no unbiased estimator can beat.
The same seed gives the same figures.`,
		Example: `  finetone compare
  finetone compare --window hann --fade 20 --glide 5
  finetone compare --window hann --snr 0,10,20,30 --trials 5000 -o errors.png`,
		Args: cobra.NoArgs,
		RunE: a.starter(func([]string) error {
			if a.given("a") && !a.given("window") {
				plan.Windows = nil
			}
			for _, value := range values {
				if w := (dsp.Window{A: value}); !slices.Contains(plan.Windows, w) {
					plan.Windows = append(slices.Clip(plan.Windows), w)
				}
			}
			plan.Seed = uint64(seed)
			slices.Sort(plan.SNRs)
			return a.compare(plan, output)
		}),
	}
	c.Flags().SortFlags = false
	add(c, &plan.Estimators, "estimator", "LIST", listOf(estimators.parse), "the estimators to try (default: all)")
	add(c, &plan.Windows, "window", "LIST", listOf(windows.parse), "the windows to try (default: all that have names)")
	c.Flags().VarP(value[[]float64]{&values, listOf(between(units.ParseNumber, 0, 1)), "LIST"}, "a", "a", "values of the window parameter to try")
	add(c, &plan.SNRs, "snr", "LIST", listOf(between(units.ParseLevel, -60, 200)), "the SNRs to try, in dB (default 0,20,40,60,80)")
	add(c, &plan.Size, "size", "N", between(units.ParseCount, 32, dsp.MaxSize), "samples per frame (default 1024)")
	add(c, &plan.Pad, "pad", "P", between(units.ParseCount, 1, dsp.MaxPad), "the zero-padding factor (default 1)")
	add(c, &plan.Fade, "fade", "DB", between(units.ParseLevel, -120, 120), "how much the tones fade in a frame (default 0)")
	add(c, &plan.Glide, "glide", "BINS", units.ParseNumber, "how far the tones glide in a frame (default 0)")
	add(c, &plan.Trials, "trials", "N", positive(units.ParseCount), "tones for each row (default 1000)")
	add(c, &seed, "seed", "N", between(units.ParseCount, 0, 1<<31-1), "the random seed (default 1)")
	a.addFormatFlag(c)
	addOutputFlag(c, &output)
	return c
}

func (a *app) compare(plan compare.Plan, output string) error {
	if err := checkPadding(plan.Size, plan.Pad); err != nil {
		return err
	}
	if most := min(plan.Size/8, 1000); math.Abs(plan.Glide) > float64(most) {
		return usagef("--glide is at most %d bins at this size", most)
	}
	ctx, stop := interruptible()
	defer stop()
	results, err := plan.Run(ctx, func(share float64) { a.console.progress("compare", share, 0) })
	if ctx.Err() != nil {
		return errors.New("interrupted")
	}
	if err == nil && output != "" {
		err = writeFigure(output, picture.Comparison(plan, results))
	}
	if err != nil {
		return err
	}
	return a.print(report.Comparison(nil, a.report.Format, plan, results))
}

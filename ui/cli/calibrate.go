package cli

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/spf13/cobra"

	"finetone/audio/file"
	"finetone/audio/mic"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

// The default and the least seconds of a calibration.
const calibrationSeconds, leastCalibrationSeconds = 60, 2

// maxClockPPM is far beyond any crystal's error, and allows for a tape that ran off speed.
const maxClockPPM = 100_000

func (a *app) calibrateCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "calibrate",
		Short: "Measure a sound card's clock against the system's",
		Long: `Count a device's samples against the system's clock, and print how many ppm fast the
device runs, with the --clock flag that corrects its readings. No sound is needed.

The result means something only if the system's clock is synchronised, as by NTP.
Ctrl+c prints the result so far.`,
		Example: `  finetone calibrate
  finetone calibrate --device usb --duration 5:00`,
		Args: cobra.NoArgs,
		RunE: a.starter(func([]string) error { return a.calibrate() }),
	}
	c.Flags().SortFlags = false
	add(c, &a.device, "device", "D", parseName, "the microphone: an index, part of a name, or default")
	add(c, &a.rate, "rate", "HZ", between(units.ParseFreq, file.MinRate, file.MaxRate), "a sample rate to ask the device for")
	add(c, &a.duration, "duration", "TIME", between(units.ParseTime, leastCalibrationSeconds, maxSeconds), "how long to measure (default 60 s)")
	a.addFormatFlag(c)
	return c
}

// calibrate prints the result so far even if the device then failed.
func (a *app) calibrate() error {
	if !a.given("duration") {
		a.duration = calibrationSeconds
	}
	ctx, stop := interruptible()
	defer stop()
	a.console.hush()
	duration := time.Duration(a.duration * float64(time.Second))
	c, err := mic.Calibrate(ctx, mic.Options{Device: a.device, Rate: a.rate}, duration, func(c mic.Calibration) {
		text := c.Device
		if !math.IsInf(c.SD, 1) {
			text = report.Calibration(c).Offset()
		}
		if localeIsASCII() {
			text = asciiTables.Replace(text)
		}
		a.console.progress(text, c.Seconds/a.duration, 0)
	})
	if c.Device == "" {
		return err
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", c.Device, err)
	}
	if math.IsInf(c.SD, 1) {
		return err
	}
	if c.Gaps > 0 {
		a.console.warn(c.Device, "had "+units.Count(c.Gaps, "gap")+" in its samples; only the stretches between were timed")
	}
	if a.report.Format != report.Table { // a table says so itself
		a.console.line("the result means something only if the system's clock is synchronised, as by NTP")
	}
	return errors.Join(err, a.print(report.Clock(nil, a.report.Format, report.Calibration(c))))
}

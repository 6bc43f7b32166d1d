package report

import (
	"fmt"
	"strconv"

	"finetone/audio"
	"finetone/ui/internal/units"
)

// ClockCorrection names the correction of an input's clock, as in "clock +12.5 ppm". It is "" without one.
func ClockCorrection(info audio.Info) string {
	if info.ClockPPM == 0 {
		return ""
	}
	return fmt.Sprintf("clock %+g ppm", info.ClockPPM)
}

// Calibration is a device's clock, measured against the system's.
type Calibration struct {
	Device  string
	Rate    float64
	PPM     float64 // positive when the device runs fast
	SD      float64
	Seconds float64
	Gaps    int
}

// ppmDecimals is the most that are printed: a crystal wanders by more as it warms.
const ppmDecimals = 2

// Offset is the clock's error and its uncertainty, as in "+12.5 ± 0.3 ppm".
func (c Calibration) Offset() string {
	decimals := units.Decimals(c.SD, ppmDecimals)
	return units.Signed(c.PPM, decimals) + " ± " + units.Doubt(c.SD, decimals) + " ppm"
}

// Clock appends a calibration.
func Clock(dst []byte, f Format, c Calibration) []byte {
	if f != Table {
		return records(dst, f, []Calibration{c}, func(r *record, c Calibration) {
			r.word("input", c.Device)
			r.number("rate", c.Rate)
			r.number("ppm", c.PPM)
			r.number("ppm_sd", c.SD)
			r.number("seconds", c.Seconds)
			r.integer("gaps", int64(c.Gaps))
		})
	}
	flag := strconv.FormatFloat(c.PPM, 'f', units.Decimals(c.SD, ppmDecimals), 64)
	return fmt.Appendf(dst, `%s: %s, timed for %s s

  its clock is off by %s against the system's; + is fast
  to correct its readings, add  --clock %s

This means something only if the system's clock is synchronised, as by NTP.
`, units.Printable(c.Device), units.Rate(c.Rate), units.Fixed(c.Seconds, 1), c.Offset(), flag)
}

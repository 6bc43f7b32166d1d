package units

import "math"

// Gauge prints times, or frequencies, in one prefixed unit. It is given seconds or Hz. The zero
// value prints seconds.
type Gauge struct {
	hertz  bool
	power  int     // of ten
	origin float64 // is added to values, and not to differences
}

var prefixes = map[int]string{-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}

// powerFor is that of the prefix which leaves a size from 1 up to 1000.
func powerFor(size float64) int {
	if !(size > 0) {
		return 0
	}
	const slack = 1e-9 // 0.001 is a hair under its power of ten
	return 3 * int(min(max(math.Floor(math.Log10(size)/3+slack), -4), 4))
}

// Unit is its name, such as "MHz" or "s".
func (g Gauge) Unit() string {
	if g.hertz {
		return prefixes[g.power] + "Hz"
	}
	return prefixes[g.power] + "s"
}

// Of is a difference as a number of the gauge's units.
func (g Gauge) Of(difference float64) float64 { return difference / math.Pow10(g.power) }

// Decimals is how many an uncertainty supports. A large prefix allows more, as far as a float has them.
func (g Gauge) Decimals(sd float64) int {
	return Decimals(g.Of(sd), MaxDecimals+min(max(g.power, 0), 3))
}

// Fixed prints a value with so many decimals.
func (g Gauge) Fixed(value float64, decimals int) string {
	return Fixed(g.Of(value+g.origin), decimals)
}

// Doubt prints an uncertainty with so many decimals, and never as zero.
func (g Gauge) Doubt(sd float64, decimals int) string { return Doubt(g.Of(sd), decimals) }

// Measured prints a value and its uncertainty with the digits that the latter supports.
func (g Gauge) Measured(value, sd float64) (valueText, sdText string) {
	decimals := g.Decimals(sd)
	return g.Fixed(value, decimals), g.Doubt(sd, decimals)
}

// Rough prints a value to three digits, or to four of its distance from an origin.
func (g Gauge) Rough(value float64) string {
	if g.origin != 0 {
		return g.Fixed(value, g.Decimals(math.Abs(value)/1000))
	}
	return Rough(g.Of(value))
}

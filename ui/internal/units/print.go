package units

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxDecimals is the most decimals printed of any measurement.
const MaxDecimals = 9

// Decimals is how many decimals an uncertainty supports, up to most: the last one
// printed is the uncertainty's first significant digit.
func Decimals(sd float64, most int) int {
	if !(sd > 0) {
		return most
	}
	// 0.00096 prints as 0.001, so it supports three.
	return int(min(max(math.Ceil(-math.Log10(sd/0.95)), 0), float64(most)))
}

// Fixed prints a value with so many decimals. It never prints -0, and prints a
// dash for what is not finite.
func Fixed(value float64, decimals int) string {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return "-"
	}
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// Signed is Fixed with a sign in every case.
func Signed(value float64, decimals int) string {
	text := Fixed(value, decimals)
	if strings.HasPrefix(text, "-") {
		return text
	}
	return "+" + text
}

// Measured prints a value and its uncertainty with the digits that the latter supports.
func Measured(value, sd float64) (valueText, sdText string) {
	decimals := Decimals(sd, MaxDecimals)
	return Fixed(value, decimals), Doubt(sd, decimals)
}

// Supported prints a value with the digits that its uncertainty, as a share of it, supports, and two at least.
func Supported(value, doubt float64) string {
	step := math.Abs(value) * min(doubt, 0.09)
	if unit := math.Pow10(int(math.Log10(step))); unit > 1 {
		value = unit * math.Round(value/unit)
	}
	return Fixed(value, Decimals(step, MaxDecimals))
}

// Doubt prints an uncertainty with so many decimals, and never as zero.
func Doubt(sd float64, decimals int) string {
	return Fixed(max(sd, math.Pow10(-decimals)), decimals)
}

// Cents prints the interval of a frequency from its note, as far as sd, in Hz, supports.
func Cents(cents, freq, sd float64) string {
	return Signed(cents, Decimals(1200/math.Ln2*sd/freq, 2))
}

// Level prints a tone's level as far as its SNR, both in dB, supports.
func Level(dbfs, snr float64) string {
	return Fixed(dbfs, Decimals(20/math.Ln10/math.Sqrt2*math.Pow(10, -snr/20), 2))
}

// Rough prints a value to three significant digits, or whole.
func Rough(value float64) string {
	text := Fixed(value, Decimals(math.Abs(value)/100, MaxDecimals))
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// Percent prints a share to two significant digits.
func Percent(share float64) string {
	if share < 0.5e-6 {
		return "<0.0001 %"
	}
	return Fixed(100*share, Decimals(10*share, 4)) + " %"
}

// Rate prints a sample rate, as in "44.1 kHz".
func Rate(hz float64) string {
	if math.Abs(hz) >= 1e6 {
		g := Gauge{hertz: true, power: powerFor(math.Abs(hz))}
		return strconv.FormatFloat(g.Of(hz), 'g', 10, 64) + " " + g.Unit()
	}
	hz, _ = strconv.ParseFloat(strconv.FormatFloat(hz, 'g', 8, 64), 64) // it reads all that it writes
	if hz >= 1000 && math.Mod(hz, 1) == 0 {
		return strconv.FormatFloat(hz/1000, 'f', -1, 64) + " kHz"
	}
	return strconv.FormatFloat(hz, 'g', 8, 64) + " Hz"
}

// Duration prints a length of time, as in "171 ms".
func Duration(seconds float64) string {
	if seconds < 1 {
		return Rough(1000*seconds) + " ms"
	}
	return Rough(seconds) + " s"
}

// Clock prints a time as m:ss or h:mm:ss, with so many decimals.
func Clock(seconds float64, decimals int) string {
	unit := math.Pow10(decimals)
	ticks := int64(math.Round(max(seconds, 0) * unit))
	whole := ticks / int64(unit)
	text := fmt.Sprintf("%d:%02d", whole/60, whole%60)
	if whole >= 3600 {
		text = fmt.Sprintf("%d:%02d:%02d", whole/3600, whole/60%60, whole%60)
	}
	if decimals > 0 {
		text += fmt.Sprintf(".%0*d", decimals, ticks%int64(unit))
	}
	return text
}

// Count prints a number of things, as in "1 channel" and "2 channels".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return strconv.Itoa(n) + " " + thing + "s"
}

// Bytes prints a file's size, as in "1.5 MB".
func Bytes(n int64) string {
	size, unit := float64(n), 0
	for ; size >= 999.5; unit++ {
		size /= 1000
	}
	return Rough(size) + " " + [...]string{"B", "kB", "MB", "GB", "TB", "PB", "EB"}[unit]
}

// Steers reports whether a character does something to a terminal or to the text
// around it, where others are only shown.
func Steers(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) || r == 0xfffe || r == 0xffff
}

// Printable spells out, as Go escapes, whatever in a name would steer a terminal or
// is not UTF-8. Every name that comes from outside passes through it.
func Printable(name string) string {
	var b strings.Builder
	for len(name) > 0 {
		r, size := utf8.DecodeRuneInString(name)
		if Steers(r) || r == utf8.RuneError && size == 1 {
			b.WriteString(strings.Trim(strconv.QuoteToASCII(name[:size]), `"`))
		} else {
			b.WriteRune(r)
		}
		name = name[size:]
	}
	return b.String()
}

// Decibels is the level of a squared amplitude. Zero gives a level under any axis.
func Decibels(power float64) float64 { return 10 * math.Log10(power+1e-60) }

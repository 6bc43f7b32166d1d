// Package units reads values as people type them, and prints them with no more
// digits than are known.
package units

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	quantity = regexp.MustCompile(`^([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)\s*([a-zµ]*)$`)

	// grouped could be a thousand, or one with three decimals.
	grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}(?:\D|$)`)
)

// parse reads a number followed by one of the suffixes, and scales it by that one's
// power of ten. The scaling is done on the text, so that 1.001k is exactly 1001.
func parse(text, want string, suffixes map[string]int) (float64, error) {
	text = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(text)), "−", "-")
	if grouped.MatchString(text) {
		return 0, fmt.Errorf("the comma is ambiguous; write %s or %s", strings.ReplaceAll(text, ",", ""), strings.Replace(text, ",", ".", 1))
	}
	if parts := quantity.FindStringSubmatch(text); parts != nil {
		digits, exponent, _ := strings.Cut(strings.Replace(parts[1], ",", ".", 1), "e")
		own, err := strconv.Atoi(cmp.Or(exponent, "0"))
		if power, known := suffixes[parts[2]]; known && err == nil {
			if value, err := strconv.ParseFloat(digits+"e"+strconv.Itoa(own+power), 64); err == nil {
				return value, nil
			}
		}
	}
	return 0, errors.New("expected " + want)
}

// ParseNumber reads a plain number, with a decimal point or comma.
func ParseNumber(text string) (float64, error) {
	return parse(text, "a number such as 0.85", map[string]int{"": 0})
}

// ParseFreq reads a frequency such as 440, 440Hz, 1.5k or 2.4M, in Hz.
func ParseFreq(text string) (float64, error) {
	if milli, ok := strings.CutSuffix(strings.TrimSpace(text), "mHz"); ok { // the one place where case counts
		return parse(milli, "a frequency such as 50mHz", map[string]int{"": -3})
	}
	return parse(text, "a frequency such as 440, 440Hz or 1.5k", map[string]int{"": 0, "hz": 0, "k": 3, "khz": 3, "m": 6, "mhz": 6, "g": 9, "ghz": 9, "t": 12, "thz": 12})
}

// ParseLevel reads a level such as -60 or -60dB, in dB.
func ParseLevel(text string) (float64, error) {
	return parse(text, "a level such as -60 or -60dB", map[string]int{"": 0, "db": 0, "dbfs": 0, "dbv": 0})
}

// ParsePPM reads parts per million, such as -12.5 or +50ppm.
func ParsePPM(text string) (float64, error) {
	return parse(text, "parts per million, such as -12.5 or 50ppm", map[string]int{"": 0, "ppm": 0})
}

// ParseCount reads a whole number such as 400 or 48k. After a power of two, k is
// 1024: a size of 4k is 4096.
func ParseCount(text string) (int, error) {
	const want = "a whole number such as 4096"
	value, err := parse(text, want, map[string]int{"": 0, "x": 0, "k": 3})
	if err != nil {
		return 0, err
	}
	if value != math.Trunc(value) || math.Abs(value) > math.MaxInt32 {
		return 0, errors.New("expected " + want)
	}
	count := int(value)
	if k := count / 1000; strings.ContainsAny(text, "kK") && count%1000 == 0 && k&(k-1) == 0 {
		count = k * 1024
	}
	return count, nil
}

var timePart = regexp.MustCompile(`^([^a-z]+(?:e[-+]?\d+)?)\s*(hr?|min|ms|us|ns|ps|m|sec|s|)\s*`)

// ParseTime reads a time such as 90, 1.5s, 250ms, 1.5us, 1m30s or 1:30, in seconds.
func ParseTime(text string) (float64, error) {
	wrong := errors.New("expected a time such as 90, 1.5s, 250ms or 1:30")
	text = strings.NewReplacer("µ", "u", "μ", "u").Replace(strings.ToLower(strings.TrimSpace(text)))
	if text == "" || strings.HasPrefix(text, "-") {
		return 0, wrong
	}
	seconds := 0.0
	if fields := strings.Split(text, ":"); len(fields) > 1 {
		for i, field := range fields {
			value, err := ParseNumber(field)
			if err != nil || len(fields) > 3 || value < 0 || i > 0 && value >= 60 {
				return 0, wrong
			}
			seconds = 60*seconds + value
		}
		return seconds, nil
	}
	for text != "" {
		part := timePart.FindStringSubmatch(text)
		if part == nil {
			return 0, wrong
		}
		value, err := ParseNumber(part[1])
		if grouped.MatchString(part[1]) {
			return 0, err
		}
		if text = text[len(part[0]):]; err != nil || value < 0 || part[2] == "" && (text != "" || seconds > 0) {
			return 0, wrong
		}
		seconds += value * map[string]float64{"h": 3600, "hr": 3600, "min": 60, "m": 60, "": 1, "s": 1, "sec": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "ps": 1e-12}[part[2]]
	}
	return seconds, nil
}

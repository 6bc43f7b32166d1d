package report

import (
	"math"

	"finetone/dsp"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/survey"
	"finetone/ui/internal/units"
)

// This file writes the numbers of a picture as CSV.

// spot is a level in dBFS at a time in seconds and a frequency in Hz, which is in the real samples.
type spot struct{ time, freq, dbfs float64 }

// Spectrum appends the lines from low to high Hz, of squared amplitudes that are spacing Hz apart.
func Spectrum(dst []byte, input string, scale units.Scale, power []float64, spacing, low, high float64) []byte {
	var spots []spot
	for i, p := range power {
		if freq := float64(i) * spacing; freq >= low && freq <= high {
			spots = append(spots, spot{freq: freq, dbfs: 10 * math.Log10(p)})
		}
	}
	return records(dst, CSV, spots, func(r *record, p spot) {
		r.word("input", input)
		r.number("freq", p.freq+scale.Origin)
		r.number("dbfs", p.dbfs)
	})
}

// Spectrogram appends the levels of each of a survey's columns, which a function gives at some frequencies.
func Spectrogram(dst []byte, input string, scale units.Scale, s *survey.Survey, freqs []float64, levelsOf func([]survey.Column) []float64) []byte {
	spots := make([]spot, 0, len(freqs)*len(s.Columns))
	for i, c := range s.Columns {
		for step, level := range levelsOf(s.Columns[i : i+1]) {
			spots = append(spots, spot{(c.From + c.To) / 2, freqs[step], level})
		}
	}
	return records(dst, CSV, spots, func(r *record, p spot) {
		r.word("input", input)
		r.number("time", p.time)
		r.number("freq", p.freq+scale.Origin)
		r.number("dbfs", p.dbfs)
	})
}

// Lobe appends a peak's lines, which are bin Hz apart, and then the curve through them.
func Lobe(dst []byte, input string, scale units.Scale, bin float64, d dsp.Detail) []byte {
	const perBin = 64
	type row struct {
		kind       string
		bins, dbfs float64
	}
	var rows []row
	for i, amp := range d.Lines {
		rows = append(rows, row{"line", float64(d.First + i), 20 * math.Log10(amp)})
	}
	lobe := measure.SampleLobe(d, perBin)
	for i, bins := range lobe.Bins {
		if bins >= float64(d.First) && bins <= float64(d.First+len(d.Lines)-1) {
			rows = append(rows, row{"curve", bins, lobe.Sum[i]})
		}
	}
	return records(dst, CSV, rows, func(r *record, row row) {
		r.word("input", input)
		r.word("kind", row.kind)
		r.number("freq", row.bins*bin+scale.Origin)
		r.number("dbfs", row.dbfs)
	})
}

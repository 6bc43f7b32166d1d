package picture

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"finetone/dsp"
	"finetone/dsp/track"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/report"
	"finetone/ui/internal/units"
)

// This file is the sounds that are marked on a spectrum, and listed beside it.

// Mark is a sound on a spectrum, or a partial of the sound before it.
type Mark struct {
	Label              string // a sound's rank, or a partial's number such as "×3"
	IsPartial, Listed  bool
	Freq, FreqSD, DBFS float64 // clicks have no Freq
	Words              string

	// At and Height are where it stands, in Hz and dBFS. A sound stands on its strongest partial,
	// which in a mean can be under its level.
	At, Height float64
}

// MarksOf is the foremost sounds of a summary that has the mean spectrum, each with its partials. Those
// are listed only where there are few sounds.
func MarksOf(scale units.Scale, summary measure.Summary, s dsp.Settings) (marks []Mark) {
	const mostSounds, mostListed, mostPartials = 12, 16, 40
	heightAt := func(freq float64) float64 {
		return units.Decibels(summary.Power[min(max(int(math.Round(freq/s.BinWidth()*float64(s.Pad))), 0), len(summary.Power)-1)])
	}
	sounds := report.InOrder(summary.Sounds, summary.Span, mostSounds)
	slices.Sort(sounds)
	for _, i := range sounds {
		sound, partials := summary.Sounds[i], report.Partials(summary.Summary, i)
		at := sound.Freq
		if len(partials) > 0 && sound.Freq > 0 && sound.Course == track.Holds {
			at = summary.Tones[slices.Min(partials)].Freq
		}
		marks = append(marks, Mark{
			Label: strconv.Itoa(i + 1), Listed: true, Freq: sound.Freq, FreqSD: sound.FreqSD, DBFS: sound.DBFS(),
			Words: strings.Join(report.Words(scale, summary.Summary, i), ", "), At: at, Height: heightAt(at),
		})
		if len(partials) < 2 {
			continue
		}
		listed := report.Strongest(partials, mostListed/len(sounds)-1)
		for _, tone := range report.Strongest(partials, mostPartials) {
			t := summary.Tones[tone]
			marks = append(marks, Mark{
				Label: report.PartialName(t), IsPartial: true, Listed: len(sounds) <= report.FewSounds && slices.Contains(listed, tone),
				Freq: t.Freq, FreqSD: t.FreqSD, DBFS: t.DBFS(), At: t.Freq, Height: heightAt(t.Freq),
			})
		}
	}
	return marks
}

// numbers puts a dot on each mark, and each sound's rank over it, clear of the others.
func numbers(marks []Mark) drawing {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		const height, lift = 9, 4
		ink := style(8, markColour)
		ink.XAlign = draw.XCenter
		var taken []vg.Rectangle
		for _, m := range marks {
			point := at(m.At, m.Height)
			switch {
			case m.At == 0 || !c.Contains(point):
				continue
			case m.IsPartial:
				pen{Color: markColour}.dot(c, point, 1)
				continue
			}
			pen{Color: markColour}.dot(c, point, 2.2)
			reach := ink.Width(m.Label)/2 + 1.5
			place := vg.Rectangle{Min: point.Add(vg.Point{X: -reach, Y: lift}), Max: point.Add(vg.Point{X: reach, Y: lift + height})}
			for slices.ContainsFunc(taken, func(other vg.Rectangle) bool { return overlap(place, other) }) {
				if place.Max.Y < c.Max.Y {
					place = place.Add(vg.Point{Y: 1})
				} else {
					place = place.Add(vg.Point{X: 1})
				}
			}
			foot := vg.Point{X: place.Min.X + reach, Y: place.Min.Y}
			if foot.Y-point.Y > height {
				c.StrokeLines(draw.LineStyle{Color: markColour, Width: 0.3}, []vg.Point{point, foot})
			}
			c.FillText(ink, foot, m.Label)
			taken = append(taken, place)
		}
	}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// list gives each sound a line of figures and one of words, as far as there is room.
func list(c draw.Canvas, scale units.Scale, marks []Mark) {
	const leading, wordsLeading, indent = 13, 10, 22
	y := c.Max.Y
	row := func(colour color.Color, label, freq, level string) {
		y -= leading
		right := style(8.5, colour)
		right.XAlign = draw.XRight
		c.FillText(style(8.5, colour), vg.Point{X: c.Min.X + indent, Y: y}, freq)
		c.FillText(right, vg.Point{X: c.Max.X, Y: y}, level)
		right.Color = markColour
		c.FillText(right, vg.Point{X: c.Min.X + indent - 7, Y: y}, label)
	}
	hertz := scale.Hertz(marks[max(slices.IndexFunc(marks, func(m Mark) bool { return m.Freq > 0 }), 0)].Freq)
	row(dimColour, "", hertz.Unit(), scale.ShownLevel())
	for _, m := range marks {
		if !m.Listed || y-leading-wordsLeading < c.Min.Y {
			continue
		}
		figures := "no pitch"
		if m.Freq > 0 {
			value, doubt := hertz.Measured(m.Freq, m.FreqSD)
			figures = value + " ± " + doubt
		}
		if m.IsPartial {
			row(dimColour, m.Label, figures, units.Fixed(m.DBFS+scale.LevelShift(), 1))
			continue
		}
		row(inkColour, m.Label, figures, units.Fixed(m.DBFS+scale.LevelShift(), 1))
		ink, words := style(7.5, dimColour), m.Words
		for ink.Width(words) > c.Size().X-indent && strings.Contains(words, ", ") {
			words = words[:strings.LastIndex(words, ", ")]
		}
		if words != "" {
			y -= wordsLeading
			c.FillText(ink, vg.Point{X: c.Min.X + indent, Y: y}, words)
		}
	}
}

package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"finetone/dsp/track"
	"finetone/ui/internal/chart"
	"finetone/ui/internal/measure"
	"finetone/ui/internal/picture"
	"finetone/ui/internal/report"
	"finetone/ui/internal/survey"
)

// This file measures one input for each of plot's views.

// freqAxis covers a band of Hz, but for an end that a flag gives.
func (p *plotting) freqAxis(lowest, low, high float64) chart.Axis {
	whole := chart.FreqAxis(p.scale(), p.in.Settings, !p.linear, lowest)
	fitted := whole.Fitted(low, high)
	if p.given("min-freq") {
		fitted.Lo = whole.Lo
	}
	if p.given("max-freq") {
		fitted.Hi = whole.Hi
	}
	return fitted
}

func (p *plotting) spectrum(ctx context.Context) (picture.Figure, error) {
	summary, err := measure.Summing{Power: true, Progress: p.progressOf(p.in)}.Run(ctx, p.in)
	if err := p.finish(summary.Totals, err); err != nil {
		return picture.Figure{}, err
	}
	s, lowest := p.in.Settings, 0.0
	marks, spacing := picture.MarksOf(p.scale(), summary, s), s.BinWidth()/float64(s.Pad)
	low, high := survey.BandOf(summary.Power, spacing, p.scale().Floating)
	for _, m := range marks {
		if m.At > 0 {
			lowest = min(cmp.Or(lowest, m.At), m.At)
			if high > 0 {
				low, high = min(low, m.At), max(high, m.At)
			}
		}
	}
	l := picture.Layer{Name: p.in.Info.Name, Scale: p.scale(), Along: p.freqAxis(lowest, low, high), Power: summary.Power, Spacing: spacing}
	p.layers = append(p.layers, l)
	p.numbers = append(p.numbers, func() []byte {
		freq := picture.Shared(p.layers, l)
		return report.Spectrum(nil, l.Name, l.Scale, l.Power, spacing, freq.Lo, freq.Hi)
	})
	return picture.Spectrum(l.Scale, l.Along, l.Power, spacing, marks), nil
}

func (p *plotting) wave(ctx context.Context) (picture.Figure, error) {
	progress := p.progressOf(p.in)
	envelope, read, err := p.in.Envelope(ctx, picture.Columns, func(read measure.Totals, _ func() *survey.Envelope) { progress(read) })
	p.read = read
	if err == nil && read.Samples == 0 {
		err = errors.New("has no samples there")
	}
	if err != nil {
		return picture.Figure{}, err
	}
	l := picture.Layer{Name: p.in.Info.Name, Scale: p.scale(), Along: p.time(), Envelope: envelope}
	p.layers = append(p.layers, l)
	p.numbers = append(p.numbers, func() []byte { return report.Envelope(nil, l.Name, envelope, l.Along.Lo, l.Along.Hi) })
	return picture.Wave(p.scale(), p.time(), envelope, nil), nil
}

var errNoTone = errors.New("has no tone to draw")

func (p *plotting) selectivity(ctx context.Context) (picture.Figure, error) {
	best, read, err := p.in.BestCloseUp(ctx, p.progressOf(p.in))
	if err := p.finish(read, err); err != nil || best.Peak.Amp == 0 {
		return picture.Figure{}, cmp.Or(err, errNoTone)
	}
	p.numbers = append(p.numbers, func() []byte {
		return report.Lobe(nil, p.in.Info.Name, p.scale(), p.in.Settings.BinWidth(), best.Detail)
	})
	figure := picture.Selectivity(p.scale(), p.in.Settings, best.Peak, best.Detail)
	figure.Title = " at " + p.scale().Moment(best.Time, 3)
	return figure, nil
}

func (p *plotting) survey(ctx context.Context, tracked bool) (*survey.Survey, error) {
	progress := p.progressOf(p.in)
	s, read, err := p.in.Survey(ctx, picture.Columns, tracked, func(read measure.Totals, _ func() *survey.Survey) { progress(read) })
	return s, p.finish(read, err)
}

func (p *plotting) spectrogram(ctx context.Context) (picture.Figure, error) {
	s, err := p.survey(ctx, false)
	if err != nil {
		return picture.Figure{}, err
	}
	low, high := s.Band()
	freq := p.freqAxis(0, low, high)
	p.numbers = append(p.numbers, func() []byte {
		freqs := make([]float64, 256) // a row for every line could be gigabytes
		for i := range freqs {
			freqs[i] = freq.Value((float64(i) + 0.5) / float64(len(freqs)))
		}
		var raster chart.Raster
		raster.Use(freq, len(freqs))
		return report.Spectrogram(nil, p.in.Info.Name, p.scale(), s, freqs, func(columns []survey.Column) []float64 { return raster.Levels(nil, columns) })
	})
	return picture.Spectrogram(p.scale(), p.time(), freq, s), nil
}

func (p *plotting) track(ctx context.Context) (picture.Figure, error) {
	s, err := p.survey(ctx, true)
	if err != nil {
		return picture.Figure{}, err
	}
	bin := p.in.Settings.BinWidth()
	when, freq := track.Strongest(s.Frames, bin)
	wanted := freq
	if p.report.Reference != 0 {
		wanted = p.report.Reference - p.in.Info.Origin()
	}
	path := track.FollowClosely(s.Frames, s.Brief, when, wanted, bin)
	if path.Count == 0 && freq > 0 && p.report.Reference != 0 {
		return picture.Figure{}, fmt.Errorf("has no tone near the --reference of %g Hz; its strongest is at %s", p.report.Reference, p.scale().Freq(freq))
	} else if path.Count == 0 {
		return picture.Figure{}, errNoTone
	}
	l := picture.Layer{Name: p.in.Info.Name, Scale: p.scale(), Along: p.time(), Path: path}
	p.layers = append(p.layers, l)
	p.numbers = append(p.numbers, func() []byte { return report.Path(nil, l.Name, l.Scale, path) })
	return picture.Track(p.scale(), p.time(), path, p.report.Reference), nil
}

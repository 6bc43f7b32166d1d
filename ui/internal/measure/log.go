package measure

import (
	"finetone/dsp/track"
	"finetone/ui/internal/units"
)

// Log sums up samples as they come, with the search that a file gets.
type Log struct {
	finder  *track.Finder
	scale   units.Scale
	rate    float64
	from    int64 // the position of its first sample
	totals  Totals
	squares float64
}

// NewLog returns a log of an input from a position on.
func NewLog(in *Input, from int64) *Log {
	l := &Log{finder: in.newFinder(from), scale: in.Scale(), rate: in.Info.Rate, from: from}
	l.totals.Channel, _ = in.Tape.Channel()
	return l
}

func (in *Input) newFinder(from int64) *track.Finder {
	finder := track.NewFinder(in.Settings, in.Seconds(from))
	finder.Shifted = in.Info.IQ
	return finder
}

// Add takes the next samples.
func (l *Log) Add(samples []float64, broken bool) {
	feed(l.finder, samples, broken)
	l.totals.Samples += int64(len(samples))
	for _, x := range samples {
		l.squares += x * x
	}
}

// Summary is what the samples so far hold. It has no main note.
func (l *Log) Summary() Summary {
	summary := Summary{Totals: l.totals, Summary: l.finder.Summary(), Mean: l.finder.Mean()}
	summary.MeanSquare = l.squares / float64(max(l.totals.Samples, 1))
	summary.Span = track.Span{Start: float64(l.from) / l.rate, End: float64(l.from+l.totals.Samples) / l.rate}
	if l.scale.Toneless {
		summary.A4 = 0
	}
	return summary
}

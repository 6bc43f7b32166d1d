package report

import (
	"cmp"
	"math"

	"finetone/dsp/track"
)

// orNull is written as no value where a quantity is 0 for want of one.
func orNull(value float64) float64 { return cmp.Or(value, math.NaN()) }

// writeSounds writes a summary's noise and A4, and in JSON the list of its sounds.
func (o Options) writeSounds(r *record, s *Summary) {
	r.open("noise", '{')
	r.number(r.unique("noise", "dbfs"), s.Noise.DBFS())
	r.number(r.unique("noise", "cutoff"), orNull(s.Noise.Cutoff)+o.Scale.Origin)
	r.close('}')
	r.number("a4", orNull(s.A4))
	if !r.json {
		return
	}
	o.Notation = o.Notation.Following(s.A4)
	r.open("sounds", '[')
	for _, sound := range s.Sounds {
		r.open("", '{')
		o.writeSound(r, sound, s.Variance()*s.seconds())
		r.close('}')
	}
	r.close(']')
}

func (o Options) writeSound(r *record, s track.Sound, energy float64) {
	r.number("freq", orNull(s.Freq)+o.Scale.Origin)
	r.number("freq_sd", orNull(s.FreqSD))
	r.number("low", orNull(s.Low)+o.Scale.Origin)
	r.number("high", orNull(s.High)+o.Scale.Origin)
	r.number("width", orNull(s.Width))
	r.open("times", '[')
	for _, time := range s.Times {
		r.open("", '[')
		r.number("", time.Start)
		r.number("", time.End)
		r.close(']')
	}
	r.close(']')
	r.integer("count", int64(len(s.Times)))
	r.number("period", orNull(s.Period))
	r.number("period_sd", orNull(s.PeriodSD))
	r.number("dbfs", s.DBFS())
	r.number("share", min(s.Energy/energy, 1))
	if o.Scale.HasNote(s.Freq) {
		note, cents := o.Notation.Nearest(s.Freq)
		r.word("note", note.String())
		r.number("cents", cents)
	} else {
		r.number("note", math.NaN())
		r.number("cents", math.NaN())
	}
	r.open("tones", '[')
	for _, rank := range s.Tones {
		r.integer("", int64(rank))
	}
	r.close(']')
}

// Package measure prepares an input, loops over its frames and sums them up. The viewer,
// analyze and plot all do so through it, and so agree.
package measure

import (
	"cmp"
	"errors"
	"io"
	"math"

	"finetone/audio"
	"finetone/dsp"
)

// Endless is the last sample of an input whose end is not known.
const Endless = math.MaxInt64

// farthest is the last sample that a time can name, so that two of them add up within int64.
const farthest = 1 << 61

// Request is which part of a source to measure, and how.
type Request struct {
	Channel         audio.Channel
	Start, Duration float64      // seconds; a Duration of 0 is all
	Settings        dsp.Settings // see [Input.Suit]; the Rate is the source's, and a Size of 0 the default
	Hop             int          // the source's own samples; 0 is the default

	// Glimpse is the seconds to read of a source that never ends, if there is no
	// Duration. It is stretched to hold a frame. 0 is for ever.
	Glimpse float64

	// Warn, if set, receives the source's warnings.
	Warn func(audio.Warning)
}

// Input is a source on a tape, with its bounds and its frames settled.
type Input struct {
	Info     audio.Info
	Tape     *audio.Tape
	Settings dsp.Settings
	From, To int64 // the samples to read; To may be Endless

	// Streams is true of an input that goes by as it is measured, and so is not taken as one frame.
	Streams bool

	hop        int  // as requested, in real samples
	surveySize int  // of the frames of a survey, or 0 if those are the usual ones
	sizeGiven  bool // the user chose the frame
}

// Open puts a source on a tape, and reads nothing.
func Open(src audio.Source, r Request) (*Input, error) {
	info := src.Info()
	tape, err := audio.NewTape(src, r.Channel)
	if err != nil {
		return nil, err
	}
	_, seeks := src.(audio.Seeker)
	in := &Input{Info: info, Tape: tape, To: Endless, Streams: !seeks && info.Samples == audio.Unknown}
	in.hop = r.Hop * in.perSample()
	in.Suit(r.Settings, Endless)
	in.From = in.SampleAt(r.Start)
	switch {
	case r.Duration > 0:
		in.To = in.From + in.SampleAt(r.Duration)
	case r.Glimpse > 0 && (info.Live || info.Generated):
		in.To = in.From + max(in.SampleAt(r.Glimpse), int64(in.Settings.Size))
	}
	tape.Warn = r.Warn
	tape.StopAt(in.To)
	if info.Samples != audio.Unknown {
		in.To = max(in.From, min(in.To, info.Samples))
	}
	return in, nil
}

// Prepare opens a source and reads its first frame, to learn whether the default size fits.
func Prepare(src audio.Source, r Request) (*Input, error) {
	in, err := Open(src, r)
	if err != nil {
		return nil, err
	}
	if err := in.Tape.MoveTo(in.From); err != nil {
		return nil, err
	}
	first := in.Settings.Size
	if in.isCapture() && !in.Streams {
		first = max(first, shortCapture*in.perSample()+1)
	}
	switch err := in.Tape.FillTo(in.From + int64(first)); {
	case errors.Is(err, io.EOF):
		in.Suit(r.Settings, in.Tape.End()-in.From)
	case err != nil:
		return nil, err
	case in.To != Endless:
		in.Suit(r.Settings, in.To-in.From)
	}
	return in, nil
}

// Hop is the samples from one frame to the next: a quarter of the size, unless requested.
func (in *Input) Hop() int { return cmp.Or(in.hop, int(in.Align(int64(in.Settings.Size/4)))) }

// SampleAt is the sample nearest to a time in seconds.
func (in *Input) SampleAt(seconds float64) int64 {
	per := in.perSample()
	return int64(per) * int64(math.Round(min(seconds*in.Info.Rate, farthest)/float64(per)))
}

// Seconds is the time of a sample; +Inf for Endless.
func (in *Input) Seconds(sample int64) float64 {
	if sample == Endless {
		return math.Inf(1)
	}
	return float64(sample) / in.Info.Rate
}

// Centre is the time, in seconds, of the frame that starts at a sample.
func (in *Input) Centre(start int64) float64 {
	return (float64(start) + float64(in.Settings.Size)/2) / in.Info.Rate
}

// Share is how much of the input so many samples are, or -1 if that is not known.
func (in *Input) Share(samples int64) float64 {
	if in.To == Endless {
		return -1
	}
	return float64(samples) / float64(max(1, in.To-in.From))
}

// Totals is what has been read up to some moment.
type Totals struct {
	Samples    int64
	MeanSquare float64
	Channel    audio.Channel
}

// Totals is what has been read so far. It is not for use while a loop runs.
func (in *Input) Totals() (t Totals) {
	t.Samples, t.MeanSquare = in.Tape.Totals()
	t.Channel, _ = in.Tape.Channel()
	return t
}

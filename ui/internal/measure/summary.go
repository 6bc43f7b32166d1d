package measure

import (
	"context"
	"math"
	"slices"
	"sync"

	"finetone/audio"
	"finetone/dsp"
	"finetone/dsp/pitch"
	"finetone/dsp/track"
	"finetone/ui/internal/units"
)

// Summary is all that one input held.
type Summary struct {
	Totals
	track.Summary
	Span  track.Span  // what was read
	Flags audio.Flags // of any frame
	Mean  float64     // of the samples
	Pitch pitch.Reading

	// Strings is the median Hz of each of an instrument's, or 0 for one that was not heard.
	Strings []float64

	// OfFrames is true if the tones are sums of an estimator's frames, and not each measured whole.
	OfFrames bool

	// Power is the mean of the unbroken frames' squared amplitudes, if it was asked for.
	Power []float64

	// Flutter is that of the strongest tone, if it was asked for. Its Freq is 0 if no tone lasted.
	Flutter track.Flutter
}

// Variance is the mean square without the offset.
func (s *Summary) Variance() float64 { return max(0, s.MeanSquare-s.Mean*s.Mean) }

// Summing is a pass over an input that sums it up.
type Summing struct {
	Tuning   pitch.Tuning // to find the main note in
	Guide    pitch.Guide  // its strings are listened for
	Power    bool         // take the mean spectrum too
	Flutter  bool         // measure wow and flutter too
	Progress func(Totals)
}

type summedBatch struct {
	frames     []Frame
	power, sum []float64
}

// Run sums up what was read, even if the input then failed or ctx was done.
func (s Summing) Run(ctx context.Context, in *Input) (summary Summary, err error) {
	// People choose these two to see what they make of a sound, beside the others.
	summary.OfFrames = in.Settings.Estimator == dsp.Bin || in.Settings.Estimator == dsp.Quadratic
	tracker := track.NewTracker(in.Settings, in.Hop(), in.Seconds(in.From))
	l := loop[summedBatch]{Input: in, hop: in.Hop()}
	if summary.OfFrames || s.Power || in.Settings.Distortion {
		l.work = func(analyzer *dsp.Analyzer, frames []audio.Frame, b *summedBatch) { s.analyze(in, analyzer, frames, b) }
	}
	if in.Scale().Toneless {
		s.Guide = pitch.Guide{}
	}
	strings := newStringTally(in, s.Guide)
	if len(s.Guide.Strings) > 0 {
		l.history = strings.tuner.History()
	}
	unbroken := 0.0
	l.consume = func(frames []audio.Frame, b *summedBatch, read Totals) error {
		for _, f := range frames {
			summary.Flags |= f.Flags
			strings.add(f)
		}
		for i := range b.frames {
			if f := &b.frames[i]; !f.Flags.Broken() {
				tracker.Add(f.Time, &f.Reading)
				unbroken++
			}
		}
		summary.Power = addTo(summary.Power, b.sum)
		s.Progress(read)
		return nil
	}
	whole := s.listen(in)
	summary.Totals, err = l.run(ctx)
	summary.Summary, summary.Mean, summary.Flutter = whole.finish()
	summary.Span = track.Span{Start: in.Seconds(in.From), End: in.Seconds(in.From + summary.Samples)}
	if units.ScaleOf(in.Info, summary.Channel).Toneless {
		summary.A4 = 0
	}
	summary.Pitch = mainNote(summary.Tones, s.Tuning, summary.Variance()*in.Seconds(summary.Samples))
	if !units.ScaleOf(in.Info, summary.Channel).HasNote(summary.Pitch.Freq) {
		summary.Pitch = pitch.Reading{}
	}
	summary.Strings = strings.medians()
	if ofFrames := tracker.Tones(summary.Span.End); summary.OfFrames {
		summary.Tones, summary.Sounds = ofFrames, eachASound(ofFrames)
	} else {
		copyDistortion(summary.Tones, ofFrames, in.Settings.BinWidth())
	}
	if s.Power && unbroken == 0 {
		summary.Power = make([]float64, in.Settings.Size*in.Settings.Pad/2+1)
	}
	for i := range summary.Power {
		summary.Power[i] /= max(unbroken, 1)
	}
	return summary, err
}

func (s Summing) analyze(in *Input, analyzer *dsp.Analyzer, frames []audio.Frame, b *summedBatch) {
	b.frames, b.sum = slices.Grow(b.frames[:0], len(frames))[:len(frames)], b.sum[:0]
	for i, frame := range frames {
		in.Analyze(&b.frames[i], analyzer, frame)
		if s.Power && !frame.Flags.Broken() {
			b.power = in.Spectrum(b.power[:0], analyzer)
			b.sum = addTo(b.sum, b.power)
		}
	}
}

// copyDistortion gives each tone the distortion of the strongest of the frames' tones that it is.
func copyDistortion(tones, ofFrames []track.Tone, bin float64) {
	ofFrames = slices.DeleteFunc(ofFrames, func(t track.Tone) bool { return t.Distortion.Signal == 0 })
	for i, t := range tones {
		if same := sameTone(ofFrames, t, bin); same >= 0 {
			tones[i].Distortion = ofFrames[same].Distortion
		}
	}
}

// eachASound makes a sound of each of the frames' tones, since frames do not tell what belongs together.
func eachASound(tones []track.Tone) []track.Sound {
	sounds := make([]track.Sound, len(tones))
	for i, t := range tones {
		span := track.Span{Start: t.Start, End: t.End}
		tones[i].Sound, sounds[i] = i+1, track.Sound{
			Freq: t.Freq, FreqSD: t.FreqSD, Low: t.Freq, High: t.Freq, Times: []track.Span{span}, Loudest: span, Amp: t.Amp, Energy: t.Energy(), Tones: []int{i + 1},
		}
	}
	return sounds
}

// sameTone is the index of the first tone that sounds with another and within a bin of it, or -1.
func sameTone(tones []track.Tone, t track.Tone, bin float64) int {
	return slices.IndexFunc(tones, func(other track.Tone) bool {
		return math.Abs(other.Freq-t.Freq) < bin && other.Start < t.End && other.End > t.Start
	})
}

// listening is what measures a tape's samples as a whole. The goroutine that reads the tape
// may outlive a loop that was given up, hence the lock.
type listening struct {
	mutex   sync.Mutex
	finder  *track.Finder // nil once it is finished
	flutter *track.FlutterMeter
}

func (s Summing) listen(in *Input) *listening {
	l := &listening{finder: in.newFinder(in.From)}
	if s.Flutter {
		l.flutter = track.NewFlutterMeter(in.Settings)
	}
	in.Tape.Listen(l.take)
	return l
}

func (l *listening) take(samples []float64, broken bool) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.finder == nil {
		return
	}
	feed(l.finder, samples, broken)
	if l.flutter != nil {
		feed(l.flutter, samples, broken)
	}
}

// meter is what takes a stream of samples.
type meter interface {
	Add(samples []float64)
	AddBroken(samples []float64)
}

func feed(m meter, samples []float64, broken bool) {
	if broken {
		m.AddBroken(samples)
	} else {
		m.Add(samples)
	}
}

func (l *listening) finish() (found track.Summary, mean float64, flutter track.Flutter) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.flutter != nil {
		flutter, _ = l.flutter.Flutter()
	}
	found, mean, l.finder = l.finder.Summary(), l.finder.Mean(), nil
	return found, mean, flutter
}

// addTo adds lines to a sum, which may be empty.
func addTo(sum, lines []float64) []float64 {
	if len(sum) == 0 {
		return append(sum, lines...)
	}
	for i, line := range lines {
		sum[i] += line
	}
	return sum
}

package measure

import (
	"context"
	"sync"

	"finetone/audio"
	"finetone/ui/internal/survey"
)

// Envelope condenses the input into from so many ranges up to twice that. It returns what was
// read even if the input then failed or ctx was done. progress may ask for the envelope so far.
func (in *Input) Envelope(ctx context.Context, ranges int, progress func(read Totals, soFar func() *survey.Envelope)) (*survey.Envelope, Totals, error) {
	expected := in.To - in.From
	if in.To == Endless {
		expected = 0
	}
	outline := survey.NewOutline(in.Seconds(in.From), in.Info.Rate, expected, ranges)
	var mutex sync.Mutex // the tape is read in a goroutine of its own, which may outlive the loop
	in.Tape.Listen(func(samples []float64, _ bool) {
		mutex.Lock()
		defer mutex.Unlock()
		outline.Add(samples)
	})
	soFar := func(done float64) *survey.Envelope {
		mutex.Lock()
		defer mutex.Unlock()
		return outline.Envelope(done)
	}
	const hop = 1 << 16 // the frames only mark the progress
	l := loop[struct{}]{Input: in, hop: hop}
	l.consume = func(_ []audio.Frame, _ *struct{}, read Totals) error {
		progress(read, func() *survey.Envelope { return soFar(min(max(in.Share(read.Samples), 0), 0.99)) })
		return nil
	}
	read, err := l.run(ctx)
	return soFar(1), read, err
}

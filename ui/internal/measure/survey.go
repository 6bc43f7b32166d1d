package measure

import (
	"context"

	"finetone/audio"
	"finetone/ui/internal/survey"
)

// Survey condenses the input into about so many columns, for a spectrogram or a track.
// It returns what was read even if the input then failed or ctx was done. progress may ask
// for the survey so far. The input is left with its SurveySettings.
func (in *Input) Survey(ctx context.Context, columns int, progress func(read Totals, soFar func() *survey.Survey)) (*survey.Survey, Totals, error) {
	in.Settings, in.isOneFrame = in.SurveySettings(), false
	scan, err := survey.NewScan(in.Settings, in.hop, in.From, in.To, columns)
	if err != nil {
		return nil, Totals{}, err
	}
	scan.Floating = in.Info.Signals != nil
	l := loop[struct{}]{Input: in, hop: scan.Hop}
	l.consume = func(frames []audio.Frame, _ *struct{}, read Totals) error {
		for _, frame := range frames {
			scan.Add(in.Centre(frame.Start), frame.Samples, frame.Flags.Broken())
		}
		progress(read, scan.SoFar)
		return nil
	}
	read, err := l.run(ctx)
	return scan.Finish(), read, err
}

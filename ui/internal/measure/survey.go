package measure

import (
	"context"

	"finetone/audio"
	"finetone/ui/internal/survey"
)

// Survey condenses the input into about so many columns, for a spectrogram, and if tracked, for a track.
// It returns what was read even if the input then failed or ctx was done. progress may ask
// for the survey so far. The input is left with the settings used: if not tracked, those that suit its length.
func (in *Input) Survey(ctx context.Context, columns int, tracked bool, progress func(read Totals, soFar func() *survey.Survey)) (*survey.Survey, Totals, error) {
	if tracked { // a track's precision comes from long frames, and it has short ones of its own
		in.Settings = in.SurveySettings()
	} else {
		in.Settings = in.SurveySettingsFor(in.Seconds(in.To) - in.Seconds(in.From))
	}
	in.surveySize = 0
	scan, err := survey.NewScan(in.Settings, in.hop, in.From, in.To, columns)
	if err != nil {
		return nil, Totals{}, err
	}
	scan.Floating, scan.Untracked = in.Info.Signals != nil, !tracked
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

package cli

import (
	"context"

	"finetone/ui/internal/compare"
	"finetone/ui/internal/picture"
)

// method studies the estimators at the SNR of the strongest peak, in the frame that measures it best.
func (p *plotting) method(ctx context.Context) (picture.Figure, error) {
	best, read, err := p.in.BestCloseUp(ctx, p.progressOf(p.in))
	if err := p.finish(read, err); err != nil {
		return picture.Figure{}, err
	}
	s, snr, title := p.in.Settings, float64(compare.UsualSNR), ", without a tone"
	var peak *float64
	if best.Peak.Amp > 0 {
		snr, peak = compare.SNROf(best.Peak, s), new(compare.Offset(best.Peak, s))
		title = " at " + p.scale().Moment(best.Time, 3)
	}
	study, err := compare.CaseOf(s, snr).Study(ctx, compare.FullTrials)
	if err != nil {
		return picture.Figure{}, err
	}
	p.numbers = append(p.numbers, study.CSV)
	figure := picture.Method(study, s.Estimator, peak)
	figure.Title = title
	return figure, nil
}

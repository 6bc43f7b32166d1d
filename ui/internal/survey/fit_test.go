package survey

import (
	"slices"
	"testing"
)

func TestTheBandHoldsWhatStandsOutHoweverBriefly(t *testing.T) {
	const spacing = 10
	noise := slices.Repeat([]float64{1e-10}, 2049)
	columns := slices.Repeat([]Column{newColumn(0, 1, noise, spacing)}, 50)
	if low, high := newSurvey(columns, nil, nil, 1, false).Band(); low != 0 || high != 0 {
		t.Errorf("noise has a band from %g to %g Hz", low, high)
	}
	noise[200], noise[700] = 1e-1, 1e-6
	columns[20] = newColumn(0, 1, noise, spacing)
	if low, high := newSurvey(columns, nil, nil, 1, false).Band(); low < 1600 || low > 2000 || high < 7000 || high > 8500 {
		t.Errorf("tones at 2 and 7 kHz have a band from %g to %g Hz", low, high)
	}
}

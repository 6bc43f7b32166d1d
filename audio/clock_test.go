package audio

import "testing"

type (
	statedSource  struct{ Source }
	seekingSource struct{ statedSource }
	restingSource struct{ statedSource }
)

func (statedSource) Info() Info          { return Info{Rate: 44100} }
func (seekingSource) SeekTo(int64) error { return nil }
func (restingSource) Rest()              {}

func TestACorrectedSourceKeepsItsAbilitiesAndItsStatedRate(t *testing.T) {
	abilities := func(src Source) [2]bool {
		_, seeks := src.(Seeker)
		_, rests := src.(Rester)
		return [2]bool{seeks, rests}
	}
	for _, src := range []Source{statedSource{}, seekingSource{}, restingSource{}} {
		corrected := WithClock(src, -37.5)
		if info := corrected.Info(); abilities(corrected) != abilities(src) || info.Rate != 44098.34625 || info.StatedRate() != 44100 {
			t.Errorf("%T: %v, %+v", src, abilities(corrected), info)
		}
	}
}

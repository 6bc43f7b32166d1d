package past

import (
	"testing"

	"finetone/audio"
)

func TestThePastIsTheLatestSamplesWithinItsBounds(t *testing.T) {
	for rate, want := range map[float64]int64{1000: 60_000, 1e6: MaxSamples} {
		generator := audio.NewGenerator("", audio.Signal{Tones: []audio.Tone{{Freq: rate / 70, Amp: 0.5}}}, rate)
		tape, _ := audio.NewTape(generator, 1)
		var p Past
		for end := want / 100; end <= want*3/2; end += want / 100 {
			if err := tape.FillTo(end); err != nil {
				t.Fatal(err)
			}
			p.CatchUp(tape, 0, end, rate)
			tape.Forget(end)
		}
		if kept := p.End() - p.Start(); p.End() != want*3/2 || kept < want || kept > want+4096 {
			t.Errorf("at %g Hz it has from %d to %d", rate, p.Start(), p.End())
		}
		var got, truth [1]float64
		for samples, src := range map[*[1]float64]audio.Source{&got: p.Source(generator.Info()), &truth: generator.Clone()} {
			if err := src.(audio.Seeker).SeekTo(want + 17); err != nil {
				t.Fatal(err)
			}
			if _, err := src.Read(samples[:]); err != nil {
				t.Fatal(err)
			}
		}
		if got[0] != float64(float32(truth[0])) || got[0] == 0 {
			t.Errorf("a sample is %g, want %g", got, truth)
		}
	}
}

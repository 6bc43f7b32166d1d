package ui

import (
	"math"
	"regexp"
	"slices"
	"testing"

	"finetone/audio"
	"finetone/dsp"
	"finetone/ui/internal/compare"
)

// methodRig shows the Method view of tones in noise that is 40 dB under an amplitude of 0.5.
func methodRig(t *testing.T, size, width, height int, tones ...audio.Tone) *rig {
	t.Helper()
	c := configFor(audio.NewGenerator("signal", audio.Signal{Tones: tones, Noise: 0.005 / math.Sqrt2}, 48000))
	c.Settings.Size = size
	r := newRig(t, c, width, height)
	r.play(0.5)
	r.studies("7")
	return r
}

// studies presses keys, and waits for the study that they ask for.
func (r *rig) studies(keys ...string) {
	r.hit(keys...)
	r.within(0, func() bool { return r.ctx.Now().Complete() })
}

// quarterPast is a tone a quarter of the way from one line to the next.
func quarterPast(size int) audio.Tone {
	return audio.Tone{Freq: 200.25 * 48000 / float64(size), Amp: 0.5}
}

func TestTheMethodViewFollowsTheKeysOnStillAxes(t *testing.T) {
	r := methodRig(t, 1024, 80, 24, quarterPast(1024))
	// The lobes are those of Harris's table of windows.
	r.shows(`4\.0 bins.* -31 dB`, `tone 40 dB over`, `Using ratio: (1\.[89]|2\.0)×.*fit is best, at 1\.[01]×`, `▸ratio`, `peak at 0\.25`, `●`, `bound`)
	ticks := func() []string { return regexp.MustCompile(`\S*┤|\n`).FindAllString(r.View(), -1) }
	before := ticks()
	for _, step := range []struct {
		keys []string
		want string
	}{
		{[]string{"w"}, `8\.0 bins.* -92 dB`},
		{[]string{"w", "w"}, `2\.0 bins.* -13 dB`},
		{[]string{"A", "A"}, `2\.1 bins`},
		{[]string{"e"}, `Using fit: .*it is the best`},
		{[]string{"z"}, `bin 8\d\d×`}, // half of 1/√12 bins, over the bound
	} {
		r.studies(step.keys...)
		r.shows(step.want)
		if !slices.Equal(ticks(), before) {
			t.Fatalf("%v moved an axis:\n%s", step.keys, r.View())
		}
	}
}

func TestTheMethodViewAgreesWithCompare(t *testing.T) {
	t.Run("Hann, in a longer frame than the view tries", func(t *testing.T) { agreesWithCompare(t, 16384) })
	t.Run("rectangular, where the mirror counts", func(t *testing.T) { agreesWithCompare(t, 4096, "w", "w", "w") })
}

func agreesWithCompare(t *testing.T, size int, keys ...string) {
	r := methodRig(t, size, 160, 45, quarterPast(size))
	r.studies(keys...)
	study := r.ctx.Now().Method
	if math.Abs(study.SNR-40) > compare.SNRStep {
		t.Fatalf("the SNR is %g dB", study.SNR)
	}
	plan := compare.Plan{Estimators: dsp.Estimators(), Windows: []dsp.Window{r.ctx.Controls().Settings.Window}, SNRs: []float64{study.SNR}, Size: size, Pad: 1, Trials: 1000, Seed: 2}
	results, err := plan.Run(t.Context(), func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	saved := r.capture().CSV
	for _, want := range results {
		errors, squares := column(t, saved, want.Estimator.String()), 0.0
		for _, e := range errors {
			squares += e * e
		}
		if got := math.Sqrt(squares / float64(len(errors))); !(math.Abs(got/want.RMS-1) < 0.1) {
			t.Errorf("%v errs by %.3g bins in the view, and by %.3g in compare", want.Estimator, got, want.RMS)
		}
	}
	// The tallest line is off by the tone's distance from it.
	for i, offset := range column(t, saved, "offset") {
		if got := column(t, saved, "bin")[i]; math.Abs(got-min(offset, 1-offset)) > 0.01 {
			t.Errorf("bin errs by %g at %g", got, offset)
		}
	}
}

func TestTheMethodViewFollowsTheSelectedPeak(t *testing.T) {
	r := methodRig(t, 1024, 80, 24, quarterPast(1024), audio.Tone{Freq: 400.6 * 48000 / 1024, Amp: 0.05})
	r.studies("down")
	r.shows(`tone 20 dB over`, `peak at 0\.(59|60|61)`)
}

func TestTheMethodViewNeedsNoPeak(t *testing.T) {
	r := methodRig(t, 1024, 80, 24)
	r.shows(`no tone`, `tone 40 dB over`, `fit is best`)
	r.lacks(`peak at|●`)
}

func TestAStudyIsMadeOnceAndOnlyForItsView(t *testing.T) {
	r := methodRig(t, 1024, 80, 24, quarterPast(1024))
	first := r.ctx.Now().Method
	r.studies("a")
	if r.hit("A"); r.ctx.Now().Method != first || r.ctx.Now().Working {
		t.Error("the study under Hann was made again")
	}
	if r.hit("1", "w"); r.ctx.Now().Method != nil || r.ctx.Now().Working {
		t.Error("a study goes on under the Spectrum")
	}
}

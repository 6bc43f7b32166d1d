package ui

import (
	"math"
	"strings"
	"testing"

	"finetone/audio"
)

// rings is a note with three partials, for a second at 1, 4 and 7 s, and 1200 Hz from 2.5 to 3.5 s.
func rings(s float64) float64 {
	sum := sine(90, 1e-2)(s)
	if math.Mod(s+2, 3) < 1 && s < 9 {
		sum += sine(310, 0.3)(s) + sine(620, 0.1)(s) + sine(930, 0.05)(s)
	}
	if s >= 2.5 && s < 3.5 {
		sum += sine(1200, 0.25)(s)
	}
	return sum
}

func TestTonesHasARowForEachSoundThatUnfolds(t *testing.T) {
	r := fileRig(t, 10, rings)
	r.hit(" ", "5")
	r.settled()
	r.shows(`3 sounds from 0:00.00 to 0:10.00`, `▸ +0\.00 +(90\.0|89\.9).*\n +1\.00 +(310\.0|309\.9).*3 times.*(·+[╺━╸]+){3}·+ *\n +2\.50 +(1200\.0|1199\.9)`, `enter go to it`)
	r.lacks(`×2`)
	r.hit("down", "+")
	r.shows(`(620\.0|619\.9)\d* +\S+ +×2 +-20\.[01]`, `×3`, `3 times, every 3\.00\d* s, 3 partials`)
	r.hit("down", "down", "-")
	r.shows(`▸ +1\.00 +(310\.0|309\.9)`)
	r.lacks(`×2`)
}

func TestEnterGoesToEachTimeOfASoundInTurn(t *testing.T) {
	r := fileRig(t, 10, rings)
	r.hit("5")
	r.settled()
	r.shows(`3 sounds`)
	r.hit("down")
	for _, start := range []float64{1, 4, 7, 1} {
		r.hit("enter")
		r.settled()
		r.shows(`3 sounds from`, `paused`)
		p, _ := r.ctx.Now().Peak()
		if marked := r.ctx.Controls().Marked; math.Abs(marked.From-start) > 0.02 || math.Abs(marked.To-start-1) > 0.02 || math.Abs(p.Freq-310) > 0.5 {
			t.Errorf("for the time at %g s, %v is marked and %g Hz selected", start, marked, p.Freq)
		}
	}
	r.hit("1")
	r.settled()
	r.shows(`mean of 0:0(1.00|0.99) to 0:0(2.00|1.99)`)
}

func TestTheChosenSoundIsOutlinedInTheSpectrogram(t *testing.T) {
	r := fileRig(t, 10, rings)
	r.hit(" ", "5")
	r.settled()
	r.shows(`3 sounds`)
	r.hit("down")
	r.shows(`▸ +1\.00`)
	r.hit("3")
	r.settled()
	left, _ := r.find("╭")
	tick, _ := r.find("0:02")
	if right, _ := r.find("╮"); strings.Count(r.View(), "╭") != 3 || left > tick-5 || right < tick+1 || right > tick+4 {
		t.Errorf("the first box is from column %d to %d in\n%s", left, right, r.View())
	}
	r.hit("esc")
	r.lacks(`╭`)
}

func TestALiveBeepIsLoggedAndCanBeGoneBackTo(t *testing.T) {
	t.Parallel()
	d := newDevice()
	c := configFor(d)
	c.View = Tones
	r := newRig(t, c, 100, 30)
	for range 12 {
		r.deliver(d, 8192, beeps)
		r.within(0, func() bool { return r.ctx.Now().Digest.To > float64(d.position)/8000-1.1 })
	}
	r.shows(`3 sounds heard from 0:00.00 to 0:1`, `0\.00 +(90\.0|89\.9)`, `1\.00 +(500\.0|499\.9)`, `▸ +6\.00 +(1200\.0|1199\.9)`)
	r.hit("up", "enter", "1")
	r.settled()
	r.shows(`paused`, `mean of 0:01.00 to 0:02.00`, `(500\.0|499\.9)\d* Hz`, `mic: USB`)
	r.hit("esc")
	r.goTo(7)
	r.shows(`(1200\.0|1199\.9)\d* Hz`)
	r.hit(" ")
	r.lacks(`paused|mean of`)
}

func TestTheLogGoesOnInAnotherViewForLongerThanThePastIsKept(t *testing.T) {
	t.Parallel()
	c := configFor(audio.NewGenerator("signal", audio.Signal{Tones: []audio.Tone{{Freq: 500, Amp: 0.5}}, Noise: 1e-3}, 8000))
	c.View = Tones
	r := newRig(t, c, 100, 30)
	r.play(1.5)
	r.settled()
	r.hit("1")
	for range 90 {
		r.wait(1)
	}
	r.hit("5")
	r.within(0.01, func() bool { return r.ctx.Now().Digest.To > 90 })
	r.shows(`1 sound heard from 0:00.00 to 1:3`)
	if tones := r.ctx.Now().Digest.Tones; len(tones) != 1 || tones[0].Start > 0.1 || tones[0].End < 90 || math.Abs(tones[0].Freq-500) > 1e-5 {
		t.Errorf("the log has %+v", tones)
	}
}

func TestALoggedGlideIsOneRowToTheEnd(t *testing.T) {
	t.Parallel()
	c := configFor(audio.NewGenerator("signal", audio.Signal{Tones: []audio.Tone{{Freq: 500, Amp: 0.5, Glide: 40}}, Noise: 1e-4}, 8000))
	c.View, c.Duration = Tones, 11.7
	r := newRig(t, c, 100, 30)
	r.play(11)
	r.within(0.03, func() bool { return r.ctx.Now().Digest.To > 11.6 })
	tones := r.ctx.Now().Digest.Tones
	if len(tones) != 1 || tones[0].Start > 0.1 || math.Abs(tones[0].Freq-500-20*(tones[0].Start+tones[0].End)) > 3 {
		t.Errorf("the log has %+v", tones)
	}
}

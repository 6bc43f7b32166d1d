package ui

import (
	"math"
	"regexp"
	"strconv"
	"testing"

	"finetone/ui/internal/engine"
)

// held checks the counter on the screen against the truth, and returns its seconds and decimals.
func (r *rig) held(truth float64) (seconds, decimals int) {
	r.t.Helper()
	const pattern = `(\d+) s: (\d+\.(\d+)) ± ([\d.e-]+)`
	r.shows(pattern)
	m := regexp.MustCompile(pattern).FindStringSubmatch(r.View())
	seconds, _ = strconv.Atoi(m[1])
	freq, _ := strconv.ParseFloat(m[2], 64)
	doubt, _ := strconv.ParseFloat(m[4], 64)
	if math.Abs(freq-truth) > 4*doubt {
		r.t.Fatalf("%s, where the truth is %g", m[0], truth)
	}
	return seconds, len(m[3])
}

func TestTheCountersDigitsGrowAndStartAgain(t *testing.T) {
	r := newRig(t, configFor(generated(440.25, 1000.5)), 80, 24)
	r.lacks(` s: \d`)
	r.play(1.5)
	_, early := r.held(440.25)
	r.play(11)
	if seconds, late := r.held(440.25); seconds != 12 || late <= early {
		t.Errorf("%d decimals at first, and %d after %d s", early, late, seconds)
	}
	r.hit(" ", " ")
	r.shows("12 s: 440")
	for _, key := range []string{"down", "e", "a"} {
		r.hit(key)
		r.lacks(` s: \d`)
		r.play(2.5)
		if seconds, _ := r.held(1000.5); seconds != 2 {
			t.Errorf("after %s it has held %d s", key, seconds)
		}
	}
}

func TestASeekForwardsStartsTheCounterAgain(t *testing.T) {
	r := newRig(t, configFor(record(10, sine(440.25, 0.5))), 80, 24)
	r.play(2)
	r.shows("held 1 s")
	r.engine.Send(engine.SeekBy{Samples: 100})
	r.wait(0)
	r.lacks(` s: \d`)
}

func TestAChosenSweepStaysSelected(t *testing.T) {
	sweep := func(s float64) float64 { return 0.1 * math.Sin(2*math.Pi*(600+300*s)*s) }
	r := newRig(t, configFor(record(5, func(s float64) float64 { return sine(200, 0.5)(s) + sweep(s) })), 80, 24)
	r.hit("down")
	r.play(4)
	now := r.ctx.Now()
	if p, _ := now.Peak(); math.Abs(p.Freq-(600+600*now.Time)) > 10 {
		t.Errorf("at %g s the selection is at %g Hz", now.Time, p.Freq)
	}
}

func TestTheTrackOfALiveVibratoHasItsWholeDepth(t *testing.T) {
	src := record(5, func(s float64) float64 { return 0.5 * math.Sin(2*math.Pi*440*s+26/5.5*math.Sin(2*math.Pi*5.5*s)) })
	src.info.Generated = true // followed as it goes, as a microphone is
	r := newRig(t, configFor(src), 120, 36)
	r.play(3)
	r.hit("4")
	r.shows(`mean 440 Hz`, `from 41[45] to 46[56] Hz`)
}

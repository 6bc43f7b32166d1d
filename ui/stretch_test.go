package ui

import (
	"errors"
	"math"
	"path/filepath"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/audio"
	"finetone/audio/file"
	"finetone/ui/internal/engine"
)

// beeps is 500 Hz from 1 to 2 s and 1200 Hz from 6 to 8 s, with a little of a tone throughout.
func beeps(s float64) float64 {
	switch {
	case s >= 1 && s < 2:
		return sine(500, 0.5)(s) + sine(90, 1e-3)(s)
	case s >= 6 && s < 8:
		return sine(1200, 0.25)(s) + sine(90, 1e-3)(s)
	}
	return sine(90, 1e-3)(s)
}

// settled waits for all that the view needs.
func (r *rig) settled() {
	r.t.Helper()
	r.within(0, func() bool { return r.ctx.Now().Complete() })
}

func (r *rig) goTo(seconds float64) {
	r.ctx.Seek(engine.SeekTo{Seconds: seconds})
	r.wait(0)
}

func TestAFileComesToRestOnAllOfIt(t *testing.T) {
	r := fileRig(t, 10, beeps)
	r.play(11)
	r.settled()
	r.shows(`mean of the whole file`, `1 +(500\.0|499\.9)\d* +-6\.0`, `2 +(1200\.0|1199\.9)\d* +-12\.[01]`, `3 +(90\.0|89\.9)`)
	r.hit("down")
	r.shows(`(1200\.0|1199\.9)\d* Hz`)
	r.hit("left")
	r.shows(`Selectivity`)
}

func TestTheTimelineShowsWhereTheSoundIs(t *testing.T) {
	r := fileRig(t, 10, beeps)
	r.hit(" ")
	r.within(0, func() bool { return r.ctx.Now().Outline != nil && r.ctx.Now().Outline.Done == 1 })
	r.shows(`●▁{6,8}▇{7,9}▁{28,31}▆{14,17}▁{13,16} 0:00`)
}

func TestAMarkedStretchIsSummedUpAndSaved(t *testing.T) {
	t.Chdir(t.TempDir())
	r := fileRig(t, 10, beeps, sine(700, 1e-4))
	r.hit(" ", "y")
	r.shows(`mark one with`)
	r.goTo(5.5)
	r.hit("{")
	r.goTo(7)
	r.hit("}")
	r.settled()
	r.shows(`mean of 0:05.50 to 0:07.00`, `(1200\.0|1199\.9)\d* Hz`)
	r.lacks(`500\.0|499\.9`)
	for _, ending := range []string{`\d\.wav`, `\.wav`} {
		r.hit("y")
		r.within(0, func() bool { return strings.Contains(r.View(), "saved 1.5 s") })
		r.shows(`as finetone-[\d-]+` + ending)
	}
	names, _ := filepath.Glob("*")
	if len(names) != 2 {
		t.Fatalf("the folder has %v", names)
	}
	src, err := file.Open(names[0])
	if err != nil {
		t.Fatal(err)
	}
	defer src.Close() //nolint:errcheck // it is only read
	samples := make([]float64, 2*6000)
	if n, _ := src.Read(samples); src.Info().Samples != 12000 || src.Info().Channels != 2 || n < 4002 || math.Abs(samples[2*4001]-beeps(6+1.0/8000)) > 1e-7 {
		t.Errorf("%+v gives %d samples, and %g", src.Info(), n, samples[2*4001])
	}
}

func TestADragMarksAStretch(t *testing.T) {
	for _, key := range []string{"3", "4", "6"} {
		r := fileRig(t, 10, beeps)
		r.hit(" ", key)
		r.settled()
		from, y := r.find("0:02")
		to, _ := r.find("0:06")
		r.mouse(from+2, y-3, tea.MouseButtonLeft)
		r.Update(tea.MouseMsg{X: to + 2, Y: y - 3, Button: tea.MouseButtonLeft, Action: tea.MouseActionMotion})
		if marked := r.ctx.Controls().Marked; math.Abs(marked.From-2) > 0.15 || math.Abs(marked.To-6) > 0.15 {
			t.Errorf("view %s marks %v", key, marked)
		}
		r.wait(0)
		r.shows(`━{5}`)
	}
}

func TestTheWaveGoesDownToSamplesUnderTheFittedTone(t *testing.T) {
	r := fileRig(t, 10, beeps)
	r.hit(" ", "6")
	r.settled()
	r.shows(`showing 10 s`, `from -0\.501 to 0\.501`)
	r.goTo(7)
	r.hit("+++")
	r.settled()
	r.shows(`showing 1\.25 s`, `from -0\.251 to 0\.251`)
	r.hit("++++++++++++")
	r.shows(`single samples`, `fitted tone`, `●.*●`)
	csv := r.capture().CSV
	times, lows := column(t, csv, "time"), column(t, csv, "low")
	for i, time := range times {
		if math.Abs(lows[i]-beeps(time)) > 1e-9 || len(times) > 25 {
			t.Fatalf("of %d samples, that at %g s is %g", len(times), time, lows[i])
		}
	}
	curve := r.saved(t).Panels[0].Named("fitted tone")[0].Points
	for _, p := range curve {
		if math.Abs(p.Y-sine(1200, 0.25)(p.X)) > 0.01 {
			t.Fatalf("the fitted tone is %g at %g s", p.Y, p.X)
		}
	}
}

func TestHearingSaysWhyItCannot(t *testing.T) {
	c := configFor(generated(440))
	c.OpenOutput = func(float64) (audio.Sink, error) { return nil, errors.New("no output device was found") }
	r := newRig(t, c, 100, 30)
	r.hit("h")
	r.until(func() bool { return !r.ctx.Now().Hearing })
	r.shows(`nothing can be heard: no output device was found`)
	before := r.ctx.Now().Time
	r.play(0.5)
	if r.ctx.Now().Time < before+0.4 {
		t.Error("the signal no longer plays")
	}
}

func TestTheTunerDoesNotTakeItsOwnNoteForThePlayer(t *testing.T) {
	t.Parallel()
	d := newDevice()
	c := configFor(d)
	c.View, c.Notation.Locked, c.Notation.Target = Tuner, true, 45
	c.OpenOutput = func(float64) (audio.Sink, error) { return slowSink{}, nil }
	r := newRig(t, c, 100, 30)
	r.deliver(d, 2048, sine(0, 0))
	r.hit("h")
	speaker := func(s float64) float64 { // it distorts, and its clock is 50 ppm fast
		x := sine(110.0055, 0.2)(s) + sine(220.011, 0.1)(s) + sine(330.0165, 0.07)(s)
		return x + 0.05*x*x
	}
	for range 16 {
		r.deliver(d, 1024, speaker)
		r.shows(`sounding A2`, `play a note`)
	}
	for i := range 12 { // the output stumbles, which makes the notches ring
		r.deliver(d, 256, func(s float64) float64 { return speaker(s + 0.004*float64(i/4+1)) })
		r.shows(`sounding A2`, `play a note`)
	}
	r.deliver(d, 8192, func(s float64) float64 { return speaker(s) + 3*stringAt(110, -9)(s) })
	r.shows(`A2 -(8\.[5-9]|9\.[0-5]) ¢`)
}

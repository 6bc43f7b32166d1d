package ui

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/audio"
	"finetone/ui/internal/engine"
)

// fileRig plays a recording that its scan can open again.
func fileRig(t tester, seconds float64, channels ...func(float64) float64) *rig {
	c := configFor(record(seconds, channels...))
	c.OpenFile = func(path string) (audio.Source, error) {
		if filepath.Ext(path) != ".wav" {
			return nil, errors.New("is not a sound file")
		}
		src := record(seconds, channels...)
		src.info.Name = path
		return src, nil
	}
	return newRig(t, c, 100, 30)
}

// scanned waits for the scans that the view needs.
func (r *rig) scanned() {
	r.within(0, func() bool {
		s, c := r.ctx.Now(), r.ctx.Controls()
		return s.Complete() && (c.Zoomed == engine.Stretch{} || s.Part != nil && s.Part.Done == 1)
	})
}

// do presses a key and runs the command that it gives, as Bubble Tea would.
func (r *rig) do(key string) {
	if _, cmd := r.Update(keyNamed(key)); cmd != nil {
		r.Update(cmd())
	}
	r.wait(0)
}

// find is the cell at which a text first stands.
func (r *rig) find(text string) (x, y int) {
	for y, line := range r.lines() {
		if before, _, found := strings.Cut(line, text); found {
			return len([]rune(before)), y
		}
	}
	r.t.Fatalf("no %q in\n%s", text, r.View())
	return 0, 0
}

func (r *rig) mouse(x, y int, button tea.MouseButton) {
	r.Update(tea.MouseMsg{X: x, Y: y, Button: button, Action: tea.MouseActionPress})
	r.wait(0)
}

func TestTheSpectrogramShowsTheWholeFileAndMissesNothingBrief(t *testing.T) {
	r := fileRig(t, 600, func(s float64) float64 {
		if s >= 450 && s < 450.15 {
			return sine(1000, 0.9)(s)
		}
		return sine(100, 0.001)(s)
	})
	r.show(Spectrogram)
	r.wait(0)
	r.scanned()
	r.shows(`0:00 .* 9:00`, `dBFS`)
	r.lacks(`reading`)
	_, y := r.find(" 1k┤")
	at := slices.Index([]rune(r.lines()[y]), '█')
	if left, width := 6, 84; math.Abs(float64(at-left)/float64(width)-0.75) > 0.02 {
		t.Fatalf("the burst is in column %d:\n%s", at, r.View())
	}

	r.hit(" ")
	r.mouse(at, y, tea.MouseButtonLeft)
	r.shows(`7:[23]\d\.\d\d / 10:00`)
	r.hit(">>>>")
	r.scanned()
	r.shows(`7:20 .* 7:40`)
	if part := r.ctx.Now().Part; part == nil || part.Done != 1 || part.Columns[0].From < 400 {
		t.Errorf("the zoomed part was not scanned")
	}
}

func TestLiveInputScrolls(t *testing.T) {
	r := newRig(t, configFor(generated(1000)), 100, 30)
	r.show(Spectrogram)
	width := func() int {
		_, y := r.find(" 1k┤")
		return strings.Count(r.lines()[y][:strings.LastIndex(r.lines()[y], "  ")], "█")
	}
	r.play(5)
	early := width()
	r.play(5)
	if early < 18 || early > 24 || width() < 2*early-3 {
		t.Errorf("%d columns after 5 s of 20, and %d after 10:\n%s", early, width(), r.View())
	}
}

func TestTheTrackShowsMillihertzOfDrift(t *testing.T) {
	r := fileRig(t, 100, func(s float64) float64 { return 0.5 * math.Sin(2*math.Pi*(1000*s+0.00005*s*s)) })
	r.show(Track)
	r.wait(0)
	r.scanned()
	r.shows(`mean 1000\.0050 Hz`, `spread 0\.0029 Hz`, `range 0\.0100 Hz`, `1000\.005┤`)
	r.hit("m")
	r.hit(strings.Repeat("]", 44))
	r.shows(`Δ \+0\.00(49|50)\d* Hz`)
}

func TestCursorAndMarkerGiveExactDifferences(t *testing.T) {
	r := newRig(t, configFor(generated(440, 660)), 100, 30)
	r.hit("m")
	r.shows(`cursor 4(40\.000|39\.999)`)
	for i := 0; i < 20 && !strings.Contains(r.View(), "-10.0 dB "); i++ {
		r.hit("]")
	}
	r.shows(`Δ \+2(20\.000|19\.999)\d* Hz +\+701\.9[56] ¢ +-10\.0 dB`)
	r.hit("esc")
	r.lacks(`cursor \d`)
}

func TestAveragingSmoothsAndHoldKeeps(t *testing.T) {
	r := newRig(t, configFor(generated(440)), 100, 30)
	roughness := func() float64 {
		return slices.Max(r.ctx.Now().Measurement().Power[1000:]) / slices.Min(r.ctx.Now().Measurement().Power[1000:])
	}
	raw := roughness()
	r.hit("vv")
	r.play(4)
	if roughness() > 10 || raw < 1000 {
		t.Errorf("the noise varies %g-fold, and %g-fold when averaged", raw, roughness())
	}

	r = fileRig(t, 3, func(s float64) float64 { return sine(1000, 0.5)(s) * math.Max(0, 1-math.Floor(s)) })
	r.hit("p")
	r.play(2)
	if math.Abs(r.ctx.Now().Measurement().Held[128]-0.25) > 1e-6 || r.ctx.Now().Measurement().Power[128] != 0 {
		t.Errorf("held %g, and shows %g", r.ctx.Now().Measurement().Held[128], r.ctx.Now().Measurement().Power[128])
	}
}

func TestTheChannelKeyGoesRound(t *testing.T) {
	r := fileRig(t, 3, sine(500, 0.1), sine(700, 0.5))
	r.hit(" ")
	r.shows(`ch 2`, `700\.0000\d* Hz`)
	r.hit("c")
	r.shows(`ch mix`, `-12\.04 dBFS`)
	r.hit("c")
	r.shows(`ch 1`, `500\.0000\d* Hz`)
}

func TestTheMouseSelectsSeeksAndZooms(t *testing.T) {
	r := fileRig(t, 100, func(s float64) float64 { return sine(500, 0.5)(s) + sine(2000, 0.05)(s) })
	r.hit(" ")
	x, y := r.find("2k")
	r.mouse(x+1, y-2, tea.MouseButtonLeft)
	r.shows(`▸ 2 +2000\.0`, `cursor 2000\.0`)
	for range 4 {
		r.mouse(x+1, y-2, tea.MouseButtonWheelUp)
	}
	if axis := r.ctx.Freq.Axis(); !axis.Holds(2000) || axis.Holds(1000) {
		t.Errorf("zoomed to %+v", axis)
	}
	r.mouse(45, 1, tea.MouseButtonLeft)
	r.shows(`0:5\d\.\d\d / 1:40`)
	x, y = r.find("Track")
	r.mouse(x, y, tea.MouseButtonLeft)
	r.shows(`\[Track\]`)
}

func TestThePickerOpensAFileAndSurvivesABadOne(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Mkdir("takes", 0o700), os.WriteFile("takes/a\x1b[2J.txt", nil, 0o600), os.WriteFile("takes/b.wav", nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	r := fileRig(t, 3, sine(500, 0.5))
	r.do("o")
	r.shows(`▸ takes/`)
	r.do("enter")
	r.shows(`▸ b\.wav`)
	r.hit("down")
	r.shows(`▸ a\\x1b\[2J\.txt`)
	r.hit("enter")
	r.shows(`is not a sound file`, `take\.wav`, `500\.0+ Hz`)
	r.do("o")
	r.do("enter")
	r.hit("enter")
	r.shows(`finetone +b\.wav`)
}

func TestAChangeOfChannelStartsTheAverageAndTheHoldAfresh(t *testing.T) {
	r := fileRig(t, 9, sine(500, 0.5), sine(1000, 0.1))
	r.hit("vv", "p")
	r.play(2)
	r.hit("c")
	r.play(0.5)
	const old, fresh = 64, 128 // lines
	if m := r.ctx.Now().Measurement(); m.Power[old]+m.Held[old] > 1e-12 || math.Abs(m.Power[fresh]-0.01) > 1e-6 {
		t.Errorf("the old tone has %g and %g, and the new one %g", m.Power[old], m.Held[old], m.Power[fresh])
	}
}

func TestAScanObeysTheHop(t *testing.T) {
	c := configFor(record(10, sine(500, 0.5)))
	c.OpenFile = func(string) (audio.Source, error) { return record(10, sine(500, 0.5)), nil }
	c.View, c.Hop = Track, 4000
	r := newRig(t, c, 100, 30)
	r.scanned()
	if times := column(t, r.capture().CSV, "time"); len(times) != 20 || math.Abs(times[1]-times[0]-0.5) > 1e-9 {
		t.Errorf("frames at %v s", times)
	}
}

package ui

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"finetone/audio"
	"finetone/audio/file"
	"finetone/ui/internal/engine"
)

// filesRig opens the first of some recordings of 10 s, at rest.
func filesRig(t *testing.T, sounds map[string]func(float64) float64, names ...string) *rig {
	open := func(path string) (audio.Source, error) {
		sound, ok := sounds[filepath.Base(path)]
		if !ok {
			return nil, errors.New("is not a sound file")
		}
		src := record(10, sound)
		src.info.Name = path
		return src, nil
	}
	first, _ := open(names[0])
	c := configFor(first)
	c.OpenFile, c.Files, c.Rest = open, names, true
	c.OpenOutput = func(float64) (audio.Sink, error) { return slowSink{}, nil }
	r := newRig(t, c, 100, 30)
	r.rested()
	return r
}

func (r *rig) rested() {
	r.t.Helper()
	r.within(0, func() bool { return r.ctx.Now().Sought })
}

var twoTakes = map[string]func(float64) float64{"a.wav": beeps, "b.wav": func(s float64) float64 { return sine(800, 0.4*math.Exp(-math.Abs(s-8)))(s) }}

func TestEachOfSeveralFilesOpensAtRestOnItsStrongestSound(t *testing.T) {
	r := filesRig(t, twoTakes, "a.wav", "broken.wav", "b.wav")
	r.play(1)
	r.shows(`paused.* 0:01\.\d\d / 0:10`, `(500\.0|499\.9)\d* Hz`, `space play`, `j/J next file`)
	r.hit("j")
	r.shows(`broken\.wav: is not a sound file`, `finetone +a\.wav`)
	r.hit("j")
	r.rested()
	r.shows(`finetone +b\.wav`, `paused.* 0:0(7\.9|8\.0)\d / 0:10`, `file 3 of 3`)
	r.hit(" ")
	r.play(1)
	r.shows(`0:0(8\.9|9\.0)\d / 0:10`)
}

func TestAChirpIsReadRoughlyAndNotAFaintNeighbour(t *testing.T) {
	chirps := func(s float64) float64 {
		since := math.Mod(s, 0.05)
		return 0.5*math.Pow(math.Sin(math.Pi*since/0.05), 2)*math.Sin(2*math.Pi*(2300*since+(4000+3000*math.Sin(7*math.Floor(s/0.05)))*since*since)) + sine(300, 1e-4)(s)
	}
	r := fileRig(t, 3, chirps)
	for range 30 {
		r.play(0.08)
		p, isTone := r.ctx.Now().Peak()
		if !isTone {
			r.shows(`about 2\d\d0 Hz +no clean tone`)
		} else if p.Freq < 2000 {
			t.Fatalf("the readout is\n%s", r.View())
		}
	}
}

func TestTheLargeNumberIsTheLineThatStandsOutInRecordings(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("FINETONE_CORPUS"), "sounds", "*.flac"))
	if len(paths) == 0 || testing.Short() {
		t.Skip("reads every recording that FINETONE_CORPUS names")
	}
	right, all := 0, 0
	for _, path := range paths {
		open := func(string) (audio.Source, error) { return file.Open(path) }
		src, err := open(path)
		if err != nil {
			t.Fatal(err)
		}
		c := configFor(src)
		c.OpenFile, c.Settings.Size = open, 0
		r := newRig(t, c, 100, 30)
		for ; r.ctx.Now().State == engine.Running; r.wait(0.1) {
			if line, ok := lineThatStandsOut(r.ctx.Now()); ok {
				p, _ := r.ctx.Now().Peak()
				if rough := r.ctx.Now().Measurement().Rough; rough != nil {
					p.Freq = rough.Freq
				}
				if all++; math.Abs(p.Freq/line-1) < 0.2 {
					right++
				}
			}
		}
	}
	if t.Logf("%d of %d frames", right, all); float64(right) < 0.98*float64(all) {
		t.Fail()
	}
}

// lineThatStandsOut is the Hz of one that is 10 dB over all that are more than a fifth away from it.
func lineThatStandsOut(s *engine.Snapshot) (freq float64, ok bool) {
	power, top := s.Measurement().Power, 1
	for i := 1; i < len(power); i++ {
		if power[i] > power[top] {
			top = i
		}
	}
	for i, p := range power {
		if math.Abs(float64(i)/float64(top)-1) > 0.2 && 10*p >= power[top] {
			return 0, false
		}
	}
	return float64(top) * s.Spacing(), true
}

func TestABoxIsDraggedZoomedIntoAndLeftAgain(t *testing.T) {
	r := filesRig(t, twoTakes, "b.wav")
	r.hit("3")
	r.settled()
	r.shows(`>/< zoom time`)
	whole, frame := r.ctx.Freq.Axis(), r.ctx.Now().Surveyed.Size
	if whole.Hi > 3000 || whole.Lo < 100 || !whole.Holds(800) {
		t.Errorf("the axis of a tone at 800 Hz is %+v", whole)
	}
	from, y := r.find("0:06")
	r.mouse(from, y-20, tea.MouseButtonLeft)
	r.Update(tea.MouseMsg{X: from + 20, Y: y - 15, Button: tea.MouseButtonLeft, Action: tea.MouseActionMotion})
	r.wait(0)
	r.shows(`(?s)╭─{15,}.*╮.*╰─{15,}.*╯`, `enter zoom into it`)
	r.hit("enter")
	r.settled()
	time, freq := r.ctx.Time.Axis(), r.ctx.Freq.Axis()
	if math.Abs(time.Lo-5.8) > 0.2 || math.Abs(time.Hi-8.3) > 0.2 || freq.Hi/freq.Lo > math.Sqrt(whole.Hi/whole.Lo) || r.ctx.Now().Surveyed.Size >= frame {
		t.Fatalf("with frames of %d, it shows\n%s", r.ctx.Now().Surveyed.Size, r.View())
	}
	before := r.ctx.Now().Time
	if r.hit("left"); math.Abs(before-r.ctx.Now().Time-0.125) > 0.02 {
		t.Errorf("a step goes from %g to %g s", before, r.ctx.Now().Time)
	}
	r.hit("backspace")
	if time, freq := r.ctx.Time.Axis(), r.ctx.Freq.Axis(); time.Hi-time.Lo != 10 || freq.Lo != whole.Lo || freq.Hi != whole.Hi {
		t.Errorf("after a step back it shows\n%s", r.View())
	}
}

func TestHearingKeepsToWhatIsOnShow(t *testing.T) {
	r := filesRig(t, twoTakes, "a.wav")
	r.hit("3")
	r.goTo(5)
	r.hit(">>>>>>")
	shown := r.ctx.Time.Axis()
	r.hit("h")
	last, rounds := 0.0, 0
	r.within(0, func() bool {
		if now := r.ctx.Now().Time; now < last {
			rounds++
		}
		last = r.ctx.Now().Time
		return rounds > 1 || last > shown.Hi+0.1
	})
	if r.ctx.Time.Axis().Lo != shown.Lo {
		t.Errorf("it has played on to %g s", last)
	}
}

func TestAFrozenSpectrumStaysUnderAnotherFiles(t *testing.T) {
	r := filesRig(t, twoTakes, "a.wav", "b.wav")
	r.hit("f", "j")
	r.rested()
	r.shows(`frozen: a\.wav at 0:01`, `(800\.0|799\.9)\d* Hz`)
	with := r.lines()[10]
	r.hit("f")
	if r.lacks(`frozen:`); with == r.lines()[10] {
		t.Errorf("the frozen line was not drawn in\n%s", r.View())
	}
}

func TestNoAxisMovesBecauseASettingChanged(t *testing.T) {
	r := newRig(t, configFor(audio.NewGenerator("signal", audio.Signal{Tones: []audio.Tone{{Freq: 1003, Amp: 0.5}}, Noise: 2e-5}, 8000)), 100, 30)
	r.play(1)
	labels := regexp.MustCompile(`(?m)^ +-?\d+┤|^ *Hz .*`)
	ticks := func() string {
		above, _, _ := strings.Cut(r.View(), "Selectivity")
		return strings.Join(labels.FindAllString(above, -1), "")
	}
	before := ticks()
	for _, keys := range []string{"aaaaaaaaaaaaaaaaaaaa", "w", "w", "NNN", "nnnnn", "e"} {
		r.hit(keys)
		if r.play(0.5); ticks() != before || before == "" {
			t.Fatalf("after %s the axes are %q, not %q", keys, ticks(), before)
		}
	}
}

func TestTheReadoutHoldsStillAsDigitsComeAndGo(t *testing.T) {
	r := newRig(t, configFor(audio.NewGenerator("signal", audio.Signal{Tones: []audio.Tone{{Freq: 440.3, Amp: 0.5}}, Noise: 3e-4}, 8000)), 100, 30)
	r.play(1)
	r.hit("NN")
	first, _ := r.find("ratio")
	for _, keys := range []string{"nn", "NN"} {
		r.hit(keys)
		r.play(0.3)
		r.View()
		first, _ = r.find("ratio")
	}
	r.hit("nn")
	r.play(0.3)
	if x, _ := r.find("ratio"); x != first {
		t.Errorf("the estimator's name has moved from column %d in\n%s", first, r.View())
	}
}

func TestWhatAKeyChangesIsNamed(t *testing.T) {
	r := fileRig(t, 10, beeps)
	r.play(11)
	r.settled()
	r.hit("e")
	r.shows(`Hann · fit`)
	r.hit("3", "g")
	r.shows(`tuning: A4 = 440 Hz, just`)
	r.hit("x")
	r.shows(`axis is linear`)
}

func TestTypingInThePickerFiltersItOrGivesAPath(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Mkdir("takes", 0o700), os.WriteFile("quiet.wav", nil, 0o600), os.WriteFile("loud.wav", nil, 0o600), os.WriteFile("takes/b.wav", nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	r := fileRig(t, 3, sine(500, 0.5))
	r.do("o")
	r.hit("Qux", "backspace")
	r.shows(`▸ quiet\.wav`, `Qu_`)
	r.lacks(`loud|takes`)
	r.hit("enter")
	r.shows(`^ (finetone  )?quiet\.wav`)
	r.do("o")
	r.hit("takes/c.wav")
	r.do("enter")
	r.shows(`no such file`)
	r.hit("backspace", "backspace", "backspace", "backspace", "backspace", "b.wav")
	r.do("enter")
	r.wait(0)
	r.shows(`finetone +b\.wav`)
}

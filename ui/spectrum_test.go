package ui

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"finetone/audio"
	"finetone/ui/internal/units"
)

// spectrumRows is the lines of the first plot, and then its line of frequency labels.
func (r *rig) spectrumRows() (plot [][]rune, labels string) {
	lines := r.lines()
	top := slices.IndexFunc(lines, regexp.MustCompile(`[┤│].* dBFS$`).MatchString)
	end := slices.IndexFunc(lines, regexp.MustCompile(`^ +Hz `).MatchString)
	if top < 0 || end < top {
		r.t.Fatalf("no spectrum in\n%s", r.View())
	}
	for _, line := range lines[top:end] {
		plot = append(plot, []rune(fmt.Sprintf("%-*s", r.width, line)))
	}
	return plot, lines[end]
}

// summitNear is the column and row of the highest dot within reach of a column.
func summitNear(plot [][]rune, column, reach int) (x, y int) {
	for y, row := range plot {
		for x := max(0, column-reach); x <= min(column+reach, len(row)-1); x++ {
			if row[x] > 0x2800 && row[x] <= 0x28ff {
				return x, y
			}
		}
	}
	return -1, -1
}

func TestTonesSitWhereTheTicksSay(t *testing.T) {
	for _, width := range []int{60, 80, 113, 200} {
		r := newRig(t, configFor(generated(3000, 5000, 7000)), width, 40)
		plot, labels := r.spectrumRows()
		columns := map[float64]float64{}
		for _, at := range regexp.MustCompile(`\d+k?`).FindAllStringIndex(labels, -1) {
			freq, _ := units.ParseFreq(labels[at[0]:at[1]])
			columns[freq] = float64(len([]rune(labels[:at[0]])) + (at[1]-at[0])/2)
		}
		for _, freq := range []float64{3000, 5000, 7000} {
			want := columns[100] + (columns[10000]-columns[100])*math.Log10(freq/100)/2
			if x, y := summitNear(plot, int(math.Round(want)), 1); x < 0 || y > len(plot)/3 {
				t.Errorf("width %d: no peak of %g Hz near column %.1f:\n%s", width, freq, want, r.View())
			}
		}
	}
}

func TestAFullScaleToneReachesTheTopAtAnySize(t *testing.T) {
	c := configFor(audio.NewGenerator("signal", audio.Signal{Tones: []audio.Tone{{Freq: 5000.1, Amp: 1}}}, 48000))
	c.Settings.Size = 131072
	r := newRig(t, c, 80, 24)
	plot, _ := r.spectrumRows()
	if x, y := summitNear(plot, 40, 40); y != 0 || plot[y][x]&0x09 == 0 || !strings.Contains(string(plot[0]), "0┤") {
		t.Errorf("the peak does not reach the top dot:\n%s", r.View())
	}
}

func TestAReshapesTheCurveOfAPausedFrame(t *testing.T) {
	r := newRig(t, configFor(generated(440.25)), 120, 40)
	r.hit(" ")
	start := r.ctx.Now().Measurement().Sample
	curve := func() string { return strings.Join(r.lines()[24:35], "\n") }
	for range aSteps {
		before := curve()
		r.hit("a")
		r.wait(1)
		if curve() == before || r.ctx.Now().Measurement().Sample != start {
			t.Fatalf("the curve stood still, or the frame moved:\n%s", r.View())
		}
	}
	r.shows(`a = 0\.00 rect`)
	r.hit("a")
	r.shows(`a is at 0`)
}

func TestKeysChangeTheSettings(t *testing.T) {
	r := newRig(t, configFor(generated(440.25)), 120, 40)
	for _, step := range [][2]string{
		{"aaa", `a = 0\.85 `}, {"A", `a = 0\.90 `}, {"w", `Hann`}, {"w", `Blackman-Harris`}, {"w", `Gaussian`}, {"W", `Blackman-Harris`},
		{"E", `▸ quadratic`}, {"n", `16384 samples`}, {"NN", `4096 samples · 85\.3 ms`}, {"z", `pad 2`}, {"ZZ", `pad 16`},
		{"x", `Hz +0 +2k`}, {"+++++", `Hz .* 200 .* 700`}, {"0", `20k`},
	} {
		r.hit(step[0])
		r.shows(step[1])
	}
	if s := r.ctx.Now().Settings; s.Size != 4096 || s.Pad != 16 || len(r.ctx.Now().Measurement().Power) != 4096*8+1 {
		t.Errorf("the engine has %+v", s)
	}
}

func TestTheSelectionFollowsItsTone(t *testing.T) {
	// The weaker tone glides up and overtakes the other in level.
	r := newRig(t, configFor(record(20, func(s float64) float64 {
		return sine(500, 0.1)(s) + 0.01*(1+4*s)*math.Sin(2*math.Pi*(900*s+s*s))
	})), 100, 30)
	r.shows(`500\.\d* Hz`)
	r.hit("down")
	r.shows(`900\.?\d* Hz`, `▸ 2`)
	r.play(10)
	r.shows(`920\.?\d* Hz`, `▸ 1`)
}

func TestAFileShorterThanItsHeaderSaysEndsWhereItDoes(t *testing.T) {
	src := record(600, sine(500, 0.5))
	src.length = 3 * 8000
	r := newRig(t, configFor(src), 100, 30)
	r.hit("end")
	r.shows(`end .* / 0:03\.00`, `500\.0+ Hz`)
}

func TestTheStemsEndOnTheSelectivityCurve(t *testing.T) {
	// Midway between lines, the Hann lines are 1.4, 15.4 and 32.3 dB under the summit.
	r := newRig(t, configFor(generated(100.5*48000/8192)), 60, 50)
	_, top := r.find("Selectivity")
	row := r.lines()[top:][slices.IndexFunc(r.lines()[top:], regexp.MustCompile(`-20┤`).MatchString)]
	if stems := regexp.MustCompile(`[⠁-⣿]+`).FindAllString(row, -1); len(stems) != 4 {
		t.Errorf("%d stems reach -20 dB:\n%s", len(stems), r.View())
	}
}

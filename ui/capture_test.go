package ui

import (
	"bytes"
	"encoding/csv"
	"math"
	"strconv"
	"strings"
	"testing"

	"finetone/audio"
	"finetone/ui/internal/picture"
)

// hiss is noise from -1 to 1 that depends on its argument alone.
func hiss(x float64) float64 {
	bits := math.Float64bits(x) * 0x9e3779b97f4a7c15
	bits = (bits ^ bits>>31) * 0xbf58476d1ce4e5b9
	return float64((bits^bits>>29)>>11)/(1<<52) - 1
}

// capture is a column in a unit: a tone on an offset, with a little noise.
func capture(rate float64, samples int64, unit string, freq, amp, offset float64) *recording {
	info := audio.Info{Name: "scope.csv", Format: "csv", Rate: rate, Channels: 1, Samples: samples, Signals: &[]audio.Column{{Name: "CH1\x1b[2J", Unit: unit}}}
	return &recording{info, []func(float64) float64{func(s float64) float64 { return offset + sine(freq, amp)(s) + amp*1e-3*hiss(s) }}, samples, 0}
}

func scopeCapture(samples int64, amp, offset float64) *recording {
	return capture(2e9, samples, "V", 123.4e6, amp, offset)
}

// radioCapture is 0.5·e^(j(2π·f·t + 1)) with f = -250.1 kHz at 2.4 MS/s, as a source gives it.
func radioCapture(samples int64, centre float64) *recording {
	const rate = 2.4e6
	info := audio.Info{Name: "radio.cu8", Format: "cu8", Rate: 2 * rate, Channels: 1, Samples: 2 * samples, IQ: true, Centre: centre}
	value := func(s float64) float64 { return 0.5*math.Cos(2*math.Pi*(rate/2-250.1e3)*s+1) + 1e-3*hiss(s) }
	return &recording{info, []func(float64) float64{value}, 2 * samples, 0}
}

func captureRig(t tester, src *recording, change func(*Config)) *rig {
	fresh := *src
	c := configFor(src)
	c.OpenFile = func(string) (audio.Source, error) {
		again := fresh
		return &again, nil
	}
	change(&c)
	return newRig(t, c, 120, 36)
}

// visit shows a view once it is complete, and returns its picture as SVG.
func (r *rig) visit(view View) string {
	r.hit(strconv.Itoa(int(view) + 1))
	r.scanned()
	var svg bytes.Buffer
	if err := r.capture().Draw().Encode(&svg, picture.SVG); err != nil {
		r.t.Fatal(err)
	}
	return svg.String()
}

func (r *rig) savedNumber(name string) float64 {
	r.t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(r.capture().CSV)).ReadAll()
	for i := 0; err == nil && i < len(rows[0]); i++ {
		if value, err := strconv.ParseFloat(rows[1][i], 64); rows[0][i] == name && err == nil {
			return value
		}
	}
	r.t.Fatalf("no %s in %q: %v", name, rows, err)
	return 0
}

func TestEveryViewOfACaptureIsInItsUnit(t *testing.T) {
	for _, c := range []struct {
		src                    *recording
		freq, amplitude, level string
	}{
		{scopeCapture(1000, 0.1234e-6, 3.3), `123\.(4|399)\d* MHz`, "123 nV", `-141\.[12]\d* dBV`},
		{capture(100, 3001, "counts", 7.25, 4e6, 8e6), `7\.2(5|49)\d* Hz`, `(4000|3999)\d{3} counts`, `132\.0\d* dB re 1 counts`},
	} {
		r := captureRig(t, c.src, func(*Config) {})
		r.shows(c.level, strconv.Itoa(int(c.src.length))+" samples", `CH1\\x1b\[2J in `)
		for _, view := range Views() {
			svg := r.visit(view)
			r.lacks(`dBFS|CLIP|clipped|¢|\x1b`)
			r.shows(c.amplitude)
			if view != Tones {
				r.shows(c.freq)
			}
			if strings.Contains(svg, "dBFS") || strings.Contains(svg, "full scale") {
				t.Errorf("the picture of the %v speaks of full scale", view)
			}
			if view == Spectrogram {
				whole, want := r.ctx.Now().Whole, r.ctx.Now().Peaks()[0].DBFS()
				if _, top := whole.Range(); math.Abs(top-want) > 12 || len(whole.Columns) < 20 {
					t.Errorf("%d columns whose colours end at %g dB, for a tone of %g", len(whole.Columns), top, want)
				}
			}
		}
	}
}

func TestAMicrovoltNoteCanBeTuned(t *testing.T) {
	r := captureRig(t, capture(8000, 24000, "V", 440, 1e-7, 2.5), func(c *Config) { c.View = Tuner })
	r.play(0.5)
	r.shows(`A4 [-+]0\.\d ¢`, "dBV")
}

func TestIQIsReadAtItsTrueFrequency(t *testing.T) {
	for centre, shown := range map[float64]string{100e6: `99\.749(9|89)\d* MHz`, 0: `-250\.(1|09)\d* kHz`} {
		truth := centre - 250.1e3
		r := captureRig(t, radioCapture(20000, centre), func(c *Config) {
			c.Settings.Size, c.Hop, c.Reference = 4096, 333, truth-10
			c.Settings.MinFreq, c.Settings.MaxFreq = truth-1e5, truth+1e5
		})
		r.hit(" ", ".")
		r.shows(shown, `2\.4 MHz +I/Q about`, `4096 samples`, `586 Hz/bin`, `\+(10\.0|9\.9)\d* Hz from`)
		phase := math.Remainder(1-2*math.Pi*250.1e3*333/2.4e6, 2*math.Pi)
		for name, want := range map[string]float64{"sample": 333, "phase": phase, "amp": 0.5} {
			if got := r.savedNumber(name); math.Abs(got-want) > 1e-3 {
				t.Errorf("%s is %g, want %g", name, got, want)
			}
		}
		for _, view := range []View{Spectrum, Track, Tones} {
			r.visit(view)
			r.lacks(`¢|note`)
			if got := r.savedNumber("freq"); math.Abs(got-truth) > 0.5 {
				t.Errorf("the %v saves %f Hz, want %f", view, got, truth)
			}
		}
		if r.savedNumber("rate") != 2.4e6 || r.savedNumber("centre") != centre {
			t.Errorf("the summary is\n%s", r.capture().CSV)
		}
		r.hit("y")
		r.shows("would be misread")
	}
}

func TestAFastRadioHasAFrameOf65536(t *testing.T) {
	captureRig(t, radioCapture(1e5, 100e6), func(*Config) {}).shows(`65536 samples`, `99\.5M`, `100M`, `101M`)
}

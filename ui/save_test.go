package ui

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"finetone/ui/internal/picture"
	"finetone/ui/internal/picture/picturetest"
	"finetone/ui/internal/view"
)

// capture is what the view in hand would save.
func (r *rig) capture() view.Capture {
	r.t.Helper()
	capture, ok := r.views[r.inHand].Capture()
	if !ok {
		r.t.Fatalf("nothing to save of\n%s", r.View())
	}
	return capture
}

// column is the numbers in a CSV's column, without its empty cells.
func column(t *testing.T, content []byte, name string) (values []float64) {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		if value, err := strconv.ParseFloat(row[slices.Index(rows[0], name)], 64); err == nil {
			values = append(values, value)
		}
	}
	return values
}

func TestSavingNeverOverwritesAndSaysWhenItFails(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	r := fileRig(t, 3, sine(500, 0.5))
	for _, view := range Views() {
		r.show(view)
		r.wait(0)
		r.scanned()
		r.do("s")
		r.shows(`saved finetone-[\d-]+\.png and finetone-[\d-]+\.csv`)
	}
	pictures, _ := filepath.Glob("*.png")
	readings, _ := filepath.Glob("*.csv")
	if len(pictures) != len(Views()) || len(readings) != len(Views()) {
		t.Fatalf("saved %v and %v", pictures, readings)
	}
	for _, name := range readings {
		if content, _ := os.ReadFile(name); !regexp.MustCompile(`,crb\n|,500|,499\.9999|high\n.*\n.*,-0\.5,0\.5\n`).Match(content) {
			t.Errorf("%s holds %.500s", name, content)
		}
	}
	if err := os.RemoveAll(folder); err != nil {
		t.Fatal(err)
	}
	r.do("s")
	r.shows(`saving .* failed`)
}

// saved is the view's picture, read back.
func (r *rig) saved(t *testing.T) picturetest.Picture {
	t.Helper()
	var svg bytes.Buffer
	if err := r.capture().Draw().Encode(&svg, picture.SVG); err != nil {
		t.Fatal(err)
	}
	return picturetest.Read(t, svg.Bytes())
}

func TestSavedPicturesShowTheToneAtItsFrequencyAndTime(t *testing.T) {
	// A generated signal's axes count back from the present on screen, and from its start when saved.
	r := newRig(t, configFor(generated(1000)), 100, 30)
	r.hit("right", "right", "right", "right", "right", "right")
	r.play(5)
	now := r.ctx.Now().Time
	for _, v := range []View{Spectrum, Tuner, Spectrogram, Track} {
		r.show(v)
		r.wait(0)
		saved := r.saved(t)
		panel, tone := saved.Panels[0], picturetest.Point{}
		switch v {
		case Spectrum, Tuner:
			tone = picturetest.Highest(panel.Trace(), 0, 24000)
		case Spectrogram:
			tone = picturetest.Highest(saved.Slice(now-2), 0, 24000)
		case Track:
			tone.X = picturetest.Highest(panel.Trace(), now-2, now).Y
			tone.Y = picturetest.Highest(saved.Panels[1].Trace(), now-2, now).Y
		}
		if !(math.Abs(tone.X-1000) < 15 && math.Abs(tone.Y+6) < 2) {
			t.Errorf("the %v has the tone at %+v", v, tone)
		}
		if (v == Spectrogram || v == Track) && math.Abs(panel.X.Hi-now) > 0.1 {
			t.Errorf("the %v ends at %g s, not %g", v, panel.X.Hi, now)
		}
	}
}

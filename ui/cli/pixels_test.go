//go:build linux

package cli

import (
	"image"
	"image/color"
	"math"
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

const (
	cellAnswer  = "\x1b[6;17;8t"
	plainAnswer = "\x1b[?62;22c"
	sixelAnswer = "\x1b[?1;0;256S\x1b[?2;0;300;1000S" + cellAnswer + "\x1b[?62;4;22c"
	kittyAnswer = "\x1b_Gi=31;OK\x1b\\" + cellAnswer + plainAnswer
)

// pixelTerminal is a terminal with its images.
type pixelTerminal struct {
	*terminal
	canvas *canvas
}

func openSpectrogram(t *testing.T, env []string, args ...string) pixelTerminal {
	t.Helper()
	// It plays from the start, on the axis that rowOf has.
	flags := strings.Fields("--view spectrogram --start 0 --min-freq 20 --max-freq 4k")
	return pixelTerminal{openViewer(t, env, append(flags, args...)...), newCanvas(t)}
}

func (term pixelTerminal) answer(answers string) {
	term.t.Helper()
	term.until("the questions", func() bool { return strings.Contains(term.written(), "\x1b[c") })
	term.press(answers)
}

func (term pixelTerminal) pictured() pictured {
	term.canvas.replay(term.written())
	return term.canvas.pictured()
}

// plotCells is what the axes on the screen enclose, up to the colour scale.
func (term pixelTerminal) plotCells() (r image.Rectangle) {
	for y, line := range strings.Split(term.text(), "\n") {
		before, _, found := strings.Cut(line, "└")
		if strings.HasSuffix(strings.TrimSpace(line), " dBFS") {
			r.Min.Y = y
		}
		if found {
			r.Min.X, r.Max = len([]rune(before))+1, image.Pt(len([]rune(strings.TrimRight(line, " "))), y)
		}
	}
	return r
}

// awaitPicture waits until images fill the plot, and nothing else, and something holds of them.
func (term pixelTerminal) awaitPicture(what string, holds func(pictured) bool) (all pictured) {
	term.t.Helper()
	term.until(what, func() bool {
		all = term.pictured()
		plot := term.plotCells()
		return len(all) > 0 && all.bounds() == plot && len(all) == plot.Dx()*plot.Dy() && holds(all)
	})
	return all
}

func (term pixelTerminal) awaitAnyPicture() pictured {
	term.t.Helper()
	return term.awaitPicture("a picture that fills the plot", func(pictured) bool { return true })
}

// wantNoImage does not wait: an image must be gone by the time that the text which ends it is there.
func (term pixelTerminal) wantNoImage(when string) {
	term.t.Helper()
	if cells := len(term.pictured()); cells > 0 || len(term.canvas.stored) > 0 {
		term.t.Errorf("%s, %d cells have an image and %d images are stored", when, cells, len(term.canvas.stored))
	}
}

func inBothProtocols(t *testing.T, test func(t *testing.T, answers string)) {
	t.Run("sixel", func(t *testing.T) { test(t, sixelAnswer) })
	t.Run("kitty", func(t *testing.T) { test(t, kittyAnswer) })
}

func lightness(c color.RGBA) int { return 3*int(c.R) + 6*int(c.G) + int(c.B) }

// isAccent is true of the light blue of the playhead and the cursor, which the heat does not have.
func isAccent(c color.RGBA) bool { return c.R < 110 && c.G > 200 && c.B > 240 }

// toneRow is the middle of the lightest pixels, counted from the top, at a share of the picture's width.
func (all pictured) toneRow(share float64) float64 {
	r := all.bounds()
	x, first, last, lightest := r.Min.X*cellWidth+int(share*float64(r.Dx()*cellWidth)), 0, 0, -1
	for y := range r.Dy() * cellHeight {
		switch l := lightness(all.at(x, r.Min.Y*cellHeight+y)); {
		case l > lightest:
			first, last, lightest = y, y, l
		case l == lightest:
			last = y
		}
	}
	return float64(first+last+1) / 2
}

// rowOf is where a frequency lies on the axis from 20 Hz to 4 kHz.
func (all pictured) rowOf(freq float64) float64 {
	return float64(all.bounds().Dy()*cellHeight) * (1 - math.Log(freq/20)/math.Log(4000.0/20))
}

// playhead is its share of the width, or -1.
func (all pictured) playhead() float64 {
	r := all.bounds()
	for x := range r.Dx() * cellWidth {
		if isAccent(all.at(r.Min.X*cellWidth+x, r.Max.Y*cellHeight-1)) {
			return float64(x) / float64(r.Dx()*cellWidth)
		}
	}
	return -1
}

// twoTones steps from 1000 to 1040 Hz half-way, which is a sixth of a cell.
func twoTones(t *testing.T, seconds float64) string {
	return saveWAV(t, 8000, 16, seconds, func(s float64) float64 {
		if s < seconds/2 {
			return tone(1000, 0.5)(s)
		}
		return tone(1040, 0.5)(s)
	})
}

func showsTwoTones(all pictured) bool {
	return math.Abs(all.toneRow(0.3)-all.rowOf(1000)) <= 1 && math.Abs(all.toneRow(0.8)-all.rowOf(1040)) <= 1
}

func TestPixelsShowTonesPlayheadAndCursorInTheirPlaces(t *testing.T) {
	inBothProtocols(t, func(t *testing.T, answers string) {
		term := openSpectrogram(t, nil, twoTones(t, 100))
		term.answer(answers)
		term.press(" ")
		plot := term.awaitPicture("each tone within a pixel of its row", showsTwoTones).bounds()

		column, row := plot.Dx()/10, 15
		term.click(plot.Min.X+column, plot.Min.Y+row)
		term.awaitPicture("the playhead and the cursor in the middle of the cell that was clicked", func(all pictured) bool {
			r := all.bounds() // a row shorter now, for what the cursor reads
			y := r.Min.Y*cellHeight + int((float64(row)+0.5)/float64(plot.Dy())*float64(r.Dy()*cellHeight))
			return math.Abs(all.playhead()*float64(r.Dx())-float64(column)-0.5) < 0.2 && isAccent(all.at(r.Min.X*cellWidth, y))
		})
		term.quit()
	})
}

func (term pixelTerminal) click(x, y int) {
	at := "\x1b[<0;" + strconv.Itoa(x+1) + ";" + strconv.Itoa(y+1)
	term.press(at + "M" + at + "m")
}

func TestOnlyWhatChangesInAPictureIsSent(t *testing.T) {
	t.Parallel()
	inBothProtocols(t, func(t *testing.T, answers string) {
		term := openSpectrogram(t, nil, twoTones(t, 60))
		term.answer(answers)
		term.awaitPicture("both tones", showsTwoTones)
		term.awaitNo("reading")
		start := term.awaitAnyPicture().playhead()
		all := term.awaitPicture("the playhead to move", func(all pictured) bool { return all.playhead() > start+0.005 })
		start, sent := all.playhead(), term.canvas.sent
		term.awaitPicture("it to move on", func(all pictured) bool { return all.playhead() > start+0.02 })
		if whole := len(all) * cellWidth * cellHeight; term.canvas.sent-sent > whole {
			t.Errorf("a moving playhead cost %d pixels; the picture has %d", term.canvas.sent-sent, whole)
		}
		term.quit()
	})
}

func TestKittyScrollsLiveInputWithoutSendingItAgain(t *testing.T) {
	t.Parallel()
	term := openSpectrogram(t, nil, "--signal", "1000@-6,noise@-60", "--rate", "8000")
	term.answer(kittyAnswer)
	reaches := func(share float64) func(pictured) bool {
		return func(all pictured) bool { return math.Abs(all.toneRow(share)-all.rowOf(1000)) <= 1 }
	}
	term.awaitPicture("the tone", reaches(0.92))
	sent := term.canvas.sent
	all := term.awaitPicture("it to scroll", reaches(0.82))
	if whole := len(all) * cellWidth * cellHeight; term.canvas.sent-sent > whole/2 {
		t.Errorf("scrolling by a tenth cost %d pixels; the picture has %d", term.canvas.sent-sent, whole)
	}
	term.quit()
	term.wantNoImage("after the end")
}

func TestNoImageOutlivesItsPlace(t *testing.T) {
	t.Parallel()
	inBothProtocols(t, func(t *testing.T, answers string) {
		term := openSpectrogram(t, nil, twoTones(t, 20))
		term.answer(answers)
		term.press(" ")
		term.awaitPicture("both tones", showsTwoTones)

		term.press("1")
		term.await(`\[Spectrum\]`)
		term.wantNoImage("in another view")
		term.press("3")
		term.awaitPicture("the picture again", showsTwoTones)

		term.press("?")
		term.await("╭")
		term.wantNoImage("under the help")
		term.press("?")
		term.awaitPicture("the picture after the help", showsTwoTones)

		term.press("\x1a")
		term.await("suspended")
		term.wantNoImage("while suspended")
		term.check(term.cmd.Process.Signal(syscall.SIGCONT))
		term.awaitPicture("the picture after resuming", showsTwoTones)

		term.resize(70, 20)
		term.awaitPicture("a smaller picture", func(all pictured) bool { return all.bounds().Max.X < 70 })
		term.resize(30, 8)
		term.until("no image on a tiny screen", func() bool { return len(term.pictured()) == 0 })
		term.resize(100, 30)
		term.awaitPicture("the picture at its first size", showsTwoTones)

		term.quit()
		term.wantNoImage("after the end")
	})
}

func TestANoticeCoversAPicture(t *testing.T) {
	inBothProtocols(t, func(t *testing.T, answers string) {
		path := save(t, strings.Repeat("long", 25)+".wav", wavBytes(8000, 16, 20, tone(1000, 0.5)))
		term := openSpectrogram(t, nil, path)
		term.resize(40, 18)
		term.answer(answers)
		term.press(" ")
		term.awaitNo("reading")
		var before image.Rectangle
		term.until("a whole picture", func() bool {
			all := term.pictured()
			before = all.bounds()
			return before.Max.X == 30 && before.Max.Y < 18 && len(all) == before.Dx()*before.Dy()
		})
		term.check(os.Remove(path)) // a closer scan then fails, which takes several rows to say
		term.press(">")
		term.await("longlonglonglonglong")
		row := before.Min.Y + strings.Count(term.text(), "│") + strings.Count(term.text(), "┤") // where the axis ends
		if row >= before.Max.Y {
			t.Fatalf("the notice does not reach the picture:\n%s", term.text())
		}
		if now := term.pictured().bounds(); now.Max.Y > row {
			t.Errorf("images reach to row %d, under a notice from row %d", now.Max.Y, row)
		}
		term.until("the picture above the notice", func() bool { return len(term.pictured()) == before.Dx()*(row-before.Min.Y) })
		term.check(term.cmd.Process.Signal(syscall.SIGTERM))
		term.awaitExit(0)
		term.wantNoImage("after a signal")
	})
}

func TestWhichTerminalsGetPixels(t *testing.T) {
	t.Parallel()
	const sixels, kittys = "\x1bP", "\x1b_Ga=T"
	for name, c := range map[string]struct {
		env, args     []string
		answers, want string
	}{
		"both":             {answers: "\x1b_Gi=31;OK\x1b\\" + sixelAnswer, want: kittys},
		"size of the text": {answers: "\x1b[4;510;800t\x1b[?62;4c", want: sixels},
		"16 colours":       {env: []string{"TERM=xterm"}, answers: "\x1b[?1;0;16S" + cellAnswer + "\x1b[?62;4c", want: sixels},
		"forced sixel":     {args: []string{"--graphics", "sixel"}, answers: kittyAnswer, want: sixels},
		"forced kitty":     {args: []string{"--graphics", "kitty"}, want: kittys},
		"silent":           {},
		"neither":          {answers: cellAnswer + plainAnswer},
		"of class 4":       {answers: cellAnswer + "\x1b[?4;6c"},
		"no size":          {answers: "\x1b[6;0;0t\x1b[?62;4c"},
		"4 colours":        {answers: "\x1b[?1;0;4S" + cellAnswer + "\x1b[?62;4c"},
		"off":              {args: []string{"--graphics", "off"}, answers: sixelAnswer},
		"ascii":            {args: []string{"--ascii"}, answers: sixelAnswer},
		"no colour":        {env: []string{"NO_COLOR=1"}, answers: kittyAnswer},
		"tmux":             {env: []string{"TMUX=1"}, answers: sixelAnswer},
		"screen":           {env: []string{"TERM=screen-256color"}, args: []string{"--graphics", "kitty"}, answers: kittyAnswer},
	} {
		t.Run(name, func(t *testing.T) {
			term := openSpectrogram(t, c.env, append(c.args, twoTones(t, 20))...)
			term.await("Spectrogram")
			if c.want != "" {
				term.answer(c.answers)
				term.until("an image", func() bool { return strings.Contains(term.written(), c.want) })
			} else {
				term.press(c.answers)
				term.await(`0:00\.[3-9]|0:(0[1-9]|[12]\d)\.`)
			}
			term.quit()
			for _, start := range []string{sixels, kittys} {
				if start != c.want && strings.Contains(term.written(), start) {
					t.Errorf("it sent %q", start)
				}
			}
		})
	}
}

// xterm loses some of a picture when its window is hidden.
func TestSixelsAreSentAgainWhenTheWindowIsBack(t *testing.T) {
	term := openSpectrogram(t, nil, twoTones(t, 20))
	term.answer(sixelAnswer)
	term.press(" ")
	term.awaitPicture("both tones", showsTwoTones)
	term.until("focus to be asked for", func() bool { return strings.Contains(term.written(), "\x1b[?1004h") })
	clear(term.canvas.sixels)
	term.press("\x1b[I")
	term.awaitPicture("both tones again", showsTwoTones)
	term.quit()
}

func TestAnswersAboutPixelsMayComeInPieces(t *testing.T) {
	term := openSpectrogram(t, nil, twoTones(t, 20))
	term.answer("\x1b]11;rgb:0000/0000/0000\x1b\\" + cellAnswer + "\x1b")
	term.await("no cursor to hide") // the escape could not wait
	term.press("[?62;4c")
	term.awaitPicture("both tones", showsTwoTones)
	term.quit()
}

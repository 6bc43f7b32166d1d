package ui

import (
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	"github.com/muesli/termenv"
	"pgregory.net/rapid"

	"finetone/audio"
	"finetone/ui/internal/report"
)

func (r *rig) resize(width, height int) { r.Update(tea.WindowSizeMsg{Width: width, Height: height}) }

var cursorForward = regexp.MustCompile(`\x1b\[(\d+)C`)

func (r *rig) fits() {
	r.t.Helper()
	lines := r.lines()
	if len(lines) > max(r.height, 1) {
		r.t.Fatalf("%d lines in %dx%d", len(lines), r.width, r.height)
	}
	for _, line := range lines {
		width := ansi.StringWidth(line)
		for _, skip := range cursorForward.FindAllStringSubmatch(line, -1) {
			cells, _ := strconv.Atoi(skip[1])
			width += cells
		}
		if width > r.width || strings.Contains(line, "NaN") || strings.Contains(line, "Inf") {
			r.t.Fatalf("in %dx%d: %q", r.width, r.height, line)
		}
	}
}

// oddSources are the kinds of input that the property test starts from.
var oddSources = []func() audio.Source{
	func() audio.Source { return generated(110, 220.5, 224, 3000) },
	func() audio.Source { return record(30, sine(440, 0.5), sine(3000, 2)) },
	func() audio.Source { return record(2, sine(0, 0)) },
	func() audio.Source { return record(0.001, sine(1000, 1)) },
	func() audio.Source {
		src := record(5, func(s float64) float64 { return sine(200, 1e30)(s) / math.Floor(s) })
		src.info.Name, src.info.Samples = "音叉 🎵 e\u0301\x1b[2J"+strings.Repeat("長", 40)+".wav", audio.Unknown
		return src
	},
	func() audio.Source {
		return audio.NewGenerator("slow", audio.Signal{Tones: []audio.Tone{{Freq: 0.002, Amp: 1}}}, 0.01)
	},
	func() audio.Source { return scopeCapture(1000, 1e-6, 3.3) },
	func() audio.Source { return radioCapture(40000, 100e6) },
}

func TestNoKeyMouseOrSizeBreaksTheScreen(t *testing.T) {
	keys := []string{"enter", "pgdown", "backspace", "j", "~"}
	for _, a := range allKeys() {
		keys = append(keys, a.Keys()...)
	}
	sizes := rapid.OneOf(rapid.IntRange(0, 14), rapid.IntRange(10, 60), rapid.IntRange(0, 150))
	t.Chdir(t.TempDir()) // for what y saves
	rapid.Check(t, func(t *rapid.T) {
		source := oddSources[rapid.IntRange(0, len(oddSources)-1).Draw(t, "source")]
		c := configFor(source())
		c.OpenFile = func(string) (audio.Source, error) { return source(), nil }
		c.OpenOutput = func(float64) (audio.Sink, error) { return slowSink{}, nil }
		c.View, c.Reference = rapid.SampledFrom(Views()).Draw(t, "view"), rapid.SampledFrom([]float64{0, 440}).Draw(t, "reference")
		r := newRig(t, c, 80, 24)
		r.theme = appearance{termenv.Profile(rapid.IntRange(0, 3).Draw(t, "colours")), rapid.Bool().Draw(t, "light"), rapid.Bool().Draw(t, "ascii")}.theme()
		for range 150 {
			switch rapid.IntRange(0, 9).Draw(t, "event") {
			case 0, 1:
				r.resize(sizes.Draw(t, "width")*rapid.IntRange(1, 3).Draw(t, "stretch")+rapid.IntRange(0, 50).Draw(t, "more"), sizes.Draw(t, "height"))
			case 2, 3:
				r.Update(tea.MouseMsg{
					X: rapid.IntRange(-1, r.width).Draw(t, "x"), Y: rapid.IntRange(-1, r.height).Draw(t, "y"), Ctrl: rapid.Bool().Draw(t, "ctrl"),
					Button: tea.MouseButton(rapid.IntRange(0, 5).Draw(t, "button")), Action: tea.MouseAction(rapid.IntRange(0, 2).Draw(t, "action")),
				})
			case 4:
				r.Update(devicesFound{devices: slices.Repeat([]report.Device{{Name: "マイク\a"}}, rapid.IntRange(0, 30).Draw(t, "devices"))})
				r.Update(readFolder(".", "")())
			default:
				// Large frames are only slow, and have a test of their own.
				if key := rapid.SampledFrom(keys).Draw(t, "key"); r.size()*r.ctx.Controls().Settings.Pad < 1<<16 || key != "n" && key != "z" {
					r.Update(keyNamed(key))
				}
			}
			r.fits()
			r.wait(rapid.SampledFrom([]float64{0, 0.03, 0.9}).Draw(t, "seconds"))
			r.fits()
		}
	})
}

func TestEverySmallSizeFitsWithEveryOverlay(t *testing.T) {
	r := fileRig(t, 3, sine(440, 0.5))
	r.hit("]m")
	for _, view := range Views() {
		r.overlay = nil
		r.show(view)
		r.wait(0)
		r.scanned()
		for _, o := range []overlay{nil, &help{}, &deviceList{}, &picker{list: list{rows: make([]row, 50), at: 30}}} {
			r.overlay = o
			for _, width := range []int{0, 1, 2, 3, 7, 20, 39, 40, 41, 69, 70, 500} {
				for _, height := range []int{0, 1, 2, 3, 5, 11, 12, 13, 17, 20, 150} {
					r.resize(width, height)
					r.fits()
				}
			}
		}
	}
}

func TestPanelsDropOutInOrderOfImportance(t *testing.T) {
	r := newRig(t, configFor(generated(441.37)), 80, 24)
	parts := []string{`441\.3\d* Hz`, `Hz .*1k`, `Selectivity`, `Estimators`, `Peaks`}
	for shown, size := range [][2]int{{30, 8}, {40, 12}, {60, 24}, {80, 19}, {80, 24}} {
		r.resize(size[0], size[1])
		r.shows(parts[:shown+1]...)
		if shown < 3 {
			r.lacks(parts[shown+1])
		}
	}
}

func TestTheHelpListsEveryKeyOnOneSmallScreen(t *testing.T) {
	r := newRig(t, configFor(generated(440)), 80, 24)
	r.hit("?")
	listed := map[string]bool{}
	for _, view := range Views() {
		r.show(view)
		r.wait(0)
		r.lacks(`scroll`)
		r.shows(`Mouse`, `wheel +zoom`)
		for _, a := range r.keys[view] {
			if listed[a.Help().Key] = listed[a.Help().Key] || !a.Hidden; !a.Hidden {
				r.shows(regexp.QuoteMeta(a.Help().Key) + ` .{0,40}` + regexp.QuoteMeta(a.Help().Desc) + `[ ;│]`)
			}
		}
	}
	for keys, isListed := range listed {
		if !isListed {
			t.Errorf("no view's help has %s", keys)
		}
	}
}

func TestAKeyActsOrSaysWhyNot(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, view := range Views() {
		for _, a := range allKeys() {
			for _, name := range a.Keys() {
				c := configFor(generated(440))
				c.View = view
				r := newRig(t, c, 120, 40)
				r.play(0.5)
				before, then := r.View(), r.ctx.Now().Time
				_, cmd := r.Update(keyNamed(name))
				r.wait(0)
				if r.View() == before && r.ctx.Now().Time == then && cmd == nil && name != string(rune('1'+view)) {
					t.Errorf("%q in the %v does nothing, and says nothing", name, view)
				}
			}
		}
	}
}

func TestEachKindOfTerminalGetsWhatItCanShow(t *testing.T) {
	r := fileRig(t, 3, sine(440, 0.5))
	for _, view := range Views() {
		r.show(view)
		r.wait(0)
		r.scanned()
		screen := func(l appearance) string {
			r.theme, r.stale = l.theme(), true
			return r.View()
		}
		if s := screen(appearance{profile: termenv.Ascii, ascii: true}); strings.ContainsFunc(s, func(c rune) bool { return c > unicode.MaxASCII || c == 0x1b }) ||
			strings.Count(s, "?") > 1 || !strings.Contains(s, " Hz") {
			t.Errorf("%v in ASCII without colour:\n%s", view, s)
		}
		if s := screen(appearance{profile: termenv.ANSI}); strings.Contains(s, "8;5;") || strings.Contains(s, "8;2;") || !strings.Contains(s, "\x1b[9") {
			t.Errorf("%v in 16 colours: %q", view, s)
		}
		if s := screen(appearance{profile: termenv.TrueColor, light: true}); view != Spectrogram && strings.Contains(s, "255;255;255") {
			t.Errorf("%v has white text on a light background", view)
		}
	}
}

func TestTheTerminalsAnswerIsNoKeys(t *testing.T) {
	for answer, want := range map[string]tea.Msg{
		"\x1b]11;rgb:ffff/fafa/e0e0\x1b\\": backgroundIsLight(true), "\x1b]11;rgb:1c/1c/1c\a": backgroundIsLight(false),
	} {
		var got tea.Msg
		k := keyboard{send: func(msg tea.Msg) { got = msg }}
		k.sieve.Awaited = true
		keys := string(k.sift(nil, []byte("a\x1b[A"+answer[:2]))) + string(k.sift(nil, []byte(answer[2:]+"q")))
		if keys != "a\x1b[Aq" || got != want {
			t.Errorf("%q left the keys %q, and sent %v", answer, keys, got)
		}
	}
}

func TestTheManualListsEveryKey(t *testing.T) {
	page, err := os.ReadFile("../docs/viewer.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range allKeys() {
		for name := range strings.FieldsSeq(a.Help().Key) {
			if !strings.Contains(string(page), "`"+name+"`") {
				t.Errorf("%s is not in the manual", name)
			}
		}
	}
}

func TestAFrameInColourLeavesNothingOfTheOneBefore(t *testing.T) {
	const width, height = 120, 36
	r, terminal := newRig(t, configFor(generated(440.3, 3000)), width, height), vt.NewEmulator(width, height)
	trimmed := regexp.MustCompile(`(?m) +$`)
	for _, key := range []string{"1", "2", "4", "?", "1"} {
		r.hit(key)
		r.play(0.2)
		plain := r.View()
		r.theme, r.stale = appearance{profile: termenv.TrueColor}.theme(), true
		for y, line := range r.lines() { // as Bubble Tea paints
			if ansi.StringWidth(line) < width {
				line += ansi.EraseLineRight
			}
			if _, err := terminal.WriteString(ansi.CursorPosition(1, y+1) + line); err != nil {
				t.Fatal(err)
			}
		}
		if got := trimmed.ReplaceAllString(terminal.String(), ""); got != plain {
			t.Fatalf("after %s the terminal has\n%s\nand not\n%s", key, got, plain)
		}
		r.theme = r.appearance.theme()
	}
}

func TestEveryUsualTerminalHasColour(t *testing.T) {
	t.Setenv("COLORTERM", "")
	t.Setenv("CLICOLOR", "")
	for name, has := range map[string]bool{
		"screen": true, "tmux": true, "rxvt-unicode": true, "xterm-256color": true, "putty": true, "dumb": false, "vt100": false, "xterm-mono": false, "": false,
	} {
		t.Setenv("TERM", name)
		for _, refused := range []string{"", "1"} {
			t.Setenv("NO_COLOR", refused)
			if got := colourProfile(os.Stdout) != termenv.Ascii; got != (has && refused == "") {
				t.Errorf("TERM=%s NO_COLOR=%s: colour is %v", name, refused, got)
			}
		}
	}
}

package cli

import (
	"bytes"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

type summaryJSON struct {
	Input string
	Tones []struct {
		peakJSON
		Decay, Glide float64
		Vibrato      *struct{ Rate, Cents float64 }
		Harmonic     *int
		HarmonicOf   *int `json:"harmonic_of"`
	}
	Pitch *struct {
		Freq float64
		Note string
	}
	Flutter *struct {
		Weighted   float64 `json:"weighted_pct"`
		Unweighted float64 `json:"unweighted_pct"`
	}
}

func summarise(t *testing.T, args ...string) summaryJSON {
	t.Helper()
	return decodeLines[summaryJSON](t, printedText(t, append([]string{"analyze", "--format", "json"}, args...)...))[0]
}

// series is harmonics that fall as 1/n, of a fundamental whose phase is given in cycles.
func series(count int, cycles wave) wave {
	return func(s float64) (sum float64) {
		for k := 1.0; k <= float64(count); k++ {
			sum += 0.2 / k * math.Sin(2*math.Pi*k*cycles(s)+k*k)
		}
		return sum
	}
}

// wavering is the phase in cycles of a frequency that swings by a share of itself, at a rate.
func wavering(freq, share, rate float64) wave {
	return func(s float64) float64 { return freq * (s + share*math.Sin(2*math.Pi*rate*s)/(2*math.Pi*rate)) }
}

func TestARingdownHasItsTimeConstantAndQ(t *testing.T) {
	path := saveWAV(t, 48000, 24, 1, chord(func(s float64) float64 { return math.Exp(-s/0.02) * tone(1234.5, 0.5)(s) }, hiss(1e-3)))
	for _, format := range dataFormats {
		printedRows(t, format, "analyze", path)[0].check(t, truths{"freq": {1234.5, 0.01}, "decay": {434.3, 1}, "decay_sd": {0.5, 0.45}, "glide": {0, 0}})
	}
	matched(t, printedText(t, "analyze", path), `rings down, τ (?P<tau>\S+) s, Q (?P<Q>\S+)\n`).
		check(t, truths{"tau": {0.02, 0.0002}, "Q": {math.Pi * 1234.5 * 0.02, 0.3}})
}

func TestHarmonicsStandUnderTheirNoteWithItsVibrato(t *testing.T) {
	path := saveWAV(t, 16000, 24, 3, chord(series(4, wavering(440, 0.02, 6)), tone(1111, 0.15), hiss(1e-4)))
	cents := 1200 / math.Ln2 * 0.02
	tones := summarise(t, path).Tones
	for i, number := range []int{1, 0, 2, 3, 4} {
		got := tones[i]
		if number == 0 {
			if got.Harmonic != nil || got.HarmonicOf != nil || got.Vibrato != nil {
				t.Errorf("the steady tone is %+v", got)
			}
			continue
		}
		if got.Harmonic == nil || *got.Harmonic != number || *got.HarmonicOf != 1 || got.Vibrato == nil {
			t.Fatalf("tone %d is %+v", i+1, got)
		}
		within(t, "amp", got.Amp, 0.2/float64(number), 0.002)
		within(t, "depth", got.Vibrato.Cents, cents, 1)
	}
	printedRows(t, "csv", "analyze", path)[2].check(t, truths{
		"vibrato_rate": {6, 0.05}, "vibrato_cents": {cents, 1}, "harmonic": {2, 0}, "harmonic_of": {1, 0},
	})
	matched(t, printedText(t, "analyze", path), `A4 .*\n +vibrato ±(?P<cents>\S+) cents at (?P<rate>\S+) Hz, 4 partials\n.*×1.*\n.*×2.*\n.*×3.*\n.*×4.*\n.*1111\.0`).
		check(t, truths{"cents": {cents, 1}, "rate": {6, 0.05}})
}

func TestASeriesBelowHearingIsExactAndNamesItsBase(t *testing.T) {
	exact := printedText(t, "analyze", "--signal", "10.4@-20,26@-20,31.2@-20,36.4@-20,noise@-70", "--rate", "1k", "--duration", "30")
	if !regexp.MustCompile(` 5\.2000.*\n.*×2.*\n.*×5.*\n.*×6.*\n.*×7.*\n`).MatchString(exact) {
		t.Error(exact)
	}
	chance := printedText(t, "analyze", "--signal", "10.4@-20,25.96@-20,31.23@-20,36.36@-20,noise@-70", "--rate", "1k", "--duration", "30")
	if strings.Contains(chance, "×") {
		t.Error(chance)
	}
}

func TestTheTableFitsAScreenAndKeepsAWhine(t *testing.T) {
	music := func(s float64) float64 {
		freq, since := 220*math.Exp2(float64(int(2*s)*5%12)/12), math.Mod(s, 0.5)
		return series(6, func(s float64) float64 { return freq * s })(since) * math.Exp(-3*since)
	}
	path := saveWAV(t, 48000, 24, 12, chord(music, tone(15734.26, 5e-4), hiss(5e-5)))
	table := printedText(t, "analyze", path)
	lines := strings.Split(table, "\n")
	if len(lines) > 24 || slices.ContainsFunc(lines[1:], func(line string) bool { return utf8.RuneCountInString(line) > 80 }) ||
		!regexp.MustCompile(`0\.00 +12\.00 +15734\.26`).MatchString(table) || strings.Contains(table, "main note") {
		t.Error(table)
	}
	if !slices.ContainsFunc(drawn(t, "spectrum", path).Panels[0].Texts, func(text string) bool { return strings.HasPrefix(text, "15734.2") }) {
		t.Error("the picture does not label the whine")
	}
}

func TestAMainNoteOnlyWhereThereIsOne(t *testing.T) {
	sweep := func(s float64) float64 { return 0.5 * math.Sin(2*math.Pi*100*math.Expm1(s)) }
	a3 := series(5, func(s float64) float64 { return 220 * s })
	for name, c := range map[string]struct {
		sound wave
		args  []string
		want  string
	}{
		"a note":                  {a3, nil, "A3"},
		"without its fundamental": {chord(tone(440, 0.2), tone(660, 0.2), tone(880, 0.1), tone(1100, 0.1)), nil, "A3"},
		"a sweep":                 {sweep, nil, ""},
		"a telephone's key":       {chord(tone(697, 0.3), tone(1209, 0.35)), nil, ""},
		"ultrasound":              {tone(23000, 0.5), nil, ""},
		"out of range":            {chord(a3, tone(3000, 0.3)), []string{"--min-freq", "2k"}, "F#7"},
		"above the range":         {chord(a3, tone(3000, 0.3)), []string{"--max-freq", "2k"}, "A3"},
	} {
		got := ""
		if p := summarise(t, append(c.args, saveWAV(t, 48000, 16, 3, c.sound))...).Pitch; p != nil {
			got = p.Note
		}
		if got != c.want {
			t.Errorf("%s: the note is %q, want %q", name, got, c.want)
		}
	}
}

func TestFlutterInEveryOutput(t *testing.T) {
	cycles := wavering(3150, 0.001, 20)
	path := saveWAV(t, 48000, 24, 8, func(s float64) float64 { return 0.3 * math.Sin(2*math.Pi*cycles(s)) })
	want := truths{"flutter_weighted_pct": {0.1 * math.Pow(10, -5.9/20), 0.004}, "flutter_unweighted_pct": {0.1, 0.002}}
	printedRows(t, "csv", "analyze", "--flutter", path)[0].check(t, want)
	matched(t, printedText(t, "analyze", "--flutter", path), `(?P<flutter_weighted_pct>\S+) % weighted, (?P<flutter_unweighted_pct>\S+) % unw`).check(t, want)
	f := summarise(t, "--flutter", path).Flutter
	within(t, "weighted over unweighted", f.Weighted/f.Unweighted, math.Pow(10, -5.9/20), 0.04)
	if f := summarise(t, "--flutter", "--signal", "noise").Flutter; f != nil {
		t.Errorf("noise has flutter: %+v", f)
	}
}

func TestAPipeGivesTheTonesThatTheFileGives(t *testing.T) {
	content := wavBytes(16000, 16, 12, chord(during(1, 1.05, tone(900, 0.3)), tone(50.02, 0.003), hiss(1e-3)))
	_, file, _ := strings.Cut(run("analyze", "--format", "json", save(t, "take.wav", content)).stdout, `"tones"`)
	_, pipe, _ := strings.Cut(runOn(bytes.NewBuffer(content), "analyze", "--format", "json", "-").stdout, `"tones"`)
	if file != pipe || strings.Count(file, `"spread"`) != 2 {
		t.Errorf("the file gives\n%s\nand the pipe\n%s", file, pipe)
	}
}

func TestRecordedNotesAreOneRowForEachPartial(t *testing.T) {
	paths, _ := filepath.Glob(corpus(t, "notes/*.wav"))
	for _, path := range paths {
		s := summarise(t, path)
		want := strings.ReplaceAll(strings.TrimSuffix(path[strings.LastIndex(path, "_")+1:], ".wav"), "s", "#")
		if s.Pitch == nil || s.Pitch.Note != want {
			t.Errorf("%s has the note %+v", path, s.Pitch)
		} else if name := filepath.Base(path); name == "violin_A4.wav" || name == "piano_C3.wav" {
			for n := 1.0; n <= 7; n++ {
				rows := 0
				for _, tone := range s.Tones {
					if math.Abs(tone.Freq/s.Pitch.Freq-n) < 0.1 {
						rows++
						if tone.Harmonic == nil || *tone.Harmonic != int(n) || n == 1 && tone.Freq != s.Pitch.Freq {
							t.Errorf("%s, partial %g: %+v", name, n, tone)
						}
					}
				}
				within(t, name+"'s rows for a partial", float64(rows), 1, 0)
			}
		}
	}
}

func TestRecordedKeysHumAndGlass(t *testing.T) {
	keys := []float64{697, 770, 852, 941, 1209, 1336, 1477, 1633}
	loud := 0
	for _, tone := range summarise(t, corpus(t, "tones/dtmf/very_short_dtmf_tones.ogg")).Tones {
		if tone.DBFS > -25 {
			loud++
			if !slices.ContainsFunc(keys, func(freq float64) bool { return math.Abs(freq-tone.Freq) < 1 }) {
				t.Errorf("no telephone has %+v", tone.peakJSON)
			}
		}
	}
	within(t, "the rows of 80 keys", float64(loud), 160, 0)
	if p := summarise(t, corpus(t, "tones/dtmf/long_dtmf_tones.mp3")).Pitch; p != nil {
		t.Errorf("dialling has the note %+v", p)
	}
	hum := summarise(t, corpus(t, "tones/mains/room-hum.wav")).Tones[0]
	within(t, "the hum", hum.Freq, 120, 0.05)
	within(t, "its duration", hum.End-hum.Start, 600, 1)

	// Its spectrum is tallest at 521.2 Hz, and the quiet tail is at 523.3.
	within(t, "the glass", summarise(t, corpus(t, "struck/wineglass.wav")).Tones[0].Freq, 521.2, 0.7)
}

package cli

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"finetone/audio/file"
)

// heardFrame is a frame's pitch, with the time of its last sample.
type heardFrame struct {
	Time, End float64
	Sample    float64
	Pitch     *struct {
		Freq, Cents float64
		Note        string
		StringCents float64 `json:"string_cents"`
	}
	Strings []struct {
		String string
		Cents  *float64
	}
}

func (f heardFrame) is(note string) bool { return f.Pitch != nil && f.Pitch.Note == note }

// hear is the frames of a file that end within a stretch of seconds.
func hear(t *testing.T, path string, from, to float64, args ...string) []heardFrame {
	t.Helper()
	args = append([]string{"analyze", "--track", "--pitch", "--peaks", "1", "--estimator", "bin", "--format", "json", "--duration", strconv.FormatFloat(to, 'f', 3, 64), path}, args...)
	frames := decodeLines[heardFrame](t, printedText(t, args...))
	for i := range frames {
		frames[i].End = frames[i].Time + frames[0].Time // the first frame's centre is half its length
	}
	return slices.DeleteFunc(frames, func(f heardFrame) bool { return f.End < from })
}

var asGuitar = []string{"--instrument", "guitar"}

// openString is a labelled recording.
type openString struct {
	path, note string
	onset, end float64
}

func tableOf(t *testing.T, path, separator string) (rows [][]string) {
	t.Helper()
	for line := range strings.Lines(string(contentOf(t, path))) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), separator))
	}
	return rows[1:]
}

func numberIn(cell string) float64 {
	value, _ := strconv.ParseFloat(cell, 64)
	return value
}

// guitars is each guitar's strings, from the lowest up.
func guitars(t *testing.T) (all [][]openString) {
	t.Helper()
	if testing.Short() {
		t.Skip("reads every string")
	}
	for rows := range slices.Chunk(tableOf(t, corpus(t, "phones/labels.tsv"), "\t"), 6) {
		var guitar []openString
		for _, note := range strings.Fields("E2 A2 D3 G3 B3 E4") {
			row := rows[slices.IndexFunc(rows, func(row []string) bool { return row[1] == note })]
			guitar = append(guitar, openString{corpus(t, "phones/"+row[0]), note, numberIn(row[2]), numberIn(row[3])})
		}
		all = append(all, guitar)
	}
	return all
}

// wave is the string from its onset on, at a set level, between its samples too.
func (s openString) wave(t *testing.T) wave {
	t.Helper()
	src, err := file.Open(s.path)
	if err != nil {
		t.Fatal(err)
	}
	defer src.Close() //nolint:errcheck // it is only read
	info := src.Info()
	samples := make([]float64, int(info.Samples)*info.Channels)
	for n, rest := 1, samples; n > 0 && len(rest) > 0; rest = rest[n*info.Channels:] {
		n, _ = src.Read(rest)
	}
	at := func(k int) float64 {
		if k < 0 || k >= int(info.Samples) {
			return 0
		}
		return samples[k*info.Channels]
	}
	squares := 0.0
	for k := range int(info.Rate / 2) {
		squares += math.Pow(at(int(s.onset*info.Rate)+k), 2)
	}
	gain := 0.03 / math.Sqrt(squares/(info.Rate/2))
	return func(seconds float64) float64 {
		if seconds < -0.02 {
			return 0
		}
		whole, x := math.Modf((s.onset + seconds) * info.Rate)
		a, b, c, d := at(int(whole)-1), at(int(whole)), at(int(whole)+1), at(int(whole)+2)
		return gain * (b + x*(c-a+x*(2*a-5*b+4*c-d+x*(3*(b-c)+d-a)))/2)
	}
}

// lead is the silence, in seconds, before a mixture's first onset.
const lead = 0.3

func saveMix(t *testing.T, seconds float64, sound wave) string {
	t.Helper()
	return saveWAV(t, 44100, 64, lead+seconds, func(s float64) float64 { return sound(s - lead) })
}

func medianOf(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func atLeast(t *testing.T, what string, got, least float64) {
	t.Helper()
	t.Logf("%s: %.2f", what, got)
	if !(got >= least) {
		t.Errorf("want at least %g", least)
	}
}

func atMost(t *testing.T, what string, got, most float64) {
	t.Helper()
	t.Logf("%s: %.2f", what, got)
	if !(got <= most) {
		t.Errorf("want at most %g", most)
	}
}

func TestRecordedStringsKeepTheirNames(t *testing.T) {
	all := slices.Concat(guitars(t)...)
	for _, args := range [][]string{asGuitar, nil} {
		var right, wrong, frames, lowWrong, lowFrames float64
		var steps []float64
		for _, s := range all {
			heard, squares, pairs := hear(t, s.path, s.onset+0.3, s.end, args...), 0.0, 0.0
			misnamed := float64(len(slices.DeleteFunc(slices.Clone(heard), func(f heardFrame) bool { return f.Pitch == nil || f.is(s.note) })))
			for i, f := range heard {
				if f.is(s.note) {
					right++
				}
				if i >= 2 && f.is(s.note) && heard[i-2].is(s.note) {
					step := f.Pitch.Cents - heard[i-2].Pitch.Cents
					squares, pairs = squares+step*step, pairs+1
				}
			}
			wrong, frames, steps = wrong+misnamed, frames+float64(len(heard)), append(steps, math.Sqrt(squares/pairs))
			if s.note == "E2" {
				lowWrong, lowFrames = lowWrong+misnamed, lowFrames+float64(len(heard))
			}
		}
		atLeast(t, "% right", 100*right/frames, 96)
		atMost(t, "% wrong", 100*wrong/frames, 0.3)
		atMost(t, "% wrong on low E", 100*lowWrong/lowFrames, 1)
		atMost(t, "the median RMS step over two frames, in cents", medianOf(steps), 0.6)
	}
}

func TestRecordedStringsAreFollowedAsTheyRise(t *testing.T) {
	const rise = 20 * math.Ln2 / 1200 // a second
	var lags []float64
	for _, s := range slices.Concat(guitars(t)...) {
		sound, seconds := s.wave(t), min(2, s.end-s.onset)
		still := hear(t, saveMix(t, 2.1, sound), 0, 3)
		var own []float64
		for _, f := range hear(t, saveMix(t, seconds, func(s float64) float64 { return sound(math.Expm1(rise*s) / rise) }), lead+0.5, 3) {
			then := slices.IndexFunc(still, func(g heardFrame) bool { return g.End > lead+math.Expm1(rise*(f.End-lead))/rise-0.023 })
			if f.Pitch != nil && then >= 0 && still[then].Pitch != nil {
				own = append(own, f.End-lead-math.Log(f.Pitch.Freq/still[then].Pitch.Freq)/rise)
			}
		}
		lags = append(lags, 1000*medianOf(own))
	}
	atMost(t, "the median lag in ms", math.Abs(medianOf(lags)), 40)
}

func TestASofterRecordedPluckWins(t *testing.T) {
	right, frames := 0.0, 0.0
	for _, guitar := range guitars(t) {
		for _, pair := range [][2]int{{0, 4}, {0, 5}, {0, 1}, {1, 5}, {2, 3}} {
			first, second := guitar[pair[0]].wave(t), guitar[pair[1]]
			later := second.wave(t)
			path := saveMix(t, 1.5+min(1.5, second.end-second.onset), func(s float64) float64 { return first(s) + later(s-1.5)/2 })
			for _, f := range hear(t, path, lead+1.8, 5, asGuitar...) {
				frames++
				if f.is(second.note) {
					right++
				}
			}
		}
	}
	atLeast(t, "% right", 100*right/frames, 90)
}

func TestRecordedStringsInAStrum(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	var good, sounding, ghosts, left float64
	for _, guitar := range guitars(t) {
		var waves [6]wave
		var alone [6]float64
		for i, s := range guitar {
			waves[i] = s.wave(t)
			var cents []float64
			for _, f := range hear(t, saveMix(t, 1.5, waves[i]), lead+1, 2, asGuitar...) {
				if f.is(s.note) {
					cents = append(cents, f.Pitch.Cents)
				}
			}
			alone[i] = medianOf(cents)
		}
		for out := -2; out < 6; out++ {
			var offsets, speeds [6]float64
			for i := range offsets {
				offsets[i] = 40*random.Float64() - 20
				speeds[i] = math.Exp2((offsets[i] - alone[i]) / 1200)
			}
			path := saveMix(t, 1.4, func(s float64) (sum float64) {
				for i, sound := range waves {
					if i != out {
						sum += sound((s - 0.02*float64(i)) * speeds[i])
					}
				}
				return sum
			})
			for i, heard := range hear(t, path, lead+1.3, 2, asGuitar...)[0].Strings {
				switch {
				case i == out && heard.Cents != nil:
					ghosts++
					t.Logf("%s was left out, and is heard", guitar[i].path)
				case i != out && heard.Cents != nil && math.Abs(*heard.Cents-offsets[i]) < 3:
					good++
				}
			}
			sounding += 6
			if out >= 0 {
				sounding, left = sounding-1, left+1
			}
		}
	}
	atLeast(t, "% within 3 cents", 100*good/sounding, 90)
	atMost(t, "% of the strings left out that are heard", 100*ghosts/left, 5)
}

func TestARecordedSinger(t *testing.T) {
	const delay = 0.03 // seconds
	labels := tableOf(t, corpus(t, "voice/singing.f0.csv"), ",")
	right, sung := 0.0, 0.0
	for _, f := range hear(t, corpus(t, "voice/singing.flac"), 0, 16) {
		if freq := numberIn(labels[int(math.Round((f.End-delay)/numberIn(labels[1][0])))][1]); freq > 0 {
			sung++
			if f.Pitch != nil && math.Abs(centsAbove(f.Pitch.Freq, freq)) < 50 {
				right++
			}
		}
	}
	atLeast(t, "% within 50 cents", 100*right/sung, 97)
}

// The limits are what a Detector alone gives. One of the rooms has music in the distance.
func TestRecordedRoomsHaveFewNotes(t *testing.T) {
	for name, most := range map[string]float64{"amplifier": 2, "fan": 0, "home": 47, "voices": 6} {
		frames := slices.DeleteFunc(hear(t, corpus(t, "noise/"+name+".flac"), 0, 20), func(f heardFrame) bool { return f.Pitch == nil })
		atMost(t, name, float64(len(frames)), most)
	}
}

func TestRecordedDrumsAndBellsGetNoInventedNote(t *testing.T) {
	paths, _ := filepath.Glob(corpus(t, "struck/*"))
	for _, path := range paths {
		sound := openString{path: path}.wave(t)
		for _, f := range hear(t, path, 0.4, 20) {
			if f.Pitch == nil {
				continue
			}
			at := func(freq float64) float64 { return hannAmp(sound, 48000, int(f.End*48000)-16384, 16384, freq) }
			freq, apart := f.Pitch.Freq, max(0.06*f.Pitch.Freq, 8)
			if own, below, above := at(freq), at(freq-apart), at(freq+apart); own < 3*min(below, above) || own < max(below, above)/3 {
				t.Errorf("%s has no partial at %g Hz at %.2f s", path, freq, f.End)
			}
		}
	}
	for _, f := range hear(t, corpus(t, "struck/timpani_173Hz.flac"), 0.3, 1.2, "--target", "F3") {
		if f.Pitch == nil || math.Abs(f.Pitch.Freq-177) > 3 {
			t.Errorf("with a target, %+v at %.2f s", f.Pitch, f.End)
		}
	}
}

func TestStringsHaveTheirOffsetsInFramesAndSummaries(t *testing.T) {
	path := saveWAV(t, 16000, 24, 2, chord(series(6, func(s float64) float64 { return 110 * s }), hiss(1e-4)))
	for _, mode := range []string{"--track=false", "--track"} {
		lines := decodeLines[heardFrame](t, printedText(t, "analyze", mode, "--format", "json", "--instrument", "E2,A2-2.5c,D3+1", path))
		last := lines[len(lines)-1]
		if len(last.Strings) != 3 || last.Strings[1].String != "A2" || last.Strings[0].Cents != nil || last.Strings[1].Cents == nil {
			t.Fatalf("%s: %+v", mode, last)
		}
		within(t, "the string's cents", *last.Strings[1].Cents, 2.5, 0.02)
		within(t, "the pitch's", last.Pitch.StringCents, 2.5, 0.02)
	}
	for flags, words := range map[string]string{"--instrument E2+300c": "offset", "--target E": "octave", "--target C9": "C8", "--tolerance 0": "--tolerance"} {
		wantOneLine(t, strings.Fields("analyze --demo "+flags), 2, words)
	}
}

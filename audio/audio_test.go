package audio

import (
	"errors"
	"io"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// recording is a source that gives at most chunk samples a read, and loses some at gapAt.
type recording struct {
	channels, chunk int
	values          []float64
	position, gapAt int
}

func (r *recording) Info() Info {
	return Info{Rate: 8000, Channels: r.channels, Samples: Unknown, Ceiling: 1 - 1.0/32768}
}

func (r *recording) Close() error { return nil }

func (r *recording) Read(dst []float64) (int, error) {
	if r.gapAt > 0 && r.position == r.gapAt {
		r.gapAt = 0
		return 0, &Warning{Text: "lost", Gap: true}
	}
	n := min(len(dst)/r.channels, r.chunk, len(r.values)/r.channels-r.position)
	if r.position < r.gapAt {
		n = min(n, r.gapAt-r.position)
	}
	if n == 0 {
		return 0, io.EOF
	}
	copy(dst, r.values[r.position*r.channels:][:n*r.channels])
	r.position += n
	return n, nil
}

func record(samples int, channels ...func(k float64) float64) *recording {
	r := &recording{channels: len(channels), chunk: 1000}
	for k := range samples {
		for _, channel := range channels {
			r.values = append(r.values, channel(float64(k)))
		}
	}
	return r
}

func sine(amp, step float64) func(float64) float64 {
	return func(k float64) float64 { return amp * math.Sin(step*k) }
}

type fataler interface{ Fatal(...any) }

func framesOf(t fataler, tape *Tape, size, hop, history int) (frames []Frame) {
	framer := NewFramer(tape, size, hop, history)
	for {
		var b Batch
		if err := framer.Next(&b); errors.Is(err, io.EOF) {
			return frames
		} else if err != nil {
			t.Fatal(err)
		}
		frames = append(frames, b.Frames...)
	}
}

func tapeOf(t fataler, src Source, channel Channel) *Tape {
	tape, err := NewTape(src, channel)
	if err != nil {
		t.Fatal(err)
	}
	return tape
}

func TestFramesAreTheRightSamplesHoweverTheyArrive(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func(name string, lo, hi int) int { return rapid.IntRange(lo, hi).Draw(t, name) }
		length, size, hop := draw("length", 0, 3000), draw("size", 16, 300), draw("hop", 1, 500)
		history, start, stop := draw("history", 0, 700), draw("start", 0, 200), draw("stop", 200, 4000)
		count := func(k float64) float64 { return k + 2 }
		src := record(length, []func(float64) float64{count, sine(0.1, 1)}[:draw("channels", 1, 2)]...)
		src.chunk = draw("chunk", 1, 2000)
		tape := tapeOf(t, src, Auto)
		tape.StopAt(int64(stop))
		if err := tape.MoveTo(int64(start)); err != nil {
			t.Fatal(err)
		}
		frames := framesOf(t, tape, size, hop, history)
		available := max(0, min(length, stop)-start)
		if want := max(0, available-size+hop) / hop; len(frames) != want {
			t.Fatalf("%d frames, want %d", len(frames), want)
		}
		if taken, _ := tape.Totals(); taken != int64(available) {
			t.Fatalf("took %d samples, want %d", taken, available)
		}
		for i, f := range frames {
			first, end := start+i*hop, start+i*hop+size
			if f.Start != int64(first) || f.Samples[0] != count(float64(first)) || f.Samples[size-1] != count(float64(end-1)) {
				t.Fatalf("frame %d starts at %d and holds %v", i, f.Start, f.Samples)
			}
			if want := min(history, end-start); len(f.Past) != want || want > 0 && f.Past[0] != count(float64(end-want)) {
				t.Fatalf("frame %d has a past of %d samples, want %d", i, len(f.Past), want)
			}
		}
	})
}

func TestAutoPicksTheLoudestChannel(t *testing.T) {
	tone, silence := sine(0.5, 0.3), sine(0, 0)
	late := func(k float64) float64 { return tone(k) * math.Floor(k/4000) }
	for name, c := range map[string]struct {
		left, right func(float64) float64
		want        Channel
	}{
		"the same":        {tone, tone, 1},
		"opposite":        {tone, sine(-0.5, 0.3), 1},
		"right only":      {silence, tone, 2},
		"right, late":     {sine(1e-4, 1), late, 2},
		"right, faint":    {silence, sine(1e-6, 0.3), 2},
		"offset left":     {func(float64) float64 { return 0.9 }, tone, 2},
		"left came first": {sine(0.01, 0.3), late, 1},
	} {
		tape := tapeOf(t, record(8000, c.left, c.right), Auto)
		framesOf(t, tape, 256, 256, 0)
		want := 0.0
		for k := range 8000 {
			want += math.Pow([]func(float64) float64{c.left, c.right}[c.want-1](float64(k)), 2) / 8000
		}
		_, meanSquare := tape.Totals()
		if got, _ := tape.Channel(); got != c.want || math.Abs(meanSquare/want-1) > 1e-9 {
			t.Errorf("%s: channel %v with mean square %g, want %v with %g", name, got, meanSquare, c.want, want)
		}
	}
}

func TestMixIsTheMeanAndAMissingChannelAnError(t *testing.T) {
	src := record(100, sine(0.2, 0.3), sine(0.4, 0.3))
	if _, err := NewTape(src, 3); err == nil {
		t.Error("channel 3 of 2 was accepted")
	}
	if got, want := framesOf(t, tapeOf(t, src, Mix), 64, 64, 0)[0].Samples[5], sine(0.3, 0.3)(5); math.Abs(got-want) > 1e-15 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestOnlyFramesThatSpanAFaultAreFlagged(t *testing.T) {
	src := record(1000, sine(0.5, 0.3))
	src.gapAt = 300
	src.values[650] = math.NaN()
	var flags []Flags
	frames := framesOf(t, tapeOf(t, src, Auto), 200, 100, 400)
	for _, f := range frames {
		flags = append(flags, f.Flags)
	}
	if want := []Flags{0, 0, Gap, 0, 0, NonFinite, NonFinite, 0, 0}; !slices.Equal(flags, want) {
		t.Errorf("flags %v, want %v", flags, want)
	}
	if len(frames[3].Past) != 200 || frames[5].Samples[150] != 0 {
		t.Errorf("the past crosses the gap (%d samples), or NaN was kept", len(frames[3].Past))
	}
}

func TestClippingIsToldFromAFullScaleTone(t *testing.T) {
	sixteenBits := func(amp, step float64) func(float64) float64 {
		return func(k float64) float64 {
			return min(max(math.Round(32767*amp*math.Sin(step*k)), -32768), 32767) / 32768
		}
	}
	for _, step := range []float64{0.003, 0.013, 0.13, 0.6} {
		for name, c := range map[string]struct {
			signal func(float64) float64
			want   Flags
		}{
			"full scale":    {sixteenBits(1, step), 0},
			"1 dB over":     {sixteenBits(1.122, step), Clipped},
			"float at +6dB": {sine(2, step), 0},
		} {
			if got := framesOf(t, tapeOf(t, record(4096, c.signal), Auto), 4096, 4096, 0)[0].Flags; got != c.want {
				t.Errorf("%s, %g rad a sample: flags %v", name, step, got.Names())
			}
		}
	}
}

func generated(t *testing.T, s Signal, from int64, count int) []float64 {
	t.Helper()
	g, samples := NewGenerator("test", s, 48000), make([]float64, count)
	if err := g.SeekTo(from); err != nil {
		t.Fatal(err)
	}
	if _, err := g.Read(samples); err != nil {
		t.Fatal(err)
	}
	return samples
}

func TestGeneratorFollowsItsFormula(t *testing.T) {
	steady, gliding := Tone{Freq: 440.25, Amp: 0.5}, Tone{Freq: 440.25, Amp: 0.5, Sway: 3, Period: 240}
	for tone, tolerance := range map[Tone]float64{steady: 1e-11, gliding: 1e-9} {
		for k, got := range generated(t, Signal{Tones: []Tone{tone}}, 1e6, 2000) {
			seconds := float64(k+1e6) / 48000
			phase := 2*math.Pi*tone.Freq*seconds + tone.Sway*240*(1-math.Cos(2*math.Pi*seconds/240))
			if want := 0.5 * math.Sin(phase); math.Abs(got-want) > tolerance {
				t.Fatalf("%+v, sample %d: %g, want %g", tone, k, got, want)
			}
		}
	}
}

func TestGeneratedNoiseHasItsLevelAndSurvivesASeek(t *testing.T) {
	all := generated(t, Signal{Noise: 0.01}, 0, 100000)
	squares := 0.0
	for _, s := range all {
		squares += s * s
	}
	if rms := math.Sqrt(squares / 100000); math.Abs(rms/0.01-1) > 0.01 {
		t.Errorf("RMS %g", rms)
	}
	if !slices.Equal(generated(t, Signal{Noise: 0.01}, 12345, 999), all[12345:][:999]) {
		t.Error("a seek gives other samples than reading")
	}
}

func TestAStreamMovesPastSamplesHeldForTheChoiceOfChannel(t *testing.T) {
	count := func(k float64) float64 { return k / 1e12 } // too faint to settle the choice
	tape := tapeOf(t, record(20000, count, count), Auto)
	if _, err := tape.Fill(1000); err != nil {
		t.Fatal(err)
	}
	if end := tape.End(); tape.MoveTo(0) == nil || tape.End() != end {
		t.Errorf("a stream went back, to %d", tape.End())
	}
	if err := tape.MoveTo(10000); err != nil {
		t.Fatal(err)
	}
	frames := framesOf(t, tape, 256, 0, 0)
	if frames[0].Start != 10000 || frames[0].Samples[0] != count(10000) || frames[1].Start != 10064 {
		t.Errorf("frames at %d and %d, from sample %g", frames[0].Start, frames[1].Start, 1e12*frames[0].Samples[0])
	}
}

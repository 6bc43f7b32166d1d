package audio

import (
	"slices"
	"testing"
)

func flagsOf(frames []Frame) (flags []Flags) {
	for _, f := range frames {
		flags = append(flags, f.Flags)
	}
	return flags
}

func TestFlagsHaveTheirNamesAndOnlyClippingLeavesAFrameWhole(t *testing.T) {
	for flags, want := range map[Flags]struct {
		names  []string
		broken bool
	}{
		0:             {nil, false},
		Clipped:       {[]string{"clipped"}, false},
		Gap:           {[]string{"gap"}, true},
		NonFinite:     {[]string{"nonfinite"}, true},
		Clipped | Gap: {[]string{"clipped", "gap"}, true},
	} {
		if !slices.Equal(flags.Names(), want.names) || flags.Broken() != want.broken {
			t.Errorf("flags %d: %q, broken %t; want %+v", flags, flags.Names(), flags.Broken(), want)
		}
	}
}

func TestAChangeOfChannelIsAGap(t *testing.T) {
	constant := func(value float64) func(float64) float64 { return func(float64) float64 { return value } }
	tape := tapeOf(t, record(600, constant(0.1), constant(0.2)), 1)
	if err := tape.FillTo(300); err != nil {
		t.Fatal(err)
	}
	if err := tape.SetChannel(2); err != nil {
		t.Fatal(err)
	}
	frames := framesOf(t, tape, 200, 100, 0)
	if got, want := flagsOf(frames), []Flags{0, 0, Gap, 0, 0}; !slices.Equal(got, want) {
		t.Fatalf("flags %v, want %v", got, want)
	}
	if got := frames[2].Samples[99:101]; !slices.Equal(got, []float64{0.1, 0.2}) {
		t.Errorf("the samples about the change are %v", got)
	}
}

// bridged is a recording whose gap is said to be filled with so many samples.
type bridged struct {
	*recording
	filled int64
}

func (b bridged) Read(dst []float64) (int, error) {
	if b.gapAt > 0 && b.position == b.gapAt {
		b.gapAt = 0
		return 0, &Warning{Gap: true, Filled: b.filled}
	}
	return b.recording.Read(dst)
}

func TestEveryFrameWithSilenceInPlaceOfLostSamplesIsFlagged(t *testing.T) {
	tone := sine(0.5, 0.3)
	for _, src := range []*recording{record(700, tone), record(700, tone, tone)} {
		src.gapAt = 200
		clear(src.values[200*src.channels : 500*src.channels])
		got := flagsOf(framesOf(t, tapeOf(t, bridged{src, 300}, Auto), 100, 100, 0))
		if want := []Flags{0, 0, Gap, Gap, Gap, 0, 0}; !slices.Equal(got, want) {
			t.Errorf("%d channels: flags %v, want %v", src.channels, got, want)
		}
	}
}

package file

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"math/cmplx"
	"slices"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"finetone/audio"
)

// complexTone is n pairs of I and Q, at so many cycles a sample.
func complexTone(n int, cycles, magnitude, phase float64) (pairs []float64) {
	for m := range n {
		z := cmplx.Rect(magnitude, 2*math.Pi*cycles*float64(m)+phase)
		pairs = append(pairs, real(z), imag(z))
	}
	return pairs
}

// realTone is what complexTone should become.
func realTone(n int, cycles, magnitude, phase float64) (x []float64) {
	for k := range 2 * n {
		x = append(x, magnitude*math.Cos(math.Pi*(cycles+0.5)*float64(k)+phase))
	}
	return x
}

func packed(format string, values []float64) (b []byte) {
	for _, v := range values {
		switch format {
		case "cu8":
			b = append(b, byte(math.Round(127.5+127.5*max(-1, min(v, 1)))))
		case "cs8":
			b = append(b, byte(int8(math.Round(128*v))))
		case "cs16":
			b = binary.LittleEndian.AppendUint16(b, uint16(int16(math.Round(32768*v))))
		case "cf32":
			b = binary.LittleEndian.AppendUint32(b, math.Float32bits(float32(v)))
		case "cf64":
			b = binary.LittleEndian.AppendUint64(b, math.Float64bits(v))
		}
	}
	return b
}

func (o Options) inMemory(name string, content []byte) (audio.Source, error) {
	return newSource(newSeekable(bytes.NewReader(content), int64(len(content))), name, io.NopCloser(nil), o.openAny)
}

func bareIQ(format string, pairs []float64) (audio.Source, error) {
	return Options{Encoding: format, Rate: 1000, Centre: new(0.0)}.inMemory("file", packed(format, pairs))
}

func TestAComplexToneBecomesARealOneWithNoImageAndNoDelay(t *testing.T) {
	const n = 600
	for step := -465; step <= 465; step++ {
		cycles := float64(step) / 1000
		got, want := readAll(bareIQ("cf64", complexTone(n, cycles, 1, float64(step)))), realTone(n, cycles, 1, float64(step))
		if got.said() != "" || got.Samples != 2*n || got.Rate != 2000 || got.Origin() != -500 {
			t.Fatalf("%+v: %s", got.Info, got.said())
		}
		// An error in every other sample is half the tone's own and half its image.
		if image := worstGap(got.values[2*reach:2*(n-reach)], want[2*reach:2*(n-reach)]) / 2; image > 1e-5 {
			t.Errorf("at %g of the rate, an image of %.1f dB", cycles, 20*math.Log10(image))
		}
		if gap := worstGap(got.values, want); gap > 1e-3 {
			t.Errorf("at %g of the rate, the ends are off by %g", cycles, gap)
		}
	}
}

func TestAShortRecordingKeepsItsEnds(t *testing.T) {
	for _, cycles := range []float64{0, 0.031, -0.2, 0.37} {
		if gap := worstGap(readAll(bareIQ("cf32", complexTone(64, cycles, 1, 1))).values, realTone(64, cycles, 1, 1)); gap > 2e-3 {
			t.Errorf("at %g of the rate, off by %g", cycles, gap)
		}
	}
}

func TestEveryComplexEncoding(t *testing.T) {
	for format, tolerance := range map[string]float64{"cu8": 0.012, "cs8": 0.012, "cs16": 1e-4, "cf32": 2e-5} {
		got := readAll(bareIQ(format, complexTone(3000, -0.1234, 0.9, 2)))
		if gap := worstGap(got.values, realTone(3000, -0.1234, 0.9, 2)); gap > tolerance || got.said() != "" {
			t.Errorf("%s: off by %g: %s", format, gap, got.said())
		}
	}
	if got := readAll(DecodeRaw(bytes.NewReader([]byte{127, 0, 127, 0}), "-", Raw{"cu8", 8, 1})); math.Abs(got.values[0]+1.0/255) > 1e-15 {
		t.Errorf("the zero of cu8 is not 127.5: %v", got.values)
	}
}

func TestIQIsTheSameFromAPipeAndAfterASeek(t *testing.T) {
	noise := []byte(noiseBytes(40000))
	rapid.Check(t, func(t *rapid.T) {
		o := Options{Encoding: "cs8", Rate: 1000, Channels: rapid.IntRange(1, 3).Draw(t, "channels")}
		n := rapid.OneOf(rapid.IntRange(1, 600), rapid.IntRange(1, 6000)).Draw(t, "samples")
		content := noise[:2*n*o.Channels]
		src, _ := o.inMemory("file", content)
		whole := readSome(src, math.MaxInt)
		piped := readAll(o.Decode(iotest.OneByteReader(bytes.NewReader(content)), "-"))
		if whole.length() != 2*n || worstGap(piped.values, whole.values) > 1e-12 {
			t.Fatalf("%d samples, and %d from a pipe", whole.length(), piped.length())
		}
		to := rapid.IntRange(0, 2*n+1000).Draw(t, "to")
		err := src.(audio.Seeker).SeekTo(int64(to))
		if gap := worstGap(readSome(src, math.MaxInt).values, whole.values[min(to, 2*n)*o.Channels:]); gap > 1e-12 || err != nil {
			t.Fatalf("off by %g: %v", gap, err)
		}
	})
}

// flagsOf is the flags of each 1000 samples.
func flagsOf(t *testing.T, src audio.Source, err error) (flags []audio.Flags) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	tape, _ := audio.NewTape(src, 1)
	for at := int64(0); tape.FillTo(at+1000) == nil; at += 1000 {
		flags = append(flags, tape.Frame(at, 1000, 1000).Flags)
	}
	return flags
}

func TestFaultsOfIQAreFlaggedWhereTheyAre(t *testing.T) {
	full := complexTone(1200, 0.001, 1, 0)
	src, err := bareIQ("cu8", slices.Concat(full, complexTone(100, 0.013, 1.2, 0), full))
	if got := flagsOf(t, src, err); !slices.Equal(got, []audio.Flags{0, 0, audio.Clipped, 0, 0}) {
		t.Errorf("an overload: %v", got)
	}
	full[2*510+1] = math.NaN()
	src, err = bareIQ("cf32", full)
	if got := flagsOf(t, src, err); !slices.Equal(got, []audio.Flags{0, audio.NonFinite}) {
		t.Errorf("a NaN: %v", got)
	}
}

func TestAClockCorrectsTheCentreToo(t *testing.T) {
	src, _ := Options{}.inMemory("g001_100M_250k.cu8", make([]byte, 8))
	if info := audio.WithClock(src, 10).Info(); math.Abs(info.Centre-100_001_000) > 1e-6 || info.Rate != 500_005 {
		t.Errorf("%+v", info)
	}
}

// BenchmarkIQ converts a second of cu8 at 2.4 MS/s.
func BenchmarkIQ(b *testing.B) {
	content, buffer := packed("cu8", complexTone(2_400_000, 0.1234, 0.7, 0)), make([]float64, 1<<16)
	for b.Loop() {
		src, err := Options{Encoding: "cu8", Rate: 2.4e6, Centre: new(0.0)}.Decode(bytes.NewReader(content), "-")
		for err == nil {
			_, err = src.Read(buffer)
		}
	}
}

package file

import (
	"bytes"
	"encoding/binary"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"finetone/audio"
)

func riffChunk(id, body string) string {
	return id + string(binary.LittleEndian.AppendUint32(nil, uint32(len(body)))) + body
}

func TestUntidyFilesReadAsTheCleanOne(t *testing.T) {
	clean := string(contentOf(t, sample("s16.wav")))
	head, format, data := clean[:12], clean[12:36], clean[36:]
	id3 := "ID3\x04\x00\x00\x00\x00\x01\x00" + strings.Repeat("x", 128)
	wider := ""
	for pair := range slices.Chunk([]byte(data[8:]), 2) {
		wider += "\x00" + string(pair)
	}
	for name, c := range map[string]struct {
		content string
		pipe    bool
	}{
		"chunks around the data":   {head + riffChunk("JUNK", "data") + format + riffChunk("LIST", "INFOdata") + data + riffChunk("id3 ", id3), true},
		"an odd chunk":             {head + format + riffChunk("note", "odd") + "\x00" + data, true},
		"an odd chunk, unpadded":   {head + format + riffChunk("note", "odd") + data, true},
		"the data first":           {head + data + format, false},
		"a size of 0":              {head + format + "data\x00\x00\x00\x00" + data[8:], true},
		"a size of all ones":       {head + format + "data\xff\xff\xff\xff" + data[8:], true},
		"the size that sox pipes":  {head + format + "data\x00\xf0\xff\x7f" + data[8:], true},
		"an ID3 tag first":         {id3 + clean, true},
		"16 bits in 24-bit blocks": {head + format[:16] + "\x80\xbb\x00\x00\x06\x00\x10\x00" + riffChunk("data", wider), true},
	} {
		want := readAll(inMemory([]byte(clean)))
		results := []decoded{readAll(inMemory([]byte(c.content)))}
		if c.pipe {
			results = append(results, readAll(throughPipe([]byte(c.content))))
		}
		for _, got := range results {
			if worstGap(got.values, want.values) != 0 || got.said() != "" {
				t.Errorf("%s: %d samples: %s", name, got.length(), got.said())
			}
		}
	}
}

func TestTagsAroundFLACAndMP3ChangeNothing(t *testing.T) {
	id3v2 := []byte("ID3\x03\x00\x00\x00\x00\x00\x20" + strings.Repeat("\xff\xfb", 16))
	id3v1 := []byte("TAG" + strings.Repeat("x", 125))
	for _, name := range []string{"s16.flac", "stereo.mp3"} {
		clean := contentOf(t, sample(name))
		tagged, want := slices.Concat(id3v2, clean, id3v1), readAll(inMemory(clean))
		for _, got := range []decoded{readAll(inMemory(tagged)), readAll(throughPipe(tagged))} {
			if worstGap(got.values, want.values) != 0 || got.said() != "" {
				t.Errorf("%s: %d samples, want %d: %s", name, got.length(), want.length(), got.said())
			}
		}
	}
}

func TestFloatsOverFullScaleAreKept(t *testing.T) {
	content := contentOf(t, sample("f32.wav"))
	binary.LittleEndian.PutUint32(content[bytes.Index(content, []byte("data"))+8:], math.Float32bits(2))
	if got := readAll(inMemory(content)).values[0]; got != 2 {
		t.Errorf("got %g", got)
	}
}

func TestAFileCutShortGivesWhatItHasAndAWarning(t *testing.T) {
	for name, s := range samples {
		if s.ffmpeg || strings.HasPrefix(name, "piped") || name == "s24.flac" { // those state no length, and that is one frame
			continue
		}
		content := contentOf(t, sample(name))
		whole, cut := readAll(inMemory(content)), content[:len(content)*9/10]
		for _, got := range []decoded{readAll(inMemory(cut)), readAll(throughPipe(cut))} {
			if got.err != nil || got.length() < whole.length()/3 || !strings.Contains(got.said(), "cut short") {
				t.Errorf("%s: %d of %d samples: %q", name, got.length(), whole.length(), got.said())
			} else if worstGap(got.values, whole.values[:len(got.values)]) != 0 {
				t.Errorf("%s: the samples changed", name)
			}
		}
	}
}

func TestTooSmallALengthIsNoSilentShortRead(t *testing.T) {
	content := contentOf(t, sample("s16.wav"))
	binary.LittleEndian.PutUint32(content[40:], 400)
	if said := readAll(inMemory(content)).said(); !strings.Contains(said, "1200 bytes after its audio") {
		t.Errorf("got %q", said)
	}
}

func TestJoinedFilesAreNoSilentShortRead(t *testing.T) {
	for _, pair := range [][2]string{
		{"s16.wav", "s16.wav"}, {"s24-rf64.wav", "s24.aiff"}, {"f32.w64", "f32.w64"}, {"s24.aiff", "s16.flac"},
		{"s16.flac", "s16.flac"}, {"s24.flac", "s24.flac"}, {"stereo.mp3", "mpeg2.mp3"},
	} {
		first := contentOf(t, sample(pair[0]))
		both, want := slices.Concat(first, contentOf(t, sample(pair[1]))), readAll(inMemory(first))
		for _, got := range []decoded{readAll(inMemory(both)), readAll(throughPipe(both))} {
			if worstGap(got.values, want.values) != 0 || !strings.Contains(got.said(), "another recording") {
				t.Errorf("%v: %d of %d samples: %q", pair, got.length(), want.length(), got.said())
			}
		}
	}
}

func TestDamageIsBridgedSoThatLaterTimesStayRight(t *testing.T) {
	for _, name := range []string{"s16.flac", "stereo.mp3", "mpeg2.mp3"} {
		content := contentOf(t, sample(name))
		whole := readAll(inMemory(content))
		copy(content[len(content)*7/10:], bytes.Repeat([]byte{0x55}, 400))
		got := readAll(inMemory(content))
		if got.err != nil || got.length() != whole.length() || got.gaps == 0 || !strings.Contains(got.said(), "damaged") {
			t.Fatalf("%s: %d of %d samples: %q", name, got.length(), whole.length(), got.said())
		}
		if tail := len(got.values) * 97 / 100; worstGap(got.values[tail:], whole.values[tail:]) != 0 {
			t.Errorf("%s: the samples after the damage changed", name)
		}
	}
}

func TestAFLACStreamThatChangesItsFormatIsRefused(t *testing.T) {
	encode := func(options ...string) []byte {
		return runFFmpeg(t, append(append([]string{"-f", "lavfi", "-i", "anoisesrc=r=16000:d=2:seed=1", "-sample_fmt", "s16"}, options...), "-f", "flac", "-")...)
	}
	for want, options := range map[string][]string{"to 8000 Hz": {"-ar", "8000"}, "to 2 channels": {"-ac", "2"}, "to 24 bits": {"-sample_fmt", "s32"}} {
		second := encode(options...)
		joined := append(encode(), second[bytes.Index(second, []byte("\x00\xff\xf8"))+1:]...)
		for _, got := range []decoded{readAll(inMemory(joined)), readAll(throughPipe(joined))} {
			if got.err == nil || !strings.Contains(got.said(), want) {
				t.Errorf("got %q, want %q", got.said(), want)
			}
		}
	}
}

func TestImpossibleHeadersAreRefusedWithTheirCause(t *testing.T) {
	for want, change := range map[string]struct {
		at    int
		bytes string
	}{
		"0 channels":        {22, "\x00\x00"},
		"65535 channels":    {22, "\xff\xff"},
		"a rate of 0 Hz":    {24, "\x00\x00\x00\x00"},
		"a rate of 4.29":    {24, "\xff\xff\xff\xff"},
		"inconsistent":      {32, "\x03\x00"},
		"4294967280 bytes":  {16, "\xf0\xff\xff\xff"},
		"no \"fmt \" chunk": {12, "fmx "},
	} {
		content := contentOf(t, sample("s16.wav"))
		copy(content[change.at:], change.bytes)
		if got := readAll(inMemory(content)); got.err == nil || !strings.Contains(got.said(), want) {
			t.Errorf("got %q, want %q", got.said(), want)
		}
	}
}

// withstands reads any bytes as a file and as a pipe. A panic or a hang fails the test.
func withstands(t interface{ Fatalf(string, ...any) }, content []byte) {
	const enough = 1 << 18
	for _, open := range []func([]byte) (audio.Source, error){inMemory, throughPipe} {
		src, err := open(content)
		if err != nil {
			continue
		}
		d := readSome(src, enough)
		if checkShape(d.Info) != nil || d.Samples < audio.Unknown {
			t.Fatalf("accepted %+v", d.Info)
		}
		if d.Samples > int64(d.length()) && len(d.values) < enough && d.said() == "" {
			t.Fatalf("a silent short read: %d of %d samples", d.length(), d.Samples)
		}
		if seeker, ok := src.(audio.Seeker); ok && seeker.SeekTo(int64(d.length()/2)) == nil {
			readSome(src, 1000)
		}
	}
}

func builtInSamples(t testing.TB) (contents [][]byte) {
	for _, name := range slices.Sorted(maps.Keys(samples)) {
		if !samples[name].ffmpeg {
			contents = append(contents, contentOf(t, sample(name)))
		}
	}
	return contents
}

func TestMutatedFilesNeverPanicOrReadShortInSilence(t *testing.T) {
	contents := builtInSamples(t)
	rapid.Check(t, func(t *rapid.T) {
		content := slices.Clone(rapid.SampledFrom(contents).Draw(t, "file"))
		for range rapid.IntRange(1, 6).Draw(t, "changes") {
			reach := min(rapid.SampledFrom([]int{64, 256, math.MaxInt}).Draw(t, "reach"), len(content))
			content[rapid.IntRange(0, reach-1).Draw(t, "at")] = rapid.Byte().Draw(t, "byte")
		}
		withstands(t, content[:len(content)-rapid.IntRange(0, len(content)).Draw(t, "cut")])
	})
}

func FuzzDecoders(f *testing.F) {
	for _, content := range builtInSamples(f) {
		f.Add(content[:min(len(content), 1500)])
	}
	f.Fuzz(func(t *testing.T, content []byte) { withstands(t, content) })
}

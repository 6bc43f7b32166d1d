package file

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"finetone/audio"
)

// samples is the files of testdata, with how far from the formula each may be.
var samples = map[string]struct {
	format    string
	rate      float64
	length    int // 0 where the codec pads it
	tolerance float64
	ffmpeg    bool
}{
	"u8.wav": {"wav", 8000, 400, 5e-3, false}, "s16.wav": {"wav", 8000, 400, 2e-5, false},
	"s24-extensible.wav": {"wav", 8000, 400, 1e-7, false}, "s32.wav": {"wav", 8000, 400, 1e-9, false},
	"s64.wav": {"wav", 8000, 400, 1e-12, false}, "f32.wav": {"wav", 8000, 400, 1e-7, false},
	"f64.wav": {"wav", 8000, 400, 1e-9, false}, "s16-rifx.wav": {"wav", 8000, 400, 2e-5, false},
	"s24-rifx.wav": {"wav", 8000, 400, 1e-7, false}, "s24-rf64.wav": {"wav", 8000, 400, 2e-7, false},
	"f32.w64": {"wav", 8000, 400, 1e-7, false}, "alaw.wav": {"wav", 8000, 400, 0.017, false},
	"mulaw.wav": {"wav", 8000, 400, 0.017, false}, "piped.wav": {"wav", 8000, 400, 2e-5, false},
	"piped.w64": {"wav", 8000, 400, 2e-5, false}, "piped.aiff": {"aiff", 8000, 400, 2e-5, false},
	"s8.aiff": {"aiff", 8000, 400, 5e-3, false}, "s24.aiff": {"aiff", 8000, 400, 1e-7, false},
	"f64.aifc": {"aiff", 8000, 400, 1e-9, false}, "sowt.aifc": {"aiff", 8000, 400, 2e-5, false},
	"mulaw.aifc": {"aiff", 8000, 400, 0.017, false}, "s16.flac": {"flac", 8000, 16000, 2e-5, false},
	"s24.flac": {"flac", 8000, 400, 2e-7, false}, "stereo.mp3": {"mp3", 44100, 44100, 0.03, false},
	"variable.mp3": {"mp3", 48000, 48000, 0.03, false}, "mpeg2.mp3": {"mp3", 22050, 44100, 0.03, false},
	"mpeg25.mp3": {"mp3", 8000, 16000, 0.04, false}, "s16.au": {"au", 8000, 400, 2e-5, true},
	"adpcm.wav": {"wav", 8000, 0, 0.1, true}, "vorbis.ogg": {"ogg", 8000, 0, 0.04, true},
	"opus.opus": {"ogg", 48000, 48000, 0.04, true}, "aac.m4a": {"mp4", 16000, 0, 0.04, true},
}

// gapToFormula skips a tenth at each end, where lossy codecs ring.
func gapToFormula(d decoded) (worst float64) {
	for k := d.length() / 10; k < d.length()*9/10; k++ {
		for ch := range d.Channels {
			want := 0.5 / float64(ch+1) * math.Sin(2*math.Pi*[]float64{997, 1500}[ch]*float64(k)/d.Rate)
			worst = max(worst, math.Abs(d.values[k*d.Channels+ch]-want))
		}
	}
	return worst
}

func eachSample(t *testing.T, test func(t *testing.T, name string)) {
	for name, s := range samples {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if s.ffmpeg {
				needFFmpeg(t)
			}
			test(t, name)
		})
	}
}

func TestEveryFormatHoldsTheSameTone(t *testing.T) {
	eachSample(t, func(t *testing.T, name string) {
		d, want := readAll(Open(sample(name))), samples[name]
		if d.said() != "" || d.Format != want.format || d.Rate != want.rate || d.length() < 400 || want.length > 0 && d.length() != want.length {
			t.Fatalf("%+v, %d samples: %s", d.Info, d.length(), d.said())
		}
		if !want.ffmpeg && d.Samples != int64(d.length()) {
			t.Errorf("promised %d samples, and gave %d", d.Samples, d.length())
		}
		if gap := gapToFormula(d); gap > want.tolerance {
			t.Errorf("off by %g", gap)
		}
	})
}

func TestAPipeGivesWhatAFileDoes(t *testing.T) {
	eachSample(t, func(t *testing.T, name string) {
		src, err := Decode(iotest.OneByteReader(bytes.NewReader(contentOf(t, sample(name)))), "-")
		if _, seeks := src.(audio.Seeker); seeks {
			t.Error("a pipe claims to seek")
		}
		got, want := readAll(src, err), readAll(Open(sample(name)))
		if samples[name].ffmpeg { // which cannot trim the padding of what it cannot seek in
			got.values = got.values[:min(len(got.values), len(want.values))]
		}
		if got.said() != "" || worstGap(got.values, want.values) != 0 {
			t.Errorf("%d samples, want %d: %s", got.length(), want.length(), got.said())
		}
	})
}

func TestASeekGivesWhatReadingDoes(t *testing.T) {
	eachSample(t, func(t *testing.T, name string) {
		src, err := Open(sample(name))
		if err != nil {
			t.Fatal(err)
		}
		all := readSome(src, math.MaxInt) // so the first seek comes after the end
		for _, to := range []int{12345, 123, all.length() - 7, all.length() + 9000, 0, all.length() * 3 / 4} {
			if err := src.(audio.Seeker).SeekTo(int64(to)); err != nil {
				t.Fatal(err)
			}
			got := readSome(src, math.MaxInt)
			if want := all.values[min(to, all.length())*all.Channels:]; worstGap(got.values, want) != 0 || got.said() != "" {
				t.Errorf("from %d: %d values off by %g, want %d: %s", to, len(got.values), worstGap(got.values, want), len(want), got.said())
			}
		}
		if err := src.Close(); err != nil {
			t.Error(err)
		}
	})
}

func TestAFarSeekThroughFFmpegKeepsThePhase(t *testing.T) {
	for _, name := range []string{"far.ogg", "far.mka"} {
		path := filepath.Join(t.TempDir(), name)
		runFFmpeg(t, "-f", "lavfi", "-i", "aevalsrc=0.5*sin(2*PI*997*t):s=8000:d=90", "-c:a", "libvorbis", path)
		all := readAll(Open(path))
		src, err := Open(path)
		if err != nil {
			t.Fatal(err)
		}
		const to = 85*8000 + 345
		err = src.(audio.Seeker).SeekTo(to)
		if got := readAll(src, err); worstGap(got.values, all.values[to:]) > 1e-6 {
			t.Errorf("%s: %d samples, off by %g: %s", name, got.length(), worstGap(got.values, all.values[to:]), got.said())
		}
	}
}

func TestRawSamples(t *testing.T) {
	for name, encoding := range map[string]string{"s16le.raw": "S16_LE", "f32be.raw": "f32be"} {
		raw := Raw{Encoding: encoding, Rate: 8000, Channels: 2}
		for _, d := range []decoded{readAll(OpenRaw(sample(name), raw)), readAll(DecodeRaw(bytes.NewReader(contentOf(t, sample(name))), "-", raw))} {
			if d.length() != 400 || gapToFormula(d) > 2e-5 || d.said() != "" {
				t.Errorf("%s: %d samples: %s", name, d.length(), d.said())
			}
		}
	}
	if d := readAll(OpenRaw(sample("s16.wav"), Raw{"s16le", 8000, 2})); !strings.Contains(d.said(), "has a header") {
		t.Errorf("a WAV file as raw samples: %q", d.said())
	}
	for _, encoding := range []string{"", "f16le", "s12le", "wav"} {
		if CheckEncoding(encoding) == nil {
			t.Errorf("%q was accepted", encoding)
		}
	}
}

func TestWithoutFFmpegTheFormatIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for name, want := range map[string]string{"vorbis.ogg": "Ogg", "aac.m4a": "M4A", "s16.au": "AU", "adpcm.wav": "ADPCM"} {
		if said := readAll(Open(sample(name))).said(); !strings.Contains(said, want) || !strings.Contains(said, "ffmpeg would read") {
			t.Errorf("%s: %q", name, said)
		}
	}
}

func TestANameIsNeverAnOptionOrAURL(t *testing.T) {
	needFFmpeg(t)
	content := contentOf(t, sample("s16.au"))
	t.Chdir(t.TempDir())
	for _, name := range []string{"-version", "concat:a|b", "pipe:0", "take%d.wav"} {
		if err := os.WriteFile(name, content, 0o600); err != nil {
			t.Fatal(err)
		}
		if d := readAll(Open(name)); d.length() != 400 || d.said() != "" {
			t.Errorf("%s: %d samples: %s", name, d.length(), d.said())
		}
	}
}

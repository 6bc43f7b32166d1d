package file

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"finetone/audio"
)

func words32(values ...uint32) string {
	b, _ := binary.Append(nil, binary.LittleEndian, values)
	return string(b)
}

func TestWhatIsTakenFromNamesChunksAndOptions(t *testing.T) {
	pairs := complexTone(100, 0.1, 0.5, 0)
	data := riffChunk("data", string(packed("cs16", pairs)))
	wav, auxi := stereoWAV+data, riffChunk("auxi", string(make([]byte, 32))+words32(7_100_000)+string(make([]byte, 128)))
	u8, s8, f32 := string(packed("cu8", pairs)), string(packed("cs8", pairs)), string(packed("cf32", pairs))
	for _, c := range []struct {
		name, content string
		options       Options
		want          string // "" for sound
	}{
		{"g001_433.92M_250k.cu8", u8, Options{}, "I/Q: cu8, 250 kS/s, centre 433.92 MHz from its name"},
		{"g002_868M_1024k.data", u8, Options{}, "cu8, 1.024 MS/s, centre 868 MHz from its name"},
		{"x_433920kHz_2Msps.cs8", s8, Options{}, "cs8, 2 MS/s, centre 433.92 MHz"},
		{"g001_433.92M_250k.cu8", s8, Options{Encoding: "cs8", Centre: new(-5.0)}, "cs8 from --raw, 250 kS/s from its name, centre -5 Hz from --centre"},
		{"gfile001.data", u8, Options{}, "give --rate"},
		{"dump.bin", u8, Options{IQ: new(true), Rate: 8}, "cu8 from its name, 8 S/s from --rate"},
		{"gqrx_20240327_110612_100900000_1800000_fc.raw", f32, Options{}, "cf32, 1.8 MS/s, centre 100.9 MHz"},
		{"name-f2.411200e+09-s5.000000e+06-t20160807180210.cfile", f32, Options{}, "cf32, 5 MS/s, centre 2.4112 GHz"},
		{"fsk.sr2.4M.fc32", f32, Options{}, "cf32, 2.4 MS/s from its name, centre 0 Hz without --centre"},
		{"bytes.iq", string(packed("cu8", complexTone(100, 0.1, 0.05, 0))), Options{Rate: 8}, "does not hold the floats"},
		{"take_48k.raw", f32, Options{}, "not a sound file"},
		{"take.raw", f32, Options{Encoding: "f32le", IQ: new(true), Rate: 8}, "f32le from --raw"},
		{"x.cf32", f32, Options{Encoding: "f32le", Channels: 2, Rate: 8}, ""},
		{"SDRSharp_20230101_123456Z_100100000Hz_IQ.wav", wav, Options{}, "12.001 kS/s from its header, centre 100.1 MHz from its name"},
		{"SDRSharp_20230101_123456Z_12kHz_IQ.wav", wav, Options{}, "centre 12 kHz"},
		{"HDSDR_20171123_005716Z_1130kHz_RF.wav", wav, Options{}, "centre 1.13 MHz"},
		{"baseband_137100000Hz_17-31-42_10-11-2026.wav", wav, Options{}, "centre 137.1 MHz"},
		{"20200813T065220Z_77500_HB9ODP_iq.wav", wav, Options{}, "centre 77.5 kHz"},
		{"a_5kHz.wav", stereoWAV + auxi + data, Options{}, "centre 7.1 MHz from its auxi chunk"},
		{"a.wav", wav + auxi, Options{Centre: new(0.0)}, "centre 0 Hz from --centre"},
		{"a.wav", stereoWAV + riffChunk("rcvr", words32(9e6, 0)) + data, Options{}, "centre 9 MHz from its rcvr chunk"},
		{"a.wav", wav, Options{IQ: new(true)}, "two channels from --iq"},
		{"a.wav", wav, Options{Centre: new(1.0)}, "add --iq"},
		{"tone_440Hz.wav", wav, Options{}, ""},
		{"a_iq.wav", wav, Options{IQ: new(false)}, ""},
		{"HDSDR_20171123_005716Z_1130kHz_AF.wav", stereoWAV + auxi + data, Options{}, ""},
	} {
		got := readAll(c.options.inMemory(c.name, []byte(c.content)))
		if !strings.Contains(got.said(), c.want) || got.err == nil && (got.IQ != (c.want != "") || len(got.warnings) != min(1, len(c.want))) {
			t.Errorf("%s: %q, want %q", c.name, got.said(), c.want)
		}
	}
}

// kiwiWAV has stale stamps at first, then a new week, and a lost block if lost is positive.
func kiwiWAV(rate float64, lost int) []byte {
	content := stereoWAV
	for block := range 40 {
		sent := block
		if lost > 0 && block >= lost {
			sent++
		}
		seconds, part := math.Modf(math.Mod(604799.3+512*float64(sent)/rate, 604800))
		if block < 2 {
			seconds, part = float64(1000*block), 0
		}
		content += riffChunk("kiwi", "\x00\x00"+words32(uint32(seconds), uint32(part*1e9))) + riffChunk("data", string(make([]byte, 2048)))
	}
	return []byte(content)
}

func TestGPSStampsGiveTheTrueRate(t *testing.T) {
	for _, lost := range []int{0, 30} {
		got := readAll(Options{}.inMemory("a.wav", kiwiWAV(12001.135, lost)))
		if math.Abs(got.Rate/2-12001.135) > 1e-4 || strings.Contains(got.said(), "jumps") != (lost > 0) {
			t.Errorf("%v: %s", got.Rate/2, got.said())
		}
	}
}

// withstandsAsRadio reads any name, metadata and data. A panic or a hang fails the test.
func withstandsAsRadio(t interface{ Fatalf(string, ...any) }, name, metadata string, data []byte) {
	for _, open := range []func(*input) (decoder, error){
		func(in *input) (decoder, error) {
			if parsed := parseRadioName(name); parsed.sure {
				return Options{}.openBareIQ(in, parsed, parsed.encoding, fromName)
			}
			d, err := recognise(in)
			if err != nil {
				return nil, err
			}
			return Options{}.asIQ(d, parseRadioName(name))
		},
		func(in *input) (decoder, error) {
			meta, err := readSigMFMeta(strings.NewReader(metadata))
			if err != nil {
				return nil, err
			}
			return Options{}.decodeSigMF(meta, in, nil, radioName{})
		},
	} {
		const enough = 1 << 16
		src, err := newSource(newSeekable(strings.NewReader(string(data)), int64(len(data))), name, io.NopCloser(nil), open)
		if err != nil {
			continue
		}
		d := readSome(src, enough)
		if !(d.Rate > 0) || math.IsInf(d.Origin(), 0) || d.IQ && len(d.values) < enough && d.Format != "flac" && d.Format != "mp3" && int64(d.length()) != d.Samples {
			t.Fatalf("%d samples of %+v", d.length(), d.Info)
		}
		if src.(audio.Seeker).SeekTo(d.Samples/2) == nil {
			readSome(src, 1000)
		}
	}
}

const radioNameSeed = "g001_433.92M_250k.cu8"

func TestMutatedRadioFilesNeverPanic(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		mutated := func(b []byte, with *rapid.Generator[byte]) []byte {
			b = slices.Clone(b)
			for range rapid.IntRange(0, 3).Draw(t, "changes") {
				b[rapid.IntRange(0, min(len(b), 500)-1).Draw(t, "at")] = with.Draw(t, "byte")
			}
			return b
		}
		text := rapid.SampledFrom([]byte("0123456789e-._ k"))
		withstandsAsRadio(t, string(mutated([]byte(radioNameSeed), text)), string(mutated([]byte(brokenMeta), text)), mutated(kiwiWAV(12001, 0)[:9000], rapid.Byte()))
	})
}

func FuzzRadio(f *testing.F) {
	f.Add(radioNameSeed, brokenMeta, []byte(noiseBytes(300)))
	f.Add("a_5kHz_iq.wav", `{"global":{"core:datatype":"rf32_be","core:sample_rate":1,"core:num_channels":2}}`, kiwiWAV(12001, 0)[:2200])
	f.Fuzz(func(t *testing.T, name, metadata string, data []byte) { withstandsAsRadio(t, name, metadata, data) })
}
